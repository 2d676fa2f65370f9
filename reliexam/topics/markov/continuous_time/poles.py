"""The roots of a cubic or quartic in symbols, as functions of those symbols: s₁(λ, μ), s₂(λ, μ), ..."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

import sympy
from sympy import Expr, Symbol

from reliexam.formula import NoValue, evaluate, put, unknowns
from reliexam.formula.numeric.evaluate import PRECISE, Point
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.tree.special import numeric_function

Slope = Callable[[Symbol], Expr]


def spread_points(expression: Any) -> Iterator[dict[Symbol, float]]:
    """Test points at which the symbols are of very different sizes."""
    for point in sample_points(unknowns(expression), count=6):
        yield point
        yield from (point | {x: point[x] * scale} for x in point for scale in (0.01, 0.2))


@lru_cache(maxsize=512)
def numerical_roots(coefficients: tuple[Any, ...]) -> list[Any]:
    """From the largest real part down, with one of each complex pair."""
    try:
        roots = PRECISE.polyroots(coefficients, maxsteps=400, extraprec=400)
    except PRECISE.NoConvergence:
        raise NoValue("the roots almost coincide") from None
    return sorted((root for root in roots if root.imag >= 0), key=lambda root: -root.real)


def has_real_roots(coefficients: Sequence[Expr]) -> bool:
    """As far as test points can tell."""
    import numpy

    return not any(
        numpy.roots([float(evaluate(c, point)) for c in coefficients]).imag.any()
        for point in spread_points(sympy.Tuple(*coefficients))
    )


def _function(
    name: str, symbols: Sequence[Symbol], number: Callable[[Point], Any], slope: Slope, **facts: bool
) -> Expr:
    def numeric(context: Any, *numbers: Any) -> Any:
        return number(dict(zip(symbols, numbers, strict=True)))

    def fdiff(call: Expr, argindex: int = 1) -> Expr:
        return put(slope(symbols[argindex - 1]), dict(zip(symbols, call.args, strict=True)))

    return numeric_function(name, __name__, numeric, fdiff=fdiff, full_precision=True, **facts)(*symbols)


def root_function(name: str, coefficients: Sequence[Expr], place: int) -> Expr:
    """The root that is `place` below the largest. It is negative, since it is minus a rate of decay."""

    def number(point: Point) -> Any:
        roots = numerical_roots(tuple(evaluate(c, point) for c in coefficients))
        if len(roots) < len(coefficients) - 1:
            raise NoValue("the roots are not real here")
        return roots[place].real

    def slope(x: Symbol) -> Expr:
        polynomial = sympy.Add(*(c * s**k for k, c in enumerate(reversed(coefficients))))
        return put(-polynomial.diff(x) / polynomial.diff(s), {s: root})

    s = sympy.Dummy()
    root = _function(name, unknowns(*coefficients), number, slope, is_negative=True)
    return root


def abbreviation(name: str, formula: Expr) -> Expr:
    """A long formula in those roots as one function, so that later working stays short."""
    return _function(name, unknowns(formula), partial(evaluate, formula), formula.diff)
