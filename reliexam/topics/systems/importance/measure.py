"""What the measures share, and the working for a whole system."""

from functools import cached_property
from typing import Any, ClassVar

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Rule, Work
from reliexam.formula import Label, evaluate, resolve, value
from reliexam.formula.tree import written as w
from reliexam.topics.systems.component_chances import chances_of
from reliexam.topics.systems.logic.modules import PRIME
from reliexam.topics.systems.logic.structure import Structure
from reliexam.topics.systems.names import grouped, in_maths, mentioned, roll
from reliexam.topics.systems.probability.block_formulas import complement
from reliexam.topics.systems.probability.witness import chance_of
from reliexam.topics.systems.system import System

SMALL_SYSTEM = 8  # components
FIRST_FEW = 3


class Measure:
    title: ClassVar[str]
    symbol: ClassVar[str]
    rule: ClassVar[Rule]
    reading: ClassVar[str]  # what the first place in the ranking means
    most_worked: ClassVar[int] = 5  # unlike components; of more, only the first few are shown
    if_irrelevant: ClassVar[int] = 0

    def __init__(self, work: Work, system: System, t: Expr | None) -> None:
        """Puts on the sheet whatever the measure builds on."""
        self.design = system.design
        self.structure = system.design.simplest
        in_failures = self.design.is_fault_tree or (t is None and not system.reliabilities)
        self.chances = chances_of(work, system, t, in_failures)

    def define(self, work: Work) -> None:
        raise NotImplementedError

    def derive(self, work: Work, name: str) -> Chain:
        raise NotImplementedError

    def quickly(self, name: str) -> Any:
        """The number by a shorter route than its working, for a long table."""
        raise NotImplementedError

    @cached_property
    def arbitrary(self) -> list[int]:
        """A point at which only components with equal chances are equal."""
        draws: dict[Expr, int] = {}
        chances = (resolve(self.chances.of.get(name, 0)) for name in self.design.order)
        return [draws.setdefault(chance, pow(3, 100 * (len(draws) + 1), PRIME)) for chance in chances]

    @cached_property
    def _arbitrary_slopes(self) -> dict[str, int]:
        _, slopes = self.design.function.gradient(self.arbitrary, PRIME.__rmod__)
        return dict(zip(self.design.order, slopes, strict=True))

    def fingerprint(self, name: str) -> object:
        """Equal for components of equal chance whose measures are equal by symmetry."""
        return self._arbitrary_slopes[name]

    def head(self, name: str, truth: Expr) -> Label:
        return Label(f"{self.symbol}({in_maths(name)})", truth)

    def failure_formula(self, structure: Structure) -> Expr:
        formula = self.chances.formula(structure)
        return formula if self.chances.terms.of_failure else complement(formula)

    @cached_property
    def failing(self) -> dict[str, Expr]:
        return {name: value(self.failure_formula(name)) for name in self.design.relevant}

    def failure_if(self, name: str, failed: bool) -> Expr:
        return chance_of(self.design.function.dual, self.failing | {name: sympy.Integer(failed)})

    @cached_property
    def slopes(self) -> tuple[Any, dict[str, Any]]:
        """Q, and every Birnbaum importance, as numbers."""
        function = self.design.function.dual
        total, slopes = function.gradient([evaluate(self.failing.get(name, 0)) for name in function.names])
        return total, dict(zip(function.names, slopes, strict=True))


def measured(
    work: Work, system: System, kind: type[Measure], t: Expr | None, needed_only: bool = False
) -> dict[str, Expr]:
    """Every component's importance. With `needed_only`, values that the sheet has are not derived again."""
    key, design = ("importance", system, kind.rule, t), system.design
    if needed_only and (earlier := work.recall(key)):
        return earlier.value
    measure = kind(work, system, t)
    work.heading(kind.title)
    measure.define(work)
    alike = grouped(
        design.relevant, lambda name: (measure.fingerprint(name), resolve(measure.chances.of[name]))
    )
    shown = len(alike) if len(alike) <= kind.most_worked else FIRST_FEW
    values = dict.fromkeys(design.names, sympy.Integer(kind.if_irrelevant))
    for number, names in enumerate(alike.values()):
        if number >= shown and measure.chances.are_numbers:
            found = w.as_sympy(measure.quickly(names[0]))
        else:
            sheet = work if number < shown else work.scratch()
            found = sheet.conclude(measure.derive(sheet, names[0])).value
            if names[1:]:
                sheet.say(f"The same working gives the same value for {mentioned(design.part, names[1:])}.")
        values |= dict.fromkeys(names, found)
    if shown < len(alike):
        work.say("The others follow in the same way.")
    if design.irrelevant:
        work.say(
            f"The system does not depend on {roll(design.irrelevant)}, so there the measure is"
            f" {kind.if_irrelevant}."
        )
    work.remember(key, values)
    return values
