"""The shifts over which an ARL profile is drawn."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import sympy
from sympy import Expr

from reliexam.errors import Refusal
from reliexam.formula import number
from reliexam.topics.charts.run_length.runs import Run

POINTS_A_SIDE = 24
DELTAS = (-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3)
THETAS = (0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 2)


@dataclass(frozen=True)
class Axis:
    """`name` and `parameter` are LaTeX; `marks` are tabulated; `moved` takes a chart to a point."""

    name: str
    parameter: str
    target: float
    marks: tuple[float, ...]
    moved: Callable[[Run, Expr], Run]

    @property
    def ends(self) -> tuple[float, float]:
        return self.marks[0], self.marks[-1]

    @property
    def grid(self) -> tuple[float, ...]:
        """Closer together near the target, where a profile bends most."""
        steps = [(i / POINTS_A_SIDE) ** 1.6 for i in range(POINTS_A_SIDE + 1)]
        points = {self.target + (end - self.target) * step for end in self.ends for step in steps}
        return tuple(sorted(points))


def _mean_axis(runs: Sequence[Run]) -> Axis:
    if len({run.chart.n for run in runs if run.chart.kind.watches == "mean"}) == 1:
        return Axis(r"\delta", r"\mu", 0, DELTAS, lambda run, x: run.moved(delta=x))
    # A standard error is not the same shift for charts with different n.
    name, marks = r"(\mu - \mu_0)/\sigma_0", tuple(mark / 2 for mark in DELTAS)
    return Axis(name, r"\mu", 0, marks, lambda run, x: run.moved(delta=x * sympy.sqrt(run.chart.n)))


def _round_step(rough: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is no more than this."""
    unit = 10.0 ** math.floor(math.log10(rough) + 1e-9)
    return unit * max(factor for factor in (1, 2, 5) if factor * unit <= rough * (1 + 1e-8))


def _level_axis(runs: Sequence[Run]) -> Axis:
    chart, level = runs[0].chart, number(runs[0].shift.level)
    if any(not math.isclose(number(run.shift.level), level) for run in runs):
        raise Refusal("profiles are only compared for charts with the same in-control value; plot each alone")
    is_fraction = chart.kind.watches == "p"
    spread = math.sqrt(level * (1 - level * is_fraction) / number(chart.n))
    down = _round_step(min(1.5 * spread, level / 4))
    up = _round_step(min(1.5 * spread, (1 - level) / 6 if is_fraction else math.inf))
    below = [down * (round(level / down) - i) for i in (3, 2, 1)]
    above = [up * (round(level / up) + i) for i in (1, 2, 3, 5)]
    name = chart.level_name
    return Axis(name, name, level, (*below, level, *above), lambda run, x: run.moved(level=x))


def _one_sided(axis: Axis, runs: Sequence[Run]) -> Axis:
    """Charts that all look one way are only followed that way."""
    watching = {r"\mu": ("mean",), r"\sigma": ("sd",)}.get(axis.parameter, ("p", "rate"))
    sides = {run.chart.side for run in runs if run.chart.kind.watches in watching}
    if sides not in ({"upper"}, {"lower"}):
        return axis
    sign = 1 if sides == {"upper"} else -1
    return replace(axis, marks=tuple(mark for mark in axis.marks if sign * (mark - axis.target) >= 0))


def axes_for(groups: Sequence[Sequence[Run]], over: str | None) -> list[Axis]:
    """One for each parameter that is watched; `groups` holds the charts of each curve."""
    runs = [run for group in groups for run in group]
    watched = {run.chart.kind.watches for run in runs}
    if watched & {"p", "rate"}:
        if len(watched) > 1 or over:
            raise Refusal(
                "a chart for counts has a profile only against its own p or rate; plot it on its own"
            )
        return [_one_sided(_level_axis(runs), runs)]
    if over == "delta" and "mean" not in watched:
        raise Refusal("a chart for the spread does not react to delta; its profile is over theta")
    all_see_mean = all(any(run.chart.kind.watches == "mean" for run in group) for group in groups)
    axes = [_mean_axis(runs)] if over == "delta" or (not over and all_see_mean) else []
    if over == "theta" or (not over and "sd" in watched):
        axes.append(Axis(r"\theta", r"\sigma", 1, THETAS, lambda run, x: run.moved(theta=x)))
    return [_one_sided(axis, runs) for axis in axes]
