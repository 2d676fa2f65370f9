"""The law of the number of nonconforming units in one sample, in floating point.

Searches and curves use these numbers, and the written working is verified against them.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal

from reliexam.formula.tree.special import NUDGE

Distribution = Literal["binomial", "hypergeometric", "poisson", "normal"]

DISTRIBUTION_WORDS = {
    "binomial": "the binomial distribution",
    "hypergeometric": "the hypergeometric distribution",
    "poisson": "the Poisson approximation",
    "normal": "the normal approximation",
}


def half_up(x: float, places: int = 0) -> float:
    return math.copysign(math.floor(abs(x) * 10**places + 0.5 + NUDGE) / 10**places, x)


def units_in_lot(lot: int, p: float) -> int:
    """The nonconforming units of a lot: the whole number nearest to Np."""
    return int(half_up(lot * p))


def normal_cdf(z: float, tables: bool = False) -> float:
    if tables:
        z = half_up(z, 2)
        return half_up(normal_cdf(z), 6 if abs(z) >= 3 else 4)
    return math.erfc(-z / math.sqrt(2)) / 2


def _log_choose(total: int, most: int) -> Any:
    """ln C(total, i) for i = 0, ..., most. Differences of log-gammas would lose digits in a large lot."""
    import numpy as np

    i = np.arange(most)
    with np.errstate(divide="ignore"):
        return np.concatenate(([0.0], np.cumsum(np.log(np.maximum(total - i, 0) / (i + 1)))))


@dataclass(frozen=True)
class Law:
    """`lot` and `nonconforming` are what is left of the lot when the sample is drawn.

    With `tables`, c.d.f.s are rounded as printed tables are; there are none for the hypergeometric.
    """

    distribution: Distribution
    size: int
    p: float
    lot: int = 0
    nonconforming: int = 0
    tables: bool = False

    def at_most(self, count: int) -> float:
        from scipy import special

        if count < 0:
            return 0.0
        n, p = self.size, self.p
        if self.distribution == "poisson":
            chance = float(special.pdtr(count, n * p))
        elif count >= n:
            return 1.0
        elif self.distribution == "hypergeometric":
            return min(1.0, float(self._hypergeometric_masses(count).sum()))
        elif p in (0, 1):
            return 1 - p
        elif self.distribution == "normal":
            return normal_cdf((count - n * p) / math.sqrt(n * p * (1 - p)), self.tables)
        else:
            chance = float(special.betaincc(count + 1, n - count, p))
        return half_up(chance, 4) if self.tables else chance

    def mass(self, count: int) -> float:
        if self.distribution == "hypergeometric":
            return self.masses(count)[count]
        return self.at_most(count) - self.at_most(count - 1)

    def masses(self, most: int) -> list[float]:
        """P(D = 0), ..., P(D = most)."""
        if self.distribution == "hypergeometric":
            return [*map(float, self._hypergeometric_masses(most)), *[0.0] * (most - self.size)]
        return [self.mass(count) for count in range(most + 1)]

    def _hypergeometric_masses(self, most: int) -> Any:
        import numpy as np

        most = min(most, self.size)
        conforming = _log_choose(self.lot - self.nonconforming, self.size)[::-1][: most + 1]
        return np.exp(
            _log_choose(self.nonconforming, most) + conforming - _log_choose(self.lot, self.size)[-1]
        )
