"""The mean and the spread of a lifetime."""

from dataclasses import replace

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, integrate
from reliexam.derivation import Earlier, Result, Work, listed, rules
from reliexam.formula import TIME, Label, form, latex, substituted, symbol, terms, value
from reliexam.formula.tree.written import Power
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import needs_quadrature
from reliexam.lifetime.pieces import cases, integral_over, ordering, padded
from reliexam.lifetime.recognition import law_of
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import quote
from reliexam.lifetime.working.quadrature import by_quadrature
from reliexam.lifetime.working.sections import (
    QUADRATURE_TOLERANCE,
    in_decimals,
    is_infinite,
    section,
    sum_of_areas,
    witness,
)
from reliexam.probability.laws.continuous import Law, Weibull
from reliexam.theorems.expectation import MEAN_AS_INTEGRAL, SECOND_MOMENT, VARIANCE


def _by_quadrature(law: Law, quantity: str) -> Expr | None:
    """A law's mean or variance from its density, to test its formula against."""
    bare, time = replace(law, location=sympy.S.Zero), symbol("x", "real")
    weight = time if quantity == "mean" else (time - value(bare.formula("mean"))) ** 2
    moment = sympy.Integral(weight * value(bare.formula("density", t=time)), (time, *bare.support))
    return witness({"mean": law.location + moment, "variance": moment, "sd": sympy.sqrt(moment)}[quantity])


def _from_law(work: Work, lifetime: Lifetime, letter: str, quantity: str) -> Result | None:
    law = law_of(work, lifetime)
    if law is None or law.template(quantity) is None:
        return None
    head = lifetime.moment_label(work, letter, _by_quadrature(law, quantity))
    chain = work.chain(head, tolerance=QUADRATURE_TOLERANCE)
    quote(work, lifetime, law, chain, quantity)
    return finish(work, in_decimals(chain) if isinstance(law, Weibull) else chain, lifetime.conditions)


def _from_reliability(work: Work, lifetime: Lifetime, head: str, degree: int) -> Result:
    """E(T) = ∫R(t)dt, or E(T²) = 2∫tR(t)dt."""
    survival = reliability_of(work, lifetime)
    pieces, start = survival.value.pieces, survival.value.pieces[0].start
    template, reason = ("integral(R, t, 0, oo)", MEAN_AS_INTEGRAL)
    if degree == 2:
        template, reason = ("integral(2 t R, t, 0, oo)", SECOND_MOMENT)
    chain = work.chain(head, (*ordering(pieces), *lifetime.conditions))
    if needs_quadrature(lifetime.survival):
        numerics = lifetime.numerics

        def moment(cut: float) -> float:
            return numerics.integral(
                lambda t: degree * t ** (degree - 1) * numerics.reliability(t), 0, cut=cut
            )

        integral = latex(form(template, R=Label(survival.value.label), t=TIME))
        return by_quadrature(work, chain, integral, reason, moment)
    chain.equals(form(template, R=Label(survival.value.label, cases(padded(pieces, 1, 0))), t=TIME), reason)
    if start == -sympy.oo:
        pieces, start = (replace(pieces[0], start=sympy.S.Zero), *pieces[1:]), sympy.S.Zero
    weighted = [p if degree == 1 else p.holding(form("2 t R", t=TIME, R=p.formula)) for p in pieces]
    certain = [] if start == 0 else [start if degree == 1 else Power(start, 2)]
    if len(weighted) == 1:
        chain.equals(terms([*certain, integral_over(weighted)]), survival.rule)
        return finish(work, chain, (*lifetime.conditions, *integrate(work, chain)))
    return sum_of_areas(work, chain, weighted, certain)


def _limits(result: Result, lifetime: Lifetime) -> list[Basic]:
    """The inequalities that a moment needs, beyond those of the lifetime itself."""
    return [c for c in result.conditions if c not in lifetime.conditions and not isinstance(c, sympy.Ne)]


def mean_of(work: Work, lifetime: Lifetime) -> Earlier[Result]:
    """E(T), derived unless the sheet has it."""

    def derive() -> Result:
        own = lifetime.derive_mean(work)
        result = (
            own
            or _from_law(work, lifetime, "E", "mean")
            or _from_reliability(work, lifetime, latex(lifetime.moment_label(work, "E")), 1)
        )
        if is_infinite(result) and own is None:
            work.say("So the mean life is infinite.")
        elif finite := [f"${latex(c, small=True)}$" for c in _limits(result, lifetime)]:
            work.say(f"So the mean exists only for {listed(finite)}; otherwise it is infinite.")
        return result

    return section(work, lifetime, "mean", derive)


def second_moment_label(work: Work, lifetime: Lifetime) -> str:
    return latex(lifetime.moment_label(work, "E")).removesuffix(")") + "^{2})"


def variance_from(work: Work, lifetime: Lifetime, second: Result) -> Result:
    """V(T) from the second moment, which the sheet has just derived."""
    first = mean_of(work, lifetime)
    conditions = (*second.conditions, *first.value.conditions)
    chain = work.chain(lifetime.moment_label(work, work.notation.variance), conditions)
    if is_infinite(second):
        work.say("The second moment is infinite, so there is no finite variance.")
        return work.conclude(chain.equals(sympy.oo, VARIANCE))
    chain.equals(form("s - m^2", s=second.notation, m=first.value.notation), VARIANCE)
    chain.equals(form("s - m^2", s=second.value, m=first.value.value), first.rule)
    return finish(work, chain, conditions)


def variance_of(work: Work, lifetime: Lifetime) -> Earlier[Result]:
    """V(T), derived unless the sheet has it."""

    def derive() -> Result:
        letter = work.notation.variance
        if found := lifetime.derive_variance(work) or _from_law(work, lifetime, letter, "variance"):
            return found
        mean_of(work, lifetime)
        second = _from_reliability(work, lifetime, second_moment_label(work, lifetime), 2)
        return variance_from(work, lifetime, second)

    return section(work, lifetime, "variance", derive)


def sd_of(work: Work, lifetime: Lifetime) -> Earlier[Result]:
    def derive() -> Result:
        if lifetime.law and (quoted := _from_law(work, lifetime, "SD", "sd")):
            return quoted
        square = variance_of(work, lifetime)
        chain = work.chain(lifetime.moment_label(work, "SD"), square.value.conditions)
        root = form("sqrt(v)", v=square.value.notation)
        chain.equals(root, rules.DEFINITION)
        filled = substituted(root, {square.value.notation: square.value.value})
        chain.equals(sympy.oo if is_infinite(square.value) else filled, square.rule)
        return finish(work, chain, square.value.conditions)

    return section(work, lifetime, "sd", derive)
