"""Limits that are written with an arrow: `h(t) → λ as t → ∞`."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from reliexam.formula.read.typed.pieces import RELATIONS, Pieces, TypedPiece, group, walk
from reliexam.formula.read.typed.spelling import GAP, ROW

_LINKING_WORDS = ("as", "when", "for")
_FILLERS = ",&" + GAP + ROW


def _is_formula(piece: TypedPiece) -> bool:
    is_stop = piece.is_sign(RELATIONS + _FILLERS + ".;:→⇔⇒∴")
    return not is_stop and piece.kind not in ("word", "remark") and piece.text != "note"


def _formula(pieces: Sequence[TypedPiece]) -> Pieces:
    return tuple(takewhile(_is_formula, pieces))


def _approach(pieces: Sequence[TypedPiece]) -> Pieces:
    """The `t → ∞` that the pieces start with, if they do."""
    if len(pieces) < 3 or pieces[0].kind != "name" or not pieces[1].is_sign("→"):
        return ()
    target = _formula(pieces[2:])
    return (*pieces[:2], *target) if target else ()


def _approach_after(pieces: Sequence[TypedPiece]) -> Pieces:
    first, *rest = [piece for piece in pieces if not piece.is_sign(_FILLERS)] or [TypedPiece("sign", ".")]
    if first.kind == "remark":
        return _approach([piece for piece in first.inner if piece.text not in _LINKING_WORDS])
    return _approach(rest) if first.text.strip() in _LINKING_WORDS else ()


def limits_claimed(pieces: Sequence[TypedPiece]) -> Iterator[tuple[Pieces, Pieces]]:
    """Each such limit in a row, as `lim` would write it, and the value that is claimed for it."""
    for at, piece in enumerate(pieces):
        if not at or not piece.is_sign("→"):
            continue
        over = _approach(pieces[at - 1].inner) if pieces[at - 1].text == "note" else ()
        body = _formula(pieces[: at - bool(over)][::-1])[::-1]
        claimed = _formula(pieces[at + 1 :])
        approach = over or _approach_after(pieces[at + 1 + len(claimed) :])
        if claimed and approach and any(part.kind == "name" for part in walk(body)):
            yield (TypedPiece("name", "lim", sub=approach), group(*body)), claimed
