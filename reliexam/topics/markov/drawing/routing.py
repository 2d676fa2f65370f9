"""Arrows between placed states, and a clear spot beside each for its label. Points are complex."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from reliexam.topics.markov.drawing.placement import Pair
from reliexam.topics.markov.numerics import Array

SAMPLES = 60  # along an arrow
STATE_CLEARANCE, LABEL_CLEARANCE = 6.0, 1.5
OWN_ADVANTAGE = 2.0  # how much nearer a label is to its own arrow than to any other
LOOP_REACH, LOOP_SPREAD = 27.0, 0.5
TURNS = (0.0, 0.25, 0.45, 0.65, 0.85, 1.05)  # radians by which an arrow may leave the straight line
SPOTS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.12, 0.88)


class NoRoom(Exception):
    """This arrangement is too tight."""


@dataclass(frozen=True)
class Footprint:
    """A state's ellipse or a label's box; `size` is width + height·i."""

    centre: complex
    size: complex

    def rim(self, angle: float) -> complex:
        radius = 0.5 / math.hypot(math.cos(angle) / self.size.real, math.sin(angle) / self.size.imag)
        return self.centre + cmath.rect(radius, angle)

    def ellipse_meets(self, points: Array, margin: float) -> bool:
        offset, half = points - self.centre, self.size / 2 + complex(margin, margin)
        return bool(((offset.real / half.real) ** 2 + (offset.imag / half.imag) ** 2 < 1).any())

    def box_distance(self, points: Array) -> float:
        offset = points - self.centre
        across, down = abs(offset.real) - self.size.real / 2, abs(offset.imag) - self.size.imag / 2
        return float(abs(across.clip(0) + 1j * down.clip(0)).min(initial=math.inf))

    def box_meets(self, other: "Footprint", margin: float) -> bool:
        offset, reach = other.centre - self.centre, (other.size + self.size) / 2
        return abs(offset.real) < reach.real + margin and abs(offset.imag) < reach.imag + margin


@dataclass(frozen=True)
class Arrow:
    """A cubic Bézier curve. A positive `turn` bulges to the left of its direction."""

    controls: tuple[complex, complex, complex, complex]
    turn: float

    def at(self, s: Array) -> Array:
        a, b, c, d = self.controls
        return (1 - s) ** 3 * a + 3 * s * (1 - s) ** 2 * b + 3 * s**2 * (1 - s) * c + s**3 * d

    @cached_property
    def points(self) -> Array:
        import numpy

        return self.at(numpy.linspace(0, 1, SAMPLES))

    def gap(self, other: "Arrow") -> Array:
        """Each point's distance from the other arrow."""
        return abs(self.points[:, None] - other.points[None, :]).min(axis=1)


def _arc(source: Footprint, target: Footprint, turn: float) -> Arrow:
    heading = cmath.phase(target.centre - source.centre)
    start, end = source.rim(heading - turn), target.rim(heading + math.pi + turn)
    reach = (end - start) / 3
    return Arrow((start, start + reach * cmath.rect(1, -turn), end - reach * cmath.rect(1, turn), end), turn)


def _loop(state: Footprint, angle: float) -> Arrow:
    start, end = state.rim(angle - LOOP_SPREAD * 0.8), state.rim(angle + LOOP_SPREAD * 0.8)
    out, back = (cmath.rect(LOOP_REACH, angle + side * LOOP_SPREAD) for side in (-1, 1))
    return Arrow((start, start + out, end + back, end), 1.0)


class Routes:
    """Raises `NoRoom` unless every arrow clears the other states."""

    def __init__(self, states: Sequence[Footprint], moves: Sequence[Pair]) -> None:
        self.states = states
        self.arrows: dict[Pair, Arrow] = {}
        for i, j in sorted(
            moves, key=lambda move: (move[0] == move[1], abs(states[move[0]].centre - states[move[1]].centre))
        ):
            self.arrows[i, j] = self._best_loop(i) if i == j else self._best_arc(i, j, (j, i) in moves)

    def _clears(self, arrow: Arrow, *ends: int) -> bool:
        others = (state for k, state in enumerate(self.states) if k not in ends)
        return not any(state.ellipse_meets(arrow.points, STATE_CLEARANCE) for state in others)

    def _best_arc(self, i: int, j: int, two_way: bool) -> Arrow:
        distance = abs(self.states[i].centre - self.states[j].centre)
        turns = [sign * turn for turn in TURNS[two_way:] for sign in ((1, -1) if turn else (1,))]
        options = []
        for turn in turns:
            # A long two-way pair needs less of an angle to stand apart.
            arrow = _arc(
                self.states[i],
                self.states[j],
                turn * min(1, 110 / distance) if abs(turn) == TURNS[1] else turn,
            )
            if self._clears(arrow, i, j):
                crowding = sum(int((arrow.gap(other) < 3.5).sum()) for other in self.arrows.values())
                options.append((abs(turn) + 0.04 * crowding + 0.3 * (two_way and turn < 0), arrow))
                if not crowding and turn >= 0:
                    break
        if not options:
            raise NoRoom
        return min(options, key=lambda option: option[0])[1]

    def _best_loop(self, i: int) -> Arrow:
        loops = [
            _loop(self.states[i], math.tau * k / 16) for k in (12, 4, 8, 0, 10, 14, 6, 2, *range(1, 16, 2))
        ]
        rooms = [
            min((float(loop.gap(other)[15:-15].min()) for other in self.arrows.values()), default=99)
            if self._clears(loop, i)
            else 0
            for loop in loops
        ]
        if max(rooms) < STATE_CLEARANCE:
            raise NoRoom
        return next(
            loop for loop, room in zip(loops, rooms, strict=True) if room >= min(0.9 * max(rooms), 20)
        )

    @property
    def crossings(self) -> int:
        return sum(bool(a.gap(b).min() < 1.8) for a, b in combinations(self.arrows.values(), 2))

    def _spots(self, move: Pair, size: complex) -> list[Footprint]:
        import numpy

        arrow = self.arrows[move]
        others = numpy.concatenate([[], *(a.points for m, a in self.arrows.items() if m != move)])
        middle = sum(state.centre for state in self.states) / len(self.states)
        spots = []
        for s in SPOTS:
            tangent = arrow.at(s + 0.01) - arrow.at(s - 0.01)
            left = -1j * tangent / abs(tangent)
            outward = arrow.turn or ((arrow.at(s) - middle) / left).real or -left.imag
            reach = (abs(left.real) * size.real + abs(left.imag) * size.imag) / 2 + LABEL_CLEARANCE + 0.7
            for side in (1, -1) if outward > 0 else (-1, 1):
                box = Footprint(arrow.at(s) + side * left * reach, size)
                own = box.box_distance(arrow.points)
                if (
                    own >= LABEL_CLEARANCE
                    and box.box_distance(others) >= own + OWN_ADVANTAGE
                    and self._off_states(box)
                ):
                    spots.append(box)
        return spots

    def _off_states(self, box: Footprint) -> bool:
        def nearest(point: complex) -> complex:
            offset, half = point - box.centre, box.size / 2
            return box.centre + complex(
                max(-half.real, min(half.real, offset.real)), max(-half.imag, min(half.imag, offset.imag))
            )

        import numpy

        return not any(
            state.ellipse_meets(numpy.array([nearest(state.centre)]), LABEL_CLEARANCE)
            for state in self.states
        )

    def labels(self, sizes: Mapping[Pair, complex]) -> dict[Pair, Footprint]:
        """A box for each label, those with the fewest clear spots choosing first."""
        spots = {}
        for move, size in sizes.items():
            spots[move] = self._spots(move, size)
            if not spots[move]:
                raise NoRoom
        placed: dict[Pair, Footprint] = {}
        while spots:
            move = min(spots, key=lambda move: len(spots[move]))
            if not spots[move]:
                raise NoRoom
            placed[move] = box = spots.pop(move)[0]
            spots = {
                m: [s for s in left if not s.box_meets(box, 2 * LABEL_CLEARANCE)] for m, left in spots.items()
            }
        return placed
