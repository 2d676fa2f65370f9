"""The distribution of the range W of n standard normal observations."""

import math
from typing import Any

GRID_STEP = 0.025  # the integrands are smooth and die out, so the trapezoid rule gives a double's digits
REACH = 10.0  # standard deviations that hold all of a sample
WIDEST_RANGE = 75.0  # beyond it every probability underflows


def normal_density(x: Any) -> Any:
    import numpy as np

    return np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)


def _minima(width: float) -> Any:
    """Where the smallest observation can lie when the range is about `width`."""
    import numpy as np

    return GRID_STEP * np.arange(-round((REACH + width / 2) / GRID_STEP), round(REACH / GRID_STEP))


def range_below(width: float, n: int) -> float:
    """P(W ≤ width): given the smallest observation, all of the others lie within `width` of it."""
    from scipy.special import ndtr

    if not 0 < width < WIDEST_RANGE:
        return float(width > 0)
    x = _minima(width)
    return float(n * GRID_STEP * (normal_density(x) * (ndtr(x + width) - ndtr(x)) ** (n - 1)).sum())


def range_above(width: float, n: int) -> float:
    """P(W > width), with its digits kept far into the tail."""
    import numpy as np
    from scipy.special import log_ndtr, xlog1py

    if not 0 < width < WIDEST_RANGE:
        return float(width <= 0)
    x = _minima(width)
    beyond = np.minimum(np.exp(log_ndtr(-x - width) - log_ndtr(-x)), 1)
    some_beyond = -np.expm1(xlog1py(n - 1, -beyond))
    return float(n * GRID_STEP * (normal_density(x) * np.exp((n - 1) * log_ndtr(-x)) * some_beyond).sum())


def range_density(width: float, n: int) -> float:
    from scipy.special import ndtr

    x = _minima(width)
    others = (ndtr(x + width) - ndtr(x)) ** (n - 2)
    return float(n * (n - 1) * GRID_STEP * (normal_density(x) * normal_density(x + width) * others).sum())
