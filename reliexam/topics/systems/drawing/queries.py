"""The queries that draw a system."""

from typing import Literal

from reliexam.derivation import Work
from reliexam.errors import Refusal
from reliexam.topics.catalogue import query
from reliexam.topics.systems.drawing.figures import as_given, draw_checked, reading_of
from reliexam.topics.systems.logic.structure import Structure, from_sets, repeated
from reliexam.topics.systems.names import roll
from reliexam.topics.systems.structure.descriptions import FORM_ASIDES
from reliexam.topics.systems.structure.minimal_sets import minimal_sets_of, word
from reliexam.topics.systems.system import System

Form = Literal["paths", "cuts", "simplest"]
MOST_DRAWN_SETS = 40


def _in_form(work: Work, system: System, form: Form | None) -> Structure:
    design = system.design
    if form is None or form == "simplest":
        return design.simplest if form else as_given(design)
    cuts = form == "cuts"
    count = design.minimal(cuts).count
    if count > MOST_DRAWN_SETS:
        raise Refusal(
            f"the system has {count:,} minimal {word(cuts)} sets, and at most {MOST_DRAWN_SETS} can be"
            " drawn; leave out form="
        )
    return from_sets(minimal_sets_of(work, design, cuts).value, cuts)


@query
def block_diagram(work: Work, system: System, /, *, form: Form | None = None) -> None:
    """The reliability block diagram.

    Without `form` it is drawn as given, or as simply as the sets or the structure function allow.
    `form=paths` puts the minimal path sets in parallel, `form=cuts` the minimal cut sets in series, and
    `form=simplest` draws each component once where that can be done.
    """
    structure = _in_form(work, system, form)
    work.heading("Reliability block diagram", FORM_ASIDES.get(form or "", ""))
    if form == "paths":
        work.say("The system works when all of some minimal path set does: series structures, in parallel.")
    elif form == "cuts":
        work.say(
            "The system needs a working component in every minimal cut set: parallel structures, in series."
        )
    elif system.design.is_fault_tree:
        work.say("An OR gate of failures becomes a series structure, and an AND gate a parallel one.")
        if merged := [name for name in repeated(system.design.given) if name not in repeated(structure)]:
            work.say(
                f"The tree repeats {roll(merged)}; by Boolean algebra, one box for each event is enough."
            )
    draw_checked(work, system.design, structure, as_tree=False)
    if reading := reading_of(system.design, structure):
        work.say(reading)
    system.design.note_irrelevant(work)


@query
def fault_tree_diagram(work: Work, system: System, /, *, form: Form | None = None) -> None:
    """The fault tree, whose top event is the system's failure and whose basic events are the components'.

    `form` is as for `block_diagram`: with `form=cuts` it is an OR gate over the minimal cut sets.
    """
    structure = _in_form(work, system, form)
    work.heading("Fault tree")
    if not system.design.is_fault_tree:
        work.say(
            "The top event is the system's failure, and each basic event the failure of a component. Parts in"
            " series meet in an OR gate, and parts in parallel in an AND gate."
        )
    draw_checked(work, system.design, structure, as_tree=True)
    system.design.note_irrelevant(work)
