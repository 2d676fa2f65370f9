"""Cutting the range of an integral where the integrand changes its formula or is unbounded."""

from dataclasses import replace
from itertools import pairwise

import sympy
from sympy import Basic, Expr, oo

from reliexam.calculus.integrals.records import Area, lying_between
from reliexam.calculus.lines import flat_sum
from reliexam.calculus.patterns import typical
from reliexam.calculus.pieces import corners, in_pieces, piece_between
from reliexam.calculus.roots import polynomial_roots
from reliexam.derivation import rule
from reliexam.formula.tree import written as w

CUT = rule("integral_range_cut", "the range cut where the integrand changes")


def _poles(area: Area) -> list[Expr]:
    """Where a polynomial below the line is zero."""
    bases = [p.base for p in area.f.atoms(sympy.Pow) if p.exp.is_negative and p.base.has(area.x)]
    roots = {root for base in bases for root in polynomial_roots(base, area.x) or ()}
    return sorted((r for r in roots if _order(area, area.a, r) == _order(area, r, area.b) == 1), key=typical)


def _order(area: Area, low: Expr, high: Expr) -> int | None:
    """1 if the two are in order, 0 if they are equal, -1 if they are reversed."""
    if low == high:
        return 0
    return 1 if low is -oo or high is oo else -1 if low is oo or high is -oo else area.sign(high - low)


def _by_cases(area: Area, end: Expr, points: list[Expr]) -> Expr | None:
    """One formula for each stretch in which a variable limit may lie."""
    rows: list[list[Basic]] = []
    for low, high in pairwise([-oo, *points, oo]):
        piece = cut(replace(area, assume=(*lying_between(end, low, high), *area.assume)))
        if piece is None:
            return None
        rows.append([piece, sympy.true if high is oo else w.Relation("≤", end, high)])
    return w.Cases(*rows)


def cut(area: Area) -> Expr | None:
    """The integral as a written sum over its stretches, or as cases; None if there is nothing to cut."""
    f = in_pieces(area.f, area.x)
    if not any(piecewise.has(area.x) for piecewise in f.atoms(sympy.Piecewise)):
        knots = [area.a, *_poles(area), area.b]
        stretches = [replace(area, a=a, b=b).written() for a, b in pairwise(knots)]
        return flat_sum(stretches) if len(stretches) > 1 else None
    points = corners(f, area.x, area.assume)
    if points is None:
        return None
    for end in (area.b, area.a):
        if open_points := [point for point in points if _order(area, end, point) is None]:
            is_new = not any(c.args == (end, open_points[0]) for c in area.assume)
            return _by_cases(area, end, open_points) if is_new else None
    if _order(area, area.a, area.b) == -1:
        forwards = cut(replace(area, a=area.b, b=area.a))
        return None if forwards is None else w.Minus(forwards)
    parts = []
    for low, high in pairwise([-oo, *points, oo]):
        if _order(area, area.a, high) != 1 or _order(area, low, area.b) != 1:
            continue
        piece = piece_between(f, area.x, low, high, area.assume)
        if piece is None:
            return None
        a = low if _order(area, area.a, low) == 1 else area.a
        b = high if _order(area, high, area.b) == 1 else area.b
        parts += [replace(area, f=piece, a=a, b=b).written()] if piece != 0 else []
    return flat_sum(parts)
