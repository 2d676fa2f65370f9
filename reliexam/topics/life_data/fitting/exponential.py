"""The exponential model for life data, and the maximum likelihood estimate of its rate."""

import sympy
from sympy import Expr

from reliexam.derivation import Work, rule, rules
from reliexam.formula import Binding, Known, Label, form, latex, name_latex, resolve
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.likelihood import (
    LIKELIHOOD,
    LOGARITHM,
    SCORE,
    likelihood_latex,
    likelihood_words,
)
from reliexam.topics.life_data.intervals.rate_functions import RATE
from reliexam.topics.life_data.total_time import SURVIVORS_LEFT_OUT, failed_time, total_time_of
from reliexam.topics.life_data.writing import LONGEST_CHECKED_SUM, known

EXPONENTIAL_LIKELIHOOD = rule("exponential_likelihood", "the exponential law")
EXPONENTS_ADDED = rule("exponents_added", "the exponents add up to the total time on test")

_COLLECTED = "a^r exp(-a tau)"


def assume_exponential(work: Work, data: LifeData) -> None:
    """State the model, unless the sheet has it."""
    if not work.first_time("exponential model", data):
        return
    work.heading("Model")
    words = r"We take the lifetimes to be independent and exponential, with unknown rate $\lambda$."
    if tested := work.recall(("exponential model tested", data)):
        test = f"Bartlett's test {tested.where}"
        kept = tested.value > 0.05
        words += f" {test} did not reject this at the 5% level." if kept else f" {test} casts doubt on this."
    work.say(words)


def _likelihood(work: Work, data: LifeData, r: Known, tau: Expr) -> None:
    work.heading("Likelihood")
    collected = form(_COLLECTED, a=RATE, r=r, tau=tau)
    if data.replaced or not data.has_times:
        source = (
            r"Failures occur at the constant rate $n\lambda$ while the test runs"
            if data.replaced
            else r"Each failure contributes a factor $\lambda$, and each unit $e^{-\lambda x}$ for the time"
            " $x$ that it ran"
        )
        work.say(rf"{source}. So, up to a factor without $\lambda$,")
        work.chain(r"L(\lambda)").equals(collected, LIKELIHOOD)
        return
    work.say(likelihood_words(work, data))
    product = None
    if data.n <= LONGEST_CHECKED_SUM:
        survivals = [sympy.exp(-RATE * time) for time in data.failures + data.censored]
        product = RATE**data.r * sympy.Mul(*survivals)
    general = likelihood_latex(work, data)
    particular = likelihood_latex(work, data, r"\lambda e^{-\lambda @}", r"e^{-\lambda @}")
    chain = work.chain(r"L(\lambda)").equals(Label(general, binding=Binding.OPERATOR), LIKELIHOOD)
    chain.equals(Label(particular, product, Binding.OPERATOR), EXPONENTIAL_LIKELIHOOD)
    chain.equals(collected, EXPONENTS_ADDED)


def _maximise(work: Work, data: LifeData, r: Known, tau: Expr) -> None:
    _likelihood(work, data, r, tau)
    parts = {"a": RATE, "r": r, "tau": tau}
    logarithm = sympy.log(RATE**r * sympy.exp(-RATE * tau))
    work.chain(Label(r"\ln L(\lambda)", logarithm)).equals(form("r ln(a) - a tau", **parts), LOGARITHM)
    work.heading("Maximum likelihood estimate of $\\lambda$")
    slope = Label(r"\frac{d \ln L(\lambda)}{d\lambda}", logarithm.diff(RATE).expand(), Binding.PRODUCT)
    equations = work.equations({RATE: r / tau}).state(slope, 0, SCORE)
    equations.so(form("r/a - tau", **parts), 0).so(RATE, form("r/tau", **parts))
    curvature = latex(form("-r/a^2", **parts), small=True)
    work.say(f"This is a maximum, since the second derivative, ${curvature}$, is negative. Hence")


def exponential_estimate(work: Work, data: LifeData, name: str) -> Expr:
    assume_exponential(work, data)
    total = total_time_of(work, data)
    r, tau = Known(data.r_name, data.r), known("tau", data.total)
    key = ("exponential likelihood", work.place.question)
    if earlier := work.recall(key):
        work.heading("Maximum likelihood estimate of $\\lambda$")
        shape = latex(form(_COLLECTED, a=RATE, r=r, tau=tau))
        work.say(f"As {earlier.where}, the likelihood is proportional to ${shape}$, and so it is largest at")
    work.once(key, lambda: _maximise(work, data, r, tau))
    chain = work.chain(name_latex(name)).equals(form("r/tau", r=r, tau=tau), SCORE)
    chain.put_in(rule=rules.SUBSTITUTION.marked(total.rule.over))
    return resolve(work.conclude(chain).value)


def exponential_slips(work: Work, data: LifeData) -> None:
    work.slip("This is the mean life; the rate is its reciprocal.", lambda: {"rate": data.total / data.r})
    if (partial := failed_time(data)) not in (None, 0):
        work.slip(SURVIVORS_LEFT_OUT, lambda: {"rate": data.r / partial})
    if data.n not in (0, data.r):
        work.slip(
            "Divide the failures, not the units on test, by the total time.",
            lambda: {"rate": data.n / data.total},
        )
