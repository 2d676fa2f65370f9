"""Telling words, units and remarks from the mathematics around them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from reliexam.formula.read.parse import CONSTANTS
from reliexam.formula.read.typed.labels import name_of, spelled
from reliexam.formula.read.typed.pieces import RELATIONS, Pieces, TypedPiece, has_sign
from reliexam.formula.read.typed.spelling import GAP
from reliexam.formula.tree.functions import function_named
from reliexam.formula.tree.symbols import GREEK

ASIDES = {"where", "with", "for", "at", "when", "if", "since", "because", "using", "as", "given", "assuming"}
CONSEQUENCES = {"so", "hence", "thus", "therefore", "then", "gives", "giving", "get", "obtain", "whence"}
_PROSE = (
    "a an the and or of to in on by is are be it its we us our no not yes all any can do but let now "
    "use has was one two per via see set put say try law out so up my this that which from have need "
    "find equals about approx iff also each way new old too off how why who may due sum limit product "
    "integral derivative between binomial eq th def ans"
)
_MEASURES = (
    "h s hr hrs hour hours sec secs second seconds min mins minute minutes day days week weeks month "
    "months yr yrs year years cycle cycles km mm cm kg oz ml failure failures unit units item items "
    "sample samples step steps revolutions fit fits ppm"
)
_COMMON, _UNITS = {*ASIDES, *CONSEQUENCES, *_PROSE.split()}, set(_MEASURES.split())
_IN_FORMULAS = {*GREEK.values(), *CONSTANTS, "lim", "Pr", "pr", "Var", "var", "Cov", "det", "p_value"}


def _around(pieces: Sequence[TypedPiece], at: int) -> Pieces:
    edge = TypedPiece("sign", ".", spaced=True)
    return pieces[at - 1] if at else edge, pieces[at], pieces[at + 1] if at + 1 < len(pieces) else edge


def _is_unit(pieces: Sequence[TypedPiece], at: int, known: Collection[str]) -> bool:
    before, piece, after = _around(pieces, at)
    if piece.kind not in ("name", "text") or piece.text.lower() not in _UNITS or piece.sub:
        return False
    if piece.kind == "name" and (piece.text in known or not (piece.text.islower() or piece.text == "FIT")):
        return False
    if after.kind == "group" and (piece.text == "min" or not after.spaced):
        return False
    if before.is_sign("/") and at > 1:
        top = pieces[at - 2]
        is_measured = "." in top.text or "e" in top.text.lower() or (top.text == "10" and bool(top.sup))
        return top.kind == "number" and (is_measured or piece.kind == "text" or len(piece.text) > 1)
    if len(piece.text) == 1 and piece.kind == "name":
        return before.kind == "number" and piece.spaced and not after.is_sign("+-*×/")
    return before.kind in ("number", "group") or before.text in GREEK.values()


def without_units(typed: Sequence[TypedPiece], known: Collection[str]) -> Pieces:
    pieces = [replace(p, inner=without_units(p.inner, known)) if p.inner else p for p in typed]
    at = 1
    while at < len(pieces):
        if _is_unit(pieces, at, known):
            start = at - pieces[at - 1].is_sign("/")
            is_rate = start < at or spelled(pieces[at].sup) == "-1"
            pieces[start - 1] = replace(pieces[start - 1], unit="/" * is_rate + pieces[at].text)
            del pieces[start : at + 1]
            at = start
        else:
            at += 1
    return tuple(pieces)


def _is_word(pieces: Sequence[TypedPiece], at: int, known: Collection[str]) -> bool:
    before, piece, after = _around(pieces, at)
    if piece.kind not in ("name", "text") or piece.sub or piece.accent:
        return False
    if after.kind == "group" and not after.spaced and " " not in piece.text:
        return False
    hyphenated = (before.is_sign("-") and not before.spaced and not piece.spaced) or (
        after.is_sign("-") and not after.spaced
    )
    is_operand = piece.sup or has_sign((before, after), "+*×/" if hyphenated else "+-*×/")
    text, is_common = piece.text, piece.text.lower() in _COMMON
    if text in known and (is_operand or has_sign((before, after), RELATIONS)):
        return False  # a parameter may be spelt like a word
    if (
        is_common
        and len(text) > 1
        and not text.isupper()
        and not (function_named(text) and after.kind == "group")
    ):
        return not (is_operand and len(text) == 2 and set(text) <= set(known) and before.kind == "sign")
    if piece.kind == "text":
        is_name = text.isupper() or name_of(piece) in known or function_named(text) or text in ("d", "e")
        return not is_name and not (is_operand and len(text.split()) < 5)
    if len(text) == 1 or text.isupper() or text in known or text in _IN_FORMULAS or function_named(text):
        return False
    is_differential = text[0] == "d" and (len(text) == 2 or text[1:] in GREEK.values())
    is_letters = len(text) == 2 or (len(text) == 3 and (set(text) <= {*known, "t", "d"} or text[1] == "d"))
    is_factor = before.kind in ("number", "group") and after.kind in ("number", "group")
    return not (is_operand or is_differential or is_letters or is_factor)


def _is_remark(pieces: Sequence[TypedPiece], at: int, known: Collection[str]) -> bool:
    """A bracket that holds words, a condition or an equation's number."""
    piece, before = pieces[at], pieces[at - 1] if at else None
    if not piece.is_bracket or not piece.is_bare or (before and not piece.spaced):
        return False
    inner = piece.inner
    ends_line = all(p.is_sign(".,;\n" + GAP) for p in pieces[at + 1 :])
    if before and before.is_sign(GAP + "&") and ends_line and has_sign(pieces, RELATIONS):
        is_reference = len(inner) == 1 and inner[0].is_bare and inner[0].kind != "group"
        if is_reference and not pieces[at - 2].is_sign(RELATIONS + "+-×*/"):
            return True
    if before and before.kind == "number" and ends_line and len(inner) == 1 and inner[0].text.endswith("%"):
        return True  # 0.729 (72.9%)
    if (before and before.text in ("P", "Pr", "E")) or not inner or (piece.text == "{" and before):
        return False
    if before and before.text != "lim" and ends_line and has_sign(inner[1:2], "→"):
        return True  # 0 (t → ∞)
    if has_sign(inner, RELATIONS):
        return not before.is_sign(RELATIONS) if before else ends_line
    is_list = has_sign(inner, ",") and (not before or before.kind == "sign")
    return not is_list and any(_is_word(inner, i, known) for i in range(len(inner)))


def marked(pieces: Sequence[TypedPiece], known: Collection[str]) -> list[TypedPiece]:
    """The pieces, with the kind `word` for each word of prose and `remark` for each remark in brackets."""
    done = []
    for at, piece in enumerate(pieces):
        if _is_word(pieces, at, known) or (piece.kind == "command" and piece.text == "because"):
            done.append(TypedPiece("word", piece.text, piece.spaced))
        elif _is_remark(pieces, at, known):
            done.append(TypedPiece("remark", "", piece.spaced, piece.inner))
        else:
            done.append(piece)
    return done
