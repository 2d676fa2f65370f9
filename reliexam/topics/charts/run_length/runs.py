"""A chart facing one state of the process, and its run length as numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy
from sympy import Expr

from reliexam.derivation import Work, stated, tex
from reliexam.errors import Refusal
from reliexam.formula import Label, form, number, resolve, symbol
from reliexam.formula.tree.special import Chi2Cdf, Phi, RangeCdf
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.charts.counting import count_law, whole_part
from reliexam.topics.charts.estimates import require, require_numbers
from reliexam.topics.charts.limits import Limits, limits_of
from reliexam.topics.charts.model.chart import Chart, Monitor
from reliexam.topics.charts.numerics import recursions
from reliexam.topics.charts.numerics.run_length_law import RunLengthLaw, first_of, log_of_staying
from reliexam.topics.charts.recursion import of_limits
from reliexam.topics.charts.run_length.shift import Request, Shift, shift_of, state_assumptions

ARL, XI = r"\mathrm{ARL}", r"\xi"


def pivot(chart: Chart, bound: Expr, mean: Expr, sd: Expr, n: Expr) -> Expr:
    """A limit on the scale of the statistic's standard distribution."""
    by_kind = {"r": "x/sigma", "s": "(n - 1) x^2/sigma^2", "s2": "(n - 1) x/sigma^2"}
    name = rf"{chart.letter('sigma')}/\sqrt{{n}}"
    error = sd if chart.n == 1 else Label(name, form("sigma/sqrt(n)", sigma=sd, n=n))
    return form(by_kind.get(chart.kind.name, "(x - mu)/error"), x=bound, mu=mean, sigma=sd, n=n, error=error)


@dataclass(frozen=True)
class Run:
    chart: Chart
    limits: Limits
    shift: Shift

    @property
    def control(self) -> "Run":
        return replace(self, shift=Shift(level=resolve(self.limits.process.level)))

    @property
    def is_shifted(self) -> bool:
        return self != self.control

    @property
    def general(self) -> "Run":
        """With a symbol for each coordinate of the shift."""
        if self.chart.kind.counts:
            name = self.chart.level_name
            return self.moved(level=symbol(name, "probability" if name == "p" else "positive"))
        delta = symbol("delta", "real") if self.chart.kind.watches == "mean" else sympy.S.Zero
        return self.moved(delta=delta, theta=symbol("theta"))

    def moved(self, **coordinates: Expr) -> "Run":
        return replace(self, shift=replace(self.shift, **coordinates))

    @property
    def ends(self) -> tuple[Expr | None, Expr | None]:
        """The limits, with None for one that the statistic cannot pass."""
        lower, upper = self.limits.lower, self.limits.upper
        idle = lower.is_infinite or (self.chart.kind.watches != "mean" and lower.is_nonpositive)
        return None if idle else lower, None if upper.is_infinite else upper

    @property
    def mean_and_sd(self) -> tuple[Expr, Expr]:
        process = self.limits.process
        mean = resolve(process.mean) + self.shift.delta * resolve(process.standard_error)
        return mean, self.shift.theta * resolve(process.sd)

    def standard(self, bound: Expr) -> Expr:
        """The value of a limit's `pivot`, expanded so that a symbolic μ0 cancels."""
        point = resolve(pivot(self.chart, bound, *self.mean_and_sd, self.chart.n))
        return sympy.expand(point) if self.chart.kind.watches == "mean" else point

    @property
    def quiet_counts(self) -> tuple[int, int | None]:
        """The smallest and the largest count that do not signal; no largest if every large count is quiet."""
        chart, limits = self.chart, self.limits
        if limits.each:
            raise Refusal("run lengths need samples of one size; declare a chart with a single n")
        require_numbers("the signal probability of a chart for counts", limits.lower, limits.upper, chart.n)
        scale = chart.n if chart.kind.per_unit else 1
        low = 0 if limits.lower <= 0 else -whole_part(-scale * limits.lower)
        high = None if limits.upper.is_infinite else whole_part(scale * limits.upper)
        if high is None or (chart.kind.watches == "p" and high >= chart.n):
            return low, int(chart.n) if limits.chances else None
        return low, high

    def tails(self) -> tuple[Expr, Expr]:
        """The probabilities of a signal below and above, straight from the limits and the process."""
        chart = self.chart
        if chart.kind.counts:
            low, high = self.quiet_counts
            cdf = count_law(chart, self.shift.level, as_sympy).cdf
            on_low, on_high = self.limits.chances or (0, 0)
            beyond = [] if high is None else [(1 - on_high, high), (on_high, high - 1)]
            above = sum(share * cdf(count, evaluate=False).complement() for share, count in beyond)
            below = (1 - on_low) * (cdf(low - 1) if low else 0) + on_low * cdf(low)
            return below, sympy.S.One * above
        found = []
        for upper, end in enumerate(self.ends):
            x = None if end is None else self.standard(end)
            if x is None:
                found.append(sympy.S.Zero)
            elif chart.kind.watches == "mean":
                found.append(Phi(-x if upper else x))
            else:
                cdf, size = (RangeCdf, chart.n) if chart.kind.name == "r" else (Chi2Cdf, chart.n - 1)
                found.append(cdf(x, size, evaluate=False).complement() if upper else cdf(x, size))
        require(*found)
        return found[0], found[1]

    def chance(self) -> Expr:
        """ξ, for a Shewhart chart."""
        return sympy.Add(*self.tails())

    @property
    def can_signal(self) -> bool:
        """Whether a signal is possible, however far below the range of a double its probability is."""
        if not self.chart.kind.counts:
            return self.chart.kind.has_memory or self.ends != (None, None)
        (low, high), level = self.quiet_counts, self.shift.level
        is_certain = level.is_zero or (self.chart.kind.watches == "p" and (level - 1).is_zero)
        return not is_certain and (low > 0 or high is not None)

    @property
    def recursion(self) -> recursions.Recursion:
        purpose = f"the run length of the {self.chart.kind.name} chart"
        require_numbers(purpose, self.shift.delta, self.shift.theta)
        if self.chart.kind.name == "ewma_s2":
            require_numbers(purpose, self.chart.n)
        return of_limits(self.chart, self.limits.process, self.limits.lower, self.limits.upper)

    @property
    def fineness(self) -> int:
        return recursions.settled_fineness(self.recursion, *self.shift.floats())

    def law(self, fineness: int = 0) -> RunLengthLaw:
        if self.chart.kind.has_memory:
            return recursions.distribution(self.recursion, *self.shift.floats(), fineness)
        chance = self.chance()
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


def label(name: str, monitor: Monitor, runs: Sequence[Run], value: Expr | None = None) -> Label:
    """Such as ARL(δ, θ), with the chart as its subscript."""
    return Label(f"{name}_{{{monitor.tag}}}({', '.join(map(tex, _coordinates(runs).values()))})", value)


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
