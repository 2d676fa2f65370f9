"""Writing the moves of each integral of a line into the chain, side by side."""

from collections.abc import Iterable, Sequence
from functools import partial

import sympy
from sympy import Basic, Expr

from reliexam.calculus import lines
from reliexam.calculus.integrals.cut import CUT, cut
from reliexam.calculus.integrals.records import Area, Move, Term, variable_between
from reliexam.calculus.integrals.search import find_somehow
from reliexam.calculus.signs import essential
from reliexam.calculus.simplify import attempt
from reliexam.derivation import Chain, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import NoValue, arrange, decimal, evaluate, latex, put, resolve, unknowns, value
from reliexam.formula.numeric.evaluate import FAST, PRECISE
from reliexam.formula.tree import written as w

QUADRATURE = rule("integral_numerical", "numerical integration", "num.")
SECONDS = 15.0
METHOD = "by the trapezoidal rule on a logarithmic scale, refined until ten digits agree"


def _area(call: w.Call, assume: lines.Conditions) -> Area:
    """The call's integral, in a variable whose assumptions are those of its range."""
    f, x, a, b = map(value, call.operands)
    a, b = (resolve(end) if resolve(end).is_infinite else end for end in (a, b))
    name = lines.fresh_name([f, a, b]) if a.has(x) or b.has(x) else x.name
    own = variable_between(name, (a, b), assume)
    kept = assume if name != x.name else tuple(c for c in assume if not c.has(x))
    return Area(put(f, {x: own}), own, a, b, kept, (name,))


def _written(term: Term) -> Expr:
    negative = term.coefficient.could_extract_minus_sign() and not term.coefficient.is_Add
    size, parts = -term.coefficient if negative else term.coefficient, list(term.shown)
    is_whole = size.as_numer_denom()[1] == 1 or isinstance(arrange(size), w.Numeral)
    if size != 1 and parts and isinstance(parts[0], w.Ratio) and is_whole:
        top, bottom = parts[0].args
        parts[0] = w.Ratio(size if top == 1 else w.Factors(size, top), bottom)
    elif size != 1 or not parts:
        parts.insert(0, size)
    product = arrange(w.factors(parts))
    return w.Minus(product) if negative else product


def _advanced(terms: Iterable[Term], made: list[Move]) -> list[Term]:
    """The terms one printed move further on."""
    following = []
    for term in terms:
        move = term.then
        if move is None:
            following.append(term)
            continue
        made.append(move)
        children = [child.scaled(term.coefficient) for child in move.terms]
        following += _advanced(children, made) if move.quiet else children
    return following


def _play(chain: Chain, moves: dict[w.Call, Move]) -> None:
    start = chain.line
    state = {call: [Term(then=move)] for call, move in moves.items()}
    end = lines.spliced(start, {call: move.result for call, move in moves.items()})
    if sympy.nan in sympy.preorder_traversal(value(end)):
        raise Refusal(
            "the integral has no value, since its parts diverge in opposite directions; check its limits"
        )
    while any(term.then for terms in state.values() for term in terms):
        made: list[Move] = []
        state = {call: _advanced(terms, made) for call, terms in state.items()}
        sums = {call: lines.short(lines.flat_sum(map(_written, terms))) for call, terms in state.items()}
        chain.by_theorem(lines.spliced(start, sums), lines.together([move.rule for move in made]))


def _by_quadrature(call: w.Call) -> Expr:
    for context in (FAST, PRECISE):
        try:
            height = evaluate(call, context=context)
        except NoValue:
            continue
        if context is PRECISE or (height != 0 and abs(height) < float("inf")):
            return decimal(w.as_sympy(float(height) or 0))
    raise Refusal(
        f"{latex(call, small=True)[:120]} has no closed form and no value that can be computed;"
        " check that the integrand is real between the limits and that the integral converges"
    )


def _without_closed_form(work: Work, chain: Chain) -> None:
    def numerical() -> list[w.Call]:
        calls = (p for p in w.visible(chain.line) if w.is_call(p, "integral"))
        return [call for call in calls if not unknowns(value(call))]

    if not numerical():
        work.say("No closed form was found for this integral, so it is left as it stands.")
        return
    lines.put_values_in(chain)
    chain.by_theorem(
        lines.spliced(chain.line, {call: _by_quadrature(call) for call in numerical()}), QUADRATURE
    )
    work.say(f"No closed form was found, so the integral is computed numerically, {METHOD}.")


def _remarks(moves: Sequence[Move], conditions: Sequence[Basic]) -> list[str]:
    remarks = list(dict.fromkeys(part.note for move in moves for part in move.everything() if part.note))[:3]
    if finite := [c for c in conditions if not isinstance(c, sympy.Ne)]:
        remarks.append(f"The integral is finite only for {lines.in_prose(finite)}.")
    if unequal := [c for c in conditions if isinstance(c, sympy.Ne)]:
        remarks.append(f"This form needs {lines.in_prose(unequal)}.")
    return remarks


def integrate(work: Work, chain: Chain) -> tuple[Basic, ...]:
    """Work out every `integral(...)` in the chain's last line, and return the conditions that this needs.

    The conditions join `chain.assume`. Remarks on them, and on the method, follow the chain as prose.
    """
    lines.open_labels(chain, "integral")
    given, needed = chain.assume, []
    played: list[Move] = []
    stuck: set[w.Call] = set()
    while calls := lines.innermost(chain, "integral", stuck):
        areas = {call: _area(call, assume) for call, assume in calls.items()}
        if cuts := {call: parts for call, area in areas.items() if (parts := cut(area)) is not None}:
            chain.by_theorem(lines.spliced(chain.line, cuts), CUT)
            continue
        found = {call: attempt(partial(find_somehow, area), SECONDS) for call, area in areas.items()}
        moves = {call: move for call, move in found.items() if move}
        stuck |= found.keys() - moves.keys()
        needed += [c for move in moves.values() for part in move.everything() for c in part.conditions]
        chain.assume = (*essential(needed, given), *given)
        played += moves.values()
        if moves:
            _play(chain, moves)
    conditions = essential(needed, given)
    if remarks := _remarks(played, conditions):
        work.say(" ".join(remarks), on_method=True)
    if stuck:
        _without_closed_form(work, chain)
    if not chain.value.has(sympy.Integral):
        lines.tidy(chain)
    return conditions
