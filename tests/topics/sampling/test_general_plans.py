"""Single plans that keep n, c or the lot size as a symbol."""

import math

import pytest
from scipy import stats

SYMBOLS = {"n": "integer", "c": "integer", "N": "integer"}


def question(plan, **find):
    return {"parameters": SYMBOLS, "given": {"P": {"type": "sampling_plan", **plan}}, "find": find}


@pytest.mark.slow
@pytest.mark.parametrize("c", [0, 2, 7])
@pytest.mark.parametrize("distribution", ["binomial", "poisson", "normal"])
def test_the_formulas_agree_with_scipy(answers, distribution, c):
    law = {
        "binomial": stats.binom(80, 0.04),
        "poisson": stats.poisson(3.2),
        "normal": stats.norm(3.2, math.sqrt(3.2 * 0.96)),
    }[distribution]
    plan = {"n": "n", "c": c, "lot": "N", "distribution": distribution}
    queries = ("acceptance_probability", "aoq", "ati")
    formulas = answers(**question(plan, **{f"{query}_": f"{query}(P, p=4%)" for query in queries}))
    names = {"N": 1000, "n": 80}
    numbers = answers(parameters=names, find=formulas)
    chance = law.cdf(c)
    assert list(numbers.values()) == pytest.approx([chance, 0.04 * chance * 0.92, 1000 - 920 * chance])


def test_the_sample_size_for_one_risk_point(answers):
    found = answers(**question({"n": "n", "c": 0}, x="solve(acceptance_probability(P, p=5%) = 10%, n)"))
    assert found["x"] == pytest.approx(math.log(0.1) / math.log(0.95))


@pytest.mark.parametrize(
    ("plan", "query", "cause"),
    [
        ({"n": "n", "c": 0}, "aoql(P)", "give n a value"),
        ({"n": 9, "c": "c"}, "oc_curve(P)", "give c a value"),
        ({"n": "n", "c": 1}, "meets_risks(P, aql=1%, alpha=5%, ltpd=9%, beta=5%)", "give n a value"),
        ({"n": [5, 5], "c": [0, 1], "lot": "N"}, "asn(P, p=1%)", "lot must be a number here"),
        ({"n": 3, "c": 3, "lot": "N"}, "asn(P, p=1%)", "less than n"),
        ({"n": 2.5, "c": 1}, "asn(P, p=1%)", "n must be a whole number"),
    ],
)
def test_what_needs_numbers_is_refused(refusal, plan, query, cause):
    assert cause in refusal(**question(plan, x=query))
