"""Real roots, found silently: exactly for polynomials, and numerically at any scale for the rest."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from sympy import Expr, Symbol

from reliexam.calculus.patterns import coefficients
from reliexam.calculus.signs import sign_of
from reliexam.formula import NoValue, evaluate, function_of, resolve
from reliexam.formula.tree.special import NumericFunction

DECADES = 18  # the search runs from 1e-18 to 1e18 away from each end
FAR_DECADES = 100  # and, if that finds nothing, this far in whole decades
POINTS_PER_DECADE = 24
EVEN_POINTS = 400
COSTLY_SHARE = 8  # a formula with integrals is sampled this many times more thinly

Function = Callable[[float], float]


def polynomial_roots(polynomial: Expr, x: Symbol) -> list[Expr] | None:
    """The real roots of a polynomial of degree at most 2; None for anything else."""
    found = coefficients(polynomial, x, 2)
    if found is None:
        return None
    c, b, a = found
    if a == 0:
        return [] if b == 0 else [-c / b]
    sign = sign_of(discriminant := sympy.factor(b**2 - 4 * a * c))
    if sign is None:
        return None
    if sign < 0:
        return []
    return list(dict.fromkeys((-b + s * sympy.sqrt(discriminant)) / (2 * a) for s in (-1, 1)))


def evenly(low: float, high: float, steps: int) -> list[float]:
    """Both ends, and the points that part them in equal steps."""
    return [low + (high - low) * i / steps for i in range(steps)] + [high]


def _grid(low: float, high: float, thinning: int, decades: int) -> list[float]:
    density = POINTS_PER_DECADE // thinning
    gaps = [10 ** (i / density) for i in range(-decades * density, decades * density + 1)]
    anchors = [end for end in (low, high) if math.isfinite(end)] or [0.0]
    points = {anchor + side * gap for anchor in anchors for side in (-1, 0, 1) for gap in gaps}
    if len(anchors) == 2:
        points.update(evenly(low, high, EVEN_POINTS // thinning))
    return sorted(point for point in points if low < point < high)


def careful_function(expression: Expr, x: Symbol) -> Function:
    """As `function_of`, but at high precision where that is affordable: doubles fail where terms cancel."""
    if expression.has(sympy.Integral, sympy.Sum):
        return function_of(expression, x)

    def function(point: float) -> float:
        try:
            return float(evaluate(expression, {x: float(point)}))
        except NoValue:
            return math.nan

    return function


def turning_point(function: Function, low: float, high: float, sign: float, within: float = 0) -> float:
    """Where `sign` times the function is least, to `within` or else to ten digits of the interval."""
    from scipy.optimize import minimize_scalar

    options = {"xatol": within or (high - low) * 1e-10}
    return minimize_scalar(lambda x: sign * function(x), bounds=(low, high), options=options).x


def _samples(function: Function, grid: list[float]) -> list[tuple[float, float]]:
    """The function on the grid, and at each dip towards zero, where two close roots could hide."""
    samples = [(x, y) for x in grid if not math.isnan(y := function(x))]
    dips = [
        turning_point(function, a, c, math.copysign(1, middle))
        for (a, left), (_, middle), (c, right) in zip(samples, samples[1:], samples[2:], strict=False)
        if left * middle > 0 < middle * right and abs(middle) < 0.99 * min(abs(left), abs(right)) < math.inf
    ]
    return sorted(samples + [(x, function(x)) for x in dips[:20]])


def roots_of(formula: Any, x: Symbol, low: float = 0.0, high: float = math.inf) -> list[float]:
    """The points in (low, high) where a formula with no other unknown changes sign, in order."""
    expression = resolve(formula)
    if expression.has(sympy.Integral, sympy.Sum):
        return _crossings(expression, x, _grid(low, high, COSTLY_SHARE, DECADES))
    near = _crossings(expression, x, _grid(low, high, 1, DECADES))
    is_slow_far_out = expression.has(NumericFunction, sympy.gamma, sympy.factorial, sympy.binomial)
    if near or is_slow_far_out:
        return near
    return _crossings(expression, x, _grid(low, high, POINTS_PER_DECADE, FAR_DECADES))


def _crossings(expression: Expr, x: Symbol, grid: list[float]) -> list[float]:
    from scipy.optimize import brentq

    quick, function = function_of(expression, x), careful_function(expression, x)
    samples = [s for s in _samples(quick, grid) if s[1] != 0]
    found = []
    for (a, left), (b, right) in pairwise(samples):
        if (left > 0) == (right > 0) or not (ends := (function(a), function(b)))[0] * ends[1] < 0:
            continue
        try:
            root = brentq(function, a, b, xtol=1e-300, rtol=1e-15, maxiter=300)
        except (ValueError, RuntimeError):
            continue
        if abs(function(root)) <= 1e-6 * min(max(map(abs, ends)), 1e6):  # and not a jump or a pole
            found.append(root)
    return found
