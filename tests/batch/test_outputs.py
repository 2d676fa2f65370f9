"""What a command may write over, and what it says about the files that it finds there."""

import io
import threading
import warnings
from pathlib import Path

import PIL.Image
import pytest

import reliexam
from reliexam.api.building import build_sheets
from reliexam.files.locks import locked
from reliexam.files.shipped import shipped

QUIZ = "parameters: {a: {from: 1000, to: 9999}}\nquestions:\n- {text: 'Double {{ a }}.', find: {x: 2 a}}\n"
WITH_FILES = """
    include: shared.yaml
    questions:
      - given: {D: {type: life_data, file: quiz-answers.csv}}
        show: [image(logo.png)]
        find: {x: total_time_on_test(D)}
"""


def picture(colour):
    PIL.Image.new("RGB", (4, 4), colour).save(content := io.BytesIO(), "png")
    return content.getvalue()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def course(write, tmp_path):
    files = {
        "quiz.yaml": WITH_FILES,
        "shared.yaml": "include: deeper.yaml",
        "deeper.yaml": "digits: 4",
        "quiz-answers.csv": "time\n5\n7\n",
        "logo.png": picture("red"),
        "class.csv": "id,name\n7,Ann\n",
        "in/7.txt": "# x\nx = 12",
    }
    for name, content in files.items():
        write(name, content)
    (tmp_path / "link.csv").symlink_to("class.csv")
    (tmp_path / "here").symlink_to(".")
    return tmp_path


@pytest.mark.parametrize(
    "output",
    [
        *("class.csv", "quiz.yaml", "deeper.yaml", "quiz-answers.csv", "logo.png", "in/7.txt"),
        *("link.csv", "here/class.csv", "in/../class.csv", "new/../class.csv"),
    ],
)
def test_check_writes_over_none_of_its_inputs(cli, course, output):
    before = contents(course)
    done = cli("check", "in", "--spec", "quiz.yaml", "--roster", "class.csv", "-o", output)
    assert done.exit_code == 2
    assert "is an input" in done.stderr
    assert contents(course) == before


def test_check_replaces_its_own_table_among_the_submissions(cli, course):
    runs = [cli("check", "in", "--spec", "quiz.yaml", "-o", "in/verdicts.csv") for _ in range(2)]
    assert [done.exit_code for done in runs] == [0, 0]


@pytest.mark.parametrize("command", [["new"], ["blank", "quiz.yaml"]])
def test_a_new_file_is_new_under_any_spelling(cli, course, command):
    before = contents(course)
    assert cli(*command, "-o", "new/../quiz.yaml").exit_code == 2
    assert contents(course) == before


def test_build_keeps_a_data_file_a_roster_and_an_image(course, write):
    write("style/header.tex", (shipped("templates") / "latex/header.tex").read_text())
    write("style/logo.png", picture("blue"))
    plain, roster = write("plain.yaml", QUIZ), write("plain-answers.csv", "id\n7\n")
    before = contents(course)
    for spec, options, kept in (
        (course / "quiz.yaml", {"variants": 1}, "quiz-answers.csv"),
        (course / "quiz.yaml", {"templates": course / "style"}, "logo.png"),
        (plain, {"roster": roster}, "plain-answers.csv"),
    ):
        with pytest.raises(reliexam.InputError, match=f"{kept}: this file is an input"):
            reliexam.build(spec, course / "here", format="tex", **options)
    assert before.items() <= contents(course).items()


def test_build_keeps_a_template_and_can_write_beside_it(write, tmp_path):
    spec, sheet = write("quiz.yaml", QUIZ), (shipped("templates") / "latex/sheet.tex").read_bytes()
    for _ in range(2):
        reliexam.build(spec, tmp_path, format="tex", templates=write("sheet.tex", sheet).parent)
    linked = write("style/sheet.tex", b"")
    linked.unlink()
    linked.symlink_to(write("quiz-solutions.tex", sheet))
    with pytest.raises(reliexam.InputError, match="is an input"):
        reliexam.build(spec, tmp_path, format="tex", templates=linked.parent)


@pytest.fixture
def older(write, tmp_path):
    """Build a spec, and return the sheets that are named as older."""

    def build(name="quiz.yaml", **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            reliexam.build(write(name, QUIZ), tmp_path / "out", **{"format": "tex"} | options)
        return [name for warning in caught for name in str(warning.message).split(": ")[-1].split(", ")]

    return build


def test_sheets_of_students_who_have_left_are_named(older, write):
    assert older(roster=write("class.csv", "id\n7\n8\n")) == []
    assert older(roster=write("class.csv", "id\n7\n9\n")) == ["quiz-8-solutions.tex"]


def test_papers_of_another_seed_are_named_until_they_are_built_again(older):
    assert older(variants=1, paper=True) == older(variants=1) == older(variants=1, format="html") == []
    stale = ["quiz-1-paper.tex", "quiz-1-solutions.html"]
    assert older(variants=1, seed=5) == older(variants=1, seed=5) == stale
    assert older(variants=1, seed=5, paper=True, format="html") == stale[:1]


def test_a_pdf_is_older_than_the_source_that_replaced_its_own(older):
    assert older(variants=1, format="pdf", engine="typst", merge=True) == []
    assert older(variants=1, format="html") == older(variants=1) == []
    assert older(variants=1, seed=5) == [
        "quiz-1-solutions.html",
        "quiz-1-solutions.pdf",
        "quiz-solutions-merged.pdf",
    ]


def test_sheets_of_other_specs_are_not_named(older):
    assert older("quiz-b.yaml") == older("elsewhere/quiz-c.yaml", variants=1) == older() == []
    assert older(variants=1) == []


def test_a_paper_of_another_spec_with_the_same_stem_is_named(write, tmp_path):
    reliexam.build(write("week1/quiz.yaml", QUIZ), tmp_path, paper=True, format="tex")
    with pytest.warns(UserWarning, match=r"older sheets.*quiz-paper.tex$"):
        reliexam.build(write("week2/quiz.yaml", QUIZ.replace("Double", "Twice")), tmp_path, format="tex")


def test_two_specs_cannot_claim_one_sheet(write, tmp_path):
    specs = [write("quiz.yaml", QUIZ), write("quiz-b.yaml", QUIZ)]
    with pytest.raises(reliexam.InputError, match="'quiz-b-1' would replace"):
        reliexam.build(specs, tmp_path / "out", roster=write("class.csv", "id\n1\nb-1\n"), format="tex")


def test_a_build_waits_for_the_one_that_holds_its_folder(write, tmp_path):
    folder, waits = tmp_path / "out", threading.Event()
    arguments = ([write("quiz.yaml", QUIZ)], folder, None, None, 1, False, lambda *_: None, waits.set)
    second = threading.Thread(target=build_sheets, args=arguments, kwargs={"format": "tex"})
    with locked(folder, pytest.fail):
        second.start()
        assert waits.wait(120)
        assert contents(folder) == {}
    second.join()
    assert [path.name for path in contents(folder)] == ["quiz-solutions.tex"]


def test_a_failed_build_leaves_no_folder(write, tmp_path):
    with pytest.raises(reliexam.InputError):
        reliexam.build(write("quiz.yaml", QUIZ.replace("2 a", "2 b")), tmp_path / "out")
    assert not Path(tmp_path, "out").exists()
