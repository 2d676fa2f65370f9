"""Comparisons, as requirements and as answers."""

import re
from collections.abc import Callable
from typing import Any

from sympy import Basic, Expr

from reliexam.derivation import Result, Work, as_number
from reliexam.derivation.rules import COMPARISON
from reliexam.errors import Refusal
from reliexam.formula import Label, evaluate, latex, resolve, substituted, unknowns, value
from reliexam.formula.numeric.compare import TIE, is_numerical
from reliexam.formula.tree import written as w
from reliexam.formula.tree.values import RELATIONS
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.spec.nodes import Node


def _exactly(comparison: w.Relation) -> bool:
    """Sides that differ only by the rounding of their own numbers are equal."""
    left, right = map(resolve, comparison.operands)
    if not all(isinstance(side, Expr) and not side.is_Matrix for side in (left, right)):
        raise Refusal("only numbers can be compared; pick one value of a list with a dot, as in bounds.1")
    if left == right:
        return bool(RELATIONS[comparison.text](0, 0))
    gap = as_number(left - right)
    if is_numerical(left - right) and gap.is_finite and abs(gap) < TIE * abs(as_number(right)):
        gap = 0
    return bool(RELATIONS[comparison.text](gap, 0))


def _as_released(comparison: w.Relation) -> bool:
    """A requirement must pass the draws that it always has, so its last digit decides a tie."""
    return bool(evaluate(value(comparison)))


def truth(condition: Basic, test: Callable[[w.Relation], bool] = _exactly) -> bool:
    """Whether a written comparison, or a chain of them, holds."""
    if w.is_call(condition, "and"):
        return all(truth(link, test) for link in condition.operands)
    if not isinstance(condition, w.Relation) or condition.text == "≈":
        raise Refusal("this must be a comparison, such as r > 0.9")
    if free := unknowns(value(condition)):
        raise Refusal(f"the comparison cannot be decided while {free[0]} has no value")
    return test(condition)


def is_comparison(meaning: Any) -> bool:
    return isinstance(meaning, w.Relation) or w.is_call(meaning, "and")


def decide(comparison: Basic, work: Work) -> Result:
    """Put the numbers into a comparison, and say whether it holds."""
    holds = truth(comparison)
    labels = {label: label.meaning for label in comparison.atoms(Label)}
    filled = substituted(substituted(comparison, labels))
    work.heading("Comparison")
    work.say(f"${latex(comparison)}$ reads ${latex(filled)}$, which is {'true' if holds else 'false'}.")
    work.establish(latex(filled), COMPARISON, truth(filled) == holds, "numeric")
    return Result(holds)


def is_met(node: Node, evaluator: Evaluator) -> bool:
    """A requirement is a comparison, a decision, `not` one of those, or a test such as `class = IHR`."""
    text = node.text("a requirement").strip()
    if negated := re.fullmatch(r"(?i)not\s+(.+)", text):
        return not is_met(node.holding(negated[1]), evaluator)
    if tested := re.fullmatch(r"([\w.]+)\s*(==?|!=)\s*([A-Za-z_]+)", text):
        found = evaluator.meaning(node.holding(tested[1]))
        if isinstance(found, bool | str):
            return (str(found).lower() == tested[3].lower()) != (tested[2] == "!=")
    meaning = evaluator.meaning(node)
    return meaning if isinstance(meaning, bool) else truth(meaning, _as_released)
