"""How answers are reached and worded: numerical steps, values at awkward times, and the variables' names."""

import math

import pytest
from scipy import stats

from reliexam.derivation import Work, rules
from reliexam.errors import Refusal
from reliexam.lifetime.working.quadrature import by_quadrature
from reliexam.solver.export import solution_data

PAIR = "standby([weibull(shape=2, scale=10), weibull(shape=1.5, scale=8)])"
SERIES = {
    "type": "system",
    "structure": "series(1, 2)",
    "lifetime": {1: "weibull(shape=2, scale=10)", 2: "lognormal(mu=2, sigma=1)"},
}


@pytest.fixture
def steps(solved):
    return lambda **question: solution_data(solved(**question))["steps"]


@pytest.fixture
def lines(steps):
    return lambda **question: [step["latex"] for step in steps(**question)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    [
        f"median({PAIR})",
        f"mean_residual_life({PAIR}, t=5)",
        "mean(S)",
        "outlasts(weibull(shape=2, scale=200), lognormal(mu=4.5, sigma=0.3))",
    ],
)
def test_a_numerical_result_is_tested(steps, query):
    assert steps(given={"S": SERIES}, find={"x": query})[-1]["checked"] != "definition"


def test_a_quadrature_that_does_not_settle_is_refused():
    work = Work()
    with pytest.raises(Refusal, match="cannot be computed accurately"):
        by_quadrature(work, work.chain("E(T)"), "I", rules.DEFINITION, lambda cut: 1 + cut / 1000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "frozen"),
    [
        ("lognormal(mu=3, sigma=0.7)", stats.lognorm(0.7, scale=math.exp(3))),
        ("normal(mean=20, sd=4)", stats.norm(20, 4)),
        ("gamma(shape=2.3, scale=8)", stats.gamma(2.3, scale=8)),
        ("gamma(shape=3, rate=0.1, location=2)", stats.gamma(3, 2, 10)),
    ],
)
def test_a_hazard_rate_is_the_density_over_the_reliability(answers, law, frozen):
    found = answers(find={"value": f"hazard({law}, t=15)", "formula": f"limit(hazard({law}), t, 15)"})
    expected = frozen.pdf(15) / frozen.sf(15)
    assert found == pytest.approx({"value": expected, "formula": expected})


def test_a_hazard_rate_without_a_value_is_its_limit(answers):
    assert answers(find={"h": "hazard(weibull(shape=0.5, scale=1), t=0)"})["h"] == "oo"


def test_one_side_of_outlasts_may_be_fixed(answers, refusal):
    found = answers(
        find={"holds": "outlasts(normal(mean=60, sd=4), 50)", "under": "outlasts(50, exponential(mean=20))"}
    )
    assert found == pytest.approx({"holds": stats.norm.cdf(2.5), "under": 1 - math.exp(-2.5)})
    assert "must be a lifetime" in refusal(find={"x": "outlasts(2, 1)"})


def test_a_quantile_that_is_never_reached_is_refused(refusal):
    process = {
        "type": "markov_process",
        "states": ["new", "safe", "failed"],
        "up": ["new", "safe"],
        "initial": "new",
        "rates": {"new -> safe": 1, "new -> failed": 2},
    }
    assert "only a share 2/3" in refusal(given={"M": process}, find={"x": "quantile(M, 0.9)"})


def test_a_law_keeps_its_shape_once_the_numbers_are_in(lines):
    assert "^{1.3}" in lines(find={"f": "density(gamma(shape=2.3, rate=0.5))"})[-1]
    assert "0.98" in lines(find={"f": "density(lognormal(mu=8, sigma=0.7))"})[-1]


def test_a_gamma_value_steps_down_to_one_half(lines):
    assert any(
        r"\Gamma\left(\frac{1}{2}" in line for line in lines(find={"m": "mean(weibull(shape=2, scale=1))"})
    )


def test_one_of_several_lifetimes_is_not_plain_t(lines):
    unit = {"type": "lifetime", "distribution": "exponential(rate=1)"}
    assert "unit a" in lines(given={"unit_a": unit}, find={"h": "hazard(unit_a)"})[0]


@pytest.mark.slow
def test_a_class_that_needs_equal_parameters_is_not_the_answer(solved):
    rates = {1: "exponential(rate=a)", 2: "exponential(rate=b)"}
    system = {"type": "system", "structure": "parallel(1, 2)", "lifetime": rates}
    parameters = {"a": "positive", "b": "positive"}
    found = solution_data(solved(parameters=parameters, given={"S": system}, find={"c": "ageing(S)"}))
    assert found["answers"]["c"] == "upside_down"
    assert len(found["conditions"]["c"]) == 1


def test_rounding_in_a_repairable_system_makes_no_bathtub(answers):
    rates = {"3 -> 2": 0.03, "2 -> 1": 0.02, "1 -> 0": 0.01, "2 -> 3": 0.1, "1 -> 2": 0.1}
    process = {
        "type": "markov_process",
        "states": [3, 2, 1, 0],
        "up": [3, 2, 1],
        "initial": 3,
        "rates": rates,
    }
    assert answers(given={"M": process}, find={"c": "ageing(M)"})["c"] == "IHR"


def test_a_hazard_rate_is_written_without_a_minus_sign(lines):
    unit = {"type": "lifetime", "reliability": "1 - t^2/4", "support": [0, 2]}
    assert lines(given={"T": unit}, find={"h": "hazard(T)"})[-1].startswith(r"\frac{2 t}{(2 - t)")


@pytest.mark.slow
def test_a_far_lognormal_tail_counts_in_a_variance(answers):
    laws = {1: "weibull(shape=0.3, scale=1e-9)", 2: "lognormal(mu=2, sigma=3)"}  # the first hardly matters
    system = {"type": "system", "structure": "parallel(1, 2)", "lifetime": laws}
    expected = stats.lognorm(3, scale=math.exp(2)).var()
    assert answers(given={"S": system}, find={"v": "variance(S)"})["v"] == pytest.approx(expected)
