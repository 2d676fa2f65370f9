"""Limits at which the signal probability of a Shewhart chart is smallest when the process is in control."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from reliexam.formula.numeric.normal_range import range_density
from reliexam.topics.charts.numerics.constants import range_quantile

LOPSIDED = 12.0  # the log-odds of the most uneven split of α between the tails that is tried


def _balanced(
    alpha: float, quantile: Callable[[float, bool], float], log_height: Callable[[float], float]
) -> tuple[float, float]:
    """a and b that leave α outside and have a f(a) = b f(b); `log_height` is ln(x f(x))."""
    from scipy.optimize import brentq

    def ends(odds: float) -> tuple[float, float]:
        return quantile(alpha / (1 + math.exp(-odds)), False), quantile(alpha / (1 + math.exp(odds)), True)

    def tilt(odds: float) -> float:
        low, high = ends(odds)
        return log_height(low) - log_height(high)

    return ends(brentq(tilt, -LOPSIDED, LOPSIDED, xtol=1e-13))


def chi2_bounds(alpha: float, freedom: float) -> tuple[float, float]:
    from scipy.special import gammainccinv, gammaincinv

    return _balanced(
        alpha,
        lambda tail, upper: 2 * float((gammainccinv if upper else gammaincinv)(freedom / 2, tail)),
        lambda x: freedom * math.log(x) - x,
    )


@cache
def range_bounds(alpha: float, n: int) -> tuple[float, float]:
    return _balanced(
        alpha,
        lambda tail, upper: range_quantile(tail, n, upper),
        lambda width: math.log(width * range_density(width, n) + 1e-300),
    )


@dataclass(frozen=True)
class CountLaw:
    """A binomial count, or without `trials` a Poisson one."""

    mean: float
    trials: int | None = None

    @property
    def counts(self) -> range:
        """All of the counts that have a probability worth the name."""
        return range((self.trials or math.ceil(self.mean + 12 * math.sqrt(self.mean) + 40)) + 1)

    def tail(self, count: int, upper: bool, weighted: bool = False) -> float:
        """P(X > count) or P(X < count); if `weighted`, the part of E(X) that those counts make up."""
        from scipy.special import betainc, betaincc, pdtr, pdtrc

        # x P(X = x) is the mean times the probability of x − 1, with one trial fewer.
        last = count - weighted - (not upper)
        trials = math.inf if self.trials is None else self.trials - weighted
        if not 0 <= last < trials:
            share = (last < 0) == upper
        elif self.trials is None:
            share = (pdtrc if upper else pdtr)(last, self.mean)
        else:
            share = (betainc if upper else betaincc)(last + 1, trials - last, self.mean / self.trials)
        return float(share) * (self.mean if weighted else 1)

    def mass(self, count: int) -> float:
        if count > self.mean:
            return self.tail(count - 1, True) - self.tail(count, True)
        return self.tail(count + 1, False) - self.tail(count, False)


def randomised_bounds(alpha: float, law: CountLaw) -> tuple[int, int, float, float]:
    """The two limits, and the probability of a signal for a count on each.

    These are the uniformly most powerful unbiased test's: the signals hold the share α both of the
    probability and of the mean.
    """
    from scipy.optimize import brentq

    def split(below: float) -> tuple[int, int, float, float]:
        low = min(bisect_left(law.counts, below, key=lambda x: law.tail(x + 1, False)), law.counts[-1])
        high = bisect_left(law.counts, below - alpha, key=lambda x: -law.tail(x, True))
        return low, high, below - law.tail(low, False), alpha - below - law.tail(high, True)

    def excess(below: float) -> float:
        low, high, on_low, on_high = split(below)
        outside = law.tail(low, False, weighted=True) + law.tail(high, True, weighted=True)
        return outside + low * on_low + high * on_high - alpha * law.mean

    low, high, on_low, on_high = split(brentq(excess, alpha * 1e-12, alpha * (1 - 1e-12), xtol=1e-30))
    return low, high, on_low / law.mass(low), on_high / law.mass(high)
