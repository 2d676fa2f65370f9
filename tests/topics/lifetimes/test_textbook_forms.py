"""Standard exercises must end in the form that their books give."""

import math

import pytest

from reliexam.solver.export import solution_data

RATES = {"a": "positive", "b": "positive"}
PAIR = {
    "type": "system",
    "structure": "parallel(1, 2)",
    "lifetime": {1: "exponential(rate=a)", 2: "exponential(rate=b)"},
}


@pytest.fixture
def data(solved):
    return lambda **question: solution_data(solved(**question))


def latex_of(found, name):
    return [step["latex"] for step in found["steps"] if step["answer"] == name]


def test_the_pareto_hazard_rate_cancels(answers):
    given = {"T": {"type": "lifetime", "density": "a b^a/t^(a + 1)", "support": ["b", "oo"]}}
    assert answers(parameters=RATES, given=given, find={"h": "hazard(T)"})["h"] == "a/t"


def test_a_sum_of_rates_keeps_its_sign_in_front(answers):
    density = answers(parameters=RATES, given={"S": PAIR}, find={"f": "density(S)"})["f"]
    assert density == "a*exp(-a*t) + b*exp(-b*t) - (a + b)*exp(-(a + b)*t)"


@pytest.mark.slow
def test_a_limit_in_cases_works_each_case(data):
    found = data(parameters=RATES, given={"S": PAIR}, find={"h": "hazard(S)", "end": "limit(h, t, oo)"})
    assert [line for line in latex_of(found, "end") if line in ("a", "b")] == ["a", "b", "b"]
    assert found["answers"]["end"] == "piecewise([a, a < b], [b, otherwise])"


def test_a_hazard_rate_typed_with_its_scale_keeps_that_scale(data):
    found = data(given={"T": {"type": "lifetime", "hazard": "0.003 (t/500)^0.5"}}, find={"m": "mean(T)"})
    assert found["answers"]["m"] == pytest.approx(500 * math.gamma(1 + 1 / 1.5))
    assert not any(r"\sqrt" in line or "170.99" in line for line in latex_of(found, "m"))


def test_weibull_units_in_series_show_where_their_scale_comes_from(data):
    laws = {1: "weibull(shape=1.5, scale=1000)", 2: "weibull(shape=1.5, scale=2000)"}
    found = data(
        given={"S": {"type": "system", "structure": "series(1, 2)", "lifetime": laws}}, find={"m": "mean(S)"}
    )
    scale = (1000**-1.5 + 2000**-1.5) ** (-1 / 1.5)
    assert found["answers"]["m"] == pytest.approx(scale * math.gamma(1 + 1 / 1.5))
    assert any(step["left"] == r"\eta" and "2000" in step["latex"] for step in found["steps"])


def test_a_uniform_rate_has_its_mean_in_closed_form(data):
    unit = {
        "type": "lifetime",
        "distribution": "exponential(rate=a)",
        "random": {"a": "uniform(low=1, high=3)"},
    }
    found = data(given={"T": unit}, find={"R": "reliability_function(T)", "m": "mean(T)"})
    assert found["answers"]["m"] == pytest.approx(math.log(3) / 2)
    assert any(r"\ln" in line for line in latex_of(found, "m"))


def test_a_condition_that_always_holds_is_not_stated(data):
    given = {"T": {"type": "lifetime", "cdf": "(1 - exp(-b t))^a"}}
    assert data(parameters=RATES, given=given, find={"q": "quantile(T, 0.9)"})["conditions"] == {}


def test_the_interval_availability_has_its_usual_two_terms(answers):
    point = "b/(a + b) + a/(a + b) exp(-(a + b) t)"
    found = answers(parameters=RATES | {"c": "positive"}, find={"x": f"integral({point}, t, 0, c)"})
    assert found["x"] == "b*c/(a + b) + a*(1 - exp(-c*(a + b)))/(a + b)^2"


def test_a_new_name_for_a_fraction_nonconforming_is_a_probability(answers):
    given = {"P": {"type": "sampling_plan", "n": 2, "c": 0}}
    found = answers(given=given, find={"x": "solve(acceptance_probability(P, p=share) = 0.25, share)"})
    assert found["x"] == 0.5


def test_the_weibull_mode_is_solved_for_exactly(data):
    find = {"mode": "solve(derivative(density(T), t) = 0, t)"}
    found = data(parameters=RATES, given={"T": "weibull(shape=b, scale=a)"}, find=find)
    assert (found["answers"], found["conditions"]) == ({"mode": "a*((b - 1)/b)^(1/b)"}, {"mode": ["b > 1"]})


def test_a_reliability_is_summed_from_state_probabilities_that_the_sheet_has(data):
    rates = {"full -> worn": 0.05, "full -> failed": 0.01, "worn -> failed": 0.07}
    states = ["full", "worn", "failed"]
    given = {
        "M": {"type": "markov_process", "states": states, "rates": rates, "up": states[:2], "initial": "full"}
    }
    found = data(given=given, find={"p": "state_probabilities(M)", "R": "reliability_function(M)"})
    assert found["answers"]["R"] == "6*exp(-0.06*t) - 5*exp(-0.07*t)"
    assert len(latex_of(found, "R")) == 3


def test_a_mean_life_is_not_divided_by_its_reciprocal(data):
    pair = {"type": "system", "structure": "parallel(1, 2)", "lifetime": "exponential(mean=300)"}
    found = data(given={"S": pair}, find={"v": "variance(S)"})
    assert found["answers"]["v"] == pytest.approx(300**2 + 150**2)
    assert not any("{1/300}" in line for line in latex_of(found, "v"))


def test_the_arguments_of_r_show_the_component_that_differs(data):
    edges = {1: ["in", "a"], 2: ["in", "b"], 3: ["a", "b"], 4: ["a", "out"], 5: ["b", "out"]}
    laws = {3: "exponential(rate=a)", "others": "exponential(rate=b)"}
    given = {"S": {"type": "system", "edges": edges, "lifetime": laws}}
    lines = latex_of(data(parameters=RATES, given=given, find={"R": "reliability_function(S)"}), "R")
    assert "R_{3}(t)" in next(line for line in lines if line.startswith("r("))
