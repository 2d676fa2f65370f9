"""The mean residual life: how much longer a unit of a given age is expected to last."""

from collections.abc import Iterable
from functools import partial

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, integrate, simplified
from reliexam.derivation import Chain, Result, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, arrange, factors, form, latex, number, put, unknowns, value
from reliexam.formula.tree.written import Ratio
from reliexam.lifetime.hazard_at_a_time import require_alive
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of
from reliexam.lifetime.numerics import as_formula, is_closed, needs_quadrature
from reliexam.lifetime.pieces import Piece, at_time, integral_over, order, piece_at, spare_variable
from reliexam.lifetime.recognition import law_of, recognised
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.tails import dividing_by_survival
from reliexam.lifetime.working.named_laws import quote
from reliexam.lifetime.working.quadrature import QUADRATURE, by_quadrature
from reliexam.lifetime.working.sections import (
    QUADRATURE_TOLERANCE,
    is_infinite,
    section,
    state_range,
    titled,
    witness,
)
from reliexam.lifetime.working.time_functions import TimeFunction, assembled, beyond_support, by_piece
from reliexam.probability.laws.continuous import Exponential, Law
from reliexam.theorems.laws import MEMORYLESS

RESIDUAL_LIFE = rule("mean_residual_life", "the mean residual life is the area under R beyond t, over R(t)")
FEW_LEFT = 0.01
NEAR_MARKS = 10


def _definition(work: Work, lifetime: Lifetime, age: Expr, meaning: Expr | None = None) -> Label:
    running = spare_variable(lifetime.survival, age)
    later, now = (lifetime.function_label(work, work.notation.reliability, at) for at in (running, age))
    line = form("(1/now) integral(later, u, a, oo)", now=now, later=later, u=running, a=age)
    return Label(latex(line), meaning)


def _has_formula(lifetime: Lifetime) -> bool:
    law = recognised(lifetime)
    return law is not None and law.template("mean_residual_life") is not None


def _quoted_law(work: Work, lifetime: Lifetime) -> Law | None:
    return law_of(work, lifetime) if _has_formula(lifetime) else None


def _continue(work: Work, lifetime: Lifetime, chain: Chain, index: int, age: Expr) -> Iterable[Basic]:
    """From the head m(age) on, for an age inside the piece of that index."""
    running = spare_variable(lifetime.survival, age)
    if law := _quoted_law(work, lifetime):
        piece = lifetime.pieces[index]
        remaining = value(integral_over([Piece(age, piece.end, piece.formula)], running))
        truth = None if unknowns(age) else witness(remaining / put(piece.formula, {TIME: age}), chain.assume)
        chain.tolerance = QUADRATURE_TOLERANCE
        chain.equals(_definition(work, lifetime, age, truth), RESIDUAL_LIFE)
        quote(work, lifetime, law, chain, "mean_residual_life", t=age)
        if isinstance(law, Exponential):
            memory = work.reference(MEMORYLESS, "The exponential law has no memory")
            work.say(f"{memory}: the life that remains does not depend on the age.")
        return ()
    survival = reliability_of(work, lifetime)
    own, *later = survival.value.pieces[index:]
    remaining = integral_over([Piece(age, own.end, own.formula), *later], running)
    chain.equals(_definition(work, lifetime, age), RESIDUAL_LIFE)
    is_sum = value(own.formula).has(sympy.Add) and not isinstance(own.formula, Ratio)
    reciprocal = form("1/R", R=own.formula) if is_sum else arrange(1 / value(own.formula))
    chain.equals(factors([at_time(reciprocal, age), remaining]), survival.rule)
    conditions = integrate(work, chain)
    if unknowns(chain.value):
        chain.equals(simplified(chain.value))
    return conditions


def _in_floats(lifetime: Lifetime, age: float, cut: float = 0) -> float:
    numerics = lifetime.numerics
    if (surviving := numerics.given_survival(age)) is None:
        raise Refusal(
            "so few units reach that age that their mean residual life cannot be computed;"
            " ask for an earlier one"
        )
    # Far in a tail, what is left may die out within any small share of the age.
    soon = [age * (1 + 8.0**-k) for k in range(NEAR_MARKS)] if numerics.reliability(age) < FEW_LEFT else []
    return numerics.integral(surviving, age, soon, cut)


def _needs_numerics(lifetime: Lifetime) -> bool:
    return needs_quadrature(lifetime.survival) and not _has_formula(lifetime)


def _prepare(work: Work, lifetime: Lifetime) -> None:
    """Derive what the chains cite before the first of them begins."""
    if not _quoted_law(work, lifetime):
        reliability_of(work, lifetime)


def _function(work: Work, lifetime: Lifetime) -> TimeFunction:
    _prepare(work, lifetime)
    if not _needs_numerics(lifetime):
        return by_piece(work, lifetime, "m", lambda chain, i: _continue(work, lifetime, chain, i, TIME))
    head = lifetime.function_label(work, "m")
    work.chain(head).equals(_definition(work, lifetime, TIME), RESIDUAL_LIFE)
    work.say(f"There is no simple closed form, so its values come from {QUADRATURE}.")
    values = as_formula("m", lambda age: _in_floats(lifetime, age))
    whole = [Piece(lifetime.pieces[0].start, lifetime.pieces[-1].end, values)]
    return assembled(latex(head), whole, whole)


def _before_any_failure(work: Work, lifetime: Lifetime, age: Expr) -> Result:
    mean = mean_of(work, lifetime)
    work.say("No unit has failed by this age, so all that is used up is the age itself.")
    chain = work.chain(lifetime.function_label(work, "m", age), mean.value.conditions)
    chain.equals(form("m - a", m=mean.value.notation, a=age), rules.DEFINITION)
    if not is_infinite(mean.value):
        chain.equals(form("m - a", m=mean.value.value, a=age), mean.rule)
    return finish(work, chain, mean.value.conditions)


def _at_any_age(work: Work, lifetime: Lifetime, result: Result, age: Expr) -> Result:
    support = Piece(lifetime.pieces[0].start, lifetime.pieces[-1].end, sympy.S.One)
    return beyond_support(
        result,
        lambda: put(residual_life_function(work.scratch(), lifetime).usable, {TIME: age}),
        (condition for condition in support.around(age) if condition in result.conditions),
    )


def _value(work: Work, lifetime: Lifetime, age: Expr) -> Result:
    if order(age, lifetime.pieces[0].start) in (-1, 0):
        return _before_any_failure(work, lifetime, age)
    head, earlier = lifetime.function_label(work, "m", age), work.recall(("mean_residual_life", lifetime))
    if earlier and is_closed(earlier.value.value):
        line, conditions = earlier.value.at(age, sympy.nan, sympy.nan)
        conditions += tuple(c for c in earlier.value.conditions if not c.has(TIME))
        result = finish(work, work.chain(head, conditions).equals(line, earlier.rule), conditions)
        return _at_any_age(work, lifetime, result, age)
    _prepare(work, lifetime)
    if _needs_numerics(lifetime) and not unknowns(age):
        integral, compute = _definition(work, lifetime, age).text, partial(_in_floats, lifetime, number(age))
        return by_quadrature(work, work.chain(head), integral, RESIDUAL_LIFE, compute)
    piece = piece_at(lifetime.pieces, age)
    if piece is None and len(lifetime.pieces) > 1:
        raise Refusal("which piece holds this age depends on a free symbol; give it a value, or leave t= out")
    piece = piece or lifetime.pieces[0]
    inside = piece.around(age) if unknowns(age, piece.start, piece.end) else ()
    chain = work.chain(head, (*inside, *lifetime.conditions))
    needs = _continue(work, lifetime, chain, lifetime.pieces.index(piece), age)
    result = finish(work, chain, (*lifetime.conditions, *inside, *needs))
    state_range(chain, inside)
    return _at_any_age(work, lifetime, result, age)


def residual_life_function(work: Work, lifetime: Lifetime) -> Result:
    function = section(work, lifetime, "mean_residual_life", lambda: _function(work, lifetime)).value
    if function.pieces[0].start in (0, -sympy.oo):
        return function.extended(0, 0)
    mean = mean_of(work.scratch(), lifetime).value.value
    return function.extended(mean - TIME, 0)


def residual_life_at(work: Work, lifetime: Lifetime, t: Expr) -> Result:
    require_alive(lifetime, t, "mean residual life")
    with dividing_by_survival(work, lifetime, t):
        title = f"Mean residual life at age ${latex(t, small=True)}$"
        return titled(work, lifetime, title, lambda: _value(work, lifetime, t))
