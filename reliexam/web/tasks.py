"""What a worker does for the server. Solutions exist only here, so the server has none to give away."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from reliexam.checker import check_work, checkable_answers
from reliexam.derivation.solution import Solution
from reliexam.errors import Refusal
from reliexam.markup.maths import parse_maths
from reliexam.render.documents import Edition
from reliexam.render.formats.html import html_helpers, html_page
from reliexam.render.templating import fill
from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam
from reliexam.spec.variants import Variant, count_variants

_WARM_UP = r"\int_0^\infty 2 e^{-2x} dx = 1"


@dataclass(frozen=True)
class ServedSpec:
    """A spec as it was when the server started, and whose variant of it is meant."""

    name: str
    path: Path
    text: str
    seed: str
    student: str = ""


@lru_cache(maxsize=256)
def _solution(sheet: ServedSpec) -> Solution:
    return solve_edition(
        load_exam(sheet.path, sheet.text), Variant(sheet.student, sheet.seed) if sheet.student else None
    )


def _typeset(latex: str, helpers: dict[str, Any]) -> str:
    try:
        return "".join(map(helpers["maths"], helpers["chunks"](parse_maths(latex))))
    except Refusal:
        return helpers["verbatim"](latex)


def prepare(sheets: list[ServedSpec]) -> list[str]:
    """Solve the specs ahead of the first student. Returns their titles, as HTML."""
    check(None, _WARM_UP, reveal=False)
    return [html_helpers()["spoken"](_solution(sheet).title or sheet.name) for sheet in sheets]


def check(sheet: ServedSpec | None, work: str, reveal: bool) -> dict[str, Any]:
    """The data of `check --json`, with each line's reading as MathML too."""
    data, helpers = check_work(work, _solution(sheet) if sheet else None, reveal).as_data(), html_helpers()
    for block in data["blocks"]:
        for line in block["lines"]:
            line["mathml"] = _typeset(line["latex"], helpers) if line["latex"] else ""
    return data


def page(sheet: ServedSpec | None, reveal: bool) -> str:
    solution = _solution(sheet) if sheet else None
    return fill(
        "html",
        "check.html",
        None,
        sheet=sheet,
        exam=solution,
        reveal=reveal,
        checkable=list(checkable_answers(solution)) if solution else [],
        varies=sheet is not None and count_variants(load_exam(sheet.path, sheet.text)) > 1,
        **html_helpers(),
    )


def solutions(sheet: ServedSpec) -> str:
    return html_page(_solution(sheet), Edition(student_id=sheet.student))
