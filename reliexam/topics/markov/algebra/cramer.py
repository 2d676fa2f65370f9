"""Linear equations solved by determinants, for symbolic systems in which substitution grows too long."""

from collections.abc import Mapping, Sequence
from functools import cache, reduce
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Work, rule
from reliexam.formula import Grid, Label, arrange, latex
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE, Element
from reliexam.topics.markov.algebra.substitution import LinearSystem, Unwieldy
from reliexam.topics.markov.algebra.writing import over, scaled
from reliexam.topics.markov.states import States

MOST_UNKNOWNS = 10
MOST_TERMS = 400  # of a determinant
FACTORED_TERMS = 40
EXPANSION = rule("determinant_expanded", "the determinant expanded")


def determinant(matrix: Sequence[Sequence[Any]], longest: int) -> Any:
    """By cofactors, each found once: on sparse polynomials that beats any method that divides."""
    size = len(matrix)

    @cache
    def minor(columns: tuple[int, ...]) -> Any:
        row = matrix[size - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        found = row[0].ring.zero
        for place, j in enumerate(columns):
            if row[j]:
                found += (-1) ** place * row[j] * minor(columns[:place] + columns[place + 1 :])
        if len(found) > longest:
            raise Unwieldy
        return found

    return minor(tuple(range(size)))


class Cramer:
    """`solution[i]` is `tops[i] / bottom`, not cancelled."""

    def __init__(self, equations: LinearSystem, states: States, longest: int = MOST_TERMS) -> None:
        if len(equations.rows) > MOST_UNKNOWNS:
            raise Unwieldy
        self.equations, self.field, self._states = equations, equations.field, states
        self._augmented = []
        for i, row in equations.rows.items():
            entries = [row.own if j == i else -row.others.get(j, self.field.zero) for j in equations.rows]
            entries.append(row.constant)
            denominators = (x.denom for x in entries if not x.denom.is_ground)
            common = reduce(lambda a, b: a.lcm(b), denominators, self.field.one.numer)
            self._augmented.append([(x.numer * common).exquo(x.denom) for x in entries])
        self.bottom = determinant([row[:-1] for row in self._augmented], longest)
        self.tops = {
            i: determinant(
                [[*row[:place], row[-1], *row[place + 1 : -1]] for row in self._augmented], longest
            )
            for place, i in enumerate(equations.rows)
        }

    @property
    def solution(self) -> dict[int, Element]:
        return {i: self.field.field(top) / self.field.field(self.bottom) for i, top in self.tops.items()}

    def _written(self, polynomial: Any) -> Expr:
        if len(polynomial) > FACTORED_TERMS:
            return arrange(polynomial.as_expr())
        return self.field.written(self.field.field(polynomial))

    def determinants(self) -> tuple[Expr, dict[int, Expr]]:
        """Labels for the determinant of the system, and for that of each unknown."""
        tops = {
            i: Label(rf"\Delta_{{{self._states.latex(i)}}}", top.as_expr()) for i, top in self.tops.items()
        }
        return Label(r"\Delta", self.bottom.as_expr()), tops

    def show(self, work: Work, labels: Mapping[int, Expr], unit: Basic = sympy.S.One) -> None:
        work.say(f"In matrix form{', with the values put in' * self.equations.numbers},")
        matrix = Grid(*([self._written(x) for x in row[:-1]] for row in self._augmented))
        right = Grid(*([scaled(self._written(row[-1]), unit) if row[-1] else 0] for row in self._augmented))
        left = scaled(matrix, Grid(*([labels[i]] for i in self.tops)))
        work.equations(tolerance=TOLERANCE).state(left, right, theorems.ENTRIES)
        column = "the right-hand side" if unit == 1 else f"the coefficients of ${latex(unit)}$"
        work.say(
            rf"Let $\Delta$ be the determinant of this matrix, and $\Delta_k$ that with {column} in place of"
            " the column of state $k$. Expanding them gives"
        )
        bottom, tops = self.determinants()
        work.chain(bottom.text).equals(self._written(self.bottom), EXPANSION)
        for i, top in tops.items():
            work.chain(top.text).equals(self._written(self.tops[i]), EXPANSION)
        work.say("Then")
        for place, (i, top) in enumerate(tops.items()):
            sheet = work.scratch() if place else work
            sheet.equations(tolerance=TOLERANCE).state(
                labels[i], scaled(over(top, bottom), unit), theorems.CRAMER
            )
        work.say("and likewise for the other states.")
