"""A process with up states as a lifetime: the time until it first leaves them."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, Result, Work, listed, rule
from reliexam.errors import Refusal
from reliexam.formula import unknowns, value
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.ageing.verdicts import verdict
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, second_moment_label, variance_from
from reliexam.topics.markov.continuous_time.forward_equations import Evolution
from reliexam.topics.markov.continuous_time.transient import from_state_probabilities, method_for, over_time
from reliexam.topics.markov.first_step import FirstPassage, solution
from reliexam.topics.markov.graph import distances
from reliexam.topics.markov.hitting import from_law
from reliexam.topics.markov.model import ByState, MarkovProcess

PASSAGE_AGEING = rule("birth_death_ageing", "the passage through a birth–death process is IHR")


class FirstFailure(Lifetime):
    def __init__(self, process: MarkovProcess) -> None:
        self.process, self.name = process, process.name
        self.up, self.down = process.working_states(), process.down_states()
        only_choice = process.initial is None and len(self.up) == 1
        self.start = dict.fromkeys(self.up, sympy.S.One) if only_choice else process.start()
        if not self.down:
            raise Refusal("every state is listed under 'up', so the process has no failure; leave one out")
        if failed := sorted(self.down & set(self.start)):
            raise Refusal(
                f"the process may start in '{process.states.names[failed[0]]}', which is not up, so it has no"
                " lifetime; change 'initial' or 'up'"
            )
        self.evolution = Evolution(process, tuple(self.start.items()), until_failure=True)
        self.passage = FirstPassage(process, self.down, timed=True)

    @cached_property
    def survival(self) -> Expr:
        if not self.passage.open_states(self.start):
            raise Refusal(
                "no down state can be reached, so the process never fails; check its rates and 'up'"
            )
        return method_for(self.evolution).formula(frozenset(self.evolution.states), "R")

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return tuple(method_for(self.evolution).conditions) if unknowns(self.evolution.entries) else ()

    def introduce(self, work: Work) -> None:
        self.process.introduce(work)
        states, variable = self.process.states, self.variable(work)
        text = (
            f"The system works in {states.listing(self.up)}, and {self.process.start_in_words(self.start)}."
            f" Let ${variable}$ be the time until it first enters {states.listing(self.down, 'or')}."
        )
        if self.process.is_repaired:
            text += " Repairs after that do not count, so a down state is treated as absorbing."
        # New values for the rates make a new model, of which the same words are true.
        if work.first_time(self.name, work.place.question, text):
            work.heading("Time to first failure")
            work.say(text)

    def derive_reliability(self, work: Work) -> Chain:
        head, whole = self.reliability_label(work), replace(self.evolution, until_failure=False)
        states = self.evolution.states
        if not self.process.is_repaired and (chain := from_state_probabilities(work, whole, head, states)):
            return chain.equals(self.survival)
        return over_time(work, method_for(self.evolution), head, self.up, "R")

    def derive_ageing(self, work: Work) -> Ageing | None:
        """From one end of a line of states to the other, the time is a sum of exponential ones."""
        rows, line = self.process.rows, list(self.start)
        while len(self.start) == 1 and line[-1] in self.up:
            onward = set(rows[line[-1]]) - set(line[-2:-1])
            if not onward or onward & set(line) or (len(onward) > 1 and not onward <= self.down):
                return None
            line.append(min(onward))
        if len(self.start) > 1 or len(line) < 3:
            return None
        states = listed([self.process.states.prose(i) for i in line[:-1]])
        route = (
            f"moves only between neighbours along the line of states {states}; it starts at one end, and"
            " fails only from the other. So, by Keilson's theorem,"
            if any(i in rows[j] for i, j in pairwise(line[:-1]))
            else f"passes through the states {states} in turn, and then fails. So"
        )
        work.say(
            f"The process {route} ${self.variable(work)}$ is distributed as a sum of {len(line) - 1}"
            " independent exponential times. Such a sum has a log-concave density."
        )
        return verdict(work, self, (1,), PASSAGE_AGEING)

    def derive_mean(self, work: Work) -> Result:
        work.slip("The repairs made while the system still works were left out.", self._mean_unrepaired)
        return from_law(work, self.passage, self.start, self.moment_label(work, "E").text)

    def _mean_unrepaired(self) -> Expr:
        """With only the moves that lead further from the start, or to a failure."""
        depth = distances(self.process.graph.successors, self.start, self.down)
        rows: list[ByState] = [{} for _ in self.process.rows]
        for i in self.up.intersection(depth):
            rows[i] = {j: x for j, x in self.process.rows[i].items() if j in self.down or depth[j] > depth[i]}
        worn = MarkovProcess(self.process.states, rows, self.start, self.up)
        return from_law(Work(), FirstPassage(worn, self.down, timed=True), self.start, "m").value

    def derive_variance(self, work: Work) -> Result:
        if mean_of(work, self).value.value == sympy.oo:
            return variance_from(work, self, Result(sympy.oo))
        means = solution(work, self.passage, self.start)[0]
        squares = replace(self.passage, means=tuple((i, value(mean)) for i, mean in means.items()))
        return variance_from(work, self, from_law(work, squares, self.start, second_moment_label(work, self)))
