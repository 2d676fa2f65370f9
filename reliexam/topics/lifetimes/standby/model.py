"""Cold standby: spares that do not age while they wait, and a switch that may fail."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish
from reliexam.derivation import Chain, Result, Work, rule
from reliexam.derivation.arguments import Probability
from reliexam.errors import Refusal
from reliexam.formula import latex, power, resolve, terms, times
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.ageing.verdicts import by_theorem
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, second_moment_label, variance_from
from reliexam.probability.laws.continuous import Normal
from reliexam.theorems.expectation import SUM_VARIANCE
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.catalogue import constructor
from reliexam.topics.lifetimes.composite import COUNTED_AS_ZERO, MOST_PARTS, Composite, second_moments
from reliexam.topics.lifetimes.standby.any_units import Convolved
from reliexam.topics.lifetimes.standby.in_pieces import route_in_pieces
from reliexam.topics.lifetimes.standby.one_family import Route, closed_route

STANDBY_MEAN = rule("standby_mean", "each unit adds its mean life if every switch-over before it works")
STANDBY_SECOND = rule(
    "standby_second_moment", "the square of the sum, with independent units and switch-overs"
)
IHR_CONVOLUTION = rule("ihr_convolution", "a sum of independent IHR lifetimes is IHR")

MOST_CONVOLVED = 6
NO_SPARE = "There is no spare to switch over to, so the switch plays no part."
NO_SWITCH = "The switch never works, so the spares play no part: the system lasts as long as its first unit."


class Standby(Composite):
    def __init__(self, units: Sequence[Lifetime], switch: Expr) -> None:
        super().__init__(units)
        self.switch = switch
        self.is_perfect = resolve(switch) == 1

    @cached_property
    def _route(self) -> Route:
        switch = sympy.S.One if self.is_perfect else self.switch
        route = closed_route(self.parts, switch) or route_in_pieces(self.parts, switch)
        if route is None and len(self.parts) > MOST_CONVOLVED:
            raise Refusal(
                f"R(t) of a standby system that needs convolutions is limited to {MOST_CONVOLVED} units"
            )
        return route or Convolved(self.parts, switch)

    @property
    def survival(self) -> Expr:
        return self._route.survival

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self._route.support

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return self._route.conditions

    def introduce(self, work: Work) -> None:
        self.open_parts(work)
        work.say(
            f"There are {len(self.parts)} independent units, used one after another; a spare does not age"
            " while it waits (cold standby). Their lifetimes are"
        )
        work.bullets(*(part.description(work) for part in self.parts))
        variable = self.variable(work)
        if self.is_perfect:
            total = " + ".join(f"T_{{{part.index}}}" for part in self.parts)
            work.say(f"The switch never fails, so ${variable} = {total}$.")
        else:
            chance = latex(self.switch, small=True)
            work.say(f"Each switch-over works with probability ${chance}$; if one fails, so does the system.")
        if not all(isinstance(unit.law, Normal) for unit in self.ingredients):
            self.note_negative_values(work, COUNTED_AS_ZERO)

    def derive_reliability(self, work: Work) -> Chain:
        return self._route.derive(work, self.reliability_label(work))

    def _if_reached(self, index: int, *formulas: Expr) -> Expr:
        """The product of the formulas and of the chance that the unit of that index is ever used."""
        return times([*([] if self.is_perfect or index == 0 else [power(self.switch, index)]), *formulas])

    def derive_mean(self, work: Work) -> Result:
        means, conditions = self.part_moments(work, "mean")
        if not self.is_perfect:
            work.say("A unit is used only if every switch-over before it has worked.")
        chain = work.chain(self.moment_label(work, "E"), conditions)
        for line, reason in ((self.part_labels("E", means), STANDBY_MEAN), (means, NAMED_LAW)):
            chain.equals(terms(self._if_reached(index, mean) for index, mean in enumerate(line)), reason)
        return finish(work, chain, conditions)

    def _second_moment(self, seconds: Sequence[Expr], means: Sequence[Expr]) -> Expr:
        squares = [self._if_reached(index, second) for index, second in enumerate(seconds)]
        pairs = combinations(range(len(means)), 2)
        return terms([*squares, *(times([2, self._if_reached(j, means[i], means[j])]) for i, j in pairs)])

    def derive_variance(self, work: Work) -> Result:
        variances, conditions = self.part_moments(work, "variance")
        if self.is_perfect:
            letter = work.notation.variance
            chain = work.chain(self.moment_label(work, letter), conditions)
            chain.equals(terms(self.part_labels(letter, variances)), SUM_VARIANCE)
            return finish(work, chain.equals(terms(variances), NAMED_LAW), conditions)
        mean_of(work, self)
        means, _ = self.part_moments(work, "mean")
        seconds = second_moments(variances, means)
        work.say("Square the sum of the lifetimes in use; a term counts only if its last unit is reached.")
        squared, plain = self.part_labels("E", seconds, "^{2}"), self.part_labels("E", means)
        chain = work.chain(second_moment_label(work, self), conditions)
        chain.equals(self._second_moment(squared, plain), STANDBY_SECOND)
        chain.equals(self._second_moment(seconds, means), NAMED_LAW)
        return variance_from(work, self, finish(work, chain, conditions))

    def derive_ageing(self, work: Work) -> Ageing | None:
        if not self.is_perfect or not self.parts_are(work, "IHR"):
            return None
        word = work.notation.ageing_word("IHR")
        theorem = work.reference(IHR_CONVOLUTION, "the closure theorem for convolutions")
        work.say(f"By {theorem}, a sum of independent {word} lifetimes is {word}.")
        return by_theorem(work, self, "IHR", IHR_CONVOLUTION)


@constructor
def standby(units: list[Lifetime], /, *, switch: Probability = sympy.S.One) -> Lifetime:
    """Cold standby: the units are used one after another, in the order given, and a spare does not age.

    `switch` is the chance that a switch-over works; when one fails, the system fails.
    """
    if not 1 <= len(units) <= MOST_PARTS:
        raise Refusal(f"standby(...) takes a list of 1 to {MOST_PARTS} lifetimes")
    if len(units) == 1:
        return units[0] if resolve(switch) == 1 else units[0].noting(NO_SPARE)
    return units[0].noting(NO_SWITCH) if resolve(switch) == 0 else Standby(units, switch)
