"""What the methods share while they work out one probability."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from sympy import Expr

from reliexam.derivation import Chain, Rule, Work, rule, rules
from reliexam.formula import Label, known_values, latex, substituted, unknowns
from reliexam.formula.tree import written as w
from reliexam.theorems.events import INDEPENDENCE
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.drawing.figures import draw, free_letter, is_drawable
from reliexam.topics.systems.logic.reduction_rounds import is_flat
from reliexam.topics.systems.logic.structure import Gate, Structure, components, is_gates_only, votes
from reliexam.topics.systems.names import in_maths, mentioned, merged_name
from reliexam.topics.systems.probability.block_formulas import shortened, tidy
from reliexam.topics.systems.probability.chances import Chances

SERIES = rule("series_system", "independent parts in series: all must work", "series")
PARALLEL = rule("parallel_system", "independent parts in parallel: one must work", "parallel")
K_OUT_OF_N = rule("k_out_of_n", "at least k of n independent parts must work")
AND_GATE = rule("and_gate", "all of the independent inputs must occur", "AND")
OR_GATE = rule("or_gate", "one of the independent inputs must occur", "OR")
VOTING_GATE = rule("voting_gate", "at least k of the n independent inputs must occur")

LARGEST_POLYNOMIAL, LARGEST_NETWORK_POLYNOMIAL = 8, 6  # components
# A wider vote's binomial terms are probabilities that a reader can check; multiplied out, they are not.
WIDEST_POLYNOMIAL_VOTE = 4


@dataclass
class Calculation:
    """`chances` grows by the blocks that have been worked out."""

    work: Work
    design: Design
    chances: Chances
    numbers: Iterator[int] = field(default_factory=lambda: count(1))
    merged: dict[str, Structure] = field(default_factory=dict)  # what each new name stands for

    def __post_init__(self) -> None:
        # With one common reliability, a small system's polynomial is found first, and the number put in last.
        simplest = self.design.simplest
        largest = LARGEST_POLYNOMIAL if is_gates_only(simplest) else LARGEST_NETWORK_POLYNOMIAL
        polynomial_first = (
            self.chances.common(self.design.relevant) is not None
            and len(self.design.relevant) <= largest
            and all(len(components(vote)) <= WIDEST_POLYNOMIAL_VOTE for vote in votes(simplest))
        )
        self.in_numbers = self.chances.are_numbers and not polynomial_first
        self.as_tree = self.design.is_fault_tree and self.chances.terms.of_failure

    def mention(self, *names: str) -> str:
        return mentioned("event" if self.as_tree else "component", names)

    def new_name(self) -> str:
        return merged_name(free_letter(self.design, "MNW"), next(self.numbers))

    def block_label(self, name: str, block: Structure) -> Label:
        return Label(f"{self.chances.terms.block}_{{{in_maths(name)}}}", self.chances.truth(block))

    def rule_for(self, block: Structure) -> Rule:
        if not isinstance(block, Gate) or not is_flat(block):
            return INDEPENDENCE
        kind = 0 if block.is_series else 1 if block.is_parallel else 2
        return ((OR_GATE, AND_GATE, VOTING_GATE) if self.as_tree else (SERIES, PARALLEL, K_OUT_OF_N))[kind]

    def draw(self, structure: Structure) -> None:
        if is_drawable(structure):
            draw(self.work, structure, self.as_tree, merged=self.merged)

    def carry_on(self, chain: Chain, formula: Expr, reason: Rule) -> Chain:
        """Add the formula, put in the results that it names, and simplify."""
        chain.equals(shortened(formula), reason)
        values = {part: part.meaning for part in w.visible(formula) if isinstance(part, Label)}
        if self.in_numbers and (values or shortened(formula) != formula):
            values |= known_values(formula)
        if values:
            chain.equals(shortened(substituted(formula, values)), rules.SUBSTITUTION)
        if not self.in_numbers:
            tidy(chain)
        return chain

    def result(self, chain: Chain) -> Label:
        """End the chain of a part of the system, for later lines to name."""
        found = (
            self.work.conclude(chain).value if self.in_numbers and not unknowns(chain.value) else chain.value
        )
        return Label(latex(chain.head), found)
