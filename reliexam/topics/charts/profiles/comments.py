"""ARL profiles in words: whether each is unbiased, and which is the quickest where."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from reliexam.derivation import listed, tex
from reliexam.topics.charts.profiles.axes import Axis
from reliexam.topics.charts.writing import precise

MATCHED = 1.05  # in-control ARLs this close are as good as equal
ALIKE = 0.15  # the relative gap within which two profiles tell the same story
TIED = 1.005
LARGEST_POWER = 9  # of ten; a longer ARL is as good as never, and collocation loses its digits
BIAS = 1.0001  # a peak this little above the in-control ARL is the numerical method's


@dataclass(frozen=True)
class Curve:
    name: str
    arl: Callable[[float], float]
    grid: tuple[float, ...]
    target: float
    is_scheme: bool

    @property
    def control(self) -> float:
        return self.arl(self.target)

    def peak(self) -> float:
        """Where the ARL is largest."""
        from scipy.optimize import minimize_scalar

        best = max(range(len(self.grid)), key=lambda i: self.arl(self.grid[i]))
        if best in (0, len(self.grid) - 1) or math.isinf(self.arl(self.grid[best])):
            return self.grid[best]
        low, high = self.grid[best - 1], self.grid[best + 1]
        options = {"xatol": (high - low) / 500}
        return float(minimize_scalar(lambda x: -self.arl(x), bounds=(low, high), options=options).x)


def figure_of(x: float, digits: int = 4) -> str:
    """LaTeX for an ARL or a shift, with no more digits than a reading needs."""
    if x > 10**LARGEST_POWER:
        return rf"\text{{over }} 10^{{{LARGEST_POWER}}}"
    if x >= 1e5:
        mantissa, exponent = f"{x:.1e}".split("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    return f"{x:.0f}" if x >= 1000 else tex(precise(x), digits)


def is_mirrored(curves: Sequence[Curve]) -> bool:
    """Whether every profile is the same for a shift and for its negative."""
    grid = curves[0].grid
    return grid[0] == -grid[-1] and all(
        math.isclose(curve.arl(x), curve.arl(-x), rel_tol=1e-6) for curve in curves for x in grid
    )


def _is_unbiased(curve: Curve) -> bool:
    ends = (curve.grid[0], curve.grid[-1])
    falls_away = all(BIAS * curve.arl(end) < curve.control < math.inf for end in ends)
    return falls_away and curve.arl(curve.peak()) <= BIAS * curve.control


def _shape(curve: Curve, axis: Axis, on_target: bool) -> str:
    """The predicate of a sentence about a profile that is not an unbiased one."""
    peak, control, parameter = curve.peak(), figure_of(curve.control), f"${axis.parameter}$"
    height, place = figure_of(curve.arl(peak)), rf"${axis.name} \approx {figure_of(round(peak, 6), 3)}$"
    if max(map(curve.arl, curve.grid)) <= BIAS * min(map(curve.arl, curve.grid)):
        return f"is flat: the chart does not react to {parameter}"
    if not on_target:
        return f"is highest at {place}, where the ARL is ${height}$"
    if curve.arl(peak) <= BIAS * curve.control and curve.target in axis.ends:
        way = "rises" if curve.target == axis.ends[0] else "falls"
        return f"drops from ${control}$ in control as {parameter} {way}"
    move = "fall" if peak < curve.target else "rise"
    if peak in (curve.grid[0], curve.grid[-1]) or math.isinf(curve.arl(peak)):
        return (
            f"climbs from ${control}$ in control as {parameter} {move}s, so it is **ARL-biased**: a {move}"
            f" in {parameter} makes signals rarer"
        )
    return (
        f"peaks at {place}, where the ARL is ${height}$ against ${control}$ in control, so it is"
        f" **ARL-biased**: a small {move} in {parameter} takes longer to signal than a false alarm does"
    )


def _shapes(curves: Sequence[Curve], axis: Axis, on_target: bool) -> str:
    unbiased = [curve for curve in curves if on_target and _is_unbiased(curve)]

    def subject(group: Sequence[Curve]) -> str:
        if len(group) == len(curves):
            return "The profile" if len(curves) == 1 else "Each profile"
        return f"The profile of {'each of ' * (len(group) > 1)}{listed([f'the {c.name}' for c in group])}"

    sentences = [f"{subject([c])} {_shape(c, axis, on_target)}." for c in curves if c not in unbiased]
    if unbiased:
        heights = [f"${figure_of(curve.control)}$" for curve in unbiased]
        peaks = f"{listed(heights)} respectively" if len(set(heights)) > 1 else heights[0]
        alone = "the scheme" if unbiased[0].is_scheme else "the chart"
        owner = "each chart" if len(unbiased) > 1 else alone
        sentences.append(
            f"{subject(unbiased)} peaks in control, at {peaks},"
            f" so {owner} is **ARL-unbiased**: on average, any rise or fall in ${axis.parameter}$ is"
            " signalled sooner than a false alarm is raised."
        )
    return " ".join(sentences)


def _quickest(curves: Sequence[Curve], x: float) -> Curve | None:
    first, second, *_ = sorted(curves, key=lambda curve: curve.arl(x))
    return first if second.arl(x) > TIED * first.arl(x) else None


def _crossing(before: Curve, after: Curve, start: float, stop: float) -> float:
    from scipy.optimize import brentq

    tolerance = abs(stop - start) / 500
    return float(brentq(lambda x: 1 / before.arl(x) - 1 / after.arl(x), start, stop, xtol=tolerance))


def _one_way(curves: Sequence[Curve], points: list[float], name: str) -> str:
    """Who is quickest along the points, which lead away from the target."""
    ranked = [(best, x) for x in points if (best := _quickest(curves, x))]
    stretches = [(best, [x for _, x in run]) for best, run in groupby(ranked, lambda pair: pair[0])]
    if not stretches:
        return "there is nothing to choose between them"
    verb = " is the quicker" if len(curves) == 2 else " is the quickest"
    if len(stretches) == 1:
        return f"the {stretches[0][0].name}{verb} throughout the range drawn"
    clauses: list[str] = []
    for (best, own), (following, later) in pairwise(stretches):
        crossing = figure_of(_crossing(best, following, own[-1], later[0]), 3)
        clauses.append(rf"the {best.name}{'' if clauses else verb} as far as ${name} \approx {crossing}$")
    return f"{', then '.join(clauses)}, and the {stretches[-1][0].name} for larger shifts"


def _instance(curves: Sequence[Curve], marks: Sequence[float], name: str) -> list[str]:
    """The tabulated shift at which the charts differ most, among those that a chart does detect."""
    ranked = {x: sorted(curves, key=lambda curve: curve.arl(x)) for x in marks}
    ratios = {x: r[-1].arl(x) / r[0].arl(x) for x, r in ranked.items() if r[-1].arl(x) < 10 * r[-1].control}
    if max(ratios.values(), default=1) <= MATCHED:
        return []
    x = max(ratios, key=lambda mark: ratios[mark])
    quick, slow = ranked[x][0], ranked[x][-1]
    return [
        f"At ${name} = {figure_of(x)}$, for instance, the {quick.name} needs ${figure_of(quick.arl(x))}$"
        f" samples on average and the {slow.name} ${figure_of(slow.arl(x))}$."
    ]


def _without_twins(curves: Sequence[Curve]) -> tuple[list[Curve], list[str]]:
    """Curves that hug each other cross often and to no purpose, so one speaks for both against the rest."""
    kept: list[Curve] = []
    sentences = []
    for curve in curves:
        for other in kept:
            pairs = [sorted((curve.arl(x), other.arl(x))) for x in curve.grid]
            gap = max(high / low - 1 if high > low else 0 for low, high in pairs)
            if gap < ALIKE:
                sentences.append(
                    f"The ARL of the {curve.name} stays within ${max(1, math.ceil(100 * gap))}\\%$ of the"
                    f" {other.name}'s, so the {other.name} can stand for both."
                )
                break
        else:
            kept.append(curve)
    return (kept, sentences) if len(kept) > 1 else (list(curves), [])


def _comparison(compared: Sequence[Curve], axis: Axis) -> list[str]:
    curves, twins = _without_twins(compared)
    target, grid, mirrored = axis.target, axis.grid, is_mirrored(curves)
    ways = {"a rise": [x for x in grid if x > target], "a fall": [x for x in reversed(grid) if x < target]}
    name = f"|{axis.name}|" if mirrored else axis.name
    if mirrored:
        ways = {"a shift": ways["a rise"]}
    readings = {way: _one_way(curves, points, name) for way, points in ways.items() if points}
    if len(readings) == 2 and len(set(readings.values())) == 1:
        readings = {"a rise or a fall": readings["a rise"]}
    marks = [x for x in axis.marks if x > target or (x < target and not mirrored)]
    sentences = [f"For {way} in ${axis.parameter}$, {reading}." for way, reading in readings.items()]
    return twins + sentences + _instance(curves, marks, name)


def read_profiles(curves: Sequence[Curve], axis: Axis, on_target: bool) -> list[str]:
    """Paragraphs. Unless the other parameter is `on_target`, no point of a profile is in control."""
    if len(curves) == 1:
        return [_shapes(curves, axis, on_target)]
    sentences = _comparison(curves, axis)
    jumpy, *_, calm = sorted(curves, key=lambda curve: curve.control)
    if on_target and calm.control > MATCHED * jumpy.control:
        sentences.append(f"The terms are not equal, however: the {jumpy.name} raises the most false alarms.")
    return [_shapes(curves, axis, on_target), " ".join(sentences)]
