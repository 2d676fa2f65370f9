"""Diagrams show every component, with no two boxes overlapping and no wire through a box."""

from itertools import combinations, pairwise

import pytest

from reliexam.derivation.figures import TEXT_WIDTH, Box, Ellipse, Path, Text
from reliexam.topics.systems.drawing.blocks import block_drawing
from reliexam.topics.systems.drawing.fault_tree import fault_tree_drawings
from reliexam.topics.systems.logic.modules import simplest
from reliexam.topics.systems.logic.structure import from_sets, occurrences
from reliexam.topics.systems.reading.gates import read_gates
from reliexam.topics.systems.reading.networks import read_edges, read_links

PAIRS = read_gates("series(" + ", ".join(f"parallel(a{i}, b{i})" for i in range(30)) + ")", False, int)
NESTED = read_gates(
    "series(k_out_of_n(2, [A, series(B, C), D]), parallel(Controller, series(E, parallel(F, G))))", False, int
)
COMPLETE = read_edges(
    {str(i): list(pair) for i, pair in enumerate(combinations(["in", "a", "b", "c", "out"], 2))}
)
MESH = read_links(
    [
        link.split("-")
        for link in ["in-A", "in-B", "in-C", "A-D", "B-D", "B-E", "C-E", "C-F", "D-out", "E-out", "F-out"]
    ]
)


def inside(point, box):
    return (
        abs(point[0] - box.centre[0]) < box.width / 2 - 0.1
        and abs(point[1] - box.centre[1]) < box.height / 2 - 0.1
    )


def assert_apart(shapes):
    for a, b in combinations(shapes, 2):
        assert not inside(a.centre, Box(b.centre, a.width + b.width, a.height + b.height))


@pytest.mark.parametrize(
    "structure",
    [PAIRS, NESTED, COMPLETE, MESH, simplest(from_sets(["12", "34", "1564", "3562"], cuts=False))],
)
def test_block_diagrams(structure):
    shapes = block_drawing(structure).shapes
    boxes = [shape for shape in shapes if isinstance(shape, Box)]
    labels = [shape.text for shape in shapes if isinstance(shape, Text) and "/" not in shape.text]
    assert sorted(labels) == sorted(occurrences(structure))
    assert_apart(boxes)
    assert max(box.centre[0] for box in boxes) < 1.2 * TEXT_WIDTH
    for start, end in (
        pair for shape in shapes if isinstance(shape, Path) for pair in pairwise(shape.points)
    ):
        along = [[a + (b - a) * step / 20 for a, b in zip(start, end, strict=True)] for step in range(21)]
        assert not [
            box
            for box in boxes
            if box.centre not in (start, end)
            and not any(inside(e, box) for e in (start, end))
            and any(inside(p, box) for p in along)
        ]


@pytest.mark.parametrize("structure", [PAIRS, NESTED])
def test_fault_trees_fit_the_page(structure):
    drawings = fault_tree_drawings(structure, {})
    labels = {shape.text for drawing in drawings for shape in drawing.shapes if isinstance(shape, Text)}
    assert labels >= {*occurrences(structure), "AND", "OR", "Top event"}
    for drawing in drawings:
        events = [shape for shape in drawing.shapes if isinstance(shape, Box | Ellipse)]
        assert_apart(events)
        assert max(e.centre[0] for e in events) - min(e.centre[0] for e in events) < 1.2 * TEXT_WIDTH
