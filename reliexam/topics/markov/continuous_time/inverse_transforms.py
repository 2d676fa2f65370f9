"""Partial fractions, each beside the function of time whose Laplace transform it is."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Expr, Symbol

from reliexam.calculus.lines import flat_sum
from reliexam.formula import TIME, Label, Minus, name_latex, power, terms, value
from reliexam.formula.tree import written as w
from reliexam.topics.markov.algebra.writing import decay, scaled, tidy
from reliexam.topics.markov.continuous_time.poles import abbreviation


@dataclass(frozen=True)
class Mode:
    """A partial fraction and its inverse transform, both written; `general` has the roots by name."""

    fraction: Expr
    wave: Expr
    general: Expr | None = None


def damped_wave(s: Symbol, rate: Expr, frequency: Expr, cosine: Expr, sine: Expr) -> Iterator[Mode]:
    """The cosine and the sine of a complex pair of roots."""
    shifted = flat_sum([s, tidy(rate)])
    below = terms([power(shifted, 2), tidy(frequency**2)])
    for name, weight, above in (("cos", cosine, shifted), ("sin", sine, tidy(frequency))):
        if weight != 0:
            turning = w.Call(name, scaled(tidy(frequency), TIME))
            yield Mode(
                scaled(tidy(weight), w.Ratio(above, below)), scaled(tidy(weight), *decay(rate), turning)
            )


def abbreviated(s: Symbol, root: Label, i: int, weight: Expr) -> Mode:
    """The term of a root s_i that is only named; its weight is called c_i."""
    name, gap = f"c_{i}", terms([s, Minus(root)])
    short = Label(name_latex(name), abbreviation(name, value(weight)))
    wave = scaled(short, w.Call("exp", scaled(root, TIME)))
    return Mode(w.Ratio(short, gap), wave, scaled(weight, w.Ratio(1, gap)))
