"""What can be asked of any lifetime, with the classic errors. `reliexam.lifetime` does the working."""

from dataclasses import replace
from typing import Literal

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work
from reliexam.derivation.arguments import NonNegative, OpenProbability
from reliexam.errors import Refusal
from reliexam.formula import TIME, put, resolve
from reliexam.lifetime.ageing.bounds import own_bound
from reliexam.lifetime.ageing.classify import ageing_of
from reliexam.lifetime.ageing.verdicts import class_words
from reliexam.lifetime.chances import at_any_time, chance_when_new, chance_when_used
from reliexam.lifetime.hazard import cumulative_hazard_of, density_of
from reliexam.lifetime.hazard_at_a_time import at_if_given, function_at, hazard_at, require_alive
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, sd_of, variance_of
from reliexam.lifetime.numerics import density_from, is_opaque
from reliexam.lifetime.quantiles import HALF, quantile_of
from reliexam.lifetime.residual_life import residual_life_at, residual_life_function
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.tails import dividing_by_survival
from reliexam.probability.laws.continuous import Lognormal, Weibull
from reliexam.topics.catalogue import query
from reliexam.topics.lifetimes import slips

ZERO = sympy.S.Zero


def _chance(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> Result:
    if resolve(age) == 0:
        result = chance_when_new(work, lifetime, time, fails).value
        slips.wrong_formula(work, lifetime, time, fails)
    else:
        result = chance_when_used(work, lifetime, time, age, fails)
        slips.age_ignored(work, lifetime, time, age, fails)
    work.slip(slips.SWAPPED, lambda: 1 - result.value)
    return at_any_time(lifetime, result, time, age, fails)


@query
def reliability_function(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The chance R(t) of surviving past time t, as a formula; with `t`, its value at that time.

    The formula holds inside the lifetime's support, which the answer's conditions give.
    """
    function = reliability_of(work, lifetime).value
    if t is not None and t != TIME:
        return reliability(work, lifetime, t=t)
    work.slip(slips.SWAPPED, lambda: 1 - function.value)
    slips.wrong_formula(work, lifetime, TIME, fails=False)
    if is_opaque(lifetime.survival):  # its tabulated values are much quicker than the integral that is shown
        return replace(function, everywhere=lifetime.curve)
    return function.extended(1, 0)


@query
def reliability(
    work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None, age: NonNegative = ZERO
) -> Result:
    """The chance of surviving a further time `t`, given survival to `age`; without `t`, a formula in t."""
    if t in (None, TIME) and resolve(age) == 0:
        return reliability_function(work, lifetime)
    return _chance(work, lifetime, TIME if t is None else t, age, fails=False)


@query
def failure_probability(
    work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None, age: NonNegative = ZERO
) -> Result:
    """The chance of failing within a further time `t`, given survival to `age`; without `t`, a formula."""
    return _chance(work, lifetime, TIME if t is None else t, age, fails=True)


@query
def density(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The probability density f(t) = -R'(t), as a formula; with `t`, its value at that time."""
    result = function_at(work, lifetime, density_of(work, lifetime), t, "Density", 0)
    work.slip("A sign is lost: the density is minus the derivative of R(t).", lambda: -result.value)
    return result


@query
def hazard(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The hazard (failure) rate h(t) = f(t)/R(t), as a formula; with `t`, its value at that time."""
    if t is not None:
        require_alive(lifetime, t, "hazard rate")
    survival = lifetime.survival
    work.slip(
        "This is the density; the hazard rate is conditional on survival up to t.",
        lambda: at_if_given(density_from(survival), t),
    )
    work.slip(
        "The density has been divided by F(t), the chance of having failed, instead of by that of surviving.",
        lambda: at_if_given(density_from(survival) / (1 - survival), t),
    )
    return hazard_at(work, lifetime, t)


@query
def cumulative_hazard(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The cumulative hazard H(t) = -ln R(t), as a formula; with `t`, its value at that time."""
    with dividing_by_survival(work, lifetime, None if lifetime.stated("hazard") else t):
        return function_at(
            work, lifetime, cumulative_hazard_of(work, lifetime), t, "Cumulative hazard", sympy.oo
        )


@query
def mean(work: Work, lifetime: Lifetime, /) -> Result:
    """The mean time to failure (MTTF). It may be infinite, or finite only under stated conditions."""
    result, law = mean_of(work, lifetime).value, lifetime.law
    work.slip("This is a rate, in failures per unit of time; a mean is a time.", lambda: 1 / result.value)
    if isinstance(law, Weibull):
        work.slip("The Weibull scale is the 63.2% quantile, not the mean.", lambda: law.location + law.scale)
    if isinstance(law, Lognormal):
        work.slip("The exponential of μ is the lognormal median, not the mean.", lambda: sympy.exp(law.mu))
        work.slip("μ is the mean of ln T, not of T.", lambda: law.mu)
    if law is not None and law.location != 0:
        work.slip("The location parameter has been left out.", lambda: result.value - law.location)
    return result


@query
def variance(work: Work, lifetime: Lifetime, /) -> Result:
    """The variance of the time to failure."""
    result = variance_of(work, lifetime).value
    work.slip("This is the standard deviation, not the variance.", lambda: sympy.sqrt(result.value))
    work.slip(
        "This is the second moment E(T²); the variance is taken about the mean.",
        lambda: result.value + mean_of(work.scratch(), lifetime).value.value ** 2,
    )
    return result


@query
def sd(work: Work, lifetime: Lifetime, /) -> Result:
    """The standard deviation of the time to failure."""
    result = sd_of(work, lifetime).value
    work.slip("This is the variance, not the standard deviation.", lambda: result.value**2)
    return result


@query
def quantile(work: Work, lifetime: Lifetime, /, p: OpenProbability) -> Result:
    """The time by which a share `p` of the units has failed: the B10 life is `quantile(T, 0.1)`.

    The design life for a reliability of 0.95 is `quantile(T, 0.05)`.
    """
    work.slip(
        "The share that has failed and the share that survives have been swapped.",
        lambda: quantile_of(work.scratch(), lifetime, 1 - p).value.value,
    )
    return quantile_of(work, lifetime, p).value


@query
def median(work: Work, lifetime: Lifetime, /) -> Result:
    """The time by which half of the units have failed."""
    work.slip("This is the mean, not the median.", lambda: mean_of(work.scratch(), lifetime).value.value)
    return quantile_of(work, lifetime, HALF).value


@query
def mean_residual_life(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The expected further life m(t) = E(T - t | T > t), as a formula; with `t`, its value at that age."""
    if t is None or t == TIME:
        return residual_life_function(work, lifetime)
    result = residual_life_at(work, lifetime, t)
    work.slip(
        "This is the expected age at failure; the life that remains is asked for.", lambda: result.value + t
    )
    work.slip(
        "The mean less the age ignores that the unit is known to have survived.",
        lambda: mean_of(work.scratch(), lifetime).value.value - t,
    )
    work.slip(
        "The area under R has not been divided by the chance of reaching the age.",
        lambda: result.value * put(lifetime.curve, {TIME: t}),
    )
    return result


@query
def ageing(work: Work, lifetime: Lifetime, /) -> Result:
    """How the hazard rate moves: `IHR`, `DHR`, `constant`, `bathtub`, `upside_down` or `other`.

    The class is that on the support, and level stretches are allowed. It is proved where that can be done;
    otherwise the sheet says that the evidence is numerical. Where it depends on a free parameter, the sheet
    gives every case, and the answer is the first, with its condition.
    """
    steps = len(work.steps)
    found = ageing_of(work, lifetime)
    if len(work.steps) == steps:
        variable, shape = lifetime.variable(work), found.value.shape
        work.say(f"As shown {found.where}, ${variable}$ {class_words(work, shape)}.")
        work.cite(rf"{variable} \in \text{{{shape.replace('_', ' ')}}}")
    return Result(found.value.shape, conditions=found.value.conditions)


@query
def ageing_bound(
    work: Work,
    lifetime: Lifetime,
    /,
    *,
    on: Literal["reliability", "mean", "variance"],
    side: Literal["lower", "upper"],
    using: Literal["own", "components"] = "own",
    t: NonNegative | None = None,
) -> Result:
    """A bound that follows from how a lifetime ages, refused where no theorem's conditions hold.

    With `using=own`, the lifetime's class bounds its `reliability` at `t` (without `t`, as a formula) or its
    `variance` from its mean, and its `mean` from its median. With `using=components`, a system's
    reliability or mean is bounded from its components' class and means.
    """
    if t is not None and on != "reliability":
        raise Refusal(f"t= goes with on=reliability; a bound on the {on} has no time")
    time = TIME if t is None else t
    if using == "components":
        return lifetime.component_bound(work, on, side, time if on == "reliability" else None)
    return own_bound(work, lifetime, on, side, time)
