"""How the minimal sets come out of a small system's gates: multiply out, then absorb."""

from collections.abc import Sequence
from itertools import combinations, product
from math import prod

from reliexam.derivation import Work, listed, rule
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.set_families import Names
from reliexam.topics.systems.logic.structure import (
    Gate,
    Structure,
    box_count,
    dual,
    is_gates_only,
    parallel,
    repeated,
    series,
    votes,
)
from reliexam.topics.systems.names import in_maths

FROM_GATES = rule("gates_as_events", "the gates written as unions and intersections")
DISTRIBUTION = rule("distributive_law", "intersection distributes over union")
IDEMPOTENCE = rule("idempotent_events", "an event intersected with itself is that event")
ABSORPTION = rule("absorption", "a term that contains another adds nothing to their union", "absorption")

MOST_TERMS = 24
MOST_TERMS_WITH_REPEATS = 10  # of more, the repeats are dropped while multiplying
MOST_LEAVES = 20
MOST_VOTERS = 4


def _without_votes(structure: Structure) -> Structure:
    """With each voting gate as the union of the ways in which enough of its inputs occur."""
    if not isinstance(structure, Gate):
        return structure
    return parallel(map(series, combinations(map(_without_votes, structure.parts), structure.k)))


def _term_count(events: Structure) -> int:
    if not isinstance(events, Gate):
        return 1
    return (sum if events.is_parallel else prod)(map(_term_count, events.parts))


def _multiplied_out(events: Structure) -> list[Names]:
    if isinstance(events, str):
        return [(events,)]
    assert isinstance(events, Gate)
    parts = [_multiplied_out(part) for part in events.parts]
    if events.is_parallel:
        return [term for part in parts for term in part]
    return [sum(choice, ()) for choice in product(*parts)]


def _written(events: Structure, letter: str) -> str:
    if isinstance(events, str):
        return f"{letter}_{{{in_maths(events)}}}" if letter else in_maths(events)
    assert isinstance(events, Gate)
    if events.is_parallel:
        return " + ".join(_written(part, letter) for part in events.parts)
    return r" \cdot ".join(
        _written(part, letter) if isinstance(part, str) else f"({_written(part, letter)})"
        for part in events.parts
    )


def _union(terms: Sequence[Names], letter: str) -> str:
    return " + ".join(r" \cdot ".join(_written(name, letter) for name in term) for term in terms)


def _minimal(terms: Sequence[Sequence[str]]) -> set[frozenset[str]]:
    sets = set(map(frozenset, terms))
    return {names for names in sets if not any(other < names for other in sets)}


def _is_small(structure: Structure) -> bool:
    return box_count(structure) <= MOST_LEAVES and all(len(v.parts) <= MOST_VOTERS for v in votes(structure))


def derive_sets(work: Work, design: Design, cuts: bool) -> bool:
    """Show the algebra, where a reader could not see the sets at a glance; returns whether it is shown.

    That is so for the cut sets of a fault tree, and wherever a diagram repeats a component.
    """
    given = design.given
    is_hidden = cuts if design.is_fault_tree else design.statement == "structure" and bool(repeated(given))
    if not (is_hidden and is_gates_only(given) and _is_small(given)):
        return False
    events = _without_votes(dual(given) if cuts else given)
    if _term_count(events) > MOST_TERMS:
        return False
    has_letters = design.is_fault_tree and all(name[0].isalpha() for name in design.order)
    letter = "" if has_letters else "F" if cuts else "W"
    terms, sets = _multiplied_out(events), design.minimal(cuts).sets
    once = list({frozenset(term): tuple(dict.fromkeys(term)) for term in terms}.values())
    is_absorbed = len(once) > len(sets)
    lines = {_written(events, letter): (FROM_GATES, terms)}
    is_short = len(terms) <= MOST_TERMS_WITH_REPEATS
    if is_short:
        lines.setdefault(_union(terms, letter), (DISTRIBUTION, terms))
    lines.setdefault(_union(once, letter), (IDEMPOTENCE if is_short else DISTRIBUTION, once))
    if is_absorbed:
        lines[_union(sets, letter)] = (ABSORPTION, sets)
    if len(lines) == 1 and not design.is_fault_tree:
        return False
    if design.is_fault_tree:
        head, opening = r"\text{Top}", "Let $F_i$ be basic event $i$. " * bool(letter)
    else:
        head = letter
        opening = (
            f"Let ${letter}$ be the event that the system {'fails' if cuts else 'works'}, and ${letter}_i$"
            " that component $i$ does. "
        )
    laws = [r"$x \cdot x = x$"] * any(len(set(term)) < len(term) for term in terms)
    laws += ["$x + x = x$"] * (len(once) < len(terms)) + [r"$x + x \cdot y = x$"] * is_absorbed
    work.say(
        rf"{opening}Write $+$ for “or” and $\cdot$ for “and”"
        + ", and multiply out" * (len(lines) > 1)
        + (f", using {listed(laws)}:" if laws else ":")
    )
    for number, (line, (reason, held)) in enumerate(lines.items()):
        work.claim("" if number else head, "=", line, reason, _minimal(held) == set(map(frozenset, sets)))
    return True
