"""The sheet names a system's data that play no part, and gives each quantity its own letter."""

import math

import pytest
from pytest import approx

from reliexam.render.formats.terminal import as_text

PAIR = {"type": "system", "structure": "parallel(1, 2)"}
TIMED = {"lifetime": "exponential(rate=0.01)"}
REPAIRED = TIMED | {"repair": "exponential(rate=0.5)"}
UNLIKE = {"lifetime": {1: "exponential(rate=1)", 2: "exponential(rate=2)"}}


@pytest.fixture
def sheet(solved):
    def text(keys, query, **parameters):
        solution = solved(parameters=parameters, given={"S": PAIR | keys}, find={"x": query})
        return " ".join(as_text(solution).split())

    return text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("mean(S)", 150),
        ("reliability(S, t=50)", 1 - (1 - math.exp(-0.5)) ** 2),
        ("median(S)", -100 * math.log(1 - math.sqrt(0.5))),
        ("importance(S, t=50).1", 1 - math.exp(-0.5)),
    ],
)
def test_repair_times_change_no_lifetime_and_the_sheet_says_so(answers, sheet, query, expected):
    assert answers(given={"S": PAIR | REPAIRED}, find={"x": query})["x"] == approx(expected)
    assert sheet(REPAIRED, query).count("Nothing is repaired here") == 1
    assert "repair" not in sheet(TIMED, query)


@pytest.mark.parametrize(
    ("keys", "query", "sentence"),
    [
        (TIMED | {"reliability": 0.9}, "mean(S)", "probabilities that are given beside them play no part"),
        (TIMED | {"reliability": 0.9}, "reliability(S)", "their lifetimes play no part"),
        (UNLIKE, "signature(S)", "not all alike, and they play no part"),
        (TIMED, "importance(S, measure=structural, t=5)", "The time plays no part"),
        ({"reliability": 0.5}, "failure_probability(S, method=rare_event)", "These events are not rare"),
    ],
)
def test_what_is_set_aside_is_named(sheet, keys, query, sentence):
    assert sentence in sheet(keys, query)


def test_a_component_and_the_system_have_two_availabilities(answers, sheet):
    assert answers(given={"S": PAIR | REPAIRED}, find={"x": "availability(S)"})["x"] == approx(1 - 51**-2)
    text = sheet(REPAIRED, "availability(S)")
    assert "A = 1 − (1 − Aᵢ)²" in text
    assert "Nothing is repaired" not in text


def test_the_letters_of_the_author_are_not_used_again(sheet):
    assert "Q_sys = Q²" in sheet({"failure_probability": "Q"}, "failure_probability(S)", Q="probability")
    assert "u₁ = p₂, u₂ = 0.9" in sheet(
        {"reliability": {1: "p_2", 2: 0.9}}, "reliability(S)", p_2="probability"
    )


def test_a_formula_in_time_that_gives_no_probability_is_refused(refusal):
    given = {"S": PAIR | {"reliability": "1 - t/10"}}
    assert "no probability" in refusal(given=given, find={"x": "reliability(S, t=12)"})
