"""The query for the structure function."""

from itertools import count
from typing import Literal

from sympy import Expr

from reliexam.derivation import Chain, Result, Work, rules
from reliexam.formula import Label, arrange, substituted, times, value
from reliexam.formula.tree import written as w
from reliexam.topics.catalogue import query
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.drawing.figures import draw, free_letter, is_drawable, redraw
from reliexam.topics.systems.logic.reduction_rounds import rounds
from reliexam.topics.systems.logic.structure import Structure, blocks, dual, gates, is_gates_only, votes
from reliexam.topics.systems.names import in_maths, in_prose, merged_name
from reliexam.topics.systems.probability.block_formulas import shortened
from reliexam.topics.systems.probability.witness import FormulaTooLong, chance_of
from reliexam.topics.systems.structure import states
from reliexam.topics.systems.structure.descriptions import FORM_ASIDES, in_words
from reliexam.topics.systems.structure.minimal_sets import minimal_sets_of
from reliexam.topics.systems.system import System

MOST_STAGES = 10
LARGEST_MULTIPLIED_OUT = 5  # components, where factors share a state
SHORT_EXPANSION = 16  # terms


def _simplified(chain: Chain, formula: Expr) -> None:
    if not states.is_polynomial(formula):
        return
    try:
        multilinear = states.make_multilinear(chain, formula)
    except FormulaTooLong:
        return  # the product form is the answer
    if expanded := states.fully_expanded(multilinear, SHORT_EXPANSION):
        chain.equals(expanded)


def _expand_pairs(chain: Chain) -> None:
    """1 − (1 − X_4)(1 − X_5) is known better as X_4 + X_5 − X_4 X_5."""
    if isinstance(chain.line, w.Times | w.Factors) and states.is_polynomial(chain.line):
        parts = [states.fully_expanded(part, 3) or part for part in chain.line.args]
        chain.equals(times(parts) if isinstance(chain.line, w.Times) else w.Factors(*parts))


def _by_reduction(work: Work, design: Design) -> Chain:
    if not design.is_drawn:
        redraw(work, design, as_tree=False)
    letter, numbers = free_letter(design, "MNW"), count(1)
    known = states.states_of(design)

    def state_of(head: Label, block: Structure) -> Chain:
        formula = states.state_formula(block, known)
        chain = work.chain(head).equals(formula, states.FROM_DIAGRAM)
        merged = {
            part: part.meaning
            for part in w.visible(formula)
            if isinstance(part, Label) and part in known.values()
        }
        formula = substituted(formula, merged)
        _simplified(chain.equals(formula, rules.SUBSTITUTION), formula)
        return chain

    left = design.diagram
    for stage in rounds(left, lambda _: merged_name(letter, next(numbers))):
        for name, block in stage.merged.items():
            work.say(f"Block {in_prose(name)} is {in_words(block)}:")
            head = rf"\phi_{{{in_maths(name)}}}"
            known[name] = Label(head, state_of(Label(head), block).value)
        left = stage.left
        if stage.can_be_drawn and is_drawable(left):
            draw(work, left)
    words = in_words(left)
    work.say(f"The system is {words}:" if left == design.diagram else f"The system is now {words}:")
    return state_of(states.phi_label(design), left)


def _reading(structure: Structure) -> str:
    """How each kind of block in this diagram enters the formula."""
    sentences = {
        "Parts in series multiply their states.": any(gate.is_series for gate in gates(structure)),
        "Parts in parallel fail only together, so we multiply the complements of their states.": any(
            gate.is_parallel for gate in gates(structure)
        ),
        "A $k$-out-of-$n$ block works when some $k$ of its parts all do.": bool(votes(structure)),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _directly(work: Work, design: Design) -> Chain:
    if design.formula is not None:
        chain = work.chain(states.phi_label(design))
        _simplified(chain.equals(design.formula, rules.DEFINITION), arrange(design.formula))
        return chain
    formula = states.state_formula(design.diagram, states.states_of(design))
    if reading := _reading(design.diagram):
        work.say(reading)
    chain = work.chain(states.phi_label(design)).equals(shortened(formula), states.FROM_DIAGRAM)
    if len(design.names) <= LARGEST_MULTIPLIED_OUT and not states.is_multilinear(formula):
        _simplified(chain, formula)
    else:
        _expand_pairs(chain)
    return chain


@query
def structure_function(
    work: Work, system: System, /, *, form: Literal["paths", "cuts", "reduction"] | None = None
) -> Result:
    """The system's state φ, 1 if it works, as a formula in its components' states `X_i`.

    `form=paths` and `form=cuts` write it from the minimal sets; `form=reduction` builds it block by block,
    with the reduced diagrams. Without `form` it follows the way the system was stated. A state is 1 for
    working, also in a fault tree.
    """
    design = system.design
    if (
        form is None
        and design.statement in ("path_sets", "cut_sets", "links", "edges")
        and (not design.is_drawn or not is_gates_only(design.simplest))
    ):
        form = (
            "cuts"
            if design.statement == "cut_sets" or (design.is_drawn and design.has_fewer_cuts)
            else "paths"
        )
    if form in ("paths", "cuts"):
        states.check_writable(design, form == "cuts")
        minimal_sets_of(work, design, form == "cuts")
    work.heading("Structure function", FORM_ASIDES.get(form or "", ""))
    states.introduce_states(work, design)
    if form in ("paths", "cuts"):
        chain = states.chain_from_sets(work, design, form == "cuts")
        if form == "cuts":
            _expand_pairs(chain)
    elif form and len(list(blocks(design.diagram))) <= MOST_STAGES:
        chain = _by_reduction(work, design)
    else:
        chain = _directly(work, design)
    design.note_irrelevant(work)
    known = states.states_of(design)
    work.slip(
        "This is the structure function of the dual system: series and parallel, or paths and cuts, are"
        " swapped.",
        lambda: (
            value(states.state_formula(dual(design.given), known))
            if is_gates_only(design.given)
            else chance_of(design.function.dual, known)
        ),
    )
    return work.conclude(chain)
