"""The density, the hazard rate and the cumulative hazard."""

from collections.abc import Callable

import sympy
from sympy import Expr

from reliexam.calculus import differentiate, integrate, length, sign_of, simplified
from reliexam.derivation import Chain, Earlier, Work, rule, rules
from reliexam.formula import TIME, Label, factors, form, latex, put, terms, times, value
from reliexam.formula.tree.special import Phi
from reliexam.formula.tree.values import has_constant_exponential
from reliexam.formula.tree.written import Ratio
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import density_from, is_closed, is_opaque
from reliexam.lifetime.pieces import Piece, Pieces, cases, integral_over, ordering, spare_variable
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import lettered, quote
from reliexam.lifetime.working.sections import ahead, section
from reliexam.lifetime.working.time_functions import TimeFunction, assembled, by_piece, last_line
from reliexam.probability.laws.continuous import Gamma
from reliexam.theorems.laws import NAMED_LAW

DENSITY = rule("density", "the density is minus the derivative of the reliability function")
HAZARD = rule("hazard", "the hazard rate is the density over the reliability function")
CUMULATIVE = rule("cumulative_hazard", "the cumulative hazard is the integral of the hazard, and −ln R(t)")
GIVEN = rule("given", "given in the problem")

WORTHWHILE = 0.9  # the share of its length to which a simplification must bring a quotient
MOST_STAGES_DIFFERENTIATED = 3


def _named(earlier: Earlier[TimeFunction], index: int) -> Label:
    return Label(earlier.value.label, earlier.value.pieces[index].formula)


def _without_formula(
    work: Work, lifetime: Lifetime, letter: str, template: str, formula_of: Callable[[Expr], Expr]
) -> TimeFunction:
    survival = reliability_of(work, lifetime).value.label
    head = lifetime.function_label(work, letter)
    work.chain(head).equals(template.replace("#", survival), rules.DEFINITION)
    work.say(f"Since ${survival}$ has no closed form, neither has this; its values are computed numerically.")
    pieces = [piece.holding(formula_of(value(piece.formula))) for piece in lifetime.pieces]
    return assembled(latex(head), pieces, pieces, lifetime.conditions)


def _stated(work: Work, lifetime: Lifetime, letter: str, quantity: str) -> Earlier[TimeFunction] | None:
    """The function where the problem gives it: the introduction has shown it."""
    if (pieces := lifetime.stated(quantity)) is None:
        return None
    ahead(work, lambda: lifetime.introduce_once(work))
    label = latex(lifetime.function_label(work, letter))
    return Earlier(assembled(label, pieces, pieces, lifetime.conditions), GIVEN, "")


def _from_law(work: Work, lifetime: Lifetime, letter: str, quantity: str) -> TimeFunction | None:
    law = lifetime.law
    if law is None or not law.template(quantity):
        return None

    def quoted(chain: Chain, index: int) -> None:
        survival = Label(latex(lifetime.reliability_label(work)), lifetime.survival)
        piece = lifetime.pieces[index]
        density = lifetime.function_label(work, "f", meaning=density_from(value(piece.formula)))
        template, reason = {
            "density": ("-derivative(R, t)", DENSITY),
            "hazard": ("f/R", HAZARD),
            "cumulative_hazard": ("-ln(R)", CUMULATIVE),
        }[quantity]
        chain.equals(form(template, R=survival, f=density, t=TIME), reason)
        shown = lettered(work, lifetime, law)
        formulas = {"R": law.formula("reliability", shown), "f": law.formula("density", shown)}
        quote(work, lifetime, law, chain.equals(form(template, **formulas, t=TIME), NAMED_LAW), quantity)
        if stages:  # R(t) has no letter for the shape, so nor may what is divided by it
            chain.equals(put(chain.value, {shown["shape"]: stages}), rules.SUBSTITUTION)

    stages = law.stages if isinstance(law, Gamma) else None
    if quantity == "density" and stages and stages <= MOST_STAGES_DIFFERENTIATED:
        return None
    return by_piece(work, lifetime, letter, quoted)


def _density(work: Work, lifetime: Lifetime) -> TimeFunction:
    if known := _from_law(work, lifetime, "f", "density"):
        return known
    if own := lifetime.derive_density(work):
        whole = lifetime.pieces[0].holding(last_line(own))
        label = work.conclude(own.where(whole.span)).label
        return assembled(label, [whole], [whole.holding(last_line(own))], lifetime.conditions)
    hazard = lifetime.stated("hazard")
    if hazard is None and not is_closed(lifetime.survival):
        return _without_formula(work, lifetime, "f", r"-\frac{d}{dt} #", density_from)
    survival = reliability_of(work, lifetime)

    def derive(chain: Chain, index: int) -> None:
        formula = survival.value.pieces[index].formula
        if hazard is not None:
            rate = lifetime.function_label(work, work.notation.hazard, meaning=hazard[index].formula)
            chain.equals(form("h R", h=rate, R=_named(survival, index)), HAZARD)
            chain.equals(form("h R", h=hazard[index].formula, R=formula), survival.rule)
            return
        chain.equals(form("-derivative(R, t)", R=_named(survival, index), t=TIME), DENSITY)
        differentiate(work, chain.equals(form("-derivative(R, t)", R=formula, t=TIME), survival.rule))

    return by_piece(work, lifetime, "f", derive)


def density_of(work: Work, lifetime: Lifetime) -> Earlier[TimeFunction]:
    return _stated(work, lifetime, "f", "density") or section(
        work, lifetime, "density", lambda: _density(work, lifetime)
    )


def _may_cancel(survival: Expr) -> bool:
    """Whether f/R is worth simplifying. A sum with Weibull terms, or a special function, only gets worse."""
    is_curved = any(call.args[0].diff(TIME).has(TIME) for call in survival.atoms(sympy.exp))
    return not survival.has(sympy.uppergamma, Phi) and not (survival.is_Add and is_curved)


def _with_positive_parts(quotient: Expr, chain: Chain) -> Expr:
    """2/(5 − t) for −2/(t − 5)."""
    top, bottom = sympy.fraction(quotient)
    parts = list(sympy.Mul.make_args(bottom))
    negative = next((part for part in parts if part.is_Add and sign_of(part, chain.assume) == -1), None)
    if negative is None or not top.could_extract_minus_sign():
        return quotient
    return form("a/b", a=-top, b=factors(-part if part == negative else part for part in parts))


def _turned_over(fraction: Expr) -> Expr:
    top, bottom = fraction.args
    return bottom if value(top) == 1 else Ratio(bottom, top)


def _hazard(work: Work, lifetime: Lifetime) -> TimeFunction:
    letter = work.notation.hazard
    if known := _from_law(work, lifetime, letter, "hazard"):
        return known
    if not is_closed(lifetime.survival):
        return _without_formula(work, lifetime, letter, r"-\frac{d}{dt} \ln #", lambda r: density_from(r) / r)
    survival, density = reliability_of(work, lifetime), density_of(work, lifetime)

    def derive(chain: Chain, index: int) -> None:
        chain.equals(form("f/R", f=_named(density, index), R=_named(survival, index)), HAZARD)
        top, bottom = (function.value.pieces[index].formula for function in (density, survival))
        stacked = isinstance(top, Ratio) and isinstance(bottom, Ratio)
        line = times([top, _turned_over(bottom)]) if stacked else form("f/R", f=top, R=bottom)
        chain.equals(line, density.rule if density.place else survival.rule)
        if _may_cancel(value(bottom)):
            simpler = simplified(chain.value)
            if length(simpler) < WORTHWHILE * length(chain.line):
                chain.equals(_with_positive_parts(simpler, chain))

    return by_piece(work, lifetime, letter, derive)


def hazard_of(work: Work, lifetime: Lifetime) -> Earlier[TimeFunction]:
    given = _stated(work, lifetime, work.notation.hazard, "hazard")
    return given or section(work, lifetime, "hazard", lambda: _hazard(work, lifetime))


def accumulated(work: Work, lifetime: Lifetime, hazard: Pieces) -> Pieces:
    """H(t) on each piece of a hazard rate: what has built up by its start, and the integral from there."""
    letter, running = work.notation.cumulative_hazard, spare_variable(cases(hazard))
    totals = list[Piece]()
    for piece in hazard:
        chain = work.chain(lifetime.function_label(work, letter), (*ordering(hazard), *piece.around()))
        area = integral_over([Piece(piece.start, TIME, piece.formula)], running)
        if totals:
            before = put(totals[-1].formula, {TIME: piece.start})
            chain.equals(
                terms([lifetime.function_label(work, letter, piece.start, before), area]), CUMULATIVE
            )
            area = terms([before, area])
        integrate(work, chain.equals(area, CUMULATIVE).where(piece.span))
        totals.append(piece.holding(last_line(chain)))
        work.conclude(chain)
    return tuple(totals)


def _cumulative_hazard(work: Work, lifetime: Lifetime) -> TimeFunction:
    letter = work.notation.cumulative_hazard
    if known := _from_law(work, lifetime, letter, "cumulative_hazard"):
        return known
    if (hazard := lifetime.stated("hazard")) is not None:
        totals = accumulated(work, lifetime, hazard)
        return assembled(latex(lifetime.function_label(work, letter)), totals, totals, lifetime.conditions)
    if is_opaque(lifetime.survival):
        return _without_formula(work, lifetime, letter, r"-\ln #", lambda r: -sympy.log(r))
    survival = reliability_of(work, lifetime)

    def derive(chain: Chain, index: int) -> None:
        formula = survival.value.pieces[index].formula
        chain.equals(form("-ln(R)", R=_named(survival, index)), CUMULATIVE)
        chain.equals(form("-ln(R)", R=formula), survival.rule)
        if has_constant_exponential(value(formula)):
            return
        opened = -sympy.expand_log(sympy.log(simplified(formula)))
        if not any(part.args[0].is_Number for part in opened.atoms(sympy.log)):
            chain.equals(opened)

    return by_piece(work, lifetime, letter, derive)


def cumulative_hazard_of(work: Work, lifetime: Lifetime) -> Earlier[TimeFunction]:
    return section(work, lifetime, "cumulative_hazard", lambda: _cumulative_hazard(work, lifetime))
