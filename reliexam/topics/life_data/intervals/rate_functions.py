"""Quantities of an exponential model, each as a monotone function of its rate."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import sympy
from sympy import Expr

from reliexam.derivation import Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import Binding, Known, Label, decimal, form, latex, name_latex, resolve, symbol
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.writing import numeral, written_sum

Quantity = Literal["rate", "mean", "median", "quantile", "reliability", "failure_probability", "duration"]

RATE = symbol("lambda")
EXPECTED_DURATION = rule(
    "expected_test_duration",
    "while k exponential units are running, the next failure takes 1/(kλ) on average",
)


@dataclass(frozen=True)
class RateFunction:
    """`name` is LaTeX, `template` is a formula in `rate` and `parts`, and `at_zero` is its limit there."""

    name: str
    words: str
    template: str
    parts: Mapping[str, Any] = field(default_factory=dict)
    at_zero: Expr = sympy.oo
    decreasing: bool = True
    derive: Callable[[Work], Any] = lambda work: None

    def at(self, rate: Expr) -> Expr:
        return self.at_zero if resolve(rate) == 0 else form(self.template, rate=rate, **self.parts)


MEAN_LIFE = RateFunction("E(T)", "the mean life", "1/rate")


def _duration(data: LifeData) -> RateFunction:
    by_failure = data.stop_time is None if data.scheme else data.is_complete
    if not by_failure or not data.n or data.withdrawn:
        raise Refusal(
            "of=duration is for a test of known 'units' that stops at a failure and withdraws none;"
            " a test that stops at a time lasts just that long"
        )
    n, r = data.n, data.r
    name = f"E(T_{{({r})}})" if data.replaced else f"E(T_{{{r}:{n}}})"
    factor = sympy.Rational(r, n) if data.replaced else sympy.Float(math.fsum(1 / (n - i) for i in range(r)))

    def derive(work: Work) -> None:
        if not work.first_time("expected duration", data):
            return
        work.heading("Expected duration of the test")
        running = "$n$" if data.replaced else "$n - i + 1$"
        work.say(
            f"Before failure $i$ there are {running} units running, each with failure rate $\\lambda$. So"
        )
        chain = work.chain(name)
        if data.replaced:
            chain.equals(form("r/(n a)", r=Known("r", r), n=Known("n", n), a=RATE), EXPECTED_DURATION)
            chain.equals(form("r/(n a)", r=r, n=n, a=RATE), rules.SUBSTITUTION)
        else:
            general = Label(r"\sum_{i=1}^{r} \frac{1}{(n - i + 1)\lambda}", factor / RATE, Binding.OPERATOR)
            spelled = written_sum(lambda i: form("1/k", k=n - i), r, factor)
            chain.equals(general, EXPECTED_DURATION)
            chain.equals(form("s × (1/a)", s=spelled, a=RATE), rules.SUBSTITUTION)
        chain.equals(form("c/a", c=decimal(factor), a=RATE), rules.ARITHMETIC)

    return RateFunction(name, "the expected duration", "c/rate", {"c": decimal(factor)}, derive=derive)


def rate_function(
    work: Work, data: LifeData, of: Quantity, t: Expr | None, p: Expr | None
) -> RateFunction | None:
    """None for the rate itself."""
    for key, given, users in (("t", t, ("reliability", "failure_probability")), ("p", p, ("quantile",))):
        if given is None and of in users:
            raise Refusal(f"of={of} needs {key}=, {'the time' if key == 't' else 'its order'}")
        if given is not None and of not in users:
            raise Refusal(f"{key}= goes with of={users[0]}, not with of={of}")
    if t is not None:
        time = numeral(resolve(t))
        shown = latex(time, small=True)
        if of == "reliability":
            name = f"{name_latex(work.notation.reliability)}({shown})"
            words = f"the reliability at $t = {shown}$"
            return RateFunction(name, words, "exp(-t rate)", {"t": time}, sympy.S.One)
        words = f"the chance of failure by $t = {shown}$"
        return RateFunction(
            f"F({shown})", words, "1 - exp(-t rate)", {"t": time}, sympy.S.Zero, decreasing=False
        )
    if p is not None:
        order = numeral(resolve(p))
        shown = latex(order, small=True)
        words = f"the quantile of order ${shown}$"
        return RateFunction(f"F^{{-1}}({shown})", words, "-ln(1 - p)/rate", {"p": order})
    if of == "duration":
        return _duration(data)
    return {"mean": MEAN_LIFE, "median": RateFunction("F^{-1}(0.5)", "the median life", "ln(2)/rate")}.get(of)
