"""A chart facing one state of the process, and its run length as numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy
from sympy import Expr

from reliexam.derivation import Work, stated
from reliexam.errors import Refusal
from reliexam.formula import Label, number
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.limits import Limits, limits_of
from reliexam.topics.charts.model.chart import Chart, Monitor
from reliexam.topics.charts.numerics import recursions
from reliexam.topics.charts.numerics.run_length_law import RunLengthLaw, first_of, log_of_staying
from reliexam.topics.charts.recursion import of_limits
from reliexam.topics.charts.run_length.shift import (
    Request,
    Shift,
    arguments,
    in_control,
    shift_of,
    state_assumptions,
)
from reliexam.topics.charts.run_length.signal_chance import tails

ARL = r"\mathrm{ARL}"


@dataclass(frozen=True)
class Run:
    chart: Chart
    limits: Limits
    shift: Shift

    @property
    def control(self) -> "Run":
        return replace(self, shift=in_control(self.limits.process))

    @property
    def is_shifted(self) -> bool:
        return self != self.control

    @property
    def recursion(self) -> recursions.Recursion:
        require_numbers(
            f"the run length of the {self.chart.kind.name} chart", self.shift.delta, self.shift.theta
        )
        if self.chart.kind.name == "ewma_s2":
            require_numbers("the run length of the ewma_s2 chart", self.chart.n)
        return of_limits(self.chart, self.limits.process, self.limits.lower, self.limits.upper)

    @property
    def fineness(self) -> int:
        return recursions.settled_fineness(self.recursion, *self.shift.floats())

    def law(self, fineness: int = 0) -> RunLengthLaw:
        if self.chart.kind.has_memory:
            return recursions.distribution(self.recursion, *self.shift.floats(), fineness)
        chance = sympy.Add(*tails(self.chart, self.limits, self.shift))
        require_numbers("this run length", chance)
        return RunLengthLaw((), log_of_staying(number(chance)))


def require_run_length(monitor: Monitor) -> None:
    if any(chart.kind.name == "mr" for chart in monitor.charts):
        raise Refusal(
            "successive moving ranges share an observation, so their signals are not independent and no run"
            " length is computed; for separate pairs use chart: r with n: 2"
        )


def runs_of(work: Work, monitor: Monitor, request: Request) -> tuple[Run, ...]:
    """One for each chart, with its limits and its shift derived if the sheet lacks them."""
    require_run_length(monitor)
    request.check(monitor)
    limits = {chart: limits_of(work, chart) for chart in monitor.charts}
    for chart in monitor.charts:
        state_assumptions(work, chart, request)
    return tuple(Run(c, limits[c], shift_of(work, c, limits[c].process, request)) for c in monitor.charts)


def _coordinates(runs: Sequence[Run]) -> dict[str, Expr]:
    """Each coordinate of the shift on which a chart depends; numbered by chart, where they differ in it."""
    own = [run.shift.coordinates(run.chart) for run in runs]
    coordinates: dict[str, Expr] = {}
    for name in sorted({name for each in own for name in each}):
        by_chart = {f"{name}_{{{i}}}": each[name] for i, each in enumerate(own, 1) if name in each}
        values = set(by_chart.values())
        coordinates |= by_chart if len(values) > 1 else {name: values.pop()}
    return coordinates


def label(symbol: str, monitor: Monitor, runs: Sequence[Run], value: Expr | None = None) -> Label:
    """Such as ARL(δ, θ), with the chart as its subscript."""
    return Label(f"{symbol}_{{{monitor.tag}}}{arguments(_coordinates(runs))}", value)


def state_words(runs: Sequence[Run]) -> str:
    """The aside of a heading."""
    if not any(run.is_shifted for run in runs):
        return "in control"
    return ", ".join(f"${stated(name, x)}$" for name, x in _coordinates(runs).items() if x.is_number)


def has_memory(runs: Sequence[Run]) -> bool:
    return any(run.chart.kind.has_memory for run in runs)


def law_of(runs: Sequence[Run], coarser: int = 0) -> RunLengthLaw:
    """Of the first signal from any of the charts, on nodes at which each ARL has settled."""
    return first_of([run.law(run.fineness - coarser if run.chart.kind.has_memory else 0) for run in runs])


def quick_arl(runs: Sequence[Run]) -> float:
    """For curves and comparisons; infinite where there is no signal to speak of."""
    if len(runs) == 1 and has_memory(runs):
        return recursions.average(runs[0].recursion, *runs[0].shift.floats())
    mean = first_of([run.law() for run in runs]).mean
    return mean if mean > 0 else math.inf
