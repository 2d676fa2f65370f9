"""Ages that hardly any unit reaches, populations far apart, and rates with no small common measure."""

import math

import pytest
from pytest import approx
from scipy import optimize, stats

from reliexam.render.formats.terminal import as_text

NORMAL = "normal(mean=100, sd=1)"


def normal_hazard(z):
    return math.exp(stats.norm.logpdf(z) - stats.norm.logsf(z))


def two_normals(far, sd):
    return f"mixture(weights=[0.5, 0.5], of=[normal(mean=1000, sd={sd}), normal(mean={far}, sd={sd})])"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "query", "expected"),
    [
        (NORMAL, "mean_residual_life(T, t=120)", normal_hazard(20) - 20),
        (NORMAL, "hazard(T, t=150)", normal_hazard(50)),
        (NORMAL, "cumulative_hazard(T, t=120)", -stats.norm.logsf(20)),
        (NORMAL, "reliability(T, t=0.1, age=120)", stats.norm.sf(20.1) / stats.norm.sf(20)),
        ("lognormal(mu=0, sigma=0.1)", "reliability(T, t=4)", stats.lognorm.sf(4, 0.1)),
        ("gamma(shape=2.5, rate=1)", "reliability(T, t=200)", stats.gamma.sf(200, 2.5)),
        (two_normals(5000, 100), "median(T)", 3000),
        (two_normals(50000, 10), "median(T)", 25500),
        (two_normals(50000, 10), "quantile(T, 0.75)", 50000),
        (two_normals(50000, 10), "mean_residual_life(T, t=2000)", 48000),
        (two_normals(50000, 10), "outlasts(normal(mean=1000, sd=10), T)", 0.25),
    ],
)
def test_values_far_out(answers, law, query, expected):
    assert answers(given={"T": law}, find={"x": query})["x"] == approx(expected, rel=1e-7, abs=0)


@pytest.mark.slow
def test_a_median_between_unequally_wide_populations(answers):
    law = "mixture(weights=[0.5, 0.5], of=[exponential(mean=10), normal(mean=5000, sd=100)])"
    expected = optimize.brentq(lambda t: stats.norm.logcdf(t, 5000, 100) + t / 10, 100, 5000)
    assert answers(given={"T": law}, find={"x": "median(T)"})["x"] == approx(expected)


def test_a_quantile_in_a_gap_is_said_to_be_unstable(solved):
    text = as_text(solved(given={"T": two_normals(5000, 100)}, find={"x": "median(T)"}))
    assert "Hardly any unit fails near this time" in " ".join(text.split())


def test_a_tail_beyond_the_tables_is_computed(solved):
    solution = solved(f"tables: true\nquestions:\n- find:\n    x: hazard({NORMAL}, t=106)")
    assert float(solution.answers["x"].value) == approx(normal_hazard(6))
    assert "its values are computed here" in " ".join(as_text(solution).split())


@pytest.mark.slow
@pytest.mark.parametrize("rates", [(0.00073, 0.00701), (1.3e-6, 0.917)])
def test_the_ageing_of_a_parallel_pair_with_unround_rates(answers, rates):
    lifetimes = {name: f"exponential(rate={rate})" for name, rate in enumerate(rates, 1)}
    pair = {"type": "system", "structure": "parallel(1, 2)", "lifetime": lifetimes}
    assert answers(given={"S": pair}, find={"x": "ageing(S)"})["x"] == "upside_down"


def test_a_conditional_reliability_keeps_a_tiny_term_beside_exact_weights(answers):
    parts = "[weibull(shape=4.1, scale=972, location=1240), lognormal(mu=2.61, sigma=0.26)]"
    found = answers(
        given={"T": f"mixture(weights=[10/97, 87/97], of={parts})"},
        find={"r": "reliability(T, t=8, age=4200)"},
    )
    assert found["r"] == pytest.approx(math.exp((2960 / 972) ** 4.1 - (2968 / 972) ** 4.1))


def test_a_gompertz_law_on_a_short_time_scale(answers):
    found = answers(
        given={"T": {"type": "lifetime", "hazard": "20 exp(t/0.01)"}}, find={"r": "reliability(T, t=0.02)"}
    )
    assert found["r"] == pytest.approx(math.exp(-0.2 * math.expm1(2)))


def test_a_system_of_components_that_have_all_but_failed(answers):
    system = {"type": "system", "structure": "k_out_of_n(2, [1..4])"}
    laws = {i: f"exponential(rate={rate})" for i, rate in enumerate([1.2, 9, 1.3, 0.05], 1)}
    found = answers(given={"S": system | {"lifetime": laws}}, find={"r": "reliability(S, t=100)"})
    assert found["r"] == pytest.approx(math.exp(-125) + math.exp(-135), rel=1e-6, abs=0)


def test_a_system_of_alike_components_that_cannot_fail_early(answers):
    law = "weibull(shape=0.5, scale=100, location=2000)"
    system = {"type": "system", "structure": "parallel(1, 2, 3)", "lifetime": law}
    found = answers(given={"S": system}, find={"b": "quantile(S, 1/8)"})
    assert found["b"] == pytest.approx(2000 + 100 * math.log(2) ** 2)


def test_importance_when_nothing_has_had_time_to_fail(answers):
    system = {"type": "system", "structure": "series(1, parallel(2, 3))", "lifetime": "exponential(rate=1)"}
    found = answers(given={"S": system}, find={"i": "importance(S, measure=fussell_vesely, t=1e-22)"})
    assert found["i"] == pytest.approx({"1": 1, "2": 1e-22, "3": 1e-22}, rel=1e-6, abs=0)


def test_a_system_of_lognormal_components_with_little_spread_is_not_taken_for_one_of_them(answers):
    law = "lognormal(mu=-2.45, sigma=0.084)"
    system = {"type": "system", "structure": "parallel(1, 2)", "lifetime": law}
    # The larger of two lognormal variables has the mean 2 E(X) Φ(σ/√2).
    expected = math.exp(-2.45 + 0.084**2 / 2) * (1 + math.erf(0.084 / 2))
    assert answers(given={"S": system}, find={"m": "mean(S)"})["m"] == pytest.approx(expected)
