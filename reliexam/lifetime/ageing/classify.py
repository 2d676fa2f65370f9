"""The ageing class: from a named law, from the sign of the hazard rate's derivative, or from its values."""

from itertools import pairwise

import sympy
from sympy import Expr

from reliexam.calculus import differentiate, factored, sign_of
from reliexam.calculus.simplify import expanded
from reliexam.derivation import Earlier, Work, capital, rule
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, put, resolve, value
from reliexam.lifetime.ageing.classes import Ageing, collapsed, shape_of
from reliexam.lifetime.ageing.hazard_signs import BY_SIGN, Signs, signs_of
from reliexam.lifetime.ageing.numerical_evidence import Hazard, plot_hazard, setting_text, settings
from reliexam.lifetime.ageing.verdicts import (
    by_cases,
    class_words,
    course,
    is_delayed,
    remark_on_delay,
    verdict,
)
from reliexam.lifetime.hazard import hazard_of
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import Piece
from reliexam.lifetime.recognition import law_of
from reliexam.lifetime.working.sections import section
from reliexam.lifetime.working.time_functions import TimeFunction
from reliexam.probability.laws.continuous import Exponential, Gamma, Law, Lognormal, Normal, Uniform, Weibull

LAW_AGEING = rule("law_ageing", "the known shape of the named law's hazard rate")
HAZARD_SLOPE = rule("hazard_slope", "the sign of the hazard rate's derivative")
EVIDENCE = rule("numerical_evidence", "numerical evidence, not a proof")
DERIVATIVE_FACTORISED = rule("derivative_factorised", "differentiated and factorised")

LONGEST_DIFFERENTIATED = 45  # operations in a hazard rate whose derivative is printed
LONGEST_SPELT_OUT = 17  # and in one that is differentiated rule by rule
TRIALS = 6  # settings of the free parameters, for numerical evidence


def law_reason(law: Law) -> str:
    """Why the law ages as it does, as a sentence that starts in lower case."""
    if isinstance(law, Weibull | Gamma):
        general = f"a {law.name} hazard rate increases if the shape is above 1 and decreases if it is below 1"
        sign = sign_of(law.shape - 1)
        shape = latex(resolve(law.shape), small=True)
        here = {1: f"${shape} > 1$", 0: "1, as for the exponential law", -1: f"${shape} < 1$"}
        return f"{general}." if sign is None else f"{general}, and here the shape is {here[sign]}."
    return {
        Normal: "the normal density is log-concave, and a log-concave density has a rising hazard rate.",
        Lognormal: "a lognormal hazard rate rises from zero to a single peak, and then falls back.",
        Uniform: "a uniform hazard rate is one over the time left to the upper end, which shrinks.",
    }.get(type(law), "an exponential hazard rate is constant.")


def _from_law(work: Work, lifetime: Lifetime) -> Ageing | None:
    if lifetime.law is None and (work.recall(("law", lifetime)) is None and lifetime.stated("hazard")):
        return None  # the formula at hand is the shorter way
    if (law := law_of(work, lifetime)) is None:
        return None
    reason = law_reason(law)
    work.say(capital(reason))
    if isinstance(law, Weibull | Gamma):
        sign = sign_of(law.shape - 1)
        if sign is None:
            return by_cases(work, lifetime, law.shape - 1, BY_SIGN, LAW_AGEING)
        return verdict(work, lifetime, BY_SIGN[sign], LAW_AGEING)
    directions = () if isinstance(law, Exponential) else (1, -1) if isinstance(law, Lognormal) else (1,)
    return verdict(work, lifetime, directions, LAW_AGEING)


def _derivative(work: Work, hazard: Earlier[TimeFunction], piece: Piece, product: Expr) -> None:
    head = form("derivative(h, t)", h=Label(hazard.value.label, piece.formula), t=TIME)
    chain = work.chain(head, piece.around()).where(piece.span)
    chain.equals(form("derivative(h, t)", h=piece.formula, t=TIME), hazard.rule)
    if sympy.count_ops(value(piece.formula)) > LONGEST_SPELT_OUT:
        chain.equals(product, DERIVATIVE_FACTORISED)
        return
    differentiate(work, chain)
    if chain.value.is_Add and product.is_Mul and sign_of(chain.value, piece.around()) is None:
        chain.equals(product)


def _piece_signs(work: Work, lifetime: Lifetime, hazard: Earlier[TimeFunction], index: int) -> Signs | None:
    """The proved signs of h′ on one piece, with the working; nothing is written if they are not proved."""
    piece = hazard.value.pieces[index]
    rate = value(piece.formula)
    if not rate.has(TIME):
        work.say(f"For ${piece.span}$ the hazard rate does not depend on $t$.")
        return Signs(())
    if sympy.count_ops(rate) <= LONGEST_DIFFERENTIATED:
        product = factored(rate.diff(TIME))
        if (signs := signs_of(product, piece)) is not None:
            _derivative(work, hazard, piece, product)
            words = {(1,): "This is positive", (-1,): "This is negative", (): "This is zero"}
            if signs.reason or signs.deciding is None:
                work.say(signs.reason or f"{words[signs.directions]} for ${piece.span}$.")
            return signs
    survival = resolve(lifetime.pieces[index].formula)
    numerator = expanded(survival.diff(TIME) ** 2 - survival * survival.diff(TIME, 2))
    signs = signs_of(numerator, piece, "this numerator")
    if signs is not None and signs.deciding is None:
        name = latex(lifetime.reliability_label(work)).removesuffix("(t)")
        work.say(
            f"By the quotient rule, the derivative of ${hazard.value.label}$ is"
            f" $[{name}'(t)^{{2}} - {name}(t)\\,{name}''(t)]/{name}(t)^{{2}}$. "
            + (signs.reason or f"Multiplied out, this numerator has one sign for ${piece.span}$.")
        )
        return signs
    return None


def _jump(work: Work, left: Piece, right: Piece) -> Signs:
    """The step of the hazard rate from one piece to the next, as one more move."""
    before, after = (put(piece.formula, {TIME: left.end}) for piece in (left, right))
    sign = sign_of(after - before)
    if sign != 0:
        at, low, high = (latex(resolve(part), small=True) for part in (left.end, before, after))
        way = {1: " up,", -1: " down,", None: ""}[sign]
        work.say(f"At $t = {at}$ it jumps{way} from ${low}$ to ${high}$.")
    return Signs((), deciding=after - before, cases=BY_SIGN) if sign is None else Signs(collapsed([sign]))


def _by_cases(work: Work, lifetime: Lifetime, found: list[Signs]) -> Ageing | None:
    """The class for each sign of the one formula that is left open; None if there are several."""
    open_signs = {signs.deciding for signs in found if signs.deciding is not None}
    if len(open_signs) > 1:
        return None
    cases = {
        sign: collapsed(way for signs in found for way in signs.cases.get(sign, signs.directions))
        for sign in BY_SIGN
    }
    return by_cases(work, lifetime, open_signs.pop(), cases, HAZARD_SLOPE)


def _from_derivative(work: Work, lifetime: Lifetime, hazard: Earlier[TimeFunction]) -> Ageing | None:
    pieces, found, moves = hazard.value.pieces, list[Signs](), list[tuple[int, Expr | None]]()
    for index, piece in enumerate(pieces):
        jump = _jump(work, pieces[index - 1], piece) if index else Signs(())
        if (signs := _piece_signs(work, lifetime, hazard, index)) is None:
            return None
        found += [jump, signs]
        starts = [resolve(piece.start), *signs.turns, *[None] * len(signs.directions)]
        moves += [(way, starts[0]) for way in jump.directions]
        moves += zip(signs.directions or (0,), starts, strict=False)
    if any(signs.deciding is not None for signs in found):
        return _by_cases(work, lifetime, found)
    changes = [moves[0], *(after for before, after in pairwise(moves) if before[0] != after[0])]
    turns = [start for _, start in changes[1:] if start is not None]
    has_times = len(set(turns)) == len(changes) - 1
    return verdict(work, lifetime, tuple(way for way, _ in changes), HAZARD_SLOPE, turns if has_times else ())


def _from_values(work: Work, lifetime: Lifetime) -> Ageing:
    trials = settings(lifetime, TRIALS if is_closed(lifetime.survival) else 2)
    if not trials:
        raise Refusal("the ageing class cannot be examined while the parameters are free; give them values")
    surveys = [Hazard(lifetime, setting).survey() for setting in trials]
    shapes, variable = [shape_of(survey.directions) for survey in surveys], lifetime.variable(work)
    work.say(
        "The sign of the hazard rate's derivative is not settled by algebra here, so what follows is"
        " numerical evidence, not a proof."
    )
    if len(set(shapes)) > 1:
        work.say("The class depends on the parameters:")
        examples = {shape: trials[shapes.index(shape)] for shape in shapes}
        work.bullets(
            *(f"for {setting_text(s)}, ${variable}$ {class_words(work, k)}" for k, s in examples.items())
        )
        work.establish(rf"{variable} \in \text{{other}}", EVIDENCE, len(examples) > 1, "numeric")
        return Ageing("other", proved=False)
    first = surveys[0]
    where = (
        f"For each of {len(trials)} trial values of the parameters"
        if trials[0]
        else "On a fine grid of times"
    )
    work.say(
        f"{where}, the hazard rate {course(first.directions, () if trials[0] else first.turns)}."
        f" This suggests that ${variable}$ **{class_words(work, shapes[0])}**."
    )
    remark_on_delay(work, lifetime, shapes[0])
    shown = work.notation.ageing_word(shapes[0]).replace("_", " ")
    work.establish(rf"{variable} \in \text{{{shown}}}", EVIDENCE, len(set(shapes)) == 1, "numeric")
    plot_hazard(work, lifetime, trials[0])
    return Ageing(shapes[0], proved=False, delayed=is_delayed(lifetime))


def _from_hazard(work: Work, lifetime: Lifetime) -> Ageing:
    if not is_closed(lifetime.survival) and lifetime.stated("hazard") is None:
        return _from_values(work, lifetime)
    hazard = hazard_of(work, lifetime)
    blocks, steps = len(work.blocks), len(work.steps)
    if (proved := _from_derivative(work, lifetime, hazard)) is not None:
        return proved
    del work.blocks[blocks:], work.steps[steps:]  # half of a proof would only mislead
    return _from_values(work, lifetime)


def ageing_of(work: Work, lifetime: Lifetime) -> Earlier[Ageing]:
    """The shape of the hazard rate, derived unless the sheet has it."""

    def derive() -> Ageing:
        return lifetime.derive_ageing(work) or _from_law(work, lifetime) or _from_hazard(work, lifetime)

    return section(work, lifetime, "ageing", derive)
