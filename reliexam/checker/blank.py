"""A work file for a student to fill in."""

from typing import Any

import sympy
from sympy import Basic

from reliexam.checker.answers.final_chains import OPTIONAL
from reliexam.checker.answers.key import checkable_answers, leaves, normalised, part_name
from reliexam.derivation.solution import Solution
from reliexam.formula import unknowns

_ADVICE = (
    "% Write your work under each heading, one step to a line; a line that starts with = goes on from the",
    "% one above. The last chain under a heading is your answer. Lines that start with % are ignored.",
)


def _form(truth: Any) -> str:
    """What kind of answer is wanted, without a hint of its value."""
    match truth:
        case bool():
            return "yes or no"
        case str():
            return "a word"
        case frozenset():
            return "sets of components, each in braces"
        case dict():
            keys = ", ".join(str(key) for key in truth if key not in OPTIONAL)
            return f"{'a value' if leaves(truth) else 'a word'} for {'each of ' * (',' in keys)}{keys}"
        case sympy.MatrixBase():
            return "a matrix, as a list of rows"
        case sympy.Tuple():
            return "a list or an interval, in square brackets"
    return "a formula" if isinstance(truth, Basic) and unknowns(truth) else "a number"


def blank_work(solution: Solution) -> str:
    """A heading for each answer that can be checked, with a comment that says what form it takes."""
    blocks = (
        f"# {name}\n% Question {part_name(answer)}: {_form(normalised(answer.value))}.\n"
        for name, answer in checkable_answers(solution).items()
    )
    return "\n".join([*_ADVICE, "", *blocks]) + "\n"
