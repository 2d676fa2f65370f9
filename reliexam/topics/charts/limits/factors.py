"""The tabulated factors (A2, D3, B4...) with which textbooks write 3-sigma limits that come from data."""

import sympy

from reliexam.derivation import Work, stated
from reliexam.formula import resolve
from reliexam.topics.charts.estimates import MEAN_MOVING_RANGE, Missing
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.constants import c4, range_moments
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import precise

FACTOR_DIGITS = 4


def remark_on_factors(work: Work, chart: Chart, process: Process, centre: str = "") -> None:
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
