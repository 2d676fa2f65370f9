"""First-step equations for the way to a set of states: written out, and solved."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Rule, Work
from reliexam.formula import Label, arrange, elided, terms, times, value
from reliexam.formula.tree import written as w
from reliexam.topics.markov import numerics, theorems
from reliexam.topics.markov.algebra.cramer import Cramer
from reliexam.topics.markov.algebra.methods import by_hand, solved
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.substitution import LinearEquation
from reliexam.topics.markov.algebra.writing import scaled, tidy
from reliexam.topics.markov.model import ByState, Markov, MarkovChain, as_float


@dataclass(frozen=True)
class FirstPassage:
    """The way to `targets`: its mean length if `timed`, else its chance of coming before `barred`."""

    model: Markov
    targets: frozenset[int]
    timed: bool
    barred: frozenset[int] = frozenset()
    means: tuple[tuple[int, Expr], ...] = ()  # given a process's mean times by state, it is their mean square

    @property
    def letter(self) -> str:
        return "w" if self.means else "m" if self.timed else "h"

    def gain(self, i: int) -> Expr:
        """The constant term of state i's equation, times the rate or the chance of leaving it."""
        if self.timed:
            return 2 * dict(self.means)[i] if self.means else sympy.S.One
        return sympy.Add(*(x for j, x in self.model.moves(i).items() if j in self.targets))

    def name(self, i: int) -> str:
        return f"{self.letter}_{{{self.model.states.latex(i)}}}"

    def boundary(self, j: int) -> Expr:
        return sympy.S.One if j in self.targets and not self.timed else sympy.S.Zero

    def open_states(self, sources: ByState) -> list[int]:
        """The states that the working has to solve for."""
        graph = self.model.graph
        reached = graph.reached(sources, self.targets | self.barred)
        return sorted((reached & graph.leading_to(self.targets, self.barred)) - self.targets)

    def dead_ends(self, sources: ByState) -> list[int]:
        """The states that can be reached, and from which the targets cannot."""
        graph = self.model.graph
        reached = graph.reached(sources, self.targets | self.barred)
        return sorted(reached - graph.leading_to(self.targets, self.barred))

    def first_step(self, i: int, onward: Mapping[int, Expr]) -> Expr:
        """The right side of state i's equation. States missing from `onward` are on the boundary."""
        row, leaving = self.model.rows[i], arrange(self.model.leaving(i))
        if isinstance(self.model, MarkovChain):
            stay, chances = arrange(1), {j: arrange(p) for j, p in row.items()}
        else:
            stay = w.Ratio(1, leaving) if value(leaving) != 1 else leaving
            if self.means:
                stay = times([w.Ratio(2, leaving), tidy(dict(self.means)[i])])
            chances = {j: w.Ratio(rate, leaving) if len(row) > 1 else arrange(1) for j, rate in row.items()}
        parts = [stay] if self.timed else [chance for j, chance in chances.items() if j in self.targets]
        parts += [scaled(chance, onward[j]) for j, chance in chances.items() if j in onward]
        return elided(terms(parts), longest=12)


def _explain(work: Work, passage: FirstPassage, sources: ByState) -> None:
    model, states = passage.model, passage.model.states
    if passage.means:
        work.say(
            "Let $w_i$ be the mean square of the time from state $i$. That time is an exponential stay plus"
            " the independent time from the next state; squaring the sum and using the equation for $m_i$"
            " gives"
        )
        work.display(r"w_i = \frac{2}{q_i} m_i + \sum_{j \neq i} \frac{q_{ij}}{q_i} w_j")
        return
    targets = states.listing(passage.targets)
    goal = targets if len(passage.targets) == 1 else f"${states.set_latex(passage.targets)}$"
    discrete = isinstance(model, MarkovChain)
    if passage.timed:
        meaning = f"the mean {'number of steps' if discrete else 'time'} to reach {goal} from state $i$"
        boundary = f"$m_i = 0$ in {targets}"
        equation = (
            r"1 + \sum_j p_{ij} m_j"
            if discrete
            else r"\frac{1}{q_i} + \sum_{j \neq i} \frac{q_{ij}}{q_i} m_j"
        )
    else:
        before = f" before {states.listing(passage.barred)}" if passage.barred else ""
        meaning = f"the probability of {'' if before else 'ever '}reaching {goal}{before} from state $i$"
        boundary = f"$h_i = 1$ in {targets}"
        if lost := passage.dead_ends(sources):
            boundary += f", and $h_i = 0$ in {states.listing(lost)}, from which that cannot happen"
        equation = r"\sum_j p_{ij} h_j" if discrete else r"\sum_{j \neq i} \frac{q_{ij}}{q_i} h_j"
    how = (
        "condition on the first step, after which the chain starts afresh"
        if discrete
        else "condition on the first jump, which "
        + ("comes after a mean time $1/q_i$ and " if passage.timed else "")
        + "leads to $j$ with probability $q_{ij}/q_i$"
    )
    work.say(f"Let ${passage.letter}_i$ be {meaning}. Then {boundary}. For the other states, {how}:")
    work.display(f"{passage.letter}_i = {equation}")


def _numerically(work: Work, passage: FirstPassage, inside: list[int]) -> dict[int, Expr]:
    rates = passage.model.array
    gains = [as_float(passage.gain(i)) for i in inside]
    solution = numerics.first_step(rates, inside, gains)
    work.say(f"These {len(inside)} equations are solved numerically, by eliminating one state at a time.")
    holds = numerics.close(rates[inside].sum(axis=1) * solution, gains + rates[inside][:, inside] @ solution)
    work.establish(f"{passage.letter}_i", theorems.FIRST_STEP, holds, "numeric")
    found = {i: sympy.Float(x) for i, x in zip(inside, solution, strict=True)}
    passage.model.tabulate(work, f"{passage.letter}_j", found)
    return {i: arrange(x) for i, x in found.items()}


def _solve(work: Work, passage: FirstPassage, sources: ByState) -> dict[int, Expr]:
    """The written solution for each open state."""
    model, inside = passage.model, passage.open_states(sources)
    _explain(work, passage, sources)
    if not inside:
        return {}
    method = None
    if by_hand(len(inside), bool(model.free)):
        rows = {}
        for i in inside:
            onward = {j: x for j, x in model.moves(i).items() if j in inside}
            rows[i] = LinearEquation(model.leaving(i), passage.gain(i), onward)
        method = solved(rows, model.states, last=sources)
    if method is None:
        return _numerically(work, passage, inside)
    if isinstance(method, Cramer):
        bottom, tops = method.determinants()
        found = {i: w.Ratio(top, bottom) for i, top in tops.items()}
    else:
        found = {i: method.field.written(x) for i, x in method.solution.items()}
    labels = {i: Label(passage.name(i), value(x)) for i, x in found.items()}
    work.say("Here that is")
    block = work.equations(tolerance=TOLERANCE)
    for i in inside:
        block.state(labels[i], passage.first_step(i, labels), theorems.FIRST_STEP)
    if isinstance(method, Cramer):
        method.show(work, labels)
    else:
        method.show(work, labels, stated=[step.formula for step in block.block.steps])
    return found


def solution(work: Work, passage: FirstPassage, sources: ByState) -> tuple[dict[int, Expr], Rule]:
    """The solution from these sources, and the rule that cites it."""
    inside = frozenset(passage.open_states(sources))
    earlier = work.recall((passage, inside)) or work.recall(passage)
    if earlier and inside <= set(earlier.value):
        return earlier.value, earlier.rule
    found = _solve(work, passage, sources)
    work.remember(passage, found)
    work.remember((passage, inside), found)
    return found, theorems.ELIMINATION
