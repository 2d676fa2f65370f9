"""EWMA and CUSUM statistics as Markov processes, with their integral equations made into linear systems.

Everything is standardised: means are in standard errors from the target, variances in units of σ0².
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from reliexam.calculus.roots import evenly
from reliexam.errors import Refusal
from reliexam.formula.numeric.normal_range import normal_density
from reliexam.topics.charts.numerics.constants import gauss_legendre
from reliexam.topics.charts.numerics.run_length_law import RunLengthLaw, Transitions

MOST_NODES = 700
MOST_PIECES = 16
AGREEMENT = 2e-6  # between a solution and the next finer one
FINEST = 4


def _check_size(nodes: float) -> None:
    if nodes > MOST_NODES:
        raise Refusal(
            f"this run length needs more than {MOST_NODES} nodes, as the statistic moves in steps that are"
            " tiny beside its limits; use a larger smoothing constant or theta, or narrower limits"
        )


@dataclass(frozen=True)
class MeanRecursion:
    """z → keep z + weight x − allowance, from 0, with x ~ normal(δ, θ²).

    `side` says where it signals: a one-sided statistic is held at 0 on the other side, and `paired` runs
    an upper and a lower one together.
    """

    keep: float
    weight: float
    allowance: float
    lower: float
    upper: float
    side: str

    def halves(self) -> tuple["MeanRecursion", "MeanRecursion"]:
        return replace(self, side="upper"), replace(self, side="lower")

    def transitions(self, delta: float, theta: float, fineness: int) -> Transitions:
        """Nyström's method on Gauss–Legendre nodes."""
        import numpy as np
        from scipy.special import ndtr

        if self.side == "lower":
            return replace(self, upper=-self.lower, side="upper").transitions(-delta, theta, fineness)
        held = self.side == "upper"
        lower, spread = 0.0 if held else self.lower, self.weight * theta
        width = self.upper - lower
        count = 10 * math.ceil((1.5 + 0.2 * width / spread) * (1 + fineness / 2))
        _check_size(count)
        unit_nodes, unit_weights = gauss_legendre(count)
        nodes = lower + width * unit_nodes
        centres = self.keep * np.append(0.0, nodes) + self.weight * delta - self.allowance
        moves = normal_density((nodes - centres[:, None]) / spread) * unit_weights * width / spread
        below, above = ndtr((lower - centres) / spread), ndtr((centres - self.upper) / spread)
        return Transitions(np.column_stack([below * held, moves]), above + below * (not held))


@dataclass(frozen=True)
class VarianceRecursion:
    """z → (1 − λ) z + λ θ² χ²/ν, from 1."""

    smoothing: float
    freedom: int
    lower: float
    upper: float

    def _pieces(self, theta: float) -> list[tuple[float, float, int]]:
        """Intervals on which the ARL is smooth, each with the root of the variable in which it is.

        From z the statistic cannot fall below (1 − λ) z, so the ARL has a kink of order iν/2 on the left of
        each point lower/(1 − λ)^i. Only the first few are sharp enough to matter.
        """
        keep, ends = 1 - self.smoothing, [self.lower]
        while ends[-1] > 0 and ends[-1] < keep * self.upper and (len(ends) - 1) * self.freedom < 10:
            ends.append(ends[-1] / keep)
        step = self.smoothing * theta**2 * math.sqrt(2 / self.freedom)
        longest = max(6 * step, (self.upper - self.lower) / MOST_PIECES)
        pieces = []
        for start, stop in pairwise([*ends, self.upper]):
            cuts = evenly(start, stop, math.ceil((stop - start) / longest))
            pieces += [(a, b, 2 if b in ends and self.freedom % 2 else 1) for a, b in pairwise(cuts)]
        return pieces

    def transitions(self, delta: float, theta: float, fineness: int) -> Transitions:
        """Collocation: a polynomial on each piece, integrated against the density by Gauss–Legendre."""
        import numpy as np
        from numpy.polynomial.legendre import legvander
        from scipy.special import chdtr, chdtrc, gammaln, xlogy

        pieces, degree = self._pieces(theta), 9 + 4 * fineness
        _check_size(len(pieces) * (degree + 1))
        places = gauss_legendre(degree + 1)[0]
        to_values = np.linalg.inv(legvander(2 * places - 1, degree))
        states = np.concatenate([[1.0], *(b - (b - a) * places**root for a, b, root in pieces)])
        floors, half = (1 - self.smoothing) * states[:, None], self.freedom / 2
        scale = self.smoothing * theta**2 / self.freedom
        inner, weights = gauss_legendre(3 * degree + 5)
        blocks = [np.zeros((len(states), 1))]
        for a, b, root in pieces:
            # In u = √χ², taken quadratically towards the far end, neither end of the integrand is singular.
            near, far = (np.sqrt(np.maximum(end - floors, 0) / scale) for end in (a, b))
            u = far - (far - near) * inner**2
            density = 2 * np.exp(xlogy(2 * half - 1, u) - u**2 / 2 - half * math.log(2) - gammaln(half))
            place = np.clip((b - floors - scale * u**2) / (b - a), 0, 1) ** (1 / root)
            mass = density * 2 * (far - near) * inner * weights
            blocks.append(np.einsum("ij,ijk->ik", mass, legvander(2 * place - 1, degree)) @ to_values)
        low, high = (np.maximum(end - floors[:, 0], 0) / scale for end in (self.lower, self.upper))
        return Transitions(np.hstack(blocks), chdtr(self.freedom, low) + chdtrc(self.freedom, high))


Recursion = MeanRecursion | VarianceRecursion


def _sides(recursion: Recursion, delta: float, theta: float, fineness: int) -> list[Transitions]:
    if isinstance(recursion, MeanRecursion) and recursion.side == "paired":
        return [half.transitions(delta, theta, fineness) for half in recursion.halves()]
    return [recursion.transitions(delta, theta, fineness)]


@lru_cache(maxsize=2_000)
def average(recursion: Recursion, delta: float, theta: float, fineness: int = 0) -> float:
    """The ARL. The reciprocals of those of a CUSUM's two sides add up."""
    rate = sum(1 / side.mean() for side in _sides(recursion, delta, theta, fineness))
    return 1 / rate if rate > 0 else math.inf


@lru_cache(maxsize=200)
def distribution(recursion: Recursion, delta: float, theta: float, fineness: int = 0) -> RunLengthLaw:
    first, *opposite = _sides(recursion, delta, theta, fineness)
    return first.law(*opposite)


def node_count(recursion: Recursion, theta: float, fineness: int) -> int:
    return len(_sides(recursion, 0.0, theta, fineness)[0].exits) - 1


def settled_fineness(recursion: Recursion, delta: float, theta: float) -> int:
    """The first fineness at which the ARL agrees with that on the coarser nodes before it."""
    for fineness in range(1, FINEST + 1):
        coarse, fine = (average(recursion, delta, theta, level) for level in (fineness - 1, fineness))
        if abs(coarse - fine) <= AGREEMENT * fine < math.inf:
            return fineness
    raise Refusal(
        "this run length cannot be computed to five digits, as the chart practically never signals, or its"
        " statistic hardly varies; try a less extreme shift, or narrower limits"
    )
