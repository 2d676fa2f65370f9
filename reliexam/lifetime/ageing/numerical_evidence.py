"""What a hazard rate's values say about its shape, and its plot."""

import math
from dataclasses import dataclass
from itertools import pairwise

import sympy
from sympy import Basic, Symbol

from reliexam.calculus.roots import turning_point
from reliexam.derivation import Work, listed
from reliexam.derivation.figures import Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import TIME, NoValue, decimal, evaluate, latex, put, resolve
from reliexam.formula.numeric.points import sample_points
from reliexam.lifetime.ageing.classes import Directions
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.numerics import Numerics, density_from, is_closed
from reliexam.lifetime.pieces import Piece, ordering

Setting = dict[Symbol, sympy.Expr]

GRID = 60  # times on each of a linear and a logarithmic scale
BETWEEN_MARKS = 4  # stretches between two landmarks of its parts
PLOTTED = 160
LEVEL = 0.005  # the relative change that a plot no longer shows


def settings(lifetime: Lifetime, count: int, assume: tuple[Basic, ...] = ()) -> list[Setting]:
    """Short decimals to try for the free parameters; one empty setting if there are none."""
    conditions = (*lifetime.conditions, *ordering(lifetime.pieces), *assume)
    points = sample_points(lifetime.free_parameters, conditions, count)
    rounded = [{name: sympy.Rational(f"{number:.2g}") for name, number in point.items()} for point in points]
    return [s for s in rounded if all(evaluate(put(condition, s)) for condition in conditions)]


def setting_text(setting: Setting) -> str:
    return listed([f"${latex(name)} = {latex(decimal(number))}$" for name, number in setting.items()])


@dataclass(frozen=True)
class Survey:
    """The hazard rate over all but the extreme tails: the ways in which it moves, and where it turns."""

    directions: Directions
    turns: tuple[float, ...]


class Hazard:
    """The hazard rate of a lifetime at one setting of its free parameters."""

    def __init__(self, lifetime: Lifetime, setting: Setting) -> None:
        self.pieces = tuple(
            Piece(*(resolve(put(part, setting)) for part in (p.start, p.end, p.formula)))
            for p in lifetime.pieces
        )
        self.numerics = Numerics(self.pieces) if setting else lifetime.numerics
        self.is_exact = is_closed(lifetime.survival)
        self._densities = [density_from(piece.formula) for piece in self.pieces] if self.is_exact else []

    def __call__(self, time: float) -> float:
        """NaN where too few units are left for it to be computed."""
        if not self.is_exact:
            alive = self.numerics.reliability(time)
            return self.numerics.density(time) / alive if alive > 1e-9 else math.nan
        index = sum(time >= corner for corner in self.numerics.corners[1:-1])
        try:
            alive = evaluate(self.pieces[index].formula, {TIME: time})
            return (
                float(evaluate(self._densities[index], {TIME: time}) / alive) if alive > 1e-30 else math.nan
            )
        except NoValue:
            return math.nan

    def _times(self) -> list[float]:
        numerics, tail = self.numerics, 1e-8 if self.is_exact else 1e-4
        origin = max(numerics.start, 0.0)
        try:
            near, far = (numerics.quantile(order) - origin for order in (tail, 1 - tail))
        except NoValue:
            raise Refusal("this lifetime's tails are too long for its hazard rate to be examined") from None
        far = min(far * (3 if self.is_exact else 1), (numerics.end - origin) * (1 - 1e-6))
        near = max(near, far * 1e-30, origin * 1e-9)
        spread = [near * (far / near) ** (k / GRID) for k in range(GRID)]
        spread += [far * (k + 1) / GRID for k in range(GRID)]
        beside = [corner * (1 + side) for corner in numerics.corners[1:-1] for side in (-1e-9, 1e-9)]
        marks = [mark for mark in numerics.features if origin + near < mark < origin + far]
        between = [
            a + (b - a) * k / BETWEEN_MARKS for a, b in pairwise(marks) for k in range(1, BETWEEN_MARKS)
        ]
        return sorted({*(origin + gap for gap in spread), *beside, *between})

    def survey(self) -> Survey:
        samples = [(time, rate) for time in self._times() if math.isfinite(rate := self(time))]
        if len(samples) < 3:
            raise Refusal("the hazard rate cannot be computed on enough of the support to tell its shape")
        noise = 1e-11 if self.is_exact else 1e-4
        directions, turns, extreme = list[int](), [], 0
        for index, (_, rate) in enumerate(samples):
            change, moving = rate - samples[extreme][1], directions[-1] if directions else 0
            if change * moving > 0:
                extreme = index
            elif abs(change) > noise * max(abs(rate), abs(samples[extreme][1])):
                if moving:
                    before, after = samples[extreme - 1][0], samples[extreme + 1][0]
                    turns.append(turning_point(self, before, after, -moving, 1e-9 * after))
                directions.append(1 if change > 0 else -1)
                extreme = index
        return Survey(tuple(directions), tuple(turns))


def _until_level(hazard: Hazard, start: float, end: float) -> float:
    """An earlier end for the plot, if the rate settles so soon that it would look like a step."""
    times = [start + (end - start) / 1.5**k for k in range(GRID)]
    samples = [(time, rate) for time in times if math.isfinite(rate := hazard(time))]
    moving = (time for time, rate in samples if not math.isclose(rate, samples[0][1], rel_tol=LEVEL))
    return min(end, start + 3 * (next(moving, end) - start))


def plot_hazard(work: Work, lifetime: Lifetime, setting: Setting) -> None:
    hazard = Hazard(lifetime, setting)
    numerics = hazard.numerics
    start, survey = max(numerics.start, 0.0), hazard.survey()
    usual = numerics.quantile(0.99 if numerics.quantile(0.99) < 20 * numerics.quantile(0.5) else 0.8)
    end = max([usual, *(start + 2 * (turn - start) for turn in survey.turns)])
    end = _until_level(hazard, start, min(end, start + 0.95 * (numerics.end - start)))
    times = [start + (end - start) * ((k + 1) / PLOTTED) ** 1.5 for k in range(PLOTTED)]
    times += [c * (1 + side) for c in numerics.corners[1:-1] for side in (-1e-9, 1e-9) if c < end]
    x, y = zip(*((time, rate) for time in sorted(times) if math.isfinite(rate := hazard(time))), strict=True)
    # A rate that is infinite at the start must not flatten the rest of the curve.
    top = 1.1 * min(max(y), 3 * max(y[PLOTTED // 8 :]))
    label = f"${latex(lifetime.function_label(work, work.notation.hazard))}$"
    caption = f"The hazard rate {label}" + (f" for {setting_text(setting)}." if setting else ".")
    moves = listed(["rises" if way > 0 else "falls" for way in survey.directions], "and then") or "is level"
    plot = Plot((Series(x, y),), "$t$", label, x_range=(start, end), y_range=(0, top))
    work.figure(plot, f"A plot against time of the hazard rate, which {moves}.", caption)
