"""Minimal path sets and minimal cut sets on the sheet: listed once, and cited afterwards."""

from collections.abc import Sequence

from reliexam.derivation import Earlier, Work, rule
from reliexam.errors import Refusal
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.bdd import Bdd
from reliexam.topics.systems.logic.set_families import Names
from reliexam.topics.systems.names import set_latex
from reliexam.topics.systems.structure.boolean_algebra import derive_sets

MOST_LISTED = 1_000
MOST_LISTED_NAMES = 8_000
MOST_NUMBERED = 40
LINE = 62  # characters of a displayed line of sets

PATH_SET = rule("minimal_path_set", "definition of a minimal path set")
CUT_SET = rule("minimal_cut_set", "definition of a minimal cut set")


def word(cuts: bool) -> str:
    return "cut" if cuts else "path"


def letter(cuts: bool) -> str:
    return r"\mathcal{K}" if cuts else r"\mathcal{P}"


def count_symbol(cuts: bool) -> str:
    return "q^{*}" if cuts else "p^{*}"


def is_listable(design: Design, cuts: bool) -> bool:
    family = design.minimal(cuts)
    return family.count <= MOST_LISTED and sum(s * n for s, n in family.sizes.items()) <= MOST_LISTED_NAMES


def too_long(count: int, what: str) -> Refusal:
    return Refusal(
        f"the system has {count} {what}: too many to print (the limit is {MOST_LISTED}, with"
        f" {MOST_LISTED_NAMES} names in all); reliability(...) and importance(...) do not need the list"
    )


def makes_true(function: Bdd, names: Sequence[str]) -> bool:
    index = function.root
    while index > 1:
        level, low, high = function.nodes[index]
        index = high if function.names[level] in names else low
    return index == 1


def show_by_size(work: Work, sets: Sequence[Names], noun: str) -> None:
    sizes = dict.fromkeys(map(len, sets))
    work.bullets(
        *(
            f"with {size} {noun}{'s' * (size > 1)}: "
            + ", ".join(f"${set_latex(s)}$" for s in sets if len(s) == size)
            for size in sizes
        )
    )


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
    sets, function = family.sets, design.function.dual if cuts else design.function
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
        makes_true(function, names)
        and not any(makes_true(function, names[:i] + names[i + 1 :]) for i in range(len(names)))
        for names in sets[:MOST_NUMBERED]
    )
    work.establish(r",\ ".join(map(set_latex, sets)), CUT_SET if cuts else PATH_SET, minimal)
    work.say(
        f"There {'are' if sets[1:] else 'is'} ${count_symbol(cuts)} = {len(sets)}$ minimal {word(cuts)}"
        f" set{'s' * (len(sets) > 1)}."
    )
    design.note_irrelevant(work)
    return sets


def minimal_sets_of(work: Work, design: Design, cuts: bool) -> Earlier[list[Names]]:
    return work.once(("minimal sets", design, cuts), lambda: _list(work, design, cuts))
