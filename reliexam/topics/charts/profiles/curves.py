"""ARL profiles: the curves, a table of their values, and how they compare."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from reliexam.derivation import Work, capital, listed, literal, rule, stated, tex
from reliexam.derivation.figures import Level, Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import number, resolve
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.limits import limits_of
from reliexam.topics.charts.model.chart import Chart, Monitor
from reliexam.topics.charts.model.joint import JointScheme, introduce
from reliexam.topics.charts.profiles.axes import Axis, axes_for
from reliexam.topics.charts.profiles.comments import Curve, figure_of, is_mirrored, read_profiles
from reliexam.topics.charts.recursion import set_out_method
from reliexam.topics.charts.run_length.average import average_run_length
from reliexam.topics.charts.run_length.geometric import state_geometric
from reliexam.topics.charts.run_length.runs import ARL, Run, has_memory, quick_arl, require_run_length
from reliexam.topics.charts.run_length.shift import Request, Shift, define_shift, state_assumptions
from reliexam.topics.charts.run_length.signal_chance import derive_formula
from reliexam.topics.charts.writing import precise

MOST_CURVES = 6
HEADROOM = 30  # how far above the in-control ARL a curve is followed
PROFILE = rule("arl_at_each_shift", "the ARL at each shift")


def _described(chart: Chart, title: str) -> list[str]:
    """The title with each thing that may tell this chart from another of its kind, most telling first."""
    by, value = chart.rule.by, tex(chart.rule.value)
    settings = (("n", chart.n), (r"\lambda", chart.smoothing), ("k", chart.k))
    symbol = {"alpha": r"\alpha", "h": "h"}.get(by, f"{ARL}_0")
    by_limits = {
        "sigmas": f"${value}$-sigma {title}",
        "unbiased_arl": f"unbiased {title}",
        "given": f"{title} with given limits",
    }
    others = [f"{title} with ${stated(*pair)}$" for pair in settings]
    return [*others, by_limits.get(by, f"{title} with ${symbol} = {value}$")]


def _name(monitor: Monitor, monitors: Sequence[Monitor]) -> str:
    twins = [other for other in monitors if other.title == monitor.title]
    if len(twins) == 1:
        return monitor.title
    for descriptions in zip(*(_described(twin.charts[0], twin.title) for twin in twins), strict=True):
        if len(set(descriptions)) == len(twins):
            return descriptions[twins.index(monitor)]
    return f"{monitor.title} *{literal(monitor.name.replace('_', ' '))}*"


def _moved(runs: Sequence[Run], axis: Axis, x: float) -> tuple[Run, ...]:
    return tuple(axis.moved(run, precise(x)) for run in runs)


def _curve(work: Work, name: str, monitor: Monitor, runs: Sequence[Run], axis: Axis) -> Curve:
    """The quick route draws the curve; the verified working of `arl` vouches for it at one point."""
    arl = cache(lambda x: quick_arl(_moved(runs, axis, x)))
    curve = Curve(name, arl, axis.grid, axis.target, isinstance(monitor, JointScheme))
    x = min(axis.marks[1:-1], key=curve.arl)
    paper = Work(replace(work.settings, tables=False))
    worked = number(average_run_length(paper, monitor, _moved(runs, axis, x)))
    where = stated(axis.name, precise(x))
    statement = rf"{ARL}_{{{monitor.tag}}} \approx {figure_of(curve.arl(x))} \text{{ at }} {where}"
    work.establish(statement, PROFILE, math.isclose(curve.arl(x), worked, rel_tol=1e-3), "numeric")
    return curve


def _draw(work: Work, curves: Sequence[Curve], axis: Axis) -> None:
    heights = [curve.arl(x) for curve in curves for x in curve.grid if math.isfinite(curve.arl(x))]
    controls = [curve.control for curve in curves if math.isfinite(curve.control)]
    top = min(max(heights, default=10), HEADROOM * max(controls, default=1e3))
    names = [capital(curve.name) if len(curves) > 1 else "" for curve in curves]
    series = tuple(
        Series(curve.grid, tuple(min(curve.arl(x), 1e6 * top) for x in curve.grid), "line", name)
        for name, curve in zip(names, curves, strict=True)
    )
    target = () if axis.target in axis.ends else (Level(axis.target, vertical=True),)
    plot = Plot(series, f"${axis.name}$", "ARL", target, axis.ends, (0.9, 1.6 * top), log_y=True)
    passes = listed([f"the {curve.name}'s is ${figure_of(curve.control)}$" for curve in curves])
    work.figure(plot, f"The ARL against the shift in ${axis.parameter}$, on a log scale; with none, {passes}")
    mirrored = is_mirrored(curves)
    marks = [x for x in axis.marks if x >= axis.target or not mirrored]
    header = [f"$|{axis.name}|$" if mirrored else f"${axis.name}$", *(f"${figure_of(x)}$" for x in marks)]
    rows = [
        [name or "ARL", *(f"${figure_of(curve.arl(x))}$" for x in marks)]
        for name, curve in zip(names, curves, strict=True)
    ]
    work.table(header, rows, row_headings=True)


def _prepare(work: Work, monitor: Monitor, held: Shift) -> list[Run]:
    require_run_length(monitor)
    runs = []
    for chart in monitor.charts:
        limits = limits_of(work, chart)
        shift = replace(held, level=resolve(limits.process.level))
        state_assumptions(work, chart, Request(delta=held.delta or None))
        require_numbers("an ARL profile", resolve(shift.level), chart.n)
        runs.append(Run(chart, limits, shift))
        if chart.kind.has_memory:
            set_out_method(work, chart)
        else:
            derive_formula(work, runs[-1])
    introduce(work, monitor)
    return runs


def draw_profiles(work: Work, monitors: Sequence[Monitor], over: str | None, held: Shift) -> None:
    if not 0 < len(monitors) <= MOST_CURVES:
        raise Refusal(f"arl_profile(...) takes from 1 to {MOST_CURVES} charts or joint schemes")
    groups = [_prepare(work, monitor, held) for monitor in monitors]
    charts = [chart for monitor in monitors for chart in monitor.charts]
    title = "ARL profiles" if len(monitors) > 1 else f"ARL profile of the {monitors[0].title}"
    for axis in axes_for(groups, over):
        other = stated(r"\theta", held.theta) if axis.parameter == r"\mu" else stated(r"\delta", held.delta)
        work.heading(title, f"${other}$" * any(chart.kind.watches == "mean" for chart in charts))
        for chart in charts:
            define_shift(work, chart)
        if not all(map(has_memory, groups)):
            state_geometric(work)
        curves = [
            _curve(work, _name(m, monitors), m, runs, axis) for m, runs in zip(monitors, groups, strict=True)
        ]
        _draw(work, curves, axis)
        work.heading("Comment")
        for paragraph in read_profiles(curves, axis, on_target=held == Shift()):
            work.say(paragraph)
