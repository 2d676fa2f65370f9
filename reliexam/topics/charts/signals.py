"""The chart with its points, and what they say about the process."""

from dataclasses import dataclass
from itertools import groupby

import sympy
from sympy import Expr

from reliexam.derivation import Work, capital, listed, rule, stated, tex
from reliexam.derivation.figures import Level, Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import number, resolve, unknowns
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.limits import Limits, limits_of
from reliexam.topics.charts.limits.common import CL, LCL, UCL
from reliexam.topics.charts.model.chart import Chart, Numbers
from reliexam.topics.charts.model.kinds import PARAMETERS
from reliexam.topics.charts.numerics.constants import c4, range_moments
from reliexam.topics.charts.statistic import statistic_values, tabulate_points
from reliexam.topics.charts.writing import compared, precise, samples_named

SIGNAL = rule("chart_signal", "a chart signals when its statistic falls strictly outside the limits")
MOST_QUOTED = 3
SUSPICIOUS_RUN = 8  # points in a row on one side of the centre line


@dataclass(frozen=True)
class Point:
    """`beyond` is −1 below the lower limit, 1 above the upper one, and otherwise 0."""

    sample: int
    height: Expr
    beyond: int
    touches: str


def _centre(chart: Chart, limits: Limits) -> Expr | None:
    """The statistic's mean in control, if the standards give it."""
    process, name = limits.process, chart.kind.name
    if name == "cusum":
        return sympy.S.Zero
    if chart.kind.counts:
        centre = process.level * (1 if chart.kind.per_unit else chart.n)
    elif name == "s" or chart.kind.plots_ranges:
        centre = process.sd * precise(c4(chart.span) if name == "s" else range_moments(chart.span)[0])
    else:
        centre = process.mean if chart.kind.watches == "mean" else process.sd**2
    return None if unknowns(resolve(centre)) else resolve(centre)


def _placed(chart: Chart, limits: Limits, name: str, numbers: Numbers) -> list[Point]:
    points = []
    for sample, value in enumerate(numbers, chart.kind.first_sample):
        height = -value if name == "C_N^-" else value
        lower, upper = limits.of_sample(sample)
        below, above = compared(height, lower), compared(height, upper)
        # A statistic that rests on its own floor of 0 is not touching a limit.
        real = height != 0 or (chart.kind.watches == "mean" and chart.kind.name != "cusum") or limits.chances
        touches = "lower" if below == 0 else "upper" if above == 0 else ""
        points.append(Point(sample, height, (above > 0) - (below < 0), touches if real else ""))
    return points


def _series(points: list[Point], kind: str, label: str = "") -> Series:
    x, y = tuple(float(p.sample) for p in points), tuple(number(p.height) for p in points)
    return Series(x, y, kind, label)  # type: ignore[arg-type]


def _plot(chart: Chart, limits: Limits, tracks: dict[str, list[Point]]) -> Plot:
    names = {name: f"${'-' * (name == 'C_N^-')}{name}$" for name in tracks}
    series = [_series(points, "joined", names[name] * (len(tracks) > 1)) for name, points in tracks.items()]
    levels = []
    for end, (label, bound) in enumerate((("LCL", limits.lower), ("UCL", limits.upper))):
        if limits.each and bound.is_finite:
            x = tuple(i + 1 + half for i in range(len(limits.each)) for half in (-0.5, 0.5))
            y = tuple(number(pair[end]) for pair in limits.each for _ in "ab")
            series.append(Series(x, y, "guide", "" if series[-1].kind == "guide" else "Control limits"))
        elif bound.is_finite and not (chart.kind.name == "cusum" and bound == 0):
            levels.append(Level(number(bound), label))
    if (centre := _centre(chart, limits)) is not None:
        levels.append(Level(number(centre), "" if chart.kind.name == "cusum" else "CL", solid=True))
    if flagged := [point for points in tracks.values() for point in points if point.beyond]:
        series.append(_series(flagged, "flagged"))
    y_label = "Cumulative sum" if len(tracks) > 1 else next(iter(names.values()))
    return Plot(tuple(series), "Sample $N$", y_label, tuple(levels), whole_x=True)


def _state_signals(work: Work, limits: Limits, tracks: dict[str, list[Point]], found: list[int]) -> None:
    name = next(iter(tracks))
    if name.startswith("C_"):
        sums = name if len(tracks) == 1 else r"\max\{C_N^+, C_N^-\}"
        condition = f"{sums} > {tex(max(limits.upper, -limits.lower))}"
    elif limits.each:
        condition = rf"{name} \notin [{LCL}_N,\ {UCL}_N]"
    elif limits.lower.is_infinite:
        condition = f"{name} > {tex(limits.upper)}"
    elif limits.upper.is_infinite:
        condition = f"{name} < {tex(limits.lower)}"
    else:
        condition = rf"{name} \notin [{tex(limits.lower)},\ {tex(limits.upper)}]"

    def agrees_in_floats(point: Point) -> bool:
        height, lower, upper = map(number, (point.height, *limits.of_sample(point.sample)))
        return height in (lower, upper) or (lower < height < upper) != bool(point.beyond)

    numbers = rf"\{{{', '.join(map(str, found))}\}}" if found else r"\emptyset"
    holds = all(agrees_in_floats(point) for points in tracks.values() for point in points)
    work.claim(rf"\{{N : {condition}\}}", "=", numbers, SIGNAL, holds)


def _lie(points: list[Point], where: str) -> str:
    numbers = sorted({point.sample for point in points})
    return f"{samples_named(numbers)} lie{'s' * (len(numbers) == 1)} {where}"


def _heights(chart: Chart, points: list[Point]) -> str:
    """The values of a few points that signal, in brackets."""
    if len(points) > MOST_QUOTED or chart.kind.has_memory:
        return ""
    values = [f"${stated(chart.statistic(str(p.sample), observed=True), p.height)}$" for p in points]
    return f" ({listed(values)})"


def _longest_run(points: list[Point], centre: Expr | None) -> list[Point]:
    if centre is None:
        return []
    sides = groupby(points, lambda point: compared(point.height, centre))
    return max((list(run) for side, run in sides if side), key=len, default=[])


def _reading(chart: Chart, limits: Limits, points: list[Point]) -> str:
    excluded = chart.data.excluded if chart.data.are_values or not chart.values else ()
    if chart.kind.name == "mr":
        excluded += tuple(sample + 1 for sample in excluded)
    fresh = sorted((p for p in points if p.beyond and p.sample not in excluded), key=lambda p: p.sample)
    sentences = []
    if old := [p for p in points if p.beyond and p.sample in excluded]:
        sentences.append(capital(_lie(old, "outside the limits, but had been set aside already.")))
    parameter = PARAMETERS[chart.kind.watches]
    if fresh:
        places = {1: "above the upper limit", -1: "below the lower limit"}
        groups = {first.beyond: [p for p in fresh if p.beyond == first.beyond] for first in fresh}
        where = listed([_lie(group, places[side]) + _heights(chart, group) for side, group in groups.items()])
        change = "a change" if len(groups) > 1 else "an increase" if 1 in groups else "a decrease"
        sentences.append(
            f"{capital(where)}, so the process is deemed **out of control**: the chart points to {change} in"
            f" {parameter}, and an assignable cause should be sought."
        )
    else:
        none = "No other point" if old else "No point"
        sentences.append(f"{none} falls outside the limits, so {parameter} is deemed **in control**.")
    for end, limit in enumerate(("lower", "upper")):
        if touching := [p for p in points if p.touches == limit]:
            effect = "which is not a signal"
            if limits.chances:
                effect = f"where a draw gives a signal with probability ${tex(limits.chances[end])}$"
            sentences.append(capital(_lie(touching, f"exactly on the {limit} limit, {effect}.")))
    overlapping = chart.kind.has_memory or chart.kind.name == "mr"  # whose points come in runs anyway
    run = [] if overlapping or fresh else _longest_run(points, _centre(chart, limits))
    if len(run) >= SUSPICIOUS_RUN:
        sentences.append(
            f"Samples {run[0].sample} to {run[-1].sample} all fall on one side of the centre line, however,"
            " which a runs rule would flag."
        )
    return " ".join(sentences)


def find_signals(work: Work, chart: Chart) -> list[int]:
    if not chart.observations:
        usual = "counts or values" if chart.kind.counts else "samples or values"
        sources = "two or more values" if chart.kind.name == "mr" else usual
        raise Refusal(f"this chart has no points to plot; give it {sources}")
    limits = limits_of(work, chart)
    require_numbers("signals", limits.lower, limits.upper)
    values = statistic_values(work, chart, limits.process)
    tracks = {name: _placed(chart, limits, name, numbers) for name, numbers in values.items()}
    points = [point for track in tracks.values() for point in track]
    found = sorted({point.sample for point in points if point.beyond})
    work.heading("Is the process in control?", chart.title)
    if not chart.kind.has_memory:
        tabulate_points(work, chart)
    if chart.kind.name != "cusum" and (centre := _centre(chart, limits)) is not None:
        work.say(f"The points are plotted around the centre line ${stated(CL, centre)}$.")
    marked = f"signals at {samples_named(found)}" if found else "no signal"
    work.figure(_plot(chart, limits, tracks), f"The {chart.title} of the data, with {marked}")
    _state_signals(work, limits, tracks, found)
    work.say(_reading(chart, limits, points))
    return found
