"""Recognising a named law from a reliability function."""

from functools import lru_cache

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of, simplified
from reliexam.calculus.simplify import attempt, merged
from reliexam.derivation import Work, rule
from reliexam.formula import TIME, Label, decimal, equal, factors, form, latex, put, substituted, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import Phi
from reliexam.formula.tree.values import CARRIED_DIGITS
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import Piece
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import described, lettered
from reliexam.probability.laws.continuous import Exponential, Gamma, Law, Lognormal, Uniform, Weibull

LARGEST_RECOGNISED = 60  # operations
TYPED_SCALE_TOLERANCE = 1e-14
WEIBULL_SCALE = rule("weibull_exponent", "the exponent of R(t), compared with that of the Weibull law")


def _elasticity(function: Expr) -> Expr:
    """t f′(t)/f(t), which is k for a multiple of t^k."""
    return sympy.expand(simplified(TIME * function.diff(TIME) / function))


def _weibull(survival: Expr, location: Expr) -> Law | None:
    if not isinstance(survival, sympy.exp):
        return None
    cumulative = -survival.args[0]
    shape, unit = _elasticity(cumulative), put(cumulative, {TIME: 1})
    if shape == 1:
        return Exponential(simplified(unit), location=location)
    scale = sympy.powdenest(value(form("c^(-1/b)", c=unit, b=shape)), force=True)
    return Weibull(shape, _as_one_number(simplified(scale)), location=location)


def _as_one_number(scale: Expr) -> Expr:
    """Roots of roots become a decimal, which is exact if the problem was typed with this scale."""
    if scale.free_symbols or scale.is_Rational:
        return scale
    number = scale.evalf(CARRIED_DIGITS)
    short = sympy.Rational(f"{float(number):.6g}")
    if abs(short / number - 1) < TYPED_SCALE_TOLERANCE:
        return short
    return scale if (scale**2).is_Integer else number


def _gamma(survival: Expr, location: Expr) -> Law | None:
    if not survival.has(sympy.exp, sympy.uppergamma, sympy.lowergamma):
        return None
    line = _elasticity(simplified(-survival.diff(TIME)))  # k − 1 − λt
    return Gamma(line.coeff(TIME, 0) + 1, -line.diff(TIME), location=location)


def _lognormal(survival: Expr, location: Expr) -> Law | None:
    calls = survival.atoms(Phi)
    if len(calls) != 1 or survival not in (call := calls.pop(), 1 - call):
        return None
    score = call.args[0] * (-1 if isinstance(survival, Phi) else 1)
    sigma = simplified(1 / (TIME * score.diff(TIME)))
    return Lognormal(simplified(-sigma * put(score, {TIME: 1})), sigma, location=location)


def _fits(law: Law | None, piece: Piece) -> bool:
    if law is None or any(item.has(TIME) for item in law.parameters.values()):
        return False
    positive = all(sign_of(item) == 1 for key, item in law.parameters.items() if key not in ("mu", "low"))
    return positive and equal(law.formula("reliability"), piece.formula, piece.around())


@lru_cache(maxsize=500)
def _law(piece: Piece) -> Law | None:
    if not is_closed(piece.formula) or sympy.count_ops(piece.formula) > LARGEST_RECOGNISED:
        return None
    if piece.end != sympy.oo:
        return law if _fits(law := Uniform(piece.start, piece.end), piece) else None
    if piece.start == -sympy.oo:
        return None
    survival = merged(simplified(put(piece.formula, {TIME: TIME + piece.start})))
    candidates = (guess(survival, piece.start) for guess in (_weibull, _gamma, _lognormal))
    return attempt(lambda: next((law for law in candidates if _fits(law, piece)), None))


def recognised(lifetime: Lifetime) -> Law | None:
    """The lifetime's named law, declared or not, with no working."""
    return lifetime.law or (_law(lifetime.pieces[0]) if len(lifetime.pieces) == 1 else None)


def _derive_scale(work: Work, lifetime: Lifetime, law: Weibull, survival: Expr) -> None:
    """Where the scale cannot be read off R(t) = exp[−c t^β], it is c^(−1/β)."""
    if not w.is_call(survival, "exp"):
        return
    (exponent,) = survival.operands
    terms = exponent.args if isinstance(exponent, w.Terms) else [exponent]
    if not all(isinstance(term, w.Minus) for term in terms):
        return

    def without_ones(part: Basic) -> Basic | None:
        return factors(f for f in part.args if value(f) != 1) if isinstance(part, w.Factors) else None

    unit = w.rewrite(substituted(w.terms(term.args[0] for term in terms), {TIME: 1}), without_ones)
    letters = {key: latex(item) for key, item in lettered(work, lifetime, law).items()}
    work.say(f"Its exponent is $-(t/{letters['scale']})^{{{letters['shape']}}}$, so putting $t = 1$ gives")
    chain = work.chain(Label(letters["scale"], law.scale))
    work.conclude(chain.equals(form("c^(-1/b)", c=unit, b=decimal(law.shape)), WEIBULL_SCALE))


def law_of(work: Work, lifetime: Lifetime) -> Law | None:
    """The lifetime's named law. If it was not declared, the sheet says once how it is recognised."""
    law = recognised(lifetime)
    if law is None or lifetime.law is not None:
        return law

    def identify() -> None:
        function = reliability_of(work, lifetime)
        source = f" in {function.place}" if function.place else ""
        work.say(
            f"The reliability function ${function.value.label}${source} is that of the {law.name} law"
            f" with {described(work, lifetime, law)}."
        )
        if isinstance(law, Weibull) and law.scale.is_Float and law.location == 0:
            _derive_scale(work, lifetime, law, function.value.shown[0].formula)

    work.once(("law", lifetime), identify)
    return law
