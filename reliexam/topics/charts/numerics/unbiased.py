"""Limits at which the signal probability of a Shewhart chart is smallest when the process is in control."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from reliexam.formula.numeric.normal_range import range_density
from reliexam.probability.laws.discrete import Binomial, Poisson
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


def randomised_bounds(alpha: float, law: Binomial | Poisson) -> tuple[int, int, float, float]:
    """The two limits, and the probability of a signal for a count on each.

    These are the uniformly most powerful unbiased test's: the signals hold the share α both of the
    probability and of the mean.
    """
    from scipy.optimize import brentq

    def split(below: float) -> tuple[int, int, float, float]:
        low = min(bisect_left(law.counts, below, key=law.at_most), law.counts[-1])
        high = bisect_left(law.counts, below - alpha, key=lambda x: -law.above(x))
        return low, high, below - law.at_most(low - 1), alpha - below - law.above(high)

    def excess(below: float) -> float:
        low, high, on_low, on_high = split(below)
        outside = law.mean_beyond(low, False) + law.mean_beyond(high, True)
        return outside + low * on_low + high * on_high - alpha * law.expected

    low, high, on_low, on_high = split(brentq(excess, alpha * 1e-12, alpha * (1 - 1e-12), xtol=1e-30))
    return low, high, on_low / law.mass(low), on_high / law.mass(high)
