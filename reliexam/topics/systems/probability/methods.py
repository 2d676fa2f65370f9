"""From the components' chances to the system's, by a given method or the one a teacher would pick."""

from typing import Literal

from sympy import Expr

from reliexam.derivation import Chain, Result, Work
from reliexam.formula import Label, substituted
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.drawing.figures import redraw
from reliexam.topics.systems.logic.structure import (
    blocks,
    components,
    is_gates_only,
    is_series_parallel,
    repeated,
)
from reliexam.topics.systems.probability import expectation, inclusion_exclusion, reduction
from reliexam.topics.systems.probability.block_formulas import tidy
from reliexam.topics.systems.probability.calculation import Calculation
from reliexam.topics.systems.probability.chances import RELIABILITY, Chances
from reliexam.topics.systems.probability.decomposition import Goal, decompose
from reliexam.topics.systems.structure import states
from reliexam.topics.systems.structure.minimal_sets import minimal_sets_of

Method = Literal["reduction", "decomposition", "structure", "inclusion_exclusion"]
AnyMethod = Literal[Method, "rare_event"]

_ASIDES = {
    "reduction": "by reduction",
    "decomposition": "by pivotal decomposition",
    "structure": "from the structure function",
    "inclusion_exclusion": "by inclusion-exclusion",
    "rare_event": "rare-event approximation",
}


def has_one_line(design: Design) -> bool:
    return reduction.is_one_line(design.simplest) and is_series_parallel(design.simplest)


def _default_pivot(design: Design) -> str:
    """In a system that needs no pivot: a component that repeats, or one from its innermost block."""
    twice = [name for name in repeated(design.diagram) if name in design.relevant]
    return (twice or components(next(blocks(design.simplest), design.simplest)))[0]


def _prepare(calc: Calculation, method: AnyMethod | None) -> None:
    """List the minimal sets, under their own heading, if the method needs them."""
    design, cuts = calc.design, calc.chances.terms.of_failure
    if method == "inclusion_exclusion":
        inclusion_exclusion.check_few_sets(design, cuts)
    elif method == "structure" and (start := expectation.sets_to_start_from(calc)) is not None:
        states.check_writable(design, cuts := start)
    elif method != "rare_event":
        return
    minimal_sets_of(calc.work, design, cuts)


def _by_method(calc: Calculation, method: AnyMethod | None, pivot: str | None) -> Chain:
    design, chances = calc.design, calc.chances
    if method == "structure":
        return expectation.by_structure_function(calc)
    if method == "inclusion_exclusion":
        return inclusion_exclusion.by_inclusion_exclusion(calc)
    if method == "rare_event":
        return inclusion_exclusion.by_rare_events(calc)
    goal = Goal(chances.head(design.simplest), chances.terms.system)
    if pivot is not None or (method == "decomposition" and is_gates_only(design.simplest)):
        design.note_irrelevant(calc.work)
        return decompose(calc, design.simplest, goal, pivot or _default_pivot(design), reduction.solve)
    redraw(calc.work, design, calc.as_tree)
    if method is None and has_one_line(design) and not calc.as_tree:
        if chances.label or chances.terms != RELIABILITY:
            return reduction.solve(calc, design.simplest, goal)
        states.introduce_states(calc.work, design)
        return expectation.in_one_line(calc, design.simplest)
    return reduction.reduce(calc, design.simplest, goal)


def polynomial_key(design: Design, of_failure: bool = False) -> tuple[object, ...]:
    """Under which the sheet keeps (p, r(p)), for components that are all alike."""
    return "reliability polynomial", design, of_failure


def derive(
    work: Work,
    design: Design,
    chances: Chances,
    title: str,
    method: AnyMethod | None = None,
    pivot: str | None = None,
) -> Result:
    """The system's probability under the heading `title`. A polynomial that the sheet has is cited."""
    calc, common = Calculation(work, design, chances), chances.common(design.relevant)
    key = polynomial_key(design, chances.terms.of_failure)
    _prepare(calc, method)
    work.heading(title, _ASIDES.get(method or "", ""))
    if method is None and common is not None and (earlier := work.recall(key)):
        variable, polynomial = earlier.value
        chain = work.chain(chances.head(design.simplest))
        chain.equals(substituted(polynomial, {variable: common}), earlier.rule)
        if not common.is_Symbol and not isinstance(common, Label):
            tidy(chain)
        return work.conclude(chain)
    chain = _by_method(calc, method, pivot)
    if method != "rare_event" and common is not None and common.is_Symbol and not calc.in_numbers:
        work.remember(key, (common, _last_formula(chain)))
    return work.conclude(chain)


def polynomial(work: Work, design: Design, chances: Chances) -> Expr:
    """r in the symbols of `chances`, derived under the heading that the caller has written."""
    chain = _by_method(Calculation(work, design, chances), None, None)
    if (common := chances.common(design.relevant)) is not None:
        work.remember(polynomial_key(design), (common, _last_formula(chain)))
    return _last_formula(chain)


def _last_formula(chain: Chain) -> Expr:
    return chain.value if chain.line.has(Label) else chain.line
