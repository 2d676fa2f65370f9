"""Limits found silently, from the leading term c·yᵖ·(ln y)^q·e^g of a formula as y grows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol, oo

from reliexam.calculus.signs import positive, sign_of
from reliexam.calculus.simplify import attempt, expanded, merged, multiplied_out, simplified
from reliexam.formula import Known, put, resolve, value
from reliexam.formula.tree.special import NumericFunction, Phi
from reliexam.formula.tree.values import raised

ZERO, ONE = sympy.S.Zero, sympy.S.One
MOST_CONDITIONS = 4
NOISY_BITS = 12
_BOUNDED = (sympy.sin, sympy.cos)
_FAR = sympy.Dummy("y", positive=True)
_CONTINUOUS = (sympy.atan, sympy.erf, sympy.erfc, sympy.gamma, sympy.sin, sympy.cos, Phi)


class Undecided(Exception):
    """The limit depends on the sign of a quantity that the conditions leave open."""

    def __init__(self, quantity: Expr) -> None:
        super().__init__(quantity)
        self.quantity = quantity


class _Unknown(Exception):
    """Leading terms do not settle this limit."""


@dataclass(frozen=True)
class _Growth:
    size: Expr
    power: Expr = ZERO
    logs: Expr = ZERO
    exponent: Expr = ZERO


def _unless_noise(total: Expr, parts: Sequence[Expr]) -> Expr:
    """0 for a sum of floats that cancel but for their rounding, whose sign would mislead."""
    sizes = [abs(part) * 2.0 ** (NOISY_BITS - part._prec) for part in parts if part.is_Float]
    return ZERO if total.is_Float and sizes and abs(total) < max(sizes) else total


@dataclass(frozen=True)
class _Far:
    """Behaviour as `_FAR` tends to infinity, under some conditions."""

    assume: tuple[Basic, ...]

    def sign(self, quantity: Expr) -> int:
        sign = sign_of(quantity, self.assume)
        if sign is None:
            raise Undecided(quantity)
        return sign

    def trend(self, growth: _Growth) -> int:
        """1 if it grows without bound, -1 if it dies out, and 0 if it settles."""
        if growth.exponent != 0:
            lead = self.leading(growth.exponent)
            if lead.exponent == 0 and lead.power == 0 and self.sign(lead.logs - 1) <= 0:
                raise _Unknown
            return self.sign(lead.size)
        return self.sign(growth.power) or self.sign(growth.logs)

    def product(self, parts: Sequence[tuple[_Growth, Expr]]) -> _Growth:
        """The product of the growths, each raised to its power."""
        rest = self.exponential(sympy.Add(*(g.exponent * k for g, k in parts)))
        return _Growth(
            merged(rest.size * sympy.Mul(*(raised(g.size, k) for g, k in parts))),
            sympy.expand(rest.power + sum(g.power * k for g, k in parts)),
            sympy.expand(rest.logs + sum(g.logs * k for g, k in parts)),
            rest.exponent,
        )

    def exponential(self, exponent: Expr) -> _Growth:
        constant, unbounded, powers = ZERO, ZERO, []
        for term in sympy.Add.make_args(expanded(exponent, _FAR)):
            multiple, rest = term.as_independent(_FAR, as_Add=False)
            if isinstance(rest, sympy.log):
                powers.append((self.leading(rest.args[0]), multiple))
            elif (end := self.limit(rest)).is_infinite:
                unbounded += term
            else:
                constant += multiple * end
        if unbounded != 0 and sign_of(unbounded) == 0:
            unbounded = ZERO
        growth = _Growth(sympy.exp(constant), exponent=unbounded)
        return self.product([(growth, ONE), *powers]) if powers else growth

    def logarithm(self, argument: Expr) -> _Growth:
        inner = self.leading(argument)
        if inner.exponent != 0:
            return self.leading(inner.exponent)
        if self.sign(inner.power):
            return _Growth(inner.power, logs=ONE)
        if inner.logs != 0:
            raise _Unknown
        return self.leading(argument - 1) if inner.size == 1 else _Growth(sympy.log(inner.size))

    def total(self, total: Expr) -> _Growth:
        parts = [g for g in map(self.leading, total.args) if sign_of(g.size) != 0]
        if not parts:
            return _Growth(ZERO)
        steady = [g for g in parts if g.exponent == 0]
        if steady:  # decaying exponentials need not be ranked among themselves
            parts = steady + [g for g in parts if g.exponent != 0 and self.trend(g) > 0]
        best = parts[0]
        for part in parts[1:]:
            ratio = self.product([(part, ONE), (best, -ONE)])
            if (order := self.trend(ratio)) > 0:
                best = part
            elif order == 0:
                size = expanded(best.size + merged(best.size * ratio.size)) if best.size != 0 else part.size
                best = _Growth(_unless_noise(size, [best.size]), best.power, best.logs, best.exponent)
        if sign_of(best.size) != 0:
            return best
        for other in self.uncancelled(total):
            if other != total and sympy.count_ops(other) < 4 * sympy.count_ops(total) + 200:
                return self.leading(other)
        raise _Unknown

    def uncancelled(self, total: Expr) -> Iterator[Expr]:
        """Other spellings of a sum whose leading terms cancel."""
        yield total.xreplace(
            {p: 1 - Phi(-p.args[0]) for p in total.atoms(Phi) if self.limit(p.args[0]) is oo}
        )
        yield sympy.Add(*(multiplied_out(total, _FAR) or [total]))
        if total.has(sympy.log):
            yield sympy.logcombine(total, force=True)
        if total.is_rational_function(_FAR):
            yield sympy.cancel(total)

    def function(self, call: Expr) -> _Growth:
        z = call.args[-1]
        if any(other.has(_FAR) for other in call.args[:-1]):
            raise _Unknown
        end = self.limit(z)
        if isinstance(call, Phi) and end is -oo:
            return self.leading(sympy.exp(-(z**2) / 2) / (-z * sympy.sqrt(2 * sympy.pi)))
        if isinstance(call, sympy.erfc) and end is oo:
            return self.leading(sympy.exp(-(z**2)) / (z * sympy.sqrt(sympy.pi)))
        if isinstance(call, sympy.uppergamma) and end is oo:
            return self.leading(z ** (call.args[0] - 1) * sympy.exp(-z))
        if isinstance(call, sympy.uppergamma | sympy.lowergamma) and end in (0, oo):
            whole = (end == 0) == isinstance(call, sympy.uppergamma)
            return (
                _Growth(sympy.gamma(call.args[0]))
                if whole
                else self.leading(z ** call.args[0] / call.args[0])
            )
        height = call.func(*call.args[:-1], end)
        continuous = isinstance(call, (*_CONTINUOUS, sympy.uppergamma, sympy.lowergamma))
        if not continuous or height == 0 or height.has(oo, sympy.zoo, sympy.nan, sympy.AccumBounds):
            raise _Unknown
        return _Growth(height)

    def holds(self, test: Basic) -> bool:
        if isinstance(test, sympy.Rel):
            return bool(test.func(self.sign(self.leading(test.lhs - test.rhs).size), 0))
        return bool(test.func(*map(self.holds, test.args)) if test.args else test)

    def may_alternate(self, factor: Expr) -> bool:
        """Whether it is a power like (−0.3)ⁿ or (1 − a − b)ⁿ, as a chain's eigenvalues give."""
        is_geometric = factor.is_Pow and factor.exp.has(_FAR) and not factor.base.has(_FAR)
        if not is_geometric or (sign := sign_of(factor.base, self.assume)) == 1:
            return False
        return sign == -1 or sign_of(1 - factor.base**2, self.assume) == 1

    def envelope(self, factor: Expr) -> Expr:
        """A bound on the size of a factor that keeps changing its sign."""
        if self.may_alternate(factor):
            is_negative = sign_of(factor.base, self.assume) == -1
            return (-factor.base if is_negative else (1 + factor.base**2) / 2) ** factor.exp
        return ONE if factor.func in _BOUNDED else factor

    def leading(self, expression: Expr) -> _Growth:
        if not expression.has(_FAR):
            return _Growth(expression)
        match expression:
            case sympy.Symbol():
                return _Growth(ONE, power=ONE)
            case sympy.Add():
                return self.total(expression)
            case sympy.Mul():
                return self.product([(self.leading(factor), ONE) for factor in expression.args])
            case sympy.exp():
                return self.exponential(expression.args[0])
            case sympy.Pow() if self.may_alternate(expression):
                raise _Unknown
            case sympy.Pow() if expression.exp.has(_FAR):
                return self.exponential(expression.exp * sympy.log(expression.base))
            case sympy.Pow():
                return self.product([(self.leading(expression.base), expression.exp)])
            case sympy.log():
                return self.logarithm(expression.args[0])
            case sympy.Abs():
                return self.leading(self.sign(self.leading(expression.args[0]).size) * expression.args[0])
            case sympy.Min() | sympy.Max():
                return self.leading(expression.rewrite(sympy.Piecewise, deep=False))
            case sympy.Piecewise():
                return self.leading(next((f for f, test in expression.args if self.holds(test)), ZERO))
            case sympy.Function():
                return self.function(expression)
        raise _Unknown

    def limit(self, expression: Expr) -> Expr:
        if not expression.has(_FAR):
            return expression
        try:
            lead = self.leading(expression)
            trend = -1 if sign_of(lead.size) == 0 else self.trend(lead)
            return ZERO if trend < 0 else lead.size if trend == 0 else self.sign(lead.size) * oo
        except (_Unknown, Undecided):
            # The parts may have limits although they cannot be ranked, or cancel.
            bound = sympy.Mul(*map(self.envelope, sympy.Mul.make_args(expression)))
            if bound != expression and self.limit(bound) == 0:
                return ZERO
            if expression.is_Add or expression.is_Mul:
                ends = [self.limit(part) for part in expression.args]
                end = _unless_noise(sympy.Add(*ends), ends) if expression.is_Add else sympy.Mul(*ends)
                if end in (oo, -oo) or not end.has(sympy.nan, oo, -oo):
                    return end
            raise


def _by_computer_algebra(expression: Expr) -> Expr | None:
    expression = expression.replace(Phi, lambda z: sympy.erfc(-z / sympy.sqrt(2)) / 2)
    if expression.has(NumericFunction, sympy.Integral, sympy.Sum, sympy.Float, sympy.Piecewise):
        return None
    exponents = {k for power in expression.atoms(sympy.Pow) for k in power.exp.atoms(Known)}
    end = attempt(lambda: sympy.limit(put(expression, {k: k.known for k in exponents}), _FAR, oo))
    if (
        end is None
        or end.has(sympy.Limit, sympy.AccumBounds, sympy.I)
        or resolve(end).has(sympy.nan, sympy.zoo)
    ):
        return None
    return end if end in (oo, -oo) or not end.has(oo, -oo) else None


@lru_cache(maxsize=5_000)
def _limit(far: Expr, assume: tuple[Basic, ...]) -> Expr | None:
    try:
        end = _Far(assume).limit(far)
    except (_Unknown, RecursionError):
        end = _by_computer_algebra(far)
    return None if end is None or end.has(sympy.nan, sympy.zoo) else simplified(end)


def limit_of(
    formula: Any, variable: Symbol, point: Any, assume: Sequence[Basic] = (), side: int = 1
) -> Expr | None:
    """The limit from the right (or, with `side=-1`, the left); None if none is found.

    Raises `Undecided` if it depends on the sign of something that the conditions leave open.
    """
    end = resolve(point)
    near = sympy.sign(end) * _FAR if end.is_infinite else value(point) + side / _FAR
    return _limit(put(formula, {variable: near}), tuple(c for c in assume if not c.has(variable)))


def decided_limit(
    formula: Any, variable: Symbol, point: Any, assume: Sequence[Basic] = (), side: int = 1
) -> Expr | None:
    """As `limit_of`, but None also where an open sign would decide it."""
    try:
        return limit_of(formula, variable, point, assume, side)
    except Undecided:
        return None


def finite_limit(
    formula: Expr, variable: Symbol, point: Expr, assume: tuple[Basic, ...], side: int
) -> tuple[Expr, tuple[Basic, ...]] | None:
    """The limit and its conditions; where a parameter decides, the case in which the limit is finite."""

    def under(conditions: tuple[Basic, ...]) -> tuple[Expr, tuple[Basic, ...]] | None:
        try:
            end = limit_of(formula, variable, point, (*conditions, *assume), side)
        except Undecided as open_sign:
            tests = [positive(sign * open_sign.quantity, assume) for sign in (-1, 1)]
            if len(conditions) >= MOST_CONDITIONS or any(test in conditions for test in tests):
                return None
            cases = (under((test, *conditions)) for test in tests)
            return next((case for case in cases if case and not case[0].is_infinite), None)
        return None if end is None else (end, conditions)

    return under(())
