import csv
import errno
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

import reliexam
from reliexam.batch.watch import saves

QUIZ = """
    parameters:
      a: {value: 5, from: 1000, to: 9999}
    questions:
      - text: Double {{ a }}.
        find: {x: 2 a, y: -a}
"""


def table(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.slow
def test_each_student_gets_a_named_paper_and_key(cli, write, tmp_path, engine, pdf_text):
    roster = write("class.csv", 'id,name\n007,Иван Петров\n8,"=SUM(A1) & $x$ #1"\n')
    done = cli(
        "build",
        write("quiz.yaml", QUIZ),
        "--roster",
        roster,
        "--paper",
        "--merge",
        "--engine",
        engine,
        "-j",
        1,
    )
    assert (done.exit_code, done.stderr) == (0, "")
    rows = table(tmp_path / "build/quiz-answers.csv")
    assert [(row["id"], row["name"]) for row in rows] == [("007", "Иван Петров"), ("8", "'=SUM(A1) & $x$ #1")]
    for row, name in zip(rows, ("ИванПетров", "=SUM(A1)&$x$#1"), strict=True):
        paper, key = (
            pdf_text(tmp_path / f"build/quiz-{row['id']}-{kind}.pdf") for kind in ("paper", "solutions")
        )
        assert name in paper
        assert f"Double{row['a']}" in paper
        assert row["x"] in key
        assert reliexam.solve(tmp_path / "quiz.yaml", variant=row["id"]).answers == {
            "x": 2 * int(row["a"]),
            "y": int(row["y"]),
        }
    pages = [page.extract_text() for page in PdfReader(tmp_path / "build/quiz-paper-merged.pdf").pages]
    assert [bool(page.strip()) for page in pages] == [True, False, True, False]


def test_a_late_enrolment_changes_no_other_sheet(write, tmp_path):
    spec = write("quiz.yaml", QUIZ)
    for folder, rows in (("before", "1,A\n2,B"), ("after", "3,C\n2,B\n1,A")):
        reliexam.build(spec, tmp_path / folder, roster=write("class.csv", f"id,name\n{rows}"), format="tex")
    assert (tmp_path / "before/quiz-1-solutions.tex").read_text() == (
        tmp_path / "after/quiz-1-solutions.tex"
    ).read_text()


@pytest.mark.slow
def test_several_processes_give_what_one_gives(write, tmp_path):
    spec = write("quiz.yaml", QUIZ)
    command = [
        sys.executable,
        "-m",
        "reliexam",
        "build",
        spec,
        "--variants",
        "4",
        "-j",
        "2",
        "--engine",
        "typst",
    ]
    subprocess.run([*command, "-o", tmp_path / "two"], check=True, cwd=Path(reliexam.__file__).parent.parent)
    reliexam.build(spec, tmp_path / "one", variants=4, format="tex")
    assert table(tmp_path / "one/quiz-answers.csv") == table(tmp_path / "two/quiz-answers.csv")
    assert len(list((tmp_path / "two").glob("quiz-?-solutions.pdf"))) == 4


def test_too_few_distinct_variants_are_remarked_on(write, tmp_path):
    spec = write("quiz.yaml", QUIZ.replace("9999", "1001"))
    with pytest.warns(UserWarning, match=r"fewer distinct variants \(2\) than students \(9\)"):
        reliexam.build(spec, tmp_path, variants=9, format="tex")


def test_a_folder_is_built_past_a_bad_spec_and_equal_stems(cli, write, tmp_path):
    write("course/week1/quiz.yaml", QUIZ)
    write("course/week2/quiz.yaml", QUIZ)
    write("course/bad.yaml", "questions: [{find: {x: nothing}}]")
    write("course/shared.yaml", "digits: 4")
    done = cli("build", "course", "--format", "tex", "-j", 1)
    assert done.exit_code == 2
    assert done.stderr.count("\n") == 1
    assert "bad.yaml:1:" in done.stderr
    assert sorted(file.name for file in (tmp_path / "build").iterdir()) == [
        "week1-quiz-solutions.tex",
        "week2-quiz-solutions.tex",
    ]


def test_a_spec_that_is_bad_for_everyone_is_reported_once(cli, write):
    done = cli("build", write("quiz.yaml", QUIZ.replace("2 a", "2 b")), "--variants", 30)
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_an_interrupted_write_leaves_the_earlier_sheet(write, tmp_path, monkeypatch, failure):
    spec = write("quiz.yaml", QUIZ)
    (sheet,) = reliexam.build(spec, tmp_path / "out", format="tex")
    before, write_bytes = sheet.read_bytes(), Path.write_bytes

    def half(path, content):
        write_bytes(path, content[:10])
        raise failure

    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises((reliexam.InputError, KeyboardInterrupt)):
        reliexam.build(spec, tmp_path / "out", format="tex")
    assert [file.read_bytes() for file in (tmp_path / "out").iterdir()] == [before]


def test_watching_wakes_on_a_save_and_not_on_its_own_output(write, monkeypatch):
    spec = write("quiz.yaml", QUIZ)
    events = [lambda: write("build/quiz-solutions.tex", "x"), lambda: write("shared.yaml", "digits: 4")]
    monkeypatch.setattr("time.sleep", lambda seconds: events.pop(0)())
    watcher = saves([spec])
    next(watcher)
    next(watcher)
    assert events == []
