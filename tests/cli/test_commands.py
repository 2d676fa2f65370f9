import csv
import json
import subprocess
import sys

import jsonschema
import pytest
import yaml

import reliexam
from reliexam.topics.catalogue import CALLABLES, MODELS
from reliexam.topics.discovery import import_all_topics
from reliexam.topics.proofs.registry import PROOFS


def test_the_starter_solves_as_it_is(cli, write):
    done = cli("solve", write("quiz.yaml", cli("new").stdout), "--json")
    data = json.loads(done.stdout)
    assert data["answers"] == pytest.approx({"r": 0.9 * (1 - 0.1**2), "mttf": (2 / 2 - 1 / 3) / 0.002})
    assert all(
        step["reason"] and step["checked"] in ("symbolic", "numeric", "definition") for step in data["steps"]
    )


def test_the_terminal_shows_maths_and_no_latex(cli, problems):
    text = cli("solve", problems / "car-quiz.yaml").stdout
    assert "p⁴(2 − p)" in text
    assert "3/(10λ)" in text
    assert "\\" not in text


def test_an_example_comes_with_its_data(cli):
    assert cli("new", "pump-seals", "-o", "mine/quiz.yaml").exit_code == 0
    assert cli("solve", "mine/quiz.yaml").exit_code == 0


@pytest.mark.slow
def test_each_submission_is_checked_against_its_students_variant(cli, write, tmp_path, problems):
    spec = problems / "starter.yaml"
    first, second = (reliexam.solve(spec, variant=who).answers["r"] for who in ("007", "12"))
    assert first != second
    for name in ("hw_007.txt", "12/work.md", "stranger.txt"):
        write(f"in/{name}", f"# r\nr = {first:.6f}")
    done = cli("check", "in", "--spec", spec, "--roster", write("class.csv", "id,name\n007,A\n12,B"))
    rows = {
        row["submission"]: row
        for row in csv.DictReader((tmp_path / "build/verdicts.csv").read_text().splitlines())
    }
    assert done.exit_code == 1
    assert (rows["hw_007.txt"]["r"], rows["12/work.md"]["r"]) == ("correct", "wrong")
    assert "no student" in rows["stranger.txt"]["problem"]


def test_new_overwrites_nothing(cli, write):
    mine = write("quiz.yaml", "mine")
    assert cli("new", "-o", mine).exit_code == 2
    assert mine.read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.yaml"], "missing.yaml: there is no such file"),
        (["new", "car-quizz"], "did you mean 'car-quiz'"),
        (["build", "."], "holds no spec"),
        (["build", "a.yaml", "--variants", "2", "--roster", "b.csv"], "not both"),
        (["build", "a.yaml", "--templates", "none"], "no folder of templates"),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, words):
    done = cli(*arguments)
    assert done.exit_code == 2
    assert words in done.stderr


def test_every_query_is_documented_and_found(cli):
    assert [entry["name"] for entry in reliexam.queries() if not entry["text"]] == []
    assert {entry["name"] for entry in reliexam.queries()} == {*CALLABLES, *MODELS}
    found = cli("queries", "importance").stdout
    assert "birnbaum" in found
    assert "oc_curve" not in found


def test_reading_the_source_finds_all_that_importing_it_registers():
    import_all_topics()
    assert all(set(register) == set(register.entered) for register in (CALLABLES, MODELS, PROOFS))


def test_the_schema_accepts_the_examples_and_rejects_a_misspelt_key(cli, problems):
    validator = jsonschema.Draft7Validator(json.loads(cli("schema").stdout))
    for path in problems.glob("*.yaml"):
        spec = json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")), default=str))
        assert [error.message for error in validator.iter_errors(spec)] == [], path
    assert not validator.is_valid({"questions": [{"given": {"S": {"type": "system", "structur": "1"}}}]})


def test_help_loads_no_heavy_library(problems):
    code = "import sys, reliexam.cli; print(*{'sympy', 'numpy', 'jinja2', 'yaml'} & set(sys.modules))"
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, cwd=problems.parent, check=True
    )
    assert done.stdout.strip() == ""
