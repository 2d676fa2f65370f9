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
