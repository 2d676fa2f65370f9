"""A lifetime that follows a named law, and the constructors of those laws."""

from functools import cached_property

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Work
from reliexam.derivation.arguments import NonNegative, Positive
from reliexam.errors import Refusal
from reliexam.formula import TIME, resolve, value
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.working.named_laws import described, law_latex, quote
from reliexam.probability.laws.continuous import (
    Exponential,
    ExponentialByMean,
    Gamma,
    Law,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from reliexam.topics.catalogue import constructor

ZERO = sympy.S.Zero


class Distributed(Lifetime):
    """A fit subclasses this; parameters that are symbols (`Known("beta_hat", 2.1)`) print as they are."""

    law: Law

    def __init__(self, law: Law, estimated: bool = False) -> None:
        self.law = law
        self.estimated = estimated

    @cached_property
    def survival(self) -> Expr:
        if any(isinstance(parameter, Expr) and parameter.has(TIME) for parameter in vars(self.law).values()):
            raise Refusal(
                f"a parameter of the {self.law.name} law cannot depend on the time t; for a rate that varies,"
                " give a 'type: lifetime' with that 'hazard'"
            )
        return value(self.law.formula("reliability"))

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.law.support

    def introduce(self, work: Work) -> None:
        subject, parameters = self.subject(work), described(work, self, self.law)
        self.open_introduction(work)
        if self.estimated:
            work.say(f"{subject} follows the {self.law.name} law. Maximum likelihood gave {parameters}.")
        else:
            work.say(f"{subject} follows the {self.law.name} law with {parameters}.")

    def show(self, work: Work) -> None:
        work.display(rf"{self.variable(work)} \sim {law_latex(self.law)}")

    def derive_reliability(self, work: Work) -> Chain:
        chain = work.chain(self.reliability_label(work), self.pieces[0].around())
        return quote(work, self, self.law, chain, "reliability")


def _rate(law: str, rate: Expr | None, inverse: Expr | None, other: str) -> Expr:
    if rate is not None and inverse is None:
        return rate
    if inverse is not None and rate is None:
        return 1 / inverse
    raise Refusal(f"{law}(...) takes either rate= or {other}=, and only one of them")


@constructor
def exponential(
    *, rate: Positive | None = None, mean: Positive | None = None, location: NonNegative = ZERO
) -> Lifetime:
    """The exponential law, by its constant hazard `rate` or by its `mean`, which is 1/rate.

    With `location`, nothing fails before that time, and `mean` counts from it.
    """
    kind = Exponential if mean is None else ExponentialByMean
    return Distributed(kind(_rate("exponential", rate, mean, "mean"), location=location))


@constructor
def weibull(*, shape: Positive, scale: Positive, location: NonNegative = ZERO) -> Lifetime:
    """The Weibull law, with R(t) = exp(-((t - location)/scale)^shape)."""
    return Distributed(Weibull(shape, scale, location=location))


@constructor
def gamma(
    *,
    shape: Positive,
    rate: Positive | None = None,
    scale: Positive | None = None,
    location: NonNegative = ZERO,
) -> Lifetime:
    """The gamma law, by its `shape` and either its `rate` or its `scale`, which is 1/rate."""
    return Distributed(Gamma(shape, _rate("gamma", rate, scale, "scale"), location=location))


@constructor
def lognormal(*, mu: Expr, sigma: Positive, location: NonNegative = ZERO) -> Lifetime:
    """The lognormal law: ln(T - location) is normal, with mean `mu` and standard deviation `sigma`."""
    return Distributed(Lognormal(mu, sigma, location=location))


@constructor
def normal(*, mean: Expr, sd: Positive, location: Expr = ZERO) -> Lifetime:
    """The normal law, not truncated at zero. `location` is added to its mean."""
    return Distributed(Normal(mean + location, sd))


@constructor
def uniform(*, low: NonNegative, high: Positive, location: NonNegative = ZERO) -> Lifetime:
    """The uniform law from `low` to `high`. `location` is added to both."""
    if resolve(high - low).is_nonpositive:
        raise Refusal("uniform(...) needs low to be less than high")
    return Distributed(Uniform(low + location, high + location))
