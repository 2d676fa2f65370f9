"""Writing one sheet's files."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from reliexam.derivation.solution import Solution
from reliexam.errors import InputError, Problem
from reliexam.files.atomic import holds, write_atomically
from reliexam.render.documents import Document, Edition, html_document, latex_document, typst_document
from reliexam.render.errors import EngineError
from reliexam.render.formats.latex.engine import compile_latex, latex_is_installed
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.templating import overridden_languages, template_images

Engine = Literal["auto", "latex", "typst"]
Format = Literal["pdf", "tex", "html"]


@dataclass
class Sheet:
    """`path` is the file that was asked for."""

    path: Path
    warnings: list[str] = field(default_factory=list)


def _write_figures(document: Document, folder: Path) -> None:
    for name, content in document.files.items():
        path = folder / name
        if not path.is_file() or (not name.startswith("figure-") and path.read_bytes() != content):
            write_atomically(path, content)


def _pdf(
    solution: Solution, edition: Edition, latex: Document, engine: Engine, folder: Path
) -> tuple[bytes, list[str]]:
    warnings, own = [], overridden_languages(edition.templates)
    prefers_typst = "typst" in own and "latex" not in own
    if engine == "latex" or (engine == "auto" and not prefers_typst and latex_is_installed()):
        try:
            pdf, overfull = compile_latex(latex.source, latex.files)
            return pdf, overfull + ["your templates are for Typst, so LaTeX did not use them"] * prefers_typst
        except EngineError as error:
            if engine == "latex" or "latex" in own:  # the author's own LaTeX must not be passed over
                raise
            warnings.append(f"the embedded engine was used, since {error}")
    if "latex" in own and "typst" not in own:
        warnings.append("your templates are for LaTeX, so the embedded engine did not use them")
    document = typst_document(solution, edition)
    _write_figures(document, folder)
    return compile_typst(document.source, root=folder), warnings


def write_sheet(
    solution: Solution,
    edition: Edition,
    folder: Path,
    stem: str,
    format: Format = "pdf",
    engine: Engine = "auto",
) -> Sheet:
    """Write `<stem>-solutions` or `<stem>-paper`. A PDF comes with its `.tex`, which is kept if it fails."""
    name = f"{stem}-{'paper' if edition.paper else 'solutions'}"
    if format == "html":
        return Sheet(write_atomically(folder / f"{name}.html", html_document(solution, edition).source))
    latex = latex_document(solution, edition)
    latex.files |= template_images(edition.templates)
    _write_figures(latex, folder)
    source = folder / f"{name}.tex"
    # An unchanged source keeps its date, so that the PDF beside it is still seen to be current.
    if not (source.with_suffix(".pdf").is_file() and holds(source, latex.source.encode("utf-8"))):
        write_atomically(source, latex.source)
    if format == "tex":
        return Sheet(source, latex.warnings)
    try:
        pdf, warnings = _pdf(solution, edition, latex, engine, folder)
    except EngineError as error:
        raise InputError([Problem(str(source), None, str(error))]) from None
    return Sheet(write_atomically(folder / f"{name}.pdf", pdf), latex.warnings + warnings)
