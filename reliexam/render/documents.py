"""A solution as the source of a LaTeX, Typst or HTML document."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from reliexam.derivation.blocks import Table
from reliexam.derivation.figures import Picture
from reliexam.derivation.solution import Solution
from reliexam.render.figures.pictures import PictureFile, named, picture_file, picture_html
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.layout import laid_out, prose_width
from reliexam.render.maths.breaking import broken
from reliexam.render.templating import fill
from reliexam.render.writers import HtmlWriter, LatexWriter, TextWriter, TypstWriter

PHONE_ROOM = 15  # ems; a browser sets these pieces side by side where there is space
UNBROKEN = 10_000
_WORDS_FILE = "foreign-words-go-here"


@dataclass(frozen=True)
class Edition:
    """Which sheet to make of a solution: the key or the question paper, and for whom."""

    paper: bool = False
    student_name: str = ""
    student_id: str = ""
    variant: str = ""
    templates: Path | None = None


@dataclass
class Document:
    """`files` are the figures that the source refers to, by name."""

    source: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def figure(self, picture: Picture) -> PictureFile:
        file = picture_file(picture)
        self.files[file.name] = file.content
        return file

    def report_missing(self, characters: set[str]) -> None:
        self.warnings += [
            f"no font has '{c}', so it is printed as [U+{ord(c):04X}]; install a font that has it"
            for c in sorted(characters)
        ]


def _filled(
    language: str, name: str, solution: Solution, edition: Edition, writer: TextWriter, **more: Any
) -> str:
    helpers = {
        "prose": writer.prose,
        "maths": writer.maths,
        "verbatim": writer.verbatim,
        "laid_out": laid_out,
    }
    return fill(language, name, edition.templates, exam=solution, edition=edition, **helpers | more)


def _latex_table(writer: LatexWriter, table: Table, breakable: bool) -> str:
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


def latex_document(solution: Solution, edition: Edition) -> Document:
    document, writer = Document(), LatexWriter()
    extras = {"figure": document.figure, "tabular": partial(_latex_table, writer), "words_file": _WORDS_FILE}
    document.source = _filled("latex", "sheet.tex", solution, edition, writer, **extras)
    name = "none"
    if writer.foreign:
        pages = "#pagebreak()".join(map(TypstWriter().words, writer.foreign))
        file = named(compile_typst(fill("typst", "words.typ", edition.templates, pages=pages)), "pdf")
        name, document.files[file.name] = file.name, file.content
    document.source = document.source.replace(_WORDS_FILE, name, 1)
    document.report_missing(writer.missing)
    return document


def typst_document(solution: Solution, edition: Edition) -> Document:
    document, writer = Document(), TypstWriter()
    document.source = _filled("typst", "sheet.typ", solution, edition, writer, figure=document.figure)
    document.report_missing(writer.missing)
    return document


def html_helpers() -> dict[str, Any]:
    """What the macros of `blocks.html` need."""
    writer, text = HtmlWriter(), TextWriter()
    return {
        "prose": writer.prose,
        "maths": writer.maths,
        "verbatim": writer.verbatim,
        "spoken": lambda prose: writer.verbatim(text.prose(prose)),
        "laid_out": partial(laid_out, room=UNBROKEN),
        "chunks": partial(broken, room=PHONE_ROOM, certain=False),
        "picture": lambda figure: picture_html(figure.picture, text.prose(figure.description)),
    }


def html_document(solution: Solution, edition: Edition) -> Document:
    return Document(
        fill("html", "sheet.html", edition.templates, exam=solution, edition=edition, **html_helpers())
    )
