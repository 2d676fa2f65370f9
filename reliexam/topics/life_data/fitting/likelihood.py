"""What all fits by maximum likelihood share: the likelihood of a censored sample, and its derivatives."""

from collections.abc import Callable
from typing import Any

from reliexam.derivation import Work, rule
from reliexam.formula import Binding, Label, latex, name_latex
from reliexam.probability.laws.continuous import Law
from reliexam.topics.life_data.data import LifeData

LIKELIHOOD = rule("likelihood", "the likelihood of independent, possibly censored, lifetimes")
LOGARITHM = rule("log_likelihood", "the logarithm of a product is the sum of the logarithms")
DIFFERENTIATION = rule("score", "differentiation of the log-likelihood, term by term")
SCORE = rule("likelihood_equation", "the derivative of the log-likelihood is zero at its maximum")
NEWTON = rule("likelihood_by_newton", "the likelihood equations solved by Newton's method", "Newton")
MOST_STEPS = 200
TOLERANCE = 1e-5  # of a step that is checked against a numerical derivative


def likelihood_words(work: Work, data: LifeData) -> str:
    if data.is_complete:
        return "The lifetimes are independent, and each contributes its density $f$."
    letter = name_latex(work.notation.reliability)
    constant = " Up to a constant factor," if data.scheme else ""
    return (
        f"A failure contributes its density $f$, and a censored unit its chance ${letter}$ of"
        f" surviving.{constant}"
    )


def likelihood_latex(work: Work, data: LifeData, density: str = "f(@)", survival: str = "") -> str:
    """The product over the sample; `@` stands for the time in the LaTeX of its two kinds of factor."""
    survival = survival or f"{name_latex(work.notation.reliability)}(@)"
    factors = [rf"\prod_{{i=1}}^{{{data.r_name}}} " + density.replace("@", "t_{(i)}")]
    if data.withdrawn:
        factors.append(r"\prod_{j=1}^{m} " + survival.replace("@", "c_j"))
    if data.scheme and data.survivors:
        end = survival.replace("@", "t_{(r)}" if data.stop_time is None else "t_0")
        factors.append(rf"\left[{end}\right]^{{n - r{' - m' if data.withdrawn else ''}}}")
    return r" \times ".join(factors)


def state_likelihood(work: Work, data: LifeData, law: Law) -> str:
    """Write the likelihood of a law in symbols, and return the LaTeX of its logarithm."""
    density, survival = (latex(law.formula(quantity)) for quantity in ("density", "reliability"))
    work.heading("Likelihood")
    head = f"L({', '.join(name_latex(x.name) for x in law.parameters.values())})"
    work.say(likelihood_words(work, data))
    work.chain(head).equals(Label(likelihood_latex(work, data), binding=Binding.OPERATOR), LIKELIHOOD)
    reliability = rf", \qquad {name_latex(work.notation.reliability)}(t) = {survival}"
    work.display(rf"\text{{where}}\quad f(t) = {density}{'' if data.is_complete else reliability}")
    return rf"\ln {head}"


def slope(name: str, log_likelihood: Callable[[Any], Any], at: float, scale: float) -> Label:
    """A partial derivative, valued by a step into the complex plane, which loses no digits."""
    step = 1e-6 * scale
    derivative = log_likelihood(at + 1j * step).imag / step
    return Label(rf"\frac{{\partial \ln L}}{{\partial {name_latex(name)}}}", derivative, Binding.PRODUCT)
