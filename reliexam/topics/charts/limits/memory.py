"""Limits of the EWMA, CUSUM and EWMA-S² charts."""

from sympy import Expr

from reliexam.derivation import Work, rules, stated, tex, written
from reliexam.formula import Known, form, latex, named, number, resolve
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.limits.common import (
    LCL,
    SIGMA_LIMITS,
    UCL,
    UNBIASED_LIMITS,
    Limits,
    both_limits,
    mirrored,
)
from reliexam.topics.charts.limits.measurements import normal_multiplier
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.calibration import slope, unbiased_variance_limits, width_for
from reliexam.topics.charts.numerics.recursions import Recursion, average
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.recursion import INTEGRAL_EQUATION, of_width
from reliexam.topics.charts.writing import precise

CHECKING_FINENESS = 2  # finer than the search's, so that its result is tested afresh


def _confirm(work: Work, chart: Chart, recursion: Recursion) -> None:
    achieved = average(recursion, 0.0, 1.0, CHECKING_FINENESS)
    holds = abs(achieved / number(chart.rule.value) - 1) < 1e-5
    work.establish(rf"\mathrm{{ARL}}_0 = {tex(chart.rule.value)}", INTEGRAL_EQUATION, holds, "numeric")


def _searched_width(work: Work, chart: Chart, name: str) -> Expr:
    require_numbers("limits with a given ARL", chart.rule.value, chart.smoothing)
    if chart.kind.name == "ewma_s2":
        require_numbers("limits with a given ARL", chart.n)
    width = width_for(number(chart.rule.value), lambda trial: of_width(chart, trial))
    if chart.rule.by == "unbiased_arl":
        work.say(
            r"The normal density is symmetric, so symmetric limits make the ARL largest at $\mu = \mu_0$."
        )
    meaning = "the decision interval $h$" if name == "h" else "the number $L$ of standard deviations"
    work.say(
        f"The in-control ARL grows with {meaning}. A root search (Brent's method) on the ARL, found each time"
        f" from its integral equation by Gauss–Legendre quadrature, reaches ${tex(chart.rule.value)}$ at"
        f" ${stated(name, precise(width))}$."
    )
    _confirm(work, chart, of_width(chart, width))
    return Known(name, precise(width))


def _cusum_limits(work: Work, chart: Chart, process: Process) -> Limits:
    h = named("h", chart.rule.value) if chart.rule.by == "h" else _searched_width(work, chart, "h")
    sums = {"both": "either sum", "upper": "$C_N^+$", "lower": "$C_N^-$"}[chart.side]
    drawn = "; $C_N^-$ is drawn below the axis" * (chart.side != "upper")
    work.say(f"The chart signals when {sums} exceeds the decision interval ${stated(h)}${drawn}.")
    lower, upper = -resolve(h) * int(chart.side != "upper"), resolve(h) * int(chart.side != "lower")
    pair = form("[a, b]", a=form("-h", h=h) if lower else 0, b=h if upper else 0)
    chain = work.chain(rf"[{LCL},\ {UCL}]").equals(pair, rules.DEFINITION)
    chain.equals([written(lower), written(upper)], rules.SUBSTITUTION)
    return Limits(process, lower, upper)


def _unbiased_variance(work: Work, chart: Chart, process: Process) -> Limits:
    require_numbers("ARL-unbiased limits", chart.rule.value, chart.smoothing, chart.n)
    recursion = unbiased_variance_limits(number(chart.rule.value), number(chart.smoothing), int(chart.n) - 1)
    low, high = Known("l", precise(recursion.lower)), Known("u", precise(recursion.upper))
    work.say(
        r"The limits $l\sigma_0^2$ and $u\sigma_0^2$ must give an in-control ARL of"
        rf" ${tex(chart.rule.value)}$, and an ARL whose derivative with respect to $\sigma$ vanishes there."
        " Powell's method, with each ARL found from its integral equation by collocation, gives"
        f" ${stated(low)}$ and ${stated(high)}$."
    )
    _confirm(work, chart, recursion)
    flat = abs(slope(recursion, CHECKING_FINENESS)) < 1e-3
    work.establish(r"\mathrm{ARL}'(1) = 0", UNBIASED_LIMITS, flat, "numeric")
    lower, upper = (form("x × sigma^2", x=x, sigma=process.sd) for x in (low, high))
    return Limits(process, *both_limits(work, chart, (lower, upper), UNBIASED_LIMITS))


def memory_limits(work: Work, chart: Chart, process: Process) -> Limits:
    if chart.kind.name == "cusum":
        return _cusum_limits(work, chart, process)
    if chart.kind.name == "ewma_s2" and chart.rule.by == "unbiased_arl":
        return _unbiased_variance(work, chart, process)
    ratio = latex(form("w/(2 - w)", w=chart.weight), small=True)
    variance = f"${ratio}$ times that of ${chart.statistic()}$"
    work.say(
        f"As $N$ grows, the variance of $Z_N$ tends to {variance}, and the limits use this value."
        if chart.side == "both" or chart.kind.name == "ewma_s2"
        else f"The limit uses the long-run variance of an EWMA that is never reset, {variance}."
    )
    if chart.rule.by == "sigmas":
        width = written(chart.rule.value)
    elif chart.rule.by == "alpha":
        alpha = rf"$\alpha = {tex(chart.rule.value)}$"
        work.say(
            f"In the long run a point falls outside with probability {alpha}."
            if chart.side == "both"
            else f"That EWMA would pass the limit with probability {alpha} in the long run. This one is held"
            " at the target and passes it more often, so the probability is only approximate."
        )
        width = normal_multiplier(work, chart, named("alpha", chart.rule.value))
    else:
        width = _searched_width(work, chart, "L")
    parts = {"L": width, "w": chart.weight, "n": process.n, "sigma": process.sd}
    if chart.kind.name == "ewma":
        template = "mu ± L × error × sqrt(w/(2 - w))"
        formulas = mirrored(template, mu=process.mean, error=process.standard_error, **parts)
    else:
        formulas = mirrored("(1 ± L sqrt(w/(2 - w) × 2/(n - 1))) × sigma^2", **parts)
    return Limits(process, *both_limits(work, chart, formulas, SIGMA_LIMITS))
