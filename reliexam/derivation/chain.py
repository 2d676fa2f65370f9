"""One aligned chain of relations, each verified against the line before as it is recorded."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import sympy
from sympy import Basic, Expr

from reliexam.derivation import rules
from reliexam.derivation.blocks import Checked, Step, Working
from reliexam.derivation.guard_digits import add_guard_digits, rounded_parts
from reliexam.derivation.rules import Rule
from reliexam.derivation.verify import verify
from reliexam.errors import Refusal, VerificationError
from reliexam.formula import arrange, evaluate, known_values, latex, substituted, value
from reliexam.formula.tree import written as w

CHECKING_SHARE = 0.5001


class Chain:
    """Start one with `Work.chain`, and end it with `Work.conclude` to get the numbers put in.

    Notation without a value (a plain LaTeX head, or a `Label` without a meaning) can only be related by
    definition; the line after it is still compared with the last line that had a value.
    """

    def __init__(
        self,
        head: Any,
        block: Working,
        record: Callable[[Step], None],
        assume: Sequence[Basic],
        tolerance: float | None,
    ) -> None:
        self.head = w.Label(head) if isinstance(head, str) else arrange(head)
        self.line: Expr = self.head
        self.block = block
        self.assume = tuple(condition for condition in assume if condition is not sympy.true)
        self.tolerance = tolerance
        self._record = record
        self._anchor = None if self.head.has(w.UNDEFINED) else self.head

    @property
    def value(self) -> Expr:
        """The evaluated last line."""
        return value(self.line if self._anchor is None else self._anchor)

    def equals(self, formula: Any, rule: Rule = rules.ALGEBRA) -> Self:
        """Add `= formula` (`≈` where numbers are rounded). A line that repeats the one above is dropped."""
        return self._relate("=", formula, rule)

    def put_in(self, values: Mapping[Basic, Any] | None = None, rule: Rule = rules.SUBSTITUTION) -> Self:
        """Add the line with the known symbols' numbers, and with these values for its other parts."""
        return self.equals(substituted(self.line, known_values(self.line) | dict(values or {})), rule)

    def by_theorem(self, formula: Any, rule: Rule) -> Self:
        """Add `= formula` by a rule whose conditions were tested; values are compared where they exist."""
        try:
            return self.equals(formula, rule)
        except Refusal:
            return self._append("=", arrange(formula), rule, "definition")

    def at_most(self, formula: Any, rule: Rule) -> Self:
        return self._relate("≤", formula, rule)

    def at_least(self, formula: Any, rule: Rule) -> Self:
        return self._relate("≥", formula, rule)

    def below(self, formula: Any, rule: Rule) -> Self:
        return self._relate("<", formula, rule)

    def nearly(self, formula: Any, rule: Rule) -> Self:
        """Add `≈ formula`: a step that is exact, and verified, under a model that is an approximation."""
        return self._relate("≈", formula, rule)

    def approximated_by(self, formula: Any, rule: Rule) -> Self:
        """Add `≈ formula` by a theorem of approximation, such as the central limit theorem."""
        return self._append("≈", arrange(formula), rule, "definition")

    def rounds(self, entries: Mapping[Basic, Expr], rule: Rule, relation: str = "=") -> Self:
        """Replace parts of the line by rounded numerals, which are then carried on as exact."""
        for part, entry in entries.items():
            numeral = next((p for p in w.visible(entry) if isinstance(p, w.Numeral)), w.Numeral("0"))
            unit = 10 ** -len(numeral.text.partition(".")[2])
            if abs(evaluate(part) - evaluate(entry)) > CHECKING_SHARE * unit:
                raise VerificationError(f"{latex(part)} does not round to {latex(entry)}")
        return self._append(relation, arrange(w.rewrite(self.line, entries.get)), rule, "numeric")

    def where(self, tail: str) -> Self:
        """LaTeX to follow the last line, such as `t > 0`."""
        self.block.tail = tail
        return self

    def _relate(self, relation: str, formula: Any, rule: Rule) -> Self:
        line = w.Label(formula) if isinstance(formula, str) else arrange(formula)
        checked: Checked = "definition"
        if self._anchor is not None and not line.has(w.UNDEFINED):
            checked = verify(self._anchor, relation, line, rule, self.assume, self.tolerance)
        elif rule in (rules.ALGEBRA, rules.ARITHMETIC):
            raise VerificationError(f"{latex(line)} follows notation that has no value, so name its rule")
        elif relation not in "=≈":
            self._anchor = None
        if relation == "=" and set(rounded_parts(line)) != set(rounded_parts(self.line)):
            relation = "≈"
        return self._append(relation, line, rule, checked)

    def _append(self, relation: str, line: Expr, rule: Rule, checked: Checked) -> Self:
        steps, text = self.block.steps, latex(line)
        if not line.has(w.UNDEFINED):
            self._anchor = line
        if relation in "=≈" and _looks(text) == _looks(latex(self.line)):
            return self
        self.line = line
        step = Step("" if steps else latex(self.head), relation, text, rule, checked, line)
        steps.append(step)
        self._record(step)
        add_guard_digits(steps, self.assume)
        return self


def _looks(text: str) -> str:
    """Two lines that differ only in spacing and multiplication signs are the same line."""
    return text.replace(r"\times", "").replace(r"\,", "").replace(" ", "")
