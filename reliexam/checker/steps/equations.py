"""Equations and inequalities that are to be solved, and whether a later one follows from them."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import sympy
from sympy import Basic, Symbol

from reliexam.checker.meaning.decimals import MANY_DIGITS, decimals_in, significant_digits, spread
from reliexam.checker.steps.lookups import from_tables
from reliexam.checker.steps.ranges import entries
from reliexam.checker.steps.solving import COUNTS, grid, roots, solution
from reliexam.formula import NoValue, domain_of, put, unknowns
from reliexam.formula.numeric.evaluate import PRECISE, at
from reliexam.formula.numeric.points import Point, sample_points

MOST_UNKNOWNS = 12
TOLERANCE = 1e-8
ROUNDED_ROOT = 5e-3
ARROWS = ("⇔", "⇒")


Truth = Literal["exact", "rounded", "fails"]


@dataclass(frozen=True)
class TypedEquation:
    left: Basic
    relation: str
    right: Basic
    line: int
    fault: int | None = None

    @property
    def unknowns(self) -> set[Symbol]:
        return set(unknowns(self.left, self.right))

    @property
    def unknowns_by_side(self) -> tuple[set[Symbol], set[Symbol]]:
        return set(unknowns(self.left)), set(unknowns(self.right))

    @property
    def has_several_roots(self) -> bool:
        return self.left.is_Symbol and isinstance(self.right, sympy.Tuple)

    @property
    def is_equality(self) -> bool:
        return self.relation in "=≈"

    @property
    def pairs(self) -> list[tuple[Basic, Basic]]:
        lefts, rights = entries(self.left) or [self.left], entries(self.right) or [self.right]
        count = max(len(lefts), len(rights))
        return list(zip(lefts * (count // len(lefts)), rights * (count // len(rights)), strict=False))

    def truth(self, point: Point, tolerance: float = TOLERANCE) -> Truth | None:
        """Whether it holds at a point, at face value or for some values that its decimals stand for."""
        found = [self._truth(left, right, point, tolerance) for left, right in self.pairs]
        from_the_worst: tuple[Truth | None, ...] = (None, "fails", "rounded")
        return next((truth for truth in from_the_worst if truth in found), "exact")

    def _truth(self, left: Basic, right: Basic, point: Point, tolerance: float) -> Truth | None:
        gap = at(left, point) - at(right, point)
        if math.isnan(gap):
            return None
        slack = tolerance * sum(
            abs(at(term, point)) for side in (left, right) for term in sympy.Add.make_args(side)
        )
        nudged = {variable: x * (1 + 1e-12) for variable, x in point.items()}  # a root has a double's digits
        slack += abs(at(left, nudged) - at(right, nudged) - gap)
        if self._allows(gap, gap, slack):
            return "exact"
        try:
            for difference in (left - right, *from_tables(left - right)):
                if self._allows(*spread(difference, decimals_in(difference), point, PRECISE), slack):
                    return "rounded"
        except NoValue:
            return None
        return "fails"

    def _allows(self, low: float, high: float, slack: float) -> bool:
        can_be_below, can_be_above = low <= slack, high >= -slack
        if self.is_equality:
            return can_be_below and can_be_above
        return can_be_below if self.relation in "<≤" else can_be_above


@dataclass(frozen=True)
class Consequence:
    """`source` is the equation that it was tested against; a failure has the point where it fails."""

    finding: Truth
    source: TypedEquation
    point: Point = field(default_factory=dict)
    flaw: Literal["", "lost", "gained"] = ""  # what became of a solution


def _starts(variables: Sequence[Symbol], conditions: Sequence[Basic]) -> list[Point]:
    relevant = [condition for condition in conditions if condition.free_symbols <= set(variables)]
    return list(sample_points(variables, relevant, 3))[:3]


def _solutions(
    system: Sequence[TypedEquation], sought: Sequence[Symbol], start: Point, conditions: Sequence[Basic] = ()
) -> list[Point]:
    pairs = [pair for equation in system for pair in equation.pairs]
    for everywhere in (False, True) if len(pairs) == 1 else ():
        for variable in sought:
            found = [start | {variable: root} for root in roots(*pairs[0], variable, start, everywhere)]
            allowed = [p for p in found if all(at(c, p) != 0 for c in conditions if c.free_symbols <= set(p))]
            if found:
                return allowed or found
    point = solution(pairs, sought, start) if 0 < len(sought) <= MOST_UNKNOWNS else None
    return [point] if point else []


def _probes(
    old: TypedEquation, new: TypedEquation, variable: Symbol, start: Point, whole: bool
) -> Iterator[Point]:
    edges = [
        root for equation in (old, new) for root in roots(equation.left, equation.right, variable, start)
    ]
    near = [edge * (1 + side * step) for edge in edges for side in (-1, 1) for step in (1e-5, 1e-3, 0.05)]
    values = [*grid(variable)[64:136:4], *near]
    if whole:
        values = sorted({max(1, round(x) + step) for x in values for step in (-1, 0, 1)})
    return (start | {variable: x} for x in values)


def _of_inequality(
    old: TypedEquation, new: TypedEquation, both_ways: bool, variable: Symbol, starts: list[Point]
) -> Consequence | None:
    outcome = None
    counts = variable.name in COUNTS or domain_of(variable) == "integer"
    for whole in (False, True) if counts else (False,):
        pairs = [
            (p, old.truth(p), new.truth(p))
            for start in starts
            for p in _probes(old, new, variable, start, whole)
        ]
        against = [
            point for point, before, after in pairs
            if (before, after) == ("exact", "fails") or (both_ways and (before, after) == ("fails", "exact"))
        ]  # fmt: skip
        if not against and any(before == "exact" and after for _, before, after in pairs):
            return Consequence(
                "rounded" if decimals_in(new.right) - decimals_in(old.left + old.right) else "exact", old
            )
        outcome = Consequence("fails", old, against[0]) if against else outcome
    return outcome


class Premises:
    """The equations in hand: a system, and the latest equation that was derived from it."""

    def __init__(self) -> None:
        self.system: list[TypedEquation] = []
        self.latest: TypedEquation | None = None
        self.has_choice = False  # several roots have been named, so a later line may pick one

    def put_in(self, values: dict[Symbol, Basic]) -> None:
        if values and self.latest:
            *self.system, self.latest = (
                replace(old, left=put(old.left, values), right=put(old.right, values))
                for old in (*self.system, self.latest)
            )

    @property
    def unknowns(self) -> set[Symbol]:
        return {variable for equation in self.system for variable in equation.unknowns}

    def add(self, equation: TypedEquation) -> None:
        shares = self.unknowns & equation.unknowns or len(self.unknowns) > len(self.system)
        is_system = shares and equation.is_equality and all(other.is_equality for other in self.system)
        self.system = [*self.system[-MOST_UNKNOWNS:], equation] if is_system else [equation]
        self.latest = equation

    def has_discarded_root(self, root: TypedEquation) -> bool:
        """Whether one of several roots lies outside its symbol's range, and yet solves the equation."""
        if (
            not self.has_choice
            or unknowns(root.right)
            or entries(root.right)
            or not _is_out_of_range(root, {})
        ):
            return False
        tolerance = ROUNDED_ROOT if decimals_in(root.right) else TOLERANCE
        point = {root.left: at(root.right, {})}
        return all(old.truth(point, tolerance) in ("exact", "rounded") for old in self.system)

    def consequence(
        self, new: TypedEquation, lead: str, sought: Collection[str], conditions: Sequence[Basic]
    ) -> Consequence | None:
        """Test against the latest equation, then the whole system, then each of its equations.

        None: it may be a further equation of a system, or rest on values that the work does not give.
        """
        assert self.latest is not None
        trials = [[self.latest], self.system, *([equation] for equation in self.system)]
        outcomes = []
        for index, trial in enumerate(trials):
            if trial not in trials[:index]:
                outcomes.append(found := _follows(trial, new, lead, sought, conditions))
                if found and found.finding != "fails":
                    return found
        # One equation of several refutes nothing, unless the new one is said to be its rearrangement.
        decisive = outcomes[:2] if lead in ARROWS or len(self.system) == 1 else outcomes[1:2]
        return next(filter(None, decisive), None)


def has_root(equation: TypedEquation) -> bool:
    held = unknowns(equation.left, equation.right)
    return any(roots(*equation.pairs[0], name, start) for start in _starts(held, ())[:1] for name in held)


def _is_out_of_range(root: TypedEquation, point: Point) -> bool:
    """Whether it is a root that the work is about to discard, like the negative time that ± gives."""
    if not root.left.is_Symbol or domain_of(root.left) == "real":
        return False
    number = at(root.right, point)
    return number <= 0 or (domain_of(root.left) == "probability" and number >= 1)


def _follows(
    system: Sequence[TypedEquation],
    new: TypedEquation,
    lead: str,
    sought: Collection[str],
    conditions: Sequence[Basic],
) -> Consequence | None:
    old = system[-1]
    typed = sympy.Tuple(*(side for equation in system for side in (equation.left, equation.right)))
    held = unknowns(typed)
    if not new.unknowns <= set(held):
        return None
    starts = _starts(held, conditions)
    families = {name.partition("_")[0] for name in sought if "_" in name}
    wanted = [v for v in held if v.name in sought or ("_" in v.name and v.name.partition("_")[0] in families)]
    wanted = sorted(wanted or held, key=lambda variable: variable != new.left)
    if not old.is_equality:
        if not new.is_equality:
            return _of_inequality(old, new, lead == "⇔", wanted[0], starts[: len(held)])
        met = [old.truth(point) for start in starts for point in _solutions([new], wanted, start)]
        return None if not met or None in met else Consequence("fails" if "fails" in met else "exact", old)
    alternatives = entries(new.right) if entries(new.left) is None else None
    options = [replace(new, right=right) for right in alternatives or [new.right]]
    # Long decimals in the system are rounded results, whose last digits blur its solution.
    digits = map(significant_digits, decimals_in(typed))
    tolerance = max([TOLERANCE, *(10.0 ** (1 - count) for count in digits if count >= MANY_DIGITS)])
    findings: list[str | None] = []
    for start in starts:
        points = _solutions(system, wanted, start, conditions) or _solutions(system, held, start, conditions)
        table = [[option.truth(point, tolerance) for option in options] for point in points]
        met = [min(row, key=str) if "rounded" not in row else "rounded" for row in table]
        unmet = [point for point, found in zip(points, met, strict=True) if found == "fails"]
        invented = any(
            set(column) == {"fails"} and not (alternatives and _is_out_of_range(option, start))
            for option, column in zip(options, zip(*table, strict=True), strict=False)
        )
        if invented or (unmet and lead in ARROWS):
            is_determined = len(held) - len(new.unknowns) <= sum(len(e.pairs) for e in system) - 1
            is_determined = is_determined or (len(new.unknowns) > 1 and lead in ARROWS)
            if len(system) > 1:
                keeps_parameters = set(held) - set(wanted) <= new.unknowns
                is_determined = keeps_parameters and _is_unique(system, wanted, points[0], starts)
            elif lead not in ARROWS and len(held) > 1:
                is_determined = is_determined and len(wanted) == 1 and new.left == wanted[0]
            if not is_determined:
                return None
            return Consequence("fails", old, (unmet or points)[0], "" if invented else "lost")
        findings += [found for found in met if found != "fails"]
        if lead == "⇔" and len(system) == 1 and new.is_equality and not alternatives and "rounded" not in met:
            for point in _solutions([new], wanted, start, conditions):
                if old.truth(point) == "fails":
                    return Consequence("fails", old, point, "gained")
    if not any(findings):
        # A double root is no crossing, so it is only found by putting it in.
        named = _solutions([new], wanted, starts[0], conditions) if len(held) == 1 and starts else []
        is_root = named and all(e.truth(point) == "exact" for e in system for point in named)
        return Consequence("exact", old) if is_root and new.is_equality else None
    return Consequence("rounded" if "rounded" in findings else "exact", old)


def _is_unique(
    system: Sequence[TypedEquation], wanted: Sequence[Symbol], point: Point, starts: list[Point]
) -> bool:
    """Whether the system fixes the sought symbols, as it does if another start leads to the same place."""
    moved = point | {variable: starts[-1][variable] * 0.77 for variable in wanted}
    others = _solutions(system, wanted, moved)
    return bool(others) and all(
        math.isclose(others[0][v], point[v], rel_tol=1e-7, abs_tol=1e-12) for v in wanted
    )
