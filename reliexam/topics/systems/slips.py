"""The classic ways to get a system's reliability wrong, for the checker to recognise."""

from collections.abc import Callable, Mapping

import sympy
from sympy import Expr

from reliexam.derivation import Work
from reliexam.formula import value
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.structure import (
    Gate,
    Structure,
    from_sets,
    is_gates_only,
    is_series_parallel,
    repeated,
    votes,
)
from reliexam.topics.systems.probability.block_formulas import exactly
from reliexam.topics.systems.probability.chances import Chances
from reliexam.topics.systems.probability.witness import computed

MOST_SETS = 40


def _exactly_k(structure: Structure, chances: Chances) -> Expr:
    if not isinstance(structure, Gate):
        return chances.formula(structure)
    parts, k = [_exactly_k(part, chances) for part in structure.parts], structure.k
    found = exactly(range(k, k + 1), parts) if structure.is_vote else chances.gate_formula(structure, parts)
    return chances.formula(structure) if found is None else found


def add_slips(
    work: Work, design: Design, working: Callable[[], Chances], answer: Expr, of_failure: bool
) -> None:
    """`working` gives the components' reliabilities; the answer is the system's, or its complement."""

    def add(explanation: str, reliability: Callable[[Chances], Expr]) -> None:
        def found() -> Expr:
            return value(reliability(working()))

        work.slip(explanation, lambda: 1 - found() if of_failure else found())

    asked, other = ("fails", "works") if of_failure else ("works", "fails")
    work.slip(f"This is the probability that the system {other}, not that it {asked}.", lambda: 1 - answer)
    for cuts in (False, True):
        family = design.minimal(cuts)
        if family.count <= MOST_SETS and repeated(overlapping := from_sets(family.sets, cuts)):
            add(
                f"Minimal {'cut' if cuts else 'path'} sets that share a component are not independent, so"
                " their probabilities cannot be combined as if they were.",
                lambda chances, sets=overlapping: chances.formula(sets),  # type: ignore[misc]
            )
    if design.is_drawn and is_gates_only(design.given) and repeated(design.given):
        add(
            f"{'An event' if design.is_fault_tree else 'A component'} that occurs more than once has been"
            " treated as several independent ones.",
            lambda chances: chances.formula(design.given),
        )
    add(
        "AND and OR gates are swapped."
        if design.is_fault_tree
        else "Series and parallel are swapped, or path sets are used as cut sets.",
        lambda chances: computed(design.function.dual, chances.of),
    )
    add(
        "The components' reliabilities and failure probabilities are swapped.",
        lambda chances: computed(design.function, {name: 1 - value(p) for name, p in chances.of.items()}),
    )
    if votes(design.simplest):
        add(
            "A k-out-of-n block works when at least k of its parts do, not only when exactly k do.",
            lambda chances: _exactly_k(design.simplest, chances),
        )


def add_mean_slips(work: Work, design: Design, means: Callable[[], Mapping[str, Expr]]) -> None:
    """`means` gives the components' mean lives."""
    if len(design.relevant) == 1:
        return

    def through_diagram(structure: Structure, of: Mapping[str, Expr]) -> Expr:
        if isinstance(structure, str):
            return of[structure]
        assert isinstance(structure, Gate)
        parts = [through_diagram(part, of) for part in structure.parts]
        return sympy.Min(*parts) if structure.is_series else sympy.Max(*parts)

    work.slip(
        "Mean lives add up only for spares in cold standby; here all components age from the start.",
        lambda: sympy.Add(*means().values()),
    )
    work.slip(
        "Failure rates add up only for components in series.",
        lambda: 1 / sympy.Add(*(1 / mean for mean in means().values())),
    )
    if is_series_parallel(design.simplest):
        work.slip(
            "The mean of a minimum or a maximum of lifetimes is not the minimum or maximum of their means.",
            lambda: through_diagram(design.simplest, means()),
        )
