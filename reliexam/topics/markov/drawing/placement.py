"""Arrangements of a diagram's states that are worth trying. Points are complex, about one unit apart."""

import cmath
import math
import random
from collections.abc import Iterator, Sequence
from itertools import combinations

from reliexam.topics.markov.graph import distances

Pair = tuple[int, int]
Places = list[complex]

CROSSING, THROUGH_STATE, BACKWARDS = 4.0, 3.0, 0.02  # costs, in units of an arrow's length
RESTARTS = 4
CROWDED = 2.4  # links for each state, past which only a ring keeps them apart


def _side(a: complex, b: complex, point: complex) -> float:
    return ((b - a).conjugate() * (point - a)).imag


def _passes(a: complex, b: complex, point: complex) -> bool:
    along = (point - a) / (b - a)
    return 0.01 < along.real < 0.99 and abs(along.imag * (b - a)) < 0.3


def tangle(places: Sequence[complex], links: Sequence[Pair]) -> float:
    """How badly straight links would read: their lengths, crossings and states in the way."""
    lines = [(places[i], places[j]) for i, j in links]
    cost = sum(
        abs(b - a) + BACKWARDS * (b.real < a.real) + BACKWARDS / 2 * (b.imag < a.imag) for a, b in lines
    )
    cost += THROUGH_STATE * sum(_passes(a, b, point) for a, b in lines for point in places)
    return cost + CROSSING * sum(
        _side(a, b, c) * _side(a, b, d) < -1e-9 and _side(c, d, a) * _side(c, d, b) < -1e-9
        for (a, b), (c, d) in combinations(lines, 2)
    )


def _untangled(slots: Places, size: int, links: Sequence[Pair]) -> Places:
    """The states put on some of the slots, by swapping two for as long as that helps."""
    draw, found = random.Random(0), []
    for _ in range(RESTARTS if len(links) < 2 * size else 1):
        cost, improved = tangle(slots[:size], links), True
        while improved:
            improved = False
            for i, j in combinations(range(len(slots)), 2):
                swapped = list(slots)
                swapped[i], swapped[j] = slots[j], slots[i]
                if i < size and (other := tangle(swapped[:size], links)) < cost - 1e-9:
                    slots, cost, improved = swapped, other, True
        found.append((round(cost, 6), slots[:size]))
        slots = draw.sample(slots, len(slots))
    return _from_top_left(min(found, key=lambda item: item[0])[1])


def _from_top_left(places: Places) -> Places:
    """Mirrored so that the states that are listed first come first in reading."""
    middle = sum(places) / len(places)
    lean = sum((place - middle) / 3**k for k, place in enumerate(places))
    return [
        complex(-math.copysign(1, lean.real) * p.real, -math.copysign(1, lean.imag) * p.imag) for p in places
    ]


def _ring(count: int, least_radius: float = 0) -> Places:
    radius = max(0.5 / math.sin(math.pi / count), least_radius)
    return [
        radius * cmath.exp(1j * (math.pi + math.tau * (k + 0.5 * (count % 2 == 0)) / count))
        for k in range(count)
    ]


def _layers(size: int, links: Sequence[Pair]) -> Places:
    """Columns by distance from the first state, as by the number of failed units."""
    neighbours = [[i + j - k for i, j in links if k in (i, j)] for k in range(size)]
    depth = distances(neighbours, [0])
    columns = [depth.get(k, max(depth.values()) + 1) for k in range(size)]
    places = [0j] * size
    for column in sorted(set(columns)):
        members = [k for k in range(size) if columns[k] == column]
        heights = {k: [places[j].imag for j in neighbours[k] if columns[j] < column] or [0] for k in members}
        members.sort(key=lambda k: sum(heights[k]) / len(heights[k]))
        for row, k in enumerate(members):
            places[k] = complex(column, 1.25 * (row - (len(members) - 1) / 2))
    return places


def arrangements(size: int, links: Sequence[Pair]) -> Iterator[Places]:
    """The plainest first. `links` are pairs i < j that an arrow joins."""
    if len(links) > CROWDED * size:
        yield _ring(size, 1.5)
        return
    yield [complex(k) for k in range(size)]
    if size < 3:
        return
    yield _layers(size, links)
    yield _untangled(_ring(size), size, links)
    if size > 3:
        yield _untangled([*_ring(size - 1, 1.1), 0j], size, links)
    for rows in (2, 3)[: (size > 3) + (size > 6)]:
        columns = math.ceil(size / rows)
        snake = [
            complex(x if y % 2 == 0 else columns - 1 - x, y) for y in range(rows) for x in range(columns)
        ]
        yield _untangled(snake, size, links)
