"""Messages that teach: a counterexample, and the term that changed."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import mpmath
import sympy
from sympy import Basic, Symbol

from reliexam.checker.meaning.labels import as_plain
from reliexam.checker.meaning.readings import FormulaReading
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.inference import parts
from reliexam.checker.steps.ranges import measure
from reliexam.formula.numeric.compare import Comparison
from reliexam.formula.numeric.points import Point
from reliexam.formula.tree import written as w
from reliexam.formula.tree.symbols import GREEK

NEAR = 0.1  # a value within this share of an answer gives it away
_LETTERS = {name: letter for letter, name in reversed(GREEK.items())}
_CLAIMS = {"<": "greater than", "≤": "at least", ">": "less than", "≥": "at most", "≠": "different from"}


def in_words(formula: Basic, longest: int = 80) -> str:
    """A formula as plain text for a message."""
    text = re.sub(r"[A-Za-z]+", lambda word: _LETTERS.get(word[0], word[0]), as_plain(formula)).replace(
        "~", ""
    )
    return text if len(text) <= longest else text[:longest] + "..."


def names_in_words(symbols: Iterable[Symbol]) -> str:
    return ", ".join(sorted(in_words(w.Name(symbol.name)) for symbol in symbols)[:4])


def at_point(point: Point) -> str:
    values = [
        f"{in_words(w.Name(name.name))} = {mpmath.nstr(mpmath.mpf(x), 4).removesuffix('.0')}"
        for name, x in point.items()
    ]
    return ", ".join(sorted(values))


def _told_apart(a: Any, b: Any, least: int) -> tuple[str, str]:
    for digits in range(least, 40):
        first, second = (
            mpmath.nstr(mpmath.mpf(x) if isinstance(x, float) else x, digits)
            .removesuffix(".0")
            .replace("+inf", "∞")
            for x in (a, b)
        )
        if first != second or a == b:
            break
    return first, second


def counterexample(outcome: Comparison, relation: str, above: str, secrets: Sequence[float]) -> str:
    """`above` names the left side. Its value is not told if it is near one of the `secrets`."""
    if outcome.left is None:
        return f"This has not the same number of entries as {above}."
    claim = f"This is not {_CLAIMS.get(relation, 'equal to')} {above}"
    claim += "" if outcome.entry is None else f" (entry {outcome.entry + 1})"
    left, right = _told_apart(outcome.left, outcome.right, 3 if outcome.point else 6)
    if outcome.point:
        return f"{claim}: at {at_point(outcome.point)} that is {left}, and this is {right}."
    if any(math.isclose(float(outcome.left), secret, rel_tol=NEAR) for secret in secrets):
        return (
            f"{claim}: this is {right}, which is too {'large' if outcome.right > outcome.left else 'small'}."
        )
    return f"{claim}: that is {left}, and this is {right}."


def _terms(formula: Basic) -> list[Basic]:
    """The terms that a formula has once its products are multiplied out, if they are few."""
    is_small = sympy.count_ops(formula) < 40 and all(
        not p.exp.is_Number or abs(p.exp) < 7 for p in formula.atoms(sympy.Pow)
    )
    if isinstance(formula, sympy.Integral) and is_small:
        return [sympy.Integral(term, *formula.limits) for term in _terms(formula.function)]
    return list(sympy.Add.make_args(sympy.expand(formula, power_exp=False) if is_small else formula))[:12]


def changed_term(left: FormulaReading, right: FormulaReading, scope: Scope) -> str:
    """A pointer to the part of the right side that has no counterpart on the left, if there is just one."""
    if not isinstance(left.value, sympy.Expr) or left.value.is_Matrix:
        return ""
    before, after = parts(left, scope), parts(right, scope)
    terms = _terms(left.value)
    pool = list(before.values())[:30] + terms

    def is_new(part: Basic) -> bool:
        if part in before or part not in after:
            return False
        return not any(
            measure(old, "=", after[part], right.literal, scope.conditions, quick=True).holds for old in pool
        )

    node, suspect = right.written, None
    while isinstance(node, w.Terms | w.Factors | w.Times | w.Ratio) and len(node.args) <= 12:
        new = [part for part in node.args if is_new(part)]
        if not new and isinstance(node, w.Terms) and suspect is None and len(terms) > len(node.args):
            return "A term seems to be lost."
        if len(new) != 1:
            break
        node = suspect = new[0]
    return f"Look at {in_words(suspect)}." if suspect is not None and len(in_words(suspect)) > 1 else ""
