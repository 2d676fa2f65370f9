"""What a query returns."""

from dataclasses import dataclass, field
from typing import Any

from sympy import Basic

from reliexam.formula import TIME, Label


@dataclass(frozen=True)
class Result:
    """`value` is a formula, a boolean, a word, None (a figure or a proof), a model, or a list or mapping.

    `label` is the LaTeX by which later working refers to it, and `conditions` are what it needs to hold.
    A formula that holds on a support only comes with `everywhere`, its pieces for all times; those of its
    conditions that only place the time inside the support are listed again in `inside`.
    """

    value: Any
    label: str = ""
    conditions: tuple[Basic, ...] = ()
    everywhere: Basic | None = field(default=None, kw_only=True)
    inside: tuple[Basic, ...] = field(default=(), kw_only=True)

    @property
    def notation(self) -> Label:
        """The result as later working writes it."""
        return Label(self.label, self.value)

    @property
    def usable(self) -> Any:
        """The value as later formulas take it."""
        return self.value if self.everywhere is None else self.everywhere

    @property
    def needs(self) -> tuple[Basic, ...]:
        """The conditions of `usable`."""
        if self.everywhere is None:
            return self.conditions
        return tuple(c for c in self.conditions if not c.has(TIME) and c not in self.inside)
