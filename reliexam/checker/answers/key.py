"""The answers of a spec, in the shapes in which work is compared with them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Any

import sympy
from sympy import Basic

from reliexam.checker.steps.explain import in_words
from reliexam.checker.steps.lookups import from_tables
from reliexam.checker.steps.ranges import entries
from reliexam.checker.time_limit import in_time
from reliexam.derivation.blocks import Step
from reliexam.derivation.solution import Answer, Solution
from reliexam.formula import Known, arrange, resolve, unknowns, value
from reliexam.formula.numeric.evaluate import at
from reliexam.formula.tree import written as w
from reliexam.probability.tables import TABULATED


def normalised(found: Any) -> Any:
    """A boolean, a word, a family of sets, a mapping, a formula, or a tuple or matrix of formulas."""
    if hasattr(found, "summary"):
        return normalised(found.summary())
    match found:
        case None | bool() | str():
            return found
        case dict():
            return {str(key): normalised(item) for key, item in found.items()}
        case sympy.MatrixBase():
            return sympy.ImmutableMatrix(found).applyfunc(value)
        case list() | tuple() | sympy.Tuple():
            if found and all(
                isinstance(item, list | tuple) and all(isinstance(n, str) for n in item) for item in found
            ):
                return frozenset(map(frozenset, found))
            items = [normalised(item) for item in found]
            if items and all(isinstance(item, sympy.Tuple) and len(item) == len(items[0]) for item in items):
                return sympy.ImmutableMatrix([list(item) for item in items])
            if all(isinstance(item, Basic) for item in items):
                return sympy.Tuple(*items)
            return dict(enumerate(items, 1))
        case Basic() if found in (sympy.true, sympy.false):
            return bool(found)
    return (
        normalised(found.item()) if hasattr(found, "item") and not isinstance(found, Basic) else value(found)
    )


def leaves(truth: Any) -> list[Basic]:
    if isinstance(truth, dict):
        return [leaf for item in truth.values() for leaf in leaves(item)]
    if not isinstance(truth, Basic):
        return []
    found = entries(truth)
    return [truth] if found is None else found


def told(truth: Any) -> str:
    """The right answer, for `--reveal`."""
    match truth:
        case bool():
            return "yes" if truth else "no"
        case dict():
            return ", ".join(f"{key}: {told(item)}" for key, item in truth.items())
        case frozenset():
            return ", ".join(
                sorted((f"{{{', '.join(sorted(s))}}}" for s in truth), key=lambda s: (len(s), s))
            )
        case sympy.MatrixBase():
            return told(sympy.Tuple(*(sympy.Tuple(*row) for row in truth.tolist())))
        case sympy.Tuple():
            return f"[{', '.join(map(told, truth))}]"
        case Basic() if unknowns(truth):
            rounded = w.rewrite(
                arrange(resolve(truth)),
                lambda p: w.Numeral(f"{float(p.args[0]):.6g}") if isinstance(p, w.Rounded) else None,
            )
            return in_words(rounded, longest=2_000)
    return f"{at(truth, {}):.6g}" if isinstance(truth, Basic) else str(truth)


def _before_look_ups(steps: Sequence[Step]) -> Iterator[Basic]:
    """Each numeric line that needs a table, also where it has the result of such a line put in."""
    origins: dict[Basic, Basic] = {}
    opening = None

    def traced(part: Basic) -> Basic | None:
        is_number = isinstance(part, Known | w.Label | w.Numeral | w.Rounded) and not unknowns(part)
        return origins.get(resolve(part)) if is_number and origins else None

    for step in steps:
        opening = None if step.left else opening
        if step.formula is None or step.formula.has(w.UNDEFINED) or unknowns(value(step.formula)):
            continue
        formula = value(w.rewrite(step.formula, traced))
        if formula.has(*TABULATED):
            opening = formula if opening is None else opening
            yield formula
        if opening is not None and (result := resolve(step.formula)).is_Number and not result.is_Integer:
            origins[result] = opening


@dataclass
class Key:
    answer: Answer

    @cached_property
    def truth(self) -> Any:
        return normalised(self.answer.value)

    @cached_property
    def numbers(self) -> list[float]:
        return [at(leaf, {}) for leaf in leaves(self.truth)[:400] if not unknowns(leaf)]

    @cached_property
    def from_tables(self) -> list[list[Basic]]:
        """Each formula of the working that needs a look-up, with what the usual tables make of it."""
        exact: list[Basic] = in_time(lambda: list(_before_look_ups(self.answer.steps[-60:])), [])
        return in_time(
            lambda: [[found, *islice(from_tables(found), 2)] for found in dict.fromkeys(exact)], []
        )

    def accepted(self, truth: Basic) -> Iterator[Basic]:
        """A true value, and then the same quantity with or without printed tables."""
        yield truth
        wanted = [at(leaf, {}) for leaf in leaves(truth)]

        def is_truth(option: Basic) -> bool:
            found = [at(leaf, {}) for leaf in leaves(option)]
            return len(found) == len(wanted) and all(map(partial(math.isclose, rel_tol=1e-7), found, wanted))

        for variants in self.from_tables if not unknowns(truth) else ():
            for options in [variants] if len(wanted) > 1 else zip(*map(leaves, variants), strict=False):
                yield from options if any(map(is_truth, options)) else ()


def checkable_answers(solution: Solution) -> dict[str, Answer]:
    """The answers that work can be compared with: all but figures and proofs."""
    return {name: answer for name, answer in solution.answers.items() if answer.value is not None}


def part_name(answer: Answer) -> str:
    return f"{answer.place.question}{answer.place.part}"
