"""A solution as the source of a Typst document."""

from reliexam.derivation.solution import Solution
from reliexam.render.documents import Document, Edition, template_helpers
from reliexam.render.formats.typst.writer import TypstWriter
from reliexam.render.templating import fill


def typst_document(solution: Solution, edition: Edition) -> Document:
    document, writer = Document(), TypstWriter()
    helpers = template_helpers(writer) | {"figure": document.figure}
    document.source = fill("typst", "sheet.typ", edition.templates, exam=solution, edition=edition, **helpers)
    document.warnings = writer.warnings()
    return document
