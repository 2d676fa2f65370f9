"""Whatever a user puts together gets an answer or a refusal, and never an internal error."""

import json
import re
from pathlib import Path

import pytest
import yaml

from reliexam.errors import InputError
from reliexam.render.formats.terminal import as_text
from reliexam.solver import exam as solving
from reliexam.solver.editions import solve_edition
from reliexam.solver.export import solution_data
from reliexam.spec.exam import load_exam
from tests.differential.compositions import FIELDS, SYMBOLS, VALUES, Composer

pytestmark = pytest.mark.slow

CHANCES = re.compile(r"(reliability|availability|aoq|\w+_probability|outlasts)\(")


def answers_of(composer):
    """The answers, or None if the spec is refused."""
    text = yaml.safe_dump(composer.spec(), sort_keys=False, width=200)
    print(text)
    try:
        solution = solve_edition(load_exam(Path("spec.yaml"), text))
    except InputError as error:
        assert error.problems and all(problem.line and problem.message for problem in error.problems)
        return None
    assert "UNDEFINED" not in as_text(solution).upper().replace("IS UNDEFINED", "")
    return json.loads(json.dumps(solution_data(solution), allow_nan=False))["answers"]


def fields_of(answer):
    return list(answer) if isinstance(answer, dict) else range(1, len(answer) + 1)


@pytest.mark.parametrize("round_", range(8))
def test_a_composition_is_answered_or_refused(rng, round_, monkeypatch):
    monkeypatch.setattr(solving, "SECONDS_FOR_AN_ANSWER", 5)
    composer = Composer(rng)
    query = composer.find["first"] = composer.query()
    if (answers := answers_of(composer)) is None:
        return
    answer, subject = answers["first"], rng.choice(["first", "first", query])
    if CHANCES.match(query) and isinstance(answer, int | float):
        assert 0 <= answer <= 1
    if isinstance(answer, dict | list) and answer and rng.random() < 0.9:
        subject += f".{rng.choice(fields_of(answer))}"
    elif rng.random() < 0.05:
        subject += f".{rng.choice(FIELDS)}"
    words = set(re.findall(r"[a-z]+", f"{query} {composer.given} {answer}"))
    symbols = [name for name in (*SYMBOLS, *VALUES, "t") if name in words]
    for name in ("second", "third"):
        composer.find[name] = composer.about(subject, symbols)
        if answers_of(composer) is None:
            del composer.find[name]
        elif rng.random() < 0.5:
            subject = name
