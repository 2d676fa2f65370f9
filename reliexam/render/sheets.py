"""Writing one sheet's files."""

from dataclasses import dataclass, field
from pathlib import Path

from reliexam.derivation.solution import Solution
from reliexam.files.atomic import holds, write_atomically
from reliexam.render.documents import Edition
from reliexam.render.formats import Engine, Format
from reliexam.render.formats.html import html_page
from reliexam.render.formats.latex.document import latex_document, write_latex
from reliexam.render.formats.pdf import write_pdf


@dataclass
class WrittenSheet:
    """`path` is the file that was asked for."""

    path: Path
    warnings: list[str] = field(default_factory=list)


def write_sheet(
    solution: Solution,
    edition: Edition,
    folder: Path,
    stem: str,
    format: Format = "pdf",
    engine: Engine = "auto",
) -> WrittenSheet:
    """Write `<stem>-solutions` or `<stem>-paper`."""
    path = folder / f"{stem}-{'paper' if edition.paper else 'solutions'}.{format}"
    match format:
        case "pdf":
            return WrittenSheet(path, write_pdf(solution, edition, path, engine))
        case "tex":
            return WrittenSheet(path, write_latex(solution, edition, path).warnings)
        case "html":
            return WrittenSheet(write_atomically(path, html_page(solution, edition)))


def is_current(solution: Solution, edition: Edition, path: Path) -> bool:
    """Whether a .tex or .html file holds just what would be written there."""
    is_html = path.suffix == ".html"
    source = html_page(solution, edition) if is_html else latex_document(solution, edition).source
    return holds(path, source.encode("utf-8"))
