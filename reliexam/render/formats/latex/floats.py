"""Tables in LaTeX."""

from reliexam.derivation.blocks import Table
from reliexam.render.formats.latex.writer import LatexWriter
from reliexam.render.layout import prose_width


def tabular_of(writer: LatexWriter, table: Table, breakable: bool) -> str:
    from pylatex import LongTable, NoEscape, Tabular

    count = max(map(len, (table.header, *table.rows)))
    tabular = (LongTable if breakable else Tabular)(
        "l" + "c" * (count - 1) if table.row_headings else "c" * count, booktabs=True
    )
    for row in filter(None, (table.header, *table.rows)):
        tabular.add_row([NoEscape(f"{{{writer.prose(cell)}}}") for cell in row], strict=False)
        if row is table.header:
            tabular.add_hline()
    *rows, end = tabular.dumps().split("\\\\%\n")
    # No page break leaves fewer than four rows on either side.
    kept = (breakable and not 3 < i < len(rows) - 4 for i in range(len(rows)))
    text = "".join(row + ("\\\\*\n" if keep else "\\\\\n") for row, keep in zip(rows, kept, strict=True))
    if breakable and table.header:
        # The header repeats on a new page. In a single run it learns the columns' widths from an unseen row.
        widest = (max(column, key=prose_width) for column in zip(*table.rows, strict=False))
        ruler = "&".join(f"{{{writer.prose(cell)}}}" for cell in widest) + "\\kill\n"
        text = text.replace("\\toprule", ruler + "\\toprule", 1).replace("\\midrule", "\\midrule\\endhead", 1)
    return text + end
