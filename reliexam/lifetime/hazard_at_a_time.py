"""The values of the density, the hazard rate and the cumulative hazard at a given time."""

from typing import Any

import sympy
from sympy import Expr

from reliexam.calculus import finish, take_limit
from reliexam.derivation import Earlier, Result, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, decimal, form, latex, plain, put, resolve, unknowns, value
from reliexam.lifetime.chances import chance_when_new
from reliexam.lifetime.hazard import HAZARD, density_of, hazard_of
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_opaque
from reliexam.lifetime.pieces import order, piece_at
from reliexam.lifetime.tails import dividing_by_survival, is_beyond_tables
from reliexam.lifetime.working.sections import state_range, titled
from reliexam.lifetime.working.time_functions import TimeFunction, beyond_support
from reliexam.probability.laws.continuous import Gamma, Lognormal, Normal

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


def function_at(
    work: Work, lifetime: Lifetime, function: Earlier[TimeFunction], time: Expr | None, title: str, after: Any
) -> Result:
    """With no time, the function itself. `after` is its value once every unit has failed."""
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
        return beyond_support(
            result, lambda: at_if_given(function.value.extended(0, after).usable, time), conditions
        )

    at = latex(time, small=True)
    return titled(work, lifetime, f"{title} at ${at if time.is_Symbol else f't = {at}'}$", derive)


def _is_quotient(lifetime: Lifetime, time: Expr) -> bool:
    """Whether the hazard rate has no formula that is simpler than f/R, and the time is a number for it."""
    is_numeric = unknowns(lifetime.survival, time) == [TIME] and not time.has(TIME, sympy.oo)
    is_special = isinstance(lifetime.law, Gamma | Lognormal | Normal)
    return is_special and is_numeric and order(time, lifetime.support[0]) == 1


def _as_quotient(work: Work, lifetime: Lifetime, time: Expr) -> Result:
    top = function_at(work, lifetime, density_of(work, lifetime), time, "Density", 0)
    bottom = chance_when_new(work, lifetime, time).value

    def derive() -> Result:
        chain = work.chain(lifetime.function_label(work, work.notation.hazard, time))
        chain.equals(form("f/R", f=top.notation, R=bottom.notation), HAZARD)
        chain.equals(
            form("f/R", f=decimal(top.value), R=decimal(bottom.value)),
            rules.EARLIER_RESULT.worded("the values above"),
        )
        return work.conclude(chain)

    return titled(work, lifetime, f"Hazard rate at $t = {latex(time, small=True)}$", derive)


def at_if_given(formula: Expr, time: Expr | None) -> Expr:
    return formula if time is None else put(formula, {TIME: time})


def hazard_at(work: Work, lifetime: Lifetime, t: Expr | None) -> Result:
    is_quotient = t is not None and _is_quotient(lifetime, t) and not is_beyond_tables(work, lifetime, t)
    age = None if lifetime.stated("hazard") else t
    with dividing_by_survival(work, lifetime, age, was_rounded=work.settings.tables):
        if t is not None and is_quotient:
            return _as_quotient(work, lifetime, t)
        return function_at(work, lifetime, hazard_of(work, lifetime), t, "Hazard rate", sympy.oo)
