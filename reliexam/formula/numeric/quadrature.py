"""Numerical integration that needs no hint of scale.

Lifetimes run from microseconds to centuries, and the quadratures of scipy and mpmath return a confident
wrong number when they miss where the mass lies. The trapezoid rule on a logarithmic axis finds it.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

Integrand = Callable[[Any], Any]

SCANNED = 40  # the axis is searched from e^-40 to e^40
FURTHEST = 700
NEGLIGIBLE = 1e-16
MOST_POINTS = 30_000


def _over_the_line(function: Integrand, context: Any) -> Any:
    """The integral over all u of a smooth function that dies out on both sides."""

    def height(u: float) -> Any:
        try:
            result = function(context.convert(u))
        except (OverflowError, ZeroDivisionError):
            if abs(u) < 3:
                raise
            return 0  # rounding has put the point on an end of the interval
        return 0 if context.isnan(result) else result

    heights = {u: height(u) for u in range(-SCANNED, SCANNED + 1)}
    peak = max(map(abs, heights.values()))
    if peak == 0:
        return context.zero
    for u, direction in ((-SCANNED, -1), (SCANNED, 1)):
        while abs(heights[u]) > NEGLIGIBLE * peak:
            u += direction
            heights[u] = height(u)
            peak = max(peak, abs(heights[u]))
            if abs(u) >= FURTHEST:
                if abs(heights[u]) >= 0.999 * abs(heights[u - 10 * direction]):
                    return context.inf if heights[u] > 0 else -context.inf
                if abs(heights[u]) > 1e-10 * peak:
                    raise ArithmeticError("the integral converges too slowly")
                break
    alive = [u for u, h in heights.items() if abs(h) > NEGLIGIBLE * peak] or [0]
    start, count, step = min(alive) - 1, max(alive) - min(alive) + 2, 1.0
    total = sum(heights.values())
    while count < MOST_POINTS:
        refined = (total + step * sum(height(start + (i + 0.5) * step) for i in range(count))) / 2
        if step < 1 and abs(refined - total) <= 1e-10 * abs(refined) + 1e-14 * peak:
            return refined
        total, count, step = refined, count * 2, step / 2
    raise ArithmeticError("the integral does not settle")


def _piece(function: Integrand, lower: Any, upper: Any, context: Any) -> Any:
    if context.isinf(upper):
        return _over_the_line(lambda u: function(lower + context.exp(u)) * context.exp(u), context)
    if context.isinf(lower):
        return _over_the_line(lambda u: function(upper - context.exp(u)) * context.exp(u), context)

    def stretched(u: Any) -> Any:
        share = 1 / (1 + context.exp(abs(u)))
        gap = (upper - lower) * share
        return function(lower + gap if u < 0 else upper - gap) * gap * (1 - share)

    return _over_the_line(stretched, context)


def integrate(function: Integrand, lower: Any, upper: Any, corners: Iterable[Any], context: Any) -> Any:
    """The integral to about ten digits, split at the corners, where the function may jump or peak."""
    if lower > upper:
        return -integrate(function, upper, lower, corners, context)
    knots = sorted({lower, upper, *(corner for corner in corners if lower < corner < upper)})
    if len(knots) == 2 and context.isinf(lower) and context.isinf(upper):
        knots.insert(1, context.zero)
    return sum((_piece(function, a, b, context) for a, b in pairwise(knots)), context.zero)
