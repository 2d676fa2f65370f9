"""The state diagram: the best of several arrangements in which every label stands clear."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from reliexam.derivation import Work, literal, rule
from reliexam.derivation.figures import TEXT_WIDTH, XY, Drawing, Ellipse, Path, Shape, Text
from reliexam.errors import Refusal
from reliexam.formula import latex
from reliexam.topics.catalogue import query
from reliexam.topics.markov.drawing.placement import Pair, Places, arrangements
from reliexam.topics.markov.drawing.routing import Footprint, NoRoom, Routes
from reliexam.topics.markov.model import Markov, MarkovChain

MOST_STATES = 16
MOST_LABELS = 42
NAME_SIZE, LABEL_SIZE = 10, 9
SMALLEST_STATE = 26
LONGEST_LINE = 9  # characters of a name, past which it is broken at a space
WIDEST = 1.25 * TEXT_WIDTH  # scaled down further, the labels are too small to read
USUAL_HEIGHT, TALLEST = 200, 430
SPREADS = (1.0, 1.3, 1.6, 2.0, 2.4, 2.8)
EMS = {c: width for chars, width in (("+-", 1.25), (".,il ", 0.3), ("mwMW", 0.95)) for c in chars}

ARROWS = rule("state_diagram", "an arrow for each transition")


def _extent(prose: str, size: float) -> complex:
    """A generous estimate of the width and height of a line."""
    text = re.sub(r"\\(left|right|text|mathrm)\b|[{}]", "", prose.replace(r"\times", "+"))
    text = re.sub(r"\\[a-zA-Z]+ ?", "n", text)
    if prose.startswith("$"):
        text = re.sub(r"[$ ^_]", "", text)
    ems = sum(EMS.get(c, 0.95 if ord(c) > 0x2000 else 0.76 if c.isupper() else 0.54) for c in text)
    return complex(ems, 1.25 if re.search(r"[_^(/]", prose) else 1.0) * size


def _lines(name: str) -> list[str]:
    gaps = [found.start() for found in re.finditer(" ", name)]
    if len(name) <= LONGEST_LINE or not gaps:
        return [name]
    middle = min(gaps, key=lambda gap: abs(gap - len(name) / 2))
    return [name[:middle], name[middle + 1 :]]


def _state_size(names: Sequence[list[str]]) -> complex:
    width = max(_extent(line, NAME_SIZE).real for lines in names for line in lines)
    if max(map(len, names)) > 1:
        return complex(1.25 * width + 6, 40)
    return complex(max(SMALLEST_STATE, 1.05 * width + 10), SMALLEST_STATE + 2 * (width > 20))


@dataclass(frozen=True)
class DiagramLayout:
    routes: Routes
    labels: Mapping[Pair, Footprint]

    @cached_property
    def size(self) -> complex:
        import numpy

        areas = [*self.routes.states, *self.labels.values()]
        corners = [area.centre + side * area.size / 2 for area in areas for side in (-1, 1)]
        points = numpy.concatenate([corners, *(arrow.points for arrow in self.routes.arrows.values())])
        return complex(numpy.ptp(points.real), numpy.ptp(points.imag))

    @property
    def cost(self) -> float:
        arcs = [arrow for (i, j), arrow in self.routes.arrows.items() if i != j]
        lengths = sum(abs(arrow.controls[3] - arrow.controls[0]) / 150 + 2 * arrow.turn**2 for arrow in arcs)
        too_wide = max(0, self.size.real - TEXT_WIDTH) / 100 + 100 * max(0, self.size.real / WIDEST - 1)
        return lengths + self.routes.crossings + too_wide + max(0, self.size.imag - USUAL_HEIGHT) / 50


def _spread_out(
    places: Places, size: complex, moves: Sequence[Pair], labels: Mapping[Pair, complex]
) -> DiagramLayout:
    """The arrangement at the closest spacing that leaves room for everything."""
    columns, rows = (max(axis) - min(axis) for axis in ([p.real for p in places], [p.imag for p in places]))
    least = 52 if rows else 46 if columns < 5 else 28
    gap = max([least, *(extent.real + 8 for (i, j), extent in labels.items() if i != j)])
    for spread in SPREADS:
        across, down = size.real + spread * gap, size.imag + spread * 50
        if down * rows > TALLEST or (spread > 1 and across * columns > WIDEST):
            break
        with suppress(NoRoom):
            routes = Routes([Footprint(complex(p.real * across, p.imag * down), size) for p in places], moves)
            return DiagramLayout(routes, routes.labels(labels))
    raise NoRoom


def lay_out(count: int, size: complex, labels: Mapping[Pair, complex]) -> DiagramLayout:
    """With its labels if they can be placed legibly, else without."""
    moves = list(labels)
    links = sorted({(min(move), max(move)) for move in moves if move[0] != move[1]})
    options = list(arrangements(count, links))
    for wanted in (labels, {}) if len(labels) <= MOST_LABELS else ({},):
        layouts = []
        for rank, places in enumerate(options):
            with suppress(NoRoom):
                layout = _spread_out(places, size, moves, wanted)
                layouts.append((layout.cost + 0.3 * rank, layout))
        if layouts:
            return min(layouts, key=lambda item: item[0])[1]
    raise Refusal("there are too many transitions for a readable diagram; show the matrix instead")


def _xy(point: complex) -> XY:
    return round(float(point.real), 2), round(float(point.imag), 2)


def _drawing(
    model: Markov, layout: DiagramLayout, names: Sequence[list[str]], texts: Mapping[Pair, str]
) -> Drawing:
    shapes: list[Shape] = []
    for i, (state, lines) in enumerate(zip(layout.routes.states, names, strict=True)):
        down = model.up is not None and i not in model.up
        shapes.append(Ellipse(_xy(state.centre), *_xy(state.size), "grey" if down else "white"))
        for row, line in enumerate(lines):
            shift = 1.1j * NAME_SIZE * (row - (len(lines) - 1) / 2)
            shapes.append(Text(_xy(state.centre + shift), literal(line), NAME_SIZE))
    shapes += [
        Path(tuple(map(_xy, a.controls)), curved=True, arrow=True) for a in layout.routes.arrows.values()
    ]
    shapes += [Text(_xy(box.centre), texts[move], LABEL_SIZE) for move, box in layout.labels.items()]
    return Drawing(tuple(shapes))


@query
def state_diagram(work: Work, model: Markov, /) -> None:
    """The state diagram, with each arrow's probability or rate, and the down states shaded."""
    if model.size > MOST_STATES:
        raise Refusal(f"a state diagram is drawn for at most {MOST_STATES} states, not {model.size}")
    texts = {(i, j): f"${latex(x, small=True)}$" for i, row in enumerate(model.rows) for j, x in row.items()}
    names = [_lines(name) for name in model.states.names]
    extents = {move: _extent(text, LABEL_SIZE) for move, text in texts.items()}
    layout = lay_out(model.size, _state_size(names), extents)
    what = "transition probabilities" if isinstance(model, MarkovChain) else "transition rates"
    caption = "Shaded: system down." if model.up is not None and len(model.up) < model.size else ""
    spoken = literal("; ".join(f"{model.states.names[i]} to {model.states.names[j]}" for i, j in texts))
    work.heading("State diagram")
    work.figure(_drawing(model, layout, names, texts), f"A state diagram with the arrows {spoken}.", caption)
    if texts and not layout.labels:
        work.say(f"The arrows are too many to label; their {what} follow.")
        model.show(work)
    work.establish(rf"{len(texts)} \text{{ transitions}}", ARROWS, set(layout.routes.arrows) == set(texts))
