"""Messages and reasons may be reworded or translated, so no verdict may rest on their words."""

import ast
from pathlib import Path

import pytest

from reliexam import checker
from reliexam.checker import check_work
from reliexam.checker.answers import headings
from reliexam.errors import InputError


def test_a_misspelt_heading_is_refused_in_any_words(exam, monkeypatch):
    monkeypatch.setattr(headings, "suggestion", lambda word, known: "; quis dizer outro?")
    with pytest.raises(InputError, match="quis dizer"):
        check_work("# mttf\n0.3/λ\n## mtf\n0.3/λ", exam("car-quiz"))


@pytest.mark.parametrize("subtitle", ["In several steps", "What did you mean by that"])
def test_a_subtitle_may_use_the_words_of_a_message(exam, subtitle):
    assert check_work(f"# mttf\n## {subtitle}\nE(T) = 0.3/λ", exam("car-quiz")).correct


def test_the_checker_never_looks_into_a_sentence():
    found = [
        f"{path.name}:{node.lineno}"
        for path in Path(checker.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Compare)
        for side in (node.left, *node.comparators)
        if isinstance(side, ast.Attribute) and side.attr in ("message", "reason", "explanation")
    ]
    assert not found
