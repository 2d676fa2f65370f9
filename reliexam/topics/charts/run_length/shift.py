"""The state of the process for which a run length is wanted."""

from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Work, listed, rule
from reliexam.errors import Refusal
from reliexam.formula import Label, form, named, number, resolve, unknowns
from reliexam.topics.charts.counting import count_variance
from reliexam.topics.charts.estimates import require
from reliexam.topics.charts.model.chart import Chart, Monitor
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import compared, derive

SHIFT = rule("process_shift", "definition of the shift")
_TAKES = {
    "mean": ("delta", "theta", "mean", "sd"),
    "sd": ("delta", "theta", "mean", "sd"),
    "p": ("p", "delta"),
    "rate": ("rate", "delta"),
}


@dataclass(frozen=True)
class Request:
    """The shift as a query states it. Nothing at all means in control."""

    delta: Expr | None = None
    theta: Expr | None = None
    mean: Expr | None = None
    sd: Expr | None = None
    p: Expr | None = None
    rate: Expr | None = None

    def check(self, monitor: Monitor) -> None:
        given = {key: x for key, x in vars(self).items() if x is not None}
        taken = dict.fromkeys(key for chart in monitor.charts for key in _TAKES[chart.kind.watches])
        for key in given:
            if key not in taken:
                choices = listed([f"{name}=" for name in taken], "or")
                raise Refusal(f"{key}= does not apply to this kind of chart; state the shift with {choices}")
        for first, second in (("delta", "mean"), ("theta", "sd"), ("delta", "p"), ("delta", "rate")):
            if first in given and second in given:
                raise Refusal(f"{first}= and {second}= both state the same shift; keep one")
        for key, x in given.items():
            if resolve(x).is_infinite:
                raise Refusal(f"{key}= must be finite")


@dataclass(frozen=True)
class Shift:
    """δ in standard errors and θ = σ/σ0; or, for counts, the `level` that the process runs at."""

    delta: Expr = sympy.S.Zero
    theta: Expr = sympy.S.One
    level: Expr = sympy.S.Zero

    def coordinates(self, chart: Chart) -> dict[str, Expr]:
        """Those on which this chart's run length depends, by their LaTeX."""
        if chart.kind.counts:
            return {chart.level_name: self.level}
        spread = {r"\theta": self.theta}
        return {r"\delta": self.delta} | spread if chart.kind.watches == "mean" else spread

    @property
    def is_numeric(self) -> bool:
        return not unknowns(sympy.Tuple(self.delta, self.theta, self.level))

    def floats(self) -> tuple[float, float]:
        return number(self.delta), number(self.theta)


def _worked(work: Work, chart: Chart, name: str, formula: Expr) -> Expr:
    """A coordinate of the shift from the process's own units; charts with the same standards share it."""

    def worked() -> Expr:
        require(resolve(formula))
        if work.first_time("shift heading", work):
            work.heading("The shift")
            define_shift(work, chart)
        return derive(work, name, formula, SHIFT)

    return work.once(("shift", formula), worked).value


def _level(work: Work, chart: Chart, process: Process, request: Request) -> Expr:
    level = request.p if chart.kind.watches == "p" else request.rate
    if level is not None or not request.delta:
        level = resolve(process.level if level is None else level)
        require(level)
        return level
    parts = {"delta": named("delta", request.delta), "v": count_variance(chart, process.level, process.n)}
    level = _worked(work, chart, chart.level_name, form("x + delta sqrt(v)", x=process.level, **parts))
    if level.is_number and (level < 0 or (chart.level_name == "p" and level > 1)):
        raise Refusal(f"this delta takes {chart.level_name} to {number(level):.4g}, which is impossible")
    return level


def shift_of(work: Work, chart: Chart, process: Process, request: Request) -> Shift:
    """The shift in this chart's terms, with the working if it was stated in the process's own units."""
    if chart.kind.counts:
        return Shift(level=_level(work, chart, process, request))
    delta, theta = resolve(request.delta or 0), resolve(request.theta or 1)
    if chart.kind.watches == "sd":
        delta = sympy.S.Zero
    elif request.mean is not None:
        delta = _worked(work, chart, r"\delta", process.standardised(Label(chart.letter("mu"), request.mean)))
    if request.sd is not None:
        ratio = form("new/old", new=Label(chart.letter("sigma"), request.sd), old=process.sd)
        theta = _worked(work, chart, r"\theta", ratio)
    unmoved = theta.is_number and compared(theta, sympy.S.One) == 0
    return Shift(sympy.S.Zero if delta.is_zero else delta, sympy.S.One if unmoved else theta)


def state_assumptions(work: Work, chart: Chart, request: Request) -> None:
    """Say what a run length takes for granted, and what part of the shift this chart cannot see."""
    if chart.mean_spread is not None or (chart.data and chart.lacks_standard):
        work.say_once("As an approximation, the estimates are taken as the true values in control.")
    if chart.kind.watches == "sd" and (request.mean is not None or request.delta):
        work.say(
            "The spread of a normal sample does not depend on the mean, so a shift in the mean plays no part"
            f" for the {chart.title}."
        )
    elif request != Request() and all(getattr(request, key) is None for key in _TAKES[chart.kind.watches]):
        work.say(f"This shift leaves what the {chart.title} watches in control.")


def define_shift(work: Work, chart: Chart) -> None:
    """Say, the first time that it is used, what δ or θ is."""
    error = r"\sigma_0" if chart.n == 1 else r"(\sigma_0/\sqrt{n})"
    delta = rf"$\delta = ({chart.letter('mu')} - \mu_0)/{error}$"
    theta = rf"$\theta = {chart.letter('sigma')}/\sigma_0$"
    meanings = {"mean": [delta, theta], "sd": [theta]}.get(chart.kind.watches, [])
    if new := [meaning for meaning in meanings if work.first_time("shift", meaning)]:
        work.say(f"A shift is measured by {listed(new)}.")
