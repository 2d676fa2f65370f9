"""The search for a way to do an integral: the first move, in a teacher's order, that leads to the end."""

from contextlib import suppress
from functools import lru_cache

import sympy

from reliexam.calculus.integrals import (
    antidifferentiate,
    by_parts,
    diverge,
    put_values,
    recognise,
    split,
    substitute,
)
from reliexam.calculus.integrals.records import Area, Move
from reliexam.errors import Refusal
from reliexam.formula import resolve

DEEPEST = 8
MOST_DEAD_ENDS = 20
MOVES = (
    put_values.special_values,
    recognise.many_gamma_integrals,
    recognise.exponential_density,
    recognise.gamma_integral,
    recognise.normal_density,
    antidifferentiate.from_the_table,
    by_parts.against_an_exponential,
    substitute.common_power,
    split.term_by_term,
    recognise.geometric_sum,
    by_parts.differentiating_a_function,
    split.multiply_out,
    split.partial_fractions,
    recognise.beta_integral,
    antidifferentiate.after_a_substitution,
    substitute.change_variable,
    antidifferentiate.chain_rule_backwards,
    by_parts.lowering_a_power,
)
LAST_RESORTS = (put_values.all_values, diverge.by_comparison, antidifferentiate.by_computer_algebra)


def _is_sound(move: Move) -> bool:
    """Whether the result has a real value: no ∞ − ∞, and no division by zero at the known values."""
    return not any(
        result.has(sympy.nan, sympy.zoo, sympy.I) for result in (move.result, resolve(move.result))
    )


class _Search:
    """Finds integrals by the moves of a course, and stops trying after so many dead ends."""

    dead_ends = 0

    def __call__(self, area: Area) -> Move | None:
        for make in MOVES:
            if len(area.history) > DEEPEST or self.dead_ends > MOST_DEAD_ENDS:
                break
            with suppress(Refusal):  # a number on this route is too large to compute
                if (move := make(area, self)) and _is_sound(move):
                    return move
        self.dead_ends += 1
        return None


@lru_cache(maxsize=500)
def find_somehow(area: Area) -> Move | None:
    """The worked integral by any means; None if no closed form is found."""
    resorts = (make(area, _Search()) for make in LAST_RESORTS)
    with suppress(Refusal):
        return _Search()(area) or next((move for move in resorts if move and _is_sound(move)), None)
    return None
