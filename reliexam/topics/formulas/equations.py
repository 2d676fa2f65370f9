"""Equations in one unknown, and inequalities with one boundary."""

import math
from collections.abc import Iterator
from contextlib import suppress

from sympy import Expr

from reliexam.derivation import Result, Work, rule
from reliexam.derivation.arguments import Equation, Free, Variable
from reliexam.errors import Refusal
from reliexam.formula import NoValue, decimal, domain_of, evaluate, latex, number, put, unknowns, value
from reliexam.formula.conditions import holds
from reliexam.formula.numeric.points import sample_points
from reliexam.formula.tree.written import Relation
from reliexam.released import formerly_refused
from reliexam.topics.catalogue import query
from reliexam.topics.formulas.counting import by_counting, is_counted, truth_at
from reliexam.topics.formulas.rounded_counts import solve_in_units, unrounded
from reliexam.topics.formulas.validity import beyond_domain

NEAR = 1e-9  # of a whole number, for a root to count as one
SHARES = (1e-4, 0.3, 0.9)  # of the way from a root to the end of the domain
NEAREST = rule("nearest_whole_number", "the nearest whole number on that side")


def _beside(root: float, domain: str) -> Iterator[tuple[float, float]]:
    """Pairs of points on either side of the root, near and far: a pole may be a second boundary."""
    for share in SHARES:
        if domain == "real":
            gap = (abs(root) or 1) * share / (1 - share)
            yield root - gap, root + gap
        elif domain == "probability":
            yield root * (1 - share), root + share * (1 - root)
        else:
            yield root * (1 - share), root / (1 - share)


def _side(inequality: Relation, free: Free, root: Result) -> int:
    """1 if it holds above the root, and -1 if below."""
    test, x, sides = unrounded(inequality, free.symbol), free.symbol, set()
    for point in sample_points([s for s in unknowns(test) if s != x], root.conditions, 6):
        at = evaluate(root.value, point)
        for below, above in _beside(at, domain_of(x)):
            if not all(holds(c, {**point, x: end}) for c in beyond_domain(free) for end in (below, above)):
                continue
            with suppress(NoValue):
                sides.add(evaluate(test, {**point, x: above}) - evaluate(test, {**point, x: below}))
    if sides not in ({1}, {-1}):
        raise Refusal(
            f"this does not hold on just one side of a boundary for {x}; give the other parameters values, or"
            " solve the equation with = instead"
        )
    return sides.pop()


def _whole_number(work: Work, inequality: Relation, free: Free, root: float, side: int) -> Result:
    nearest, x = round(root), free.symbol
    found = nearest if truth_at(inequality, free, nearest) else nearest + side
    if found < 1:
        raise Refusal(f"no whole number {x} from 1 up satisfies this; check the direction of the inequality")
    varying = next(part for part in inequality.operands if value(part).has(x))
    heights = [
        f"${latex(decimal(put(varying, {x: whole})))}$ at ${latex(x)} = {whole}$"
        for whole in sorted([found - side, found])
        if whole >= 1 and truth_at(inequality, free, whole) is not None
    ]
    which = "left" if varying is inequality.operands[0] else "right"
    work.say(
        f"The {which} side is {' and '.join(heights)}, so the {'smallest' if side > 0 else 'largest'} whole"
        f" ${latex(x)}$ is"
    )
    return work.conclude(work.chain(latex(x)).equals(found, NEAREST))


def _by_its_boundary(work: Work, inequality: Relation, free: Free) -> Result:
    work.say(f"To find where ${latex(inequality, small=True)}$, first find where the two sides are equal.")
    (left, right), x = inequality.operands, free.symbol
    root = solve_in_units(work, left, right, x, beyond_domain(free))
    if not isinstance(root.value, Expr):
        raise Refusal("the two sides are equal at several points; solve the equation with = to list them")
    side = _side(inequality, free, root)
    sign = {1: ">≥", -1: "<≤"}[side][inequality.text in "≤≥"]
    answer = latex(Relation(sign, x, root.value if unknowns(root.value) else decimal(root.value)), small=True)
    work.say(f"The inequality holds {'above' if side > 0 else 'below'} this boundary: for ${answer}$.")
    if domain_of(x) == "integer" and not unknowns(root.value):
        result = _whole_number(work, inequality, free, number(root.value), side)
        work.slip(
            "The boundary was rounded the wrong way: put this value into the inequality and see.",
            lambda: result.value - side,
        )
        return result
    return root


def _inequality(work: Work, inequality: Relation, x: Free) -> Result:
    is_alone = unknowns(value(inequality)) == [x.symbol]
    if is_alone and is_counted(inequality, x.symbol):
        return by_counting(work, inequality, x)
    blocks, steps = len(work.blocks), len(work.steps)
    try:
        return _by_its_boundary(work, inequality, x)
    except Refusal:
        if not is_alone or domain_of(x.symbol) != "integer":
            raise
    del work.blocks[blocks:], work.steps[steps:]
    formerly_refused()
    return by_counting(work, inequality, x)


def _equation(work: Work, equation: Relation, free: Free) -> Result:
    (left, right), x = equation.operands, free.symbol
    try:
        result = solve_in_units(work, left, right, x, beyond_domain(free))
    except Refusal as refusal:
        if not is_counted(equation, x):
            raise
        raise Refusal(
            f"{x} is a count here, so the sides move in steps; ask with >= or <= instead"
        ) from refusal
    if domain_of(x) == "integer" and isinstance(result.value, Expr) and not unknowns(result.value):
        root = number(result.value)
        if abs(root - round(root)) > NEAR:
            work.say(
                f"No whole number solves the equation exactly: the two sides cross between"
                f" ${latex(x)} = {math.floor(root)}$ and ${latex(x)} = {math.ceil(root)}$."
            )
    return result


@query
def solve(work: Work, equation: Equation, x: Variable, /) -> Result:
    """The value of `x` for which `left = right`, move by move; a list, in order, if there are several.

    Only roots in the domain of `x` count: `t` and a `positive` parameter are above 0, a `probability` lies
    between 0 and 1, and a name that the spec does not define is any real number. Where no exact move
    applies, the root is found numerically, which needs values for all other symbols.

    For an inequality, such as `1 - 0.3^n >= 0.999`, the answer is its boundary; if `x` is an `integer`, it is
    the smallest or the largest whole number that satisfies it.
    """
    work.heading(f"Solving for ${latex(x.symbol)}$")
    return _equation(work, equation, x) if equation.text == "=" else _inequality(work, equation, x)
