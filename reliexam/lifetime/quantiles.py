"""Quantiles: the time by which a given share of the units has failed."""

from itertools import takewhile

import sympy
from sympy import Expr

from reliexam.calculus import finish, limit_of, sign_of, solve_for
from reliexam.derivation import Earlier, Result, Work, listed, rules, stated
from reliexam.errors import Refusal
from reliexam.formula import (
    TIME,
    Label,
    NoValue,
    decimal,
    evaluate,
    form,
    latex,
    plain,
    put,
    resolve,
    symbol,
    unknowns,
)
from reliexam.formula.tree.written import as_sympy
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.pieces import Piece, Pieces, spare_variable
from reliexam.lifetime.recognition import law_of
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import lettered, quote
from reliexam.lifetime.working.sections import QUADRATURE_TOLERANCE, in_decimals, titled
from reliexam.probability.laws.continuous import Gamma, Law, Weibull
from reliexam.released import formerly_refused
from reliexam.theorems.laws import CHI_SQUARE, NAMED_LAW, QUANTILE

HALF = sympy.S.Half
LAST_DIGIT = 1e-13  # of a root, relative to it
FAR_TAIL = 1e-6  # an order this near to 0 or 1
NEARBY, LEVEL = 1e-3, 1e-9  # R is level if within that share of the root it moves by this share of its tail


def _notation(lifetime: Lifetime, order: Expr) -> str:
    letter = r"\hat{t}" if lifetime.estimated else "t"
    return f"{letter}_{{{latex(_shown(order), small=True)}}}"


def _shown(order: Expr) -> Expr:
    return form("0.5") if order == HALF else order


def _invert(work: Work, lifetime: Lifetime, law: Law) -> None:
    """R(t_p) = 1 − p solved for t_p, in letters."""
    share = symbol(spare_variable(lifetime.survival, letters="pqr").name, "probability")
    shown = lettered(work, lifetime, law)
    root = law.formula("quantile", shown, p=share)
    time = Label(_notation(lifetime, share), root)
    left = lifetime.function_label(
        work, work.notation.reliability, time, put(lifetime.survival, {TIME: root})
    )
    surviving = form("1 - p", p=share)
    work.say(f"Let ${time.text}$ be the time by which a share ${latex(share)}$ of the units has failed.")
    if isinstance(law, Gamma):
        twice = form("2 r x", r=shown["rate"], x=law.elapsed(shown, Label(lifetime.variable(work))))
        degrees = latex(form("2 k", k=shown["shape"]), small=True)
        work.say(
            f"The variable ${latex(twice, small=True)}$ is chi-square with ${degrees}$ degrees of freedom."
        )
    equations = work.equations(tolerance=QUADRATURE_TOLERANCE).state(left, surviving, QUANTILE)
    if isinstance(law, Gamma):
        doubled = form("chi2_cdf(2 r x, 2 k)", r=shown["rate"], k=shown["shape"], x=law.elapsed(shown, time))
        equations.so(doubled, share, CHI_SQUARE)
    else:
        equations.so(law.formula("reliability", shown, t=time), surviving, NAMED_LAW)
    equations.so(time, root)


def _from_law(work: Work, lifetime: Lifetime, law: Law, order: Expr) -> Result:
    work.once(("inverse", lifetime), lambda: _invert(work, lifetime, law))
    head = _notation(lifetime, order)
    chain = quote(work, lifetime, law, work.chain(head), "quantile", p=_shown(order))
    return finish(work, in_decimals(chain) if isinstance(law, Weibull) else chain, lifetime.conditions)


def _piece_with(work: Work, pieces: Pieces, label: str, order: Expr) -> Piece:
    """The piece on which R(t) passes through 1 − order."""
    for piece in pieces[:-1]:
        sign = sign_of(put(piece.formula, {TIME: piece.end}) - (1 - order))
        if sign is None:
            raise Refusal("which piece holds this quantile depends on a free symbol; give it a value")
        if sign <= 0:
            break
    else:
        piece = pieces[-1]
    if len(pieces) > 1:
        target, stem = latex(_shown(1 - order), small=True), label.removesuffix("(t)")
        edges = [end for end in (piece.start, piece.end) if end not in (pieces[0].start, pieces[-1].end)]
        # From the left, since a piece may have no value at its own start, as with ln(t − 5).
        reached = {p.end: p.formula for p in pieces}
        heights = [
            f"${stated(f'{stem}({latex(e, small=True)})', put(reached[e], {TIME: e}))}$" for e in edges
        ]
        work.say(f"Since {listed(heights)}, the value ${target}$ is reached on the piece ${piece.span}$.")
    return piece


def _by_root_finding(work: Work, lifetime: Lifetime, order: Expr, head: str, target: Expr) -> Result:
    if unknowns(order):
        raise Refusal("this quantile has no closed form, so its order needs a value")
    numerics = lifetime.numerics
    try:
        root = numerics.exact_quantile(order)
    except NoValue as error:
        raise Refusal(f"{error}; ask for an order further from 0 and 1") from None
    # Where R is steep, the last digit of the root carries it past its target.
    before, after = (numerics.excess(order, root + side * abs(root)) for side in (-LAST_DIGIT, LAST_DIGIT))
    time, reached = Label(head, as_sympy(root)), 1 - order + as_sympy(min(before, max(after, 0)))
    left = lifetime.function_label(work, work.notation.reliability, time, reached)
    equations = work.equations(tolerance=QUADRATURE_TOLERANCE).state(left, target, QUANTILE)
    equations.so(time, decimal(root), rules.NUMERICAL)
    work.say("There is no simple closed form, so this root comes from Brent's method.")
    if _is_nearly_level(lifetime, order, root):
        work.say(
            "Hardly any unit fails near this time, so the reliability function is all but level there, and"
            " the slightest change in the data would move the quantile far."
        )
    return Result(time.meaning, head)


def _is_nearly_level(lifetime: Lifetime, order: Expr, root: float) -> bool:
    """Whether the root lies in a gap between populations, where doubles cannot tell R from its target."""
    numerics, smaller = lifetime.numerics, min(evaluate(order), evaluate(1 - order))
    sides = (abs(numerics.excess(order, root * (1 + side))) for side in (-NEARBY, NEARBY))
    return root != 0 and max(sides) < LEVEL * smaller


def _is_delicate(lifetime: Lifetime, piece: Piece, order: Expr) -> bool:
    """Whether a search for the root in doubles could go astray."""
    if unknowns(order) or lifetime.free_parameters or resolve(piece.formula).is_rational_function(TIME):
        return False
    try:
        root = lifetime.numerics.exact_quantile(order)
    except NoValue:
        return False
    is_far = min(evaluate(order), evaluate(1 - order)) < FAR_TAIL or root < 0
    is_sum = resolve(piece.formula).count(TIME) > 1
    return (is_sum and is_far) or _is_nearly_level(lifetime, order, root)


def _remark_on_gap(work: Work, pieces: Pieces, piece: Piece, order: Expr) -> None:
    """Where R stays at 1 − order for a while, every time in that stretch solves the equation."""
    later = pieces[pieces.index(piece) + 1 :]
    level = list(takewhile(lambda p: not p.formula.has(TIME) and sign_of(p.formula - 1 + order) == 0, later))
    if level:
        work.say(
            f"No unit fails for ${Piece(level[0].start, level[-1].end, order).span}$, so each of those times"
            " solves the equation too. The quantile is taken to be the earliest."
        )


def _at_once(work: Work, lifetime: Lifetime, order: Expr, head: str) -> Result | None:
    """A normal part may have failed at time 0, and then the lowest quantiles are 0."""
    if not lifetime.negative_share or lifetime.pieces[0].start != 0 or lifetime.free_parameters:
        return None
    failed = 1 - put(resolve(lifetime.pieces[0].formula), {TIME: 0})
    if sign_of(failed - order) != 1:
        return None
    formerly_refused()
    work.say(f"A share of about ${latex(decimal(evaluate(failed), 3))}$ counts as failed at time 0 already.")
    return work.conclude(work.chain(head).equals(0, QUANTILE))


def _require_reached(lifetime: Lifetime, order: Expr) -> None:
    """A Markov process may never fail, and its higher quantiles then do not exist."""
    last = lifetime.pieces[-1]
    lasting = resolve(last.formula).as_independent(TIME, as_Add=True)[0]
    if last.end != sympy.oo or unknowns(resolve(last.formula)) != [TIME] or lasting == 0:
        return
    lasting = limit_of(resolve(last.formula), TIME, sympy.oo)
    if lasting is not None and sign_of(lasting - (1 - order)) in (0, 1):
        raise Refusal(
            f"only a share {plain(1 - lasting)} of the units ever fails, so this quantile does not exist;"
            " ask for a lower order"
        )


def _from_reliability(work: Work, lifetime: Lifetime, order: Expr) -> Result:
    survival, head = reliability_of(work, lifetime), _notation(lifetime, order)
    target = form("1 - p", p=_shown(order))
    if at_once := _at_once(work, lifetime, order, head):
        return at_once
    if not is_closed(lifetime.survival):
        return _by_root_finding(work, lifetime, order, head, target)
    _require_reached(lifetime, order)
    piece = _piece_with(work, survival.value.pieces, survival.value.label, order)
    if _is_delicate(lifetime, piece, order):
        return _by_root_finding(work, lifetime, order, head, target)
    left = Label(survival.value.label, piece.formula)
    found = solve_for(work, left, target, TIME, (*piece.around(), *lifetime.conditions), head)
    _remark_on_gap(work, survival.value.pieces, piece, order)
    return Result(found.value, found.label, (*lifetime.conditions, *found.conditions))


def quantile_of(work: Work, lifetime: Lifetime, order: Expr) -> Earlier[Result]:
    """The quantile of that order, derived unless the sheet has it."""

    def derive() -> Result:
        law = law_of(work, lifetime)
        return _from_law(work, lifetime, law, order) if law else _from_reliability(work, lifetime, order)

    variable = lifetime.variable(work)
    title = "Median" if order == HALF else f"The ${latex(order, small=True)}$ quantile"
    key = ("quantile", lifetime, resolve(order))
    return work.once(key, lambda: titled(work, lifetime, f"{title} of ${variable}$", derive))
