"""A solution as a PDF, by LaTeX or by the embedded engine."""

from pathlib import Path

from reliexam.derivation.solution import Solution
from reliexam.errors import input_error
from reliexam.files.atomic import write_atomically
from reliexam.render.documents import Document, Edition
from reliexam.render.errors import EngineError
from reliexam.render.formats import Engine
from reliexam.render.formats.latex.document import write_latex
from reliexam.render.formats.latex.engine import compile_latex, latex_is_installed
from reliexam.render.formats.typst.document import typst_document
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.templating import overridden_languages


def _compiled(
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
    document.write_figures(folder)
    return compile_typst(document.source, root=folder), warnings


def write_pdf(solution: Solution, edition: Edition, path: Path, engine: Engine) -> list[str]:
    """Returns the warnings. A PDF comes with its `.tex`, which is kept if the engine fails."""
    source = path.with_suffix(".tex")
    latex = write_latex(solution, edition, source)
    try:
        pdf, warnings = _compiled(solution, edition, latex, engine, path.parent)
    except EngineError as error:
        raise input_error(source, None, str(error)) from None
    write_atomically(path, pdf)
    return latex.warnings + warnings
