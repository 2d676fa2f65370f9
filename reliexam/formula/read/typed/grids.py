"""The rows and cells of matrices, and of functions in pieces."""

from reliexam.formula.read.typed.pieces import RELATIONS, Pieces, TypedPiece, has_sign, split
from reliexam.formula.read.typed.spelling import GAP, ROW


def rows_of(piece: TypedPiece) -> list[list[Pieces]] | None:
    """The cells of a matrix in LaTeX, as a list of lists, or with semicolons between its rows."""
    inner = tuple(p for p in piece.inner if not p.is_sign(GAP))
    if piece.text in ("matrix", "cases"):
        return [split(row, "&") for row in split(inner, ROW) if row]
    if piece.text not in ("[", "("):
        return None
    rows = [p for p in inner if not p.is_sign(",;" + ROW)]
    parted = len(rows) < len(inner) or piece.text == "["
    if (
        len(rows) > 1
        and parted
        and all(p.is_bracket and p.is_bare and len(cells_of(p.inner)) > 1 for p in rows)
    ):
        return [cells_of(p.inner) for p in rows]
    cells = [cells_of(row) for row in split(piece.inner, ";" + ROW) if row]
    return cells if len(cells) > 1 and all(len(row) == len(cells[0]) > 1 for row in cells) else None


def cells_of(row: Pieces) -> list[Pieces]:
    spaced = [p for p in row if not p.is_sign(GAP)]
    if len(spaced) > 1 and all(p.kind == "number" for p in spaced):
        return [(p,) for p in spaced]
    return split(spaced, ",;&")


def condition_in(cell: Pieces) -> Pieces:
    kept = tuple(p for p in cell if p.kind != "text" and p.text not in ("if", "for") and not p.is_sign(",.;"))
    return kept if has_sign(kept, RELATIONS) else (TypedPiece("name", "otherwise"),)
