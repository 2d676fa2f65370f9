"""Calculus as a teacher shows it.

`integrate`, `differentiate` and `take_limit` continue a chain whose last line holds written calls, and
`solve_for` sets out an equation; give them `work.scratch()` for working that is not shown. The rest are
the silent tools that these are made of.
"""

from reliexam.calculus.derivatives import differentiate
from reliexam.calculus.finishing import finish
from reliexam.calculus.growth import Undecided, limit_of
from reliexam.calculus.integrals.working import integrate
from reliexam.calculus.limits.working import take_limit
from reliexam.calculus.roots import roots_of
from reliexam.calculus.signs import sign_of
from reliexam.calculus.simplify import factored, length, simplified
from reliexam.calculus.solving.working import solve_for

__all__ = [
    "Undecided", "differentiate", "factored", "finish", "integrate", "length", "limit_of", "roots_of",
    "sign_of", "simplified", "solve_for", "take_limit",
]  # fmt: skip
