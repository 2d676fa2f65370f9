"""The binomial or Poisson count behind a p-, np-, c- or u-chart."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import written
from reliexam.formula import form, number, resolve
from reliexam.probability.laws.discrete import Binomial, Poisson
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.writing import compared


def count_law(chart: Chart, level: Expr, held: Callable[[Expr], Any] = number) -> Binomial | Poisson:
    """`held` makes a parameter a double, or whatever else the law is wanted in."""
    return (
        Binomial(int(chart.n), held(level)) if chart.kind.watches == "p" else Poisson(held(chart.n * level))
    )


def count_cdf(chart: Chart, count: int, level: Expr) -> Expr:
    """P(Y ≤ count), as it is written."""
    return count_law(chart, level, written).formula("cdf", c=count)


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
