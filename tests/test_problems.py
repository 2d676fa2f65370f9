"""The example specs: their values, and their sheets from both engines."""

import re
from math import exp, gamma, log, pi, sqrt
from pathlib import Path

import pytest
from pypdf import PdfReader

import reliexam
from reliexam.api.solving import solution_of
from reliexam.formula import form, number
from reliexam.render.documents import Edition
from reliexam.render.sheets import write_sheet
from reliexam.topics.catalogue import CALLABLES
from reliexam.topics.proofs.registry import PROOFS

pytestmark = pytest.mark.slow

SPECS = sorted((Path(__file__).parent.parent / "problems").glob("*.yaml"))
POINT = {"p": 0.7, "R": 0.7, "lambda": 0.4, "t": 1.3, "k": 2.5, "alpha": 3}
MEAN = 14.55701 * gamma(1 + 1 / 6.738060)

# The course papers' results at POINT, with their slips put right.
PAPERS = {
    "car-quiz": {"r": 0.7**4 * 1.3, "RT": exp(-2.08) * (2 - exp(-0.52)), "mttf": 0.75},
    "steam-plant-test": {
        "r": 0.943005, "mu": sqrt(pi) / 2, "R_lower": 0.328006, "mean_lower": sqrt(pi) / 6, "mttf": 1,
        "h_limit": 1.6, "total": 25.72, "median_life": 25.72 / 3 * log(2),
    },
    "markov-midterm": {
        "by_pivot": 2 * 0.7**3 - 0.7**4, "failure_rate": log(2) / 100, "fails": 31 / 32, "h": 2.5 / 4.3,
        "mttf": 2, "path": 0.0224, "fourth": 0.052538,
    },
    "circuit-board-final": {
        "mu": MEAN, "m_b": MEAN / 2, "R_30": 0.130319, "R_30_upgraded": 0.189963,
        "available": 27 / 43,
    },
    "solar-panel-exam": {
        "r": 0.7**4 * 1.9, "variance_upper": 1, "quartile": 81.9 * log(4) ** (1 / 2.1), "joint_in": 185.45,
        "ewma_in": 370.4, "first": 0.97**20,
    },
    "table-lookups": {"run": 408.831, "accept": 0.0749, "outgoing": 0.0207104},
}  # fmt: skip


@pytest.mark.parametrize("name", PAPERS)
def test_the_course_papers_get_their_answers(problems, name):
    answers = reliexam.solve(problems / f"{name}.yaml").answers
    found = {key: number(form(str(answers[key]), **POINT)) for key in PAPERS[name]}
    assert found == pytest.approx(PAPERS[name], rel=1e-5)


def overhang(path):
    """How far, in points, any text starts past the right margin of 22 mm."""
    starts = [0.0]
    for page in PdfReader(path).pages:
        margin = float(page.mediabox.width) - 22 / 25.4 * 72

        def visit(text, cm, tm, font, size, margin=margin):
            starts.append(cm[0] * tm[4] + cm[4] - margin if text.strip() else 0)

        page.extract_text(visitor_text=visit)
    return max(starts)


@pytest.mark.parametrize("spec", SPECS, ids=lambda path: path.stem)
def test_a_sheet_builds_inside_its_margins(spec, engine, tmp_path):
    solution = solution_of(spec)
    assert all(answer.steps for answer in solution.answers.values())
    sheet = write_sheet(solution, Edition(), tmp_path, spec.stem, engine=engine)
    assert sheet.warnings == []
    assert overhang(sheet.path) < 1
    assert "<math" in write_sheet(solution, Edition(), tmp_path, spec.stem, "html").path.read_text("utf-8")


def test_the_margin_checks_can_fail(write, engine, tmp_path, recwarn):
    write("mine/header.tex", r"\hbox to\linewidth{\hspace{1.05\linewidth}x}")
    write("mine/header.typ", "#place(dx: 105%)[x]")
    (sheet,) = reliexam.build(
        write("q.yaml", "questions: [{text: a}]"), tmp_path, engine=engine, templates=tmp_path / "mine"
    )
    assert overhang(sheet) > 1
    assert any("margin" in str(warning.message) for warning in recwarn) == (engine == "latex")


def test_every_query_and_proof_has_an_example():
    text = "".join(spec.read_text("utf-8") for spec in SPECS)
    assert [name for name in CALLABLES if not re.search(rf"\b{name}\(", text)] == []
    assert [name for name in PROOFS if f"proof({name})" not in text] == []
