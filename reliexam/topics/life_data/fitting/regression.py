"""Rank regression: a least-squares line on probability paper."""

import math
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Rule, Work, as_number, rule, rules
from reliexam.derivation.lookups import at_places
from reliexam.formula import TIME, Binding, Known, Label, decimal, form, name_latex, symbol
from reliexam.formula.numeric.evaluate import PRECISE
from reliexam.formula.print.style import current_style
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import LAWS, Family, family_title, letters
from reliexam.topics.life_data.fitting.paper import Points, points_of, takes_logarithms, x_latex, y_latex
from reliexam.topics.life_data.nonparametric.ranks import Positions
from reliexam.topics.life_data.writing import numbers_in, table_rows, total_of

LINEARISED = rule("probability_paper", "the distribution function is a straight line on probability paper")
LEAST_SQUARES = rule("least_squares", "least squares, of y on x")
CORRELATION = rule("r_squared", "the square of the correlation between x and y")

# The line in the law's parameters p and q; and those in its intercept a and its slope b.
_NORMAL_LINE = "(1/q) x - p/q", ("-a/b", "1/b")
_LINES = {
    "exponential": ("p x", ("b",)),
    "weibull": ("p x - p ln(q)", ("b", "exp(-a/b)")),
    "lognormal": _NORMAL_LINE,
    "normal": _NORMAL_LINE,
}


def _linearise(work: Work, family: Family) -> None:
    work.heading(f"The {family_title(family)} law as a straight line")
    parameters = [symbol(name) for name in letters(work, family)]
    law = LAWS[family](*parameters)
    x = form("ln(t)" if takes_logarithms(family) else "t", t=TIME)
    survival = law.formula("reliability")
    if family in ("exponential", "weibull"):
        cdf = form("1 - R", R=survival)
        ordinate = form("ln(-ln(R))" if family == "weibull" else "-ln(R)", R=survival)
    else:
        cdf = survival.args[1].args[0]
        ordinate = cdf.operands[0]
    line = form(_LINES[family][0], x=x, **dict(zip("pq", parameters, strict=False)))
    equations = work.equations().state("F(t)", cdf, rules.DEFINITION)
    equations.so(Label(y_latex(family, "F(t)"), ordinate), line, LINEARISED)
    shape = "$y = bx$, through the origin" if family == "exponential" else "$y = a + bx$"
    work.say(
        f"With $x = {x_latex(family, 't')}$ and $y = {y_latex(family, 'F(t)')}$, this is a line {shape}."
    )


def _leading_zeros(column: Any) -> int:
    """After the decimal point, in the column's largest entry."""
    largest = abs(column).max()
    return max(-math.floor(math.log10(largest)) - 1, 0) if largest else 0


def position_table(work: Work, family: Family, points: Points) -> None:
    ranks, share = points.ranks, r"\hat{F}_i"
    work.heading("Plotting positions")
    ranks.explain(work)
    if len(set(points.x)) < len(points.x):
        work.say("Tied failures take successive ranks.")
    columns = {f"${share}$": ranks.shares}
    if takes_logarithms(family):
        columns[r"$x_i = \ln(t_{(i)})$"] = points.x
    columns[f"$y_i = {y_latex(family, share)}$"] = points.y
    places = max(current_style().digits - 1, 1)  # so that the decimal points line up
    rows = [
        [*ranks.cells(i), *(at_places(c[i], places + _leading_zeros(c)) for c in columns.values())]
        for i in table_rows(len(points.x))
    ]
    work.table([*ranks.header(), *columns], rows)


def _sums(work: Work, points: Points) -> dict[str, Any]:
    """Added with spare digits, since the formulas subtract nearly equal products of them."""
    x, y = ([PRECISE.mpf(float(number)) for number in axis] for axis in (points.x, points.y))
    totals = {
        "X": ("x_i", PRECISE.fsum(x) if total_of(points.x) else 0),
        "Y": ("y_i", PRECISE.fsum(y) if total_of(points.y) else 0),
        "U": ("x_i^2", PRECISE.fdot(x, x)),
        "V": ("y_i^2", PRECISE.fdot(y, y)),
        "W": ("x_i y_i", PRECISE.fdot(x, y)),
    }
    sums = {key: Label(rf"\sum {body}", total, Binding.PRODUCT) for key, (body, total) in totals.items()}
    work.table([f"${s.text}$" for s in sums.values()], [[decimal(s.meaning) for s in sums.values()]])
    return sums


def _computed(work: Work, head: Any, formula: Expr, reason: Rule) -> Expr:
    chain = numbers_in(work.chain(head).equals(formula, reason))
    number = as_number(chain.value)
    chain.equals(decimal(number), rules.ARITHMETIC)
    return number


def regression_estimates(
    work: Work, data: LifeData, family: Family, positions: Positions, names: list[str]
) -> tuple[list[Expr], Expr]:
    """The law's parameters, and the squared correlation."""
    points = points_of(data, family, positions)
    _linearise(work, family)
    position_table(work, family, points)
    work.remember(("plotting positions", data, family, positions), points)
    work.heading("Least-squares line", "regression of $y$ on $x$")
    work.say(f"The sums over the ${data.r_name} = {data.r}$ points are:")
    parts = _sums(work, points) | {"n": Known(data.r_name, data.r)}
    if family == "exponential":
        slope = Label("b", points.x @ points.y / (points.x @ points.x))
        parts["b"] = Known("b", _computed(work, slope, form("W/U", **parts), LEAST_SQUARES))
        squared = form("(n × W - X × Y)^2/((n × U - X^2) (n × V - Y^2))", **parts)
    else:
        centred = points.x - points.x.mean()
        slope = Label("b", centred @ points.y / (centred @ centred))
        formula = form("(n × W - X × Y)/(n × U - X^2)", **parts)
        parts["b"] = Known("b", _computed(work, slope, formula, LEAST_SQUARES))
        parts["a"] = Known("a", _computed(work, "a", form("(Y - b X)/n", **parts), LEAST_SQUARES))
        squared = form("b × ((n × W - X × Y)/(n × V - Y^2))", **parts)
    r_squared = _computed(work, Label("R^2", points.r_squared), squared, CORRELATION)
    work.heading("Estimates")
    estimates = [
        _computed(work, name_latex(name), form(template, **parts), LINEARISED)
        for name, template in zip(names, _LINES[family][1], strict=True)
    ]
    return estimates, min(r_squared, sympy.S.One)
