"""`type: control_chart`: its keys, and which of them each kind of chart takes."""

from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Annotated, Any

import sympy
from sympy import Expr

from reliexam.derivation import listed
from reliexam.derivation.arguments import NonNegative, OpenProbability, Positive, Range
from reliexam.errors import Refusal
from reliexam.formula import plain, resolve, unknowns
from reliexam.topics.catalogue import model_type
from reliexam.topics.charts.model import declared_data
from reliexam.topics.charts.model.chart import Chart, Data, Estimate, LimitRule, Side
from reliexam.topics.charts.model.kinds import KINDS, Kind, KindName

LARGEST_SAMPLE = 1_000_000
LONGEST_ARL = 10**8

Finite = Annotated[Expr, Range(lambda x: abs(x) < float("inf"), "a finite number")]
Smoothing = Annotated[Expr, Range(lambda x: 0 < x <= 1, "above 0 and at most 1", (0, 1))]
Arl = Annotated[Expr, Range(lambda x: 1 < x <= LONGEST_ARL, f"above 1 and at most {LONGEST_ARL}", (1, None))]
Alpha = Annotated[
    Expr, Range(lambda x: 1 / LONGEST_ARL <= x < 1, "below 1 and at least 1e-8 (such as 0.002)", (0, 1))
]

_MEASURED = ("mean", "sd", "samples", "means", "ranges", "sds", "mean_range", "mean_sd", "estimate")
_KEYS = {"mean": _MEASURED, "sd": _MEASURED, "p": ("p", "counts"), "rate": ("rate", "counts")}
_CLASHES = [
    *product(["samples"], ["means", "ranges", "sds"]),
    *combinations(["sd", "mean_range", "mean_sd"], 2),
]
_FOR_SAMPLES = {"individuals": "xbar", "mr": "r"}
_OWN_KEYS = {"ewma": ("smoothing",), "ewma_s2": ("smoothing",), "cusum": ("k", "h")}


@dataclass(frozen=True)
class LimitKeys:
    """One of: so many standard deviations, the probability of a false alarm, or the in-control ARL."""

    sigmas: Positive | None = None
    alpha: Alpha | None = None
    arl: Arl | None = None
    unbiased_arl: Arl | None = None


def _check_keys(kind: Kind, given: dict[str, Any]) -> None:
    own = _OWN_KEYS.get(kind.name, ())
    allowed = (*_KEYS[kind.watches], *own)
    for key in given:
        if key not in allowed:
            raise Refusal(f"the {kind.name} chart has no use for {key}; it takes {listed(allowed)}", (key,))
    if own and own[0] not in given:
        what = {"k": "the reference value in standard errors", "smoothing": "the weight of the newest sample"}
        raise Refusal(f"the {kind.name} chart needs {own[0]}, {what[own[0]]}", ("chart",))
    for key in ("k", "h"):
        if key in given and unknowns(given[key]):
            raise Refusal(f"{key} must be a number", (key,))
    for first, second in _CLASHES:
        if first in given and second in given:
            raise Refusal(f"give either {first} or {second}, not both", (second,))


def _size(kind: Kind, n: Expr | None, data: Data) -> Expr:
    if data.samples:
        size = len(data.samples[0])
        if n is not None and n != size:
            raise Refusal(f"n is {plain(n)}, but the samples have {size} measurements each", ("n",))
        n = sympy.Integer(size)
    n = sympy.S.One if n is None else n
    if unknowns(n):
        if data or kind.name in ("r", "s", "mr", "individuals"):
            what = "a chart with data" if data else f"the {kind.name} chart"
            raise Refusal(f"n must be a number for {what}; give {unknowns(n)[0]} a value", ("n",))
        return n
    for size in data.sizes or [n]:
        if size > LARGEST_SAMPLE or (kind.watches != "rate" and not size.is_Integer):
            raise Refusal(f"n must be a whole number up to {LARGEST_SAMPLE}, not {plain(size)}", ("n",))
    if kind.name in _FOR_SAMPLES and n != 1:
        raise Refusal(
            f"the {kind.name} chart takes one observation at a time; use chart: {_FOR_SAMPLES[kind.name]}",
            ("chart",),
        )
    if n == 1 and ((kind.watches == "sd" and kind.name != "mr") or data.ranges or data.variances):
        raise Refusal(
            "a sample of one has no spread; give the sample size n, which must be 2 or more, or use chart: mr"
            " for the moving ranges of single values",
            ("n",),
        )
    return n


def _given_limits(kind: Kind, limits: list[Expr], side: Side) -> LimitRule:
    pair = tuple(map(resolve, limits))
    if len(pair) != 2:
        raise Refusal("limits in a list must be [lower, upper]", ("limits",))
    if pair[0] == pair[1] or (pair[1] - pair[0]).is_extended_negative:
        raise Refusal("the lower limit must lie below the upper one; write [lower, upper]", ("limits",))
    if kind.watches != "mean" and pair[1].is_extended_negative:
        raise Refusal("this chart's statistic is never negative, so its upper limit cannot be", ("limits",))
    if side != "both":
        raise Refusal(
            "given limits say where the chart signals; remove side, and write oo for no limit", ("side",)
        )
    return LimitRule("given", given=pair)


def _limit_rule(kind: Kind, limits: LimitKeys | list[Expr] | None, h: Expr | None, side: Side) -> LimitRule:
    if isinstance(limits, list):
        rule = _given_limits(kind, limits, side)
    else:
        chosen = {key: v for key, v in vars(limits or LimitKeys(sympy.Integer(3))).items() if v is not None}
        if len(chosen) != 1:
            raise Refusal("limits needs exactly one of sigmas, alpha, arl and unbiased_arl", ("limits",))
        by, value = chosen.popitem()
        rule = LimitRule(by, resolve(value))  # type: ignore[arg-type]
    if kind.name == "cusum":
        if h is not None and limits is None:
            return LimitRule("h", resolve(h))
        if h is not None or rule.by not in ("arl", "unbiased_arl"):
            raise Refusal("a cusum chart needs either h, or limits: {arl: ...} to find h from", ("limits",))
    if kind.name == "mr" and rule.by in ("arl", "unbiased_arl"):
        raise Refusal(
            "an mr chart has no run length to design for; use limits: {sigmas: ...} or {alpha: ...}",
            ("limits",),
        )
    if rule.by == "unbiased_arl" and side != "both":
        raise Refusal("ARL-unbiased limits are two-sided; remove side, or use limits: {arl: ...}", ("side",))
    if kind.name == "ewma_s2" and rule.by == "alpha":
        raise Refusal(
            "an ewma_s2 chart has no fixed probability of a false alarm; use limits: {arl: ...}", ("limits",)
        )
    if kind.name == "ewma_s2" and side == "lower":
        raise Refusal("an ewma_s2 chart needs an upper limit; use side: both or upper", ("side",))
    return rule


def _estimate(kind: Kind, asked: Estimate | None, data: Data, summary: Estimate | None) -> Estimate:
    possible = {"range": data.ranges, "s": data.variances, "pooled": data.variances}
    if asked and (summary or asked) != asked:
        raise Refusal(f"estimate: {asked} does not fit the mean {summary} that is given", ("estimate",))
    if asked and not summary and not possible[asked]:
        needs = "ranges" if asked == "range" else "sds"
        raise Refusal(f"estimate: {asked} needs samples of two or more, or {needs}", ("estimate",))
    if chosen := asked or summary:
        return chosen
    if data.variances and (kind.name == "s" or not data.ranges):
        return "pooled" if data.are_values and kind.name != "s" else "s"
    return "range"


@model_type("control_chart")
def control_chart(
    *,
    chart: KindName,
    n: Positive | list[Positive] | None = None,
    mean: Finite | None = None,
    sd: Positive | None = None,
    p: OpenProbability | None = None,
    rate: Positive | None = None,
    samples: list[list[Expr]] | None = None,
    means: list[Expr] | None = None,
    ranges: list[NonNegative] | None = None,
    sds: list[NonNegative] | None = None,
    mean_range: Positive | None = None,
    mean_sd: Positive | None = None,
    counts: list[NonNegative] | None = None,
    values: list[Expr] | None = None,
    exclude: list[int] | None = None,
    estimate: Estimate | None = None,
    limits: LimitKeys | list[Expr] | None = None,
    side: Side = "both",
    smoothing: Smoothing | None = None,
    k: NonNegative | None = None,
    h: Positive | None = None,
) -> Chart:
    """A control chart for samples of size `n` (by default 1, or the length of the rows of `samples`).

    The standards are `mean` and `sd` (of one item), `p`, or `rate` (defects per unit). What is missing is
    estimated from `samples`, from `means` with `ranges` or `sds`, from `mean_range` or `mean_sd`, from
    `counts`, or from `values`, leaving out the samples in `exclude`. `estimate` picks the mean range, the
    mean standard deviation or the pooled variance. `values` are the points plotted; an EWMA or CUSUM chart
    accumulates them, and an `mr` chart plots their moving ranges.

    `limits` is `{sigmas: 3}` (the default), `{alpha:}`, `{arl:}`, `{unbiased_arl:}` or
    `[lower, upper]`, and `side` makes a chart one-sided. EWMA charts take `smoothing`; a CUSUM chart takes
    `k` and `h` in standard errors. On p and u charts `n` may be a list, with a size for each sample.
    """
    keys = dict(locals())
    kind = KINDS[chart]
    general = ("chart", "n", "values", "exclude", "limits", "side")
    _check_keys(kind, {key: item for key, item in keys.items() if item is not None and key not in general})
    sizes = n if isinstance(n, list) else None
    if sizes is not None and not (kind.per_unit and (counts is None) != (values is None)):
        raise Refusal("only a p or u chart, with counts or values, takes a size for each sample", ("n",))
    points = declared_data.numbers_of(values, "values")
    data = declared_data.summarised(
        means=means, ranges=ranges, sds=sds, counts=counts, n=sizes, **({"values": values} if sizes else {})
    )
    if samples is not None:
        data = declared_data.measured(samples)
    size = _size(kind, data.sizes[0] if isinstance(n, list) else n and resolve(n), data)
    each = data.sizes or (size,) * max(len(data), len(points))
    declared_data.check_counts(data.counts, each, kind)
    if points and kind.counts and unknowns(size):
        raise Refusal(f"n must be a number for a chart with data; give {unknowns(size)[0]} a value", ("n",))
    declared_data.check_values(points, size, kind)
    if points and not data:
        data = replace(declared_data.plotted(kind, points, each), sizes=data.sizes)
    elif kind.watches == "mean" and not data.means and len(points) == len(data):
        data = replace(data, means=points)  # the plotted means of the samples whose ranges are given
    data = replace(declared_data.without(data, exclude or []), sizes=each if len(set(each)) > 1 else ())
    rule = _limit_rule(kind, limits, h, side)
    if data.sizes and rule.by != "sigmas":
        raise Refusal("samples of different sizes take only limits: {sigmas: ...}", ("limits",))
    summary: Estimate | None = "range" if mean_range else "s" if mean_sd else None
    if summary and (unknowns(size) or (size == 1 and not (mean_range and chart in _FOR_SAMPLES))):
        raise Refusal("a mean range or deviation needs the sample size n, a number from 2 up", ("n",))
    mean, sd, level, spread = (
        x if x is None else resolve(x) for x in (mean, sd, p or rate, mean_range or mean_sd)
    )
    how = _estimate(kind, estimate, data, summary)
    weight, allowance = resolve(smoothing or 1), resolve(k or 0)
    return Chart(kind, size, rule, side, data, points, how, mean, sd, level, spread, weight, allowance)
