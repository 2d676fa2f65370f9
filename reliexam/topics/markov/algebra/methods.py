"""The choice of a method for balance or first-step equations."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import sympy

from reliexam.formula import Known, unknowns
from reliexam.topics.markov.algebra.cramer import Cramer
from reliexam.topics.markov.algebra.substitution import LinearEquation, LinearSystem, Substitution, Unwieldy
from reliexam.topics.markov.states import States

MOST_EQUATIONS = 12  # that are written out and solved by hand
MOST_SYMBOLIC_EQUATIONS = 20
NEAT_TERMS = 7  # in a coefficient for which known symbols keep their names
READABLE_TERMS = 16


def by_hand(size: int, symbolic: bool) -> bool:
    return size <= (MOST_SYMBOLIC_EQUATIONS if symbolic else MOST_EQUATIONS)


def solved(
    rows: Mapping[int, LinearEquation], states: States, last: Iterable[int] = ()
) -> Substitution | Cramer | None:
    """The method that reads best, or None if only a numerical one will do."""
    entries = sympy.Tuple(*(entry for row in rows.values() for entry in row.entries))
    with suppress(Unwieldy):
        if entries.atoms(Known):
            return Substitution(LinearSystem(rows, numbers=False), NEAT_TERMS, last)
    equations = LinearSystem(rows, numbers=True)
    with suppress(Unwieldy):
        return Substitution(equations, READABLE_TERMS, last)
    with suppress(Unwieldy):
        if unknowns(entries):
            return Cramer(equations, states)
    return None
