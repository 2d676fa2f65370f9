"""Typed decimals, each of which stands for half a unit either side of its last digit."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic

from reliexam.formula import Known, NoValue, evaluate
from reliexam.formula.tree.values import numeral_value

MOST_MOVED = 60
MANY_DIGITS = 5


@lru_cache(maxsize=5_000)
def inexact(text: str) -> Known:
    """A symbol whose value is the decimal at face value, and which `spread` moves."""
    return Known(f"~{text}", numeral_value(text))


def decimals_in(expression: Basic) -> frozenset[Known]:
    return frozenset(known for known in expression.atoms(Known) if known.name.startswith("~"))


def half_unit(number: Known) -> sympy.Rational:
    exponent = int(Decimal(number.name.strip("~%")).as_tuple().exponent)
    return sympy.Integer(10) ** (exponent - 2 * number.name.endswith("%")) / 2


def significant_digits(number: Known) -> int:
    return len(Decimal(number.name.strip("~%")).as_tuple().digits)


def spread(
    expression: Basic, numbers: Iterable[Known], point: dict[Any, Any], context: Any
) -> tuple[Any, Any]:
    """The least and the greatest value that the formula takes as these decimals move within their ranges."""

    def at(moved: dict[Known, Any]) -> list[Any]:
        try:
            return [evaluate(expression, point | moved, context)]
        except NoValue:
            return []

    values = at({})
    down: dict[Known, Any] = {}
    up: dict[Known, Any] = {}
    for number in sorted(set(numbers) & expression.free_symbols, key=str)[:MOST_MOVED]:
        ends = [evaluate(number.known + sign * half_unit(number), context=context) for sign in (-1, 1)]
        reached = sorted((value, end) for end in ends for value in at({number: end}))
        values += [value for value, _ in reached]
        if len(reached) == 2:
            down[number], up[number] = reached[0][1], reached[1][1]
    if len(up) > 1:
        values += at(down) + at(up)
    if not values:
        raise NoValue("the formula has no value")
    return min(values), max(values)
