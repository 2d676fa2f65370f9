"""A standby system far in either tail, where R(t) or F(t) is too small for an absolute accuracy."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Protocol

from sympy import Expr

from reliexam.lifetime.numerics import ACCURACY, Numerics, as_formula, complement
from reliexam.topics.lifetimes.standby.convolution import Interpolated, Panel, fitted_panel

BODY, ROUGH_BODY = 1e-3, 1e-7  # the least chance that is taken from R itself: for an answer, and for a plot
FAR = 550  # odds whose logarithm is beyond this are as good as infinite
SMALLEST = 1e-270  # a chance below this counts as zero
SETTLED = 3e-9  # a panel's last coefficients; it is the relative error of the smaller chance
DEEPEST_SPLIT = 10
DEEPEST_SEARCH = 30  # splits, for the end of the stretch on which a chance is too small to compute
WIDTH = 1.5  # of the two middle panels; those beyond them double
NEAREST = 1e-6  # to an end of the support, as a share of it; nearer, a double loses the distance
REACH = 96.0  # of the logarithmic axis on each side; beyond it the odds follow a power law


class BothTails(Protocol):
    def reliability(self, time: float) -> float: ...

    def failure(self, time: float) -> float: ...


def _logistic(x: float) -> float:
    return 1 / (1 + math.exp(-x)) if x > 0 else math.exp(x) / (1 + math.exp(x))


@dataclass
class Handover:
    """A unit whose failure hands over to a spare; `marks` are the spare's landmarks."""

    unit: Numerics
    spare: BothTails
    marks: Sequence[float]
    switch: float

    def reliability(self, time: float) -> float:
        return self.unit.reliability(time) + self.switch * self._convolved(self.spare.reliability, time)

    def failure(self, time: float) -> float:
        stopped = (1 - self.switch) * self.unit.failure(time)
        return stopped + self.switch * self._convolved(self.spare.failure, time)

    @cached_property
    def _has_pole(self) -> bool:
        """Whether the unit's density is infinite at its start."""
        start = max(self.unit.start, 0.0)
        gap = NEAREST * abs(self.unit.quantile(0.5))
        return self.unit.density(start + gap) > 1.001 * self.unit.density(start + 2 * gap)

    def _convolved(self, chance: Callable[[float], float], time: float) -> float:
        from scipy.integrate import quad

        unit = self.unit
        first, last = max(unit.start, 0.0), min(time, unit.end)
        if last <= first:
            return 0.0
        knots = {*unit.landmarks, *unit.features, *(time - mark for mark in self.marks), (first + last) / 2}
        # With this taken out, the integrand vanishes at the pole.
        reached = chance(time - first) if self._has_pole else 0.0
        known = reached * unit.failure(last) if reached else unit.failure(first) * chance(time - first)
        later = quad(
            lambda u: unit.density(u) * (chance(time - u) - reached),
            first,
            last,
            points=[knot for knot in knots if first < knot < last],
            epsabs=ACCURACY * known,
            epsrel=10 * ACCURACY,
            limit=len(knots) + 60,
            full_output=1,
        )[0]
        return known + later


class Odds:
    """ln(F/R) as Chebyshev series in the logarithm of the time, each fitted when it is first needed.

    It is close to a straight line where the support starts or ends, and gives both chances in full.
    """

    def __init__(self, exact: BothTails, start: float, end: float, usual: float, corners: Sequence[float]):
        self._exact, self._start, self._end, self._usual = exact, start, end, usual
        self._middle = self._position(usual)
        self._lowest = max(
            self._middle - REACH, self._position(start * (1 + NEAREST)) if start else -math.inf
        )
        self._highest = self._position(end * (1 - NEAREST)) if math.isfinite(end) else self._middle + REACH
        self._corners = [self._position(corner) for corner in corners if start < corner < end]
        self._panels: list[Panel] = []
        self._at = cache(self._computed)
        self._fitted = cache(lambda low, high: fitted_panel(self._at, low, high))

    def _position(self, time: float) -> float:
        return math.log((time - self._start) / (self._end - time if math.isfinite(self._end) else 1))

    def _computed(self, position: float) -> float:
        is_bounded = math.isfinite(self._end)
        gap = (self._end - self._start) * _logistic(position) if is_bounded else math.exp(position)
        sides = [(1, self._exact.failure), (-1, self._exact.reliability)]
        for sign, chance_by in sides if self._start + gap < self._usual else sides[::-1]:
            chance = chance_by(self._start + gap)
            if chance < SMALLEST:
                return -sign * math.inf
            if chance < 0.99:
                return sign * math.log(chance / (1 - chance))
        return math.nan

    def _stretch(self, position: float) -> tuple[float, float]:
        steps = [0.0, *(side * WIDTH * 2**k for k in range(7) for side in (-1, 1))]
        edges = [*(self._middle + step for step in steps), *self._corners]
        inner = [edge for edge in edges if self._lowest < edge < self._highest]
        low = max([self._lowest, *(edge for edge in inner if edge <= position)])
        return low, min([self._highest, *(edge for edge in inner if edge > position)])

    def _panel(self, position: float) -> Panel:
        if known := next((panel for panel in self._panels if panel.start <= position <= panel.end), None):
            return known
        low, high = self._stretch(position)
        fits = 0
        for search in range(DEEPEST_SEARCH + DEEPEST_SPLIT):
            first, last = self._at(low), self._at(high)
            if math.isfinite(first) and math.isfinite(last):
                panel, fits = self._fitted(low, high), fits + 1
                if fits == DEEPEST_SPLIT or max(map(abs, panel.values[-2:])) <= SETTLED:
                    break
            elif first > FAR or last < -FAR or search >= DEEPEST_SEARCH:
                panel = Panel(low, high, [first if math.isinf(first) else last], [0.0])
                break
            middle = (low + high) / 2
            low, high = (low, middle) if position < middle else (middle, high)
        self._panels.append(panel)
        return panel

    def _line(self, time: float) -> tuple[float, float]:
        """The logarithm of the odds, and its slope against the position."""
        if not self._start < time < self._end:
            return math.copysign(math.inf, time - self._usual), 0.0
        position = self._position(time)
        inside = min(max(position, self._lowest), self._highest)
        panel = self._panel(inside)
        if math.isinf(panel.values[0]):
            return panel.values[0], 0.0
        slope = panel.summed(panel.slopes, inside)
        return panel.summed(panel.values, inside) + slope * (position - inside), slope

    def reliability(self, time: float) -> float:
        return _logistic(-self._line(time)[0])

    def failure(self, time: float) -> float:
        return _logistic(self._line(time)[0])

    def density(self, time: float) -> float:
        height, slope = self._line(time)
        if slope <= 0:
            return 0.0
        return (
            slope
            * _logistic(height)
            * _logistic(-height)
            * (1 / (time - self._start) + 1 / (self._end - time))
        )


def as_survival(body: Interpolated, tails: Odds) -> Expr:
    """R(t) as a formula: from the quick series wherever their accuracy is enough."""

    def is_in_tail(time: float) -> bool:
        return not (body.is_fitted_at(time) and BODY < body.reliability(time) < 1 - BODY)

    def quick(time: float) -> float:
        return height if (height := body.reliability(time)) > ROUGH_BODY else tails.reliability(time)

    def quick_slope(time: float) -> float:
        return body.slope(time) if body.reliability(time) > ROUGH_BODY else -tails.density(time)

    def careful(time: float) -> Any:
        if not is_in_tail(time):
            return body.reliability(time)
        return complement(chance) if (chance := tails.failure(time)) < 0.5 else tails.reliability(time)

    def careful_slope(time: float) -> float:
        return -tails.density(time) if time > 0 and is_in_tail(time) else body.slope(time)

    return as_formula("R", quick, quick_slope, [careful, careful_slope])


def standby_tails(units: Sequence[Numerics], switch: float) -> list[Odds]:
    """Of the units from the first on, from the second on, and so on up to the last two."""
    spare: BothTails = units[-1]
    start, end, usual = max(units[-1].start, 0.0), units[-1].end, abs(units[-1].quantile(0.5))
    marks, corners = [*units[-1].landmarks, *units[-1].features], set(units[-1].corners)
    stages = list[Odds]()
    for unit in reversed(units[:-1]):
        start = max(unit.start, 0.0) + start * (switch == 1)
        end, usual = end + unit.end, usual + abs(unit.quantile(0.5))
        corners = {*unit.corners, *(a + b for a in unit.corners for b in corners)}
        spare = Odds(Handover(unit, spare, marks, switch), start, end, usual, sorted(corners))
        stages.insert(0, spare)
        sums = (a + b for a, b in zip(unit.landmarks[::-1], sorted(marks)[::-1], strict=False))
        marks = sorted({*sums, *(corner for corner in corners if math.isfinite(corner))})
    return stages
