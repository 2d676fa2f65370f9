"""A Markov formula is used again within its conditions, and its constants have letters of their own."""

import math

import pytest
from pytest import approx

REPAIRABLE = {(0, 1): 0.1, (1, 0): "s"}


def test_a_stored_availability_is_summed_over_the_repair_rate(answers, process):
    found = answers(
        parameters={"s": "positive"},
        given={"M": process(REPAIRABLE, up=[0], initial=0)},
        find={"first": "availability(M, t=5)", "total": "sum(first, s, 1, 3)"},
    )
    assert found["total"] == approx(sum((s + 0.1 * math.exp(-5 * (s + 0.1))) / (s + 0.1) for s in (1, 2, 3)))


@pytest.mark.parametrize("domain", ["positive", "real"])
def test_the_repair_rate_for_an_availability_after_a_very_long_time(ask, process, domain):
    model = process(REPAIRABLE, up=[0], initial=0)
    assert ask(model, "solve(availability(M, t=1e7) = 0.9, s)", s=domain) == approx(0.9)


def test_a_stored_formula_takes_no_negative_rate(refusal, process):
    message = refusal(
        parameters={"s": "real"},
        given={"M": process(REPAIRABLE, up=[0], initial=0)},
        find={"first": "availability(M, t=5)", "x": "first(-2)"},
    )
    assert "s >= 0" in message


@pytest.mark.parametrize(
    ("keys", "constant"),
    [({}, "A"), ({"states": ["A", "B"], "initial": "A"}, r"\kappa_{1}"), ({"up": [0]}, r"\kappa_{1}")],
    ids=["letters are free", "states A and B", "A is availability"],
)
def test_the_constants_take_no_letter_that_means_something_else(worked, chain, keys, constant):
    model = chain([[0.9, 0.1], [0.4, 0.6]], initial=0) | keys
    _, prose = worked(model, "state_probabilities(M, steps=n)", n="integer")
    assert f"${constant} = 0.8$" in prose


def test_a_start_in_the_target_is_said_to_count(worked, chain):
    answer, prose = worked(chain([[0.5, 0.5], [0, 1]], initial=[0.5, 0.5]), "hitting_probability(M, to=0)")
    assert float(answer.value) == 0.5
    assert "The start counts as a visit" in prose
