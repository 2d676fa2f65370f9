"""No two results stand in one formula, or one plot, under the same label."""

import re

from reliexam.derivation import Result
from reliexam.formula.read.tokens import canonical_name
from reliexam.solver.evaluation.environment import Environment
from reliexam.solver.evaluation.scope import Found
from reliexam.spec.nodes import Node


def words_in(formula: Node) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", canonical_name(formula.text("a formula"))))


def _named_results(evaluator: Environment) -> list[Result]:
    definitions = map(evaluator.scope.get, evaluator.usage.mentioned)
    return [found.result for found in definitions if isinstance(found, Found) and found.result]


def shares_label(found: Found, evaluator: Environment) -> bool:
    """Whether another result in the formula has this answer's label, so that it must go by its name."""
    if found.result is None:
        return False
    label = found.result.label
    others = [other.value for other in _named_results(evaluator) if other.label == label]
    return any(other != found.result.value for other in [*others, *evaluator.usage.labels.get(label, ())])


def told_apart(result: Result, evaluator: Environment) -> str:
    """The label of a query's result; the second of that label gets a mark, and the sheet says so."""
    named = [other.value for other in _named_results(evaluator) if other.label == result.label]
    seen = evaluator.usage.labels.setdefault(result.label, named[:1])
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
