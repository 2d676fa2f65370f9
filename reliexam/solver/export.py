"""A solution as the data that `solve --json` prints."""

import math
from typing import Any

import sympy
from sympy import Basic

from reliexam.derivation import Model, as_number
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.derivation.solution import Solution
from reliexam.formula import arrange, plain, resolve, substituted, unknowns, value
from reliexam.formula.print.plain import number_text
from reliexam.formula.print.style import Style, styled


def _number(formula: Basic) -> int | float | str:
    number = as_number(formula)
    if number.is_infinite:
        return str(number)
    if number.is_Integer and abs(number) < 10**300:
        return int(number)
    double = float(number)
    return double if math.isfinite(double) else number_text(number)  # JSON has no such number


def _formula(formula: Basic) -> str:
    forms = arrange(resolve(formula)), substituted(formula)
    exact = [form for form in forms if not rounded_parts(form)]
    return min(map(plain, exact or forms), key=len)


def as_data(found: Any) -> Any:
    """An answer's value in JSON's types."""
    match found:
        case sympy.Float() if math.isfinite(float(found)):
            return float(found)
        case Model():
            return as_data(found.summary())
        case dict():
            return {str(key): as_data(item) for key, item in found.items()}
        case sympy.MatrixBase():
            return as_data(found.tolist())
        case list() | tuple() | sympy.Tuple():
            return [as_data(item) for item in found]
        case Basic() if found in (sympy.true, sympy.false):
            return bool(found)
        case Basic():
            evaluated = value(found)
            if isinstance(evaluated, sympy.Tuple | sympy.MatrixBase):
                return as_data(evaluated)
            return _formula(evaluated) if unknowns(evaluated) else _number(evaluated)
    return found.item() if hasattr(found, "item") else found


def answers_data(solution: Solution) -> dict[str, Any]:
    answers = {}
    for name, answer in solution.answers.items():
        with styled(Style(typed=answer.typed)):
            answers[name] = as_data(answer.value)
    return answers


def solution_data(solution: Solution) -> dict[str, Any]:
    conditions, steps = {}, []
    for name, answer in solution.answers.items():
        if answer.conditions:
            with styled(Style(typed=answer.typed)):
                conditions[name] = list(dict.fromkeys(map(plain, answer.conditions)))
        steps += [
            {
                "answer": name,
                "left": step.left,
                "relation": step.relation,
                "latex": step.latex,
                "reason": step.rule.reason,
                "rule": step.rule.key,
                "checked": step.checked,
            }
            for step in answer.steps
        ]
    return {"answers": answers_data(solution), "conditions": conditions, "steps": steps}
