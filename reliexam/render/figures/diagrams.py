"""Diagrams, drawn by the embedded engine so that their labels are set like the sheet's own maths."""

import math
from typing import Literal

from reliexam.derivation import figures as f
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.formats.typst.writer import TypstWriter
from reliexam.render.layout import prose_width

PADDING = 3
ARROW_LENGTH, ARROW_HALF_WIDTH = 6.0, 2.2
_FILLS = {"none": "none", "white": "white", "grey": "luma(220)", "black": "black"}


def _corners(shape: f.Shape) -> list[f.XY]:
    if isinstance(shape, f.Path):
        return _on_curve(shape.points) if shape.curved else list(shape.points)
    x, y = shape.centre
    if isinstance(shape, f.Text):
        wide, high = 1.1 * prose_width(shape.text) * shape.size, 1.5 * shape.size
    else:
        wide, high = shape.width, shape.height
    return [(x - wide / 2, y - high / 2), (x + wide / 2, y + high / 2)]


def _on_curve(points: tuple[f.XY, ...]) -> list[f.XY]:
    samples = []
    for start in range(0, len(points) - 3, 3):
        for s in (step / 10 for step in range(11)):
            weights = ((1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s * s * (1 - s), s**3)
            x, y = (
                sum(w * p[axis] for w, p in zip(weights, points[start:], strict=False)) for axis in (0, 1)
            )
            samples.append((x, y))
    return samples


def bounds(drawing: f.Drawing) -> tuple[float, float, float, float]:
    """Left, top, width and height."""
    xs, ys = zip(*[point for shape in drawing.shapes for point in _corners(shape)] or [(0, 0)], strict=True)
    return (
        min(xs) - PADDING,
        min(ys) - PADDING,
        max(xs) - min(xs) + 2 * PADDING,
        max(ys) - min(ys) + 2 * PADDING,
    )


def _point(point: f.XY) -> str:
    return f"({point[0]:.2f}pt, {point[1]:.2f}pt)"


def _stroke(dashed: bool) -> str:
    return '(thickness: 0.6pt, dash: "dashed")' if dashed else "0.6pt"


def _arrowhead(points: tuple[f.XY, ...]) -> f.Path:
    x, y = points[-1]
    before = next((p for p in points[-2::-1] if math.dist(p, (x, y)) >= ARROW_LENGTH), points[0])
    angle = math.atan2(y - before[1], x - before[0])
    back = (x - ARROW_LENGTH * math.cos(angle), y - ARROW_LENGTH * math.sin(angle))
    dx, dy = -ARROW_HALF_WIDTH * math.sin(angle), ARROW_HALF_WIDTH * math.cos(angle)
    return f.Path(
        ((x, y), (back[0] + dx, back[1] + dy), (back[0] - dx, back[1] - dy)), closed=True, fill="black"
    )


def _path(path: f.Path) -> str:
    points = [_point(point) for point in path.points]
    cubics = (f"curve.cubic({', '.join(points[i : i + 3])})" for i in range(1, len(points) - 2, 3))
    moves = [
        f"curve.move({points[0]})",
        *(cubics if path.curved else (f"curve.line({p})" for p in points[1:])),
    ]
    moves += ['curve.close(mode: "straight")'] * path.closed
    drawn = f"#place(curve(stroke: {_stroke(path.dashed)}, fill: {_FILLS[path.fill]}, {', '.join(moves)}))"
    return drawn + (_path(_arrowhead(tuple(_corners(path)))) if path.arrow else "")


def _shape(shape: f.Shape) -> str:
    if isinstance(shape, f.Path):
        return _path(shape)
    fill = _FILLS[shape.fill]
    if isinstance(shape, f.Text):
        text = TypstWriter().prose(shape.text)
        body = f"box(fill: {fill}, outset: 1.5pt, text(size: {shape.size}pt)[{text}])"
    else:
        kind, dashed = ("rect", shape.dashed) if isinstance(shape, f.Box) else ("ellipse", False)
        size = f"width: {shape.width:.2f}pt, height: {shape.height:.2f}pt"
        body = f"{kind}({size}, fill: {fill}, stroke: {_stroke(dashed)})"
    return f"#at{_point(shape.centre)[:-1]}, {body})"


def draw(drawing: f.Drawing, format: Literal["pdf", "svg"]) -> bytes:
    left, top, wide, high = bounds(drawing)
    shapes = "\n".join(map(_shape, drawing.shapes))
    return compile_typst(
        f"""#set document(date: none)
#set page(width: {wide:.2f}pt, height: {high:.2f}pt, margin: 0pt, fill: none)
#set text(font: "New Computer Modern", size: 10pt)
#let at(x, y, body) = place(dx: x - 1000pt, dy: y - 1000pt,
  box(width: 2000pt, height: 2000pt, align(center + horizon, body)))
#place(dx: {-left:.2f}pt, dy: {-top:.2f}pt, box(width: 100%, height: 100%)[{shapes}])""",
        format,
    )
