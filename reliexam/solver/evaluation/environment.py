"""Where a formula is read: the names in scope, the sheet, and a record of what has been used.

The rules for calls, earlier answers and `where` are written against this; `Evaluator` puts them together.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from sympy import Basic

from reliexam.derivation import Result, Work
from reliexam.formula import TIME, unknowns
from reliexam.formula.print.style import Style
from reliexam.formula.tree.written import Name
from reliexam.solver.evaluation.scope import Declared, Fixed, Scope, Usage
from reliexam.spec.nodes import Node


@dataclass
class Environment(ABC):
    """`reading` lists the definitions that are being read, outermost first.

    `calling` is set while an answer is read in order to be called at some value.
    """

    scope: Scope
    work: Work
    digits: int
    usage: Usage = field(default_factory=Usage)
    reading: tuple[Declared, ...] = ()
    results: dict[Basic, Result] = field(default_factory=dict)
    calling: bool = False

    @property
    def style(self) -> Style:
        return Style(self.digits, frozenset(self.usage.typed))

    def within(self, names: Scope) -> Self:
        return replace(self, scope=self.scope | names, results={})

    def look_up(self, name: str, node: Node) -> Any:
        """What the name would mean if it were typed at that node."""
        return self.meaning(node.holding(Name(name)))

    def restrict(self, conditions: Iterable[Basic]) -> None:
        self.usage.ranges += conditions

    def taken(self, result: Result) -> tuple[Any, tuple[Basic, ...]]:
        """A result and its conditions inside a formula: in pieces, if its time may leave the support here."""
        moving = (s for condition in result.inside for s in unknowns(condition))
        is_bound = any(s == TIME or isinstance(self.scope.get(s.name), Fixed) for s in moving)
        if self.calling or is_bound or not result.inside:
            return result.usable, result.needs
        return result.value, result.conditions

    @abstractmethod
    def parsed(self, node: Node) -> Basic: ...

    @abstractmethod
    def meaning(self, node: Node) -> Any: ...

    @abstractmethod
    def operand(self, part: Basic, node: Node) -> Basic: ...

    @abstractmethod
    def declared(self, definition: Declared) -> Any: ...

    @abstractmethod
    def result(self, node: Node, at_time: bool = False) -> Result: ...
