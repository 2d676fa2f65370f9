"""A solution as text for the terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from click import style

from reliexam.derivation import blocks as b
from reliexam.derivation.solution import Section, Solution
from reliexam.markup.maths import parse_maths
from reliexam.render.layout import all_rows, right_side, sign_of
from reliexam.render.writers import TextWriter

COLUMNS = 90  # beside the indentation
_writer = TextWriter()


def maths_text(source: str) -> str:
    return _writer.maths(parse_maths(source)).strip()


def _wrapped(text: str, first: str = "") -> list[str]:
    rest = " " * len(first)
    return textwrap.wrap(
        text, COLUMNS, initial_indent=first, subsequent_indent=rest, break_long_words=False
    ) or [first]


def _working(working: b.Working) -> Iterator[str]:
    lefts = [maths_text(step.left) for step in working.steps]
    margin = max((len(left) for left in lefts if len(left) < 36), default=0)
    for step, left in zip(working.steps, lefts, strict=True):
        if len(left) > margin:
            yield from _wrapped(left, "  ")
        lead = f"  {left if len(left) <= margin else '':>{margin}} {maths_text(sign_of(step))} "
        *lines, last = _wrapped(maths_text(right_side(step, working)), lead)
        yield from lines
        yield last + (style(f"    [{_writer.prose(step.over)}]", dim=True) if step.over else "")


def _table(table: b.Table) -> Iterator[str]:
    rows = [[_writer.prose(cell) for cell in row] for row in all_rows(table)]
    widths = [max(len(row[i]) for row in rows if i < len(row)) for i in range(max(map(len, rows)))]
    for row in rows:
        yield "  " + "  ".join(cell.rjust(size) for cell, size in zip(row, widths, strict=False))


def _blocks(blocks: Sequence[b.Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case b.Heading(text, aside):
                yield ""
                yield style(f"• {_writer.prose(text)}", bold=True) + (
                    f" ({_writer.prose(aside)})" if aside else ""
                )
            case b.Paragraph(text):
                yield from _wrapped(_writer.prose(text))
            case b.Bullets(items):
                yield from (line for item in items for line in _wrapped(_writer.prose(item), "  - "))
            case b.Display(lines):
                yield from (piece for line in lines for piece in _wrapped(maths_text(line), "  "))
            case b.Working():
                yield from _working(block)
            case b.Table():
                yield from _table(block)
            case b.Figure():
                yield from _wrapped(f"[Figure: {_writer.prose(block.description)}]", "  ")


def _section(section: Section) -> Iterator[str]:
    part = section.place.part
    label, indent = (f"  ({part})", " " * 6) if part else (f"{section.place.question}.", " " * 3)
    yield ""
    yield style(label, bold=True) + (
        f"  [{section.points} point{'s' * (section.points != '1')}]" if section.points else ""
    )
    yield from (f"{indent}{line}".rstrip() for line in _blocks([*section.statement, *section.working]))


def as_text(solution: Solution) -> str:
    """With ANSI styles, which `click.echo` drops when it is not writing to a terminal."""
    title = [style(_writer.prose(solution.title), bold=True)] if solution.title else []
    header = filter(None, (solution.course, solution.date, solution.duration, *solution.instructions))
    body = (line for section in solution.sections for line in _section(section))
    return "\n".join([*title, *map(_writer.prose, header), *body])
