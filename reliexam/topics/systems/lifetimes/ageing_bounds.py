"""Bounds on a system from its components' means and ageing classes (Barlow and Proschan)."""

from itertools import combinations

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Result, Rule, Work, rule, rules, tex, written
from reliexam.errors import Refusal
from reliexam.formula import (
    TIME,
    Binding,
    Label,
    Minus,
    decimal,
    form,
    latex,
    resolve,
    substituted,
    terms,
    unknowns,
)
from reliexam.formula.tree import written as w
from reliexam.lifetime.ageing.bounds import own_bound
from reliexam.lifetime.moments import mean_of
from reliexam.lifetime.working.sections import QUADRATURE_TOLERANCE, is_infinite
from reliexam.theorems.ageing_bounds import VARIANCE_BOUND
from reliexam.topics.systems.lifetimes.ageing_classes import (
    all_in,
    class_premises,
    require_class,
    state_conditions,
)
from reliexam.topics.systems.lifetimes.component_kinds import ComponentKind, Parts
from reliexam.topics.systems.names import called, in_maths
from reliexam.topics.systems.probability.block_formulas import shortened
from reliexam.topics.systems.structure.minimal_sets import (
    SETS_PUT_IN,
    count_symbol,
    letter,
    minimal_sets_of,
    word,
)

EXPONENTIAL_BOUND = rule(
    "ihr_system_bound", "a coherent system against one of exponential components with the same means"
)
MONOTONE = rule("monotone_reliability", "a coherent system's reliability increases with each component's")
MEAN_BOUND = rule(
    "nbue_system_mean", "a bound on a coherent system's mean from its minimal sets and its components' means"
)
EQUAL_MEANS = rule("equal_means", "all components have the same mean", r"$\mu_i=\mu$")
LARGEST_UNLIKE_CUT = 5


def _means(work: Work, parts: Parts) -> dict[ComponentKind, Label]:
    found = {kind: mean_of(work, kind.lifetime).value for kind in parts.kinds}
    if any(map(is_infinite, found.values())):
        raise Refusal("this bound needs every component to have a finite mean")
    return {
        kind: Label(r"\mu" if kind.is_only else rf"\mu_{{{in_maths(kind.names[0])}}}", mean.value)
        for kind, mean in found.items()
    }


def _mean_premise(means: dict[ComponentKind, Label]) -> str:
    def stated(mean: Label) -> str:
        sign = r"\approx" if isinstance(written(mean.meaning), w.Rounded) else "="
        return f"${mean.text} {sign} {tex(mean.meaning)}$"

    if len(means) == 1:
        return f"their common mean is {stated(*means.values())}"
    return "the means are " + ", ".join(
        stated(mean) + f" ({called('component', kind.names)})" * (len(kind.names) > 1)
        for kind, mean in means.items()
    )


def _filled(formula: Expr, means: dict[ComponentKind, Label]) -> Expr:
    return substituted(formula, {mean: mean.meaning for mean in means.values()})


def reliability_bound(work: Work, parts: Parts, head: Label, side: str, t: Expr) -> Result:
    needed, conditions = "IHR" if side == "lower" else "DHR", list[Basic]()
    scratch_means = _means(work.scratch(), parts)
    is_early = all(sign_of(t - mean.meaning) in (-1, None) for mean in scratch_means.values())
    if is_early and all_in(work, parts, needed):
        means = _means(work, parts)
        premises = [*class_premises(work, parts, needed), _mean_premise(means)]
        conditions = [
            sympy.Lt(t, m.meaning, evaluate=False) for m in means.values() if sign_of(t - m.meaning) is None
        ]
        least = r"\mu" if len(means) == 1 else r"\min_i \mu_i"
        at = "t" if t == TIME else f"t = {latex(resolve(t), small=True)}"
        premises.append(f"{'the bound is for ' * bool(conditions)}${at} < {least}$")
        bounds = {kind: form("exp(-t/m)", t=t, m=mean) for kind, mean in means.items()}
        theorem = EXPONENTIAL_BOUND
    else:
        means, theorem, bounds = {}, MONOTONE, {}
        for kind in parts.kinds:
            try:
                own = own_bound(work, kind.lifetime, "reliability", side, t)
            except Refusal as refusal:
                raise Refusal(f"for component {kind.names[0]}: {refusal.message}") from None
            bounds[kind], conditions = own.value, [*conditions, *own.conditions]
        premises = [f"each component's reliability has the {side} bound found above"]
    work.heading(f"{side.capitalize()} bound for ${head.text}$")
    state_conditions(work, theorem, "the bound", premises)
    polynomial, symbols, citation = parts.polynomial(work)
    chain = work.chain(head, conditions)
    (chain.at_least if side == "lower" else chain.at_most)(parts.r_of(bounds), theorem)
    formula = substituted(polynomial, {symbols[kind]: bound for kind, bound in bounds.items()})
    chain.equals(shortened(formula), citation)
    if len(means) == 1 and not unknowns(chain.value):
        at_p = {symbols[kind]: decimal(resolve(bound)) for kind, bound in bounds.items()}
        chain.equals(shortened(substituted(polynomial, at_p)), rules.SUBSTITUTION)
    else:
        chain.equals(shortened(_filled(formula, means)), rules.SUBSTITUTION)
    return Result(work.conclude(chain).value, conditions=tuple(conditions))


def _exponential_mean(means: list[Expr], in_parallel: bool) -> Expr:
    """Of a series or a parallel structure of exponential lifetimes with these means."""
    if len(set(means)) == 1:
        n, mean = len(means), means[0]
        harmonic = (
            terms([1, *(w.Ratio(1, j) for j in range(2, n + 1))])
            if n <= 6
            else form("sum(1/j, j, 1, n)", j=sympy.Symbol("j"), n=n)
        )
        return mean if n == 1 else w.Factors(mean, harmonic) if in_parallel else w.Ratio(mean, n)
    if not in_parallel:
        return w.Power(terms(w.Ratio(1, mean) for mean in means), Minus(1))
    if len(means) > LARGEST_UNLIKE_CUT:
        raise Refusal(
            f"this bound is written out for sets of up to {LARGEST_UNLIKE_CUT} unlike components, not"
            f" {len(means)}"
        )
    signed = (
        (len(some), _exponential_mean(list(some), False))
        for size in range(1, len(means) + 1)
        for some in combinations(means, size)
    )
    return terms(mean if size % 2 else Minus(mean) for size, mean in signed)


def mean_bound(work: Work, parts: Parts, head: Label, side: str) -> Result:
    """NBUE parts beat exponential ones in series, and fall short in parallel; NWUE parts the reverse."""
    design, cuts, needed = parts.design, side == "upper", "NBUE"
    # The reversed inequalities reach the system only if it is a single path set, or a single cut set.
    if (
        not all_in(work, parts, needed)
        and design.minimal(not cuts).count == 1
        and all_in(work, parts, "NWUE")
    ):
        cuts, needed = not cuts, "NWUE"
    require_class(work, parts, needed, f"the {side} bound on this system's mean")
    means, family = _means(work, parts), design.minimal(cuts)
    premises = [*class_premises(work, parts, needed), _mean_premise(means)]
    if len(means) == 1:
        premises.append(
            f"the smallest minimal {word(cuts)} set has {min(family.sizes)}"
            f" component{'s' * (min(family.sizes) > 1)}"
        )
        each, reason = _exponential_mean(list(means.values()) * min(family.sizes), cuts), EQUAL_MEANS
    else:
        sets, own = minimal_sets_of(work, design, cuts), parts.by_component(means).of
        formulas = list(
            dict.fromkeys(_exponential_mean([own[name] for name in names], cuts) for names in sets.value)
        )
        each = w.Call("min" if cuts else "max", *formulas) if formulas[1:] else formulas[0]
        reason = sets.rule
    work.heading(f"{side.capitalize()} bound for ${head.text}$")
    state_conditions(work, MEAN_BOUND, "the bound", premises)
    span, members = rf"_{{1 \leq j \leq {count_symbol(cuts)}}}", rf"_{{i \in {letter(cuts)}_j}}"
    general = (
        rf"\min{span} \int_0^\infty \left[1 - \prod{members} (1 - e^{{-t/\mu_i}})\right] dt"
        if cuts
        else rf"\max{span} \left(\sum{members} \frac{{1}}{{\mu_i}}\right)^{{-1}}"
    )
    chain = work.chain(head, tolerance=QUADRATURE_TOLERANCE)
    (chain.at_least if side == "lower" else chain.at_most)(Label(general, each, Binding.OPERATOR), MEAN_BOUND)
    if len(means) == 1 and not cuts:
        chain.equals(Label(rf"\frac{{\mu}}{{\min_j |{letter(cuts)}_j|}}", each), reason)
        reason = SETS_PUT_IN
    chain.equals(each, reason).equals(_filled(each, means), rules.SUBSTITUTION)
    if unknowns(chain.value):
        chain.equals(chain.value)
    return Result(work.conclude(chain).value)


def variance_bound(work: Work, head: Label, mean: Result, citation: Rule) -> Result:
    work.heading(f"Upper bound for ${head.text}$")
    work.say(
        f"The coefficient of variation of an {work.notation.ageing_word('IHRA')} lifetime is at most 1, so"
    )
    chain = work.chain(head).at_most(w.Power(mean.notation, 2), VARIANCE_BOUND)
    chain.equals(w.Power(mean.value, 2), citation).equals(chain.value)
    return Result(work.conclude(chain).value)
