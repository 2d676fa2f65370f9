"""Which candidates are roots: those that are real, lie in the unknown's domain and satisfy the equation."""

import math
from dataclasses import dataclass

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus.signs import essential, positive
from reliexam.errors import Refusal
from reliexam.formula import NoValue, domain_of, evaluate, latex, number, plain, put, unknowns, value
from reliexam.formula.conditions import ORDERS, at_values, holds
from reliexam.formula.numeric.points import sample_points

TEST_POINTS = 12
TOLERANCE = 1e-7


@dataclass(frozen=True)
class PosedEquation:
    """The equation as it was posed."""

    left: Expr
    right: Expr
    x: Symbol
    assume: tuple[Basic, ...]

    @property
    def bounds(self) -> list[Basic]:
        """The inequalities that the unknown must meet."""
        stated = [part for c in self.assume for part in sympy.And.make_args(c) if part.has(self.x)]
        domain = domain_of(self.x)
        own = [sympy.Gt(self.x, 0, evaluate=False)] * (domain != "real")
        return [*own, *[sympy.Lt(self.x, 1, evaluate=False)] * (domain == "probability"), *stated]

    @property
    def _orders(self) -> list[Basic]:
        return [bound for bound in self.bounds if isinstance(bound, ORDERS)]

    @property
    def given(self) -> tuple[Basic, ...]:
        """The conditions on the other symbols."""
        return tuple(c for c in self.assume if not c.has(self.x))

    @property
    def others(self) -> list[Symbol]:
        """The symbols without a value, besides the unknown."""
        return [s for s in unknowns(self.left, self.right) if s != self.x]

    def no_root(self) -> Refusal:
        bounds = essential(self.bounds) if self.is_a_range and self.assume else self.bounds
        domain = " and ".join(plain(bound) for bound in bounds or self.bounds)
        return Refusal(
            f"the equation has no root{f' with {domain}' if domain else ''};"
            " check that its left side can reach its right side"
        )

    @property
    def interval(self) -> tuple[float, float]:
        ordered = [b for b in self._orders if unknowns(b) == [self.x]]
        low = max((number(b.lts) for b in ordered if b.gts == self.x), default=-math.inf)
        return low, min((number(b.gts) for b in ordered if b.lts == self.x), default=math.inf)

    @property
    def is_a_range(self) -> bool:
        """Whether `wording` says all there is to the domain."""
        return all(isinstance(b, ORDERS) and self.x in (b.gts, b.lts) for b in self.bounds)

    def wording(self) -> str:
        """The domain as LaTeX; empty if it is the whole line."""
        low, high = (sympy.nsimplify(end, rational=True) for end in self.interval)
        symbolic = [b for b in self._orders if len(unknowns(b)) > 1]
        low = next((b.lts for b in symbolic if b.gts == self.x), low)
        high = next((b.gts for b in symbolic if b.lts == self.x), high)
        if high.is_infinite:
            return "" if low.is_infinite else f"{latex(self.x)} > {latex(low)}"
        return f"{'' if low.is_infinite else latex(low) + ' < '}{latex(self.x)} < {latex(high)}"

    def admits(self, candidate: Expr) -> bool:
        """Whether the candidate may lie in the unknown's domain."""
        others = [s for s in unknowns(candidate, *self.assume) if s != self.x]
        there = [at_values(bound, {self.x: candidate}) for bound in self.bounds]
        points = sample_points(others, self.given, TEST_POINTS)
        return any(all(holds(bound, point) for bound in there) for point in points)

    def _holds_at(self, root: Expr, point: dict[Symbol, float], closed: bool) -> bool:
        try:
            at = {**point, self.x: evaluate(root, point)}
            terms = [evaluate(t, at) for side in (self.left, -self.right) for t in sympy.Add.make_args(side)]
            on_edge = closed and any(evaluate(b.lhs - b.rhs, at) == 0 for b in self.bounds if b.is_Relational)
            inside = on_edge or all(evaluate(bound, at) for bound in self.bounds)
        except NoValue:
            return False
        slack = TOLERANCE * sum(map(abs, terms)) + (1e-12 if self.right == 0 else 0)
        return inside and abs(sum(terms)) <= slack

    def conditions_for(self, root: Expr, needed: tuple[Basic, ...], closed: bool) -> tuple[Basic, ...] | None:
        """What the other symbols must meet for this to be a root; None if it is none."""
        root = value(root)
        others = [s for s in unknowns(root, self.left, self.right, *self.assume) if s != self.x]
        points = sample_points(others, (*self.given, *needed), TEST_POINTS)
        verdicts = [self._holds_at(root, point, closed) for point in points]
        if not any(verdicts):
            return None
        margins = [put(b.gts - b.lts, {self.x: root}) for b in self._orders]
        if all(verdicts):
            return needed
        return (*needed, *(positive(m, (*needed, *self.given)) for m in margins if unknowns(m)))
