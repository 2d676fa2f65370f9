"""Where a sum of exponentials changes its sign, whatever its rates are."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy
from sympy import Expr

from reliexam.calculus.simplify import exponent_of, merged
from reliexam.formula import TIME, evaluate
from reliexam.formula.numeric.evaluate import PRECISE

MOST_TERMS = 250
NOISE = 1e-40  # a sum that is this share of its terms is zero


@dataclass(frozen=True)
class ExponentialSum:
    """The sum of c e^(rt) over its terms (r, c), the largest r first."""

    terms: tuple[tuple[Any, Any], ...]

    @property
    def alternations(self) -> list[int]:
        """The terms after which the coefficients change sign. Descartes: it has at most so many roots."""
        return [index for index, (a, b) in enumerate(pairwise(self.terms)) if a[1] * b[1] < 0]

    def share(self, time: Any) -> float:
        """The sum over that of its terms' sizes: it has the same sign, and is never too small to hold."""
        if PRECISE.isinf(time):
            return float(PRECISE.sign(self.terms[0][1]))
        parts = [c * PRECISE.exp((r - self.terms[0][0]) * time) for r, c in self.terms]
        share = float(PRECISE.fsum(parts) / PRECISE.fsum(parts, absolute=True))
        return share if abs(share) > NOISE else 0.0

    def _rolle(self) -> "ExponentialSum":
        """A sum with one alternation fewer, which changes sign between any two roots of this one."""
        pivot = self.terms[self.alternations[0]][0]
        return ExponentialSum(tuple((r, c * (r - pivot)) for r, c in self.terms if r != pivot))

    def _root(self, low: float, high: float) -> float:
        from scipy.optimize import brentq

        if PRECISE.isinf(high):
            high = low + 1 / float(self.terms[0][0] - self.terms[-1][0])
            while self.share(high) * self.share(PRECISE.inf) <= 0:
                low, high = high, 4 * high
        return brentq(self.share, low, high, xtol=1e-300, rtol=1e-14, maxiter=500)

    def course(self, start: float, end: float) -> tuple[list[int], list[float]]:
        """The signs that it takes in turn between two times, and the roots at which they change."""
        turns = self._rolle().course(start, end)[1] if len(self.alternations) > 1 else []
        heights = [(time, share) for time in (start, *turns, end) if (share := self.share(time))]
        crossings = [(a, b, after) for (a, before), (b, after) in pairwise(heights) if before * after < 0]
        shares = [share for _, share in heights[:1]] + [after for *_, after in crossings]
        return [1 if share > 0 else -1 for share in shares], [self._root(a, b) for a, b, _ in crossings]


def exponential_sum(expression: Expr) -> ExponentialSum | None:
    """None unless the terms are c e^(rt) with exact numbers for c and r, so that none is mere rounding."""
    by_rate: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(expression):
        rate = exponent_of(term).diff(TIME)
        coefficient = merged(term * sympy.exp(-rate * TIME))
        if not (rate.is_number and coefficient.is_number) or term.has(sympy.Float):
            return None
        by_rate[rate] = by_rate.get(rate, 0) + coefficient
    terms = sorted(((evaluate(r), evaluate(c)) for r, c in by_rate.items() if c != 0), reverse=True)
    return ExponentialSum(tuple(terms)) if 1 < len(terms) <= MOST_TERMS else None
