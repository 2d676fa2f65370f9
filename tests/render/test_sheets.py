import io
import subprocess
import sys

import pytest
from PIL import Image
from pypdf import PdfReader

import reliexam
from reliexam.derivation.blocks import Table
from reliexam.markup import commands
from reliexam.markup.maths import parse_maths
from reliexam.render.documents import Edition
from reliexam.render.formats import pdf
from reliexam.render.maths.breaking import broken
from reliexam.render.maths.width import width
from reliexam.render.sheets import write_sheet

pytestmark = pytest.mark.slow

QUIZ = """
    title: Quiz
    duration: 30 minutes
    questions:
      - text: Find the product.
        points: 1.5
        find: {product: 1234 * 5678}
"""


def test_the_key_has_the_answer_and_the_paper_only_names_it(write, tmp_path, engine, pdf_text):
    key, paper = reliexam.build(write("quiz.yaml", QUIZ), tmp_path, paper=True, engine=engine)
    assert all(
        words in pdf_text(key) for words in ("Duration:30minutes", "Total:1.5points", "(1.5)", "7006652")
    )
    assert "7006652" not in pdf_text(paper) + paper.with_suffix(".tex").read_text()
    assert "answer:product" in pdf_text(paper)


@pytest.mark.filterwarnings("error")
def test_text_prints_as_typed(write, tmp_path, engine, pdf_text):
    texts = [
        "A & B: 95% #1",
        "costs $5 or $10",
        "Fiabilité",
        "a--b",
        "Αξιοπιστία",
        "Надёжность",
        r"\input{x} #read(y) <b> @a",
    ]
    spec = write("q.yaml", "questions:\n" + "".join(f"- text: '{text}'\n" for text in texts))
    printed = pdf_text(reliexam.build(spec, tmp_path, engine=engine)[0])
    assert [text for text in texts if text.replace(" ", "") not in printed] == []


@pytest.mark.filterwarnings("error")
def test_every_allowed_command_compiles(write, tmp_path, engine, pdf_text):
    plain = [*commands.SYMBOLS, *commands.OPERATORS, *commands.OPERATORS_WITH_LIMITS, *commands.SPACES]
    formulas = [rf"a \{name} b" for name in plain]
    formulas += [
        rf"\{name}{{X}}{{y}}"
        for name in (*commands.FONTS, *commands.ACCENTS, *commands.TEXTS, *commands.FRACTIONS)
    ]
    formulas += [
        rf"\begin{{{name}}}{{cc}} [a & -b \\ [c & d \end{{{name}}}" for name in commands.ENVIRONMENTS
    ]
    formulas += [
        r"\sqrt[3]{x} f''(t)^2 \left. a \right|_0^1 \underset{a}{b}",
        r"\operatorname*{arg max}_x ^2 \text{é λ Ж #}",
    ]
    spec = write(
        "q.yaml", "questions:\n- text: |\n    " + " ".join(f"${formula}$" for formula in formulas) + " end"
    )
    assert "end" in pdf_text(reliexam.build(spec, tmp_path, engine=engine)[0])


def test_a_glyph_that_no_font_has_is_reported(write, tmp_path, engine, pdf_text):
    with pytest.warns(UserWarning, match="U\\+10FFF0"):
        (key,) = reliexam.build(
            write("q.yaml", "questions: [{text: a \U0010fff0 b}]"), tmp_path, engine=engine
        )
    assert "a[U+10FFF0]b" in pdf_text(key)


@pytest.mark.filterwarnings("error")
def test_long_lines_and_words_stay_out_of_the_margin(write, tmp_path, engine):
    total = " + ".join(f"{i} X_{i}" for i in range(2, 60))
    spec = f"questions:\n- text: {'w' * 300}\n  find:\n    a: ({total})/(1 + {total})\n    b: sqrt({total})^3"
    assert reliexam.build(write("q.yaml", spec), tmp_path, engine=engine)


def test_a_line_breaks_before_its_loosest_operator():
    lines = broken(parse_maths("(a + b + c)(d + e + f) - (g + h + i)(j + k + l)"), 15)
    assert [line.items[1].text for line in lines[1:]] == ["−"]
    assert max(map(width, lines)) <= 15


@pytest.mark.parametrize("kind", ["png", "jpeg", "pdf"])
def test_an_image_is_shown_in_every_format(write, tmp_path, engine, kind):
    picture = io.BytesIO()
    Image.new("RGB", (900, 300), "grey").save(picture, kind)
    write(f"my plot.{kind}", picture.getvalue())
    spec = write("q.yaml", f"questions:\n- show: image(my plot.{kind})")
    assert reliexam.build(spec, tmp_path / "out", engine=engine)
    assert [file.read_bytes() for file in (tmp_path / "out").glob("figure-*")] == [picture.getvalue()]
    assert "The picture my plot" in reliexam.build(spec, tmp_path, format="html")[0].read_text()


def test_a_damaged_image_is_refused_at_its_line(write, tmp_path):
    write("plot.png", b"\x89PNG and then nothing")
    with pytest.raises(reliexam.InputError, match=r"q.yaml:2: .*damaged"):
        reliexam.build(write("q.yaml", "questions:\n- show: image(plot.png)"), tmp_path)


def test_without_tex_the_embedded_engine_builds_and_the_tex_is_written(
    write, tmp_path, monkeypatch, pdf_text
):
    monkeypatch.setattr(pdf, "latex_is_installed", lambda: False)
    monkeypatch.setenv("PATH", "")
    (key,) = reliexam.build(write("quiz.yaml", QUIZ), tmp_path)
    assert "7006652" in pdf_text(key)
    assert r"\begin{align*}" in key.with_suffix(".tex").read_text()
    with pytest.raises(reliexam.InputError, match="pdflatex is not installed"):
        reliexam.build(write("quiz.yaml", QUIZ), tmp_path, engine="latex")


def test_a_users_template_overrides_the_shipped_one(write, tmp_path, engine, pdf_text):
    write("mine/header.tex", "Our faculty")
    write("mine/typst/header.typ", "Our faculty")
    (key,) = reliexam.build(write("quiz.yaml", QUIZ), tmp_path, engine=engine, templates=tmp_path / "mine")
    assert pdf_text(key).startswith("Ourfaculty1.")


def test_a_template_can_show_a_logo(write, tmp_path, engine):
    write("mine/header.tex", r"\includegraphics{logo.png}")
    write("mine/header.typ", '#image("logo.png")')
    Image.new("RGB", (30, 30), "grey").save(tmp_path / "mine/logo.png")
    (key,) = reliexam.build(
        write("quiz.yaml", QUIZ), tmp_path / "out", engine=engine, templates=tmp_path / "mine"
    )
    assert len(PdfReader(key).pages[0].images) == 1


def test_an_engines_failure_shows_the_real_error_and_keeps_the_tex(write, tmp_path, engine):
    write("mine/header.tex", r"\nosuchcommand")
    write("mine/header.typ", "#nosuchcommand")
    with pytest.raises(reliexam.InputError, match="nosuchcommand"):
        reliexam.build(write("quiz.yaml", QUIZ), tmp_path, engine=engine, templates=tmp_path / "mine")
    assert (tmp_path / "quiz-solutions.tex").exists()
    assert not (tmp_path / "quiz-solutions.pdf").exists()


@pytest.mark.parametrize("line", ["<% if %>", "<< exam.nothing >>"])
def test_a_fault_in_a_template_is_reported_at_its_line(write, tmp_path, line):
    write("mine/header.tex", f"first\n{line}")
    with pytest.raises(reliexam.InputError, match=r"header.tex:2:"):
        reliexam.build(write("quiz.yaml", QUIZ), tmp_path, format="tex", templates=tmp_path / "mine")


@pytest.mark.parametrize("stride", [3, 11])
def test_a_closing_sentence_stays_on_the_page_of_its_chain(write, engine, tmp_path, stride):
    questions = "".join(
        f"  - {{text: '{'word ' * (stride * n % 50)}',"
        f" find: {{f{n}: x^{n + 2}, d{n}: 'derivative(f{n}, x)'}}}}\n"
        for n in range(70)
    )
    spec = write("q.yaml", f"parameters: {{x: positive}}\nquestions:\n{questions}")
    (sheet,) = reliexam.build(spec, tmp_path, engine=engine)
    pages = ["".join(page.extract_text().split()) for page in PdfReader(sheet).pages]
    assert sum(page.count("Thisispositive") for page in pages) == 70
    assert not any(page.startswith("Thisis") for page in pages)


def test_a_long_table_repeats_its_header(solved, tmp_path, engine):
    solution = solved(find={"a": "1 + 1"})
    solution.questions[0].working = [Table(["unit", "hours"], [["[u]", "*5%"]] * 80)]
    sheet = write_sheet(solution, Edition(), tmp_path, "q", engine=engine)
    pages = ["".join(page.extract_text().split()) for page in PdfReader(sheet.path).pages]
    assert [page.count("unithours") for page in pages] == [1, 1]
    assert sum(page.count("[u]") for page in pages) == 80


def test_pylatex_is_loaded_only_to_write_latex(problems, tmp_path):
    call = f"reliexam.build({str(problems / 'starter.yaml')!r}, {str(tmp_path)!r}, format='html')"
    program = f"import sys, reliexam; {call}; assert 'pylatex' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], cwd=problems.parent, check=True)
