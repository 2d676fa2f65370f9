"""Bounds that follow from a lifetime's ageing class, with their conditions shown to hold."""

import math

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, sign_of, simplified
from reliexam.derivation import Result, Work, as_number, rules, stated
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, number, plain, put, resolve, unknowns
from reliexam.lifetime.ageing.classes import IMPROVING, WEARING
from reliexam.lifetime.ageing.classify import ageing_of
from reliexam.lifetime.ageing.verdicts import class_words
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import at_time
from reliexam.lifetime.quantiles import HALF, quantile_of
from reliexam.lifetime.working.sections import QUADRATURE_TOLERANCE, ahead, is_infinite, titled, witness
from reliexam.theorems.ageing_bounds import (
    EXPONENTIAL,
    IHRA_UPPER,
    INCLUSIONS,
    THEOREMS,
    VARIANCE_BOUND,
    Theorem,
)

FAR_PAST_MEAN = 10  # times the mean
Classes = tuple[str, ...]


def _implied(name: str | None) -> Classes:
    family = WEARING if name in WEARING else IMPROVING
    return family[family.index(name) :] if name else ()


def _inherit(work: Work, lifetime: Lifetime) -> tuple[Classes, str]:
    return _implied(ahead(work, lambda: lifetime.inherited_class(work))), "as shown above"


def _theorems(on: str, side: str, classes: Classes) -> list[Theorem]:
    return [t for t in THEOREMS if (t.on, t.side) == (on, side) and set(t.needs) <= set(classes)]


def _classes(work: Work, lifetime: Lifetime, on: str, side: str) -> tuple[Classes, str]:
    """The lifetime's classes, strongest first, and the words that say where they come from."""
    inherited = _implied(lifetime.inherited_class(work.scratch()))
    if inherited and _theorems(on, side, inherited) == _theorems(on, side, WEARING) != []:
        own = work.recall(("ageing", lifetime))
        if own is None or not (own.value.proved and own.value.classes):  # no sharper bound is to be had
            return _inherit(work, lifetime)
    ageing = ageing_of(work, lifetime)
    source = f"by {ageing.place}" if ageing.place else "as shown above"
    if ageing.value.classes:
        return ageing.value.classes, source if ageing.value.proved else "on the numerical evidence above"
    if ageing.value.conditions:
        raise Refusal(
            f"the ageing class depends on whether {plain(ageing.value.conditions[0])}; give a value"
        )
    if inherited:
        return _inherit(work, lifetime)
    delay = " after a time without failures" * ageing.value.delayed
    raise Refusal(f"no ageing bound applies: this lifetime {class_words(work, ageing.value.shape)}{delay}")


def _applicable(candidates: list[Theorem], time: Expr, figure: Expr) -> Theorem:
    side = sign_of(time - figure)
    for theorem in candidates:
        if "w" in theorem.template and unknowns(simplified(time / figure)):
            continue  # its root needs numbers
        if theorem.when == 0 or side in (None, theorem.when) or (side == 0 and theorem.rule != IHRA_UPPER):
            return theorem
    where = "below" if candidates[0].when < 0 else "above"
    mean = plain(resolve(figure)) if unknowns(figure) else f"{number(figure):.6g}"
    raise Refusal(
        f"this bound holds only for t {where} the mean, {mean};"
        f" elsewhere nothing better than {0 if candidates[0].side == 'lower' else 1} follows"
    )


def _decay_rate(work: Work, time: Expr, mean: Label) -> Label:
    """The w > 0 with 1 − wμ = e^(−wt), in which wμ depends on t/μ alone."""
    from scipy.optimize import brentq

    ratio = number(simplified(time / mean.meaning))
    product = brentq(lambda x: -math.expm1(-x * ratio) / x - 1, 1e-300, 1.5, xtol=1e-300, rtol=1e-15)
    life = mean.meaning if unknowns(mean.meaning) else as_number(mean.meaning)
    rate = Label("w", sympy.Float(product) / life)
    work.say("The rate $w$ is the positive root of this equation, which is solved numerically:")
    # Far past the mean, 1 − wμ would keep none of its digits.
    sides = ("1 - w m", "exp(-t w)") if ratio < FAR_PAST_MEAN else ("w m", "1 - exp(-t w)")
    left, right = (form(side, w=rate, m=mean, t=time) for side in sides)
    equations = work.equations().state(left, right, IHRA_UPPER)
    equations.so(rate, resolve(rate.meaning), rules.NUMERICAL)
    return rate


def _notation(work: Work, lifetime: Lifetime, on: str, time: Expr, meaning: Expr | None = None) -> Label:
    if on == "reliability":
        return lifetime.function_label(work, work.notation.reliability, time, meaning)
    return lifetime.moment_label(work, "E" if on == "mean" else work.notation.variance, meaning)


def _truth(lifetime: Lifetime, on: str, time: Expr) -> Expr | None:
    """The quantity that is bounded, where its value is at hand to test the bound against."""
    if on == "reliability":
        return put(lifetime.curve, {TIME: time})
    first, second = (sympy.Integral(w * lifetime.curve, (TIME, 0, sympy.oo)) for w in (1, 2 * TIME))
    return witness(first if on == "mean" else second - first**2) if is_closed(lifetime.survival) else None


def membership(work: Work, classes: Classes, needed: str, source: str) -> str:
    """`IHR, by (a), and IHR ⇒ IHRA`: from the strongest of a lifetime's classes to the one that is needed."""
    family = [name for name in classes if (name in WEARING) == (needed in WEARING)]
    path = [work.notation.ageing_word(name) for name in family[: family.index(needed) + 1]]
    if len(path) == 1:
        return f"{path[0]}, {source}"
    implication = r" \Rightarrow ".join(rf"\text{{{name}}}" for name in path)
    reference = work.reference(INCLUSIONS, "")
    return f"{path[0]}, {source}, and ${implication}$" + (f" ({reference})" if reference else "")


def _state(
    work: Work, lifetime: Lifetime, theorem: Theorem, time: Expr, known: Label, classes: Classes, source: str
) -> list[Basic]:
    """State the theorem and show that it applies. Returns the condition on the time, if that stays open."""
    sign, side = r"\geq" if theorem.side == "lower" else r"\leq", sign_of(time - known.meaning)
    relation = {-1: "<", 0: "", 1: ">"}[theorem.when]
    reach = {"<": r"\leq", ">": r"\geq"}[relation] if relation and side == 0 else relation
    variable = lifetime.variable(work)
    if theorem.rule == EXPONENTIAL:
        premise = f"${variable}$ has a constant hazard rate, {source}, so the bound is attained"
    else:
        premise = f"${variable}$ is {membership(work, classes, theorem.needs[0], source)}"
        bounded = _notation(work, lifetime, theorem.on, TIME).text
        bound = latex(form(theorem.template, t=TIME, m=known, w=Label("w")), small=True)
        source_of = work.reference(theorem.rule, "a standard theorem")
        scope = f" for $t {reach} {known.text}$" if relation else ""
        if theorem.rule == VARIANCE_BOUND:
            scope = f": its coefficient of variation is at {'least' if theorem.side == 'lower' else 'most'} 1"
        word = work.notation.ageing_word(theorem.needs[0])
        work.say(f"By {source_of}, if ${variable}$ is {word} then ${bounded} {sign} {bound}${scope}.")
    if not relation or side is None:
        work.say(f"Here {premise}.")
        comparison = sympy.Lt if theorem.when < 0 else sympy.Gt
        return [comparison(time, known.meaning, evaluate=False)] if relation else []
    at = f"t = {latex(resolve(time), small=True)} {relation if side else '='} {known.text}"
    work.say(f"Here {premise}; and ${stated(at, known.meaning)}$.")
    return []


def _derive(work: Work, lifetime: Lifetime, head: Label, on: str, side: str, time: Expr) -> Result:
    if lifetime.support[0] == -sympy.oo:
        raise Refusal("ageing bounds are for lifetimes that cannot be negative, which a normal one can")
    classes, source = _classes(work, lifetime, on, side)
    candidates = _theorems(on, side, classes)
    if not candidates:
        word, other = work.notation.ageing_word(classes[0]), "upper" if side == "lower" else "lower"
        raise Refusal(
            f"no theorem gives this {side} bound on the {on} of a lifetime that is {word}; try side={other}"
        )
    figure = quantile_of(work, lifetime, HALF) if on == "mean" else mean_of(work, lifetime)
    if is_infinite(figure.value):
        raise Refusal("this bound needs a finite mean, and the mean of this lifetime is infinite")
    known = figure.value.notation
    theorem = _applicable(candidates, time, known.meaning)
    conditions = [*figure.value.conditions, *_state(work, lifetime, theorem, time, known, classes, source)]
    parts = {"w": _decay_rate(work, time, known)} if "w" in theorem.template else {}
    line = at_time(form(theorem.template, t=TIME, m=known, **parts), time)
    chain = work.chain(head, conditions, QUADRATURE_TOLERANCE)
    (chain.at_least if side == "lower" else chain.at_most)(line, theorem.rule)
    values = {name: label.meaning for name, label in {"m": known, **parts}.items()}
    chain.equals(form(theorem.template, t=time, **values), figure.rule)
    if on == "variance" and known.meaning.is_Mul and unknowns(known.meaning):
        chain.equals(chain.value)
    if ranges := [latex(c, small=True) for c in conditions if c.has(*unknowns(time))]:
        chain.where(", ".join(ranges))
    result = finish(work, chain, conditions)
    return Result(result.value, conditions=result.conditions)


def own_bound(work: Work, lifetime: Lifetime, on: str, side: str, time: Expr) -> Result:
    """A bound from the lifetime's own class."""
    head = _notation(work, lifetime, on, time, _truth(lifetime, on, time))
    title = f"{side.capitalize()} bound for ${head.text}$"
    return titled(work, lifetime, title, lambda: _derive(work, lifetime, head, on, side, time))
