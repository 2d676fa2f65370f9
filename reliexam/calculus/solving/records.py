"""The records that a solved equation is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field

from sympy import Basic, Expr, Symbol

from reliexam.calculus.signs import sign_of
from reliexam.derivation import Rule
from reliexam.formula.print.style import Style, current_style


@dataclass(frozen=True)
class OpenEquation:
    """`left` is an ordinary expression. `right` may hold written calls, such as ln(0.5), left unworked."""

    left: Expr
    right: Expr
    x: Symbol
    assume: tuple[Basic, ...] = ()
    depth: int = 0
    style: Style = field(default_factory=current_style)  # cached moves hold numbers written in this style

    def sign(self, quantity: Expr) -> int | None:
        return sign_of(quantity, self.assume)

    def then(self, left: Expr, right: Expr) -> "OpenEquation":
        return OpenEquation(left, right, self.x, self.assume, self.depth + 1)


@dataclass(frozen=True)
class Solving:
    """A line of the working and the ways on from it; `root` is set where x stands alone.

    `note` is prose that comes before the line. `values` gives the other variables that the line uses.
    """

    left: Expr
    right: Expr
    rule: Rule
    branches: tuple["Solving", ...] = ()
    root: Expr | None = None
    note: str = ""
    conditions: tuple[Basic, ...] = ()
    values: dict[Symbol, Expr] = field(default_factory=dict)


Ways = tuple[Solving, ...]  # empty when the equation is shown to have no root
Finder = Callable[[OpenEquation], Ways | None]


def step(
    equation: OpenEquation, reason: Rule, find: Finder, conditions: tuple[Basic, ...] = ()
) -> Ways | None:
    """The one way on through this equation, with all that follows it; None if it cannot be finished."""
    left, right = equation.left, equation.right
    if left == equation.x and not right.has(equation.x):
        return (Solving(left, right, reason, root=right, conditions=conditions),)
    ways = find(equation)
    return None if ways is None else (Solving(left, right, reason, ways, conditions=conditions),)


def all_of(steps: list[Ways | None]) -> Ways | None:
    """Several ways side by side; None unless each can be finished."""
    return None if None in steps else tuple(way for ways in steps for way in ways or ())
