"""Diagrams on the sheet."""

from collections.abc import Mapping

from reliexam.derivation import Work
from reliexam.errors import Refusal
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.drawing.blocks import block_drawing
from reliexam.topics.systems.drawing.fault_tree import fault_tree_drawings
from reliexam.topics.systems.logic.bdd import function_of
from reliexam.topics.systems.logic.modules import bridge_arms
from reliexam.topics.systems.logic.reduction_rounds import is_flat
from reliexam.topics.systems.logic.set_families import minimal_sets
from reliexam.topics.systems.logic.structure import (
    Complex,
    Gate,
    Network,
    Structure,
    blocks,
    box_count,
    from_sets,
    is_gates_only,
    is_series_parallel,
    repeated,
    replaced,
    votes,
)
from reliexam.topics.systems.names import called, merged_name, roll
from reliexam.topics.systems.structure.descriptions import described, in_words

MOST_DRAWN = 600  # boxes in one diagram
MOST_DRAWN_IN_NETWORK = 80


def free_letter(design: Design, letters: str) -> str:
    """The first of these letters that no component's name, such as M1, could be taken for."""
    taken = {name[0] for name in design.order if name[1:].lstrip("_").isdecimal()}
    return next((letter for letter in letters if letter not in taken), letters[0])


def gate_names(design: Design, tree: Structure) -> dict[Structure, str]:
    """G_1, G_2... for the gates below the top, row by row."""
    letter, found = free_letter(design, "GHZ"), [tree]
    for block in found:
        found += [
            part for part in getattr(block, "parts", ()) if not isinstance(part, str) and part not in found
        ]
    return {block: merged_name(letter, number) for number, block in enumerate(found[1:], 1)}


def as_gates(structure: Structure) -> Structure:
    """With each network replaced by the series of its minimal cut sets."""
    if isinstance(structure, str):
        return structure
    if isinstance(structure, Gate):
        return Gate(structure.k, tuple(map(as_gates, structure.parts)))
    core = structure.core if isinstance(structure, Complex) else structure
    if isinstance(core, Network):
        cuts = minimal_sets(function_of(core).dual)
        if cuts.count > MOST_DRAWN // 10:
            raise Refusal(
                f"this network's fault tree has a branch for each of {cuts.count:,} minimal cut sets: too"
                " many to draw"
            )
        core = from_sets(cuts.sets, cuts=True)
    modules = structure.modules if isinstance(structure, Complex) else ()
    return replaced(core, {name: as_gates(module) for name, module in modules})


def is_drawable(structure: Structure) -> bool:
    wholes = [b.whole if isinstance(b, Complex) else b for b in blocks(structure) if not isinstance(b, Gate)]
    return box_count(structure) <= MOST_DRAWN and all(
        box_count(whole) <= MOST_DRAWN_IN_NETWORK for whole in wholes
    )


def draw(
    work: Work,
    structure: Structure,
    as_tree: bool = False,
    titles: Mapping[Structure, str] | None = None,
    merged: Mapping[str, Structure] | None = None,
) -> None:
    words = described(structure, as_tree, merged or {})
    if as_tree:
        for page, drawing in enumerate(fault_tree_drawings(as_gates(structure), titles or {})):
            work.figure(drawing, "The fault tree, continued" if page else f"Fault tree: {words}")
    else:
        work.figure(block_drawing(structure), f"Block diagram: {words}")


def draw_checked(work: Work, design: Design, structure: Structure, as_tree: bool) -> None:
    """Draw the whole system, and note that the sheet has that figure."""
    if not is_drawable(structure):
        raise Refusal(f"a diagram of {box_count(structure)} blocks is too large to draw legibly")
    drawn = as_gates(structure) if as_tree else structure
    design.establish_same(work, drawn)
    draw(work, drawn, as_tree, gate_names(design, drawn))
    work.remember(("diagram", structure, as_tree), None)


def as_given(design: Design) -> Structure:
    """A network is redrawn with right angles where it can be, unless that would hide a component."""
    return design.given if design.is_drawn and design.irrelevant else design.diagram


def redraw(work: Work, design: Design, as_tree: bool, in_words_too: bool = False) -> None:
    """Before working on the simplest structure: show it, unless it is the one that was given."""
    structure = design.simplest
    design.note_irrelevant(work)
    same_figure = as_given(design) == structure and design.is_fault_tree == as_tree
    if (
        design.statement in ("links", "edges")
        or (design.is_drawn and same_figure)
        or isinstance(structure, str)
    ):
        return
    if not design.is_drawn and isinstance(structure, Gate) and is_flat(structure):
        if in_words_too:
            work.say(f"The system is {in_words(structure)}.")
        return
    what = "tree" if as_tree else "diagram"
    if earlier := work.recall(("diagram", structure, as_tree)):
        work.say(f"We work from the {what} {f'of {earlier.place}' if earlier.place else 'above'}.")
        return
    if design.is_drawn and (twice := repeated(design.given)):
        branches = "gates" if as_tree else "branches"
        opening = (
            f"Since {called(design.part, twice)} occur{'s' * (len(twice) == 1)} more than once, the"
            f" {branches} are not independent. "
        )
        if not is_gates_only(structure):
            work.say(opening.strip())
            return
        work.say(
            f"{opening}Boolean algebra gives an equivalent {what} in which each {design.part} occurs once:"
        )
    elif is_drawable(structure):
        work.say(f"The system has this {'fault tree' if as_tree else 'block diagram'}:")
    if is_drawable(structure):
        draw_checked(work, design, structure, as_tree)


def reading_of(design: Design, structure: Structure) -> str:
    """What a block diagram shows."""
    cores = [b.core for b in blocks(structure) if isinstance(b, Complex) and not bridge_arms(b.core)]
    if twice := [name for drawn in (structure, *cores) for name in repeated(drawn)]:
        return (
            f"Boxes with the same name are one component: {roll(twice)} {'are' if twice[1:] else 'is'}"
            " drawn more than once."
        )
    if is_series_parallel(structure):
        return (
            "" if design.is_drawn else "The system is series-parallel, and each component is drawn just once."
        )
    if found := votes(structure):
        k, n = found[0].k, len(found[0].parts)
        return f"The circle marked {k}/{n} lets the signal pass while at least {k} of its {n} branches work."
    return "No arrangement in series and in parallel has each of these components just once."
