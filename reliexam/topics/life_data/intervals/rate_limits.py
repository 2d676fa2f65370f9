"""Chi-square confidence limits for the rate of an exponential model."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Result, Work, percent, rule, rules, tex
from reliexam.derivation.lookups import read_from_tables, tabulated_calls
from reliexam.formula import Items, Known, Label, decimal, form, latex, resolve, substituted, unknowns
from reliexam.formula.tree.written import Call, rewrite
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.exponential import assume_exponential
from reliexam.topics.life_data.intervals.rate_functions import RATE
from reliexam.topics.life_data.total_time import total_time_of
from reliexam.topics.life_data.writing import known

Side = Literal["both", "lower", "upper"]

RATE_INTERVAL = rule("rate_interval", "chi-square limits for the rate of an exponential law")


@dataclass(frozen=True)
class RateLimits:
    """What decides the rate's limits. `extra` gives the upper one two more degrees of freedom."""

    r: Any
    total: Expr
    confidence: Expr
    side: Side
    extra: bool

    def written(self) -> list[Expr]:
        tail = "alpha/2" if self.side == "both" else "alpha"
        alpha = Known("alpha", 1 - self.confidence)
        parts = {"alpha": alpha, "r": Known("r", self.r), "tau": known("tau", self.total)}
        lower = form(f"chi2_inv({tail}, 2 r)/(2 tau)", **parts) if self.r else sympy.S.Zero
        upper = form(f"chi2_inv(1 - {tail}, 2 r{' + 2' if self.extra else ''})/(2 tau)", **parts)
        return {"both": [lower, upper], "lower": [lower], "upper": [upper]}[self.side]


def together(ends: list[Any]) -> Expr:
    return Items("[", *ends) if len(ends) == 2 else ends[0]


def limits_head(name: str, confidence: Expr, side: Side) -> str:
    if side == "both":
        return rf"\mathrm{{CI}}_{{{percent(confidence)}}}({name})"
    letter = side[0].upper()
    if name == latex(RATE):
        return f"{name}_{letter}"
    return rf"\mathrm{{{letter}CB}}_{{{percent(confidence)}}}({name})"


def stopped_at_time(data: LifeData) -> bool | None:
    """Whether observation ended at a time rather than at a failure; None if the data do not say."""
    if data.r == 0 or data.scheme:
        return data.r == 0 or data.stop_time is not None
    return bool(data.censored and data.censored[-1] > data.failures[-1]) if data.has_times else None


def _grounds(data: LifeData, limits: RateLimits) -> str:
    """Why the chi-square law applies, and with which degrees of freedom."""
    at_time = stopped_at_time(data)
    if data.r == 0:
        return (
            r"With no failure the data cannot rule out $\lambda = 0$, but they do bound $\lambda$ from above."
            " As observation stopped at a time, that limit has $2r + 2 = 2$ degrees of freedom."
        )
    if not at_time and not limits.extra:
        pivot = r"$2\lambda\tau$ is a value of a $\chi^2_{(2r)}$ variable, whatever $\lambda$ is."
        if at_time is None:
            return f"We take it that observation ended at the last failure. Then {pivot}"
        grounds = f"As observation ended at a failure, {pivot}"
        if data.withdrawn and not data.scheme:
            return f"{grounds} With units censored along the way, this holds approximately."
        return grounds
    if not at_time:
        opening = "We take it that observation ended at a time"
    elif data.is_complete:
        opening = "The test was due to end at a time, and we treat it as such although every unit failed"
    else:
        opening = "Observation ended at a time, not at a failure"
    if limits.side == "lower":
        freedom = "The lower limit has $2r$ degrees of freedom."
    elif limits.extra:
        freedom = (
            "We follow the conservative convention, which gives the upper limit $2r + 2$ degrees of freedom."
        )
    else:
        freedom = (
            "We follow the plain convention of $2r$ degrees of freedom; some books give the upper"
            " limit $2r + 2$."
        )
    exact = data.replaced and (limits.extra or limits.side == "lower")
    count = r", so the number of failures is Poisson with mean $\lambda\tau$" if data.replaced else ""
    return f"{opening}{count}. {freedom}{'' if exact else ' The confidence level is then approximate.'}"


def limits_title(side: Side) -> str:
    return "Confidence interval" if side == "both" else f"{side.capitalize()} confidence bound"


def _look_up(work: Work, chain: Chain) -> None:
    """The quantiles have numbers even where the total time has none."""
    calls = tabulated_calls(chain.line)
    if work.settings.tables:
        read_from_tables(chain)
    else:
        numbers = {call: decimal(resolve(call)) for call in calls}
        chain.equals(rewrite(chain.line, numbers.get), rules.NUMERICAL)


def rate_limits(work: Work, data: LifeData, limits: RateLimits) -> Earlier[Result]:
    def derive() -> Result:
        data.introduce(work)
        assume_exponential(work, data)
        total = total_time_of(work, data)
        work.heading(rf"{limits_title(limits.side)} for $\lambda$")
        cited = rf", and $\tau$ comes from {total.place}" if total.place else ""
        alpha = rf"$\alpha = 1 - {tex(limits.confidence)} = {tex(1 - limits.confidence)}$"
        work.say(f"{_grounds(data, limits)} Here {alpha}{cited}.")
        chain = work.chain(limits_head(latex(RATE), limits.confidence, limits.side))
        if limits.side == "both":
            chain.equals(Items("[", Label(r"\lambda_L"), Label(r"\lambda_U")), rules.DEFINITION)
        chain.equals(together(limits.written()), RATE_INTERVAL)
        worked = {
            call: Call(call.text, *(decimal(resolve(operand)) for operand in call.operands))
            for call in tabulated_calls(chain.line)
        }
        found = work.conclude(chain.equals(substituted(rewrite(chain.line, worked.get)), rules.SUBSTITUTION))
        if unknowns(found.value):
            _look_up(work, chain)
            return replace(found, value=resolve(chain.value))
        return found

    return work.once(("rate limits", data, limits), derive)
