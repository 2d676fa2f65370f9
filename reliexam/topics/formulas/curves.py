"""A formula sampled for a plot, and read in words from those same samples."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy
from sympy import Expr, Symbol, oo

from reliexam.calculus.growth import decided_limit
from reliexam.calculus.roots import careful_function, evenly, roots_of, turning_point
from reliexam.calculus.simplify import attempt
from reliexam.derivation import listed
from reliexam.derivation.figures import XY, Level, Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import NoValue, decimal, domain_of, latex, number, resolve, unknowns
from reliexam.topics.formulas.rounded_counts import counts_in, whole_points

POINTS = 240
COSTLY_POINTS = 60  # for a formula that holds an integral
MOST_WHOLE_POINTS = 60
MOST_TURNS = 4
FLAT = 1e-9  # a smaller change, as a share of the curve's size, is rounding noise
NEAR_LEVEL = 0.35  # how close to its limit a curve must end, as a share of its range, for that to be drawn
DIGITS = 3


def _about(height: float, digits: int = DIGITS) -> str:
    return latex(decimal(sympy.Float(f"{height:.{digits}g}"), digits) if height else 0)


@dataclass(frozen=True)
class SampledCurve:
    """`turns` are the peaks and troughs, `level` is the limit at infinity, and `poles` are unbounded ends.

    `breaks` are the points inside the range where the formula is unbounded.
    """

    series: Series
    variable: Symbol
    turns: tuple[XY, ...]
    level: float | None
    poles: tuple[float, ...]
    breaks: tuple[float, ...]

    @property
    def points(self) -> list[XY]:
        return list(zip(self.series.x, self.series.y, strict=True))

    @property
    def _bulk(self) -> XY:
        """The least and greatest height, less the spike beside a pole."""
        xs, poles = self.series.x, (*self.poles, *self.breaks)
        spike = (xs[-1] - xs[0]) / 50
        heights = [y for x, y in self.points if all(abs(x - p) > spike for p in poles)]
        return min(heights), max(heights)

    def _height(self, y: float) -> str:
        """With digits enough to tell the heights apart: an availability may fall from 1 to 0.99996."""
        low, high = self._bulk
        size = max(abs(low), abs(high))
        shared = math.floor(math.log10(size / (high - low))) if high - low > FLAT * size else 0
        return _about(y, DIGITS + max(0, shared - 1))

    @property
    def _near_level(self) -> float | None:
        """The limit, if the curve ends near enough for it to belong in the picture."""
        low, high = self._bulk
        is_far = self.level is None or abs(self.level - self.series.y[-1]) >= NEAR_LEVEL * (high - low)
        return None if is_far else self.level

    @property
    def levels(self) -> tuple[Level, ...]:
        level = self._near_level
        return (Level(level, f"${self._height(level)}$"),) if level else ()

    @property
    def y_range(self) -> XY:
        heights = [*self._bulk, *(level.at for level in self.levels)]
        low, high = min(heights), max(heights)
        low = 0.0 if 0 <= low <= high / 2 or 0 < low == high else low
        margin = 0.06 * (high - low) or 1.0
        return low - margin * (low != 0 or high == 0), high + margin

    @property
    def drawn(self) -> Series:
        """The series with a gap at each break, so that no line crosses a pole."""
        points = [*self.points, *((x, math.nan) for x in self.breaks)]
        xs, ys = zip(*sorted(points), strict=True)
        return replace(self.series, x=xs, y=ys)

    def place(self, x: float) -> str:
        return f"${latex(self.variable)} = {_about(x)}$"

    def _at(self, x: float, y: float) -> str:
        return f"${self._height(y)}$ at {self.place(x)}"

    def reading(self, name: str = "") -> str:
        """What the plot shows, as prose; `name` is the formula's LaTeX."""
        subject = f"The curve ${name}$" if self.series.label else f"${name}$" if name else "The curve"
        xs, ys = self.series.x, self.series.y
        if max(ys) - min(ys) <= FLAT * max(map(abs, ys)):
            return f"{subject} is constant at ${_about(ys[0])}$."
        if len(self.turns) > MOST_TURNS:
            return f"{subject} oscillates between ${_about(min(ys))}$ and ${_about(max(ys))}$."
        if self.breaks:
            places = listed([self.place(x) for x in self.breaks])
            return (
                f"{subject} starts from {self._at(xs[0], ys[0])}, is unbounded near"
                f" {places}, and ends at {self._at(xs[-1], ys[-1])}."
            )
        stops = [(xs[0], ys[0]), *self.turns, (xs[-1], ys[-1])]
        start = f"starts from {self._at(*stops[0])}"
        if self.poles and self.poles[0] < xs[0]:
            start = f"is unbounded near {self.place(self.poles[0])}"
        moves = []
        for index, ((_, before), (x, y)) in enumerate(pairwise(stops), 1):
            verb, turn = ("rises", "peak") if y > before else ("falls", "minimum")
            if index < len(stops) - 1:
                moves.append(f"{verb} to a {turn} of about {self._at(x, y)}")
            elif self.poles and self.poles[-1] > x:
                moves.append(f"{verb} without bound near {self.place(self.poles[-1])}")
            else:
                moves.append(f"{verb} {'' if self.turns else 'steadily '}to {self._at(x, y)}")
        return f"{subject} {listed([start, *moves])}.{self._beyond()}"

    def _beyond(self) -> str:
        if (level := self._near_level) is None:
            return ""
        far = [x for x, y in self.points if abs(y - level) > 0.05 * abs(level)]
        if level == 0 or not far or far[-1] == self.series.x[-1]:
            return f" It tends to ${self._height(level)}$ as ${latex(self.variable)}$ grows."
        since = latex(decimal(sympy.Float(f"{far[-1]:.2g}")))
        return (
            f" It levels off at ${_about(level)}$, and is within 5% of that from about"
            f" ${latex(self.variable)} = {since}$ on."
        )


def _limit(formula: Expr, x: Symbol, point: Expr, side: int) -> float | None:
    try:
        end = attempt(lambda: decided_limit(formula, x, point, side=side), 1.5)
        return None if end is None else number(end)
    except NoValue:
        return None


def _turns(points: list[XY], function: Callable[[float], float] | None) -> tuple[XY, ...]:
    """Where the samples change direction, made precise if the function is given."""
    noise = FLAT * max(abs(y) for _, y in points)
    moves = [(i, b[1] > a[1]) for i, (a, b) in enumerate(pairwise(points)) if abs(b[1] - a[1]) > noise]
    turns: list[XY] = []
    for (i, rising), (j, then_rising) in pairwise(moves):
        if rising == then_rising:
            continue
        turn = points[i + 1]
        if function and j == i + 1 and len(turns) < MOST_TURNS:
            x = float(turning_point(function, points[i][0], points[j + 1][0], -1 if rising else 1))
            turn = x, function(x)
        turns.append(turn)
    return tuple(turns)


def _breaks(formula: Expr, x: Symbol, a: float, b: float) -> tuple[float, ...]:
    """The zeros of its denominators inside the range at which the formula is unbounded."""
    function, gap = careful_function(formula, x), (b - a) * 1e-4
    divisors = {p.base for p in formula.atoms(sympy.Pow) if p.exp.is_negative and p.base.is_polynomial(x)}
    zeros = {z for divisor in divisors if divisor.has(x) for z in roots_of(divisor, x, a, b)}
    return tuple(sorted(z for z in zeros if abs(function(z + gap * 1e-6)) > 10 * abs(function(z + gap))))


def _abscissae(formula: Expr, x: Symbol, a: float, b: float, whole: bool) -> list[float]:
    if whole:
        step = math.ceil((b - a) / MOST_WHOLE_POINTS)
        return [float(i) for i in range(math.ceil(a), math.floor(b) + 1, step)]
    count = COSTLY_POINTS if formula.has(sympy.Integral) else POINTS
    return whole_points(formula, x, a, b, count) or evenly(a, b, count)


def curve(formula: Expr, x: Symbol, a: float, b: float, label: str = "") -> SampledCurve:
    """The formula from a to b; `label` is prose for a legend. Every other symbol must have a value."""
    exact = resolve(formula)
    if free := [s.name for s in unknowns(exact) if s != x]:
        values = ", ".join(f"{name} = 1" for name in free)
        raise Refusal(f"a plot needs a value for {listed(free)}; add for instance `where {values}`")
    function = careful_function(exact, x)
    whole = domain_of(x) == "integer" and b - a >= 2
    heights = {point: function(point) for point in _abscissae(exact, x, a, b, whole)}
    poles = []
    for end, side in ((a, 1), (b, -1)):
        if not math.isfinite(heights.get(end, 0)):
            height = _limit(exact, x, sympy.Rational(repr(float(end))), side)
            heights[end] = math.nan if height is None else height
            poles += [end] * math.isinf(heights[end])
    points = [(point, height) for point, height in heights.items() if math.isfinite(height)]
    if len(points) < max(2, len(heights) // 10):
        raise Refusal(
            f"the formula has no real values for most {x} from {a:g} to {b:g}; choose another range"
        )
    level = None if domain_of(x) == "probability" else _limit(exact, x, oo, -1)
    xs, ys = zip(*points, strict=True)
    series = Series(xs, ys, "joined" if whole else "line", label)
    turns = _turns(points, None if whole or counts_in(exact, x) else function)
    level = level if level is not None and math.isfinite(level) else None
    return SampledCurve(series, x, turns, level, tuple(poles), () if whole else _breaks(exact, x, a, b))


def picture(curves: Sequence[SampledCurve], y_label: str) -> Plot:
    lows, highs = zip(*(each.y_range for each in curves), strict=True)
    return Plot(
        tuple(each.drawn for each in curves),
        f"${latex(curves[0].variable)}$",
        y_label,
        tuple(dict.fromkeys(level for each in curves for level in each.levels)),
        y_range=(min(lows), max(highs)),
        whole_x=curves[0].series.kind == "joined",
    )


def comparison(first: SampledCurve, second: SampledCurve) -> str:
    """Which of two curves lies above the other, and where they cross, as prose."""
    heights = dict(second.points)
    noise = FLAT * max(map(abs, first.series.y))
    gaps = [(x, y - heights[x]) for x, y in first.points if x in heights and abs(y - heights[x]) > noise]
    crossings = [a + (b - a) * u / (u - v) for (a, u), (b, v) in pairwise(gaps) if u * v < 0]
    if not gaps or len(crossings) > MOST_TURNS or first.breaks or second.breaks:
        return ""
    upper, lower = (c.series.label for c in ((first, second) if gaps[0][1] > 0 else (second, first)))
    if not crossings:
        return f"{upper} is nowhere below {lower} in this range."
    places = listed([first.place(x) for x in crossings])
    return f"At first {upper} lies above {lower}; the curves cross at about {places}."
