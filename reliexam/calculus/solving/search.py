"""The search for a way to solve an equation: the first move, in a teacher's order, that leads to the end."""

from functools import lru_cache

from reliexam.calculus.solving import collect, isolate, polynomial
from reliexam.calculus.solving.records import OpenEquation, Ways

DEEPEST = 16
MOVES = (
    collect.to_one_side,
    collect.collect,
    isolate.undo_scaled_power,
    isolate.undo_arithmetic_once,
    isolate.undo_function,
    collect.zero_product,
    polynomial.factor_polynomial,
    polynomial.quadratic,
    polynomial.new_variable,
    collect.clear_denominator,
    isolate.undo_arithmetic,
    polynomial.without_units,
)


@lru_cache(maxsize=2_000)
def find(equation: OpenEquation) -> Ways | None:
    """The ways on from the equation, or None if the moves of a course do not solve it."""
    if equation.depth > DEEPEST:
        return None
    return next((ways for move in MOVES if (ways := move(equation, find)) is not None), None)
