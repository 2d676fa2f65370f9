"""Tables and figures, built with PyLaTeX. They stay where they stand, since each is a step of the working.

PyLaTeX is imported on use, so that the other formats start without it.
"""

from collections.abc import Iterable

from reliexam.derivation.blocks import Figure, Table
from reliexam.render.documents import Document
from reliexam.render.formats.latex.writer import LatexWriter
from reliexam.render.layout import all_rows, prose_width

FEWEST_ROWS = 5  # on either side of a page break, counting the header
NARROWEST_CAPTION = 150  # points


def tabular(writer: LatexWriter, table: Table, breakable: bool) -> str:
    from pylatex import LongTable, NoEscape, Tabular
    from pylatex.utils import dumps_list

    def cells(row: Iterable[str]) -> list[str]:
        # The braces keep a first [ or * from being read as a part of the \\ before it.
        return [NoEscape(f"{{{writer.prose(cell)}}}") for cell in row]

    rows = all_rows(table)
    columns = ("l" if table.row_headings else "c") + "c" * (max(map(len, rows)) - 1)
    built = (LongTable if breakable else Tabular)(columns, booktabs=True)
    for count, row in enumerate(rows, 1):
        built.add_row(cells(row), strict=False)
        if breakable and 0 < min(count, len(rows) - count) < FEWEST_ROWS:
            built[-1] += NoEscape("*")  # no page break after this row
        if row is table.header:
            built.add_hline()
            if breakable:
                # The header repeats. In a single run it learns the columns' widths from an unseen row.
                widest = (max(column, key=prose_width) for column in zip(*table.rows, strict=False))
                built.append(dumps_list(cells(widest), token="&") + NoEscape(r"\kill"))
                built.end_table_header()
    return built.dumps()


def minipage(writer: LatexWriter, document: Document, figure: Figure) -> str:
    """The picture over its caption, in a box that can stand beside others."""
    from pylatex import MiniPage, NoEscape, StandAloneGraphic

    file = document.figure(figure.picture)
    width = max(file.width, NARROWEST_CAPTION) if figure.caption else file.width
    box = MiniPage(width=f"{width}bp", pos="c", align="c")
    box.append(StandAloneGraphic(file.name, f"width={file.width}bp"))
    if figure.caption:
        box.append(NoEscape(rf"\par\smallskip{{\small {writer.prose(figure.caption)}\par}}"))
    return box.dumps()
