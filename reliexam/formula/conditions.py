"""Conditions on a formula's symbols, such as k > 1, once values are put into them."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy
from sympy import Basic

from reliexam.errors import Refusal
from reliexam.formula.numeric.points import holds
from reliexam.formula.print.plain import plain
from reliexam.formula.tree.symbols import unknowns
from reliexam.formula.tree.values import put, resolve, value

ORDERS = (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)


class OutOfRange(Refusal):
    """A formula is used where one of its conditions fails."""


def with_its_end(condition: Basic) -> Basic:
    """k ≥ 1 for k > 1."""
    return (
        sympy.Ge(condition.gts, condition.lts, evaluate=False) if isinstance(condition, ORDERS) else condition
    )


def at_values(condition: Basic, values: Mapping[Basic, Any]) -> Basic:
    """The condition with the values put in: true or false, unless it still has unknowns."""
    try:
        there = put(condition, values)
    except TypeError:  # sympy cannot order what has no real value
        return sympy.false
    return there if unknowns(there) else sympy.true if holds(there) else sympy.false


def remaining(
    conditions: Iterable[Basic],
    values: Mapping[Basic, Any],
    subject: str,
    remedy: str = "choose another value",
) -> list[Basic]:
    """What the conditions still ask once the values are put in; one that fails is refused."""
    left = []
    for condition in conditions:
        there = at_values(condition, values)
        if there == sympy.false:
            changed = [s for s in sorted(condition.free_symbols, key=str) if value(values.get(s, s)) != s]
            given = ", ".join(f"{s} = {plain(resolve(values[s]))}" for s in changed)
            raise OutOfRange(f"{subject} holds only where {plain(condition)}, and not at {given}; {remedy}")
        left += [there] * (there != sympy.true)
    return left
