"""Messages and reasons may be reworded or translated, so no verdict may rest on their words."""

import pytest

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
