"""Are these two formulas equal, or in order? Decided by their values inside the symbols' domains.

A comparison goes `by_entry`, then `over_points`, then through `rising_precision`, and asks `in_order`.
The checker takes the same way with the slack and the ranges that typed decimals need.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal, get_args

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.formula.numeric.cancellation import lost_to_cancellation, precision
from reliexam.formula.numeric.evaluate import ALL_ROUNDING, EXTREME, FAST, PRECISE, NoValue, evaluate
from reliexam.formula.numeric.points import Point, at_own_times, sample_points
from reliexam.formula.tree.symbols import Known, known_values, unknowns
from reliexam.formula.tree.values import value
from reliexam.formula.tree.written import as_sympy

EXACT_TOLERANCE = 1e-30
NUMERICAL_TOLERANCE = 1e-8
TIE = 1e-14  # two doubles this close are one number

# From the best to the worst. `rounded`: it holds only for other values that a typed decimal stands for.
Finding = Literal["exact", "rounded", "unknown", "fails"]


@dataclass(frozen=True)
class Comparison:
    """A failure carries its counterexample; `entry` is its place in a list.

    `width` is the relative range that the rounding leaves. `diverges`: somewhere just one side is infinite.
    """

    finding: Finding
    point: Point = field(default_factory=dict)
    left: Any = None
    right: Any = None
    entry: int | None = None
    width: float = 0
    diverges: bool = False
    checked: Literal["symbolic", "numeric"] = "numeric"

    @property
    def holds(self) -> bool | None:
        """None when nothing could be evaluated."""
        return None if self.finding == "unknown" else self.finding != "fails"

    @property
    def rank(self) -> int:
        return get_args(Finding).index(self.finding)


def is_slow(*formulas: Basic) -> bool:
    return any(formula.has(sympy.Integral, sympy.Sum) for formula in formulas)


def is_approached(formula: Basic) -> bool:
    """Whether a numerical method has to find its value."""
    return is_slow(formula) or formula.has(sympy.Limit)


def is_numerical(expression: Basic) -> bool:
    """Whether its value rests on doubles or on a numerical method."""
    whole = sympy.Tuple(expression, *known_values(expression).values())
    return is_approached(whole) or precision(expression) is not None


def by_entry(
    lefts: Sequence[Basic], rights: Sequence[Basic], test: Callable[[Basic, Basic], Comparison]
) -> Comparison:
    """The first entry that fails, or else the one that holds least well."""
    if len(lefts) != len(rights):
        return Comparison("fails")
    found = []
    for index, outcome in enumerate(map(test, lefts, rights)):
        if outcome.finding == "fails":
            return replace(outcome, entry=index)
        found.append(outcome)
    is_proved = all(outcome.checked == "symbolic" for outcome in found)
    best = Comparison("exact", checked="symbolic" if is_proved else "numeric")
    return max([best, *found], key=lambda outcome: (outcome.rank, outcome.width))


def over_points(outcomes: Iterable[Comparison]) -> Comparison:
    """One point refutes. One without a value, or where a side diverges, leaves it to the others."""
    worst, diverging = None, None
    for outcome in outcomes:
        if outcome.diverges:
            diverging = diverging or outcome
        elif outcome.finding == "fails":
            return outcome
        elif outcome.holds and (worst is None or outcome.rank > worst.rank):
            worst = outcome
    return replace(worst, diverges=bool(diverging)) if worst else diverging or Comparison("unknown")


def rising_precision(left: Basic, right: Basic, point: Point) -> Iterator[tuple[Any, Any, Any]]:
    """Each context with the values of both sides. A mismatch in the first may be mere cancellation."""
    for context in (FAST, PRECISE) if is_slow(left, right) else (PRECISE, EXTREME):
        with suppress(NoValue):
            yield context, evaluate(left, point, context), evaluate(right, point, context)


def in_order(left: Any, relation: str, low: Any, high: Any, slack: Any) -> bool:
    """Whether the relation holds for some right side from `low` to `high`; the slack must be finite."""
    is_close = left in (low, high) or low - slack <= left <= high + slack
    if relation in "=≈" or (is_close and relation in "≤≥"):
        return is_close
    if is_close and low == high:
        return False
    return relation == "≠" or (left <= high if relation in "<≤" else left >= low)


def _rounding_noise(expression: Expr, point: Point) -> Any:
    """How far the last bits of the doubles in an expression can move its value."""
    floats = list(expression.atoms(sympy.Float))[:12]
    centre = evaluate(expression, point)
    nudged = (expression.xreplace({x: sympy.Float(x, 40) * (1 + sympy.Rational(1, 10**13))}) for x in floats)
    return sum(abs(evaluate(other, point) - centre) for other in nudged)


def _is_astronomical(number: Any) -> bool:
    """As e^(−10^70) is, of which an integral in the exponent leaves no right digit."""
    return number != 0 and PRECISE.isfinite(number) and abs(PRECISE.mag(number)) > 10**6


def _at(left: Expr, relation: str, right: Expr, point: Point, tolerance: float) -> Comparison:
    slow, outcome = is_slow(left, right), Comparison("unknown")
    for context, a, b in rising_precision(left, right, point):
        size = max(abs(a), abs(b))
        if context is FAST and tolerance * size == 0:
            continue
        slack = 0 if context.isinf(size) else tolerance * size
        if context is EXTREME:
            try:
                slack += _rounding_noise(left, point) + _rounding_noise(right, point)
            except NoValue:
                continue
            slack += ALL_ROUNDING if 0 in (a, b) else 0
        elif slow and context is PRECISE and 0 in (a, b):
            slack += 1e-13
        if slow and a != b and _is_astronomical(a) and _is_astronomical(b):
            return Comparison("unknown")
        if in_order(a, relation, b, b, slack):
            return Comparison("exact")
        outcome = Comparison("fails", point, a, b)
    return outcome


def _same_polynomial(left: Expr, right: Expr) -> bool:
    # With the known symbols' numbers set aside, one proof serves every variant.
    difference = left - right
    return _expands_to_zero(
        difference.xreplace({k: Symbol(k.name, **k.assumptions0) for k in difference.atoms(Known)})
    )


@lru_cache(maxsize=5_000)
def _expands_to_zero(difference: Expr) -> bool:
    small = sum(1 for _ in sympy.preorder_traversal(difference)) < 80 and len(difference.atoms(sympy.Add)) < 7
    low_powers = all(not p.exp.is_Number or abs(p.exp) < 8 for p in difference.atoms(sympy.Pow))
    # e^(1300 ln(t − 5)) would become a power of that degree.
    hidden_powers = any(
        log.args[0].is_Add for exp in difference.atoms(sympy.exp) for log in exp.atoms(sympy.log)
    )
    return small and low_powers and not hidden_powers and sympy.expand(difference) == 0


@lru_cache(maxsize=5_000)
def _compare(
    left: Basic, right: Basic, relation: str, assume: tuple[Basic, ...], tolerance: float | None
) -> Comparison:
    if left == right and not left.has(sympy.nan, sympy.zoo):
        finding: Finding = "exact" if relation in "=≤≥" else "fails"
        return Comparison(finding, checked="numeric" if left.has(sympy.Float) else "symbolic")
    if any(isinstance(side, sympy.Tuple | sympy.MatrixBase) for side in (left, right)):
        if not all(hasattr(side, "__len__") for side in (left, right)):
            return Comparison("fails")
        return by_entry(left, right, lambda a, b: _compare(a, b, relation, assume, tolerance))
    numerical = is_numerical(left) or is_numerical(right)
    allowed = tolerance or (NUMERICAL_TOLERANCE if numerical else EXACT_TOLERANCE)
    variables = unknowns(left, right, *assume)
    points = list(sample_points(variables, assume, 2 if is_slow(left, right) else 4))
    if points:
        points += at_own_times(sympy.Tuple(left, right), points[0], assume)
    outcome = over_points(_at(left, relation, right, point, allowed) for point in points)
    is_proved = outcome.holds and relation == "=" and not numerical and _same_polynomial(left, right)
    return replace(outcome, checked="symbolic") if is_proved else outcome


def compare(
    left: Any, right: Any, relation: str = "=", assume: Sequence[Basic] = (), tolerance: float | None = None
) -> Comparison:
    """Test `left relation right` where the conditions in `assume` hold; lists and matrices by entry.

    The tolerance is relative. Unless given, it is as tight as the formulas' own precision allows.
    """
    outcome = _compare(value(left), value(right), relation, tuple(map(value, assume)), tolerance)
    if outcome.holds is False and outcome.left is not None and not outcome.point and relation in "=≤≥":
        lost = sum(lost_to_cancellation(as_sympy(side)) for side in (left, right))
        if max(abs(outcome.left), abs(outcome.right)) <= lost:  # both are zero, but for their rounding
            return Comparison("exact")
    return outcome


def equal(left: Any, right: Any, assume: Sequence[Basic] = ()) -> bool:
    return compare(left, right, "=", assume).holds is True
