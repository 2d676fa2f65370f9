"""Are these two formulas equal, or in order? Decided by their values inside the symbols' domains."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.formula.numeric.cancellation import lost_to_cancellation, precision
from reliexam.formula.numeric.evaluate import EXTREME, FAST, PRECISE, NoValue, evaluate
from reliexam.formula.numeric.points import at_own_times, sample_points
from reliexam.formula.tree.symbols import Known, unknowns
from reliexam.formula.tree.values import value
from reliexam.formula.tree.written import as_sympy

EXACT_TOLERANCE = 1e-30
NUMERICAL_TOLERANCE = 1e-8
TIE = 1e-14  # two doubles this close are one number
_SLOW = (sympy.Integral, sympy.Sum)


@dataclass(frozen=True)
class Comparison:
    """`holds` is None when nothing could be evaluated. A failure carries its counterexample."""

    holds: bool | None
    checked: Literal["symbolic", "numeric"] = "numeric"
    point: dict[Symbol, float] = field(default_factory=dict)
    left: Any = None
    right: Any = None


def is_numerical(expression: Basic) -> bool:
    """Whether its value rests on doubles or on a numerical method."""
    whole = sympy.Tuple(expression, *(known.known for known in expression.atoms(Known)))
    return whole.has(sympy.Limit, *_SLOW) or precision(expression) is not None


def _in_order(left: Any, right: Any, relation: str, slack: Any) -> bool:
    close = left == right or (abs(left - right) <= slack and abs(left - right) != float("inf"))
    match relation:
        case "=":
            return close
        case "≤":
            return close or left < right
        case "≥":
            return close or left > right
    return not close and {"<": left < right, ">": left > right, "≠": True}[relation]


def _rounding_noise(expression: Expr, point: dict[Symbol, float]) -> Any:
    """How far the last bits of the doubles in an expression can move its value."""
    floats = list(expression.atoms(sympy.Float))[:12]
    centre = evaluate(expression, point)
    nudged = (expression.xreplace({x: sympy.Float(x, 40) * (1 + sympy.Rational(1, 10**13))}) for x in floats)
    return sum(abs(evaluate(other, point) - centre) for other in nudged)


def _is_astronomical(number: Any) -> bool:
    """As e^(−10^70) is, of which an integral in the exponent leaves no right digit."""
    return number != 0 and PRECISE.isfinite(number) and abs(PRECISE.mag(number)) > 10**6


def _at(left: Expr, right: Expr, relation: str, point: dict[Symbol, float], tolerance: float) -> Comparison:
    slow = left.has(*_SLOW) or right.has(*_SLOW)
    outcome = Comparison(None)
    # A mismatch may be cancellation, so it is only believed at the highest precision.
    for context in (FAST, PRECISE) if slow else (PRECISE, EXTREME):
        try:
            a, b = evaluate(left, point, context), evaluate(right, point, context)
            slack = tolerance * max(abs(a), abs(b))
            if context is FAST and slack == 0:
                continue
            if context is EXTREME:
                slack += _rounding_noise(left, point) + _rounding_noise(right, point)
                slack += EXTREME.mpf(10) ** -380 if 0 in (a, b) else 0
            elif slow and context is PRECISE and 0 in (a, b):
                slack += 1e-13
        except NoValue:
            continue
        if slow and a != b and _is_astronomical(a) and _is_astronomical(b):
            return Comparison(None)
        outcome = Comparison(_in_order(a, b, relation, slack), "numeric", point, a, b)
        if outcome.holds:
            break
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
        return Comparison(relation in "=≤≥", "numeric" if left.has(sympy.Float) else "symbolic")
    if any(isinstance(side, sympy.Tuple | sympy.MatrixBase) for side in (left, right)):
        if not all(hasattr(side, "__len__") for side in (left, right)) or len(left) != len(right):
            return Comparison(False)
        entries = [_compare(a, b, relation, assume, tolerance) for a, b in zip(left, right, strict=True)]
        return min(entries, key=lambda e: (e.holds is not False, e.holds is True, e.checked == "symbolic"))
    numerical = is_numerical(left) or is_numerical(right)
    allowed = tolerance or (NUMERICAL_TOLERANCE if numerical else EXACT_TOLERANCE)
    variables = unknowns(sympy.Tuple(left, right, *assume))
    count = 2 if left.has(*_SLOW) or right.has(*_SLOW) else 4
    decided = False
    points = list(sample_points(variables, assume, count))
    if points:
        points += at_own_times(sympy.Tuple(left, right), points[0], assume)
    for point in points:
        outcome = _at(left, right, relation, point, allowed)
        if outcome.holds is False:
            return outcome
        decided = decided or bool(outcome.holds)
    if not decided:
        return Comparison(None)
    proved = relation == "=" and not numerical and _same_polynomial(left, right)
    return Comparison(True, "symbolic" if proved else "numeric")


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
            return Comparison(True)
    return outcome


def equal(left: Any, right: Any, assume: Sequence[Basic] = ()) -> bool:
    return compare(left, right, "=", assume).holds is True
