"""Exact arithmetic on a model's entries, as ratios of polynomials in its symbols."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Expr, Symbol
from sympy.polys.fields import sfield

from reliexam.calculus.lines import flat_sum
from reliexam.calculus.patterns import typical
from reliexam.formula import Known, evaluate, factors, power, put, symbol
from reliexam.topics.markov.algebra.writing import over, scaled, tidy

Element = Any  # of a sympy field of rational functions; far quicker than expressions
TOLERANCE = 1e-8  # of steps, since `exact` makes fractions of floats and a typed row may miss 1 by a hair


def _fraction(number: Expr) -> Expr:
    return number if number.is_Rational else sympy.Rational(str(sympy.Float(evaluate(number), 25)))


def exact(entry: Expr, numbers: bool) -> Expr:
    """The entry without floats; with `numbers`, also with the values of its known symbols put in."""
    if numbers and not entry.is_Number:
        entry = put(entry, {known: _fraction(known.known) for known in entry.atoms(Known)})
    if entry.is_number:
        return _fraction(entry)
    return entry.xreplace({x: _fraction(x) for x in entry.atoms(sympy.Float)})


def partly_exact(entry: Expr) -> Expr:
    """For a system with unknowns: only the rational values put in, since long decimals would swamp it."""
    simple = {known: known.known for known in entry.atoms(Known) if known.known.is_Rational}
    return exact(put(entry, simple) if simple else entry, numbers=False)


def spare_symbol(entries: Iterable[Expr]) -> Symbol:
    """The variable of a transform: s, unless the model has a parameter of that name."""
    taken = {s.name for entry in entries for s in entry.free_symbols}
    return symbol(next(name for name in ("s", "u", "x", "z", "s_L") if name not in taken))


def length(element: Element) -> int:
    return len(element.numer) + len(element.denom)


class Field:
    """The field that holds `entries`. What has `variable` in it is written in its falling powers."""

    def __init__(self, entries: Iterable[Expr], variable: Symbol | None = None) -> None:
        distinct = list(dict.fromkeys(entries))
        self.variable = variable or spare_symbol(distinct)
        self.field, (self.s, *elements) = sfield([self.variable, *distinct], domain=sympy.QQ)
        self._elements = dict(zip(distinct, elements, strict=True))
        self.zero, self.one = self.field.zero, self.field.one

    def __call__(self, entry: Expr) -> Element:
        return self._elements[entry]

    def coefficients(self, polynomial: Any) -> list[Element]:
        """Of a polynomial in the variable, from the highest power down."""
        s = self.s.numer
        return [self.field(polynomial.coeff_wrt(s, k)) for k in range(max(polynomial.degree(s), 0), -1, -1)]

    def factorised(self, polynomial: Any) -> list[tuple[Element, int]]:
        """Its monic irreducible factors in the variable, slowest first, with their multiplicities."""
        found = []
        for factor, times in polynomial.factor_list()[1]:
            if len(coefficients := self.coefficients(factor)) > 1:
                size = (len(coefficients), abs(typical((coefficients[-1] / coefficients[0]).as_expr())))
                found.append((size, self.field(factor) / coefficients[0], times))
        return [(factor, times) for _, factor, times in sorted(found, key=lambda item: item[0])]

    def monic_coefficients(self, factor: Element) -> list[Element]:
        return [c / self.field(factor.denom) for c in self.coefficients(factor.numer)]

    def polynomial(self, element: Element) -> Expr:
        rising = list(enumerate(reversed(self.monic_coefficients(element))))
        return flat_sum(
            scaled(tidy(c.as_expr()), power(self.variable, k)) if k else tidy(c.as_expr())
            for k, c in reversed(rising)
            if c
        )

    def written(self, element: Element) -> Expr:
        expression = element.as_expr()
        if not expression.has(self.variable):
            return tidy(expression)
        below = self.factorised(element.denom)
        for factor, times in below:
            element *= factor**times
        above = self.factorised(element.numer)
        if sum(times for _, times in above) > 1 and (len(above) > 1 or above[0][1] > 1):
            lead = tidy(self.monic_coefficients(element)[0].as_expr())
            return over(scaled(lead, *self._powers(above)), factors(self._powers(below)))
        return over(self.polynomial(element), factors(self._powers(below)))

    def _powers(self, parts: list[tuple[Element, int]]) -> list[Expr]:
        return [power(self.polynomial(factor), times) for factor, times in parts]
