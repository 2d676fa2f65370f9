"""The queries that list path sets and cut sets."""

from reliexam.derivation import Result, Work, rule
from reliexam.topics.catalogue import query
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.set_families import all_sets
from reliexam.topics.systems.names import sets_in_prose
from reliexam.topics.systems.structure.minimal_sets import (
    MOST_LISTED,
    establish_sets,
    is_listable,
    minimal_sets_of,
    show_by_size,
    too_long,
    word,
)
from reliexam.topics.systems.system import System

SUPERSETS = rule("path_and_cut_sets", "in a coherent system these are the sets that contain a minimal one")
SWAPPED = "Path sets and cut sets are swapped: a path set keeps the system working, and a cut set stops it."


def _minimal(work: Work, design: Design, cuts: bool) -> Result:
    known = work.recall(("minimal sets", design, cuts))
    sets = minimal_sets_of(work, design, cuts).value
    if known:
        work.heading(f"Minimal {word(cuts)} sets")
        work.say(f"As found {known.where}: {sets_in_prose(sets)}.")
        establish_sets(work, sets, known.rule, sets == design.minimal(cuts).sets)
    if is_listable(design, not cuts):
        work.slip(SWAPPED, lambda: list(map(list, design.minimal(not cuts).sets)))
    return Result(list(map(list, sets)))


def _all(work: Work, design: Design, cuts: bool) -> Result:
    function, other = design.function_for(cuts), design.function_for(not cuts)
    count = sum(function.counts)
    if count > MOST_LISTED:
        raise too_long(count, f"{word(cuts)} sets")
    sets = all_sets(function)
    work.heading(f"All {word(cuts)} sets")
    meaning = (
        "has failed whenever all of its members have" if cuts else "works whenever all of its members do"
    )
    work.say(f"A set is a {word(cuts)} set if the system {meaning}, whatever the other components do.")
    show_by_size(work, sets, design.part)
    work.say(
        f"That is {count} of the $2^{{{len(design.names)}}} = {2 ** len(design.names)}$ sets of components."
    )
    establish_sets(work, sets, SUPERSETS, len(sets) == count and all(map(function.holds_for, sets)))
    design.note_irrelevant(work)
    if sum(other.counts) <= MOST_LISTED:
        work.slip(SWAPPED, lambda: list(map(list, all_sets(other))))
    work.slip(
        "These are only the minimal sets; every set that contains one of them counts too.",
        lambda: list(map(list, design.minimal(cuts).sets)),
    )
    return Result(list(map(list, sets)))


@query
def minimal_path_sets(work: Work, system: System, /) -> Result:
    """The smallest sets of components that keep the system working on their own."""
    return _minimal(work, system.design, cuts=False)


@query
def minimal_cut_sets(work: Work, system: System, /) -> Result:
    """The smallest sets of components whose failure stops the system."""
    return _minimal(work, system.design, cuts=True)


@query
def path_sets(work: Work, system: System, /) -> Result:
    """All sets of components that keep the system working, minimal or not."""
    return _all(work, system.design, cuts=False)


@query
def cut_sets(work: Work, system: System, /) -> Result:
    """All sets of components whose failure stops the system, minimal or not."""
    return _all(work, system.design, cuts=True)
