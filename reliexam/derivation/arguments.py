"""Annotations for the keys of models and the arguments of queries.

The spec reader converts and validates by annotation. Besides these it knows `Expr` (an evaluated formula,
which may hold known symbols), `str` (a word or a name, as typed), `int`, `bool`, `Literal`, `list`,
`dict[str, ...]`, dataclasses (a mapping with those keys), model classes, and unions of all of them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from typing import Annotated, Protocol

from sympy import Basic, Expr, Ge, Le, Symbol

from reliexam.formula.tree.written import Relation


class Reading(Enum):
    WRITTEN = auto()
    VARIABLE = auto()
    EQUATION = auto()
    FILE = auto()
    OBSERVED = auto()


@dataclass(frozen=True)
class Range:
    """What a number must satisfy. A formula in unknowns is refused only if it fails at every test point.

    Values that it is given later are held between the `ends`.
    """

    test: Callable[[float], bool]
    wording: str
    ends: tuple[int | None, int | None] = (None, None)

    def conditions(self, formula: Expr) -> list[Basic]:
        orders = zip((Ge, Le), self.ends, strict=True)
        return [order(formula, end, evaluate=False) for order, end in orders if end is not None]


@dataclass(frozen=True)
class Free:
    """A query's variable, and the conditions on it under which the query's formula holds."""

    symbol: Symbol
    conditions: tuple[Basic, ...] = ()


@dataclass(frozen=True)
class Phrase:
    """Text that a model reads itself; `whole_number` evaluates a formula that stands inside it."""

    text: str
    whole_number: Callable[[str], int]


@dataclass(frozen=True)
class Exceeded:
    """A value that is only known to be above this one, typed as `200+`."""

    bound: Expr


class DataCell(Protocol):
    @property
    def text(self) -> str: ...

    def error(self, message: str) -> Exception:
        """A fault to raise, which is reported where this cell stands."""


class DataColumn(Protocol):
    @property
    def heading(self) -> str: ...

    @property
    def position(self) -> int: ...

    @property
    def cells(self) -> Sequence[DataCell]: ...

    def numbers(self) -> list[Decimal]: ...

    def bounded_numbers(self) -> list[tuple[Decimal, bool]]:
        """Each number, and whether it is only a lower bound, as `200+` is."""


class DataTable(Protocol):
    def columns_and_others(
        self, sheet: str = "", /, **wanted: str
    ) -> tuple[Sequence[DataColumn], Sequence[DataColumn]]:
        """Columns of equal length. `wanted` maps a model's keys to headings, or to positions from 1.

        An empty name asks for the only column of numbers.
        """


Probability = Annotated[
    Expr, Range(lambda x: 0 <= x <= 1, "a probability, from 0 to 1 (such as 0.95 or 95%)", (0, 1))
]
OpenProbability = Annotated[
    Expr, Range(lambda x: 0 < x < 1, "strictly between 0 and 1 (such as 0.95 or 95%)", (0, 1))
]
Positive = Annotated[Expr, Range(lambda x: 0 < x < float("inf"), "a positive number", (0, None))]
NonNegative = Annotated[Expr, Range(lambda x: x >= 0, "zero or a positive number", (0, None))]
Count = Annotated[int, Range(lambda x: x >= 0, "a whole number, zero or more")]
PositiveCount = Annotated[int, Range(lambda x: x >= 1, "a whole number, one or more")]

# A formula as the author wrote it; earlier answers and inner queries stand in it as labels.
Formula = Annotated[Expr, Reading.WRITTEN]
# A name that is free in the query's earlier arguments, even if the spec gives it a value.
Variable = Annotated[Free, Reading.VARIABLE]
# `left = right`, or an inequality, with both sides as written.
Equation = Annotated[Relation, Reading.EQUATION]
# A time, or with a plus after it, as in `200+`, one that a unit outlived.
ObservedTime = Annotated[Expr | Exceeded, Reading.OBSERVED]
# The name of a CSV or xlsx file, which arrives as its table of cells.
DataFile = Annotated[DataTable, Reading.FILE]
