"""What `show` adds to a statement."""

import re
from dataclasses import replace

from sympy import Basic

from reliexam.derivation import Model, listed
from reliexam.derivation.blocks import Block, Display, Figure, Paragraph, Table
from reliexam.derivation.figures import Drawing, Plot, Series, Text
from reliexam.formula import Known, latex, resolve
from reliexam.formula.print.style import styled
from reliexam.formula.tree import written as w
from reliexam.markup.prose import marks
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.scope import Declared, Found
from reliexam.solver.evaluation.where import split_where
from reliexam.spec.images import image_figure, image_named
from reliexam.spec.nodes import Node

DESCRIBED_POINTS = 11


def _maths_in(block: Block) -> list[str]:
    match block:
        case Display(lines):
            return list(lines)
        case Paragraph(text):
            texts = [text]
        case Table(header, rows):
            texts = [*header, *(cell for row in rows for cell in row)]
        case Figure(Drawing(shapes)):
            texts = [shape.text for shape in shapes if isinstance(shape, Text)]
        case _:
            texts = []
    return [source for text in texts for _, _, source in marks(text) if source]


def _values_of_symbols(blocks: list[Block], evaluator: Evaluator) -> list[Block]:
    """A matrix shown in p and q is no use on a question paper without their values."""
    maths = re.sub(
        r"\\text\{[^{}]*\}", "", " ; ".join(source for block in blocks for source in _maths_in(block))
    )
    stated = []
    for definition in list(evaluator.usage.names.values()):
        known = evaluator.declared(definition) if isinstance(definition, Declared) else None
        name = rf"(?<![A-Za-z\\{{]){re.escape(latex(known))}(?![A-Za-z_])" if isinstance(known, Known) else ""
        if name and re.search(name, maths) and not re.search(rf"{name}\s*(=|\\approx)\s*-?\d", maths):
            with styled(evaluator.style):
                stated.append(f"${latex(known)} = {latex(resolve(known), small=True)}$")
    return [Paragraph(f"Here {listed(stated)}.")] if stated else []


def _described(series: Series) -> str:
    chosen = sorted(
        {round(i * (len(series.x) - 1) / (DESCRIBED_POINTS - 1)) for i in range(DESCRIBED_POINTS)}
    )
    points = ", ".join(f"({series.x[i]:.3g}, {series.y[i]:.3g})" for i in chosen)
    return f"{series.label or 'It'} passes through {points}."


def _without_reading(figure: Figure) -> Figure:
    """In a statement, a plot must not give away what the student is to read from it."""
    plot = figure.picture
    if not isinstance(plot, Plot):
        return replace(figure, caption="")
    kept = tuple(series for series in plot.series if series.kind != "flagged")
    curves = " ".join(_described(series) for series in kept if series.x and series.kind != "guide")
    return Figure(replace(plot, series=kept), f"Plot of {plot.y_label} against {plot.x_label}. {curves}")


def shown(node: Node, evaluator: Evaluator) -> list[Block]:
    """One entry of `show`: an image, a model's data, a query's figure, or a formula."""
    if (image := image_named(node.text("show"))) is not None:
        return [image_figure(node, image)]
    earlier = evaluator.scope.get(str(node.content).strip())
    if isinstance(earlier, Found) and earlier.result and earlier.result.value is None:
        node = earlier.node  # a figure that was an answer is drawn again
    sheet = evaluator.work.scratch()
    formula, inner, _ = split_where(node, replace(evaluator, work=sheet))
    meaning = inner.meaning(formula)
    figures: list[Block] = [_without_reading(block) for block in sheet.blocks if isinstance(block, Figure)]
    if figures:
        return figures + _values_of_symbols(figures, inner)
    with styled(inner.style), node.locating():
        if isinstance(meaning, Model):
            data = sheet.scratch()
            meaning.show(data)
            return data.blocks + _values_of_symbols(data.blocks, inner)
        if isinstance(meaning, list) and meaning and all(isinstance(row, list) for row in meaning):
            meaning = w.Grid(*meaning) if all(isinstance(x, Basic) for row in meaning for x in row) else None
        if not isinstance(meaning, Basic):
            raise node.error("show takes a model, a query that draws a figure, a formula, or image(file.png)")
        named = f"{latex(meaning)} = " if isinstance(meaning, w.Label | Known) else ""
        return [Display([named + latex(resolve(meaning) if named else meaning)])]
