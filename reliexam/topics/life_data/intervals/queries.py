"""Confidence intervals for the exponential rate, carried to monotone functions of it."""

from dataclasses import replace
from typing import Any, Literal

import sympy
from sympy import Expr

from reliexam.derivation import Earlier, Result, Work, percent, rule, rules
from reliexam.derivation.arguments import NonNegative, OpenProbability
from reliexam.errors import Refusal
from reliexam.formula import Label, latex, resolve, substituted, unknowns
from reliexam.formula.tree.written import Rounded
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import Fitted, family_title
from reliexam.topics.life_data.intervals.rate_functions import (
    MEAN_LIFE,
    RATE,
    Quantity,
    RateFunction,
    rate_function,
)
from reliexam.topics.life_data.intervals.rate_limits import (
    RateLimits,
    Side,
    limits_head,
    limits_title,
    rate_limits,
    stopped_at_time,
    together,
)
from reliexam.topics.life_data.total_time import SURVIVORS_LEFT_OUT, failed_time
from reliexam.topics.life_data.writing import about, known

MONOTONE = rule("monotone_interval", "a monotone function carries confidence limits to confidence limits")
_OPPOSITE: dict[Side, Side] = {"both": "both", "lower": "upper", "upper": "lower"}


def _ends(found: Expr) -> list[Expr]:
    return list(found) if isinstance(found, sympy.Tuple) else [found]


def _carried(function: RateFunction, rates: list[Any]) -> list[Expr]:
    """The function at the rate's limits, in increasing order."""
    ends = [function.at(rate) for rate in rates]
    return ends[::-1] if function.decreasing else ends


def _carry(
    work: Work, function: RateFunction, limits: RateLimits, rates: Earlier[Result], side: Side
) -> Result:
    function.derive(work)
    work.heading(f"{limits_title(side)} for {function.words}")
    sign = r"\approx" if function.at(RATE).has(Rounded) else "="
    trend = "a decreasing" if function.decreasing else "an increasing"
    swap = rf"so its {side} bound comes from the {limits.side} bound for $\lambda$"
    if side == "both":
        swap = "so the limits change places" if function.decreasing else "so the limits keep their order"
    work.say(
        rf"${function.name} {sign} {latex(function.at(RATE), small=True)}$ is {trend} function of"
        rf" $\lambda$, {swap}."
    )
    ends = _ends(rates.value.value)
    letters = "LU" if side == "both" else limits.side[0].upper()
    named = [
        Label(rf"\lambda_{letter}", end) if unknowns(end) else known(f"lambda_{letter}", end)
        for letter, end in zip(letters, ends, strict=True)
    ]
    chain = work.chain(limits_head(function.name, limits.confidence, side))
    chain.equals(together(_carried(function, named)), MONOTONE)
    reason = rules.SUBSTITUTION.worded("the limits for the rate put in", rates.rule.over)
    return work.conclude(chain.equals(substituted(chain.line, dict(zip(named, ends, strict=True))), reason))


def _comment(work: Work, words: str, limits: RateLimits, side: Side, found: Expr) -> None:
    ends = _ends(resolve(found))
    if any(unknowns(end) for end in ends):
        return
    if side == "both" and ends[1].is_finite:
        claim = f"lies between ${about(ends[0])}$ and ${about(ends[1])}$"
    elif ends[0].is_finite:
        claim = f"is at {'most' if side == 'upper' else 'least'} ${about(ends[0])}$"
    else:
        claim = "has no finite upper bound"
    work.say(f"With ${percent(limits.confidence)}$ confidence, {words} {claim}.")


def _slips(work: Work, data: LifeData, limits: RateLimits, function: RateFunction | None) -> None:
    def add(explanation: str, through: RateFunction | None = function, **changes: Any) -> None:
        def answer() -> Any:
            rates = [resolve(end) for end in replace(limits, **changes).written()]
            return resolve(together(_carried(through, rates) if through else rates))

        work.slip(explanation, answer)

    if data.r:
        half = sympy.Rational(data.r, 2)
        add("Check the degrees of freedom: each failure contributes two.", r=half, extra=False)
    if data.r and limits.side != "lower":
        add(
            "Check the degrees of freedom: they depend on whether the test stopped at a time or"
            " at a failure.",
            extra=not limits.extra,
        )
    if data.n > data.r:
        add("The degrees of freedom come from the failures, not from the units on test.", r=data.n)
    if (partial := failed_time(data)) not in (None, 0):
        add(SURVIVORS_LEFT_OUT, total=partial)
    if limits.side != "both":
        add("A one-sided bound puts all of the risk in one tail.", confidence=(1 + limits.confidence) / 2)
    elif limits.confidence > 0.5:
        add("A two-sided interval shares the risk between two tails.", confidence=2 * limits.confidence - 1)
    if function:
        add(f"These are limits for the failure rate; carry them over to {function.words}.", None)
    else:
        add("These are limits for the mean life, which is the reciprocal of the rate.", MEAN_LIFE)


@query
def confidence_interval(
    work: Work,
    data: LifeData | Fitted,
    /,
    *,
    of: Quantity = "rate",
    confidence: OpenProbability,
    side: Side = "both",
    t: NonNegative | None = None,
    p: OpenProbability | None = None,
    method: Literal["conservative", "plain"] | None = None,
) -> Result:
    """Confidence limits under the exponential model: `[lower, upper]`, or one number for one `side`.

    `data` may also be their exponential fit.
    `of` is the `rate`, the `mean`, the `median`, the `quantile` of order `p`, the `reliability` or the
    `failure_probability` at time `t`, or the expected `duration` of a test that stops at a failure.

    If observation ended at a time, the rate's upper limit has 2r + 2 degrees of freedom, or 2r with
    `method=plain`. Totals without a `test` are taken to end at a failure, unless `method=conservative`.
    """
    by_regression = isinstance(data, Fitted) and data.positions is not None
    if isinstance(data, Fitted):
        if data.family != "exponential":
            raise Refusal(
                f"confidence limits are for the exponential model only, and this fit is"
                f" {family_title(data.family)}; give the data themselves to use that model"
            )
        data = data.data
    if unknowns(confidence):
        raise Refusal("confidence must be a number, such as 95%")
    if data.r == 0 and method == "plain":
        raise Refusal("with no failure, method=plain leaves no degrees of freedom; use method=conservative")
    function = rate_function(work, data, of, t, p)
    at_time = stopped_at_time(data)
    extra = method == "conservative" if at_time is None else at_time and method != "plain"
    rate_side = _OPPOSITE[side] if function and function.decreasing else side
    limits = RateLimits(data.r, data.total, resolve(confidence), rate_side, extra)
    rates = rate_limits(work, data, limits)
    if by_regression:
        work.say("These limits rest on the total time on test, so the regression line plays no part in them.")
    if method == "conservative" and not extra:
        work.say("The conservative convention plays no part here, since observation ended at a failure.")
    found = _carry(work, function, limits, rates, side) if function else rates.value
    if work.steps:
        _comment(work, function.words if function else "the failure rate", limits, side, found.value)
    _slips(work, data, limits, function)
    return found
