"""Reliability block diagrams, put together from the sketches of their parts."""

from collections.abc import Sequence
from itertools import pairwise

from reliexam.derivation.figures import TEXT_WIDTH, Drawing, Ellipse, Shape, Text
from reliexam.topics.systems.drawing.network import network_sketch
from reliexam.topics.systems.drawing.sketch import BOX_HEIGHT, Sketch, box, box_width, dot, moved, wire
from reliexam.topics.systems.logic.modules import bridge_arms
from reliexam.topics.systems.logic.structure import Complex, Gate, Network, Structure

GAP = 12  # of wire between parts
SPACE = 7  # between branches
MOST_BRANCHES = 12
MOST_IN_SERIES = 40
ROW_WIDTH = TEXT_WIDTH - 4 * GAP


def _in_a_row(parts: Sequence[Sketch]) -> Sketch:
    shapes: list[Shape] = []
    x = 0.0
    for part in parts:
        if x:
            shapes.append(wire((x, 0), (x + GAP, 0)))
            x += GAP
        shapes += moved(part.shapes, x, 0)
        x += part.width
    return Sketch(x, max(part.above for part in parts), max(part.below for part in parts), tuple(shapes))


def _stretched(part: Sketch, width: float) -> Sketch:
    """Centred, with wire to either side."""
    margin = (width - part.width) / 2
    wires = [wire((0, 0), (margin, 0)), wire((width - margin, 0), (width, 0))] if part.shapes[1:] else []
    return Sketch(width, part.above, part.below, (*wires, *moved(part.shapes, margin, 0)))


def _branches(parts: Sequence[Sketch], vote: str) -> Sketch:
    """Parts side by side; they meet in a circle that holds `vote`, if there is one."""
    if len(parts) > MOST_BRANCHES:
        parts = [*parts[:3], Sketch(0, 7, 7, (Text((0, -2), r"$\vdots$"),)), parts[-1]]
    width = max(part.width for part in parts) + 2 * GAP
    heights = [0.0]
    for upper, lower in pairwise(parts):
        heights.append(heights[-1] + upper.below + SPACE + lower.above)
    half = heights[-1] / 2
    shapes: list[Shape] = [wire((x, -half), (x, half)) for x in (0, width)]
    for part, y in zip(parts, heights, strict=True):
        shapes += moved(_stretched(part, width).shapes, 0, y - half)
    if vote:
        size = 10 + 4.6 * len(vote)
        centre = (width + GAP + size / 2, 0.0)
        shapes += [wire((width, 0), centre), Ellipse(centre, size, 22), Text(centre, vote, 9)]
        width += GAP + size
    return Sketch(width, half + parts[0].above, half + parts[-1].below, tuple(shapes))


def _bridge(arms: Sequence[Sketch]) -> Sketch:
    *sides, across = arms
    # A single component stands in the upright wire; anything larger lies between the arms on a zigzag.
    span = 0 if across.shapes[2:] == () else across.width + 2 * GAP
    arm = max(side.width for side in sides) + 2 * GAP + (0 if span else across.width / 2)
    top = -(max(sides[0].below, sides[1].below) + SPACE / 2 + across.above)
    bottom = max(sides[2].above, sides[3].above) + SPACE / 2 + across.below
    width = 2 * arm + span
    shapes: list[Shape] = [wire((x, top), (x, bottom)) for x in (0, width)]
    for index, side in enumerate(sides):
        shapes += moved(
            _stretched(side, arm).shapes, (arm + span) * (index % 2), top if index < 2 else bottom
        )
    shapes += [wire((arm, top), (arm, 0)), wire((arm + span, 0), (arm + span, bottom))]
    if span:
        shapes += [wire((arm, y), (arm + span, y)) for y in (top, bottom)]
        shapes += moved(_stretched(across, span).shapes, arm, 0)
    else:
        shapes += moved(across.shapes, arm - across.width / 2, 0)
    shapes += [dot((arm, top)), dot((arm + span, bottom))]
    above, below = max(sides[0].above, sides[1].above), max(sides[2].below, sides[3].below)
    return Sketch(width, above - top, below + bottom, tuple(shapes))


def _in_series(gate: Gate) -> list[Sketch]:
    if len(gate.parts) <= MOST_IN_SERIES:
        return [_sketch(part) for part in gate.parts]
    return [
        *map(_sketch, gate.parts[:3]),
        Sketch(22, 5, 5, (Text((11, 0), r"$\cdots$"),)),
        _sketch(gate.parts[-1]),
    ]


def _sketch(structure: Structure) -> Sketch:
    match structure:
        case str():
            width = box_width(structure)
            return Sketch(width, BOX_HEIGHT / 2, BOX_HEIGHT / 2, box(structure, (width / 2, 0)))
        case Network():
            return network_sketch(structure)
        case Complex():
            arms, modules = bridge_arms(structure.core), dict(structure.modules)
            return _bridge([_sketch(modules[arm]) for arm in arms]) if arms else _sketch(structure.whole)
    if structure.is_series:
        return _in_a_row(_in_series(structure))
    vote = f"{structure.k}/{len(structure.parts)}" if structure.is_vote else ""
    return _branches([_sketch(part) for part in structure.parts], vote)


def _rows(structure: Structure) -> list[Sketch]:
    """A long series is broken into rows, like a line of text."""
    rows: list[list[Sketch]] = [[]]
    for part in (
        _in_series(structure) if isinstance(structure, Gate) and structure.is_series else [_sketch(structure)]
    ):
        if rows[-1] and sum(other.width + GAP for other in rows[-1]) + part.width > ROW_WIDTH:
            rows.append([])
        rows[-1].append(part)
    return [_in_a_row(row) for row in rows]


def block_drawing(structure: Structure) -> Drawing:
    rows = _rows(structure)
    lead = 1.5 * GAP
    shapes: list[Shape] = [wire((-lead, 0), (0, 0)), Ellipse((-lead, 0), 4, 4), *rows[0].shapes]
    y = 0.0
    for upper, lower in pairwise(rows):
        between = y + upper.below + GAP
        start, end = (upper.width, y), (0.0, y := between + GAP + lower.above)
        turn = upper.width + GAP
        shapes += [wire(start, (turn, start[1]), (turn, between), (-GAP, between), (-GAP, y), end)]
        shapes += moved(lower.shapes, 0, y)
    exit_x = rows[-1].width
    return Drawing((*shapes, wire((exit_x, y), (exit_x + lead, y)), Ellipse((exit_x + lead, y), 4, 4)))
