"""A system's logic as its author stated it, apart from any probabilities."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from sympy import Expr, Symbol

from reliexam.derivation import Work, rule
from reliexam.errors import Refusal, suggestion
from reliexam.formula import natural_key, symbol
from reliexam.formula.read.tokens import canonical_name
from reliexam.formula.tree.symbols import Domain
from reliexam.topics.systems.logic.bdd import Bdd, function_of
from reliexam.topics.systems.logic.modules import in_name_order, simplest
from reliexam.topics.systems.logic.set_families import Family, minimal_sets
from reliexam.topics.systems.logic.structure import Structure, occurrences
from reliexam.topics.systems.names import called, component_name, subscripts

Statement = Literal[
    "structure", "path_sets", "cut_sets", "structure_function", "links", "edges", "fault_tree"
]
SAME_STRUCTURE = rule("equivalent_structure", "the two structures work in exactly the same states")


@dataclass(frozen=True)
class Design:
    """Equal designs share the results on a sheet, whatever their components' reliabilities are."""

    statement: Statement
    given: Structure
    order: tuple[str, ...]  # all components, as they first occur
    formula: Expr | None = None  # a structure function, as it was written

    @property
    def is_fault_tree(self) -> bool:
        return self.statement == "fault_tree"

    @property
    def is_drawn(self) -> bool:
        """Whether the statement amounts to a diagram."""
        return self.statement not in ("path_sets", "cut_sets", "structure_function")

    @property
    def part(self) -> str:
        return "event" if self.is_fault_tree else "component"

    @cached_property
    def function(self) -> Bdd:
        return function_of(self.given, self.order)

    @cached_property
    def simplest(self) -> Structure:
        return simplest(self.given) if self.is_drawn else in_name_order(simplest(self.given))

    @cached_property
    def names(self) -> list[str]:
        """Numbers and letters in their own order; words as the diagram has them."""
        has_words = any(len(name) > 1 and not name.isdecimal() for name in self.order)
        is_nested = self.statement in ("structure", "fault_tree")
        return list(self.order) if has_words and is_nested else sorted(self.order, key=natural_key)

    @cached_property
    def relevant(self) -> list[str]:
        return [name for name in self.names if name in self.function.relevant]

    @cached_property
    def irrelevant(self) -> list[str]:
        return [name for name in self.names if name not in self.function.relevant]

    @cached_property
    def subscripts(self) -> dict[str, str]:
        return subscripts(self.order)

    @property
    def diagram(self) -> Structure:
        """What to draw or to follow: the statement itself, if it is made of gates."""
        return self.given if self.statement in ("structure", "fault_tree") else self.simplest

    def function_for(self, cuts: bool) -> Bdd:
        """The function that is 1 on the cut sets, or on the path sets."""
        return self.function.dual if cuts else self.function

    def minimal(self, cuts: bool) -> Family:
        return minimal_sets(self.function_for(cuts))

    @property
    def has_fewer_cuts(self) -> bool:
        return self.minimal(True).count < self.minimal(False).count

    def symbols(self, letter: str, domain: Domain) -> dict[str, Symbol]:
        return {name: symbol(f"{letter}_{index}", domain) for name, index in self.subscripts.items()}

    def component(self, typed: str, at: tuple[str, ...] = ()) -> str:
        """The component that a user means; a formula spells α as alpha."""
        spellings = {canonical_name(name): name for name in self.order} | {name: name for name in self.order}
        if component_name(typed) not in spellings:
            raise Refusal(f"the system has no {self.part} '{typed}'{suggestion(typed, self.names)}", at=at)
        return spellings[component_name(typed)]

    def note_irrelevant(self, work: Work) -> None:
        if self.irrelevant and work.first_time("irrelevant", self):
            verb = "are" if self.irrelevant[1:] else "is"
            work.say(
                f"Note that {called(self.part, self.irrelevant)} {verb} irrelevant: the system's state never"
                f" depends on {'them' if self.irrelevant[1:] else 'it'}. What remains is a coherent system."
            )

    def establish_same(self, work: Work, drawn: Structure) -> None:
        same = set(occurrences(drawn)) <= set(self.order) and function_of(drawn, self.order) == self.function
        work.establish(r"\phi_{\text{diagram}} = \phi", SAME_STRUCTURE, same, "symbolic")
