"""The distribution of the Kolmogorov-Smirnov distance for a sample of size n.

`scipy.stats.kstwo` has it too, but importing `scipy.stats` takes longer than all the rest of a test.
"""

import math

from reliexam.formula.numeric.bisection import bisected

FAR_TAIL = 4  # n d², past which the chance of crossing both bounds is below 1e-10 of the p-value
LARGEST_MATRIX = 500  # rows; only samples of more than 15,000 can need more
HALVINGS = 40


def _below(distance: float, n: int) -> float:
    """P(Dₙ < d) is n!/nⁿ times the middle entry of the n-th power of Durbin's matrix."""
    import numpy as np

    k = math.ceil(n * distance)
    size, gap = 2 * k - 1, k - n * distance
    jumps = np.subtract.outer(np.arange(size), np.arange(size)) + 1
    matrix = (jumps >= 0).astype(float)
    losses = gap ** np.arange(1, size + 1)
    matrix[:, 0] -= losses
    matrix[-1] -= losses[::-1]
    matrix[-1, 0] += max(2 * gap - 1, 0) ** size
    # Divided by e, the entries are Poisson probabilities, so that the powers stay in range.
    matrix *= np.exp([-1 - math.lgamma(jump + 1) for jump in range(size + 1)])[jumps.clip(0)]
    row = np.eye(size)[k - 1]
    for bit in reversed(f"{n:b}"):
        matrix[matrix < 1e-100] = 0  # arithmetic on denormal numbers is very slow
        row = row @ matrix if bit == "1" else row
        matrix = matrix @ matrix
    return float(row[k - 1]) * math.exp(math.lgamma(n + 1) + n - n * math.log(n))


def tail(distance: float, n: int) -> float:
    """P(Dₙ ≥ d)."""
    if 2 * n * distance <= 1:
        return 1.0
    if distance >= 0.5 or n * distance**2 > FAR_TAIL:
        from scipy.special import smirnov

        return 2 * float(smirnov(n, distance))
    if 2 * n * distance > LARGEST_MATRIX:
        from scipy.stats import kstwo

        return float(kstwo.sf(distance, n))
    return 1 - _below(distance, n)


def critical_distance(level: float, n: int) -> float:
    """The distance whose p-value is `level`, by bisection."""
    return bisected(lambda distance: tail(distance, n) > level, 0.0, 1.0, HALVINGS)[1]
