"""The reliability of a standby system whose convolution has no closed form."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from reliexam.lifetime.numerics import Function, Numerics, area

DEGREE = 16
SETTLED = 1e-9  # a panel's last coefficients, relative to its first
NEGLIGIBLE = 1e-11  # an error in a probability
DEEPEST_SPLIT = 6
EARLIEST = 4.0**-9  # of the shortest median; before that, R is taken as a straight line


@dataclass(frozen=True)
class Panel:
    """A Chebyshev series on an interval. It is summed here, since numpy is slow on single numbers."""

    start: float
    end: float
    values: list[float]
    slopes: list[float]

    @property
    def is_settled(self) -> bool:
        return max(map(abs, self.values[-2:])) <= SETTLED * abs(self.values[0]) + NEGLIGIBLE

    def summed(self, coefficients: list[float], time: float) -> float:
        x = (2 * time - self.start - self.end) / (self.end - self.start)
        latest = before = 0.0
        for coefficient in reversed(coefficients):
            latest, before = coefficient + 2 * x * latest - before, latest
        return latest - x * before


def fitted_panel(function: Function, start: float, end: float) -> Panel:
    import numpy as np

    values = np.vectorize(lambda time: function(float(time)), otypes=[float])
    with np.errstate(invalid="ignore"):  # a panel with an infinite value does not settle, and is split
        series: Any = np.polynomial.Chebyshev.interpolate(values, DEGREE, [start, end])
    return Panel(start, end, series.coef.tolist(), series.deriv().coef.tolist())


class Interpolated:
    """A costly R(t) as Chebyshev series, each fitted when a time first falls on its panel."""

    def __init__(self, function: Function, earliest: float, corners: Sequence[float]) -> None:
        self._earliest, self._corners = earliest, corners
        self._starts: list[float] = []
        self._panels: list[Panel] = []
        self._fitted = cache(partial(fitted_panel, function))

    def _panel(self, time: float) -> Panel:
        index = bisect_right(self._starts, time)
        if index and time <= self._panels[index - 1].end:
            return self._panels[index - 1]
        start = self._earliest * 4 ** math.floor(math.log(time / self._earliest, 4))
        end = min([4 * start, *(corner for corner in self._corners if corner > time)])
        panel = self._fitted(max([start, *(corner for corner in self._corners if corner <= time)]), end)
        for _ in range(DEEPEST_SPLIT):
            if panel.is_settled:
                break
            middle = (panel.start + panel.end) / 2
            panel = self._fitted(panel.start, middle) if time < middle else self._fitted(middle, panel.end)
        index = bisect_right(self._starts, panel.start)
        self._starts.insert(index, panel.start)
        self._panels.insert(index, panel)
        return panel

    def is_fitted_at(self, time: float) -> bool:
        return time >= self._earliest

    def reliability(self, time: float) -> float:
        if time < self._earliest:
            return 1 - max(time, 0) / self._earliest * (1 - self.reliability(self._earliest))
        if math.isinf(time):
            return 0.0
        panel = self._panel(time)
        return min(1.0, max(0.0, panel.summed(panel.values, time)))

    def slope(self, time: float) -> float:
        panel = self._panel(time := max(time, self._earliest))
        return min(0.0, panel.summed(panel.slopes, time))


def _backed_up(unit: Numerics, spare: Function, marks: Sequence[float], switch: float) -> Function:
    """R(t) of a unit whose failure hands over to a spare; `marks` are the spare's landmarks."""

    def reliability(time: float) -> float:
        if time <= unit.start:
            return 1.0
        first, last = max(unit.start, 0.0), min(time, unit.end)
        knots = [first, last, *unit.landmarks, *unit.features, *(time - mark for mark in marks)]
        inside = [knot for knot in knots if first <= knot <= last]
        # With this taken out, the integrand vanishes at the start, where a density may be infinite.
        reached = spare(time - first)
        later = area(lambda u: unit.density(u) * (spare(time - u) - reached), inside, NEGLIGIBLE / 10)
        failed = 1 - unit.reliability(time)
        return unit.reliability(time) + switch * (failed * reached + later)

    return reliability


def standby_reliability(units: Sequence[Numerics], switch: float) -> list[Interpolated]:
    """R(t) of the units from the first on, from the second on, and so on up to the last two."""
    earliest = EARLIEST * min(unit.quantile(0.5) for unit in units)
    spare, marks = units[-1].reliability, units[-1].landmarks
    corners, stages = {c for c in units[-1].corners if math.isfinite(c)}, list[Interpolated]()
    for unit in reversed(units[:-1]):
        own = {c for c in unit.corners if math.isfinite(c)}
        corners = own | {a + b for a in own for b in corners}
        stages.insert(0, Interpolated(_backed_up(unit, spare, marks, switch), earliest, sorted(corners)))
        spare = stages[0].reliability
        marks = sorted(corners | {a + b for a, b in zip(unit.landmarks[::-1], marks[::-1], strict=False)})
    return stages
