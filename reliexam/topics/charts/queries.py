"""What can be asked of a control chart or a joint scheme."""

from typing import Literal

from sympy import Expr

from reliexam.derivation import Result, Work, written
from reliexam.derivation.arguments import NonNegative, OpenProbability, Positive, PositiveCount, Probability
from reliexam.errors import Refusal
from reliexam.formula import Label, resolve, unknowns
from reliexam.topics.catalogue import query
from reliexam.topics.charts import slips
from reliexam.topics.charts.estimates import require
from reliexam.topics.charts.limits import limits_of
from reliexam.topics.charts.limits.common import LCL, UCL
from reliexam.topics.charts.model.chart import Chart, Monitor
from reliexam.topics.charts.process import process_of
from reliexam.topics.charts.profiles.curves import draw_profiles
from reliexam.topics.charts.run_length import comments
from reliexam.topics.charts.run_length.average import average_run_length
from reliexam.topics.charts.run_length.distribution import chance_by_sample, quantile
from reliexam.topics.charts.run_length.geometric import signal_chance
from reliexam.topics.charts.run_length.runs import ARL, XI, runs_of
from reliexam.topics.charts.run_length.shift import Request, Shift
from reliexam.topics.charts.signals import find_signals
from reliexam.topics.charts.statistic import define_in_full, statistic_values, tabulate_points
from reliexam.topics.charts.writing import in_order


def _restate(work: Work, key: object, head: str, shown: object) -> None:
    """Quote a result that the sheet has already."""
    if earlier := work.recall(key):
        work.chain(head).equals(shown, earlier.rule)


def _result(found: Label, monitor: Monitor) -> Result:
    conditions = tuple(order for chart in monitor.charts for order in in_order(*chart.rule.given))
    return Result(found.meaning, found.text, conditions if unknowns(found.meaning) else ())


@query
def control_limits(work: Work, chart: Chart, /) -> list[Expr] | list[list[Expr]]:
    """The control limits of a chart, as `[lower, upper]`.

    A limit that the statistic cannot pass is cut back to its bound, such as 0. A CUSUM's limits are in
    standard errors, with the lower sum counted downwards. Samples of different sizes get a pair each.
    """
    steps = len(work.steps)
    limits = limits_of(work, chart)
    require(limits.lower, limits.upper)
    if len(work.steps) == steps or chart.rule.by == "given":
        first = "_1" * bool(limits.each)
        head = rf"[{LCL}{first},\ {UCL}{first}]"
        _restate(work, ("limits", chart), head, [written(limits.lower), written(limits.upper)])
    slips.limit_slips(work, chart, limits)
    return [list(pair) for pair in limits.each] or [limits.lower, limits.upper]


@query
def signals(work: Work, monitor: Monitor, /) -> list[int]:
    """The numbers, from 1, of the samples that fall strictly outside the limits, with the chart drawn.

    A point exactly on a limit does not signal. Excluded samples stay on the chart and are judged too. A
    joint scheme signals wherever one of its charts does.
    """
    return sorted({sample for chart in monitor.charts for sample in find_signals(work, chart)})


@query
def control_statistic(work: Work, chart: Chart, /) -> list[Expr] | dict[str, list[Expr]] | None:
    """The definition of the statistic that a chart plots, and its values if the chart has data.

    A CUSUM's sums are in standard errors and never negative; a two-sided one gives `{upper, lower}`.
    """
    process = process_of(work, chart)
    define_in_full(work, chart, process)
    if not chart.observations:
        return None
    series = statistic_values(work, chart, process)
    if not chart.kind.has_memory:
        tabulate_points(work, chart, always=True)
    first, *second = map(list, series.values())
    return {"upper": first, "lower": second[0]} if second else first


@query
def signal_probability(
    work: Work,
    monitor: Monitor,
    /,
    *,
    delta: Expr | None = None,
    theta: Positive | None = None,
    mean: Expr | None = None,
    sd: Positive | None = None,
    p: Probability | None = None,
    rate: NonNegative | None = None,
    within: PositiveCount | None = None,
    at: PositiveCount | None = None,
) -> Result:
    """The probability that a sample makes a chart, or a joint scheme, signal.

    The shift is `delta` (in standard errors) and `theta` (σ/σ₀), or the new `mean`, `sd`, `p` or `rate`; with
    none the process is in control. Counts follow their exact binomial or Poisson law. `within=m` asks for
    a signal in the first m samples, and `at=m` for the first signal at sample m; an EWMA or CUSUM chart
    needs one of the two.
    """
    if within and at:
        raise Refusal("within= and at= ask for different probabilities; keep one")
    runs = runs_of(work, monitor, Request(delta, theta, mean, sd, p, rate))
    if sample := within or at:
        return _result(chance_by_sample(work, monitor, runs, sample, exactly=not within), monitor)
    steps = len(work.steps)
    chance = signal_chance(work, monitor, runs, f"Probability of a signal from the {monitor.title}")
    if len(work.steps) == steps:
        _restate(work, (XI, monitor, runs), chance.text, written(chance))
    comments.on_chance(work, runs, chance.meaning)
    slips.chance_slips(work, runs, chance.meaning)
    return _result(chance, monitor)


@query
def arl(
    work: Work,
    monitor: Monitor,
    /,
    *,
    delta: Expr | None = None,
    theta: Positive | None = None,
    mean: Expr | None = None,
    sd: Positive | None = None,
    p: Probability | None = None,
    rate: NonNegative | None = None,
) -> Result:
    """The average run length: the mean number of samples until a chart, or a joint scheme, signals.

    The shift is stated as for `signal_probability`, and is there from the first sample on (the zero-state
    ARL). Estimated standards are taken as the true ones.
    """
    runs = runs_of(work, monitor, Request(delta, theta, mean, sd, p, rate))
    steps = len(work.steps)
    found = average_run_length(work, monitor, runs)
    if len(work.steps) == steps:
        _restate(work, (ARL, monitor, runs), found.text, written(found))
    comments.on_arl(work, monitor, runs, found)
    slips.arl_slips(work, runs, found.meaning)
    return _result(found, monitor)


@query
def run_length_quantile(
    work: Work,
    monitor: Monitor,
    /,
    order: OpenProbability,
    *,
    delta: Expr | None = None,
    theta: Positive | None = None,
    mean: Expr | None = None,
    sd: Positive | None = None,
    p: Probability | None = None,
    rate: NonNegative | None = None,
) -> Result:
    """The smallest number of samples within which a signal comes with probability `order` or more.

    The shift is stated as for `signal_probability`.
    """
    runs = runs_of(work, monitor, Request(delta, theta, mean, sd, p, rate))
    found = quantile(work, monitor, runs, resolve(order))
    comments.on_quantile(work, runs, resolve(order), found.meaning)
    return _result(found, monitor)


@query
def arl_profile(
    work: Work,
    /,
    *monitors: Monitor,
    over: Literal["delta", "theta"] | None = None,
    delta: Expr | None = None,
    theta: Positive | None = None,
) -> None:
    """The ARL against the shift, for one or several charts or joint schemes: drawn, tabulated and compared.

    The shift is in the parameter that the charts watch, unless `over` names another. A number for `delta`
    or `theta` holds that one fixed, and the profile is over the other.
    """
    given = {name: resolve(x) for name, x in (("delta", delta), ("theta", theta)) if x is not None}
    held = {name: x for name, x in given.items() if not unknowns(x)}
    free = {*given} - {*held} if len(held) < len(given) else {"delta", "theta"} - {*held}
    if not free or (over and over in held) or any(x.is_infinite for x in held.values()):
        raise Refusal(
            "a profile needs a shift that varies; hold at most one of delta and theta, at a finite value"
        )
    axis = over or (free.pop() if len(free) == 1 else None)
    draw_profiles(work, monitors, axis, Shift(**held))
