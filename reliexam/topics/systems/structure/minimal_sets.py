"""Minimal path sets and minimal cut sets on the sheet: listed once, and cited afterwards."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from reliexam.derivation import Earlier, Rule, Work, rule
from reliexam.errors import Refusal
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.set_families import Names
from reliexam.topics.systems.names import set_latex, sets_in_prose
from reliexam.topics.systems.structure.boolean_algebra import derive_sets

MOST_LISTED = 1_000
MOST_LISTED_NAMES = 8_000
MOST_NUMBERED = 40
LINE = 62  # characters of a displayed line of sets

PATH_SET = rule("minimal_path_set", "definition of a minimal path set")
CUT_SET = rule("minimal_cut_set", "definition of a minimal cut set")
SETS_PUT_IN = rule("minimal_sets", "the minimal sets put in")


def word(cuts: bool) -> str:
    return "cut" if cuts else "path"


def letter(cuts: bool) -> str:
    return r"\mathcal{K}" if cuts else r"\mathcal{P}"


def count_symbol(cuts: bool) -> str:
    return "q^{*}" if cuts else "p^{*}"


def general_set(part: str, cuts: bool) -> str:
    """LaTeX for the j-th minimal set's own structure, in its components' `part`, such as X_i or p_i."""
    members = rf"\prod_{{i \in {letter(cuts)}_j}}"
    return rf"\left[1 - {members} (1 - {part})\right]" if cuts else f"{members} {part}"


def general_sets(part: str, cuts: bool) -> str:
    """The same for all of them: the cut sets in series, or the path sets in parallel."""
    over, each = rf"\prod_{{j=1}}^{{{count_symbol(cuts)}}}", general_set(part, cuts)
    return f"{over} {each}" if cuts else rf"1 - {over} \left(1 - {each}\right)"


def is_listable(design: Design, cuts: bool) -> bool:
    family = design.minimal(cuts)
    return family.count <= MOST_LISTED and sum(s * n for s, n in family.sizes.items()) <= MOST_LISTED_NAMES


def too_long(count: int, what: str) -> Refusal:
    return Refusal(
        f"the system has {count} {what}: too many to print (the limit is {MOST_LISTED}, with"
        f" {MOST_LISTED_NAMES} names in all); reliability(...) and importance(...) do not need the list"
    )


def show_by_size(work: Work, sets: Sequence[Names], noun: str) -> None:
    by_size = groupby(sets, len)
    work.bullets(*(f"with {n} {noun}{'s' * (n > 1)}: {sets_in_prose(alike)}" for n, alike in by_size))


def establish_sets(work: Work, sets: Sequence[Names], reason: Rule, holds: bool) -> None:
    work.establish(r",\ ".join(map(set_latex, sets)), reason, holds)


def _show_numbered(work: Work, sets: Sequence[Names], cuts: bool) -> None:
    lines: list[list[str]] = [[]]
    used = 0
    for number, names in enumerate(sets, 1):
        length = 8 + sum(len(name) + 1 for name in names)
        if lines[-1] and used + length > LINE:
            lines.append([])
            used = 0
        lines[-1].append(f"{letter(cuts)}_{{{number}}} = {set_latex(names)}")
        used += length
    work.display(*(r",\quad ".join(line) for line in lines))


def _list(work: Work, design: Design, cuts: bool) -> list[Names]:
    family = design.minimal(cuts)
    if not is_listable(design, cuts):
        raise too_long(family.count, f"minimal {word(cuts)} sets")
    sets, function = family.sets, design.function_for(cuts)
    work.heading(f"Minimal {word(cuts)} sets")
    is_derived = derive_sets(work, design, cuts)
    if design.is_fault_tree:
        meaning = "whose joint occurrence causes" if cuts else "whose joint absence rules out"
        meaning = f"sets of basic events {meaning} the top event"
    else:
        meaning = "sets of components " + (
            "whose failure stops the system" if cuts else "that keep the system working on their own"
        )
    work.say(f"{'The terms' if is_derived else 'These'} are the {meaning}, with none to spare:")
    if len(sets) <= MOST_NUMBERED:
        _show_numbered(work, sets, cuts)
    else:
        show_by_size(work, sets, design.part)
    minimal = all(
        function.holds_for(names)
        and not any(function.holds_for(names[:i] + names[i + 1 :]) for i in range(len(names)))
        for names in sets[:MOST_NUMBERED]
    )
    establish_sets(work, sets, CUT_SET if cuts else PATH_SET, minimal)
    work.say(
        f"There {'are' if sets[1:] else 'is'} ${count_symbol(cuts)} = {len(sets)}$ minimal {word(cuts)}"
        f" set{'s' * (len(sets) > 1)}."
    )
    design.note_irrelevant(work)
    return sets


def minimal_sets_of(work: Work, design: Design, cuts: bool) -> Earlier[list[Names]]:
    """Its rule is for the step that puts them into a formula."""
    sets = work.once(("minimal sets", design, cuts), lambda: _list(work, design, cuts))
    return sets if sets.place else replace(sets, rule=SETS_PUT_IN)
