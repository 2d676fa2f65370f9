"""Limits of the X̄-chart and of the individuals chart."""

from sympy import Expr

from reliexam.derivation import Work, written
from reliexam.formula import form, latex, named, resolve, unknowns
from reliexam.topics.charts.limits.common import (
    PROBABILITY_LIMITS,
    SIGMA_LIMITS,
    Limits,
    both_limits,
    false_alarm,
    mirrored,
    tail_share,
)
from reliexam.topics.charts.limits.factors import remark_on_factors
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import derive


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
        remark_on_factors(work, chart, process, latex(process.mean))
    return Limits(process, lower, upper, alpha)
