import itertools
import random

import numpy
import pytest

from reliexam.derivation.blocks import Figure, Table
from reliexam.derivation.figures import Ellipse, Path, Text
from reliexam.render.layout import prose_width


def random_rates(size, count):
    draw = random.Random(size)
    moves = {(i, (i + 1) % size) for i in range(size)}
    while len(moves) < count:
        moves.add(tuple(draw.sample(range(size), 2)))
    return {move: draw.choice(["0.25", "2 mu", "lambda + mu"]) for move in sorted(moves)}


def blocks(solved, model):
    parameters = {"lambda": "positive", "mu": "positive"}
    return (
        solved(parameters=parameters, given={"M": model}, find={"x": "state_diagram(M)"}).questions[0].working
    )


def shapes(solved, model):
    drawing = next(block for block in blocks(solved, model) if isinstance(block, Figure)).picture
    return ([s for s in drawing.shapes if isinstance(s, kind)] for kind in (Ellipse, Path, Text))


def along(path):
    s = numpy.linspace(0, 1, 200)[:, None]
    a, b, c, d = numpy.array(path.points)
    return (1 - s) ** 3 * a + 3 * s * (1 - s) ** 2 * b + 3 * s**2 * (1 - s) * c + s**3 * d


def half_size(text):
    return numpy.array([prose_width(text.text), 1]) * text.size / 2


def filling(text):
    return text.centre + half_size(text) * list(itertools.product(numpy.linspace(-1, 1, 9), repeat=2))


def depth(state, points):
    """Below 1 inside the ellipse."""
    return (((points - state.centre) / (state.width / 2, state.height / 2)) ** 2).sum(axis=1)


def assert_legible(solved, model, transitions):
    states, arrows, texts = shapes(solved, model)
    labels = [text for text in texts if text.text.startswith("$")]
    assert len(arrows) == len(labels) == transitions
    for one, other in itertools.combinations(texts, 2):
        assert (abs(numpy.subtract(one.centre, other.centre)) >= half_size(one) + half_size(other)).any()
    for label in labels:
        assert all(depth(state, filling(label)).min() > 1 for state in states)
        assert all(
            (abs(along(arrow) - label.centre) > half_size(label)).any(axis=1).all() for arrow in arrows
        )
    for name in set(texts) - set(labels):
        assert any(depth(state, filling(name)).max() < 1.05 for state in states)
    assert all(depth(state, along(arrow)).min() > 0.98 for state in states for arrow in arrows)


@pytest.mark.slow
@pytest.mark.parametrize("size", range(2, 10))
def test_nothing_overlaps_in_a_process(solved, process, size):
    rates = random_rates(size, 2 * size - 2)
    assert_legible(solved, process(rates), len(rates))


@pytest.mark.slow
@pytest.mark.parametrize("size", [2, 4, 5])
def test_nothing_overlaps_in_a_full_chain(solved, chain, size):
    assert_legible(solved, chain([[1 / size] * size] * size), size**2)


def test_long_names_fit_and_down_states_are_shaded(solved):
    rates = {"both working -> one in repair": 2, "one in repair -> DOWN": 1, "DOWN -> both working": 5}
    names = ["both working", "one in repair", "DOWN"]
    model = {"type": "markov_process", "states": names, "rates": rates, "up": names[:2]}
    assert_legible(solved, model, 3)
    assert [state.fill for state in next(shapes(solved, model))] == ["white", "white", "grey"]


def test_too_many_arrows_get_a_table_instead_of_labels(solved, chain):
    assert any(isinstance(block, Table) for block in blocks(solved, chain([[0.125] * 8] * 8)))
