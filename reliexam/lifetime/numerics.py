"""Lifetimes in floating point, for what has no closed form. Nothing here assumes a time scale."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.errors import Refusal
from reliexam.formula import TIME, NoValue, evaluate, function_of, number, resolve, unknowns, value
from reliexam.formula.numeric.evaluate import EXTREME, FAST, compiled, with_remainders
from reliexam.formula.tree import special
from reliexam.formula.tree.special import NumericFunction, numeric_function
from reliexam.lifetime.pieces import Pieces, cases, free_parameters
from reliexam.released import formerly_refused

Function = Callable[[float], float]

ACCURACY = 1e-10
LANDMARKS = (0.001, 0.5, 0.999, 1 - 1e-9)  # orders of the quantiles at which integrals are split
TAIL_PANELS = 40  # each four times as long as the one before
SMALL = 1e-5  # a smaller chance may be what a subtraction has left, and is computed again with more digits
TINY = 1e-30  # and a smaller one with more still
LEAST_DOUBLE = 1e-250  # that can still be divided by
STEP = 1e-3  # of a numerical derivative, relative to the time


def is_opaque(expression: Basic) -> bool:
    """Whether it holds a function that is known only by its values."""
    calls = (call for call in expression.atoms(NumericFunction) if type(call).__module__ != special.__name__)
    # An exact root of a polynomial in the parameters is a constant like any other.
    return any(call.has(TIME) or not call.full_precision for call in calls)


def is_closed(formula: Any) -> bool:
    expression = value(formula)
    return not expression.has(sympy.Integral) and not is_opaque(expression)


def is_elementary(survival: Expr) -> bool:
    is_special = survival.has(special.Phi, sympy.uppergamma, sympy.lowergamma, sympy.erf, sympy.erfc)
    return not is_special and is_closed(survival)


def needs_quadrature(survival: Expr) -> bool:
    """Whether R(t) has numbers throughout, and no antiderivative that is worth looking for."""
    return unknowns(survival) == [TIME] and not is_elementary(survival)


def quick(formula: Any) -> Function:
    """`function_of`, without its overhead wherever doubles are enough."""
    careful, direct = function_of(formula), compiled(value(formula), FAST)

    def function(time: float) -> float:
        try:
            return float(direct({TIME: float(time)}))
        except (ArithmeticError, ValueError, TypeError):
            return careful(time)

    return function


def _in_full(formula: Expr, time: float) -> Any:
    """A chance, or a difference of chances, with all of its digits however small it is."""
    found = evaluate(formula, {TIME: time})
    return found if abs(found) > TINY else evaluate(formula, {TIME: time}, EXTREME)


def _precisely(formula: Expr, time: float) -> Any:
    return evaluate(formula, {TIME: time})


def _in_doubles(formula: Expr, time: float) -> float:
    return with_remainders(formula, {TIME: time}, FAST)


def _true_in_the_tail(chance: Expr, pieces: Pieces) -> Function:
    """Doubles lose 1 − Φ(z) and 1 − (1 − R₁)(1 − R₂), in a tail that can still decide the answer."""
    rough = quick(chance)
    subtracts = any(total.as_coeff_Add()[0] == 1 for total in chance.atoms(sympy.Add))
    if chance.has(sympy.Integral) or not (
        subtracts or is_opaque(chance) or chance.has(special.Phi, sympy.erf)
    ):
        return rough
    # Where the time stands once, there is only the one subtraction from 1.
    is_plain = is_closed(chance) and all(value(piece.formula).count(TIME) <= 1 for piece in pieces)
    in_full = _in_doubles if is_plain else _precisely

    def function(time: float) -> float:
        height = rough(time)
        try:
            return float(in_full(chance, time)) if height < SMALL else height
        except (ArithmeticError, ValueError):
            return height

    return function


def slope(function: Function) -> Function:
    """The derivative, by differences of fourth order."""

    def derivative(time: float) -> float:
        if time == 0:
            return derivative(STEP**3)
        near, far = (function(time * (1 + k * STEP)) - function(time * (1 - k * STEP)) for k in (1, 2))
        return (8 * near - far) / (12 * STEP * time)

    return derivative


def as_formula(
    name: str,
    function: Function,
    derivative: Function | None = None,
    careful: Sequence[Callable[[float], Any]] = (),
) -> Expr:
    """A function of time that is known only by its values, as a formula in `TIME`.

    `careful` are slower versions of it and of its derivative, for whoever asks for more than a double.
    """

    def numeric(context: Any, time: Any) -> Any:
        return (careful[0] if careful and context is not FAST else function)(float(time))

    def fdiff(self: Expr, argindex: int = 1) -> Expr:
        derived = as_formula(f"d{name}", derivative or slope(function), careful=careful[1:])
        return derived.xreplace({TIME: self.args[0]})

    return numeric_function(name, __name__, numeric, fdiff=fdiff)(TIME)


def complement(chance: float) -> Any:
    """1 less the chance, with enough digits to give the chance back."""
    return EXTREME.one - chance


def by_its_values(survival: Expr, start: Expr | None = None) -> Expr:
    """An R(t) that holds an integral, as a function that remembers its values; any other is unchanged.

    Given the `start` of the support, an early chance of failure is the area under the density from there.
    """
    if not survival.has(sympy.Integral) or unknowns(survival) != [TIME]:
        return survival
    height, derivative = cache(quick(survival)), cache(quick(survival.diff(TIME)))

    @cache
    def careful(time: float) -> Any:
        if start is None or not start.is_finite or 1 - height(time) > SMALL or time <= number(start):
            return height(time)
        return complement(-area(derivative, [number(start), time]))

    return as_formula("R", height, derivative, [careful])


def density_from(survival: Expr) -> Expr:
    """−R′(t), by differences if R has no derivative of its own."""
    exact = -survival.diff(TIME)
    return -as_formula("dR", slope(quick(survival))) if exact.has(sympy.Derivative, sympy.Subs) else exact


def area(function: Function, knots: Iterable[float], negligible: float = 0, cut: float = 0) -> float:
    """The integral from the first knot to the last, by adaptive Gauss-Kronrod quadrature between knots.

    With `cut`, each panel is divided at that share of its length.
    """
    from scipy.integrate import quad

    ends = sorted(set(knots))
    panels = pairwise(sorted({*ends, *(a + cut * (b - a) for a, b in pairwise(ends) if cut)}))
    total = sum(
        quad(function, a, b, epsabs=negligible, epsrel=ACCURACY, limit=30, full_output=1)[0]
        for a, b in panels
    )
    if math.isnan(total):
        raise Refusal("an integral here cannot be computed numerically; check the lifetime's formulas")
    return total


class Numerics:
    """The reliability function and the density of a lifetime whose parameters all have values.

    `parts` gives those of the lifetimes that it is made of.
    """

    def __init__(self, pieces: Pieces, parts: Callable[[], Iterable["Numerics"]] = tuple) -> None:
        if free := free_parameters(pieces):
            raise Refusal(
                f"this has no closed form, so it needs a value for {free[0]}; give one with 'where'"
            )
        self._pieces, self._parts = pieces, parts
        self.corners = [number(pieces[0].start), *(number(piece.end) for piece in pieces)]
        self.start, self.end = self.corners[0], self.corners[-1]
        self._formula = resolve(cases(pieces))
        self._survival = _true_in_the_tail(value(cases(pieces)), pieces)

    def reliability(self, time: float) -> float:
        return 1.0 if time <= self.start else 0.0 if time >= self.end else self._survival(time)

    @cached_property
    def _failure(self) -> Function:
        return _true_in_the_tail(1 - self._formula, self._pieces)

    def failure(self, time: float) -> float:
        return 0.0 if time <= self.start else 1.0 if time >= self.end else self._failure(time)

    def given_survival(self, age: float) -> Function | None:
        """R(t)/R(age), also where both are too small for a double; None if that cannot be computed."""
        if (alive := self.reliability(age)) > LEAST_DOUBLE:
            return lambda time: self.reliability(time) / alive
        if not is_closed(self._formula) or age >= self.end or not (exact := _in_full(self._formula, age)) > 0:
            return None
        formerly_refused()
        return lambda time: float(_precisely(self._formula, time) / exact) if time < self.end else 0.0

    @cached_property
    def _density(self) -> Function:
        return quick(cases(tuple(p.holding(density_from(value(p.formula))) for p in self._pieces)))

    def density(self, time: float) -> float:
        return self._density(time) if self.start < time < self.end else 0.0

    def _root(self, excess: Function, order: float) -> float:
        """Where a function that falls with R passes through zero."""
        from scipy.optimize import brentq

        origin = self.start if math.isfinite(self.start) else 0.0
        side = 1.0 if excess(origin) > 0 else -1.0
        near, far = side / 4, side
        while side * excess(origin + far) > 0 and abs(far) < 1e300:
            near, far = far, far * 4
        while side * excess(origin + near) < 0 and abs(near) > 1e-300:
            near, far = near / 4, near
        try:
            return brentq(excess, origin + near, origin + far, xtol=1e-300, rtol=1e-14, maxiter=400)
        except (ValueError, RuntimeError):
            raise NoValue(f"the quantile of order {order:g} is out of reach") from None

    def quantile(self, order: float) -> float:
        """Quickly, and well enough for a landmark."""
        return self._root(lambda time: self.reliability(time) - (1 - order), order)

    def excess(self, order: Expr, time: float) -> Any:
        """R(t) − (1 − order), with its true sign also between two populations that lie far apart."""
        if time <= self.start or time >= self.end:
            return evaluate(order if time <= self.start else order - 1)
        return _in_full(self._formula - 1 + resolve(order), time)

    def exact_quantile(self, order: Expr) -> float:
        """The first time by which that share has failed."""

        goal = 1 - number(order)

        def height(time: float) -> float:
            if abs(rough := self.reliability(time) - goal) > SMALL:
                return rough
            gap = self.excess(order, time)
            # Too small for a double, it keeps its sign; a level stretch lies after the root.
            return float(gap) if abs(gap) > LEAST_DOUBLE else LEAST_DOUBLE * (1 if gap > 0 else -1)

        return self._root(height, number(order))

    @cached_property
    def landmarks(self) -> list[float]:
        """Times between which nothing sudden happens."""
        marks = {corner for corner in self.corners if math.isfinite(corner)}
        for order in (*LANDMARKS, *([] if math.isfinite(self.start) else [1e-12])):
            with suppress(NoValue):
                marks.add(self.quantile(order))
        return sorted(marks)

    @cached_property
    def features(self) -> list[float]:
        """Its parts' landmarks: a rare or a narrow part leaves no trace in its own."""
        return sorted({mark for part in self._parts() for mark in (*part.landmarks, *part.features)})

    def integral(
        self, function: Function, start: float, marks: Iterable[float] = (), cut: float = 0
    ) -> float:
        """From `start` on, of a function that dies out with R; infinite if it diverges."""
        inside = (mark for mark in (*self.landmarks, *self.features, *marks) if start < mark <= self.end)
        knots = [start, *inside]
        reach = max(knots)
        first = min((knot for knot in knots if knot > 0), default=reach)
        knots += [first * 8**k for k in range(1, TAIL_PANELS) if first * 8**k < reach]
        total, last, ratio = area(function, knots, cut=cut), math.inf, 0.0
        if math.isfinite(self.end):
            return total
        for _ in range(TAIL_PANELS):
            panel = area(function, [reach, 4 * reach], cut=cut)
            total, reach, last, ratio = total + panel, 4 * reach, panel, panel / last
            if abs(panel) <= ACCURACY * abs(total):
                return total
        # A power tail gives panels in geometric progression.
        return total + last * ratio / (1 - ratio) if ratio < 0.999 else math.inf
