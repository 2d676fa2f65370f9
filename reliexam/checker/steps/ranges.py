"""Whether one formula, at face value, lies in the range of another, at points all over their domain."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import sympy
from sympy import Basic, Symbol

from reliexam.checker.meaning.decimals import spread
from reliexam.formula import TIME, Known, NoValue, domain_of, evaluate, symbol, unknowns
from reliexam.formula.numeric.compare import is_numerical
from reliexam.formula.numeric.evaluate import EXTREME, FAST, PRECISE
from reliexam.formula.numeric.points import at_own_times, meets, sample_points
from reliexam.formula.tree.special import Phi

Point = dict[Symbol, Any]
Finding = Literal["exact", "rounded", "unknown", "fails"]

_ORDER: tuple[Finding, ...] = ("exact", "rounded", "unknown", "fails")
_SLOW = (sympy.Integral, sympy.Sum)
_KINKED = (sympy.Min, sympy.Max, sympy.Abs, sympy.Piecewise, sympy.floor, sympy.ceiling)
_SCALES = (0.05, 6, 30, 400, 9000)
_LARGEST_EXPONENT = 250  # beyond it, 1 - (1 - e^-x) cancels even at the highest precision
_ROUND_VALUES = (2, 3, 5, 0.5, 4)


@dataclass(frozen=True)
class Outcome:
    """A failure carries its counterexample; `entry` is its place in a list. `width` is relative."""

    finding: Finding
    point: Point = field(default_factory=dict)
    left: Any = None
    right: Any = None
    entry: int | None = None
    width: float = 0
    diverges: bool = False

    @property
    def holds(self) -> bool:
        return self.finding in ("exact", "rounded")

    @property
    def rank(self) -> int:
        return _ORDER.index(self.finding)


def entries(formula: Basic) -> list[Basic] | None:
    """The entries of a list or a matrix, row by row."""
    if not isinstance(formula, sympy.Tuple | sympy.MatrixBase):
        return None
    return [leaf for item in formula for leaf in entries(item) or [item]]


def _is_tame(both: Basic, point: Point) -> bool:
    tails = (sympy.exp(2 * z.args[0] ** 2, evaluate=False) for z in both.atoms(Phi))  # as far as z = 11
    for power in (*both.atoms(sympy.exp, sympy.Pow), *tails):
        base, exponent = power.as_base_exp()
        try:
            if (
                abs(evaluate(exponent * sympy.log(abs(base), evaluate=False), point, FAST))
                > _LARGEST_EXPONENT
            ):
                return False
        except NoValue:
            continue
    return True


def _points(both: Basic, conditions: Sequence[Basic], count: int) -> Iterator[Point]:
    """Round values first, since they make the clearest counterexample; then time at other scales."""
    variables = unknowns(sympy.Tuple(both, *conditions))
    drawn = list(sample_points(variables, conditions, count))
    smooth = [variable for variable in variables if domain_of(variable) != "indicator"]
    if drawn and smooth:
        plain = {
            variable: (0.5, 0.8, 0.9, 0.6)[index % 4]
            if domain_of(variable) == "probability"
            else _ROUND_VALUES[index % 5 if domain_of(variable) != "integer" else index % 3]
            for index, variable in enumerate(smooth)
        }
        if meets(conditions, drawn[0] | plain):
            yield drawn[0] | plain
    for point in drawn:
        short = {
            variable: float(f"{number:.3g}") if isinstance(number, float) else number
            for variable, number in point.items()
        }
        yield short if meets(conditions, short) else point
    stretched = [v for v in smooth if domain_of(v) in ("positive", "real")]
    stretched = [v for v in stretched if v.name == "t"] or (stretched if len(stretched) == 1 else [])
    for index, scale in enumerate(_SCALES if stretched and drawn and count > 2 else ()):
        point = dict(drawn[index % len(drawn)])
        point[stretched[0]] = float(f"{point[stretched[0]] * scale:.2g}")
        if meets(conditions, point) and _is_tame(both, point):
            yield point
    for point in at_own_times(both, drawn[0], conditions) if drawn else ():
        short = point | {TIME: float(f"{point[TIME]:.2g}")}
        if meets(conditions, short) and _is_tame(both, short):
            yield short


def _in_order(relation: str, left: Any, low: Any, high: Any, slack: Any) -> bool:
    if relation in "=≈":
        return left in (low, high) or low - slack <= left <= high + slack
    if relation == "≠":
        return not (low == high and _in_order("=", left, low, high, slack))
    margin = slack if relation in "≤≥" else -slack if low == high else 0
    return left <= high + margin if relation in "<≤" else left >= low - margin


def _tolerance(both: Basic) -> float:
    if both.has(sympy.Limit, *_SLOW):
        return 1e-8
    inside = (known.known for known in both.atoms(Known))
    return 1e-12 if any(map(is_numerical, (both, *inside))) else 1e-32


def _at(
    left: Basic,
    relation: str,
    right: Basic,
    moving: Collection[Known],
    loose: Collection[Known],
    point: Point,
    tolerance: float,
) -> Outcome:
    slow = left.has(*_SLOW) or right.has(*_SLOW)
    outcome, size = Outcome("unknown"), 0
    # A mismatch may be cancellation, so it is only believed at a higher precision.
    for context in (FAST, PRECISE) if slow else (PRECISE, EXTREME):
        earlier_size = size
        try:
            a, b = evaluate(left, point, context), evaluate(right, point, context)
            size = max(abs(a), abs(b))
            slack = 0 if context.isinf(size) else tolerance * size
            if 0 in (a, b) and tolerance > 1e-20 and not all(side.is_Atom for side in (left, right)):
                slack += 1e-13 if slow or ((left + right).is_Add and (left.is_Add or right.is_Add)) else 0
            if context is EXTREME and size < 1e-380 and not 0 < earlier_size < 1e300 * size:
                slack += size  # what is left shrinks with the precision, so it is rounding noise
            strictly = relation in "<>" and a == b
            if _in_order(relation, a, b, b, slack) and not strictly:
                return Outcome("exact")
            low, high = spread(right, moving, point, context) if moving else (b, b)
            least, most = spread(left, loose, point, context) if loose else (a, a)
            low, high = low - (most - a), high + (a - least)
        except NoValue:
            continue
        if low != high and _in_order(relation, a, low, high, slack):
            return Outcome("rounded", width=float((high - low) / size) if size else 0)
        outcome = Outcome("fails", point, a, b, diverges=bool(point) and context.isinf(a) != context.isinf(b))
        if slow and abs(a - b) > 1e-4 * size > 1e-12:
            break
    return outcome


def _whole(both: Basic) -> dict[Symbol, Symbol]:
    """Symbols that count terms can only be tested at whole numbers."""
    ends = [end for node in both.atoms(sympy.Sum, sympy.Product) for end in node.limits[0][1:]]
    ends += [power.exp for power in both.atoms(sympy.Pow) if power.base.is_negative]
    counting = set(unknowns(sympy.Tuple(*ends))) & set(unknowns(both))
    return {variable: symbol(variable.name, "integer") for variable in counting}


def _scalars(
    left: Basic,
    relation: str,
    right: Basic,
    moving: Collection[Known],
    conditions: Sequence[Basic],
    quick: bool,
    loose: Collection[Known],
) -> Outcome:
    if left == right and not left.has(sympy.nan, sympy.zoo) and relation in "=≈≤≥":
        return Outcome("exact")
    both = sympy.Tuple(left, right)
    if whole := _whole(both):
        left, right, *conditions = (part.xreplace(whole) for part in (left, right, *conditions))
        both = sympy.Tuple(left, right)
    free = set(unknowns(both))
    conditions = [condition for condition in conditions if condition.free_symbols & free]
    many = relation not in "=≈" or both.has(*_KINKED)
    is_double = any(
        len(integral.limits) > 1 or integral.function.has(sympy.Integral)
        for integral in both.atoms(sympy.Integral)
    )
    count = 1 if is_double else 2 if quick else 3 if both.has(*_SLOW) else 60 if many else 4
    tolerance, best, diverging = _tolerance(both), None, None
    moving = set(moving) & right.free_symbols
    for point in _points(both, conditions, count) if free else [{}]:
        outcome = _at(left, relation, right, moving, set(loose) & left.free_symbols, point, tolerance)
        if outcome.diverges and both.has(sympy.Limit, *_SLOW):
            diverging = diverging or outcome
        elif outcome.finding == "fails":
            return outcome
        elif outcome.holds and (best is None or outcome.rank > best.rank):
            best = outcome
    return replace(best, diverges=bool(diverging)) if best else diverging or Outcome("unknown")


def measure(
    left: Basic,
    relation: str,
    right: Basic,
    moving: Collection[Known] = (),
    conditions: Sequence[Basic] = (),
    quick: bool = False,
    loose: Collection[Known] = (),
) -> Outcome:
    """Test `left relation right`, lists and matrices by entry.

    `moving` are the right side's inexact decimals, and `loose` those of the left that may move too.
    Where an integral or a limit is infinite for some values only, the others decide.
    """
    lefts, rights = entries(left), entries(right)
    if lefts is None and rights is None:
        return _scalars(left, relation, right, moving, conditions, quick, loose)
    lefts, rights = lefts or [left], rights or [right]
    shapes = {
        side.shape for side in (left, right) if isinstance(side, sympy.MatrixBase) and 1 not in side.shape
    }
    if len(lefts) != len(rights) or len(shapes) > 1:
        return Outcome("fails")
    worst = Outcome("exact")
    for index, (a, b) in enumerate(zip(lefts, rights, strict=True)):
        outcome = _scalars(a, relation, b, moving, conditions, quick, loose)
        if outcome.finding == "fails":
            return replace(outcome, entry=index)
        worst = max(worst, outcome, key=lambda found: (found.rank, found.width))
    return worst
