"""From an EWMA or CUSUM chart to its standardised recursion, and the method that the sheet names."""

import math

import sympy

from reliexam.derivation import Work, rule
from reliexam.errors import Refusal
from reliexam.formula import number, resolve
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.recursions import MeanRecursion, Recursion, VarianceRecursion
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.run_length.shift import define_shift

INTEGRAL_EQUATION = rule("arl_integral_equation", "the ARL's integral equation, solved numerically", "num.")

_NYSTROM = (
    "Gauss–Legendre quadrature (Nyström's method) turns this into the linear system"
    r" $(\mathbf{I} - \mathbf{Q})\,\underline{A} = \underline{1}$ for the values of $A$ at the nodes."
)
_COLLOCATION = (
    "This is solved by collocation: $A$ is taken to be a polynomial between the points"
    r" $l/(1 - \lambda)^i$, where it has kinks, and the integrals are found by Gauss–Legendre quadrature."
)


def _standardised(chart: Chart, lower: float, upper: float) -> Recursion:
    smoothing = number(chart.smoothing)
    if chart.kind.name == "ewma_s2":
        return VarianceRecursion(smoothing, int(chart.n) - 1, max(lower, 0.0), upper)
    if chart.kind.name == "ewma":
        return MeanRecursion(1 - smoothing, smoothing, 0.0, lower, upper, chart.side)
    side = "paired" if chart.side == "both" else chart.side
    return MeanRecursion(1.0, 1.0, number(chart.k), lower, upper, side)


def of_width(chart: Chart, width: float) -> Recursion:
    """With the limits `width` long-run standard deviations from the target; for a CUSUM, with h = `width`."""
    smoothing = number(chart.smoothing)
    reach = width * math.sqrt(smoothing / (2 - smoothing))
    if chart.kind.name != "ewma_s2":
        return _standardised(chart, -reach, reach)
    reach *= math.sqrt(2 / (int(chart.n) - 1))
    return _standardised(chart, 0 if chart.side == "upper" else 1 - reach, 1 + reach)


def of_limits(chart: Chart, process: Process, lower: sympy.Expr, upper: sympy.Expr) -> Recursion:
    ends = [lower, upper]
    if chart.kind.name == "ewma":
        mean, error = resolve(process.mean), resolve(process.standard_error)
        ends = [end if end.is_finite is False else sympy.expand((end - mean) / error) for end in ends]
    elif chart.kind.name == "ewma_s2":
        ends = [sympy.expand(end / resolve(process.sd) ** 2) for end in ends]
    require_numbers(f"the run length of the {chart.kind.name} chart", *ends, chart.smoothing)
    low, high = map(number, ends)
    unbounded = math.isinf(high) or (math.isinf(low) and chart.kind.name == "ewma")
    if chart.rule.by == "given" and (unbounded or not low < (chart.kind.name == "ewma_s2") < high):
        raise Refusal(
            "the run length needs finite limits on either side of the target, where the statistic starts;"
            " for a one-sided chart use side, with limits: {sigmas: ...}"
        )
    return _standardised(chart, low, high)


def _equation(chart: Chart) -> tuple[str, str]:
    """What z measures, and the right side of the equation for A(z)."""
    if chart.kind.name == "ewma_s2":
        density = r"f_{\chi^2_{(n-1)}}\left(\frac{y - (1 - \lambda) z}{c}\right)"
        return (
            r"$Z_N/\sigma_0^2$ stands at $z$, and let $l$ and $u$ be the limits in the same units and"
            r" $c = \lambda\theta^2/(n - 1)$",
            rf"1 + \frac{{1}}{{c}} \int_l^u A(y)\,{density}\,dy",
        )
    mirror = r" (the lower one is its mirror image, with $-\delta$ for $\delta$)" * (chart.side != "upper")
    if chart.kind.name == "cusum":
        return (
            f"upper sum stands at $z${mirror}",
            r"1 + A(0)\,\Phi\left(\frac{k - z - \delta}{\theta}\right) + \frac{1}{\theta} \int_0^h A(y)\,"
            r"\phi\left(\frac{y + k - z - \delta}{\theta}\right) dy",
        )
    kernel = r"A(y)\,\phi\left(\frac{y - (1 - \lambda) z - \lambda\delta}{\lambda\theta}\right) dy"
    place = "stands $z$ standard errors from the target"
    if chart.side == "both":
        return (
            f"statistic {place}, and let $l$ and $u$ be the limits on the same scale",
            rf"1 + \frac{{1}}{{\lambda\theta}} \int_l^u {kernel}",
        )
    held = r"A(0)\,\Phi\left(-\frac{(1 - \lambda) z + \lambda\delta}{\lambda\theta}\right)"
    return (
        f"upper statistic{mirror} {place}, and let $u$ be its limit on the same scale",
        rf"1 + {held} + \frac{{1}}{{\lambda\theta}} \int_0^u {kernel}",
    )


def _set_out(work: Work, chart: Chart) -> None:
    is_variance = chart.kind.name == "ewma_s2"
    state, equation = _equation(chart)
    work.heading(f"Run length of the {chart.title}")
    define_shift(work, chart)
    work.say_once("The statistic depends on the earlier samples, so the run length is not geometric.")
    work.say(
        f"Let $A(z)$ be the ARL when {'' if is_variance else 'the '}{state}."
        " Conditioning on the next sample gives"
    )
    work.display(f"A(z) = {equation}.")
    result = f"The chart's ARL is $A({int(is_variance)})$."
    if chart.kind.name == "cusum" and chart.side == "both":
        result = (
            "This gives $A^+(0)$ for the upper sum and $A^-(0)$ for the lower one. When either signals the"
            " other is at 0, so their reciprocals add up to that of the chart's ARL."
        )
    method = _COLLOCATION if is_variance else _NYSTROM
    if not is_variance and not work.first_time("nystrom"):
        method = "This too is solved by Gauss–Legendre quadrature."
    work.say(f"{method} {result} The values are numerical approximations, refined until they settle.")


def set_out_method(work: Work, chart: Chart) -> str:
    """Give the integral equation, once; the result is the part that has it, if that is an earlier one."""
    return work.once(("run length method", chart.kind.name, chart.side), lambda: _set_out(work, chart)).place
