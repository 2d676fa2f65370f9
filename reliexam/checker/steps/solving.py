"""Numerical solutions of a student's equations, inside each symbol's domain."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import mpmath
from sympy import Basic, Symbol

from reliexam.formula import domain_of
from reliexam.formula.numeric.bisection import bisected
from reliexam.formula.numeric.evaluate import FAST, PRECISE, at
from reliexam.formula.numeric.points import Point

COUNTS = ("n", "N", "k", "c", "r", "m")  # letters that usually stand for whole numbers
SETTLED = 1e-11
_STEPS = 80
_POSITIVE = [10 ** (power / 8) for power in range(-96, 97)]


def grid(variable: Symbol, everywhere: bool = False) -> list[float]:
    domain = domain_of(variable)
    if everywhere or domain == "real":
        return [*(-x for x in reversed(_POSITIVE)), 0.0, *_POSITIVE]
    return [x / (1 + x) for x in _POSITIVE] if domain == "probability" else _POSITIVE


def _crossing(gap: Callable[[float], float], low: float, high: float) -> float:
    rising = gap(low) < 0
    return min(bisected(lambda x: (gap(x) < 0) == rising, low, high), key=lambda x: abs(gap(x)))


def roots(left: Basic, right: Basic, variable: Symbol, point: Point, everywhere: bool = False) -> list[float]:
    """Where the two sides cross as one variable runs over its domain."""

    def gap(x: float) -> float:
        return at(left, point | {variable: x}) - at(right, point | {variable: x})

    # A side that has underflowed to the other is no solution, so exact zeros are left to the bisection.
    heights = [
        (x, height) for x in grid(variable, everywhere) if (height := gap(x)) and math.isfinite(height)
    ]
    found = []
    for (low, below), (high, above) in pairwise(heights):
        size = max(abs(below), abs(above))
        if (below < 0) != (above < 0) and size > 1e-14 * abs(at(left, point | {variable: low})):
            root = _crossing(gap, low, high)
            if abs(gap(root)) <= 1e-7 * size:  # not a pole or a jump
                found.append(root)
    return found


def solution(
    equations: Sequence[tuple[Basic, Basic]], sought: Sequence[Symbol], start: Point
) -> Point | None:
    """A point that meets all the equations, reached by moving the sought symbols (Gauss-Newton)."""

    def gaps(point: Point) -> list[float]:
        return [at(left, point) - at(right, point) for left, right in equations]

    point = dict(start)
    for _ in range(_STEPS):
        now = gaps(point)
        if not all(map(math.isfinite, now)):
            return None
        slopes = FAST.matrix(len(equations), len(sought))
        for column, variable in enumerate(sought):
            step = 1e-6 * (abs(point[variable]) or 1)
            for row, moved in enumerate(gaps(point | {variable: point[variable] + step})):
                slopes[row, column] = (moved - now[row]) / step
        scales = [
            sum(abs(slopes[row, c] * point[v]) for c, v in enumerate(sought)) for row in range(len(now))
        ]
        if all(abs(gap) <= SETTLED * 1e-2 * scale for gap, scale in zip(now, scales, strict=True)):
            return point
        exact = PRECISE.matrix(slopes.tolist())
        normal = exact.T * exact
        # A little damping lets redundant or too few equations through.
        damped = normal + PRECISE.eye(len(sought)) * (PRECISE.mnorm(normal, 1) * 1e-24)
        try:
            change = PRECISE.lu_solve(damped, exact.T * PRECISE.matrix(now))
        except (ZeroDivisionError, ValueError, mpmath.libmp.NoConvergence):
            return None
        point |= {variable: point[variable] - float(change[i]) for i, variable in enumerate(sought)}
    return None
