"""The queries for the density, the hazard rate and the cumulative hazard, and their values at a time."""

from typing import Any

import sympy
from sympy import Expr

from reliexam.calculus import take_limit
from reliexam.derivation import Earlier, Result, Rule, Work, rule
from reliexam.derivation.arguments import NonNegative
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, decimal, form, latex, plain, put, resolve, unknowns, value
from reliexam.lifetime.chances import chance_when_new
from reliexam.lifetime.hazard import HAZARD, cumulative_hazard_of, density_of, hazard_of
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import density_from, is_opaque
from reliexam.lifetime.pieces import order, piece_at
from reliexam.lifetime.tails import dividing_by_survival, is_beyond_tables
from reliexam.lifetime.working.sections import cited, finish, state_range, titled
from reliexam.lifetime.working.time_functions import TimeFunction, beyond_support
from reliexam.probability.laws.continuous import Gamma, Lognormal, Normal
from reliexam.topics.catalogue import query

FROM_THE_RIGHT = rule("value_as_limit", "where the formula has no value, its limit from the right is taken")


def require_alive(lifetime: Lifetime, time: Expr, quantity: str) -> None:
    """Refuse a time by which every unit has failed."""
    end = lifetime.pieces[-1].end
    if order(time, end) in (0, 1):
        raise Refusal(
            f"no unit outlives time {plain(resolve(end))}, so the {quantity} is not defined from then on"
        )


def _as_limit(work: Work, function: TimeFunction, head: str, time: Expr) -> Result:
    piece = piece_at(function.shown, time) or function.shown[0]
    work.say("The formula has no value at this time, so its limit from the right is taken.")
    chain = work.chain(head).by_theorem(
        form("limit(g, t, a)", g=piece.formula, t=TIME, a=time), FROM_THE_RIGHT
    )
    take_limit(work, chain)
    return work.conclude(chain)


def _answer(
    work: Work, lifetime: Lifetime, function: Earlier[TimeFunction], time: Expr | None, title: str, after: Any
) -> Result:
    if time is None or time == TIME:
        return function.value.extended(0, after)

    def derive() -> Result:
        line, conditions = function.value.at(time, 0, after)
        head = f"{function.value.label.removesuffix('(t)')}({latex(time, small=True)})"
        if value(line).has(sympy.zoo, sympy.nan) or resolve(line).has(sympy.zoo, sympy.nan):
            return _as_limit(work, function.value, head, time)
        shown = Label(head, value(line)) if is_opaque(value(line)) else line
        chain = work.chain(Label(head, value(line)), conditions).equals(shown, function.rule)
        result = finish(work, chain, (*lifetime.conditions, *conditions))
        state_range(chain, conditions)
        return beyond_support(result, lambda: _at(function.value.extended(0, after).usable, time), conditions)

    at = latex(time, small=True)
    return titled(work, lifetime, f"{title} at ${at if time.is_Symbol else f't = {at}'}$", derive)


def _is_quotient(lifetime: Lifetime, time: Expr) -> bool:
    """Whether the hazard rate has no formula that is simpler than f/R, and the time is a number for it."""
    is_numeric = unknowns(sympy.Tuple(lifetime.survival, time)) == [TIME] and not time.has(TIME, sympy.oo)
    is_special = isinstance(lifetime.law, Gamma | Lognormal | Normal)
    return is_special and is_numeric and order(time, lifetime.support[0]) == 1


def _as_quotient(work: Work, lifetime: Lifetime, time: Expr) -> Result:
    top = _answer(work, lifetime, density_of(work, lifetime), time, "Density", 0)
    bottom = chance_when_new(work, lifetime, time).value

    def derive() -> Result:
        chain = work.chain(lifetime.function_label(work, work.notation.hazard, time))
        chain.equals(form("f/R", f=cited(top), R=cited(bottom)), HAZARD)
        chain.equals(form("f/R", f=decimal(top.value), R=decimal(bottom.value)), Rule("the values above"))
        return work.conclude(chain)

    return titled(work, lifetime, f"Hazard rate at $t = {latex(time, small=True)}$", derive)


def _at(formula: Expr, time: Expr | None) -> Expr:
    return formula if time is None else put(formula, {TIME: time})


@query
def density(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The probability density f(t) = -R'(t), as a formula; with `t`, its value at that time."""
    result = _answer(work, lifetime, density_of(work, lifetime), t, "Density", 0)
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
        lambda: _at(density_from(survival), t),
    )
    work.slip(
        "The density has been divided by F(t), the chance of having failed, instead of by that of surviving.",
        lambda: _at(density_from(survival) / (1 - survival), t),
    )
    is_quotient = t is not None and _is_quotient(lifetime, t) and not is_beyond_tables(work, lifetime, t)
    age = None if lifetime.stated("hazard") else t
    with dividing_by_survival(work, lifetime, age, was_rounded=work.settings.tables):
        if t is not None and is_quotient:
            return _as_quotient(work, lifetime, t)
        return _answer(work, lifetime, hazard_of(work, lifetime), t, "Hazard rate", sympy.oo)


@query
def cumulative_hazard(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The cumulative hazard H(t) = -ln R(t), as a formula; with `t`, its value at that time."""
    with dividing_by_survival(work, lifetime, None if lifetime.stated("hazard") else t):
        return _answer(work, lifetime, cumulative_hazard_of(work, lifetime), t, "Cumulative hazard", sympy.oo)
