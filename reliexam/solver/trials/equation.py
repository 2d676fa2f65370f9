"""An equation whose sides are worked out anew for each value of its unknown."""

import operator
from dataclasses import dataclass, field, replace

from sympy import Basic, Expr, Rational, Symbol

from reliexam.errors import InputError
from reliexam.formula import Known, NoValue, number, unknowns, value
from reliexam.formula.read.tokens import canonical_name
from reliexam.formula.tree import written as w
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.scope import Fixed, Usage
from reliexam.solver.evaluation.variables import free_variable
from reliexam.spec.nodes import Node

_TESTS = {"=": operator.ge, "≥": operator.ge, ">": operator.gt, "≤": operator.le, "<": operator.lt}


@dataclass(frozen=True)
class Trial:
    """The two sides at one value of the unknown, as they are written and as numbers."""

    at: Rational
    sides: tuple[Expr, ...]
    heights: tuple[float, ...]

    @property
    def gap(self) -> float:
        return self.heights[0] - self.heights[1]


@dataclass
class TrialEquation:
    relation: w.Relation
    unknown: Symbol
    node: Node
    evaluator: Evaluator
    tried: dict[Rational, Trial | None] = field(default_factory=dict)

    @property
    def given_value(self) -> Rational | None:
        """The value that the spec gives the unknown, if it gives one."""
        name = self.unknown.name
        given = self.evaluator.look_up(name, self.node) if name in self.evaluator.scope else None
        return Rational(f"{number(given):.6g}") if isinstance(given, Known) else None

    def holds(self, trial: Trial) -> bool:
        """For an equality, this tells the two sides of the root apart."""
        return _TESTS[self.relation.text](*trial.heights)

    def worked(self, at: Basic, shown: bool = False) -> list[Basic]:
        """The two sides. Only with `shown` does their working go on the sheet."""
        name, is_number = self.unknown.name, isinstance(at, Rational)
        fixed = Fixed(Known(name, at), frozenset([at])) if is_number else Fixed(at)
        reader = self.evaluator.within({name: fixed})
        if not shown:
            reader = replace(reader, work=reader.work.scratch(), usage=Usage())
        return [reader.meaning(self.node.holding(side)) for side in self.relation.operands]

    def trial(self, at: Rational) -> Trial | None:
        """None where the models refuse the value, or a side is no number."""
        if at not in self.tried:
            try:
                sides = tuple(self.worked(at))
                are_numbers = all(isinstance(side, Expr) and not unknowns(value(side)) for side in sides)
                self.tried[at] = Trial(at, sides, tuple(map(number, sides))) if are_numbers else None
            except (InputError, NoValue):
                self.tried[at] = None
        return self.tried[at]


def needing_numbers(call: Basic, node: Node, evaluator: Evaluator) -> TrialEquation | None:
    """The equation of a call to `solve`, if its sides cannot be written with the unknown left free."""
    if not isinstance(call, w.Call) or call.text.lower() != "solve" or len(call.operands) != 2:
        return None
    relation, name = w.as_equation(call.operands[0]), call.operands[1]
    if not isinstance(relation, w.Relation) or relation.text not in _TESTS or not isinstance(name, w.Name):
        return None
    unknown = free_variable(canonical_name(name.text), call, node, evaluator)
    equation = TrialEquation(relation, unknown, node, evaluator)
    try:
        equation.worked(unknown)
    except InputError:
        return equation
    return None
