"""The classic ways to get a lifetime's chance of surviving wrong, for the checker to recognise."""

from collections.abc import Callable

import sympy
from sympy import Expr

from reliexam.derivation import Work
from reliexam.formula import TIME, put, value
from reliexam.formula.tree.special import Phi
from reliexam.lifetime.chances import either, survival_at
from reliexam.lifetime.model import Lifetime
from reliexam.probability.laws.continuous import Exponential, Lognormal

SWAPPED = "Surviving and failing have been swapped: R(t) is P(T > t), and F(t) = 1 − R(t) is P(T ≤ t)."


def age_ignored(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> None:
    def chance(at: Expr) -> Expr:
        return value(either(survival_at(lifetime, at), fails))

    work.slip("The age has been ignored: this is the answer for a new unit.", lambda: chance(time))
    unconditional = "Survival up to the age is given, so the probability must be conditioned on it."
    work.slip(unconditional, lambda: chance(age + time))
    if fails:
        work.slip(unconditional, lambda: survival_at(lifetime, age) - survival_at(lifetime, age + time))


def wrong_formula(work: Work, lifetime: Lifetime, time: Expr, fails: bool) -> None:
    """The wrong reliability functions that students write down."""

    def slip(explanation: str, survival: Callable[[], Expr]) -> None:
        work.slip(explanation, lambda: value(either(survival(), fails)))

    law, hazard = lifetime.law, lifetime.stated("hazard")
    if isinstance(law, Exponential) and law.location == 0:
        slip(
            "The rate and the mean of the exponential law have been swapped; each is the other's reciprocal.",
            lambda: sympy.exp(-time / law.rate),
        )
    if isinstance(law, Lognormal):
        slip("It is ln T that is normal, not T.", lambda: 1 - Phi((time - law.mu) / law.sigma))
    if hazard and len(hazard) == 1 and hazard[0].formula.has(TIME):
        slip(
            "The hazard rate has been multiplied by the time, as if it were constant; it must be integrated.",
            lambda: sympy.exp(-time * put(hazard[0].formula, {TIME: time})),
        )
