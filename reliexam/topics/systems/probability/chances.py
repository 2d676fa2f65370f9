"""The components' chances, of working or of failing, and the formula that they give a structure."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

import sympy
from sympy import Expr

from reliexam.formula import Label, latex, resolve, terms, times, unknowns, value
from reliexam.topics.systems.logic.bdd import Bdd, function_of
from reliexam.topics.systems.logic.modules import bridge_arms, conditioned
from reliexam.topics.systems.logic.structure import (
    FAILS,
    WORKS,
    Complex,
    Gate,
    Network,
    Structure,
    blocks,
    components,
    occurrences,
)
from reliexam.topics.systems.probability.block_formulas import at_least, complement
from reliexam.topics.systems.probability.witness import chance_of, computed

MOST_PIVOTS = 4  # that are worked by hand
LARGEST_CORE_BY_HAND = 10


@dataclass(frozen=True)
class Terminology:
    """What the probabilities are of, and their letters: for a component, a block and the system."""

    noun: str
    component: str = field(compare=False)
    block: str = field(compare=False)
    system: str = field(compare=False)
    of_failure: bool = False


RELIABILITY = Terminology("reliability", "p", "R", "r")
FAILURE = Terminology("failure probability", "q", "Q", "Q", of_failure=True)
AVAILABILITY = Terminology("availability", "A", "A", "A")


def _left_to_do(structure: Structure) -> int:
    return sum(len(block.modules) for block in blocks(structure) if isinstance(block, Complex))


@lru_cache(maxsize=500)
def best_pivot(core: Structure) -> str:
    """The component that leaves least to do: a bridge's middle one, or one that repeats."""
    if arms := bridge_arms(core):
        return arms[-1]
    names = components(core)
    if isinstance(core, Network):
        around = core.neighbours()
        busyness = {name: sum(len(around[other]) for other in around[name]) for name in names}
    else:
        busyness = {name: list(occurrences(core)).count(name) for name in names}
    names.sort(key=lambda name: -busyness[name])
    if len(names) > LARGEST_CORE_BY_HAND:
        return names[0]
    return min(
        names, key=lambda name: sum(_left_to_do(conditioned(core, name, works)) for works in (True, False))
    )


def pivots_needed(structure: Structure, allowed: int = MOST_PIVOTS) -> int:
    """How many pivots make the structure one of gates; counting stops once it passes `allowed`."""
    needed = 0
    for block in blocks(structure):
        if isinstance(block, Complex):
            needed += 1 if len(block.modules) <= LARGEST_CORE_BY_HAND else allowed + 1
            for works in (True, False):
                if needed <= allowed:
                    needed += pivots_needed(
                        conditioned(block.core, best_pivot(block.core), works), allowed - needed
                    )
    return needed


@dataclass(frozen=True, eq=False)
class Chances:
    """Each component's probability of the event that `terms` is about: a symbol, a label or a formula."""

    terms: Terminology
    of: Mapping[str, Expr]
    label: str = ""  # LaTeX for the system's probability, where that is not the usual letter
    are_variables: bool = False  # so that equal values must not share a symbol

    def including(self, more: Mapping[str, Expr]) -> "Chances":
        return replace(self, of={**self.of, **more})

    def common(self, names: Iterable[str]) -> Expr | None:
        distinct = {self.of[name] for name in names}
        return distinct.pop() if len(distinct) == 1 else None

    @property
    def are_numbers(self) -> bool:
        return not unknowns(*map(value, self.of.values()))

    def function(self, structure: Structure) -> Bdd:
        return function_of(structure).dual if self.terms.of_failure else function_of(structure)

    def truth(self, structure: Structure) -> Expr:
        return chance_of(self.function(structure), self.of)

    def head(self, structure: Structure) -> Label:
        """r(p), with a vector if the components differ."""
        if self.label or self.terms != RELIABILITY:
            return Label(self.label or self.terms.system, self.truth(structure))
        common = self.common(components(structure))
        argument = (
            latex(common)
            if common is not None and common.is_Symbol
            else rf"\underline{{{self.terms.component}}}"
        )
        return Label(f"{self.terms.system}({argument})", self.truth(structure))

    def needed(self, gate: Gate) -> int:
        """How many of the parts' events make the gate's."""
        return gate.failures if self.terms.of_failure else gate.k

    def given(self, structure: Structure, name: str, occurs: bool) -> Structure:
        return conditioned(structure, name, occurs != self.terms.of_failure)

    def gate_formula(self, gate: Gate, parts: list[Expr]) -> Expr | None:
        k = self.needed(gate)
        if 1 < k < len(parts) and not self.are_variables and len({resolve(part) for part in parts}) == 1:
            parts = parts[:1] * len(parts)
        return at_least(k, parts)

    def formula(self, structure: Structure) -> Expr:
        """In one nested formula. A block that has no short one stands in it by its value."""
        if isinstance(structure, str):
            return self.of[structure]
        if structure in (WORKS, FAILS):
            return sympy.Integer((structure == WORKS) != self.terms.of_failure)
        if isinstance(structure, Gate):
            written = self.gate_formula(structure, [self.formula(part) for part in structure.parts])
        elif isinstance(structure, Complex) and pivots_needed(structure, 2) <= 2:
            inner = self.including({name: self.formula(module) for name, module in structure.modules})
            pivot = best_pivot(structure.core)
            branches = (inner.formula(self.given(structure.core, pivot, occurs)) for occurs in (True, False))
            written = total_probability(inner.of[pivot], *branches)
        else:
            written = None
        return computed(self.function(structure), self.of) if written is None else written


def total_probability(chance: Expr, if_so: Expr, if_not: Expr) -> Expr:
    cases = ((chance, if_so), (complement(chance), if_not))
    return terms(
        weight if branch == 1 else times([weight, branch]) for weight, branch in cases if branch != 0
    )
