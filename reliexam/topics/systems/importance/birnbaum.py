"""Birnbaum's measure, and the structural importance that is its value at 1/2."""

from functools import cached_property
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Work, rule, rules
from reliexam.formula import Known, Label, decimal, latex, resolve, substituted, times
from reliexam.formula.tree.written import Times
from reliexam.theorems.events import INDEPENDENCE
from reliexam.topics.systems.drawing.figures import redraw
from reliexam.topics.systems.importance.events import critical_chance
from reliexam.topics.systems.importance.measure import SMALL_SYSTEM, Measure
from reliexam.topics.systems.logic.structure import Complex, blocks, components, is_gates_only
from reliexam.topics.systems.names import mentioned
from reliexam.topics.systems.probability.block_formulas import shortened, size, tidy
from reliexam.topics.systems.probability.chances import RELIABILITY, Chances, best_pivot
from reliexam.topics.systems.probability.expectation import equal_components
from reliexam.topics.systems.system import System

DIFFERENTIATED = rule(
    "linear_in_component", "differentiate: the function is linear in each component's probability"
)
LONGEST_REPEATED_FACTOR = 12  # nodes
LONGEST_GENERAL_FORMULA = 120  # nodes


class Birnbaum(Measure):
    title = "Birnbaum importance"
    symbol = "I_B"
    rule = rule("birnbaum_importance", "definition of Birnbaum's importance")
    reading = "The higher the rank, the more the system gains from a given improvement there."
    most_worked = SMALL_SYSTEM

    @cached_property
    def own(self) -> Chances:
        """Each component under its own symbol, also where all have the same value."""
        symbols = self.design.symbols(self.chances.terms.component, "probability")
        return Chances(
            self.chances.terms,
            {name: Label(latex(symbols[name]), x) for name, x in self.chances.of.items()},
            are_variables=True,
        )

    def define(self, work: Work) -> None:
        whole, part = self.chances.terms.system, self.chances.terms.component
        work.say(
            f"The importance of {self.design.part} $i$ is the probability that it is critical: that the"
            " others are in such a state that it alone decides the system's."
        )
        work.display(
            rf"I_B(i) = \frac{{\partial {whole}}}{{\partial {part}_i}} = {whole}(1_i) - {whole}(0_i)"
        )
        self.state_polynomial(work)

    def state_polynomial(self, work: Work) -> None:
        if len(self.design.relevant) > SMALL_SYSTEM:
            return
        redraw(work, self.design, self.design.is_fault_tree and self.chances.terms.of_failure)
        formula = self.own.formula(self.structure)
        if size(formula) <= LONGEST_GENERAL_FORMULA and formula.has(Label):
            pivots = [
                name
                for block in blocks(self.structure)
                if isinstance(block, Complex)
                for name in components(dict(block.modules)[best_pivot(block.core)])
            ]
            opening = f"By conditioning on {mentioned(self.design.part, pivots)}, the" if pivots else "The"
            work.say(f"{opening} function to differentiate is")
            work.chain(self.own.head(self.structure)).equals(formula, INDEPENDENCE)

    @cached_property
    def _worked_factors(self) -> set[Expr]:
        return set()

    def _in_numbers(self, name: str) -> Expr:
        """A long factor that an earlier component's working has spelled out stands as its value."""
        formula = substituted(critical_chance(self.structure, name, self.chances))
        parts = formula.args if isinstance(formula, Times) else (formula,)
        is_known = [part in self._worked_factors and size(part) > LONGEST_REPEATED_FACTOR for part in parts]
        self._worked_factors.update(parts)
        return times(
            decimal(resolve(part)) if known else part for part, known in zip(parts, is_known, strict=True)
        )

    def derive(self, work: Work, name: str) -> Chain:
        terms, truth = self.chances.terms, self.failure_if(name, True) - self.failure_if(name, False)
        slope = rf"\frac{{\partial {terms.system}}}{{\partial {latex(self.own.of[name])}}}"
        chain = work.chain(self.head(name, truth)).equals(Label(slope, truth), self.rule)
        common = self.chances.common(self.design.relevant)
        is_small = len(self.design.relevant) <= SMALL_SYSTEM
        general = critical_chance(self.structure, name, self.own) if is_small else None
        if general is not None and general.has(Label) and (common is None or is_gates_only(self.structure)):
            chain.equals(general, DIFFERENTIATED)
            if common is None and self.chances.are_numbers:
                return chain.equals(self._in_numbers(name), rules.SUBSTITUTION)
        reason = rules.SUBSTITUTION if common is None else equal_components(common, terms.component)
        chain.equals(shortened(critical_chance(self.structure, name, self.chances)), reason)
        if not self.chances.are_numbers or (common is not None and is_small):
            tidy(chain)
        return chain

    def quickly(self, name: str) -> Any:
        return self.slopes[1][name]


class Structural(Birnbaum):
    title = "Structural importance"
    symbol = r"I_{\phi}"
    rule = rule("structural_importance", "the share of critical states is Birnbaum's importance at 1/2")
    reading = "This ranking reflects position in the structure alone, whatever the reliabilities are."

    def __init__(self, work: Work, system: System, t: Expr | None) -> None:
        self.design = system.design
        self.structure = system.design.simplest
        self.chances = Chances(RELIABILITY, dict.fromkeys(self.design.names, Known("p", sympy.S.Half)))

    def define(self, work: Work) -> None:
        others = len(self.design.names) - 1
        work.say(
            f"The importance of {self.design.part} $i$ is the share of the $2^{{{others}}}$ states of the"
            " others in which it is critical, so that it alone decides the system's state. All states are"
            r" equally likely when every $p_j = 1/2$, so this share is $\partial r/\partial p_i$ at that"
            " point."
        )
        self.state_polynomial(work)
