"""What each name means at one place in an exam.

Definitions are read when they are used, in the scope of the use: after a later question gives `p` a new
value, an earlier model that mentions `p` has the new one.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Basic, Symbol

from reliexam.derivation import Result
from reliexam.derivation.citations import Place
from reliexam.formula import Known
from reliexam.spec.nodes import Node


@dataclass(frozen=True)
class Fixed:
    """A name whose meaning needs no reading: a variable, or the value of a `where`."""

    meaning: Any
    typed: frozenset[Basic] = frozenset()


@dataclass(eq=False)
class Declared:
    """A parameter or a model. `replaces` is what the name meant before, for `rate: 2 rate`."""

    name: str
    node: Node
    is_model: bool
    replaces: "Definition | None" = None
    readings: list[tuple[Any, "Usage"]] = field(default_factory=list)


@dataclass(eq=False)
class Found:
    """An earlier answer; its result is None if it could not be found.

    `hides` is the parameter or model whose name it has taken, and `older` all that were declared before it.
    """

    node: Node
    place: Place
    hides: Declared | None = None
    older: frozenset[Declared] = frozenset()
    result: Result | None = None
    usage: "Usage" = field(default_factory=lambda: Usage())


Definition = Fixed | Declared | Found
Scope = dict[str, Definition]


@dataclass
class Usage:
    """The definitions that a reading consulted, at any depth, and the decimals typed in them."""

    names: dict[str, Definition | None] = field(default_factory=dict)
    typed: set[Basic] = field(default_factory=set)
    conditions: list[Basic] = field(default_factory=list)  # of the results that it used
    ranges: list[Basic] = field(default_factory=list)  # conditions that go without saying, such as p ≤ 1
    mentioned: frozenset[str] = frozenset()  # the words of the author's formula
    labels: dict[str, list[Basic]] = field(default_factory=dict)  # what each stands for in that formula

    @property
    def models(self) -> list[Declared]:
        return [d for d in self.names.values() if isinstance(d, Declared) and d.is_model]

    def apart(self) -> "Usage":
        """The same record, but for a part of the formula whose conditions are gathered apart."""
        return replace(self, conditions=[], ranges=[])

    def absorb(self, other: "Usage") -> None:
        self.names |= other.names
        self.typed |= other.typed
        self.ranges += dict.fromkeys([*other.ranges, *other.conditions])

    def still_holds(self, scope: Scope) -> bool:
        return all(_meaning(scope.get(name)) == _meaning(used) for name, used in self.names.items())


def _meaning(definition: Definition | None) -> Any:
    """A parameter that stays a symbol is the same thing when a query takes it for its variable."""
    if isinstance(definition, Declared) and len(definition.readings) == 1:
        meaning, usage = definition.readings[0]
        if isinstance(meaning, Symbol) and not isinstance(meaning, Known) and not usage.names:
            return Fixed(meaning)
    return definition


def seen_by(definition: Declared, scope: Scope) -> Scope:
    """An answer that takes a parameter's name, as in `mu: mean(T)`, must not alter the T that was given."""
    hidden = {
        n: d.hides for n, d in scope.items() if isinstance(d, Found) and d.hides and definition in d.older
    }
    return scope | hidden if hidden else scope


def reading_of(definition: Declared, scope: Scope, read: Callable[[Usage], Any]) -> tuple[Any, Usage]:
    """The definition's meaning in this scope: the same object as before, unless what it uses has changed."""
    for meaning, usage in definition.readings:
        if usage.still_holds(scope):
            return meaning, replace(usage, names={name: scope.get(name) for name in usage.names})
    usage = Usage()
    definition.readings.append((read(usage), usage))
    return definition.readings[-1]
