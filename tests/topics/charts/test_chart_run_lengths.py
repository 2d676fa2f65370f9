"""Values marked spc were computed with Sven Knoth's R package spc, version 0.6.7."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from reliexam.topics.charts.numerics.recursions import MeanRecursion, VarianceRecursion, average, distribution


@pytest.mark.slow
@settings(max_examples=8)
@given(st.integers(-30, 30), st.integers(3, 30))
def test_signal_probability_of_the_mean_chart(ask, mean, sd):
    law = stats.norm(mean / 10, sd / 10 / math.sqrt(5))
    found = ask(f"signal_probability(C, mean={mean / 10}, sd={sd / 10})", chart="xbar", n=5, mean=0, sd=1)
    assert found == approx(law.cdf(-3 / math.sqrt(5)) + law.sf(3 / math.sqrt(5)), rel=1e-9, abs=0)


def test_signal_probability_in_symbols(ask):
    parameters = {"delta": "real", "theta": "positive"}
    found = ask("signal_probability(C, delta=delta, theta=theta)", chart="xbar", n=4, parameters=parameters)
    assert found == "1 - Phi((3 - delta)/theta) + Phi((-3 - delta)/theta)"


def test_charts_for_the_spread(ask):
    found = ask("arl(C, theta=1.5)", chart="s", n=6, sd=2, limits=[1, 4])
    assert 1 / found == approx(stats.chi2.cdf(5 / 9, 5) + stats.chi2.sf(80 / 9, 5))
    found = ask("arl(C, sd=3)", chart="r", n=6, sd=2, limits=[1, 9])
    assert 1 - 1 / found == approx(np.diff(stats.studentized_range.cdf([1 / 3, 3], 6, math.inf))[0])


def test_counts_are_exact_and_their_bounds_are_shown(ask, solved):
    chart = {"type": "control_chart", "chart": "p", "n": 50, "p": 0.2}
    answer = solved(given={"C": chart}, find={"a": "signal_probability(C, p=0.3)"}).answers["a"]
    assert float(answer.value) == approx(stats.binom.cdf(1, 50, 0.3) + stats.binom.sf(18, 50, 0.3))
    assert r"1 - P(2 \leq Y_N \leq 18)" in [step.latex for step in answer.steps]
    found = ask("arl(C, rate=6)", chart="u", n=4, rate=4)
    assert 1 / found == approx(stats.poisson.cdf(3, 24) + stats.poisson.sf(28, 24))
    assert 1 / ask("arl(C, rate=0.01)", chart="c", rate=2) == approx(stats.poisson.sf(6, 0.01), abs=0)


def test_the_geometric_run_length(ask):
    law = stats.geom(stats.norm.sf(2) + stats.norm.cdf(-4))
    queries = (
        "run_length_quantile(C, 0.9,",
        "signal_probability(C, within=5,",
        "signal_probability(C, at=5,",
    )
    found = ask(*(f"{query} delta=1)" for query in queries), chart="individuals")
    assert found == approx([law.ppf(0.9), law.cdf(5), law.pmf(5)])


def test_a_quantile_that_is_reached_exactly(ask):
    assert ask("run_length_quantile(C, 0.271)", chart="xbar", limits={"alpha": 0.1}) == 3


def test_a_chart_that_cannot_signal(ask):
    assert ask("arl(C)", "run_length_quantile(C, 0.5)", chart="np", n=2, p=0.5) == ["oo", "oo"]


def test_tables_round_the_look_ups_and_carry_them_on(solved):
    solution = solved("""
        tables: true
        questions:
          - given:
              X: {type: control_chart, chart: xbar, n: 4, mean: 0, sd: 2}
              A: {type: control_chart, chart: xbar, n: 4, mean: 0, sd: 2, limits: {alpha: 0.002}}
              V: {type: control_chart, chart: s2, n: 5, sd: 2, limits: {alpha: 0.05}}
              C: {type: control_chart, chart: c, rate: 4}
            find:
              run: arl(X, theta=0.99)
              z: control_limits(A)
              chi: control_limits(V)
              count: signal_probability(C, rate=8)
    """)
    found = {name: np.array(answer.value, dtype=float) for name, answer in solution.answers.items()}
    assert found["run"] == approx(1 / (2 * (1 - 0.998777)))
    assert found["z"] == approx([-3.09, 3.09])
    assert found["chi"] == approx([0.4844, 11.14])
    assert found["count"] == approx(1 - 0.8159)
    assert all(any(step.over == "table" for step in answer.steps) for answer in solution.answers.values())


def test_ewma_against_spc(ask):
    queries = [
        "arl(C)",
        "arl(C, delta=1)",
        "run_length_quantile(C, 0.5)",
        "signal_probability(C, delta=1, within=10)",
    ]
    found = ask(*queries, chart="ewma", smoothing=0.1, limits={"sigmas": 2.814})
    assert found == approx([499.5795501, 10.33066516, 349, 0.6038398463])
    assert ask("arl(C, delta=0.5)", chart="ewma", smoothing=0.03, limits={"sigmas": 2.437}) == approx(
        29.32098122
    )
    held = ask("arl(C, delta=-1)", chart="ewma", smoothing=0.2, limits={"sigmas": 2.5}, side="lower")
    assert held == approx(7.539966786)
    limits = ask("control_limits(C)", chart="ewma", mean=0, sd=3, smoothing=0.2, limits={"arl": 370})
    assert limits == approx([-2.858960569, 2.858960569])


def test_cusum_against_spc(ask):
    assert ask("arl(C)", "arl(C, delta=1)", chart="cusum", k=0.5, h=5) == approx([465.443506, 10.37596992])
    assert ask("arl(C)", chart="cusum", k=0.5, h=5, side="upper") == approx(930.8870121)
    quantiles = ["run_length_quantile(C, 0.5)", "run_length_quantile(C, 0.9, delta=-1)"]
    assert ask(*quantiles, chart="cusum", k=0.5, h=4, side="lower") == [234, 14]
    assert ask("control_limits(C)", chart="cusum", k=0.5, limits={"arl": 370}) == approx(
        [-4.7738337, 4.7738337]
    )


def test_unbiased_ewma_of_variances_against_spc(ask):
    chart = {"chart": "ewma_s2", "n": 5, "sd": 1, "smoothing": 0.05, "limits": {"unbiased_arl": 370.4}}
    limits, up, down = ask("control_limits(C)", "arl(C, theta=1.2)", "arl(C, theta=0.8)", **chart)
    assert [*limits, up, down] == approx([0.7514873, 1.3167394, 22.810012, 22.126867], rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(("freedom", "lower", "upper"), [(1, 0.24, 3.2), (4, 0, 1.8)])
def test_ewma_of_variances_against_a_markov_chain(freedom, lower, upper):
    edges = np.linspace(lower, upper, 1001)
    starts = np.append((edges[1:] + edges[:-1]) / 2, 1)
    moves = np.diff(stats.chi2.cdf((edges - 0.8 * starts[:, None]) * freedom / (0.2 * 1.44), freedom))
    expected = 1 + moves[-1] @ np.linalg.solve(np.eye(1000) - moves[:-1], np.ones(1000))
    assert average(VarianceRecursion(0.2, freedom, lower, upper), 0, 1.2) == approx(expected, rel=2e-4)


def test_two_sided_cusum_against_simulation():
    random = np.random.default_rng(1)
    up, down, quiet = np.zeros(100_000), np.zeros(100_000), np.ones(100_000, bool)
    law = distribution(MeanRecursion(1, 1, 0.1, -3, 3, "paired"), 0.2, 1.0)
    for sample in range(1, 25):
        x = random.normal(0.2, 1, len(up))
        up, down = np.maximum(up + x - 0.1, 0), np.maximum(down - x - 0.1, 0)
        quiet &= np.maximum(up, down) <= 3
        assert 1 - law.within(sample) == approx(quiet.mean(), abs=0.005)


@given(st.floats(0.05, 1), st.floats(1, 3.2), st.floats(-2, 2), st.sampled_from(["both", "upper"]))
def test_the_distribution_has_the_arl_as_its_mean(smoothing, width, delta, side):
    reach = width * math.sqrt(smoothing / (2 - smoothing))
    recursion = MeanRecursion(1 - smoothing, smoothing, 0, -reach, reach, side)
    assert distribution(recursion, delta, 1.0).mean == approx(average(recursion, delta, 1.0), rel=1e-6)


def test_an_ewma_without_smoothing_is_a_shewhart_chart(ask):
    assert ask("arl(C, theta=0.4)", chart="ewma", smoothing=1) == approx(0.5 / stats.norm.sf(7.5))


def test_a_formula_of_the_range_chart_can_be_typed_back(ask):
    formula, number = ask(
        "signal_probability(C, theta=x)", "a0 where x = 2", parameters={"x": "positive"}, chart="r", n=5
    )
    assert ask(f"{formula} where x = 2", parameters={"x": "positive"}, chart="r", n=5) == pytest.approx(
        number
    )


def test_a_tiny_chance_of_a_signal_keeps_its_digits(ask):
    found = ask("signal_probability(C, theta=0.25)", chart="xbar", n=4, limits={"alpha": 0.01})
    assert found == pytest.approx(2 * stats.norm.sf(4 * stats.norm.isf(0.005)), rel=1e-9, abs=0)


def test_the_quantile_of_a_very_long_run_is_nearly_exponential(ask):
    mean, decile = ask(
        "arl(C, theta=0.4)", "run_length_quantile(C, 0.9, theta=0.4)", chart="cusum", k=0.5, h=4
    )
    assert decile == pytest.approx(stats.expon(scale=mean).ppf(0.9), rel=1e-3)


def test_a_limit_that_no_count_can_pass_never_signals_whatever_the_rate(ask):
    keys = {"chart": "c", "rate": 4, "side": "lower"}
    assert ask("signal_probability(C, rate=x)", parameters={"x": "positive"}, **keys) == 0
