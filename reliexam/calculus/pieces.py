"""Formulas in pieces: where the pieces meet, and which one applies on a stretch."""

import math
from collections.abc import Sequence
from itertools import pairwise

import sympy
from sympy import Basic, Expr, Symbol, oo

from reliexam.calculus.patterns import short_if_near, typical
from reliexam.calculus.roots import polynomial_roots, roots_of
from reliexam.calculus.signs import sign_of
from reliexam.formula import put, unknowns


def in_pieces(expression: Expr, x: Symbol) -> Expr:
    """With min, max and abs of x spelt as pieces."""

    def spelt(call: Expr) -> Expr:
        if isinstance(call, sympy.Abs):
            return sympy.Piecewise((call.args[0], call.args[0] >= 0), (-call.args[0], True))
        return call.rewrite(sympy.Piecewise, deep=False)

    return expression.replace(lambda p: isinstance(p, sympy.Min | sympy.Max | sympy.Abs) and p.has(x), spelt)


def _crossings(difference: Expr, x: Symbol) -> list[Expr] | None:
    exact = polynomial_roots(difference, x)
    if exact is not None or unknowns(difference) != [x]:
        return exact
    roots = roots_of(difference, x, 0.0 if x.is_positive else -math.inf)
    return [short_if_near(sympy.Float(root)) for root in roots]


def corners(expression: Expr, x: Symbol, assume: Sequence[Basic]) -> list[Expr] | None:
    """The points where the formula changes, in order; None if they cannot be found or ordered."""
    points: list[Expr] = []
    for test in sorted(expression.atoms(sympy.Rel), key=sympy.default_sort_key):
        roots = _crossings(test.lhs - test.rhs, x)
        if roots is None:
            return None
        points += [root for root in roots if all(sign_of(root - p, assume) != 0 for p in points)]
    points.sort(key=typical)
    return points if all(sign_of(b - a, assume) == 1 for a, b in pairwise(points)) else None


def piece_between(expression: Expr, x: Symbol, low: Expr, high: Expr, assume: Sequence[Basic]) -> Expr | None:
    """The formula that holds between two neighbouring corners; 0 where no piece applies."""
    inside = (0 if high is oo else high - 1) if low is -oo else low + 1 if high is oo else (low + high) / 2
    if low is -oo and x.is_positive and sign_of(high, assume) == 1:
        inside = high / 2
    truths = {}
    for test in expression.atoms(sympy.Rel):
        if (sign := sign_of(put(test.lhs - test.rhs, {x: inside}), assume)) is None:
            return None
        truths[test] = test.func(sign, 0)
    piece = expression.xreplace(truths)
    return sympy.S.Zero if piece is sympy.nan else piece
