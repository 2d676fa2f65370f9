"""A solution as the source of a LaTeX document."""

from functools import partial
from pathlib import Path

from reliexam.derivation.solution import Solution
from reliexam.files.atomic import holds, write_atomically
from reliexam.render.documents import Document, Edition, template_helpers
from reliexam.render.figures.pictures import named
from reliexam.render.formats.latex.floats import minipage, tabular
from reliexam.render.formats.latex.writer import LatexWriter
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.formats.typst.writer import TypstWriter
from reliexam.render.templating import fill, template_images

_WORDS_FILE = "foreign-words-go-here"


def latex_document(solution: Solution, edition: Edition) -> Document:
    document, writer = Document(), LatexWriter()
    helpers = template_helpers(writer) | {
        "tabular": partial(tabular, writer),
        "minipage": partial(minipage, writer, document),
        "figure": document.figure,  # users' copies of the first `blocks.tex` call this
        "words_file": _WORDS_FILE,
    }
    source = fill("latex", "sheet.tex", edition.templates, exam=solution, edition=edition, **helpers)
    name = "none"
    if writer.foreign:
        pages = "#pagebreak()".join(map(TypstWriter().words, writer.foreign))
        file = named(compile_typst(fill("typst", "words.typ", edition.templates, pages=pages)), "pdf")
        name, document.files[file.name] = file.name, file.content
    document.source, document.warnings = source.replace(_WORDS_FILE, name, 1), writer.warnings()
    return document


def write_latex(solution: Solution, edition: Edition, path: Path) -> Document:
    """The source, with its figures and the templates' pictures beside it."""
    document = latex_document(solution, edition)
    document.files |= template_images(edition.templates)
    document.write_figures(path.parent)
    # An unchanged source keeps its date, so that the PDF beside it is still seen to be current.
    if not (path.with_suffix(".pdf").is_file() and holds(path, document.source.encode("utf-8"))):
        write_atomically(path, document.source)
    return document
