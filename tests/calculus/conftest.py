from dataclasses import dataclass

import pytest
import sympy

from reliexam.derivation import Work, rules
from reliexam.derivation.blocks import Paragraph
from reliexam.formula import Known, parse, symbol
from reliexam.formula.read.parse import CONSTANTS
from reliexam.formula.tree import written as w

_DOMAINS = {"x": "real", "mu": "real", "n": "integer", "p": "probability"}


def _read(text, **knowns):
    def named(node):
        if not isinstance(node, w.Name):
            return None
        if node.text in knowns:
            return Known(node.text, sympy.Rational(str(knowns[node.text])))
        return CONSTANTS.get(node.text) or symbol(node.text, _DOMAINS.get(node.text, "positive"))

    return w.rewrite(parse(text), named)


@dataclass
class Worked:
    work: Work
    value: object
    conditions: tuple = ()

    @property
    def lines(self):
        return [step.latex for step in self.work.steps]

    @property
    def reasons(self):
        return " | ".join(step.rule.reason for step in self.work.steps)

    @property
    def prose(self):
        return " ".join(block.text for block in self.work.blocks if isinstance(block, Paragraph))


@pytest.fixture(scope="session")
def read():
    """A written formula: x and mu are real, n is whole, p is a probability, and keywords are known values."""
    return _read


@pytest.fixture(scope="session")
def worked():
    """The working of one of the functions that continue a chain."""

    def run(move, formula, **knowns):
        work = Work()
        line = _read(formula, **knowns) if isinstance(formula, str) else formula
        chain = work.chain("I").equals(line, rules.DEFINITION)
        conditions = move(work, chain)
        return Worked(work, work.conclude(chain).value, conditions or ())

    return run


@pytest.fixture(scope="session")
def solution():
    """The working of an equation, given as text."""
    from reliexam.calculus import solve_for

    def run(equation, variable, assume=(), **knowns):
        work = Work()
        conditions = [_read(condition) for condition in assume]
        result = solve_for(work, *_read(equation, **knowns).operands, _read(variable), conditions)
        return Worked(work, result.value, result.conditions)

    return run
