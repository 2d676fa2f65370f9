"""The distribution of a run length, from the transition matrix that a quadrature rule gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from reliexam.errors import Refusal

LONGEST_TRANSIENT = 50_000  # samples before the chance of a signal must have settled
LONGEST_TAIL = 2_000  # samples for which a probability that is negligible is still followed
NEGLIGIBLE, UNDERFLOW = math.log(1e-12), math.log(1e-300)


def log_of_staying(hazard: float) -> float:
    return math.log1p(-hazard) if hazard < 1 else -math.inf


@dataclass(frozen=True)
class RunLengthLaw:
    """The logarithm of each sample's chance not to signal, given that none before it has.

    `early` has those of the first samples, and `later` holds for all others. Unlike 1 − P(RL > m), a
    logarithm keeps the digits of a very rare signal.
    """

    early: tuple[float, ...]
    later: float

    @cached_property
    def _totals(self) -> list[float]:
        return [0.0, *accumulate(self.early)]

    def _log_survival(self, m: int) -> float:
        beyond = m - len(self.early)
        return self._totals[m] if beyond <= 0 else self._totals[-1] + beyond * self.later

    def staying(self, m: int) -> float:
        return self.early[m - 1] if m <= len(self.early) else self.later

    def within(self, m: int) -> float:
        """P(RL ≤ m)."""
        return abs(math.expm1(self._log_survival(m)))

    def at(self, m: int) -> float:
        """P(RL = m)."""
        return math.exp(self._log_survival(m - 1)) * abs(math.expm1(self.staying(m)))

    @property
    def mean(self) -> float:
        *first, last = map(math.exp, self._totals)
        return math.fsum(first) - last / math.expm1(self.later) if self.later < 0 else math.inf


def first_of(laws: Sequence[RunLengthLaw]) -> RunLengthLaw:
    """The smallest of independent run lengths."""
    samples = range(1, max(len(law.early) for law in laws) + 1)
    early = tuple(sum(law.staying(m) for law in laws) for m in samples)
    return RunLengthLaw(early, sum(law.later for law in laws))


@dataclass(frozen=True, eq=False)
class Transitions:
    """Moves between the nodes, of which the first is the start, and each node's chance of a signal."""

    matrix: Any
    exits: Any

    def mean(self) -> float:
        """The first entry of (I − Q)⁻¹ 1.

        Nodes are eliminated as Grassmann, Taksar and Heyman do, with no subtraction, so that a run length
        of 10^20 (the far side of a CUSUM) keeps its digits.
        """
        import numpy as np

        table = np.column_stack([np.ones(len(self.exits)), self.exits, self.matrix])
        with np.errstate(all="ignore"):
            for node in range(len(table) - 1, 0, -1):
                row = table[node, : node + 2]
                table[:node, : node + 2] += np.outer(table[:node, node + 2] / row[1:].sum(), row)
            mean = table[0, 0] / table[0, 1]
        return float(mean) if mean > 0 else math.inf

    def law(self, opposite: "Transitions | None" = None) -> RunLengthLaw:
        """With `opposite`, that of a two-sided CUSUM, either of whose sums is 0 when the other signals."""
        import numpy as np

        sides = [self] if opposite is None else [self, opposite]
        weights = [np.eye(1, len(side.exits))[0] for side in sides]
        early, total, settled = [0.0], 0.0, 0
        while settled < 10 and total > (UNDERFLOW if len(early) < LONGEST_TAIL else NEGLIGIBLE):
            if len(early) > LONGEST_TRANSIENT:
                raise Refusal("this chart's memory is too long for its run length's distribution to be found")
            weights, staying = _advanced(sides, weights)
            steady = math.isclose(staying, early[-1], rel_tol=1e-11) and (staying < 0 or len(early) > 1_000)
            settled = settled + 1 if steady else 0
            early.append(staying)
            total += staying
        return RunLengthLaw(tuple(early[1:]), early[-1])


def _advanced(sides: Sequence[Transitions], weights: Sequence[Any]) -> tuple[list[Any], float]:
    """Each side's law after one more sample without a signal, and the logarithm of the chance of that."""
    signals = [float(weight @ side.exits) for weight, side in zip(weights, sides, strict=True)]
    moved = [weight @ side.matrix for weight, side in zip(weights, sides, strict=True)]
    hazard, main = max(sum(signals), 0.0), signals.index(max(signals))
    for weight, opposite in zip(moved, reversed(signals), strict=True) if len(sides) > 1 else ():
        weight[0] -= opposite
    if hazard <= 0.5:
        return [weight / weight.sum() for weight in moved], log_of_staying(hazard)
    # Where a signal is all but certain, what is left holds the digits, and a difference would lose them.
    left = float(moved[main].sum())
    if not left > math.exp(UNDERFLOW):
        return moved, -math.inf
    if len(sides) > 1:
        moved[1 - main][0] = max(left - moved[1 - main][1:].sum(), 0)
    staying = math.log(left) if hazard > 0.999 else log_of_staying(hazard)
    return [weight / weight.sum() for weight in moved], staying
