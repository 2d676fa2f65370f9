"""Linear equations solved by substitution, with every move kept for the sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus.lines import flat_sum
from reliexam.derivation import Work, listed, rules
from reliexam.formula import latex, unknowns
from reliexam.formula.tree.written import visible
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import (
    TOLERANCE,
    Element,
    Field,
    exact,
    length,
    partly_exact,
)
from reliexam.topics.markov.algebra.writing import scaled

MOST_SUBSTITUTIONS = 15  # as six unknowns need if each equation has them all


@dataclass(frozen=True)
class LinearEquation:
    """The equation `own × x_i = constant + Σ others[j] × x_j`, in expressions or in a field's elements."""

    own: Element
    constant: Element
    others: Mapping[int, Element]

    @property
    def entries(self) -> list[Element]:
        return [self.own, self.constant, *self.others.values()]

    def mapped(self, change: Element) -> "LinearEquation":
        return LinearEquation(
            change(self.own), change(self.constant), {j: change(x) for j, x in self.others.items()}
        )

    def isolated(self) -> "LinearEquation":
        return self.mapped(lambda entry: entry / self.own)

    def without(self, k: int, pivot: "LinearEquation", i: int) -> "LinearEquation":
        """This equation for x_i, with x_k replaced through `pivot` and like terms collected."""
        weight, others = self.others[k], {j: x for j, x in self.others.items() if j != k}
        for j, entry in pivot.others.items():
            others[j] = others.get(j, 0) + weight * entry
        own = self.own - others.pop(i, 0)
        return LinearEquation(own, self.constant + weight * pivot.constant, dict(sorted(others.items())))


class Unwieldy(Exception):
    """The working would be longer than anyone wants to read."""


class LinearSystem:
    """A system in exact arithmetic. With `numbers`, the known symbols' values are put in first."""

    def __init__(
        self, rows: Mapping[int, LinearEquation], numbers: bool, variable: Symbol | None = None
    ) -> None:
        free = set(unknowns(*(x for row in rows.values() for x in row.entries))) - {variable}
        change = partly_exact if numbers and free else partial(exact, numbers=numbers)
        plain = {i: row.mapped(change) for i, row in rows.items()}
        self.numbers = numbers and any(row.entries != plain[i].entries for i, row in rows.items())
        self.field = Field((entry for row in plain.values() for entry in row.entries), variable)
        self.rows = {i: row.mapped(self.field) for i, row in plain.items()}


class Substitution:
    """Raises `Unwieldy` if a coefficient would have more than `longest` terms."""

    def __init__(
        self, equations: LinearSystem, longest: int, last: Iterable[int] = (), most: int = MOST_SUBSTITUTIONS
    ) -> None:
        self.equations, self.field, self._longest = equations, equations.field, longest
        self._pivots: list[tuple[int, LinearEquation]] = []
        self._moves: list[tuple[int, LinearEquation, dict[int, tuple[LinearEquation, LinearEquation]]]] = []
        self._eliminate(set(last), most)
        self.solution: dict[int, Element] = {}
        for k, row in reversed(self._pivots):
            self.solution[k] = sum((x * self.solution[j] for j, x in row.others.items()), row.constant)
            self._check([self.solution[k]])

    def _check(self, entries: Iterable[Element]) -> None:
        if max(map(length, entries)) > self._longest:
            raise Unwieldy

    def _eliminate(self, last: set[int], most: int) -> None:
        rows = {i: row.isolated() for i, row in self.equations.rows.items()}
        while rows:
            users = {k: [i for i, row in rows.items() if k in row.others] for k in rows}
            k = min(rows, key=lambda k: (bool(users[k]), len(users[k]) * len(rows[k].others), k in last, -k))
            pivot = rows.pop(k)
            self._pivots.append((k, pivot))
            changes = {i: (rows[i], rows[i].without(k, pivot, i)) for i in users[k]}
            for i, (_, collected) in changes.items():
                self._check(collected.entries)
                rows[i] = collected.isolated()
            self._moves += [(k, pivot, changes)] if changes else []
            if (most := most - len(changes)) < 0:
                raise Unwieldy

    def show(
        self, work: Work, labels: Mapping[int, Expr], unit: Basic = sympy.S.One, stated: Sequence[Expr] = ()
    ) -> None:
        """Constant terms are multiples of `unit`; the sheet has the right sides `stated`."""

        def side(row: LinearEquation, instead: Mapping[int, Expr]) -> Expr:
            parts = [scaled(self.field.written(row.constant), unit)] if row.constant else []
            parts += [scaled(self.field.written(x), instead.get(j, labels[j])) for j, x in row.others.items()]
            return flat_sum(parts)

        rows = self.equations.rows
        isolated = {i: side(row.isolated(), {}) for i, row in rows.items()}
        shown = dict(zip(rows, stated, strict=False))
        if new := {i: x for i, x in isolated.items() if i not in shown or latex(x) != latex(shown[i])}:
            lead = "With the values put in, solve" if self.equations.numbers else "Solve"
            if shown and not any(labels[i] in visible(right) for i, right in shown.items()):
                work.say("With the values put in," if self.equations.numbers else "Simplifying,")
            elif len(rows) > 1:
                work.say(f"{lead} each equation for its own unknown:")
            elif unit == 1 or self.equations.numbers:
                work.say(f"{lead} for ${latex(labels[min(rows)])}$:")
            block = work.equations(tolerance=TOLERANCE)
            for i, right in new.items():
                block.state(labels[i], right, rules.ALGEBRA)
        for k, pivot, changes in self._moves:
            targets = listed([f"${latex(labels[i])}$" for i in changes])
            work.say(f"Put ${latex(labels[k])}$ into the equation{'s' * (len(changes) > 1)} for {targets}:")
            for i, (before, collected) in changes.items():
                block = work.equations(tolerance=TOLERANCE)
                block.state(labels[i], side(before, {k: side(pivot, {})}), theorems.ELIMINATION)
                block.so(scaled(self.field.written(collected.own), labels[i]), side(collected, {}))
                block.so(labels[i], side(collected.isolated(), {}))
        found = {j: scaled(self.field.written(x), unit) for j, x in self.solution.items()}
        remaining = [(k, row) for k, row in reversed(self._pivots) if row.others]
        if remaining:
            work.say("Substituting back," if self._moves else "Substituting each into the next,")
        for k, row in remaining:
            chain = work.chain(labels[k], tolerance=TOLERANCE)
            chain.equals(side(row, found), theorems.ELIMINATION).equals(found[k])
