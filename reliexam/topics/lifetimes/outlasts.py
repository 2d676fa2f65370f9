"""The chance that one lifetime exceeds another, or a strength a stress."""

import copy

import sympy
from sympy import Expr

from reliexam.calculus import finish, integrate, sign_of
from reliexam.derivation import Result, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, put, resolve, symbol, value
from reliexam.lifetime.hazard import density_of
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import density_from, is_closed
from reliexam.lifetime.pieces import (
    Piece,
    Pieces,
    between_cuts,
    cases,
    integral_over,
    order,
    ordering,
    padded,
)
from reliexam.lifetime.recognition import law_of, recognised
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import lettered, meanings
from reliexam.lifetime.working.quadrature import by_quadrature
from reliexam.lifetime.working.sections import QUADRATURE_TOLERANCE, cite_invariance, sum_of_areas, witness
from reliexam.probability.laws.continuous import (
    Exponential,
    ExponentialByMean,
    Law,
    Lognormal,
    Normal,
    Weibull,
)
from reliexam.theorems.laws import NORMAL_DIFFERENCE
from reliexam.topics.catalogue import query
from reliexam.topics.lifetimes.queries import failure_probability, reliability

INTERFERENCE = rule("interference", "conditioning on the second of two independent variables", "indep.")
PROPORTIONAL = rule(
    "proportional_hazards", "with proportional hazard rates, each fails first in its proportion"
)


def _letters(work: Work, lifetime: Lifetime, suffix: str) -> dict[str, Expr]:
    law = law_of(work, lifetime)
    assert law is not None
    # The letters of a recognised law carry no subscript, so they would not tell the two apart.
    shown = lettered(work, lifetime, law) if lifetime.law else law.parameters
    return {key + suffix: item for key, item in shown.items()}


def _closed_form(first: Law | None, second: Law | None) -> str | None:
    """A template in the two laws' parameters, whose keys end in A and B."""
    if first is None or second is None or sign_of(first.location - second.location) != 0:
        return None
    match first, second:
        case Normal(), Normal():
            return "Phi((meanA - meanB)/sqrt(sdA^2 + sdB^2))"
        case Lognormal(), Lognormal():
            return "Phi((muA - muB)/sqrt(sigmaA^2 + sigmaB^2))"
        case Weibull(shape=own), Weibull(shape=other) if sign_of(own - other) == 0:
            return "scaleA^shapeA/(scaleA^shapeA + scaleB^shapeB)"
        case ExponentialByMean(), ExponentialByMean():
            return "meanA/(meanA + meanB)"
        case Exponential(), Exponential():
            a = "1/meanA" if isinstance(first, ExponentialByMean) else "rateA"
            b = "1/meanB" if isinstance(second, ExponentialByMean) else "rateB"
            return f"({b})/({a} + {b})"
    return None


def _interference(work: Work, first: Lifetime, second: Lifetime, valued: bool) -> Label:
    """∫R_A(t) f_B(t) dt over the support of B, with its value if quadrature can settle it."""
    survival = first.function_label(work, work.notation.reliability)
    density = second.function_label(work, "f")
    start, end = second.pieces[0].start, second.pieces[-1].end
    text = latex(form("integral(R f, t, a, b)", R=survival, f=density, t=TIME, a=start, b=end))
    if not valued:
        return Label(text)
    x = symbol("x", "real")
    integrand = first.curve * value(
        cases(tuple(p.holding(density_from(value(p.formula))) for p in second.pieces))
    )
    return Label(text, witness(sympy.Integral(put(integrand, {TIME: x}), (x, start, end))))


def _by_formula(work: Work, first: Lifetime, second: Lifetime, head: str, template: str) -> Result:
    shown = _letters(work, first, "A") | _letters(work, second, "B")
    a, b, law = first.variable(work), second.variable(work), recognised(first)
    work.heading(f"Probability that ${a}$ exceeds ${b}$")
    is_normal = isinstance(law, Normal | Lognormal)
    middle = _interference(work, first, second, True)
    if is_normal:
        gap = f"{a} - {b}" if isinstance(law, Normal) else rf"\ln {a} - \ln {b}"
        work.say(
            f"Take ${a}$ and ${b}$ to be independent. Then ${gap}$ is normal: its mean is the difference"
            " of the two means, and its variance is the sum of the two variances."
            + (" Both are counted from their common location." if law and law.location != 0 else "")
        )
        middle = Label(f"P({gap} > 0)", middle.meaning)
    else:
        work.say(f"Take ${a}$ and ${b}$ to be independent. Their hazard rates are in a fixed proportion.")
    chain = work.chain(head, tolerance=QUADRATURE_TOLERANCE)
    chain.equals(middle, rules.DEFINITION if is_normal else INTERFERENCE)
    chain.equals(form(template, **shown), NORMAL_DIFFERENCE if is_normal else PROPORTIONAL)
    return finish(work, chain.equals(form(template, **meanings(shown)), rules.SUBSTITUTION))


def _overlaps(survival: Pieces, density: Pieces) -> list[Piece]:
    """R_A f_B on each interval where neither changes its formula, and neither is zero."""
    whole, assume = padded(survival, 1, 0), ordering((*survival, *density))
    products = []
    for own in density:
        for start, end in between_cuts([piece.end for piece in whole], own.start, own.end, assume):
            other = next(piece for piece in whole if order(start, piece.end, assume) == -1)
            if value(other.formula) != 0:
                formula = own.formula if other.formula == 1 else form("R × f", R=other.formula, f=own.formula)
                products.append(Piece(start, end, formula))
    return products


def _by_integral(work: Work, first: Lifetime, second: Lifetime, head: str) -> Result:
    survival, density = reliability_of(work, first), density_of(work, second)
    a, b = first.variable(work), second.variable(work)
    work.heading(f"Probability that ${a}$ exceeds ${b}$")
    work.say(f"Take ${a}$ and ${b}$ to be independent, and condition on the value of ${b}$.")
    conditions = (*first.conditions, *second.conditions)
    chain = work.chain(head, (*conditions, *ordering((*first.pieces, *second.pieces)))).equals(
        _interference(work, first, second, False), INTERFERENCE
    )
    is_open = second.pieces[0].start == -sympy.oo or not is_closed(first.survival * second.survival)
    products = [] if is_open else _overlaps(survival.value.shown, density.value.shown)
    has_numbers = not first.free_parameters and not second.free_parameters
    if is_open or (has_numbers and not all(map(_is_elementary, products))):
        own, other = first.numerics, second.numerics

        def chance(cut: float) -> float:
            start = max(min([*other.landmarks, *other.features]), other.start)
            marks = [*own.landmarks, *own.features]
            return other.integral(lambda t: own.reliability(t) * other.density(t), start, marks, cut)

        if len(products) == 1:
            return by_quadrature(work, chain, latex(integral_over(products)), density.rule, chance)
        return by_quadrature(work, chain, latex(chain.line), INTERFERENCE, chance)
    if len(products) > 1:
        return sum_of_areas(work, chain, products)
    chain.equals(integral_over(products), density.rule)
    return finish(work, chain, (*conditions, *integrate(work, chain)))


def _is_elementary(piece: Piece) -> bool:
    """Powers of t and exponentials e^(at), whose integral a reader would want to see done."""
    integrand = resolve(piece.formula)
    linear = all(not call.args[0].diff(TIME).has(TIME) for call in integrand.atoms(sympy.exp))
    rest = integrand.xreplace(dict.fromkeys(integrand.atoms(sympy.exp), sympy.Dummy()))
    is_rational = rest.is_rational_function(TIME) and not integrand.has(sympy.exp)
    return linear and bool(rest.is_polynomial(TIME) or is_rational)


def _distinct(first: Lifetime, second: Lifetime) -> tuple[Lifetime, Lifetime]:
    """The pair with a name each, so that the sheet can tell them apart."""
    if first.name and second.name and first.name != second.name:
        return first, second
    first, second = copy.copy(first), copy.copy(second)
    first.name, second.name = "X", "Y"
    return first, second


def _fixed(level: Expr) -> Expr:
    if sign_of(level) == -1:
        raise Refusal("a fixed value in outlasts(...) cannot be negative")
    return level


@query
def outlasts(work: Work, first: Lifetime | Expr, second: Lifetime | Expr, /) -> Result:
    """The chance that the first lifetime exceeds the second, the two being independent.

    With a strength first and a stress second, it is the reliability of the stress-strength model.
    One of the two may be a fixed value.
    """
    if not isinstance(first, Lifetime):
        if not isinstance(second, Lifetime):
            raise Refusal("outlasts(...) compares two fixed values here; one at least must be a lifetime")
        return failure_probability(work, second, t=_fixed(first))
    if not isinstance(second, Lifetime):
        return reliability(work, first, t=_fixed(second))
    first, second = _distinct(first, second)
    for each in (first, second):
        each.is_part = True
        each.introduce_once(work)
    is_estimate = first.estimated or second.estimated
    head = (r"\hat{P}" if is_estimate else "P") + f"({first.variable(work)} > {second.variable(work)})"
    if template := _closed_form(recognised(first), recognised(second)):
        result = _by_formula(work, first, second, head, template)
    else:
        result = _by_integral(work, first, second, head)
    if is_estimate:
        cite_invariance(work)
    work.slip(
        "This is the chance of the opposite order: the two have been swapped.", lambda: 1 - result.value
    )
    return result
