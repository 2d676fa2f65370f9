"""The system's time to failure in terms of its components'."""

from collections.abc import Mapping
from itertools import combinations
from math import comb
from typing import Any

from sympy import Expr

from reliexam.derivation import Result, Work, rule
from reliexam.formula import Label, elided, latex, value
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import NumericFunction
from reliexam.topics.catalogue import query
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.logic.structure import (
    Gate,
    Structure,
    dual,
    from_sets,
    gates,
    is_gates_only,
    votes,
)
from reliexam.topics.systems.probability.witness import lifetime_of
from reliexam.topics.systems.structure.minimal_sets import minimal_sets_of
from reliexam.topics.systems.system import System

SYSTEM_LIFETIME = rule(
    "system_lifetime", "parts in series last as long as the shortest, in parallel as the longest"
)
MOST_SUBSETS = 300  # for an order statistic in terms of min and max
LONGEST_LIST = 12


class order_statistic(NumericFunction):  # in lower case, since it prints under this name
    """(j, x_1, ..., x_n): the j-th smallest, where that would take too many minima to write."""

    full_precision = True

    @staticmethod
    def numeric(context: Any, *arguments: Any) -> Any:
        return sorted(arguments[1:])[int(arguments[0]) - 1]


class _Writer:
    def __init__(self, times: Mapping[str, Expr], whole: Structure) -> None:
        self.times = times
        self.votes = list(dict.fromkeys(votes(whole)))
        self.explanations: list[str] = []

    def formula(self, structure: Structure) -> Expr:
        if not isinstance(structure, Gate):
            return self.times[str(structure)]
        parts = [self.formula(part) for part in structure.parts]
        if not structure.is_vote:
            return elided(w.Call("min" if structure.is_series else "max", *parts), 3, LONGEST_LIST)
        n, j = len(parts), structure.failures
        if comb(n, j) <= MOST_SUBSETS:
            meaning = w.Call("max", *(w.Call("min", *chosen) for chosen in combinations(parts, structure.k)))
        else:
            meaning = order_statistic(j, *map(value, parts))
        mark = f"^{{[{self.votes.index(structure) + 1}]}}" if self.votes[1:] else ""
        name, among = f"T{mark}_{{({j}:{n})}}", latex(elided(w.Items("{", *parts)))
        self.explanations.append(
            f"A {structure.k}-out-of-{n} block stops at failure number {j} among its parts, so it lasts for"
            f" ${name}$: the order statistic of rank {j}, counted from the smallest, of ${among}$."
        )
        return Label(name, meaning)


def _in_gates(work: Work, design: Design) -> Structure:
    """The diagram if it is made of gates, otherwise the shorter list of minimal sets."""
    if is_gates_only(design.diagram):
        return design.diagram
    cuts = design.has_fewer_cuts
    return from_sets(minimal_sets_of(work, design, cuts).value, cuts)


@query
def time_to_failure(work: Work, system: System, /) -> Result:
    """The system's lifetime as a formula in its components' lifetimes `T_i`, with `min` and `max`.

    A k-out-of-n block is printed as an order statistic.
    """
    design = system.design
    structure = _in_gates(work, design)
    if system.lifetimes:
        system.lifetime.introduce_parts(work)
    work.heading("Time to failure of the system")
    if not system.lifetimes:
        work.say("Let $T_i$ be the time to failure of component $i$, and $T$ that of the system.")
    times = design.symbols("T", "positive")
    writer = _Writer(times, structure)
    formula = writer.formula(structure)
    if not is_gates_only(design.diagram):
        by_paths = isinstance(structure, Gate) and structure.is_parallel
        work.say(
            "The system lasts as long as its longest-lived minimal path set, which fails with its first"
            " component."
            if by_paths
            else "The system fails with its first minimal cut set, which lasts as long as its last component."
        )
    else:
        used = gates(structure)
        facts = ["Parts in series fail with the first of them."] * any(gate.is_series for gate in used)
        facts += ["Parts in parallel last until all have failed."] * any(gate.is_parallel for gate in used)
        if facts or writer.explanations:
            work.say(" ".join([*facts, *writer.explanations[:LONGEST_LIST]]))
    head = Label(
        system.lifetime.variable(work) if system.lifetimes else "T", lifetime_of(design.function, times)
    )
    work.slip(
        "Minimum and maximum are swapped: think which failure stops a series structure, and which a"
        " parallel one.",
        lambda: value(_Writer(times, dual(structure)).formula(dual(structure))),
    )
    return work.conclude(work.chain(head).equals(formula, SYSTEM_LIFETIME))
