"""What each name and label stands for at one place in the work."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from sympy import Basic, Symbol

from reliexam.formula import symbol
from reliexam.formula.tree.symbols import Domain


@dataclass
class Fault:
    """The line of the error that a chain carries. It is shared, as the spec may only show the error later."""

    line: int | None = None


@dataclass(eq=False)
class Definition:
    """`forms` are its chain's last formula, then its first. `parameters` make it a function."""

    forms: tuple[Basic, ...]
    parameters: tuple[str, ...] = ()
    line: int = 0
    fault: Fault = field(default_factory=Fault)
    is_aside: bool = False
    question: int | None = None
    is_leak: bool = False  # taken from the model solution of the very answer that is being checked


@dataclass
class Scope:
    """Meanings by key: a name, `R(500)`, or `R()` for a function.

    `own` were defined in this block, `given` by the spec, and `inherited` in other blocks. `adopted` are the
    doubtful meanings that the chain in hand has been found to use.
    """

    own: dict[str, Definition] = field(default_factory=dict)
    given: dict[str, Definition] = field(default_factory=dict)
    inherited: dict[str, Definition] = field(default_factory=dict)
    adopted: dict[str, Definition] = field(default_factory=dict)
    symbols: dict[str, Symbol] = field(default_factory=dict)  # those that the spec leaves free
    domains: dict[str, Domain] = field(default_factory=dict)
    conditions: list[Basic] = field(default_factory=list)
    exact: frozenset[Basic] = frozenset()  # the decimals that the spec gives
    carried: dict[Basic, Definition] = field(default_factory=dict)  # rounded results, by their value
    bare: set[str] = field(default_factory=set)  # names that stand alone somewhere in the block
    applied: set[str] = field(default_factory=set)  # names that take an argument somewhere in it
    has_spec: bool = False
    has_events: bool = False  # sets are sought, so a sum of names may be a union of events

    def frozen(self) -> "Scope":
        """A copy that later definitions leave as it is."""
        return replace(self, own=dict(self.own), domains=dict(self.domains), carried=dict(self.carried))

    def forget(self, names: Collection[str]) -> None:
        self.own = {key: meaning for key, meaning in self.own.items() if key not in names}
        self.inherited = {key: meaning for key, meaning in self.inherited.items() if key not in names}
        self.adopted = {key: meaning for key, meaning in self.adopted.items() if key not in names}

    def meanings(self, key: str) -> list[Definition]:
        """What a key may stand for, the likeliest first."""
        own = self.own.get(key)
        if own and not (own.is_aside and key in self.given):
            return [own]
        found = [self.adopted.get(key), self.given.get(key), own]
        if not self.has_spec or key in self.given:
            found.append(self.inherited.get(key))
        return [definition for definition in found if definition]

    def has_function(self, name: str) -> bool:
        """`R'` counts if R is defined."""
        return bool(self.meanings(name.removesuffix("^'") + "()"))

    def variable(self, name: str) -> Symbol:
        if name in self.domains:
            return symbol(name, self.domains[name])
        return self.symbols.get(name) or symbol(name, default_domain(name))


def default_domain(name: str) -> Domain:
    if re.fullmatch(r"X_[^_(]+", name):
        return "indicator"
    return "probability" if re.fullmatch(r"p(_.*)?|[PRF](_[^(]*)?\(.*|E\(X_[^_(]+\)", name) else "positive"
