"""The records that a worked integral is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus.lines import short
from reliexam.calculus.signs import sign_of
from reliexam.calculus.simplify import merged
from reliexam.derivation import Rule
from reliexam.formula import form, symbol, value
from reliexam.formula.print.style import Style, current_style
from reliexam.formula.tree import written as w

ONE = sympy.S.One


@dataclass(frozen=True)
class Area:
    """The integral of f over x from a to b. `history` has the keys of the moves that led to it."""

    f: Expr
    x: Symbol
    a: Expr
    b: Expr
    assume: tuple[Basic, ...] = ()
    history: tuple[str, ...] = ()
    style: Style = field(default_factory=current_style)  # cached moves hold numbers written in this style

    @property
    def is_half_line(self) -> bool:
        return self.a == 0 and self.b is sympy.oo

    @property
    def variables(self) -> int:
        """How many variables the working has used; their letters are part of its history."""
        return sum(len(step) == 1 for step in self.history)

    def sign(self, quantity: Expr) -> int | None:
        return sign_of(quantity, self.assume)

    def sign_inside(self, quantity: Expr) -> int | None:
        """The sign that a formula in x keeps between the limits."""
        return sign_of(quantity, (*lying_between(self.x, self.a, self.b), *self.assume))

    def of(self, integrand: Expr, move: str = "") -> "Area":
        return replace(self, f=integrand, history=(*self.history, move) if move else self.history)

    def written(self, integrand: Expr | None = None) -> Expr:
        body = short(self.f if integrand is None else integrand)
        plain_power, rest = value(body).as_independent(sympy.exp, as_Add=False)
        if rest == sympy.exp(-self.x) and plain_power.is_Pow and plain_power.base == self.x:
            body = w.Factors(w.Power(*plain_power.args), rest)  # as in the definition of Γ
        return form("integral(f, x, a, b)", f=body, x=self.x, a=self.a, b=self.b)


@dataclass(frozen=True)
class Term:
    """A coefficient times written factors. `then` is the move that replaces those factors next."""

    coefficient: Expr = ONE
    shown: tuple[Expr, ...] = ()
    then: "Move | None" = None

    def scaled(self, factor: Expr) -> "Term":
        return replace(self, coefficient=merged(self.coefficient * factor))

    @property
    def result(self) -> Expr:
        rest = self.then.result if self.then else sympy.Mul(*map(value, self.shown))
        return (
            rest * (sign_of(self.coefficient) or self.coefficient)
            if rest.is_infinite
            else self.coefficient * rest
        )


@dataclass(frozen=True)
class Move:
    """One line of working. A `quiet` line is not printed; `note` is prose for below the chain."""

    rule: Rule
    terms: tuple[Term, ...]
    conditions: tuple[Basic, ...] = ()
    note: str = ""
    quiet: bool = False

    @cached_property
    def result(self) -> Expr:
        return sympy.Add(*(term.result for term in self.terms))

    def everything(self) -> list["Move"]:
        """This move and all that follow from it."""
        return [self, *(move for term in self.terms if term.then for move in term.then.everything())]


Finder = Callable[[Area], Move | None]


def lying_between(point: Expr, low: Expr, high: Expr) -> list[Basic]:
    bounds = [sympy.Gt(point, low, evaluate=False), sympy.Lt(point, high, evaluate=False)]
    return [bound for bound in bounds if not bound.rhs.is_infinite]


def variable_between(name: str, ends: Sequence[Expr], assume: Sequence[Basic]) -> Symbol:
    """A variable of integration whose assumptions are those of its range."""
    if not all(sign_of(end, assume) in (0, 1) for end in ends):
        return symbol(name, "real")
    return symbol(name, "probability" if all(end in (0, 1) for end in ends) else "positive")


def continued(area: Area, find: Finder, coefficient: Expr = ONE) -> Term | None:
    """The integral as a term, with its constants in front, if there is a way to finish it."""
    constant, rest = merged(area.f).as_independent(area.x, as_Add=False)
    move = find(area.of(rest))
    return Term(merged(coefficient * constant), (area.written(rest),), move) if move else None
