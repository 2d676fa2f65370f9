"""Values after `where`, and the dot on a query."""

import math

import pytest

PARAMETERS = {"lambda": 0.01, "mu": 0.1, "p": "probability"}
BLOCKS = {"type": "system", "structure": "series(1, parallel(2, 3))"}
GIVEN = {
    "S": BLOCKS | {"lifetime": "exponential(rate=lambda)"},
    "F": BLOCKS | {"reliability": "exp(-lambda t)"},
    "P": BLOCKS | {"reliability": "p"},
    "M": {"type": "markov_process", "states": ["U", "D"], "rates": {"U -> D": "lambda", "D -> U": "mu"}}
    | {"up": ["U"], "initial": "U"},
}
UNIT = math.exp(-0.1)
BIRNBAUM = {"1": 1 - (1 - UNIT) ** 2, "2": UNIT * (1 - UNIT), "3": UNIT * (1 - UNIT)}
UP = 10 / 11 + math.exp(-1.1) / 11


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("importance(S)", BIRNBAUM),
        ("importance(F)", BIRNBAUM),
        ("earlier", BIRNBAUM),
        ("reliability(F)", UNIT**2 * (2 - UNIT)),
        ("reliability_bounds(S)", [UNIT**2, UNIT]),
        ("state_probabilities(M)", {"U": UP, "D": 1 - UP}),
        ("availability(M)", UP),
        ("availability(M) reliability(M)", 10 / 11 * UNIT),
        ("[reliability_function(M), hazard(M)]", [UNIT, 0.01]),
    ],
)
def test_a_time_reaches_every_kind_of_answer(answers, formula, expected):
    find = {"earlier": "importance(S)", "asked": f"{formula} where t = 10"}
    assert answers(parameters=PARAMETERS, given=GIVEN, find=find)["asked"] == pytest.approx(expected)


def test_an_earlier_formula_with_values_keeps_its_own_notation(solved):
    parts = [{"find": {"r": "reliability(P)"}}, {"find": {"r_value": "r where p = 0.9"}}]
    answer = solved(parameters=PARAMETERS, given=GIVEN, parts=parts).answers["r_value"]
    assert (answer.steps[0].left, answer.steps[0].over) == ("r(p)", "(a)")
    assert float(answer.value) == 0.891


def test_a_function_that_the_sheet_has_is_cited(solved):
    parts = [{"find": {"m": "mean(S)"}}, {"find": {"R": "reliability_function(S)"}}]
    assert solved(parameters=PARAMETERS, given=GIVEN, parts=parts).answers["R"].steps[0].over == "(a)"


def test_a_dot_reaches_into_a_query(answers, refusal):
    find = {"down": "2 steady_state(M).D", "low": "reliability_bounds(P).lower", "one": "importance(P).1"}
    found = answers(parameters=PARAMETERS | {"p": 0.9}, given=GIVEN, find=find)
    assert found == pytest.approx({"down": 2 / 11, "low": 0.81, "one": 0.99})
    assert "no part 'X'" in refusal(parameters=PARAMETERS, given=GIVEN, find={"x": "steady_state(M).X"})


@pytest.mark.parametrize(
    ("formula", "remedy"),
    [("exp((p - 0.5) t) where t = oo", "limit("), ("reliability(S, t=1, age=oo)", "no unit survives")],
)
def test_an_infinite_time_that_gives_no_value_is_refused(refusal, formula, remedy):
    assert remedy in refusal(parameters=PARAMETERS, given=GIVEN, find={"x": formula})
