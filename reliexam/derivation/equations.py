"""Equations set one under another, each verified at the solution that they lead to."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import sympy
from sympy import Basic, Expr

from reliexam.derivation import rules
from reliexam.derivation.blocks import EQUIVALENT, Checked, Step, Working
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.derivation.rules import Rule
from reliexam.derivation.verify import verify
from reliexam.formula import arrange, latex, put, value
from reliexam.formula.tree import written as w


def balanced(total: Expr) -> tuple[Expr, Expr]:
    """The two sides of `total = 0`, with its negative terms taken across."""
    losses = sympy.Add(*(-term for term in sympy.Add.make_args(total) if term.could_extract_minus_sign()))
    return total + losses, losses


class Equations:
    """Start with `Work.equations`. The unknowns are symbols, or labels that have their value already."""

    def __init__(
        self,
        solution: Mapping[Basic, Any],
        block: Working,
        record: Callable[[Step], None],
        assume: Sequence[Basic],
        tolerance: float | None,
    ) -> None:
        self.block = block
        self._solution = solution
        self._record = record
        self._assume = assume
        self._tolerance = tolerance
        self._last = ("", "")

    def state(self, left: Any, right: Any, rule: Rule, relation: str = "=") -> Self:
        """Add an equation of its own, as in a system."""
        return self._add("", left, right, rule, relation)

    def so(self, left: Any, right: Any, rule: Rule = rules.ALGEBRA, relation: str = "=") -> Self:
        """Add `⇔ left = right`. A line that repeats the one above is dropped."""
        return self._add(EQUIVALENT, left, right, rule, relation)

    def _add(self, lead: str, left: Any, right: Any, rule: Rule, relation: str) -> Self:
        left, right = (w.Label(side) if isinstance(side, str) else arrange(side) for side in (left, right))
        checked: Checked = "definition"
        if not left.has(w.UNDEFINED) and not right.has(w.UNDEFINED):
            # A double leaves a remainder, which no relative tolerance makes 0.
            is_remainder = self._tolerance and relation == "=" and value(right) == 0
            sides = balanced(sympy.expand_mul(value(left))) if is_remainder else (left, right)
            solved = [put(side, self._solution) for side in sides]
            checked = verify(solved[0], relation, solved[1], rule, self._assume, self._tolerance)
        texts = (latex(left), latex(right))
        if texts != self._last:
            self._last = texts
            if relation == "=" and rounded_parts(left) + rounded_parts(right):
                relation = "≈"
            step = Step(lead + texts[0], relation, texts[1], rule, checked, right)
            self.block.steps.append(step)
            self._record(step)
        return self
