"""The verdict on one step: a formula, a relation sign, and the next formula."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import sympy
from sympy import Basic

from reliexam.checker.meaning.decimals import inexact
from reliexam.checker.meaning.expressions import CARRIED, plain_meaning
from reliexam.checker.meaning.readings import DISTRIBUTION, FormulaReading, Readings, readings
from reliexam.checker.meaning.scope import Scope
from reliexam.checker.steps.approximations import is_limit_law, taken_as_small
from reliexam.checker.steps.explain import at_point, changed_term, counterexample, in_words, names_in_words
from reliexam.checker.steps.inference import substitution, worked_parts
from reliexam.checker.steps.lookups import from_tables
from reliexam.checker.steps.ranges import entries, measure
from reliexam.checker.steps.typed_chain import Link
from reliexam.checker.steps.units import conversions
from reliexam.checker.time_limit import in_time
from reliexam.formula import domain_of, put, symbol, unknowns, value
from reliexam.formula.numeric.compare import Comparison, is_slow
from reliexam.formula.tree import special
from reliexam.formula.tree import written as w
from reliexam.probability.tables import TABULATED

WIDE = 0.1  # a range this wide, relatively, has too few digits behind it
FEW_DIGITS = "So few digits say little: keep at least three significant ones."
TOO_ROUNDED = "The gap may come from rounding: show more digits in the formula before it."
WHOLE_IS_EXACT = "A whole number counts as exact; give a decimal place."


@dataclass(frozen=True)
class Judgement:
    """Code branches on the `finding`; the `message` is only shown.

    `given`: it only defines notation. `unknown`: it cannot be tested, though a spec's answer may bear it out.
    """

    finding: Literal["ok", "rounded", "wrong", "given", "approximation", "unknown", "undecided"]
    message: str = ""

    @property
    def holds(self) -> bool:
        return self.finding in ("ok", "rounded")


_NOTATION = Judgement("given", "Notation, taken as defined here.")


class Match(NamedTuple):
    outcome: Comparison
    left: FormulaReading
    right: FormulaReading


def _comparable(left: Basic, right: Basic) -> tuple[Basic, Basic]:
    """An integral without limits is fixed only up to a constant, so the derivatives are compared."""
    open_ended = [i for side in (left, right) for i in side.atoms(sympy.Integral) if len(i.limits[0]) == 1]
    if not open_ended:
        return left, right
    return left.diff(open_ended[0].variables[0]), right.diff(open_ended[0].variables[0])


def best_match(lefts: Readings, relation: str, rights: Readings, conditions: Sequence[Basic]) -> Match:
    """The pair of readings under which the step comes closest to holding."""
    found = []
    for right in rights:
        for left in lefts:
            a, b = _comparable(left.value, right.value)
            moving = right.literal | right.long_roundings
            outcome = measure(a, relation, b, moving, conditions, loose=left.long_roundings)
            found.append(Match(outcome, left, right))
            if outcome.holds:
                return found[-1]
    return min(found, key=lambda match: match.outcome.rank)


def _is_looked_up(left: FormulaReading, right: FormulaReading, relation: str, scope: Scope) -> bool:
    if not left.value.has(*TABULATED, special.NoncentralTCdf) or (
        right.value.has(*TABULATED) and left.unknowns
    ):
        return False
    # An entry of a table is rounded, even if the spec happens to give the same decimal.
    new = right.written.atoms(w.Numeral) - left.written.atoms(w.Numeral)
    exact = {value(n): inexact(n.text) for n in new if "." in n.text and not right.value.has(*TABULATED)}
    typed = w.rewrite(
        right.written, lambda part: exact.get(value(part)) if isinstance(part, w.Numeral) else None
    )
    loosened, moving = plain_meaning(typed, scope), {*right.literal, *exact.values()}
    return any(
        measure(read, relation, loosened, moving, scope.conditions).holds
        for read in (left.value, *from_tables(left.value))
    )


def _putting_in(values: dict[Basic, Basic]) -> Judgement:
    told = [f"{in_words(part)} = {in_words(number)}" for part, number in values.items()]
    return Judgement("given", f"Read as putting in {', '.join(told[:5])}.")


def _unexplained(match: Match, relation: str, scope: Scope) -> Judgement | None:
    """A step that is no identity may still be right, if it puts in values that the work has not given."""
    outcome, left, right = match
    gone, new = left.unknowns - right.unknowns, right.unknowns - left.unknowns
    if relation in "=≈":
        if not scope.has_spec and not left.opaque and (worked := worked_parts(left, right, scope)):
            return _putting_in(worked)
        for general, special_case in ((left, right), (right, left)):
            if (general is left or not gone) and (values := substitution(general, special_case, scope)):
                if set(values) & general.opaque:
                    return _NOTATION
                return _putting_in({w.Name(name.name): part for name, part in values.items()})
    names = left.names | right.names
    if DISTRIBUTION in names and names & {"P", "Q", "M"}:
        return Judgement("given", "Taken as an equation in matrices.")
    changed, opaque = gone | new, left.opaque | right.opaque
    if changed & opaque or (opaque and relation not in "=≈"):
        return _NOTATION
    if any("(" in symbol.name for symbol in new) and not gone - set(scope.symbols.values()):
        return _NOTATION
    doubtful = {s for s in changed if s not in scope.symbols.values() and domain_of(s) != "indicator"}
    is_label = any("(" in symbol.name for symbol in changed)
    has_decimals = any("." in number.text for number in right.written.atoms(w.Numeral))
    if not doubtful and not (gone and new) and (right.unknowns or not has_decimals):
        return None
    if not changed or (
        outcome.left is None and not is_label and entries(left.value) and entries(right.value)
    ):
        return None
    if not is_label and not (gone and new):
        general, other = (left, right) if gone else (right, left)
        is_dropped = any(
            measure(put(general.value, dict.fromkeys(changed, x)), "=", other.value).holds for x in (1, 0)
        )
        is_constant = measure(
            general.value, "=", put(general.value, {s: s / (2 + i) for i, s in enumerate(changed)})
        ).holds
        is_calculus = general.value.has(sympy.Integral, sympy.Limit) and not other.literal
        # With one name at stake, `substitution` has tried every value that it could have.
        is_searched = other.unknowns and len(changed) == 1 and not is_slow(general.value)
        if is_constant or (not scope.has_spec and (is_dropped or is_calculus or is_searched)):
            return None
    lacking = names_in_words(gone or new)
    # The answer cannot vouch for a name that turns up in the middle of the algebra.
    if scope.has_spec and (gone or is_label or left.missing):
        return Judgement("unknown", f"Taken as given, since the work gives no value for {lacking}.")
    message = f"This cannot be tested, since the work gives no value for {lacking}."
    return Judgement("undecided" if scope.has_spec else "unknown", message)


def _with_sample_means(formula: Basic) -> Basic:
    """Beside x_1, x_2 and x_3, the name x̄ is their mean."""
    free = {name.name: name for name in unknowns(formula)}
    samples = {
        mean: [free.get(f"{text.removesuffix('_bar')}_{index}") for index in (1, 2, 3)]
        for text, mean in free.items()
        if text.endswith("_bar")
    }
    return formula.xreplace(
        {mean: sympy.Add(*sample) / 3 for mean, sample in samples.items() if None not in sample}
    )


def _unrolled(match: Match, relation: str, scope: Scope) -> Judgement | None:
    """Sums and products of indexed names, up to an n that has no value, are tested with three terms."""
    sides = match.left.written, match.right.written
    ends = {
        call.operands[-1] for side in sides for call in side.atoms(w.Call) if call.text in ("sum", "product")
    }
    if len(ends) != 1 or not isinstance(end := ends.pop(), w.Name) or scope.meanings(end.text):
        return None
    three = (plain_meaning(w.rewrite(side, {end: w.Numeral("3")}.get), scope) for side in sides)
    left, right = _with_sample_means(sympy.Tuple(*three))
    if unknowns(left) != unknowns(right) or any("(" in s.name.partition("_")[0] for s in unknowns(left)):
        return None
    outcome = measure(left, relation, right, match.right.literal, scope.conditions)
    if outcome.finding == "fails":
        return Judgement("wrong", f"This fails for {end.text} = 3, at {at_point(outcome.point)}.")
    return Judgement("ok") if outcome.holds else None


def _looks_boolean(match: Match) -> bool:
    """Sums and products of nothing but capitals, other than those that stand for a chance or a state."""
    parts = [part for side in (match.left, match.right) for part in w.visible(side.written)]
    names = [part.text for part in parts if isinstance(part, w.Name)]
    letters = {name[0] for name in names}
    if letters in ({"A"}, {"U"}):  # availabilities or unavailabilities, by component
        return False
    return all(isinstance(part, w.Name | w.Terms | w.Factors | w.Times) for part in parts) and all(
        letter.isupper() and letter not in "PQRX" for letter in letters
    )


def _is_boolean_identity(match: Match) -> bool:
    """With + as "or" and · as "and", as in the expansion of a fault tree."""
    events = {name: symbol(name.name, "indicator") for name in match.left.unknowns | match.right.unknowns}
    sides = [side.value.xreplace(events) for side in (match.left, match.right)]
    if not events or any(entries(side) is not None for side in sides):
        return False
    left, right = (sympy.sign(side, evaluate=False) for side in sides)
    return bool(measure(left, "=", right).holds)


def is_rounded_to_whole(typed: FormulaReading, outcome: Comparison) -> bool:
    """Whether a comparison fails only because its right side is the nearest whole number."""
    is_whole = isinstance(typed.written, w.Numeral) and typed.written.text.isdigit()
    if not is_whole or outcome.point or outcome.left is None:
        return False
    return bool(abs(outcome.left - outcome.right) <= 0.5 < outcome.right)


def judge_step(above: Link, relation: str, link: Link, scope: Scope, secrets: Sequence[float]) -> Judgement:
    """A step that holds settles the reading of both its sides."""
    match = best_match(above.readings, relation, link.readings, scope.conditions)
    outcome, left, right = match
    if outcome.holds:
        link.settle(right)
        above.settle(left)
        above.fault = above.fault if above.is_tested else left.fault
        remarks = [FEW_DIGITS] if outcome.width > WIDE else []
        remarks += ["It holds where the integral or the limit is finite."] if outcome.diverges else []
        return Judgement("ok" if outcome.finding == "exact" else "rounded", " ".join(remarks))
    for factor in conversions(above.side.pieces, link.side.pieces) if entries(left.value) is None else ():
        converted = measure(factor * left.value, relation, right.value, right.literal)
        if converted.holds:
            return Judgement("ok" if converted.finding == "exact" else "rounded", "Read as a change of unit.")
    if relation == "=" and (scope.has_events or _looks_boolean(match)) and _is_boolean_identity(match):
        return Judgement("ok", "Read as Boolean algebra.")
    if left.opaque and right.opaque and (step := _unrolled(match, relation, scope)):
        return step
    if not left.unknowns and any(number.known in scope.carried for number in left.literal):
        unrounded = readings(above.side.pieces, scope, masked={CARRIED})
        if best_match(unrounded, relation, link.readings, scope.conditions).outcome.holds:
            return Judgement("rounded", "It holds with all the digits of the earlier result.")
    is_backwards = relation in "=≈" and not left.value.has(*TABULATED)  # 0.95 = Φ(1.645)
    orders = [(left, right), (right, left)] if is_backwards else [(left, right)]
    if any(_is_looked_up(a, b, relation, scope) for a, b in orders):
        return Judgement("rounded", "As read from a printed table.")
    if outcome.finding == "unknown" and left.unknowns == right.unknowns:
        return Judgement(
            "undecided",
            "No value can be computed here; look for a division by zero or a root of a negative number.",
        )
    if relation == "≈" and outcome.finding == "fails":
        if is_limit_law(left, right, outcome):
            return Judgement("approximation", "Taken as an approximation of one law by another.")
        if small := names_in_words(taken_as_small(left, right, outcome)):
            return Judgement("undecided", f"This holds only for small {small}, so it is not judged.")
    if step := _unexplained(match, relation, scope):
        return step
    if outcome.finding == "unknown":
        return Judgement("undecided", "No value can be computed here.")
    place = "the formula before it" if above.side.line == link.side.line else f"line {above.side.line}"
    message = counterexample(outcome, relation, place, secrets)
    message += f" {WHOLE_IS_EXACT}" if is_rounded_to_whole(right, outcome) else ""
    if relation in "=≈" and left.literal and not (left.unknowns or right.unknowns):
        mirrored = measure(right.value, relation, left.value, left.literal)
        if mirrored.holds and mirrored.width < WIDE / 2 and right.literal:
            return Judgement("wrong", f"{message} {TOO_ROUNDED}")
    hint = in_time(lambda: changed_term(left, right, scope), "", 1) if relation in "=≈" else ""
    return Judgement("wrong", f"{message} {hint}".strip())
