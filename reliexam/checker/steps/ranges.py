"""Whether one formula, at face value, lies in the range of another, at points all over their domain."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy
from sympy import Basic, Symbol

from reliexam.checker.meaning.decimals import decimals_in, spread
from reliexam.formula import TIME, Known, NoValue, domain_of, evaluate, known_values, symbol, unknowns
from reliexam.formula.numeric.compare import (
    Comparison,
    by_entry,
    in_order,
    is_approached,
    is_numerical,
    is_slow,
    over_points,
    rising_precision,
)
from reliexam.formula.numeric.evaluate import EXTREME, FAST
from reliexam.formula.numeric.points import Point, at_own_times, meets, sample_points
from reliexam.formula.tree.special import Phi

_KINKED = (sympy.Min, sympy.Max, sympy.Abs, sympy.Piecewise, sympy.floor, sympy.ceiling)
_SCALES = (0.05, 6, 30, 400, 9000)
_LARGEST_EXPONENT = 250  # beyond it, 1 - (1 - e^-x) cancels even at the highest precision
_ROUND_VALUES = {"probability": (0.5, 0.8, 0.9, 0.6), "integer": (2, 3, 5)}


def entries(formula: Basic) -> list[Basic] | None:
    """The entries of a list or a matrix, row by row."""
    if not isinstance(formula, sympy.Tuple | sympy.MatrixBase):
        return None
    return [leaf for item in formula for leaf in entries(item) or [item]]


def _is_tame(both: Basic, point: Point) -> bool:
    tails = (sympy.exp(2 * z.args[0] ** 2, evaluate=False) for z in both.atoms(Phi))  # as far as z = 11
    for power in (*both.atoms(sympy.exp, sympy.Pow), *tails):
        base, exponent = power.as_base_exp()
        with suppress(NoValue):
            logarithm = exponent * sympy.log(abs(base), evaluate=False)
            if abs(evaluate(logarithm, point, FAST)) > _LARGEST_EXPONENT:
                return False
    return True


def _points(both: Basic, conditions: Sequence[Basic], count: int) -> Iterator[Point]:
    """Round values first, since they make the clearest counterexample; then time at other scales."""
    variables = unknowns(both, *conditions)
    drawn = list(sample_points(variables, conditions, count))
    smooth = [variable for variable in variables if domain_of(variable) != "indicator"]
    if drawn and smooth:
        choices = {variable: _ROUND_VALUES.get(domain_of(variable), (2, 3, 5, 0.5, 4)) for variable in smooth}
        plain = {variable: xs[index % len(xs)] for index, (variable, xs) in enumerate(choices.items())}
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


def _tolerance(both: Basic) -> float:
    if is_approached(both):
        return 1e-8
    return 1e-12 if any(map(is_numerical, (both, *known_values(both).values()))) else 1e-32


def _whole(both: Basic) -> dict[Symbol, Symbol]:
    """Symbols that count terms can only be tested at whole numbers."""
    ends = [end for node in both.atoms(sympy.Sum, sympy.Product) for end in node.limits[0][1:]]
    ends += [power.exp for power in both.atoms(sympy.Pow) if power.base.is_negative]
    counting = set(unknowns(*ends)) & set(unknowns(both))
    return {variable: symbol(variable.name, "integer") for variable in counting}


@dataclass(frozen=True)
class _RangeTest:
    """What stays the same for all entries and points; see `measure`."""

    relation: str
    moving: set[Known]
    loose: set[Known]
    conditions: Sequence[Basic]
    quick: bool

    def of(self, left: Basic, right: Basic) -> Comparison:
        if left == right and not left.has(sympy.nan, sympy.zoo) and self.relation in "=≈≤≥":
            return Comparison("exact")
        both, conditions = sympy.Tuple(left, right), self.conditions
        if whole := _whole(both):
            left, right, *conditions = (part.xreplace(whole) for part in (left, right, *conditions))
            both = sympy.Tuple(left, right)
        free = set(unknowns(both))
        conditions = [condition for condition in conditions if condition.free_symbols & free]
        many = self.relation not in "=≈" or both.has(*_KINKED)
        is_double = any(
            len(integral.limits) > 1 or integral.function.has(sympy.Integral)
            for integral in both.atoms(sympy.Integral)
        )
        count = 1 if is_double else 2 if self.quick else 3 if is_slow(both) else 60 if many else 4
        points, tolerance = _points(both, conditions, count) if free else [{}], _tolerance(both)
        return over_points(self._at(left, right, point, tolerance) for point in points)

    def _at(self, left: Basic, right: Basic, point: Point, tolerance: float) -> Comparison:
        slow, outcome, size = is_slow(left, right), Comparison("unknown"), 0
        for context, a, b in rising_precision(left, right, point):
            earlier_size, size = size, max(abs(a), abs(b))
            slack = 0 if context.isinf(size) else tolerance * size
            if 0 in (a, b) and tolerance > 1e-20 and not all(side.is_Atom for side in (left, right)):
                slack += 1e-13 if slow or ((left + right).is_Add and (left.is_Add or right.is_Add)) else 0
            if context is EXTREME and size < 1e-380 and not 0 < earlier_size < 1e300 * size:
                slack += size  # what is left shrinks with the precision, so it is rounding noise
            if in_order(a, self.relation, b, b, slack):
                return Comparison("exact")
            moving, loose = self.moving & right.free_symbols, self.loose & left.free_symbols
            try:
                low, high = spread(right, moving, point, context) if moving else (b, b)
                least, most = spread(left, loose, point, context) if loose else (a, a)
            except NoValue:
                continue
            low, high = low - (most - a), high + (a - least)
            if low != high and in_order(a, self.relation, low, high, slack):
                return Comparison("rounded", width=float((high - low) / size) if size else 0)
            diverges = context.isinf(a) != context.isinf(b) and (is_approached(left) or is_approached(right))
            outcome = Comparison("fails", point, a, b, diverges=bool(point) and diverges)
            if slow and abs(a - b) > 1e-4 * size > 1e-12:
                break
        return outcome


def measure(
    left: Basic,
    relation: str,
    right: Basic,
    moving: Collection[Known] = (),
    conditions: Sequence[Basic] = (),
    quick: bool = False,
    loose: Collection[Known] = (),
) -> Comparison:
    """Test `left relation right`, lists and matrices by entry.

    `moving` are the right side's inexact decimals, and `loose` those of the left that may move too.
    Where an integral or a limit is infinite for some values only, the others decide.
    """
    test = _RangeTest(relation, set(moving), set(loose), conditions, quick).of
    lefts, rights = entries(left), entries(right)
    if lefts is None and rights is None:
        return test(left, right)
    shapes = {
        side.shape for side in (left, right) if isinstance(side, sympy.MatrixBase) and 1 not in side.shape
    }
    return by_entry(lefts or [left], rights or [right], test) if len(shapes) < 2 else Comparison("fails")


def rounds_to(
    true: Basic, typed: Basic, conditions: Sequence[Basic] = (), quick: bool = False
) -> bool | None:
    """Whether a true value lies in the range that all the decimals of a typed formula leave, if known."""
    return measure(true, "=", typed, decimals_in(typed), conditions, quick).holds
