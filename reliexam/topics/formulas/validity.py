"""Where a formula's conditions let its variable go: over a range, or towards a point."""

from itertools import groupby

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.calculus.lines import in_prose
from reliexam.calculus.roots import evenly
from reliexam.derivation.arguments import Free
from reliexam.errors import Refusal
from reliexam.formula import NoValue, evaluate, number, plain, resolve, unknowns
from reliexam.formula.conditions import ORDERS, at_values, holds, with_its_end
from reliexam.formula.numeric.bisection import bisected
from reliexam.formula.numeric.evaluate import PRECISE
from reliexam.formula.numeric.points import sample_points

POINTS = 64
HALVINGS = 60
FAR = 10**30


def _refusal(condition: Basic, remedy: str) -> Refusal:
    return Refusal(f"the formula holds only where {plain(condition)}; {remedy}")


def _bounds(x: Free) -> list[Basic]:
    """Single points that are left out change no integral, limit or plot."""
    return [condition for condition in x.conditions if not isinstance(condition, sympy.Ne)]


def beyond_domain(x: Free) -> list[Basic]:
    """The conditions that the variable's own domain does not imply."""
    return [c for c in x.conditions if not (isinstance(c, ORDERS) and sign_of(c.gts - c.lts) == 1)]


def throughout(x: Free, a: Expr, b: Expr) -> list[Basic]:
    """What other symbols must meet for the formula to hold from a to b; refused if it cannot."""
    ends, needed = [resolve(a), resolve(b)], []
    is_finite = all(not unknowns(end) and end.is_finite for end in ends)
    inner = evenly(number(ends[0]), number(ends[1]), POINTS)[1:-1] if is_finite else []
    for condition in _bounds(x):
        closed = with_its_end(condition)
        at_ends = [at_values(closed, {x.symbol: end}) for end in ends]
        is_alone = unknowns(condition) == [x.symbol]
        if sympy.false in at_ends or (is_alone and not all(holds(closed, {x.symbol: at}) for at in inner)):
            raise _refusal(condition, "keep the limits of the integral inside that range")
        needed += [there for there in at_ends if unknowns(there) and sign_of(there.lhs - there.rhs) != 1]
    return needed


def _fails_beside(x: Free, point: Expr, side: int) -> Basic | None:
    for condition in _bounds(x):
        verdicts = []
        free = [s for s in unknowns(condition, point) if s != x.symbol]
        for others in sample_points(free, (), 12):
            try:
                goal = evaluate(point, others)
            except NoValue:
                continue
            near = PRECISE.sign(goal) * FAR if PRECISE.isinf(goal) else goal + PRECISE.mpf(side) / FAR
            verdicts.append(holds(condition, {**others, x.symbol: near}))
        if verdicts and not any(verdicts):
            return condition
    return None


def open_sides(x: Free, point: Expr, sides: tuple[int, ...]) -> list[int]:
    """The sides of the point (−1 is the left) on which the formula holds; refused if there is none."""
    failing = {side: _fails_beside(x, point, side) for side in sides}
    if None not in failing.values():
        raise _refusal(
            failing[sides[0]], f"it has no limit as {x.symbol} tends to {plain(point)} from outside"
        )
    return [side for side in sides if failing[side] is None]


def stretch(x: Free, low: float, high: float) -> tuple[float, float, str]:
    """The part of a range on which the formula holds, with a sentence if that is not all of it."""
    bounds = [(c, with_its_end(c)) for c in _bounds(x) if unknowns(c) == [x.symbol]]

    def inside(at: float) -> bool:
        return all(holds(closed, {x.symbol: at}) for _, closed in bounds)

    def edge(valid: float, invalid: float) -> float:
        valid = bisected(inside, valid, invalid, HALVINGS)[0]
        return 0.0 if abs(valid) < 1e-15 * (high - low) else float(f"{valid:.12g}")

    grid = evenly(low, high, POINTS)
    broken = [c for c, closed in bounds if not all(holds(closed, {x.symbol: at}) for at in grid)]
    if not broken:
        return low, high, ""
    runs = [run for is_inside, points in groupby(grid, inside) if is_inside and len(run := list(points)) > 1]
    if len(runs) != 1:
        raise _refusal(broken[0], "keep the range of the plot inside that")
    first = low if runs[0][0] == low else edge(runs[0][0], low)
    last = high if runs[0][-1] == high else edge(runs[0][-1], high)
    return first, last, f"The formula holds only for {in_prose(broken)}, so it is drawn there alone."
