"""Fitting a law to life data."""

import math
from typing import Literal

from reliexam.derivation import Result, Work
from reliexam.errors import Refusal
from reliexam.formula import number, unknowns
from reliexam.probability.tables import normal_cdf
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.exponential import exponential_estimate, exponential_slips
from reliexam.topics.life_data.fitting.fitted import LAWS, Family, Fitted, estimate_names, family_title
from reliexam.topics.life_data.fitting.normal import normal_estimates
from reliexam.topics.life_data.fitting.paper import takes_logarithms
from reliexam.topics.life_data.fitting.regression import regression_estimates
from reliexam.topics.life_data.fitting.weibull import weibull_estimates
from reliexam.topics.life_data.nonparametric.ranks import TITLES, Positions
from reliexam.topics.life_data.writing import about, known

LEAST_SPREAD = 1e-6  # of the times, as a share of the largest; below it, doubles lose the estimates
NEARLY_CONSTANT = 0.1  # a Weibull shape this close to 1


def _check(data: LifeData, family: Family, positions: Positions | None) -> None:
    law = f"{'an' if family == 'exponential' else 'a'} {family_title(family)}"
    purpose = "rank regression" if positions else f"{law} fit"
    if family == "exponential" and not positions:
        data.need_failures(purpose)
        return
    data.need_lifetimes(purpose, 2 if positions else 1)
    if takes_logarithms(family) and data.failures[0] == 0:
        raise Refusal(f"{law} law cannot have a failure at time 0; remove it, or fit another law")
    failures, censored = data.arrays
    last = failures[-1] if positions else max([failures[-1], *censored[-1:]])
    if last - failures[0] <= LEAST_SPREAD * last:
        raise Refusal(f"{purpose} needs failure times that differ, and these are all the same, or nearly so")


def _comment(model: Fitted) -> str:
    estimates = model.summary()
    if model.family == "exponential" and not unknowns(estimates["rate"]):
        return f"Its mean life, the reciprocal of the rate, is about ${about(1 / estimates['rate'])}$."
    if model.family == "weibull":
        shape = number(estimates["shape"])
        if abs(shape - 1) < NEARLY_CONSTANT:
            return "The shape is close to 1, so the fitted hazard rate is nearly constant."
        if shape > 1:
            return "The shape is above 1, so the fitted hazard rate increases: the units wear out."
        return "The shape is below 1, so the fitted hazard rate decreases: early failures dominate."
    if model.family == "normal":
        negative = normal_cdf(-number(estimates["mean"] / estimates["sd"]))
        if negative > 0.01:
            return (
                f"This law gives a negative life the chance ${about(negative)}$, so it is a doubtful"
                " model here."
            )
    return ""


def _derive(work: Work, data: LifeData, family: Family, positions: Positions | None) -> Fitted:
    data.introduce(work)
    names, r_squared = estimate_names(work, data, family), None
    if positions:
        estimates, r_squared = regression_estimates(work, data, family, positions, names)
    elif family == "exponential":
        estimates = [exponential_estimate(work, data, names[0])]
    elif family == "weibull":
        estimates = weibull_estimates(work, data, names)
    else:
        estimates = normal_estimates(work, data, family, names)
    model = Fitted(LAWS[family](*map(known, names, estimates)), data, family, positions, r_squared)
    work.say(f"The fitted law is {model.in_words()}. {_comment(model)}".strip())
    work.remember(("fitted here", model, work.place.question), model)
    return model


def fitted_model(work: Work, data: LifeData, family: Family, positions: Positions | None) -> Fitted:
    """By regression on those positions, or else by maximum likelihood; derived unless the sheet has it."""
    _check(data, family, positions)
    return work.once(("fit", data, family, positions), lambda: _derive(work, data, family, positions)).value


def _slips(work: Work, model: Fitted) -> None:
    data, family, positions = model.data, model.family, model.positions
    if positions:
        other: Positions = "mean_rank" if positions == "median_rank" else "median_rank"
        work.slip(
            f"These come from {TITLES[other]}, which is not the convention of this question.",
            lambda: fitted_model(work.scratch(), data, family, other).summary(),
        )
    elif family == "exponential":
        exponential_slips(work, data)
        return
    elif family != "weibull" and data.is_complete:
        (centre, mean), (spread, sd) = model.summary().items()
        work.slip(
            "This is the sample standard deviation; maximum likelihood has another divisor.",
            lambda: {centre: mean, spread: sd * math.sqrt(data.n / (data.n - 1))},
        )
    if not data.is_complete and data.failures[0] < data.failures[-1] * (1 - 2 * LEAST_SPREAD):
        failed = LifeData(data.r, data.recorded)
        work.slip(
            "The censored units were left out, but their survival is information too.",
            lambda: fitted_model(work.scratch(), failed, family, positions).summary(),
        )


@query
def fit(
    work: Work,
    data: LifeData,
    law: Family,
    /,
    *,
    method: Literal["mle", "rank_regression"] = "mle",
    positions: Positions | None = None,
) -> Result:
    """A law fitted to the data: its parameters, and a lifetime for later queries.

    The parameters are `rate`; `shape` and `scale`; `mu` and `sigma`; or `mean` and `sd`. Maximum likelihood
    (`mle`) divides by n, not n - 1. `rank_regression` is of y on x, on Bernard's median ranks unless
    `positions=mean_rank`, with Johnson's adjusted ranks for censored data; it adds `r_squared`, the squared
    correlation. The exponential line goes through the origin.
    """
    if positions and method == "mle":
        raise Refusal("positions= is for rank regression; add method=rank_regression, or leave it out")
    model = fitted_model(work, data, law, None if method == "mle" else positions or "median_rank")
    _slips(work, model)
    return Result(model)
