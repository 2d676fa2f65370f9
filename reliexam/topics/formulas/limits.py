"""Limits, each with a comment on what it says."""

from dataclasses import replace
from functools import partial
from typing import Literal

import sympy
from sympy import Expr, Symbol, oo

from reliexam.calculus import factored, sign_of, simplified, take_limit
from reliexam.calculus.growth import decided_limit
from reliexam.calculus.lines import fresh_name, opened
from reliexam.calculus.simplify import attempt
from reliexam.derivation import Chain, Result, Work, listed, rule, tex
from reliexam.derivation.arguments import Formula, Variable
from reliexam.errors import Refusal
from reliexam.formula import (
    Binding,
    Label,
    domain_of,
    equal,
    form,
    latex,
    plain,
    resolve,
    substituted,
    symbol,
    value,
)
from reliexam.topics.catalogue import query
from reliexam.topics.formulas.labels import is_hazard, name_of, titled
from reliexam.topics.formulas.validity import open_sides

Side = Literal["both", "left", "right"]
MOVEMENTS: dict[int | None, str] = {1: "rises towards", -1: "falls towards", 0: "stays at"}
FROM_THE_LEFT = rule("limit_from_left", "the point approached from the left")
FROM_RIGHT = rule("limit_from_right", "the point approached from the right")


def _direction(f: Expr, x: Symbol) -> int | None:
    """1 if the formula is proved to increase, -1 if to decrease."""
    if value(f).has(sympy.Piecewise, sympy.floor, sympy.ceiling):  # a slope does not see the jumps
        return None
    slope = attempt(lambda: factored(value(f).diff(x)))
    return None if slope is None or slope.has(sympy.Derivative) else attempt(lambda: sign_of(slope))


def _on_a_hazard(level: Expr, direction: int | None, point: Expr) -> str:
    if point == 0:
        if level is oo:
            return "The hazard rate is unbounded near $t = 0$: many failures come at the very start of life."
        if level == 0:
            return "The hazard rate starts from 0: a new unit is very unlikely to fail at once."
        return f"A new unit fails at the rate ${tex(level)}$."
    if level is oo:
        return (
            "The hazard rate grows without bound: the unit wears out, and the older it is, the sooner it can"
            " be expected to fail."
        )
    if level == 0:
        return (
            "The hazard rate dies away: a unit that has already lasted a long time becomes ever less likely"
            " to fail in the near future."
        )
    if direction == 0:
        return f"The hazard rate is ${tex(level)}$ at every age: the lifetime has no memory."
    verb = MOVEMENTS.get(direction, "settles at")
    return (
        f"The hazard rate {verb} the constant ${tex(level)}$. So the effect of age fades: for large $t$, a"
        " unit that still works is nearly memoryless, and its remaining life is roughly exponential with"
        f" mean ${tex(simplified(1 / level))}$."
    )


def _behaviour(level: Expr, direction: int | None = None) -> str:
    if level.is_infinite:
        return "grows without bound" if level is oo else "falls without bound"
    return f"{MOVEMENTS.get(direction, 'approaches')} ${tex(level)}$"


def _comment(work: Work, f: Expr, x: Symbol, point: Expr, level: Expr) -> str:
    hazard = is_hazard(f, x, work) and point in (0, oo)
    subject = "the hazard rate" if hazard else f"${name}$" if (name := name_of(f)) else "the formula"
    approach = f"As ${latex(x)}$ " + ("grows" if point is oo else f"tends to ${latex(point, small=True)}$")
    if isinstance(level, sympy.Piecewise):
        cases = [
            f"{_behaviour(end)} " + ("otherwise" if test is sympy.true else f"if ${latex(test, small=True)}$")
            for end, test in level.args
        ]
        return f"{approach}, {subject} {listed(cases)}."
    direction = _direction(f, x) if point is oo else None
    if hazard:
        return _on_a_hazard(level, direction, point)
    settled = point is oo and level.is_finite is not False and level != 0 and direction != 0
    ending = f", so in the long run it hardly depends on ${latex(x)}$" if settled else ""
    return f"{approach}, {subject} {_behaviour(level, direction)}{ending}."


def _side(f: Expr, x: Symbol, point: Expr, sides: list[int]) -> Side:
    """The side to work from: the only one in the variable's domain, or the right if the two agree."""
    domain = domain_of(x)
    if point.is_infinite or sides == [1]:
        return "right"
    if sides == [-1] or (domain == "probability" and point == 1):
        return "left"
    if domain != "real" and point == 0:
        return "right"
    left, right = (attempt(partial(decided_limit, f, x, point, side=side)) for side in (-1, 1))
    if left is None or right is None or left.has(sympy.I) or left == right or equal(left, right):
        return "right"
    if right.has(sympy.I):
        return "left"
    raise Refusal(
        f"there is no limit, since the formula tends to {plain(left)} from the left and to {plain(right)}"
        " from the right; add side=left or side=right"
    )


def _start(work: Work, f: Expr, x: Symbol, a: Expr, side: Side, asked: Side) -> Chain:
    call = form("limit(f, x, a)", f=f, x=x, a=a)
    if resolve(a).is_infinite or (side == "right" and asked == "both"):
        return work.chain(call)
    mark = "-" if side == "left" else "+"
    marked = form("limit(f, x, a)", f=f, x=x, a=Label(f"{latex(a, small=True)}^{{{mark}}}"))
    chain = work.chain(Label(latex(marked), None, Binding.OPERATOR))
    if side == "right":
        return chain.equals(opened(call, x), FROM_RIGHT)
    gap = symbol(fresh_name([f, a], "hgs"))
    shifted = substituted(opened(f, x), {x: form("a - h", a=a, h=gap)})
    return chain.equals(form("limit(f, h, 0)", f=shifted, h=gap), FROM_THE_LEFT)


@query
def limit(work: Work, f: Formula, x: Variable, a: Formula, /, *, side: Side = "both") -> Result:
    """The limit of the formula `f` as `x` tends to `a` (which may be `oo`), with a comment.

    A limit that depends on a parameter without a value is given in cases. `side` asks for a one-sided
    limit; at an end of the domain of `x`, such as t = 0, the limit is one-sided anyway.
    """
    point, running = resolve(a), x.symbol
    sides = open_sides(x, point, {"both": (1, -1), "right": (1,), "left": (-1,)}[side])
    if point.has(running):
        raise Refusal(f"the point that {running} tends to cannot depend on {running}")
    work.heading(titled("Limit", f), f"${latex(running)} \\to {latex(a, small=True)}$" * (point is not oo))
    chain = _start(work, f, running, a, _side(value(f), running, point, sides), side)
    result = work.conclude(chain, take_limit(work, chain))
    work.heading("Comment")
    work.say(_comment(work, f, running, point, result.value))
    return replace(result, label="")
