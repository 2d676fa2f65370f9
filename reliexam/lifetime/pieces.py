"""Functions of time that have one formula on each of several intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cmp_to_key, partial
from itertools import pairwise
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, plain, put, substituted, symbol, terms, unknowns, value
from reliexam.formula.tree.written import Cases


@dataclass(frozen=True)
class Piece:
    """`formula` is in `TIME`, written or evaluated, and holds from `start` up to `end`."""

    start: Expr
    end: Expr
    formula: Expr

    def holding(self, formula: Expr) -> "Piece":
        return Piece(self.start, self.end, formula)

    def around(self, time: Expr = TIME) -> tuple[Basic, ...]:
        """The conditions for a time to lie inside."""
        after = [] if self.start in (0, -sympy.oo) else [sympy.Gt(time, self.start)]
        before = [] if self.end == sympy.oo else [sympy.Lt(time, self.end)]
        return tuple(condition for condition in (*after, *before) if condition is not sympy.true)

    @property
    def span(self) -> str:
        """`t > 0` or `10 < t < 20`, as LaTeX; empty for the whole line."""
        start, end = latex(self.start, small=True), latex(self.end, small=True)
        if self.end == sympy.oo:
            return "" if self.start == -sympy.oo else f"t > {start}"
        return f"{start} < t < {end}"


Pieces = tuple[Piece, ...]


def order(first: Expr, second: Expr, assume: Sequence[Basic] = ()) -> int | None:
    """The sign of first − second, either of which may be infinite; None if it is not known."""
    if first == second:
        return 0
    if sympy.oo in (first, -second):
        return 1
    return -1 if sympy.oo in (-first, second) else sign_of(first - second, assume)


def _known_order(first: Expr, second: Expr, assume: Sequence[Basic] = ()) -> int:
    sign = order(first, second, assume)
    if sign is None:
        raise Refusal(
            f"the answer depends on which of {plain(first)} and {plain(second)} is larger; give values"
        )
    return sign


def _branch(expression: Expr, start: Expr, end: Expr) -> Expr:
    middle = start + 1 if end == sympy.oo else (start + end) / 2
    truths = {
        test: test.func(_known_order(put(test.lhs - test.rhs, {TIME: middle}), sympy.S.Zero), 0)
        for test in expression.atoms(sympy.Rel)
        if test.has(TIME)
    }
    return expression.xreplace(truths)


def between_cuts(
    cuts: Sequence[Expr], start: Expr, end: Expr, assume: Sequence[Basic] = ()
) -> list[tuple[Expr, Expr]]:
    """The intervals into which the cuts divide the times from start to end."""
    compared = partial(_known_order, assume=assume)
    inner = [cut for cut in cuts if compared(cut, start) > 0 and compared(cut, end) < 0]
    ordered = [start, *sorted(inner, key=cmp_to_key(compared)), end]
    return [(a, b) for a, b in pairwise(ordered) if order(a, b) != 0]


def split(expression: Expr, support: tuple[Expr, Expr]) -> Pieces:
    """The expression cut wherever a `Piecewise` in it changes its formula."""
    if not expression.has(sympy.Piecewise) or any(
        i.has(sympy.Piecewise) for i in expression.atoms(sympy.Integral)
    ):
        return (Piece(*support, expression),)
    gaps = sorted((test.lhs - test.rhs for test in expression.atoms(sympy.Rel) if test.has(TIME)), key=str)
    cuts = [-put(gap, {TIME: 0}) / gap.diff(TIME) for gap in gaps]
    return tuple(Piece(a, b, _branch(expression, a, b)) for a, b in between_cuts(cuts, *support))


def cases(pieces: Pieces) -> Expr:
    """The pieces as one written formula, whose first and last piece reach on without end."""
    if len(pieces) == 1:
        return pieces[0].formula
    tests = [*(sympy.Lt(TIME, piece.end) for piece in pieces[:-1]), sympy.true]
    return Cases(*([p.formula, Label(p.span, test)] for p, test in zip(pieces, tests, strict=True)))


def padded(pieces: Pieces, before: Any, after: Any) -> Pieces:
    """With constant pieces added, so that all times from zero on are covered."""
    start, end = pieces[0].start, pieces[-1].end
    first = () if start in (0, -sympy.oo) else (Piece(sympy.S.Zero, start, value(before)),)
    last = () if end == sympy.oo else (Piece(end, sympy.oo, value(after)),)
    return (*first, *pieces, *last)


def ordering(pieces: Pieces) -> tuple[Basic, ...]:
    """What must be assumed of symbolic ends for the pieces to follow one another."""
    return tuple(sympy.Lt(p.start, p.end) for p in pieces if order(p.start, p.end) is None)


def free_parameters(pieces: Pieces) -> list[sympy.Symbol]:
    parts = (value(part) for piece in pieces for part in (piece.start, piece.end, piece.formula))
    return [variable for variable in unknowns(*parts) if variable != TIME]


def piece_at(pieces: Pieces, time: Expr) -> Piece | None:
    """The piece that holds a time, if that can be told. A piece owns its start."""
    for piece in pieces:
        begun = piece.start == 0 or order(time, piece.start) in (0, 1)
        if begun and (piece.end == sympy.oo or order(time, piece.end) == -1):
            return piece
    return None


def at_time(formula: Any, time: Expr) -> Expr:
    """The formula as written, with another time in place of t."""
    return formula if time == TIME else substituted(formula, {TIME: time})


def spare_variable(*formulas: Any, letters: str = "usvxw") -> Expr:
    """A variable of integration that the formulas do not use."""
    taken = {variable.name for formula in formulas for variable in value(formula).atoms(sympy.Symbol)}
    return symbol(next((letter for letter in letters if letter not in taken), "tau"))


def integral_over(pieces: Sequence[Piece], variable: Expr = TIME) -> Expr:
    """The written sum of each piece's integral."""
    return terms(
        form("integral(f, x, a, b)", f=at_time(p.formula, variable), x=variable, a=p.start, b=p.end)
        for p in pieces
    )
