"""Bisection, for a yes or no that changes once. Where a smooth function has a root, use scipy's `brentq`.

Drawn data come from here, and must keep their last digit; scipy's `bisect` takes other midpoints.
"""

from collections.abc import Callable

ALL_HALVINGS = 2100  # enough to bring any two doubles side by side


def bisected(
    holds: Callable[[float], bool], inside: float, outside: float, halvings: int = ALL_HALVINGS
) -> tuple[float, float]:
    """Two close points, with the test true at the first and false at the second, as it is at the start."""
    for _ in range(halvings):
        if (middle := (inside + outside) / 2) in (inside, outside):
            break
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside, outside
