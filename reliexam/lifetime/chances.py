"""The chances of surviving and of failing, for a new unit or for one of a given age."""

from collections.abc import Callable
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Earlier, Result, Rule, Work, rule, rules
from reliexam.derivation.arguments import NonNegative
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, plain, put, resolve, unknowns, value
from reliexam.formula.tree.special import Phi
from reliexam.lifetime.model import NEGLIGIBLE_SHARE, Lifetime
from reliexam.lifetime.numerics import is_opaque
from reliexam.lifetime.pieces import order
from reliexam.lifetime.recognition import law_of, recognised
from reliexam.lifetime.survival import reliability_at, reliability_of
from reliexam.lifetime.tails import dividing_by_survival
from reliexam.lifetime.working.named_laws import explain_symbols
from reliexam.lifetime.working.sections import finish, state_range, titled
from reliexam.lifetime.working.time_functions import beyond_support
from reliexam.probability.laws.continuous import Exponential, Lognormal
from reliexam.topics.catalogue import query

MEMORYLESS = rule("memoryless", "the exponential law has no memory", "memoryless")
ZERO = sympy.S.Zero

SWAPPED = "Surviving and failing have been swapped: R(t) is P(T > t), and F(t) = 1 − R(t) is P(T ≤ t)."


@query
def reliability_function(work: Work, lifetime: Lifetime, /, *, t: NonNegative | None = None) -> Result:
    """The chance R(t) of surviving past time t, as a formula; with `t`, its value at that time.

    The formula holds inside the lifetime's support, which the answer's conditions give.
    """
    function = reliability_of(work, lifetime).value
    if t is not None and t != TIME:
        return reliability(work, lifetime, t=t)
    work.slip(SWAPPED, lambda: 1 - function.value)
    _slip_formula(work, lifetime, TIME, fails=False)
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


def chance_when_new(work: Work, lifetime: Lifetime, time: Expr, fails: bool = False) -> Earlier[Result]:
    """R or F at a time, derived unless the sheet has it."""
    span = f"${latex(time, small=True)}$" if time.is_Symbol else f"$t = {latex(time, small=True)}$"
    title = f"Probability of failure by {span}" if fails else f"Reliability at {span}"
    return work.once(
        ("chance", lifetime, time, fails),
        lambda: titled(work, lifetime, title, lambda: _when_new(work, lifetime, time, fails)),
    )


def _chance(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> Result:
    if resolve(age) == 0:
        result = chance_when_new(work, lifetime, time, fails).value
        _slip_formula(work, lifetime, time, fails)
    else:
        title = "Conditional probability of failure" if fails else "Conditional reliability"
        with dividing_by_survival(work, lifetime, age):
            result = titled(work, lifetime, title, lambda: _when_used(work, lifetime, time, age, fails))
        _slip_age(work, lifetime, time, age, fails)
    work.slip(SWAPPED, lambda: 1 - result.value)

    if resolve(age) != 0 and lifetime.pieces[-1].end != sympy.oo and unknowns(_true(lifetime, age)):
        return result  # perhaps no unit reaches the age, so its conditions stay

    def everywhere() -> Expr:
        later = put(lifetime.curve, {TIME: age + time})
        now = 1 if resolve(age) == 0 else put(lifetime.curve, {TIME: age})
        return value(_either(later / now, fails))

    return beyond_support(result, everywhere, (c for c in result.conditions if c not in lifetime.conditions))


def _either(surviving: Expr, fails: bool) -> Expr:
    return form("1 - R", R=surviving) if fails else surviving


def _true(lifetime: Lifetime, time: Expr) -> Expr:
    return put(resolve(lifetime.curve), {TIME: resolve(time)})


def _label(work: Work, lifetime: Lifetime, time: Expr) -> Label:
    return lifetime.function_label(work, work.notation.reliability, time, _true(lifetime, time))


def _event(work: Work, lifetime: Lifetime, time: Expr, fails: bool, given: str = "") -> str:
    sign, chance = r"\leq" if fails else ">", r"\hat{P}" if lifetime.estimated else "P"
    return f"{chance}({lifetime.variable(work)} {sign} {latex(time, small=True)}{given})"


def _when_new(work: Work, lifetime: Lifetime, time: Expr, fails: bool) -> Result:
    starts_sound = lifetime.support[0] != -sympy.oo and lifetime.negative_share <= NEGLIGIBLE_SHARE
    if resolve(time) == 0 and starts_sound:  # where a formula may read 0/0
        chain = work.chain(_event(work, lifetime, time, fails))
        return work.conclude(chain.equals(int(not fails), Rule("a new unit works")))
    line, source, conditions = reliability_at(work, lifetime, time)
    label = _label(work, lifetime, time)
    if fails:
        chain = work.chain(_event(work, lifetime, time, fails), conditions)
        chain.equals(_either(label, fails), rules.COMPLEMENT)
    else:
        chain = work.chain(label, conditions)
    result = finish(work, chain.by_theorem(_either(line, fails), source), conditions)
    state_range(chain, [condition for condition in conditions if condition not in lifetime.conditions])
    explain_symbols(work, line)
    if value(line) == 1:
        work.say(f"No unit can fail before time ${latex(lifetime.pieces[0].start, small=True)}$.")
    elif value(line) == 0:
        work.say(f"No unit outlives time ${latex(lifetime.pieces[-1].end, small=True)}$.")
    return result


def _when_used(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> Result:
    is_bounded = lifetime.pieces[-1].end != sympy.oo
    if resolve(age) == sympy.oo or (is_bounded and not unknowns(age) and sign_of(_true(lifetime, age)) == 0):
        raise Refusal(f"no unit survives to age {plain(resolve(age))}, so nothing can be conditioned on that")
    end = age + time
    event = _event(work, lifetime, end, fails, rf" \mid {lifetime.variable(work)} > {latex(age, small=True)}")
    ratio = form("a/b", a=_label(work, lifetime, end), b=_label(work, lifetime, age))
    law = recognised(lifetime)
    if isinstance(law, Exponential) and law.location == 0:
        law_of(work, lifetime)
        line, source, conditions = reliability_at(work, lifetime, time)
        work.say("The exponential law has no memory: a unit that still works is as good as new.")
        chain = work.chain(Label(event, _either(ratio, fails)), conditions)
        chain.equals(_either(_label(work, lifetime, time), fails), MEMORYLESS)
        return finish(work, chain.equals(_either(line, fails), source), conditions)
    above, source, later = reliability_at(work, lifetime, end)
    below, _, earlier = reliability_at(work, lifetime, age)
    if order(age, lifetime.pieces[0].start) in (-1, 0):
        below = sympy.S.One
    chain = work.chain(event, (*later, *earlier))
    chain.equals(_either(ratio, fails), rules.CONDITIONAL_PROBABILITY)
    chain.by_theorem(_either(form("a/b", a=above, b=below), fails), source)
    return finish(work, chain, (*later, *earlier))


def _slip_age(work: Work, lifetime: Lifetime, time: Expr, age: Expr, fails: bool) -> None:
    def chance(at: Expr) -> Expr:
        return value(_either(_true(lifetime, at), fails))

    work.slip("The age has been ignored: this is the answer for a new unit.", lambda: chance(time))
    unconditional = "Survival up to the age is given, so the probability must be conditioned on it."
    work.slip(unconditional, lambda: chance(age + time))
    if fails:
        work.slip(unconditional, lambda: _true(lifetime, age) - _true(lifetime, age + time))


def _slip_formula(work: Work, lifetime: Lifetime, time: Expr, fails: bool) -> None:
    """The wrong reliability functions that students write down."""

    def slip(explanation: str, survival: Callable[[], Expr]) -> None:
        work.slip(explanation, lambda: value(_either(survival(), fails)))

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
