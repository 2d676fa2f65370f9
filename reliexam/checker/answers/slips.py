"""Why an answer is wrong: a classic error, or an error in an earlier part that it carries on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy
from sympy import Basic

from reliexam.checker.answers.key import Key, normalised
from reliexam.checker.meaning.expressions import mean_over_states, plain_meaning
from reliexam.checker.meaning.readings import FormulaReading
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.inference import parts
from reliexam.checker.steps.ranges import entries, rounds_to
from reliexam.checker.time_limit import in_time
from reliexam.derivation import capital
from reliexam.formula import TIME, Known, domain_of, put, unknowns, value
from reliexam.formula.tree import written as w

SECONDS_FOR_A_SLIP = 3
NOT_THE_ANSWER = "This is not the answer."


@dataclass(frozen=True)
class Mistake:
    """An earlier answer as the student gave it, and as it should have been."""

    given: Basic
    truth: Basic
    line: int


def _generic(truth: Basic) -> Iterator[tuple[str, Basic]]:
    if isinstance(truth, sympy.MatrixBase):
        yield "Rows and columns are swapped.", truth.T
    elif isinstance(truth, sympy.Tuple):
        yield "The entries are in the reverse order.", truth[::-1]
    elif truth.is_finite is not False and truth != 0:
        yield "This is the complement of what is asked, as when R and F = 1 - R are swapped.", 1 - truth
        yield "This is the reciprocal of what is asked, as when a rate and a mean are swapped.", 1 / truth
        yield "The sign is wrong.", -truth
        yield (
            "This is the square of what is asked, as when a variance stands for a standard deviation.",
            truth**2,
        )
        yield (
            "This is the root of what is asked, as when a standard deviation stands for a variance.",
            sympy.sqrt(truth),
        )
        yield "A percentage needs its % sign.", 100 * truth
        states = unknowns(truth)
        if states and all(domain_of(state) in ("probability", "indicator") for state in states):
            yield (
                "Series and parallel are swapped.",
                1 - truth.xreplace({state: 1 - state for state in states}),
            )


def classic_errors(
    key: Key, truth: Any, pick: Callable[[Any], Any] = lambda whole: whole
) -> Iterator[tuple[str, Any]]:
    """Each classic error with the answer that it leads to; `pick` takes from that the entry in question."""
    for slip in key.answer.slips:
        wrong = in_time(lambda slip=slip: pick(normalised(slip.answer())), None, SECONDS_FOR_A_SLIP)  # type: ignore[misc]
        if wrong is not None:
            sentence = slip.explanation.strip().replace("$", "")
            yield capital(sentence.removesuffix(".")) + ".", wrong
    if isinstance(truth, Basic):
        yield from _generic(truth)


def _uses(earlier: Basic, values: Sequence[Basic]) -> Iterator[Callable[[Basic], Basic]]:
    """The ways in which this course's answers are made of earlier ones."""
    yield from (lambda x: x, lambda x: 1 - x, lambda x: 1 / x, lambda x: x**2, sympy.sqrt)
    free = unknowns(earlier)
    if TIME in free:
        yield lambda x: sympy.Integral(x, (TIME, 0, sympy.oo))
        yield lambda x: -x.diff(TIME)
        yield lambda x: -x.diff(TIME) / x
        yield lambda x: sympy.Limit(x, TIME, sympy.oo)
    states = [symbol for symbol in free if domain_of(symbol) == "indicator"]
    for given in values:
        for symbol in free if not states and len(free) < 4 else ():
            yield lambda x, symbol=symbol, given=given: put(x, {symbol: given})  # type: ignore[misc]
        if 0 < len(states) <= 8:
            yield lambda x, given=given: mean_over_states(x, lambda state: given, states)  # type: ignore[misc]


def carried_error(
    reading: FormulaReading, truth: Basic, mistakes: Sequence[Mistake], key: Key, scope: Scope
) -> int | None:
    """The line of an earlier error, if putting that right puts this formula right."""
    found, same = parts(reading, scope), partial(rounds_to, conditions=scope.conditions, quick=True)
    steps = (step.formula for step in key.answer.steps[-30:] if step.formula is not None)
    model = [value(formula) for formula in steps if not formula.has(w.UNDEFINED)]
    decays = sorted({decay for formula in model for decay in formula.atoms(sympy.exp)}, key=str)[:6]
    decays += [sympy.exp(-symbol * TIME) for symbol in unknowns(truth) if symbol != TIME and truth.has(TIME)]
    for mistake in reversed(mistakes):
        # A formula of the model solution may give the student's value from their earlier answer.
        for formula in model:
            used = {known: mistake.given for known in formula.atoms(Known) if same(known, mistake.truth)}
            if used and same(truth, formula) and same(put(formula, used), reading.value):
                return mistake.line
        rounded = [part for part in found.values() if part in reading.literal and same(mistake.given, part)]
        stand_ins = [p for p in found.values() if p in rounded or same(p, mistake.given)]
        # Inside an integral the variable has another name, so the repair is made on the formula as typed.
        for part in stand_ins[:3]:
            mended = w.rewrite(
                reading.written, {typed: mistake.truth for typed in found if found[typed] == part}.get
            )
            if same(truth, plain_meaning(mended, scope)):
                return mistake.line
        if any(entries(side) is not None for side in (truth, mistake.truth, reading.value)):
            continue
        values = [part for part in dict.fromkeys(found.values()) if entries(part) is None][:14]
        for use in _uses(mistake.truth, [*values, *decays]):
            if same(truth, use(mistake.truth)) and same(use(mistake.given), reading.value):
                return mistake.line
    return None
