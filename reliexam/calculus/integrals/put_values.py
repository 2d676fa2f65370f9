"""Known values that have to go in before the integral is done, rather than after."""

import sympy

from reliexam.calculus.integrals.records import Area, Finder, Move, Term
from reliexam.calculus.patterns import slope_of
from reliexam.calculus.simplify import merged
from reliexam.derivation.conclude import substitution_rule
from reliexam.formula import Known, put, resolve


def _with_values(area: Area, knowns: set[Known], find: Finder) -> Move | None:
    if not knowns:
        return None
    numeric = area.of(put(area.f, {known: known.known for known in knowns}), "values")
    move = find(numeric)
    return Move(substitution_rule(knowns), (Term(shown=(numeric.written(),), then=move),)) if move else None


def special_values(area: Area, find: Finder) -> Move | None:
    """Values that change the method: rates that cancel, and whole exponents."""
    knowns: set[Known] = set()
    for exponential in merged(area.f).atoms(sympy.exp):
        rate = slope_of(exponential.args[0], area.x) if exponential.has(Known) else None
        if rate is not None and resolve(rate) == 0:
            knowns |= rate.atoms(Known)
    exponents = [e.args[0] for e in area.f.atoms(sympy.exp)]
    for power in area.f.atoms(sympy.Pow):
        if power.exp.has(Known) and power.base.has(area.x) and resolve(power.exp).is_Integer:
            needs_parts = exponents and not area.is_half_line and not any(e.has(power) for e in exponents)
            if needs_parts or power.base.has(sympy.exp) or resolve(power.exp) == -1:
                knowns |= power.exp.atoms(Known)
    return _with_values(area, knowns, find)


def all_values(area: Area, find: Finder) -> Move | None:
    """A closed form that exists only at the known values; the exponents' values may be enough."""
    in_exponents = {known for power in area.f.atoms(sympy.Pow) for known in power.exp.atoms(Known)}
    return _with_values(area, in_exponents, find) or _with_values(area, area.f.atoms(Known), find)
