"""The quantiles of a normal sample's range, and the constants d2, d3 and c4, for any sample size."""

import math
from functools import cache
from typing import Any

import mpmath

from reliexam.formula.numeric.normal_range import REACH, range_above, range_below


@cache
def gauss_legendre(count: int) -> tuple[Any, Any]:
    """Nodes and weights on [0, 1]."""
    from scipy.special import roots_legendre

    nodes, weights = roots_legendre(count)
    return (nodes + 1) / 2, weights / 2


def range_quantile(tail: float, n: int, upper: bool) -> float:
    """The range that leaves the probability `tail` above it, or below it."""
    from scipy.optimize import brentq

    probability = range_above if upper else range_below
    return float(brentq(lambda width: probability(width, n) - tail, 0, 3 * REACH, xtol=1e-30, rtol=1e-14))


@cache
def range_moments(n: int) -> tuple[float, float]:
    """d2 and d3: the mean and the standard deviation of the range of n standard normal observations."""
    import numpy as np

    widths, weights = (2 * REACH * part for part in gauss_legendre(160))
    areas = weights * np.array([range_above(width, n) for width in widths])
    mean = float(areas.sum())
    return mean, math.sqrt(2 * (widths * areas).sum() - mean**2)


def c4(n: int) -> Any:
    """E(S)/σ, to 30 digits, since 1 − c4² is needed when n is large."""
    with mpmath.workdps(40):
        half = mpmath.mpf(n - 1) / 2
        return mpmath.gammaprod([half + 0.5], [half]) / mpmath.sqrt(half)
