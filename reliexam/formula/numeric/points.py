"""Test points inside each symbol's domain. The same symbols always get the same points."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import sympy
from sympy import Basic, Symbol

from reliexam.formula.numeric.bisection import bisected
from reliexam.formula.numeric.evaluate import FAST, PRECISE, NoValue, compiled, evaluate
from reliexam.formula.numeric.remainders import SATURATING
from reliexam.formula.tree.symbols import TIME, domain_of, unknowns

Point = dict[Symbol, Any]

ENUMERATED_INDICATORS = 7
INDICATOR_POINTS = 64
ATTEMPTS = 200
NOTICEABLE = 0.2  # a change in a part that starts at 0 or 1
SUDDEN = 0.9  # and one that is all but complete, a doubling of the time later
HALVINGS = 16
TIMES = [2.0**power for power in range(-30, 41)]
ORDINARY_TIMES = (1 / 8, 8)  # where the drawn points lie anyway

_RANGES = {"probability": (0.0, 1.0), "real": (-math.inf, math.inf)}


def _bounds(variable: Symbol, conditions: Sequence[Basic], point: Point) -> tuple[float, float]:
    low, high = _RANGES.get(domain_of(variable), (0.0, math.inf))
    for condition in conditions:
        if not isinstance(condition, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
            continue
        try:
            if condition.gts == variable:
                low = max(low, evaluate(condition.lts, point, FAST))
            elif condition.lts == variable:
                high = min(high, evaluate(condition.gts, point, FAST))
        except NoValue:
            continue  # the bound has a symbol that is drawn later
    return low, high


def _draw(variable: Symbol, low: float, high: float, draw: random.Random, reach: float) -> float:
    if domain_of(variable) == "integer":
        first = math.floor(low) + 1
        return draw.randint(first, max(first, int(min(high, first + 6 * reach))))
    if math.isfinite(low) and math.isfinite(high):
        return low + (high - low) * draw.uniform(0.08, 0.92)
    distance = draw.uniform(0.3, 2.2) * reach ** draw.uniform(-1, 1)
    if math.isfinite(low):
        return low + distance * max(1, abs(low) / 4)
    return high - distance if math.isfinite(high) else distance * draw.choice((-1, 1))


def holds(condition: Basic, point: Mapping[Symbol, Any] | None = None, context: Any = PRECISE) -> bool:
    """A condition that has no value there does not hold."""
    try:
        return bool(evaluate(condition, point, context))
    except NoValue:
        return False


def meets(conditions: Sequence[Basic], point: Point) -> bool:
    return all(holds(condition, point, FAST) for condition in conditions)


def _point(variables: Sequence[Symbol], conditions: Sequence[Basic], index: int) -> Point | None:
    for attempt in range(ATTEMPTS):
        point: Point = {}
        for variable in variables:
            draw = random.Random(f"{variable.name}/{index}/{attempt}")
            point[variable] = _draw(variable, *_bounds(variable, conditions, point), draw, 1 + attempt / 4)
        if meets(conditions, point):
            return point
    return None


def _states(indicators: Sequence[Symbol]) -> list[Sequence[int]]:
    if len(indicators) <= ENUMERATED_INDICATORS:
        return list(product((1, 0), repeat=len(indicators)))
    draw = random.Random(0)
    # Long series and wide parallels only show their differences near all-ones and all-zeros.
    shares = [(1 - math.cos(math.pi * i / (INDICATOR_POINTS - 1))) / 2 for i in range(INDICATOR_POINTS)]
    return [[int(draw.random() < share) for _ in indicators] for share in shares]


def sample_points(
    variables: Sequence[Symbol], conditions: Sequence[Basic] = (), count: int = 3
) -> Iterator[Point]:
    """Points that meet the conditions: `count` of them, or as many as 0/1 symbols call for."""
    flat = [part for condition in conditions for part in sympy.And.make_args(condition)]
    indicators = [v for v in variables if domain_of(v) == "indicator"]
    # Time comes last, since its bounds are usually made of the parameters.
    others = sorted((v for v in variables if v not in indicators), key=lambda v: (v.name == "t", v.name))
    bases = [
        point for index in range(count if others else 1) if (point := _point(others, flat, index)) is not None
    ]
    states = _states(indicators)
    for index in range(max(len(bases), len(states)) if bases else 0):
        yield bases[index % len(bases)] | dict(zip(indicators, states[index % len(states)], strict=True))


def typical_point(formula: Basic, conditions: Sequence[Basic] = ()) -> Point:
    """One point for the formula's unknowns; an empty one if none is found that meets the conditions."""
    return next(sample_points(unknowns(formula, *conditions), conditions, 1), {})


def _time_scale(part: Basic, point: Point) -> tuple[float, bool] | None:
    """The time at which the part has first moved noticeably from where it starts, and whether it is sudden.

    A sudden part, as of a law with little spread, is level again at any time that is only roughly right.
    """

    def change(time: float) -> float:
        return abs(function(point | {TIME: time}) - start)

    try:
        function = compiled(part, FAST)
        start = function(point | {TIME: TIMES[0]})
        late = next((t for t in TIMES if change(t) > NOTICEABLE), None)
        if late is None or not SUDDEN < change(late) <= 1:
            return None if late is None else (late, False)
        return bisected(lambda t: change(t) > NOTICEABLE, late, late / 2, HALVINGS)[0], True
    except (ArithmeticError, ValueError, TypeError, KeyError):
        return None


def at_own_times(expression: Basic, point: Point, conditions: Sequence[Basic] = ()) -> Iterator[Point]:
    """The point moved to the shortest and the longest time scale of the expression, if those are far from 1.

    At t = 1, all reliability functions of lives of 1000 hours are 1, and so would pass for each other.
    """
    parts = [part for part in expression.atoms(*SATURATING) if part.has(TIME)] if TIME in point else []
    scales = [found for part in parts if (found := _time_scale(part, point))]
    for scale, is_sudden in sorted({min(scales), max(scales)}) if scales else ():
        moved = point | {TIME: scale if is_sudden else scale * (1 + point[TIME] % 1 / 4)}
        if (is_sudden or not ORDINARY_TIMES[0] <= scale <= ORDINARY_TIMES[1]) and meets(conditions, moved):
            yield moved
