"""The classic errors with control charts, each with the answer that it leads to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Work
from reliexam.formula import resolve
from reliexam.topics.charts.limits import Limits, limits_of
from reliexam.topics.charts.model.chart import Chart, LimitRule
from reliexam.topics.charts.run_length.runs import Run, has_memory

_STANDARD_ERROR = "a sample mean varies less than one item does: its standard deviation is σ/√n, not σ"
_FREEDOM = "the chi-square distribution of a sample variance has n − 1 degrees of freedom, not n"
_ADDED = "the charts can signal on the same sample, so their probabilities do not simply add"
_SHIFT_UNITS = "the shift must be measured in standard errors σ/√n, not in units of σ"
_THETA_SQUARED = "θ is a ratio of standard deviations, so the variance changes by θ²"
_STRICTLY_ABOVE = "only a count strictly above the upper limit signals; check the last count that does not"


def _with_other_freedom(chart: Chart, bound: Expr) -> Expr:
    """The bound that has the same chi-square value on a chart with one degree of freedom more."""
    ratio = (chart.n - 1) / chart.n
    return bound * (ratio if chart.kind.name == "s2" else sympy.sqrt(ratio))


def limit_slips(work: Work, chart: Chart, limits: Limits) -> None:
    def limits_if(**changes: object) -> list[Expr]:
        other = limits_of(work.scratch(), replace(chart, **changes))  # type: ignore[arg-type]
        return [other.lower, other.upper]

    by, name, ends = chart.rule.by, chart.kind.name, (limits.lower, limits.upper)
    if by == "given" or limits.each:
        return
    if name in ("xbar", "ewma") and chart.n != 1:
        centre = resolve(limits.process.mean)
        work.slip(_STANDARD_ERROR, lambda: [centre + (end - centre) * sympy.sqrt(chart.n) for end in ends])
    if name == "ewma" and by == "sigmas":
        work.slip(
            "an EWMA varies less than the points that it averages", lambda: limits_if(smoothing=sympy.S.One)
        )
    if name in ("s", "s2") and by != "sigmas" and chart.sd is not None:
        undone = 1 / _with_other_freedom(chart, sympy.S.One)
        work.slip(_FREEDOM, lambda: [end * undone for end in limits_if(n=chart.n + 1)])
    if by in ("alpha", "arl") and chart.side == "both" and not chart.kind.has_memory:
        doubled = LimitRule(by, chart.rule.value * (2 if by == "alpha" else sympy.S.Half))
        work.slip("α must be shared between the two tails", lambda: limits_if(rule=doubled))


def _wrong_chances(runs: Sequence[Run]) -> Iterator[tuple[str, Callable[[], Expr]]]:
    if len(runs) > 1:
        yield _ADDED, lambda: sympy.Add(*(run.chance() for run in runs))
        return
    (run,) = runs
    chart, limits, shift = run.chart, run.limits, run.shift
    below, above = run.tails()
    if below != 0 and above != 0:
        yield "a point below the lower limit signals too: both tails count", lambda: above
        yield "a point above the upper limit signals too: both tails count", lambda: below
    if chart.kind.name == "xbar" and chart.n != 1:
        root = sympy.sqrt(chart.n)
        yield _STANDARD_ERROR, run.moved(theta=shift.theta * root).chance
        if shift.delta != 0:
            yield _SHIFT_UNITS, run.moved(delta=shift.delta / root).chance
    if chart.kind.name in ("s", "s2"):
        lower, upper = (_with_other_freedom(chart, end) for end in (limits.lower, limits.upper))
        larger = Run(replace(chart, n=chart.n + 1), replace(limits, lower=lower, upper=upper), shift)
        yield _FREEDOM, larger.chance
        if shift.theta != 1:
            yield _THETA_SQUARED, run.moved(theta=sympy.sqrt(shift.theta)).chance
    if chart.kind.counts and above != 0:
        step = 1 / chart.n if chart.kind.per_unit else 1
        yield _STRICTLY_ABOVE, replace(run, limits=replace(limits, upper=limits.upper - step)).chance


def chance_slips(work: Work, runs: Sequence[Run], chance: Expr) -> None:
    work.slip("this is the probability that the chart does not signal", lambda: 1 - chance)
    for explanation, wrong in _wrong_chances(runs):
        work.slip(explanation, wrong)


def arl_slips(work: Work, runs: Sequence[Run], arl: Expr) -> None:
    if has_memory(runs):
        return
    work.slip(
        "this is the probability of a signal, and not the mean number of samples until one", lambda: 1 / arl
    )
    work.slip("the ARL comes from the probability of a signal, not of a miss", lambda: 1 / (1 - 1 / arl))
    for explanation, wrong in _wrong_chances(runs):
        work.slip(explanation, lambda wrong=wrong: 1 / wrong())  # type: ignore[misc]
