"""The binomial or Poisson count behind a p-, np-, c- or u-chart."""

import sympy
from sympy import Expr

from reliexam.derivation.numbers_in_prose import written
from reliexam.formula import form, number, resolve
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.unbiased import CountLaw
from reliexam.topics.charts.writing import compared


def count_law(chart: Chart, level: Expr) -> CountLaw:
    return CountLaw(number(chart.n * level), int(chart.n) if chart.kind.watches == "p" else None)


def count_cdf(chart: Chart, count: int, level: Expr) -> Expr:
    """P(Y ≤ count), as it is written."""
    if chart.kind.watches == "p":
        return form("binomial_cdf(k, n, p)", k=count, n=chart.n, p=written(level))
    return form("poisson_cdf(k, mean)", k=count, mean=written(chart.n * level))


def count_variance(chart: Chart, level: Expr, n: Expr) -> Expr:
    """The variance of the count per item or unit, as it is written."""
    template = {"p": "x (1 - x)/n", "c": "x"}.get(chart.level_name, "x/n")
    return form(template, x=level, n=n)


def whole_part(bound: Expr) -> int:
    """The floor of a number, which is that number if it is whole but for the last digits of a root."""
    nearest = round(number(bound))
    return nearest - (compared(resolve(bound), sympy.Integer(nearest)) < 0)


def quiet_counts(chart: Chart, lower: Expr, upper: Expr) -> tuple[int, int | None]:
    """The smallest and the largest count that do not signal; no largest if every large count is quiet."""
    scale = chart.n if chart.kind.per_unit else 1
    low = 0 if lower <= 0 else -whole_part(-scale * lower)
    high = None if upper.is_infinite else whole_part(scale * upper)
    return low, None if high is not None and chart.kind.watches == "p" and high >= chart.n else high
