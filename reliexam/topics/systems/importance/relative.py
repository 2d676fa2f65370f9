"""The measures that are taken relative to the system's probability of failure."""

from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import Label, evaluate, form, substituted, unknowns
from reliexam.formula.tree import written as w
from reliexam.topics.systems.component_chances import chances_of
from reliexam.topics.systems.importance.birnbaum import Birnbaum
from reliexam.topics.systems.importance.events import cuts_through, twins
from reliexam.topics.systems.importance.measure import SMALL_SYSTEM, Measure, measured
from reliexam.topics.systems.logic.modules import PRIME, conditioned
from reliexam.topics.systems.logic.structure import WORKS, Structure
from reliexam.topics.systems.names import in_maths, in_prose, set_latex
from reliexam.topics.systems.probability.block_formulas import shortened
from reliexam.topics.systems.probability.witness import chance_of
from reliexam.topics.systems.reliability import failure_once
from reliexam.topics.systems.system import System


class Relative(Measure):
    """A measure that is taken relative to the system's probability of failure."""

    def __init__(self, work: Work, system: System, t: Expr | None) -> None:
        super().__init__(work, system, t)
        self.truth = chance_of(self.design.function.dual, self.failing)
        if not unknowns(self.truth) and evaluate(self.truth) == 0:
            raise Refusal(
                "this system cannot fail, and this measure divides by its probability of failure; use"
                " measure=birnbaum"
            )
        self.total = failure_once(work, system, t)
        self.letter = chances_of(work.scratch(), system, t, of_failure=True).terms.system
        self.label = Label(self.letter, self.truth)

    def ratio(self, chain: Chain, chance: Expr, inverted: bool = False) -> Chain:
        """Carry on with the chance over Q, or with Q over it."""
        total = self.total.value.value
        quotient = w.Ratio(total, chance) if inverted else w.Ratio(chance, total)
        chain.equals(
            shortened(substituted(quotient) if self.chances.are_numbers else quotient), self.total.rule
        )
        if (
            len(chain.value.free_symbols) == 1
            and len(self.design.relevant) <= SMALL_SYSTEM
            and chain.value.is_rational_function()
        ):
            chain.equals(sympy.factor(chain.value))
        return chain

    def over_total(self, work: Work, name: str, truth: Expr, structure: Structure) -> Chain:
        """The chance that this structure has failed, whose value is `truth`, over Q."""
        chain, formula = work.chain(self.head(name, truth / self.truth)), self.failure_formula(structure)
        return self.ratio(chain.equals(w.Ratio(shortened(formula), self.label), self.rule), formula)


class Criticality(Relative):
    title = "Criticality importance"
    symbol = "I_C"
    rule = rule("criticality_importance", "definition of criticality importance")
    reading = "After a system failure, this is the order in which to look for its cause."

    def __init__(self, work: Work, system: System, t: Expr | None) -> None:
        super().__init__(work, system, t)
        self.birnbaum = measured(work, system, Birnbaum, t, needed_only=True)

    def define(self, work: Work) -> None:
        work.say(
            f"This is the probability that {self.design.part} $i$ is critical and has failed, given that"
            " the system has."
        )
        own = f"{self.chances.terms.component}_i"
        failed = own if self.chances.terms.of_failure else f"(1 - {own})"
        work.display(rf"I_C(i) = \frac{{I_B(i) \times {failed}}}{{{self.letter}}}")

    def derive(self, work: Work, name: str) -> Chain:
        slope, failed = self.birnbaum[name], self.failure_formula(name)
        chain = work.chain(self.head(name, 1 - self.failure_if(name, False) / self.truth))
        cited = Label(f"I_B({in_maths(name)})", slope)
        chain.equals(form("(I × q)/Q", I=cited, q=failed, Q=self.label), self.rule)
        return self.ratio(chain, w.Times(slope, failed))

    def quickly(self, name: str) -> Any:
        return self.slopes[1][name] * evaluate(self.failing[name]) / self.slopes[0]


class FussellVesely(Relative):
    title = "Fussell-Vesely importance"
    symbol = r"I_{\mathrm{FV}}"
    rule = rule("fussell_vesely_importance", "definition of the Fussell-Vesely importance")
    reading = "The higher the rank, the likelier it is to have a part in a system failure."

    def define(self, work: Work) -> None:
        work.say(
            f"Let $D_i$ be the event that some minimal cut set with {self.design.part} $i$ in it has failed"
            " as a whole. The importance is its probability, given that the system has failed."
        )
        work.display(rf"{self.symbol}(i) = \frac{{P(D_i)}}{{{self.letter}}}")

    def derive(self, work: Work, name: str) -> Chain:
        cuts = self.design.minimal(True)
        if (
            cuts.count <= 4 * SMALL_SYSTEM
            and len(through := [s for s in cuts.sets if name in s]) <= SMALL_SYSTEM
        ):
            work.say(
                f"{self.design.part.capitalize()} {in_prose(name)} is in"
                f" ${', '.join(map(set_latex, through))}$:"
            )
        truth = chance_of(cuts.partners(name), self.failing) * self.failing[name]
        return self.over_total(work, name, truth, cuts_through(self.structure, name))

    def fingerprint(self, name: str) -> object:
        if len(self.design.relevant) > 8 * SMALL_SYSTEM:
            return twins(self.structure, name)
        return self.design.minimal(True).partners(name).gradient(self.arbitrary, PRIME.__rmod__)[0]

    def quickly(self, name: str) -> Any:
        return evaluate(self.failure_formula(cuts_through(self.structure, name))) / self.slopes[0]


class AchievementWorth(Relative):
    title = "Risk achievement worth"
    symbol = r"\mathrm{RAW}"
    rule = rule("achievement_worth", "definition of the risk achievement worth")
    reading = "The higher the rank, the more its loss raises the risk, and the more it needs protecting."
    if_irrelevant = 1

    def define(self, work: Work) -> None:
        work.say("This is the factor by which the system's probability of failure grows once $i$ has failed.")
        work.display(rf"{self.symbol}(i) = \frac{{{self.letter}(i \text{{ failed}})}}{{{self.letter}}}")

    def derive(self, work: Work, name: str) -> Chain:
        without = conditioned(self.structure, name, works=False)
        return self.over_total(work, name, self.failure_if(name, True), without)

    def quickly(self, name: str) -> Any:
        return 1 + self.slopes[1][name] * evaluate(1 - self.failing[name]) / self.slopes[0]


class ReductionWorth(Relative):
    title = "Risk reduction worth"
    symbol = r"\mathrm{RRW}"
    rule = rule("reduction_worth", "definition of the risk reduction worth")
    reading = "The higher the rank, the more there is to gain by making it perfect."
    if_irrelevant = 1

    def define(self, work: Work) -> None:
        work.say(
            "This is the factor by which the system's probability of failure would shrink if $i$ never"
            " failed."
        )
        work.display(rf"{self.symbol}(i) = \frac{{{self.letter}}}{{{self.letter}(i \text{{ perfect}})}}")

    def _removes_all_risk(self, name: str) -> bool:
        left = self.failure_if(name, False)
        return conditioned(self.structure, name, works=True) == WORKS or (
            not unknowns(left) and evaluate(left) == 0
        )

    def derive(self, work: Work, name: str) -> Chain:
        if self._removes_all_risk(name):
            work.say(f"With {in_prose(name)} perfect the system could not fail at all:")
            return work.chain(f"{self.symbol}({in_maths(name)})").equals(sympy.oo, self.rule)
        chain = work.chain(self.head(name, self.truth / self.failure_if(name, False)))
        formula = self.failure_formula(conditioned(self.structure, name, works=True))
        chain.equals(w.Ratio(self.label, shortened(formula)), self.rule)
        return self.ratio(chain, formula, inverted=True)

    def quickly(self, name: str) -> Any:
        left = evaluate(self.failure_if(name, False))
        return self.slopes[0] / left if left else sympy.oo
