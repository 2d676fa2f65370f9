"""No line of a student's may hang the checker or make it fail."""

from collections.abc import Callable
from typing import TypeVar

from reliexam.errors import Refusal
from reliexam.formula import OutOfTime, within

T = TypeVar("T")
SECONDS_FOR_A_STEP = 6
TOO_HARD = "This is too large or too hard to decide in the time allowed."


def in_time(compute: Callable[[], T], otherwise: T, seconds: float = SECONDS_FOR_A_STEP) -> T:
    """The result, unless it takes too long or sympy gives up on what a student typed."""
    try:
        return within(seconds, compute)
    except (
        OutOfTime,
        Refusal,
        RecursionError,
        MemoryError,
        ArithmeticError,
        ValueError,
        TypeError,
        NotImplementedError,
    ):
        return otherwise
