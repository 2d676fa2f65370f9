"""Partial fractions of a Laplace transform, and the function of time that each one stands for."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import combinations
from typing import Any

import sympy
from sympy import Basic, Expr
from sympy.polys.rings import ring

from reliexam.calculus.lines import flat_sum
from reliexam.derivation import Work, listed, rule
from reliexam.formula import (
    TIME,
    Label,
    Minus,
    NoValue,
    arrange,
    decimal,
    evaluate,
    form,
    latex,
    power,
    substituted,
    terms,
    unknowns,
    value,
)
from reliexam.formula.numeric.evaluate import PRECISE
from reliexam.formula.tree import written as w
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE, Element, Field
from reliexam.topics.markov.algebra.substitution import Unwieldy
from reliexam.topics.markov.algebra.writing import decay, over, scaled, tidy
from reliexam.topics.markov.continuous_time.inverse_transforms import Mode, abbreviated, damped_wave
from reliexam.topics.markov.continuous_time.poles import (
    has_real_roots,
    numerical_roots,
    root_function,
    spread_points,
)

QUADRATIC = rule("quadratic_roots", "the roots of a quadratic")
NAMED_ROOTS = rule("product_over_roots", "a polynomial as the product over its roots")
HIGHEST_DEGREE = 4  # of a factor whose roots are named or found numerically


def _float(number: Any) -> Expr:
    return sympy.Float(number, 40)


class Spectrum:
    """The poles of some transforms. Raises `Unwieldy` where they have no formula."""

    def __init__(self, field: Field, transforms: Collection[Element]) -> None:
        self.field, self.s = field, field.variable
        self._ring, self._z = ring("z", field.field.to_domain())
        self.factors = field.factorised(reduce(lambda a, b: a.lcm(b), (f.denom for f in transforms)))
        self._numeric = all(f.as_expr().free_symbols <= {self.s} for f in transforms)
        self.conditions: list[Basic] = []
        self._named: dict[Element, list[Label]] = {}  # real roots that are not plain to see
        self._numerical: dict[Element, list[Any]] = {}
        for factor, times in self.factors:
            self._study(factor, times)

    @property
    def is_implicit(self) -> bool:
        """Whether some roots are only named, so that the weights are written with the numerator N."""
        return any(len(roots) > 2 for roots in self._named.values())

    @property
    def highest_degree(self) -> int:
        return max(self._poly(factor).degree() for factor, _ in self.factors)

    @property
    def _all_named(self) -> list[Label]:
        return [root for roots in self._named.values() for root in roots]

    def _poly(self, element: Element) -> Any:
        return self._ring.from_list(self.field.monic_coefficients(element))

    def _coefficients(self, factor: Element) -> list[Expr]:
        return [c.as_expr() for c in self.field.monic_coefficients(factor)]

    def _study(self, factor: Element, times: int) -> None:
        coefficients = self._coefficients(factor)
        if len(coefficients) == 2:
            return
        if times > 1 or len(coefficients) > HIGHEST_DEGREE + 1:
            raise Unwieldy
        if len(coefficients) == 3:
            _, b, c = coefficients
            discriminant = sympy.expand(b**2 - 4 * c)
            real = {bool(evaluate(discriminant, point) > 0) for point in spread_points(discriminant)}
            if True not in real:
                return
            self.conditions += [discriminant > 0] if False in real else []
            self._name(factor, [(-b + sign * sympy.sqrt(discriminant)) / 2 for sign in (1, -1)])
        elif not self._numeric:
            if not unknowns(*coefficients) or not has_real_roots(coefficients):
                raise Unwieldy
            first, places = len(self._all_named) + 1, range(len(coefficients) - 1)
            self._name(factor, [root_function(f"{self.s}_{first + k}", coefficients, k) for k in places])
        if self._numeric:
            try:
                self._numerical[factor] = numerical_roots(tuple(map(evaluate, coefficients)))
            except NoValue:
                raise Unwieldy from None

    def _name(self, factor: Element, roots: list[Expr]) -> None:
        numbered = enumerate(roots, len(self._all_named) + 1)
        self._named[factor] = [Label(f"{latex(self.s)}_{{{k}}}", root) for k, root in numbered]

    def keep_apart(self, modes: Iterable[Mode]) -> None:
        """Add the condition that two rates differ, wherever these modes divide by their difference."""
        powers = {p for mode in modes for p in value(mode.wave).atoms(sympy.Pow)}
        divisors = [p.base for p in powers if p.exp.is_negative and not p.has(sympy.Function)]
        rates = [c[1] for factor, _ in self.factors if len(c := self._coefficients(factor)) == 2]
        for one, other in combinations(rates, 2):
            gap = sympy.expand(other - one)
            plus = sympy.Add(*(p for p in sympy.Add.make_args(gap) if not p.could_extract_minus_sign()))
            may_vanish = unknowns(gap) and 0 not in (plus, plus - gap)
            if may_vanish and any(sympy.gcd(sympy.numer(gap.together()), d).is_Add for d in divisors):
                self.conditions.append(sympy.Ne(*sorted((plus, plus - gap), key=str)))
        self.conditions = list(dict.fromkeys(c for c in self.conditions if c is not sympy.true))

    def show(self, work: Work) -> None:
        """Find the roots that are not plain to see."""
        for factor, _ in self.factors:
            coefficients, polynomial = self._coefficients(factor), latex(self.field.polynomial(factor))
            if len(named := self._named.get(factor, [])) > 2:
                work.say("The roots of the following factor have no convenient formula, so give them names:")
                product = scaled(*(terms([self.s, Minus(root)]) for root in named))
                work.chain(self.field.polynomial(factor)).equals(product, NAMED_ROOTS)
                order = " > ".join(["0", *map(latex, named)])
                work.say(
                    f"Take them to be real and distinct, ${order}$. They depend on the rates, and are found"
                    " numerically once those have values."
                )
            elif named:
                work.say(f"The roots of ${polynomial}$ are")
                _, b, c = coefficients
                for sign, root in zip("+-", named, strict=True):
                    parts = {"b": tidy(b), "c": tidy(c), "d": tidy(b**2 - 4 * c)}
                    chain = work.chain(root, self.conditions, TOLERANCE)
                    chain.equals(form(f"(-b {sign} sqrt(b^2 - 4 c))/2", **parts), QUADRATIC)
                    chain.equals(form(f"(-b {sign} sqrt(d))/2", **parts))
                    if factor in self._numerical:
                        chain.equals(decimal(root.meaning))
            elif factor in self._numerical:
                roots = [
                    latex(decimal(r.real)) + (rf" \pm {latex(decimal(r.imag))}\,i" if r.imag else "")
                    for r in self._numerical[factor]
                ]
                work.say(
                    f"The roots of ${polynomial}$, found numerically, are"
                    f" {listed([f'${r}$' for r in roots])}."
                )
            elif len(coefficients) == 3:
                work.say(
                    f"The roots of ${polynomial}$ are complex, so complete the square; it gives a damped"
                    f" wave."
                )

    def _divided(self, polynomial: Any, factor: Element) -> tuple[Any, int]:
        """What is left of it without that factor, and how often the factor went into it."""
        divisor, times = self._poly(factor), 0
        while not polynomial.rem(divisor):
            polynomial, times = polynomial.quo(divisor), times + 1
        return polynomial, times

    def modes(self, transform: Element) -> list[Mode]:
        top, bottom = (
            self._ring.from_list(self.field.coefficients(p)) for p in (transform.numer, transform.denom)
        )
        found: list[Mode] = []
        for factor, _ in self.factors:
            divisor, (rest, times) = self._poly(factor), self._divided(bottom, factor)
            if times and divisor.degree() == 1:
                found += self._of_linear(factor, top, rest, times)
            elif times and len(self._named.get(factor, [])) > 2:
                found += self._of_implicit(factor, top.quo_ground(rest.LC), rest)
            elif times and factor not in self._named and factor in self._numerical:
                found += self._of_numerical(factor, top, bottom.diff(self._z))
            elif times:
                slope, level = (
                    [self.field.zero] * 2 + (top * rest.half_gcdex(divisor)[0]).rem(divisor).to_dense()
                )[-2:]
                exact = self._of_quadratic(factor, slope.as_expr(), level.as_expr())
                if factor in self._numerical:
                    rounded = self._of_numerical(factor, top, bottom.diff(self._z))
                    exact = (replace(a, general=b.fraction) for a, b in zip(rounded, exact, strict=True))
                found += exact
        return found

    def _of_linear(self, factor: Element, top: Any, rest: Any, times: int) -> Iterator[Mode]:
        """The coefficients are those of the Taylor series of top/rest at the root."""
        rate = self.field.monic_coefficients(factor)[1]
        above, below = (p.shift(-rate).to_dense()[::-1] + [self.field.zero] * times for p in (top, rest))
        series: list[Element] = []
        for k in range(times):
            series.append((above[k] - sum(c * below[k - j] for j, c in enumerate(series))) / below[0])
        for k, c in enumerate(reversed(series)):
            if c:
                rising = [power(TIME, k)] if k else []
                weight, below = tidy(c.as_expr()), power(self.field.polynomial(factor), k + 1)
                is_compound = weight.has(w.Ratio) and weight.free_symbols
                yield Mode(
                    scaled(weight, w.Ratio(1, below)) if is_compound else over(weight, below),
                    scaled(tidy(c.as_expr() / math.factorial(k)), *rising, *decay(rate.as_expr())),
                )

    def _of_implicit(self, factor: Element, top: Any, rest: Any) -> Iterator[Mode]:
        """By the cover-up rule: the numerator over the other factors, all at the root."""
        others = [(self.field.polynomial(f), k) for f, _ in self.factors if (k := self._divided(rest, f)[1])]
        for root in self._named[factor]:
            height = sympy.Add(*(c.as_expr() * root.meaning**k for (k,), c in top.terms()))
            below = [power(substituted(other, {self.s: root}), times) for other, times in others]
            below += [terms([root, Minus(other)]) for other in self._named[factor] if other != root]
            weight = w.Ratio(Label(f"N({latex(root)})", height), scaled(*below))
            yield abbreviated(self.s, root, self._all_named.index(root) + 1, weight)

    def _of_quadratic(self, factor: Element, slope: Expr, level: Expr) -> Iterator[Mode]:
        if factor in self._named:
            first, second = self._named[factor]
            for sign, root in ((scaled, first), (Minus, second)):
                above = flat_sum(scaled(tidy(c), *rest) for c, *rest in ((slope, root), (level,)) if c != 0)
                weight = w.Ratio(above, terms([first, Minus(second)]))
                yield Mode(
                    sign(scaled(weight, w.Ratio(1, terms([self.s, Minus(root)])))),
                    sign(scaled(weight, w.Call("exp", scaled(root, TIME)))),
                )
        else:
            _, b, c = self._coefficients(factor)
            frequency = sympy.sqrt(sympy.factor(c - b**2 / 4))
            yield from damped_wave(
                self.s, b / 2, frequency, slope, sympy.factor(level - slope * b / 2) / frequency
            )

    def _of_numerical(self, factor: Element, top: Any, slope: Any) -> Iterator[Mode]:
        """The residue at a simple root is top/bottom′."""
        above, below = ([evaluate(c.as_expr()) for c in p.to_dense()] for p in (top, slope))
        for root in self._numerical[factor]:
            residue, rate = PRECISE.polyval(above, root) / PRECISE.polyval(below, root), _float(-root.real)
            if root.imag:
                yield from damped_wave(
                    self.s, rate, *map(_float, (root.imag, 2 * residue.real, -2 * residue.imag))
                )
            else:
                weight = arrange(_float(residue.real))
                yield Mode(over(weight, terms([self.s, rate])), scaled(weight, *decay(rate)))
