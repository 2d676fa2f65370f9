"""A population that is made of several kinds of unit."""

from collections.abc import Callable, Sequence
from functools import cached_property

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish
from reliexam.derivation import Chain, Result, Work, rule, rules
from reliexam.derivation.arguments import Probability
from reliexam.errors import Refusal
from reliexam.formula import TIME, equal, factors, latex, name_latex, plain, resolve, terms, times, value
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.ageing.verdicts import by_theorem
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, second_moment_label, variance_from
from reliexam.lifetime.numerics import density_from
from reliexam.lifetime.pieces import cases, padded
from reliexam.lifetime.working.substitution import folded
from reliexam.theorems.events import TOTAL_PROBABILITY
from reliexam.theorems.expectation import TOTAL_EXPECTATION
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.catalogue import constructor
from reliexam.topics.lifetimes.composite import COUNTED_AS_ZERO, MOST_PARTS, Composite, second_moments

DHR_MIXTURE = rule("dhr_mixture", "a mixture of lifetimes with decreasing hazard rates has one too")
NO_WEIGHT = "A kind of unit whose share of the mixture is 0 plays no part, and is left out."


class Mixture(Composite):
    def __init__(self, weights: Sequence[Expr], lifetimes: Sequence[Lifetime]) -> None:
        super().__init__(lifetimes)
        self.weights = weights

    @cached_property
    def support(self) -> tuple[Expr, Expr]:
        shared = {part.lifetime.support for part in self.parts}
        return shared.pop() if len(shared) == 1 else (sympy.S.Zero, sympy.oo)

    def _weighted(self, formulas: Sequence[Expr], product: Callable[..., Expr] = factors) -> Expr:
        return terms(map(product, zip(self.weights, formulas, strict=True)))

    @cached_property
    def _curves(self) -> list[Expr]:
        return [each.survival if each.support == self.support else each.curve for each in self.ingredients]

    @cached_property
    def survival(self) -> Expr:
        return value(self._weighted(self._curves))

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return tuple(condition for part in self.parts for condition in part.lifetime.conditions)

    def introduce(self, work: Work) -> None:
        self.open_parts(work)
        work.say(f"${self.variable(work)}$ is a mixture: a unit taken at random has the lifetime")
        shares = zip(self.parts, self.weights, strict=True)
        work.bullets(
            *(f"{p.description(work)}, with probability ${latex(w, small=True)}$" for p, w in shares)
        )
        if self.support[0] != -sympy.oo:
            self.note_negative_values(work, COUNTED_AS_ZERO)

    def derive_reliability(self, work: Work) -> Chain:
        written = [part.reliability(work) for part in self.parts]
        letter = name_latex(work.notation.reliability)
        labels = [
            part.label(letter, TIME, curve) for part, curve in zip(self.parts, self._curves, strict=True)
        ]
        chain = work.chain(self.reliability_label(work), (*self.pieces[0].around(), *self.conditions))
        chain.equals(self._weighted(labels), TOTAL_PROBABILITY)
        if any(value(formula).has(sympy.Piecewise) for formula in written):
            whole = padded(self.pieces, 1, 0) if self.survival.has(sympy.Piecewise) else self.pieces
            return chain.equals(cases(whole), NAMED_LAW)
        return chain.equals(self._weighted(written), NAMED_LAW)

    def derive_density(self, work: Work) -> Chain | None:
        laws = [law for part in self.parts if (law := part.lifetime.law) and law.support == self.support]
        if len(laws) < len(self.parts):
            return None
        densities = [law.formula("density") for law in laws]
        labels = [part.label("f", TIME, f) for part, f in zip(self.parts, densities, strict=True)]
        head = self.function_label(work, "f", meaning=density_from(self.survival))
        chain = work.chain(head, self.pieces[0].around()).equals(self._weighted(labels), TOTAL_PROBABILITY)
        chain.equals(self._weighted(densities, times), NAMED_LAW)
        return chain.equals(folded(chain.line), rules.ARITHMETIC)

    def derive_mean(self, work: Work) -> Result:
        means, conditions = self.part_moments(work, "mean")
        chain = work.chain(self.moment_label(work, "E"), conditions)
        chain.equals(self._weighted(self.part_labels("E", means)), TOTAL_EXPECTATION)
        chain.equals(self._weighted(means, times), NAMED_LAW)
        return finish(work, chain, conditions)

    def derive_variance(self, work: Work) -> Result:
        mean_of(work, self)
        (means, _), (variances, conditions) = (self.part_moments(work, q) for q in ("mean", "variance"))
        seconds = second_moments(variances, means)
        labels = self.part_labels("E", seconds, "^{2}")
        work.say("The second moment of each kind of unit is its variance plus the square of its mean.")
        chain = work.chain(second_moment_label(work, self), conditions)
        chain.equals(self._weighted(labels), TOTAL_EXPECTATION).equals(self._weighted(seconds), NAMED_LAW)
        return variance_from(work, self, finish(work, chain, conditions))

    def derive_ageing(self, work: Work) -> Ageing | None:
        alike = all(equal(curve, self._curves[0]) for curve in self._curves[1:])
        if alike or not self.parts_are(work, "DHR"):
            return None
        word = work.notation.ageing_word("DHR")
        theorem = work.reference(DHR_MIXTURE, "the closure theorem for mixtures")
        work.say(f"By {theorem}, a mixture of {word} lifetimes is {word}: the weaker units fail first.")
        return by_theorem(work, self, "DHR", DHR_MIXTURE)


@constructor
def mixture(*, weights: list[Probability], of: list[Lifetime]) -> Lifetime:
    """A population in which a unit has the i-th lifetime of `of` with the i-th probability of `weights`."""
    if len(weights) != len(of):
        raise Refusal(
            f"mixture(...) has {len(weights)} weight(s) for {len(of)} lifetime(s); give one for each"
        )
    if not 1 <= len(of) <= MOST_PARTS:
        raise Refusal(f"mixture(...) takes from 1 to {MOST_PARTS} lifetimes")
    if not equal(total := sympy.Add(*weights), 1):
        raise Refusal(f"the weights of a mixture must add up to 1, not to {plain(resolve(total))}")
    present = [(weight, each) for weight, each in zip(weights, of, strict=True) if resolve(weight) != 0]
    mixed = present[0][1] if len(present) == 1 else Mixture(*zip(*present, strict=True))
    return mixed if len(present) == len(of) else mixed.noting(NO_WEIGHT)
