"""Fault trees in the usual symbols. A tree too wide for the page goes on under transfer triangles."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from reliexam.derivation.figures import TEXT_WIDTH, Box, Drawing, Ellipse, Path, Shape, Text
from reliexam.topics.systems.drawing.sketch import label_width, moved, wire
from reliexam.topics.systems.logic.structure import Gate, Structure
from reliexam.topics.systems.names import in_prose, is_merged

SPACE = 8  # between neighbouring events
EVENT_HEIGHT, CIRCLE = 16, 22
GATE_HEIGHT, HALF_GATE = 24, 12
STEM = 8
WIDEST = 1.15 * TEXT_WIDTH
MOST_LEVELS = 7
MOST_INPUTS, MOST_VOTES = 60, 16  # of an AND or OR gate, and of a voting gate
TRIANGLE = 26
TOP_EVENT = "Top event"


@dataclass(frozen=True)
class Branch:
    """Hangs from (0, 0), and reaches so far to the left and to the right."""

    left: float
    right: float
    shapes: tuple[Shape, ...]


def _gate_symbol(gate: Gate) -> list[Shape]:
    """With its tip at the origin. Parts in parallel must all fail: that is an AND gate."""
    x, y = HALF_GATE, GATE_HEIGHT
    if gate.is_parallel:
        outline = [(-x, y), (-x, y), (-x, 12), (-x, 12), (-x, 5), (-7, 0), (0, 0), (7, 0), (x, 5), (x, 12)]
        outline += [(x, 12), (x, y), (x, y)]
    else:
        outline = [(-x, y), (-x, 12), (-8, 4), (0, 0), (8, 4), (x, 12), (x, y)]
        outline += [(5, y - 6), (-5, y - 6), (-x, y)]
    symbol = Path(tuple(outline), curved=True, closed=True, fill="white")
    if not gate.is_vote:
        return [symbol, Text((0, 14 if gate.is_parallel else 12.5), "AND" if gate.is_parallel else "OR", 6.5)]
    vote = f"{gate.failures}/{len(gate.parts)}"
    return [symbol, Text((0, 13) if len(vote) < 5 else (x + 2.4 * len(vote) + 2, 13), vote, 7.5)]


def _triangle(number: int, top: float = 0) -> list[Shape]:
    corners = ((0.0, top), (13.0, top + 21), (-13.0, top + 21))
    return [Path(corners, closed=True, fill="white"), Text((0, top + 14), str(number), 8)]


def _basic_event(name: str) -> Branch:
    """A circle; a name that does not fit in one stands in a box above it."""
    width = label_width(name)
    if width <= CIRCLE - 4 and not is_merged(name):
        centre = (0.0, CIRCLE / 2)
        return Branch(CIRCLE / 2, CIRCLE / 2, (Ellipse(centre, CIRCLE, CIRCLE), Text(centre, in_prose(name))))
    centre = (0.0, EVENT_HEIGHT / 2)
    shapes: list[Shape] = [
        Box(centre, width + 8, EVENT_HEIGHT, "grey" if is_merged(name) else "white"),
        Text(centre, in_prose(name)),
    ]
    if not is_merged(name):
        shapes.append(Ellipse((0, EVENT_HEIGHT + 7), 14, 14))
    return Branch(width / 2 + 4, width / 2 + 4, tuple(shapes))


@lru_cache(maxsize=2_000)
def _shown(gate: Gate) -> tuple[Structure | None, ...]:
    """Inputs too many for a row hang from further gates of the same kind; None stands for some left out."""
    parts = gate.parts
    narrowest = max(_width(part) if isinstance(part, str) else TRIANGLE + SPACE for part in parts)
    fitting = max(2, int(WIDEST // narrowest))
    if len(parts) <= fitting:
        return parts
    if gate.is_vote or len(parts) > MOST_INPUTS:
        return (*parts[:3], None, parts[-1]) if len(parts) > MOST_VOTES else parts
    size = max(2, math.ceil(len(parts) / min(fitting, math.ceil(len(parts) / fitting))))
    rows = (parts[start : start + size] for start in range(0, len(parts), size))
    return tuple(Gate(1 if gate.is_parallel else len(row), row) if row[1:] else row[0] for row in rows)


@lru_cache(maxsize=2_000)
def _width(structure: Structure | None) -> float:
    if isinstance(structure, Gate):
        return sum(map(_width, _shown(structure)))
    return SPACE + (2 * _basic_event(structure).left if isinstance(structure, str) else CIRCLE)


@dataclass
class _Pages:
    titles: Mapping[Structure, str]
    transferred: list[Gate] = field(default_factory=list)

    def transfer(self, gate: Gate) -> Branch:
        if gate not in self.transferred:
            self.transferred.append(gate)
        return Branch(13, 13, tuple(_triangle(self.transferred.index(gate) + 1)))

    def inputs(self, gate: Gate, room: float, level: int) -> list[Branch]:
        parts = _shown(gate)
        widths = [_width(part) for part in parts]
        subtrees = sorted(
            (i for i, part in enumerate(parts) if isinstance(part, Gate)), key=widths.__getitem__
        )
        sent = set()
        while subtrees and (sum(widths) > room or level >= MOST_LEVELS):
            sent.add(widest := subtrees.pop())
            widths[widest] = TRIANGLE + SPACE
        return [
            self.transfer(part)
            if i in sent and isinstance(part, Gate)
            else self.branch(part, widths[i], level + 1)
            for i, part in enumerate(parts)
        ]

    def branch(self, structure: Structure | None, room: float, level: int, is_top: bool = False) -> Branch:
        if isinstance(structure, str):
            return _basic_event(structure)
        if not isinstance(structure, Gate):
            return Branch(9, 9, (Text((0, 10), r"$\cdots$"),))
        inputs = self.inputs(structure, room, level)
        places = [0.0]
        for first, second in pairwise(inputs):
            places.append(places[-1] + first.right + SPACE + second.left)
        half = places[-1] / 2
        title = TOP_EVENT if is_top else in_prose(self.titles.get(structure, ""))
        tip = EVENT_HEIGHT + 5 if title else 0
        bar = tip + GATE_HEIGHT + STEM
        shapes: list[Shape] = [wire((0, 0), (0, bar)), wire((-half, bar), (half, bar))]
        shapes += moved(_gate_symbol(structure), 0, tip)
        if title:
            centre = (0.0, EVENT_HEIGHT / 2)
            shapes += [
                Box(centre, label_width(title) + 12 if is_top else 28, EVENT_HEIGHT),
                Text(centre, title),
            ]
        for part, x in zip(inputs, places, strict=True):
            shapes += [
                wire((x - half, bar), (x - half, bar + STEM)),
                *moved(part.shapes, x - half, bar + STEM),
            ]
        return Branch(half + inputs[0].left, half + inputs[-1].right, tuple(shapes))


def fault_tree_drawings(structure: Structure, titles: Mapping[Structure, str]) -> list[Drawing]:
    """The top of the tree, then what its triangles lead to. `titles` has the gates' names, such as G_1."""
    pages = _Pages(titles)
    if isinstance(structure, str):
        top: list[Shape] = [wire((0, 0), (0, 20)), Box((0, 0), 60, EVENT_HEIGHT), Text((0, 0), TOP_EVENT)]
        return [Drawing((*top, *moved(_basic_event(structure).shapes, 0, 20)))]
    rows, used = [list(pages.branch(structure, WIDEST, 1, is_top=True).shapes)], WIDEST
    for number, gate in enumerate(pages.transferred, 1):
        branch = pages.branch(gate, WIDEST, 1)
        if used + branch.left + branch.right > WIDEST:
            rows.append([])
            used = 0
        rows[-1] += moved(
            [wire((0, -STEM), (0, 0)), *_triangle(number, -21 - STEM), *branch.shapes], used + branch.left, 0
        )
        used += branch.left + branch.right + 2 * SPACE
    return [Drawing(tuple(row)) for row in rows]
