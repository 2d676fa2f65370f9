import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from reliexam.probability.laws.kolmogorov import critical_distance, tail


def bartlett(z):
    r = len(z)
    statistic = 2 * r * np.log(np.mean(z) / stats.gmean(z)) / (1 + (r + 1) / (6 * r))
    tail = min(stats.chi2.cdf(statistic, r - 1), stats.chi2.sf(statistic, r - 1))
    return approx({"statistic": statistic, "p_value": 2 * tail}, rel=1e-6, abs=1e-300)


def test_bartlett_on_a_censored_test(ask, words, slips, trial):
    assert ask("bartlett_test(D)", **trial) == approx({"statistic": 3.653808, "p_value": 0.321822}, rel=1e-5)
    assert "not rejected at any of the usual levels" in words("bartlett_test(D)", **trial)
    assert slips("bartlett_test(D)", **trial)[0]["p_value"] == approx(0.160911, rel=1e-5)


@pytest.mark.parametrize(
    ("formula", "keys", "z"),
    [
        ("bartlett_test(D)", {"times": [9, 2, 5]}, [6, 6, 4]),
        ("bartlett_test(D, using=times)", {"times": [9, 2, 5]}, [2, 5, 9]),
        ("bartlett_test(D)", {"times": [9, 2, 2]}, [2, 2, 9]),
        ("bartlett_test(D)", {"times": [2, 5], "censored": [3, 8]}, [8, 7]),
        (
            "bartlett_test(D)",
            {"times": [2, 5, 6], "test": {"units": 2, "stop_at_time": 7, "replacement": True}},
            [4, 6, 2],
        ),
        ("bartlett_test(D, using=times)", {"times": [1e-30, 1e-20, 1, 1e20]}, [1e-30, 1e-20, 1, 1e20]),
    ],
)
def test_what_bartlett_is_applied_to(ask, formula, keys, z):
    assert ask(formula, **keys) == bartlett(z)


def test_equal_spacings_are_too_regular(ask):
    assert ask("bartlett_test(D)", times=[0.1, 0.3]) == {"statistic": 0, "p_value": 0}


@settings(max_examples=12)
@given(
    st.lists(st.integers(1, 60), min_size=1, max_size=30),
    st.sampled_from(
        [
            ("exponential(mean=25)", stats.expon(scale=25)),
            ("weibull(shape=2, scale=30, location=5)", stats.weibull_min(2, 5, 30)),
            ("normal(mean=30, sd=12)", stats.norm(30, 12)),
            ("lognormal(mu=3, sigma=0.8)", stats.lognorm(0.8, scale=np.exp(3))),
            ("gamma(shape=2.5, scale=10)", stats.gamma(2.5, scale=10)),
            ("uniform(low=10, high=50)", stats.uniform(10, 40)),
        ]
    ),
)
def test_kolmogorov_smirnov_agrees_with_scipy(ask, times, law):
    expected = stats.kstest(times, law[1].cdf, method="exact")
    assert ask(f"ks_test(D, {law[0]})", times=times) == approx(
        {"statistic": expected.statistic, "p_value": expected.pvalue}
    )


def test_a_law_given_by_its_hazard_can_be_tested(answers):
    times = [0.3, 0.8, 1.1, 1.9]
    models = {"D": {"type": "life_data", "times": times}, "T": {"type": "lifetime", "hazard": "1 + 2 t"}}
    expected = stats.kstest(times, lambda t: 1 - np.exp(-t - t**2))
    assert answers(given=models, find={"ks": "ks_test(D, T)"})["ks"]["p_value"] == approx(expected.pvalue)


def test_a_law_fitted_to_the_same_data_gets_a_remark(words):
    assert "these same data" in words("ks_test(D, fit(D, exponential))", times=[1, 3, 8])
    assert "these same data" not in words("ks_test(D, exponential(mean=4))", times=[1, 3, 8])


@pytest.mark.parametrize(("p", "rejected"), [(0.795, False), (0.0501, False), (0.05, True), (0, True)])
def test_reject(ask, words, p, rejected):
    formula = f"reject(p_value={p}, significance=5%)"
    assert ask(formula, times=[1]) is rejected
    assert ("do not reject" in words(formula, times=[1])) != rejected


@pytest.mark.parametrize(
    ("formula", "keys", "message"),
    [
        ("bartlett_test(D)", {"times": [3]}, "at least 2 failures"),
        ("bartlett_test(D)", {"times": [3, 3], "censored": [4]}, "tied at 3"),
        ("bartlett_test(D, using=times)", {"times": [2, 3], "censored": [4]}, "complete sample"),
        ("ks_test(D, exponential(rate=1))", {"times": [2, 3], "censored": [4]}, "complete sample"),
        ("reject(p_value=1.2, significance=5%)", {"times": [2]}, "a probability"),
    ],
)
def test_refusals(refused, formula, keys, message):
    assert message in refused(formula, **keys)


@pytest.mark.parametrize("n", [1, 2, 9, 60, 140, 3000, 40000])
def test_the_distance_has_the_law_that_scipy_gives_it(n):
    for scaled in (0.3, 0.7, 1.0, 1.4, 2.1):
        distance = min(scaled / n**0.5, 1)
        assert tail(distance, n) == pytest.approx(stats.kstwo.sf(distance, n), rel=1e-5)


def test_critical_distances_are_those_of_the_tables():
    assert [critical_distance(0.05, n) for n in (5, 10, 20)] == pytest.approx([0.563, 0.409, 0.294], abs=5e-4)
