"""The probability plot of a fit, and its reading."""

import math
from typing import Any

from reliexam.derivation import Work, rule, stated
from reliexam.derivation.figures import Plot
from reliexam.formula import latex, number, symbol
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.fitting.fitted import Fitted, family_title
from reliexam.topics.life_data.fitting.paper import (
    Points,
    ordinate,
    points_of,
    takes_logarithms,
    x_latex,
    y_latex,
)
from reliexam.topics.life_data.fitting.regression import position_table
from reliexam.topics.life_data.nonparametric.ranks import TITLES
from reliexam.topics.life_data.writing import series

STRAIGHTNESS = rule("probability_plot", "a sample from the law lies near a straight line on its paper")
FEWEST_TO_READ = 4
STRAIGHT, FAIRLY_STRAIGHT = 0.95, 0.9  # shares of the variation in y that the fitted line explains
EXACTLY_STRAIGHT, NEARLY_EXACT = 0.995, 0.98
BENT = 0.6  # share of what a straight line leaves unexplained that a parabola takes up


def _line(model: Fitted, x: Any) -> Any:
    first, *others = map(number, model.law.parameters.values())
    if model.family == "exponential":
        return first * x
    return first * (x - math.log(others[0])) if model.family == "weibull" else (x - first) / others[0]


def _bend(points: Points) -> str:
    """`upwards` or `downwards` if the points follow a curve, otherwise nothing."""
    import numpy as np

    x = (points.x - points.x.mean()) / points.x.std()
    powers = np.vander(x, 3)
    parabola = np.linalg.lstsq(powers, points.y, rcond=None)[0]
    left, before = ((powers @ parabola - points.y) ** 2).mean(), (1 - points.r_squared) * points.y.var()
    if len(x) < 2 * FEWEST_TO_READ or points.r_squared > EXACTLY_STRAIGHT or left > (1 - BENT) * before:
        return ""
    return "upwards" if parabola[0] > 0 else "downwards"


def _reading(model: Fitted, points: Points) -> str:
    if len(set(points.x)) < FEWEST_TO_READ:
        return "There are too few distinct failure times to judge the fit from the plot."
    law, quality = f"the {family_title(model.family)} law", f"${stated('R^2', points.r_squared)}$"
    explained = 1 - ((points.y - _line(model, points.x)) ** 2).mean() / points.y.var()
    bend = _bend(points)
    if bend and explained >= NEARLY_EXACT:
        return (
            f"The points lie close to the fitted line ({quality}), though they bend slightly {bend},"
            f" so {law} describes these data well, except perhaps in the tails."
        )
    if bend:
        verdict = "only a rough" if explained >= FAIRLY_STRAIGHT else "a poor"
        return (
            f"The points bend {bend} instead of following the line ({quality}), so {law} is {verdict} model."
        )
    if explained >= STRAIGHT:
        return f"The points lie close to the fitted line ({quality}), so {law} describes these data well."
    if explained >= FAIRLY_STRAIGHT:
        return f"The points follow the fitted line with some scatter ({quality}), so {law} is a fair model."
    if points.r_squared >= FAIRLY_STRAIGHT:
        return (
            f"The points are fairly straight ({quality}), but they depart from the fitted line, so"
            " the fit is doubtful."
        )
    few = ", though a sample this small often scatters as much" if len(points.x) < 10 else ""
    return f"The points stray from the fitted line ({quality}), which casts doubt on {law}{few}."


def _establish_line(work: Work, model: Fitted) -> None:
    """The line that is drawn must pass through the fitted law's own quartiles."""
    quartiles = {order: number(model.law.formula("quantile", p=order)) for order in (0.25, 0.75)}
    x = {order: math.log(t) if takes_logarithms(model.family) else t for order, t in quartiles.items()}
    holds = all(abs(_line(model, x[order]) - ordinate(model.family, order)) < 1e-6 for order in x)
    intercept, slope = _line(model, 0), _line(model, 1) - _line(model, 0)
    line = float(intercept) + float(slope) * symbol("x", "real")
    work.establish(rf"y \approx {latex(line)}", STRAIGHTNESS, holds, "numeric")


@query
def probability_plot(work: Work, fitted: Fitted, /) -> None:
    """The failures and the fitted law on that law's probability paper, with a reading.

    The points are at the positions of a rank regression, or at median ranks for maximum likelihood.
    """
    data, family = fitted.data, fitted.family
    data.need_lifetimes("a probability plot")
    positions = fitted.positions or "median_rank"
    points = points_of(data, family, positions)
    data.introduce(work)
    table = work.once(
        ("plotting positions", data, family, positions), lambda: position_table(work, family, points)
    )
    work.heading("Probability plot")
    x_label, y_label = x_latex(family, "t"), y_latex(family, r"\hat{F}")
    work.say(
        f"On these axes {family_title(family)} data lie near a straight line. The points are"
        f" those of the table {table.where}."
    )
    margin = 0.05 * (points.x[-1] - points.x[0] or 1)
    ends = [0 if family == "exponential" else points.x[0] - margin, points.x[-1] + margin]
    curves = (
        series(points.x, points.y, "points", "failures"),
        series(ends, [_line(fitted, x) for x in ends], "line", "fitted law"),
    )
    words = _reading(fitted, points)
    caption = f"{family.capitalize()} probability plot, with {TITLES[positions]}"
    work.figure(Plot(curves, f"$x = {x_label}$", f"$y = {y_label}$"), f"{caption}. {words}", caption)
    work.say(words)
    _establish_line(work, fitted)
