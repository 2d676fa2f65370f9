"""Moves that turn one integral into a sum of simpler ones."""

import sympy
from sympy import Expr

from reliexam.calculus.integrals.records import Area, Finder, Move, Term, continued
from reliexam.calculus.lines import in_reading_order, is_elided, short
from reliexam.calculus.simplify import attempt, gathered, multiplied_out
from reliexam.derivation import Rule, rule
from reliexam.formula.tree import written as w

LINEARITY = rule("integral_term_by_term", "term by term, with the constants in front")
MULTIPLIED_OUT = rule("integral_multiplied_out", "the brackets multiplied out")
PARTIAL_FRACTIONS = rule("integral_partial_fractions", "partial fractions", "partial fr.")
HIGHEST_DEGREE = 12


def _starts_with_an_integral(term: Term) -> bool:
    """Whether the term's next line shows the same integral again, made ready for its formula."""
    following = term.then.terms[0].shown if term.then and len(term.then.terms) == 1 else ()
    return any(w.is_call(p, "integral") and p.operands[1:] == term.shown[0].operands[1:] for p in following)


def term_by_term(area: Area, find: Finder) -> Move | None:
    """∫(af + bg) = a∫f + b∫g."""
    constant, rest = area.f.as_independent(area.x, as_Add=False)
    if constant == 1 and not rest.is_Add:
        return None
    terms = []
    for part in in_reading_order(rest):
        if (term := continued(area.of(part), find, constant)) is None:
            return None
        terms.append(term)
    quiet = len(terms) == 1 or all(map(_starts_with_an_integral, terms))
    return Move(LINEARITY, tuple(terms), quiet=quiet)


def _rewritten(area: Area, integrand: Expr, reason: Rule, find: Finder) -> Move | None:
    other = area.of(integrand, reason.key)
    move = find(other) if integrand != area.f else None
    shown = short(integrand)
    if is_elided(shown):
        # Quadrature is slow on a long alternating sum, and the next line tests its terms anyway.
        shown = w.Label(shown.text, area.f, shown.binding)
    return Move(reason, (Term(shown=(other.written(shown),), then=move),)) if move else None


def multiply_out(area: Area, find: Finder) -> Move | None:
    terms = multiplied_out(area.f, area.x)
    if terms is None or (len(terms) == 1 and not area.f.has(sympy.exp)):
        return None
    return _rewritten(area, gathered(terms, area.x), MULTIPLIED_OUT, find)


def partial_fractions(area: Area, find: Finder) -> Move | None:
    """A ratio of polynomials as a sum of simple fractions."""
    powers = [power.exp for power in area.f.atoms(sympy.Pow) if power.has(area.x)]
    if PARTIAL_FRACTIONS.key in area.history or not area.f.is_rational_function(area.x):
        return None
    if area.f.has(sympy.Float) or any(abs(k) > HIGHEST_DEGREE for k in powers):
        return None
    fractions = attempt(lambda: sympy.apart(area.f, area.x))
    return None if fractions is None else _rewritten(area, fractions, PARTIAL_FRACTIONS, find)
