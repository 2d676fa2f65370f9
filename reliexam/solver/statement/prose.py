"""The author's prose, with values inserted."""

import re
from dataclasses import replace
from itertools import groupby

from reliexam.derivation import Model, literal
from reliexam.derivation.blocks import Block, Bullets, Paragraph
from reliexam.errors import InputError
from reliexam.formula.print.style import styled
from reliexam.markup.prose import marks, parse_prose
from reliexam.solver.comparisons import is_comparison, truth
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.where import split_where
from reliexam.solver.statement.inserts import as_latex, fitted
from reliexam.spec.convert import describe
from reliexam.spec.nodes import Node, Problems

_INSERT = re.compile(r"\{\{(?![{\\])([^{}]*)\}\}")


def _outline(text: str) -> str:
    """The text with a stand-in of the same length for each insert: digits where it ends a range of prices."""

    def stand_in(found: re.Match[str]) -> str:
        return ("0" if text.endswith(("}}-$", "}}–$"), 0, found.start()) else "x") * len(found[0])

    return _INSERT.sub(stand_in, text)


def _with_prices_escaped(text: str) -> str:
    """The dollar of `${{ cost }}` must not pair up with the one that opens the inserted value."""
    marked = list(marks(_outline(text)))
    return re.sub(
        rf"\$(?={_INSERT.pattern})",
        lambda sign: "$" if any(start <= sign.start() < end for start, end, _ in marked) else r"\$",
        text,
    )


def prose(node: Node, what: str, evaluator: Evaluator) -> str:
    """The author's text with each `{{ formula }}` replaced by its value."""
    text = node.text(what).strip()

    def insert(found: re.Match[str]) -> str:
        formula, inner, _ = split_where(
            node.holding(found[1]), replace(evaluator, work=evaluator.work.scratch())
        )
        meaning = inner.meaning(formula)
        if isinstance(meaning, Model | dict) or meaning is None:
            raise node.error(f"{found[0]} cannot stand in the text, since it is {describe(meaning)}")
        with styled(inner.style), node.locating():
            meaning = truth(meaning) if is_comparison(meaning) else meaning
            meaning = str(meaning).lower() if isinstance(meaning, bool) else meaning
            shown = as_latex(meaning)
        if any(start < found.start() < end for start, end, _ in formulas):
            return fitted(shown, text[: found.start()], text[found.end() :])
        return literal(meaning) if isinstance(meaning, str) else f"${shown}$"

    def collected(found: re.Match[str]) -> str:
        with problems.collecting():
            try:
                return insert(found)
            except InputError as error:
                if not text[: found.start()].endswith(("}", "frac", "^", "_", "sqrt")):
                    raise
                hint = f" ({found[0]} inserts a value; for plain braces write {{ {{{found[1]}}} }})"
                raise InputError(replace(p, message=p.message + hint) for p in error.problems) from None
        return ""

    if unclosed := re.search(r"\{\{ \w[^{}]* \}(?!\})", text):
        raise node.error(f"'{unclosed[0]}' lacks a brace; an inserted value is written {{{{ name }}}}")
    problems, text = Problems(), _with_prices_escaped(text)
    formulas = list(marks(_outline(text)))
    filled = _INSERT.sub(collected, text)
    problems.raise_any()
    with node.locating():
        parse_prose(filled)
    return filled


def paragraphs(node: Node, what: str, evaluator: Evaluator) -> list[Block]:
    """Each line is a paragraph, or an item if it starts with a dash. A displayed formula stands apart."""
    text = prose(node, what, evaluator)
    for start, end, source in reversed(list(marks(text))):
        edge = "\n" * (source is not None and text.startswith(("$$", "\\["), start))
        text = text[:start] + edge + text[start:end].replace("\n", " ") + edge + text[end:]
    blocks: list[Block] = []
    lines = filter(None, map(str.strip, text.split("\n")))
    for is_item, group in groupby(lines, lambda line: line.startswith("- ")):
        run = list(group)
        blocks += [Bullets([line[2:] for line in run])] if is_item else map(Paragraph, run)
    return blocks
