from dataclasses import dataclass
from functools import cache

import pytest

from reliexam.derivation.blocks import Step, Working
from reliexam.formula.print.latex import SIGNS
from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam


@dataclass(frozen=True)
class Printed:
    """A line of a printed chain; `step` is None for the heading of an answer."""

    answer: str
    step: Step | None = None
    tail: str = ""

    def text(self, latex=None):
        if self.step is None:
            return f"# {self.answer}"
        sign = SIGNS.get(self.step.relation, self.step.relation)
        if self.step.over:
            sign = rf"\overset{{\text{{{self.step.over}}}}}{{{sign}}}"
        tail = rf", \quad {self.tail}" if self.tail else ""
        return rf"{self.step.left} &{sign} {latex or self.step.latex}{tail} \\"


def printed_lines(solution):
    """Every chain of a solution as a student would paste it, under the name of its answer."""
    lines = []
    for section in solution.sections:
        chains = [block for block in section.working if isinstance(block, Working)]
        tails = {
            id(step): chain.tail if step is chain.steps[-1] else ""
            for chain in chains
            for step in chain.steps
        }
        for answer in section.answers:
            shown = [
                Printed(answer.name, step, tails[id(step)]) for step in answer.steps if id(step) in tails
            ]
            lines += [Printed(answer.name), *shown] if shown else []
    return lines


@pytest.fixture(scope="session")
def exam(problems):
    """The solution of an example spec, by its name."""
    return cache(lambda name: solve_edition(load_exam(problems / f"{name}.yaml")))


@pytest.fixture(scope="session")
def printed():
    return printed_lines
