"""Which commas are decimal: `0,95` is a number, except inside a set, an interval or a call."""

import re
from collections.abc import Sequence
from dataclasses import replace

from reliexam.formula.read.typed.pieces import RELATIONS, Pieces, TypedPiece, has_sign
from reliexam.formula.tree.functions import FUNCTIONS, function_named

_BOUNDARIES = RELATIONS + ",;:∈⇔⇒\t\n&."


def _is_tight(pieces: Sequence[TypedPiece], at: int) -> bool:
    """Whether the piece is a comma with digits touching it on both sides."""
    if not (0 < at < len(pieces) - 1 and pieces[at].is_sign(",")):
        return False
    before, after = pieces[at - 1], pieces[at + 1]
    touching = not pieces[at].spaced and not after.spaced and before.is_bare
    return touching and before.text.isdigit() and after.kind == "number" and "." not in after.text


def _holds_a_list(pieces: Sequence[TypedPiece], at: int, in_list: bool) -> bool:
    piece, before = pieces[at], pieces[at - 1] if at else None
    commas = [i for i, p in enumerate(piece.inner) if p.is_sign(",")]
    if has_sign(piece.inner, ";") and not any("." in p.text for p in piece.inner):
        return False
    if piece.text in ("matrix", "cases"):
        return False
    if commas and all(p.is_bracket or p.is_sign(",") for p in piece.inner):
        return True
    is_plain = all(p.kind in ("number", "name") or p.is_sign(",") for p in piece.inner)
    if before and before.kind in ("name", "text") and not piece.spaced:
        function = function_named(before.text)
        return FUNCTIONS[function].arguments != range(1, 2) if function else is_plain
    stands_alone = all(
        not 0 <= i < len(pieces)
        or pieces[i].is_sign(_BOUNDARIES)
        or (len(pieces[i].text) > 1 and pieces[i].kind in ("name", "text"))
        for i in (at - 1, at + 1)
    )
    if not (in_list and stands_alone and not piece.sup):
        return piece.text != "(" and is_plain and len(commas) > 1
    spaced_too = any(not _is_tight(piece.inner, i) for i in commas)
    return piece.text in ("{", r"\{") or not spaced_too or any("." in p.text for p in piece.inner)


def with_decimal_commas(
    pieces: Sequence[TypedPiece], is_list: bool = False, outermost: bool = True
) -> Pieces:
    """A number that may also be in thousands, such as 1,250, keeps its comma."""
    done: list[TypedPiece] = []
    at = 0
    while at < len(pieces):
        piece, end = pieces[at], at + 1
        while _is_tight(pieces, end):
            end += 2
        digits = "".join(part.text for part in pieces[at:end])
        if not is_list and re.fullmatch(r"[1-9]\d{0,2}(,\d{3}){2,}", digits):
            piece = replace(pieces[end - 1], text=digits.replace(",", ""), spaced=piece.spaced)
        elif not is_list and end == at + 3:
            text = digits if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) else digits.replace(",", ".")
            piece = replace(pieces[end - 1], text=text, spaced=piece.spaced)
        elif end > at + 1:
            done += pieces[at : end - 1]
            piece = pieces[end - 1]
        if piece.inner:
            inner_list = _holds_a_list(pieces, at, is_list or outermost)
            piece = replace(piece, inner=with_decimal_commas(piece.inner, inner_list, False))
        if piece.sup or piece.sub:
            is_level = piece.text in ("z", "Z", "chi") and piece.sub and piece.sub[0].text == "0"
            sub = with_decimal_commas(piece.sub, not is_level and piece.kind == "name", False)
            piece = replace(piece, sub=sub, sup=with_decimal_commas(piece.sup, False, False))
        previous = done[-1] if done else piece
        in_thousands = re.fullmatch(r"[1-9]\d* \d{3}(\.\d+)?", f"{previous.text} {piece.text}")
        if done and not is_list and in_thousands and previous.is_bare:
            piece = replace(piece, text=done.pop().text + piece.text, spaced=previous.spaced)
        done.append(piece)
        at = end
    return tuple(done)
