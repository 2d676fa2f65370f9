"""The plot of any formula, with its reading."""

import math

from sympy import Expr

from reliexam.derivation import Work, listed, rule
from reliexam.derivation.arguments import Formula, Variable
from reliexam.errors import Refusal
from reliexam.formula import Known, Label, decimal, latex, number, unknowns, value
from reliexam.topics.catalogue import query
from reliexam.topics.formulas.curves import comparison, curve, picture
from reliexam.topics.formulas.labels import name_of, titled
from reliexam.topics.formulas.validity import stretch

SAMPLED = rule("plotted", "the formula evaluated over the range")
MOST_VALUES_NAMED = 4
MOST_CURVES = 6


@query
def plot(work: Work, f: list[Formula] | Formula, x: Variable, a: Expr, b: Expr, /) -> None:
    """A plot of the formula `f` for `x` from `a` to `b`, with a reading of its shape.

    A list of formulas is drawn in one figure, and the reading says where two of them cross.
    Every other symbol needs a value, as in `plot(h, t, 0, 5) where lambda = 1`.
    """
    if unknowns(a, b):
        raise Refusal("the range of a plot must be two numbers; give its symbols values with `where`")
    low, high = number(a), number(b)
    if not math.isfinite(high - low) or low >= high:
        raise Refusal("a plot needs a finite range with its smaller end first, such as plot(f, t, 0, 10)")
    low, high, remark = stretch(x, low, high)
    formulas, variable = f if isinstance(f, list) else [f], latex(x.symbol)
    span = rf"{latex(decimal(low))} \leq {variable} \leq {latex(decimal(high))}"
    if not 1 <= len(formulas) <= MOST_CURVES:
        raise Refusal(f"a plot takes from 1 to {MOST_CURVES} formulas, not {len(formulas)}")
    alone = len(formulas) == 1
    knowns = sorted({known for formula in formulas for known in value(formula).atoms(Known)}, key=str)
    values = ", ".join(f"${latex(known)} = {latex(known.known, small=True)}$" for known in knowns)
    work.heading(
        titled("Plot", formulas[0]) if alone else "Plot", values * (len(knowns) <= MOST_VALUES_NAMED)
    )
    curves, readings, names = [], [], []
    for index, formula in enumerate(formulas, 1):
        if not (name := name_of(formula)):
            name = f"f({variable})" if alone else f"f_{index}({variable})"
            work.display(f"{name} = {latex(formula)}")
        curves.append(curve(formula, x.symbol, low, high, "" if alone else f"${name}$"))
        readings.append(curves[-1].reading("" if alone and not isinstance(formula, Label) else name))
        names.append(f"${name}$")
        work.establish(rf"{name},\ {span}", SAMPLED, holds=len(curves[-1].series.x) > 1, checked="numeric")
    reading = " ".join([*readings, comparison(*curves)] if len(curves) == 2 else readings).strip()
    work.figure(picture(curves, names[0] * alone), f"Plot of {listed(names)} against ${variable}$. {reading}")
    work.say(f"{remark} {reading}".strip())
