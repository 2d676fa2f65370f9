"""Sums whose terms lie so close to exact numbers that no precision keeps what is left of them.

Far in a tail, 1 − (1 − e^−900)² and Φ(200) + Φ(−190) − 1 are such sums. Each part is carried as an exact
fraction and a remainder, so that the fractions cancel exactly and the remainders keep their digits.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import mpmath
import sympy
from sympy import Basic, Expr, Symbol

from reliexam.formula.tree.special import Phi
from reliexam.formula.tree.symbols import Known

Split = tuple[Fraction, Any]

SATURATING = (sympy.exp, Phi, sympy.erf, sympy.erfc, sympy.uppergamma, sympy.lowergamma)
MODERATE = 1e30
NONE, WHOLE = Fraction(0), Fraction(1)


class Remainders:
    """At one point. `plain` gives the value of a part in the ordinary way."""

    def __init__(self, plain: Callable[[Basic], Any], point: Mapping[Symbol, Any], context: Any) -> None:
        self.plain, self.point, self.context = plain, point, context

    def joined(self, split: Split) -> Any:
        return self._scaled(split[0], self.context.one) + split[1]

    def split(self, node: Basic) -> Split:
        # As a fraction, a float of 10⁻¹⁰⁰⁰⁰⁰⁰ would have a million digits.
        if node.is_Rational or (node.is_Float and 1 / MODERATE < abs(node) < MODERATE):
            exact = sympy.Rational(node)
            return Fraction(exact.p, exact.q), self.context.zero
        if isinstance(node, Known) and node not in self.point:
            return self.split(node.known)
        if isinstance(node, sympy.Piecewise):
            return self.split(next((formula for formula, test in node.args if self.plain(test)), sympy.nan))
        if node.is_Add:
            wholes, remainders = zip(*map(self.split, node.args), strict=True)
            return sum(wholes, NONE), self.context.fsum(remainders)
        if node.is_Mul:
            return reduce(self._product, self._factors(node))
        return self._saturated(node) or (NONE, self.plain(node))

    def _scaled(self, whole: Fraction, number: Any) -> Any:
        return number * whole.numerator / whole.denominator if whole else self.context.zero

    def _product(self, first: Split, second: Split) -> Split:
        (a, x), (b, y) = first, second
        return a * b, self._scaled(a, y) + self._scaled(b, x) + x * y

    def _factors(self, product: Expr) -> list[Split]:
        """Γ(k, x)/Γ(k) counts as one factor, since only the quotient is near 1."""
        factors, found = list(product.args), list[Split]()
        for call in (factor for factor in product.args if isinstance(factor, sympy.uppergamma)):
            shape, x = map(self.plain, call.args)
            if (divisor := 1 / sympy.gamma(call.args[0])) in factors and x < shape:
                factors = [factor for factor in factors if factor not in (call, divisor)]
                below = sympy.lowergamma(*call.args, evaluate=False)
                found.append((WHOLE, -self.plain(below) * self.plain(divisor)))
        return found + [self.split(factor) for factor in factors]

    def _saturated(self, node: Basic) -> Split | None:
        """A function or a power that has all but reached 1 or −1."""
        context: Any = math if self.context is mpmath.fp else self.context  # its doubles lose 1 + x
        if node.is_Pow:
            whole, remainder = self.split(node.base)
            if whole == 1 and abs(remainder) < 1:
                change = context.expm1(self.plain(node.exp) * context.log1p(remainder))
                return (WHOLE, change) if abs(change) < 0.5 else None
        elif isinstance(node, sympy.exp) and abs(x := self.plain(node.args[0])) < 0.5:
            return WHOLE, context.expm1(x)
        elif isinstance(node, Phi) and (z := self.plain(node.args[0])) > 0:
            return WHOLE, -Phi.numeric(self.context, -z)
        elif isinstance(node, sympy.erf) and abs(x := self.plain(node.args[0])) > 1:
            return (WHOLE, -context.erfc(x)) if x > 0 else (-WHOLE, context.erfc(-x))
        return None
