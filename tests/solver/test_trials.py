"""`solve` for what a query can only take as a number."""

from itertools import count

import pytest
from scipy.stats import binom, norm

STANDARD = {"type": "control_chart", "mean": 0, "sd": 1}
EWMA = STANDARD | {"chart": "ewma", "smoothing": 0.1, "limits": {"sigmas": "L"}}
COUNTS = {"type": "control_chart", "chart": "np", "n": 100, "p": 0.05, "limits": {"sigmas": "L"}}


@pytest.mark.slow
def test_the_width_of_an_ewma_chart_is_the_published_one(answers):
    """Lucas and Saccucci (1990) give L = 2.814 for an ARL of 500."""
    find = {"width": "solve(arl(E) = 500, L)", "check": "arl(E) where L = width"}
    found = answers(parameters={"L": "positive"}, given={"E": EWMA}, find=find)
    assert found == {"width": pytest.approx(2.814, abs=5e-4), "check": pytest.approx(500)}


def test_an_acceptance_constant_meets_its_formula(answers):
    plan = {"type": "sampling_plan", "n": 20, "k": "k", "sigma": "known"}
    find = {"pa": "acceptance_probability(V, p=0.01)", "best": "solve(pa = 0.95, k)"}
    found = answers(parameters={"k": 2}, given={"V": plan}, find=find)
    assert found["best"] == pytest.approx(norm.ppf(0.99) - norm.ppf(0.95) / 20**0.5)


@pytest.mark.parametrize("declared", ["integer", 2])
def test_the_fewest_components(answers, declared):
    system = {"type": "system", "structure": "k_out_of_n(2, [1..n])", "reliability": 0.7}
    found = answers(
        parameters={"n": declared}, given={"S": system}, find={"x": "solve(reliability(S) >= 0.99, n)"}
    )
    assert found["x"] == next(n for n in count(2) if binom.sf(1, n, 0.7) >= 0.99)


def test_the_most_components_that_may_be_needed(answers):
    system = {"type": "system", "structure": "k_out_of_n(k, [1..8])", "reliability": 0.9}
    found = answers(
        parameters={"k": "integer"}, given={"S": system}, find={"x": "solve(reliability(S) >= 0.99, k)"}
    )
    assert found["x"] == max(k for k in range(1, 9) if binom.sf(k - 1, 8, 0.9) >= 0.99)


@pytest.mark.slow
def test_a_saw_tooth_gives_its_first_crossing(answers):
    def power(n):
        return binom.sf(int(0.05 * n + 3 * (0.0475 * n) ** 0.5), n, 0.2)

    chart = {"type": "control_chart", "chart": "p", "n": "n", "p": 0.05}
    find = {"x": "solve(signal_probability(C, p=0.2) >= 0.5, n)"}
    first = next(n for n in count(1) if power(n) >= 0.5)
    assert min(map(power, range(first, first + 10))) < 0.5
    assert answers(parameters={"n": "integer"}, given={"C": chart}, find=find)["x"] == first


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("solve(arl(N) = 370, L)", "jump past each other"),
        ("solve(arl(E) = 0.5, L)", "do not cross"),
        ("solve(arl(E) = target, L)", "'target' is not defined"),
    ],
)
def test_a_search_that_cannot_end_says_why(refusal, formula, words):
    assert words in refusal(parameters={"L": 3}, given={"E": EWMA, "N": COUNTS}, find={"x": formula})
