"""Limits of the Shewhart charts for measurements: X̄ and individuals, R, S and S²."""

import sympy
from sympy import Expr

from reliexam.derivation import Work, rules, stated, written
from reliexam.formula import Known, Label, form, latex, named, number, resolve, symbol, unknowns
from reliexam.formula.numeric.normal_range import range_density
from reliexam.topics.charts.estimates import (
    MEAN_MOVING_RANGE,
    Missing,
    range_constants,
    require_numbers,
    sd_constant,
)
from reliexam.topics.charts.limits.common import (
    PROBABILITY_LIMITS,
    SIGMA_LIMITS,
    UNBIASED_LIMITS,
    Limits,
    both_limits,
    false_alarm,
    mirrored,
    tail_share,
)
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.constants import c4, range_moments, range_quantile
from reliexam.topics.charts.numerics.unbiased import chi2_bounds, range_bounds
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import derive, precise

FACTOR_DIGITS = 4
_FROM_PIVOT = {"r": "x × sigma", "mr": "x × sigma", "s": "sigma sqrt(x/(n - 1))", "s2": "sigma^2/(n - 1) × x"}
CHI2 = r"\chi^2_{(n-1)}"


def _remark_on_factors(work: Work, chart: Chart, process: Process, centre: str = "") -> None:
    """The tabulated factors (A2, D3, B4...) with which textbooks write 3-sigma limits that come from data."""
    data, by_range = chart.data, chart.estimate == "range"
    moving = chart.kind.name == "mr"
    estimated = chart.sd is None and (data.ranges or data.variances or chart.mean_spread or moving)
    usual = (chart.rule.by, chart.rule.value, chart.side) == ("sigmas", 3, "both")
    if not (estimated and usual) or chart.estimate == "pooled" or resolve(process.sd).has(Missing):
        return
    n, spread = chart.span, MEAN_MOVING_RANGE if moving else r"\bar{R}" if by_range else r"\bar{s}"
    mean = precise(range_moments(n)[0] if by_range else c4(n))
    if chart.kind.name == "xbar":
        name, constant = ("A_2", "d_2") if by_range else ("A_3", "c_4")
        factor = stated(rf"{name} = 3/({constant}\sqrt{{n}})", 3 / (mean * sympy.sqrt(n)), FACTOR_DIGITS)
        work.say_once(rf"These are the limits ${centre} \mp {name}{spread}$, with ${factor}$.")
    elif chart.kind.plots_ranges if by_range else chart.kind.name == "s":
        letter, sd = ("D", range_moments(n)[1]) if by_range else ("B", sympy.sqrt(1 - mean**2))
        low = stated(f"{letter}_3", max(1 - 3 * sd / mean, 0), FACTOR_DIGITS)
        high = stated(f"{letter}_4", 1 + 3 * sd / mean, FACTOR_DIGITS)
        work.say(
            f"These are the limits ${letter}_3{spread}$ and ${letter}_4{spread}$, with ${low}$ and ${high}$."
        )


def normal_multiplier(work: Work, chart: Chart, alpha: Expr) -> Expr:
    quantile = form("Phi_inv(1 - tail)", tail=tail_share(chart, alpha))
    return named("L", derive(work, "L", quantile, PROBABILITY_LIMITS))


def mean_limits(work: Work, chart: Chart, process: Process) -> Limits:
    alpha, multiplier, reason = None, written(chart.rule.value), SIGMA_LIMITS
    if chart.rule.by != "sigmas":
        alpha, reason = false_alarm(work, chart), PROBABILITY_LIMITS
        if chart.rule.by == "unbiased_arl":
            work.say(
                r"The normal density is symmetric, so equal tails make the ARL largest at $\mu = \mu_0$."
            )
        multiplier = normal_multiplier(work, chart, alpha)
    formulas = mirrored("mu ± L × error", mu=process.mean, L=multiplier, error=process.standard_error)
    lower, upper = both_limits(work, chart, formulas, reason)
    if chart.n != 1 and not unknowns(resolve(process.mean)):
        _remark_on_factors(work, chart, process, latex(process.mean))
    return Limits(process, lower, upper, alpha)


def pivot_cdf(chart: Chart, point: Expr, freedom: Expr | None = None) -> Expr:
    """The c.d.f. of R/σ, or of (n − 1)S²/σ², as it is written."""
    if chart.kind.plots_ranges:
        return form("range_cdf(w, n)", w=point, n=chart.span)
    return form("chi2_cdf(x, v)", x=point, v=written(chart.n - 1) if freedom is None else freedom)


def state_pivot(work: Work, chart: Chart) -> None:
    if not work.first_time("pivot", chart.kind.plots_ranges):
        return
    sigma = chart.letter("sigma")
    if chart.kind.plots_ranges:
        work.say(f"The relative range $W_n = R/{sigma}$ of $n$ normal observations has the c.d.f.")
        work.display(r"F_{W_n}(w) = n \int_{-\infty}^{\infty} \phi(x)\,[\Phi(x + w) - \Phi(x)]^{n-1}\,dx,")
        work.say("which is evaluated here by the trapezoid rule.")
    else:
        work.say(rf"For normal samples, $(n - 1)S_N^2/{sigma}^2 \sim {CHI2}$.")


def _sigma_formulas(work: Work, chart: Chart, process: Process) -> tuple[Expr, Expr]:
    parts = {"sigma": process.sd, "L": written(chart.rule.value)}
    if chart.kind.plots_ranges:
        d2, d3 = range_constants(chart.span)
        work.say(
            rf"${chart.statistic()}$ has mean $d_2\sigma$ and standard deviation $d_3\sigma$, where"
            f" ${stated(d2)}$ and ${stated(d3)}$ for the range of {chart.span} observations."
        )
        return mirrored("(mean ± L sd) × sigma", mean=d2, sd=d3, **parts)
    if chart.kind.name == "s":
        work.say(r"$S_N$ has mean $c_4\sigma$ and standard deviation $\sigma\sqrt{1 - c_4^2}$.")
        return mirrored("(c ± L sqrt(1 - c^2)) × sigma", c=sd_constant(work, chart.n), **parts)
    work.say(r"$S_N^2$ has mean $\sigma^2$ and standard deviation $\sigma^2\sqrt{2/(n - 1)}$.")
    return mirrored("(1 ± L sqrt(2/(n - 1))) × sigma^2", n=process.n, **parts)


def _quantile(work: Work, chart: Chart, tail: Expr, upper: bool) -> Expr:
    name, order = ("b", form("1 - tail", tail=tail)) if upper else ("a", tail)
    if not chart.kind.plots_ranges:
        quantile = form("chi2_inv(q, f)", q=order, f=written(chart.n - 1))
        return named(name, derive(work, name, quantile, PROBABILITY_LIMITS))
    require_numbers("a quantile of the range", resolve(tail))
    point = precise(range_quantile(number(tail), chart.span, upper))
    solving = work.equations({symbol(name): point})
    solving.state(pivot_cdf(chart, symbol(name)), order, PROBABILITY_LIMITS)
    solving.so(symbol(name), written(point), rules.NUMERICAL)
    return Known(name, point)


def _density(chart: Chart, name: str, point: Expr) -> Label:
    if chart.kind.name == "r":
        return Label(f"f_{{W_{{{chart.n}}}}}({name})", range_density(float(point), int(chart.n)))
    half = precise(chart.n - 1) / 2
    height = sympy.exp((half - 1) * sympy.log(point / 2) - point / 2 - sympy.loggamma(half)) / 2
    return Label(f"f_{{{CHI2}}}({name})", height)


def _unbiased_bounds(work: Work, chart: Chart, alpha: Expr) -> list[Expr]:
    require_numbers("ARL-unbiased limits", resolve(alpha), chart.n)
    n, is_range = int(chart.n), chart.kind.name == "r"
    bounds = range_bounds(number(alpha), n) if is_range else chi2_bounds(number(alpha), n - 1)
    low, high = map(precise, bounds)
    a, b, sigma = symbol("a"), symbol("b"), chart.letter("sigma")
    work.say(
        rf"Let the chart signal when this variable, with ${sigma} = \sigma_0$, leaves $[a, b]$. The"
        rf" probability of that must be $\alpha$ in control, where its derivative with respect to ${sigma}$"
        " must vanish:"
    )
    freedom = form("n - 1", n=named("n", n))
    conditions = work.equations({a: low, b: high}, tolerance=1e-7)
    inside = form("y - x", y=pivot_cdf(chart, b, freedom), x=pivot_cdf(chart, a, freedom))
    conditions.state(inside, form("1 - alpha", alpha=alpha), UNBIASED_LIMITS)
    sides = (form("x f", x=x, f=_density(chart, x.name, point)) for x, point in ((a, low), (b, high)))
    conditions.state(next(sides), next(sides), UNBIASED_LIMITS)
    work.say(f"Solved numerically (Brent's method), these give ${stated(a, low)}$ and ${stated(b, high)}$.")
    return [Known("a", low), Known("b", high)]


def spread_limits(work: Work, chart: Chart, process: Process) -> Limits:
    if chart.rule.by == "sigmas":
        lower, upper = both_limits(work, chart, _sigma_formulas(work, chart, process), SIGMA_LIMITS)
        _remark_on_factors(work, chart, process)
        return Limits(process, lower, upper)
    alpha = false_alarm(work, chart)
    state_pivot(work, chart)
    if chart.rule.by == "unbiased_arl":
        bounds = _unbiased_bounds(work, chart, alpha)
    else:
        tail = tail_share(chart, alpha)
        share = latex(tail, small=True)
        leaves = {
            "both": f"The quantiles $a$ and $b$ leave ${share}$ in each tail of this distribution.",
            "upper": f"The quantile $b$ leaves ${share}$ in the upper tail of this distribution.",
            "lower": f"The quantile $a$ leaves ${share}$ in the lower tail of this distribution.",
        }
        work.say(leaves[chart.side])
        bounds = [
            sympy.S.One if chart.side == "upper" else _quantile(work, chart, tail, upper=False),
            sympy.S.One if chart.side == "lower" else _quantile(work, chart, tail, upper=True),
        ]
    low, high = (form(_FROM_PIVOT[chart.kind.name], x=x, sigma=process.sd, n=process.n) for x in bounds)
    return Limits(process, *both_limits(work, chart, (low, high), PROBABILITY_LIMITS), alpha)
