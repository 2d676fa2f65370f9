"""Kolmogorov's forward equations from a given start: what every way of solving them shares."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, Work, listed
from reliexam.formula import Label, Minus, arrange, elided, latex, terms
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.writing import scaled
from reliexam.topics.markov.model import LARGEST_PRINTED, ByState, MarkovProcess


@dataclass(frozen=True)
class Evolution:
    """The state probabilities over time. With `until_failure`, the down states are made absorbing."""

    process: MarkovProcess
    initial: tuple[tuple[int, Expr], ...]
    until_failure: bool = False
    from_state: bool = False  # the start is a question's, so it appears in the notation

    @cached_property
    def start(self) -> ByState:
        return dict(self.initial)

    @cached_property
    def stopped(self) -> frozenset[int]:
        return self.process.down_states() if self.until_failure else frozenset()

    @cached_property
    def states(self) -> list[int]:
        """Those whose probabilities are followed: the others stay at 0, or are not asked for."""
        return sorted(self.process.graph.reached(self.start, self.stopped) - self.stopped)

    @cached_property
    def entries(self) -> sympy.Tuple:
        return sympy.Tuple(
            *self.start.values(), *{x for i in self.states for x in self.process.rows[i].values()}
        )

    @property
    def _ignores_repairs(self) -> bool:
        return self.until_failure and self.process.is_repaired

    def inflow(self, j: int) -> ByState:
        return self.process.inflow(j, self.states)

    def name(self, j: int | None = None) -> str:
        """P_j, or P_ij from the state i."""
        source = tuple(self.start) if self.from_state else ()
        letter = r"\tilde{P}" if self._ignores_repairs else "P"
        return f"{letter}_{{{self.process.states.latex(*source, j)}}}"

    def sum_of(self, targets: Collection[int]) -> Expr:
        return elided(terms(Label(f"{self.name(j)}(t)") for j in sorted(targets)))

    def write_equations(self, work: Work) -> None:
        process, general = self.process, self.name()
        meaning = (
            "the probability of being in state $j$ at time $t$ with no failure so far"
            if self._ignores_repairs
            else "the probability of being in state $j$ at time $t$"
        )
        lead = (
            f"The process {process.start_in_words(self.start)}. Let ${general}(t)$ be {meaning}. It changes"
            " by the flow in less the flow out, which gives Kolmogorov's forward equations"
        )
        if len(self.states) > LARGEST_PRINTED:
            work.say(rf"{lead} $\mathbf{{p}}'(t) = \mathbf{{p}}(t)\mathbf{{Q}}$.")
            return
        work.say(f"{lead}:")
        block = work.equations()
        for j in self.states:
            flows = {
                i: scaled(arrange(rate), Label(f"{self.name(i)}(t)")) for i, rate in self.inflow(j).items()
            }
            if process.rows[j]:
                flows[j] = Minus(scaled(arrange(process.leaving(j)), Label(f"{self.name(j)}(t)")))
            block.state(f"{self.name(j)}'(t)", terms(flows[i] for i in sorted(flows)), theorems.FORWARD)
        values = [f"${self.name(j)}(0) = {latex(self.start.get(j, 0), small=True)}$" for j in self.states]
        if len(self.states) > len(self.start) + 2:
            values = [text for j, text in zip(self.states, values, strict=True) if j in self.start]
            values.append(f"${general}(0) = 0$ for the other states")
        work.say(f"The initial condition{'s are' if len(values) > 1 else ' is'} {listed(values)}.")


class Method:
    """A way to the probability of being in any of some target states, as a function of `TIME`."""

    conditions: Sequence[Basic] = ()

    def __init__(self, evolution: Evolution) -> None:
        self.evolution = evolution

    def formula(self, targets: frozenset[int], letter: str) -> Expr:
        """With no working. `letter` names a function that has no closed form."""
        raise NotImplementedError

    def prepare(self, work: Work) -> None:
        """The working that all targets share."""
        self.evolution.write_equations(work)

    def derive(self, work: Work, head: Any, targets: frozenset[int], letter: str) -> Chain:
        """A chain from `head` to the formula, not concluded."""
        raise NotImplementedError
