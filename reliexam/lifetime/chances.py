"""The chances of surviving and of failing, for a new unit or for one of a given age."""

import sympy
from sympy import Expr

from reliexam.calculus import finish, sign_of
from reliexam.derivation import Earlier, Result, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, plain, put, resolve, unknowns, value
from reliexam.lifetime.model import NEGLIGIBLE_SHARE, Lifetime
from reliexam.lifetime.pieces import order
from reliexam.lifetime.recognition import law_of, recognised
from reliexam.lifetime.survival import reliability_at
from reliexam.lifetime.tails import dividing_by_survival
from reliexam.lifetime.working.named_laws import explain_symbols
from reliexam.lifetime.working.sections import state_range, titled
from reliexam.lifetime.working.time_functions import beyond_support
from reliexam.probability.laws.continuous import Exponential
from reliexam.theorems.events import COMPLEMENT, CONDITIONAL_PROBABILITY
from reliexam.theorems.laws import MEMORYLESS

NEW_UNIT_WORKS = rule("new_unit_works", "a new unit works")


def chance_when_new(work: Work, lifetime: Lifetime, time: Expr, fails: bool = False) -> Earlier[Result]:
    """R or F at a time, derived unless the sheet has it."""
    span = f"${latex(time, small=True)}$" if time.is_Symbol else f"$t = {latex(time, small=True)}$"
    title = f"Probability of failure by {span}" if fails else f"Reliability at {span}"
    return work.once(
        ("chance", lifetime, time, fails),
        lambda: titled(work, lifetime, title, lambda: _when_new(work, lifetime, time, fails)),
    )


def chance_when_used(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> Result:
    """R or F over a further time, given survival to that age."""
    title = "Conditional probability of failure" if fails else "Conditional reliability"
    with dividing_by_survival(work, lifetime, age):
        return titled(work, lifetime, title, lambda: _when_used(work, lifetime, time, age, fails))


def at_any_time(lifetime: Lifetime, result: Result, time: Expr, age: Expr, fails: bool) -> Result:
    """Either chance, with what it becomes when the time leaves the support."""
    if resolve(age) != 0 and lifetime.pieces[-1].end != sympy.oo and unknowns(survival_at(lifetime, age)):
        return result  # perhaps no unit reaches the age, so its conditions stay

    def everywhere() -> Expr:
        later = put(lifetime.curve, {TIME: age + time})
        now = 1 if resolve(age) == 0 else put(lifetime.curve, {TIME: age})
        return value(either(later / now, fails))

    return beyond_support(result, everywhere, (c for c in result.conditions if c not in lifetime.conditions))


def either(surviving: Expr, fails: bool) -> Expr:
    """The chance of surviving, or its complement."""
    return form("1 - R", R=surviving) if fails else surviving


def survival_at(lifetime: Lifetime, time: Expr) -> Expr:
    return put(resolve(lifetime.curve), {TIME: resolve(time)})


def _label(work: Work, lifetime: Lifetime, time: Expr) -> Label:
    return lifetime.function_label(work, work.notation.reliability, time, survival_at(lifetime, time))


def _event(work: Work, lifetime: Lifetime, time: Expr, fails: bool, given: str = "") -> str:
    sign, chance = r"\leq" if fails else ">", r"\hat{P}" if lifetime.estimated else "P"
    return f"{chance}({lifetime.variable(work)} {sign} {latex(time, small=True)}{given})"


def _when_new(work: Work, lifetime: Lifetime, time: Expr, fails: bool) -> Result:
    starts_sound = lifetime.support[0] != -sympy.oo and lifetime.negative_share <= NEGLIGIBLE_SHARE
    if resolve(time) == 0 and starts_sound:  # where a formula may read 0/0
        chain = work.chain(_event(work, lifetime, time, fails))
        return work.conclude(chain.equals(int(not fails), NEW_UNIT_WORKS))
    line, source, conditions = reliability_at(work, lifetime, time)
    label = _label(work, lifetime, time)
    if fails:
        chain = work.chain(_event(work, lifetime, time, fails), conditions)
        chain.equals(either(label, fails), COMPLEMENT)
    else:
        chain = work.chain(label, conditions)
    result = finish(work, chain.by_theorem(either(line, fails), source), conditions)
    state_range(chain, [condition for condition in conditions if condition not in lifetime.conditions])
    explain_symbols(work, line)
    if value(line) == 1:
        work.say(f"No unit can fail before time ${latex(lifetime.pieces[0].start, small=True)}$.")
    elif value(line) == 0:
        work.say(f"No unit outlives time ${latex(lifetime.pieces[-1].end, small=True)}$.")
    return result


def _when_used(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> Result:
    is_bounded = lifetime.pieces[-1].end != sympy.oo
    if resolve(age) == sympy.oo or (
        is_bounded and not unknowns(age) and sign_of(survival_at(lifetime, age)) == 0
    ):
        raise Refusal(f"no unit survives to age {plain(resolve(age))}, so nothing can be conditioned on that")
    end = age + time
    event = _event(work, lifetime, end, fails, rf" \mid {lifetime.variable(work)} > {latex(age, small=True)}")
    ratio = form("a/b", a=_label(work, lifetime, end), b=_label(work, lifetime, age))
    law = recognised(lifetime)
    if isinstance(law, Exponential) and law.location == 0:
        law_of(work, lifetime)
        line, source, conditions = reliability_at(work, lifetime, time)
        work.say("The exponential law has no memory: a unit that still works is as good as new.")
        chain = work.chain(Label(event, either(ratio, fails)), conditions)
        chain.equals(either(_label(work, lifetime, time), fails), MEMORYLESS)
        return finish(work, chain.equals(either(line, fails), source), conditions)
    above, source, later = reliability_at(work, lifetime, end)
    below, _, earlier = reliability_at(work, lifetime, age)
    if order(age, lifetime.pieces[0].start) in (-1, 0):
        below = sympy.S.One
    chain = work.chain(event, (*later, *earlier))
    chain.equals(either(ratio, fails), CONDITIONAL_PROBABILITY)
    chain.by_theorem(either(form("a/b", a=above, b=below), fails), source)
    return finish(work, chain, (*later, *earlier))
