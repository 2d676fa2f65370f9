"""No two results stand in one formula, or one plot, under the same label."""

import re
from typing import Any

from reliexam.derivation import Result
from reliexam.formula.read.tokens import canonical_name
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Found
from reliexam.spec.nodes import Node


def words_in(formula: Node) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", canonical_name(formula.text("a formula"))))


def _named_values(label: str, evaluator: Environment) -> list[Any]:
    """The earlier answers of that label which the formula names."""
    named = map(evaluator.scope.get, evaluator.usage.mentioned)
    return [d.result.value for d in named if isinstance(d, Found) and d.result and d.result.label == label]


def shares_label(result: Result, evaluator: Environment) -> bool:
    """Whether another result in the formula has this answer's label, so that it must go by its name."""
    others = [*_named_values(result.label, evaluator), *evaluator.usage.labels.get(result.label, ())]
    return any(other != result.value for other in others)


def told_apart(result: Result, evaluator: Environment) -> str:
    """The label of a query's result; the second of that label gets a mark, and the sheet says so."""
    seen = evaluator.usage.labels.setdefault(result.label, _named_values(result.label, evaluator)[:1])
    is_new = result.value not in seen
    seen += [result.value] * is_new
    if (rank := seen.index(result.value)) == 0:
        return result.label
    stem, bracket, rest = result.label.partition("(")
    if stem.count("{") != stem.count("}") or "\\left" in stem or not stem:
        stem, bracket, rest = rf"\left[{result.label}\right]", "", ""
    marked = f"{f'{{{stem}}}' if '^' in stem else stem}^{{({rank + 1})}}{bracket}{rest}"
    if is_new:
        evaluator.work.say(f"To tell it from the ${result.label}$ before it, we call this ${marked}$.")
    return marked
