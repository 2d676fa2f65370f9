"""Estimates of the reliability function that assume no law."""

from bisect import bisect
from collections.abc import Sequence
from typing import Any, Literal

from sympy import Expr

from reliexam.derivation import Result, Work, rule, rules, stated
from reliexam.derivation.arguments import NonNegative
from reliexam.derivation.figures import Plot
from reliexam.errors import Refusal
from reliexam.formula import (
    Binding,
    Label,
    decimal,
    form,
    latex,
    name_latex,
    number,
    plain,
    resolve,
    substituted,
    unknowns,
)
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.nonparametric.ranks import Positions, ranks_of
from reliexam.topics.life_data.writing import about, numeral, series, table_rows, time_latex, worked

Method = Literal["kaplan_meier", "mean_rank", "median_rank"]

KAPLAN_MEIER = rule("kaplan_meier", "the Kaplan-Meier product-limit estimate")


def _letter(work: Work) -> str:
    return rf"\hat{{{name_latex(work.notation.reliability)}}}"


def _risk_sets(failures: Any, censored: Any) -> tuple[Any, Any, Any]:
    """For each distinct failure time: the index of its first failure, the failures, and the units at risk."""
    import numpy as np

    distinct, first, failed = np.unique(failures, return_index=True, return_counts=True)
    return first, failed, len(failures) + len(censored) - first - np.searchsorted(censored, distinct)


def _distinct(data: LifeData) -> list[Expr]:
    return [data.failures[i] for i in _risk_sets(*data.arrays)[0]]


def _product_limit(failures: Any, censored: Any) -> Any:
    _, failed, at_risk = _risk_sets(failures, censored)
    return ((at_risk - failed) / at_risk).cumprod()


def _kaplan_meier(work: Work, data: LifeData) -> Any:
    failures, censored = data.arrays
    (first, failed, at_risk), estimates = _risk_sets(failures, censored), _product_limit(failures, censored)
    work.heading("Kaplan-Meier estimate")
    tie = " A unit censored at $t_j$ is still at risk then." if set(failures) & set(censored) else ""
    work.say(f"At each distinct failure time $t_j$, $d_j$ of the $n_j$ units at risk fail.{tie}")
    letter = _letter(work)
    product = Label(r"\prod_{j:\, t_j \leq t} \left(1 - \frac{d_j}{n_j}\right)", binding=Binding.OPERATOR)
    work.chain(f"{letter}(t)").equals(product, KAPLAN_MEIER)
    rows = []
    for j in table_rows(len(first)):
        factor = form("a/b", a=at_risk[j] - failed[j], b=at_risk[j])
        step = form("R × f", R=decimal(estimates[j - 1]), f=factor) if j else factor
        time = numeral(data.failures[first[j]])
        rows.append([j + 1, time, at_risk[j], failed[j], worked(step, decimal(estimates[j]))])
    work.table(["$j$", "$t_j$", "$n_j$", "$d_j$", f"${letter}(t_j)$"], rows)
    # Efron's redistribution to the right reaches the same estimate by another road.
    holds = abs(_redistributed(data) - estimates[-1]) < 1e-9
    last = f"{letter}({time_latex(data.failures[-1])})"
    work.establish(stated(last, estimates[-1]), KAPLAN_MEIER, holds, "numeric")
    if len(censored):
        work.slip(
            "Censored units are at risk until they leave the study: do not drop them from the sample.",
            lambda: _answer(_product_limit(failures, censored[:0])),
        )
    return estimates


def _redistributed(data: LifeData) -> float:
    """The chance left after the last failure, if each censored unit hands its share to those after it."""
    failures, censored = data.arrays
    share, left = 1 / data.n, 1.0
    units = sorted([(t, False) for t in failures] + [(t, True) for t in censored])
    for place, (_, is_censored) in enumerate(units, 1):
        if not is_censored:
            left -= share
        elif place < data.n:
            share += share / (data.n - place)
    return left


def _from_ranks(work: Work, data: LifeData, positions: Positions) -> Any:
    ranks = ranks_of(data, positions)
    first, failed, _ = _risk_sets(*data.arrays)
    last = first + failed - 1
    work.heading("Estimate from ranks")
    ranks.explain(work)
    letter = _letter(work)
    tie = " At a tied time, the highest of its ranks counts." if len(last) < data.r else ""
    work.say(rf"Then ${letter}(t_{{(i)}}) = 1 - \hat{{F}}(t_{{(i)}})$.{tie}")
    rows = [
        [
            *ranks.cells(i),
            worked(substituted(ranks.position(decimal(ranks.ranks[i]))), decimal(ranks.shares[i])),
            decimal(1 - ranks.shares[i]),
        ]
        for i in last[table_rows(len(last))]
    ]
    work.table([*ranks.header(), r"$\hat{F}(t_{(i)})$", f"${letter}(t_{{(i)}})$"], rows)
    work.slip(
        "These estimate the chance of failure; the reliability is its complement.",
        lambda: _answer(ranks.shares[last]),
    )
    return 1 - ranks.shares[last]


def _answer(estimates: Sequence[float]) -> list[Any]:
    return [as_sympy(float(estimate)) for estimate in estimates]


def _reading(data: LifeData, distinct: Sequence[Any], estimates: Sequence[float], steps: bool) -> str:
    half = next((time for time, share in zip(distinct, estimates, strict=True) if share <= 0.5 + 1e-12), None)
    if half is None:
        return (
            f"The estimate is still ${about(estimates[-1])}$ at the last failure, so more than half of the"
            f" units are estimated to outlive $t = {time_latex(distinct[-1])}$, and the median is not"
            " reached."
        )
    words = (
        f"The estimate first reaches $0.5$ or less at $t = {time_latex(half)}$, which estimates the median"
        " life."
    )
    place = distinct.index(half)
    if not steps and place and estimates[place] < 0.5 - 1e-12:
        before, after = map(time_latex, distinct[place - 1 : place + 1])
        words = (
            f"The estimate passes $0.5$, which marks the median life, between $t = {before}$ and ${after}$."
        )
    if data.censored and data.censored[-1] >= distinct[-1]:
        words += f" It says nothing beyond the last observation, at ${time_latex(data.censored[-1])}$."
    return words


def _estimates(work: Work, data: LifeData, method: Method) -> Any:
    """The table, the figure and its reading."""
    data.introduce(work)
    estimates = _kaplan_meier(work, data) if method == "kaplan_meier" else _from_ranks(work, data, method)
    distinct = _distinct(data)
    x, y, censored = [0, *map(float, distinct)], [1, *estimates], data.arrays[1]
    if method == "kaplan_meier":
        end = max([x[-1], *censored[-1:]])
        curves = [series([*x, end], [*y, y[-1]], "steps", "estimate" if len(censored) else "")]
        if len(censored):
            heights = [y[bisect(x, time) - 1] for time in censored]
            curves.append(series(censored, heights, "points", "censored"))
    else:
        curves = [series(x, y, "joined" if len(x) <= 60 else "line")]
    words = _reading(data, distinct, estimates, steps=method == "kaplan_meier")
    plot = Plot(tuple(curves), "$t$", f"${_letter(work)}(t)$", y_range=(0, 1.05))
    work.figure(plot, words, "Estimated reliability function")
    work.say(words)
    return estimates


def _at_time(work: Work, data: LifeData, method: Method, t: Expr) -> Result:
    if unknowns(t):
        raise Refusal("t must be a number; leave it out for the estimate at every failure time")
    table = work.once(("empirical reliability", data, method), lambda: _estimates(work, data, method))
    work.slips.clear()  # they are lists, for the whole table
    distinct, time = _distinct(data), latex(numeral(resolve(t)))
    passed = bisect(distinct, number(t), key=float)
    estimate = as_sympy(float(table.value[passed - 1]) if passed else 1)
    last = max([distinct[-1], *data.censored[-1:]])
    if number(t) > float(last) and estimate != 0:
        raise Refusal(
            f"the data end at {plain(numeral(last))}, and say nothing about a later time; use a fit(...)"
        )
    work.heading(f"Estimate at $t = {time}$")
    if passed:
        before = time_latex(distinct[passed - 1])
        work.say(f"We take the estimate at the last failure up to that time, which is at ${before}$.")
        chain = work.chain(f"{_letter(work)}({time})").equals(f"{_letter(work)}({before})", rules.DEFINITION)
    else:
        work.say("No unit had failed by then.")
        chain = work.chain(f"{_letter(work)}({time})")
    chain.equals(decimal(estimate), table.rule)
    return Result(estimate)


@query
def empirical_reliability(
    work: Work, data: LifeData, /, *, method: Method = "kaplan_meier", t: NonNegative | None = None
) -> Result:
    """The estimated reliability just after each distinct failure time, with a table and a figure.

    `kaplan_meier` is the product-limit estimate, `mean_rank` is 1 - i/(n + 1), and `median_rank` is
    1 - (i - 0.3)/(n + 0.4). Censored data get Johnson's adjusted ranks, and a tie takes its highest rank.
    With `t`, the answer is the one estimate at that time, which is that of the last failure up to it.
    """
    data.need_lifetimes("an empirical reliability function")
    if t is not None:
        return _at_time(work, data, method, t)
    estimates = _estimates(work, data, method)
    work.remember(("empirical reliability", data, method), estimates)
    return Result(_answer(estimates))
