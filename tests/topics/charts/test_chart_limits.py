import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

SAMPLES = [[10.1, 9.8, 10.4, 10], [9.7, 10.2, 10.3, 9.9], [10.6, 10.1, 9.5, 10.2], [11.4, 11.2, 11.9, 11]]
D2, D3, C4 = 2.058751, 0.879808, 0.921318  # for n = 4
# Montgomery's orange juice cans, as the R package qcc gives them.
CANS = [
    12,
    15,
    8,
    10,
    4,
    7,
    16,
    9,
    14,
    10,
    5,
    6,
    17,
    12,
    22,
    8,
    10,
    5,
    13,
    11,
    20,
    18,
    24,
    15,
    9,
    12,
    7,
    13,
    9,
    6,
]
LIMITS = "control_limits(C)"


@pytest.mark.parametrize(
    ("estimate", "sd"),
    [
        ("range", np.ptp(SAMPLES, axis=1).mean() / D2),
        ("s", np.std(SAMPLES, axis=1, ddof=1).mean() / C4),
        ("pooled", math.sqrt(np.var(SAMPLES, axis=1, ddof=1).mean())),
    ],
)
def test_limits_for_the_mean_from_samples(ask, estimate, sd):
    expected = np.mean(SAMPLES) + np.array([-1.5, 1.5]) * sd
    assert ask(LIMITS, chart="xbar", samples=SAMPLES, estimate=estimate) == approx(expected)


def test_limits_for_the_spread_from_samples(ask):
    mean_range, mean_sd = np.ptp(SAMPLES, axis=1).mean(), np.std(SAMPLES, axis=1, ddof=1).mean()
    assert ask(LIMITS, chart="r", samples=SAMPLES) == approx([0, mean_range * (1 + 3 * D3 / D2)], rel=1e-5)
    b4 = 1 + 3 * math.sqrt(1 - C4**2) / C4
    assert ask(LIMITS, chart="s", samples=SAMPLES) == approx([0, mean_sd * b4], rel=1e-5)


def test_summaries_give_the_same_limits_as_their_samples(ask):
    expected = ask(LIMITS, chart="xbar", samples=SAMPLES)
    means, ranges = [10.075, 10.025, 10.1, 11.375], [0.6, 0.6, 1.1, 0.9]
    assert ask(LIMITS, chart="xbar", n=4, means=means, ranges=ranges) == approx(expected)
    assert ask(LIMITS, chart="xbar", n=4, values=means, ranges=ranges) == approx(expected)
    assert ask(LIMITS, chart="xbar", n=4, mean=10.39375, mean_range=0.8) == approx(expected)


def test_individuals_use_the_moving_ranges_of_the_values_that_are_kept(ask):
    limits, signals = ask(LIMITS, "signals(C)", chart="individuals", values=[1, 2, 30, 4, 1], exclude=[3])
    assert limits == approx([2 - 3 * math.sqrt(math.pi), 2 + 3 * math.sqrt(math.pi)])
    assert signals == [3]


def test_revised_limits_find_a_new_signal(ask, words):
    chart = {"chart": "p", "n": 50, "counts": CANS}
    assert ask(LIMITS, "signals(C)", **chart) == [approx([0.05242755, 0.4102391]), [15, 23]]
    revised = ask(LIMITS, "signals(C)", exclude=[15, 23], **chart)
    assert revised == [approx([0.04070284, 0.3892972]), [15, 21, 23]]
    assert "Sample 21 lies above the upper limit" in words("signals(C)", exclude=[15, 23], **chart)


def test_samples_of_different_sizes_have_their_own_limits(ask):
    sizes, counts = np.array([100, 25, 400]), [10, 6, 70]
    limits = ask(LIMITS, chart="u", n=sizes.tolist(), counts=counts)
    rate = sum(counts) / sizes.sum()
    reach = 3 * np.sqrt(rate / sizes)
    assert np.array(limits) == approx(np.column_stack([np.maximum(rate - reach, 0), rate + reach]))


@pytest.mark.parametrize(
    ("chart", "expected"),
    [
        ({"chart": "xbar", "n": 9, "mean": 0.1, "sd": 0.7, "values": [0.8, -0.6, 0.8000001]}, [3]),
        ({"chart": "p", "n": 100, "p": 0.2, "counts": [8, 32, 33, 7]}, [3, 4]),
        ({"chart": "c", "rate": 16, "counts": [4, 28, 29]}, [3]),
        ({"chart": "s", "samples": [[0.1, 0.4, 0.7], [0, 1, 2]], "limits": [0, 0.3]}, [2]),
        ({"chart": "cusum", "mean": 0, "sd": 1, "k": 0.1, "h": 0.3, "values": [0.2] * 4}, [4]),
        ({"chart": "ewma", "mean": 0, "sd": 0.3, "smoothing": 0.2, "values": [1.5, 0.3, 0.31]}, [3]),
    ],
)
def test_a_point_on_a_limit_does_not_signal(ask, words, chart, expected):
    assert ask("signals(C)", **chart) == expected
    assert "exactly on the upper limit" in words("signals(C)", **chart)


def test_probability_limits(ask):
    alpha = {"alpha": 0.002}
    assert ask(LIMITS, chart="xbar", n=4, mean=5, sd=2, limits=alpha) == approx(stats.norm(5).interval(0.998))
    quantiles = np.array(stats.chi2(4).interval(0.998))
    assert ask(LIMITS, chart="s2", n=5, sd=2, limits=alpha) == approx(quantiles)
    assert ask(LIMITS, chart="s", n=5, sd=2, limits={"arl": 500}) == approx(np.sqrt(quantiles))
    ranges = ask(LIMITS, chart="r", n=5, sd=1, limits=alpha)
    assert stats.studentized_range.cdf(ranges, 5, math.inf) == approx([0.001, 0.999])
    assert ask(LIMITS, chart="s2", n=5, sd=2, limits=alpha, side="upper") == approx(
        [0, stats.chi2.isf(0.002, 4)]
    )


@pytest.mark.slow
@settings(max_examples=8)
@given(st.integers(5, 300), st.integers(1, 95), st.sampled_from([0.002, 0.01, 0.1]))
def test_probability_limits_for_counts_are_the_tightest(ask, n, percent, alpha):
    low, high = ask(LIMITS, chart="np", n=n, p=percent / 100, limits={"alpha": alpha})
    law, share = stats.binom(n, percent / 100), alpha / 2 * (1 + 1e-9)
    assert law.cdf(low - 1) <= share < law.cdf(low)
    assert law.sf(high) <= share < law.sf(high - 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chart", "key", "target"),
    [
        ({"chart": "s2", "n": 4, "sd": 1}, "theta", 1),
        ({"chart": "s", "n": 7, "sd": 1}, "theta", 1),
        ({"chart": "r", "n": 5, "sd": 1}, "theta", 1),
        ({"chart": "p", "n": 80, "p": 0.1}, "p", 0.1),
        ({"chart": "c", "rate": 3}, "rate", 3),
    ],
)
def test_unbiased_limits_put_the_peak_in_control(ask, chart, key, target):
    shifts = (f"arl(C, {key}={target * factor})" for factor in (0.999, 1.001))
    down, up = ask(*shifts, limits={"unbiased_arl": 370}, **chart)
    assert 369.9 < down < 370 and 369.9 < up < 370
    assert up == approx(down, abs=1e-3)


def test_limits_in_symbols(ask):
    parameters = {"mu": "real", "sigma": "positive", "n": "integer"}
    limits = ask(LIMITS, chart="xbar", n="n", mean="mu", sd="sigma", parameters=parameters)
    assert limits == ["mu - 3*sigma/sqrt(n)", "mu + 3*sigma/sqrt(n)"]


def test_the_statistics_with_a_memory(ask):
    chart = {"n": 4, "mean": 10, "sd": 2, "values": [11, 12, 7]}
    assert ask("control_statistic(C)", chart="ewma", smoothing=0.5, **chart) == [10.5, 11.25, 9.125]
    sums = ask("control_statistic(C)", chart="cusum", k=0.5, h=4, **chart)
    assert sums == {"upper": [0.5, 2, 0], "lower": [0, 0, 2.5]}
    assert ask("control_statistic(C)", chart="ewma_s2", smoothing=0.5, **chart) == [7.5, 9.75, 8.375]
    assert ask("control_statistic(C)", chart="s2", n=4, sd=1) is None


def test_capability(ask, words):
    chart = {"chart": "xbar", "n": 5, "mean": 11, "sd": 1}
    both, one = ask("capability(C, lower=7, upper=13)", "capability(C, lower=7)", **chart)
    outside = stats.norm.cdf(-4) + stats.norm.sf(2)
    assert both == approx({"cp": 1, "cpk": 2 / 3, "cpm": 1 / math.sqrt(2), "nonconforming": outside})
    assert one == {"cp": None, "cpk": approx(4 / 3), "cpm": None, "nonconforming": approx(stats.norm.cdf(-4))}
    assert "**not capable**" in words("capability(C, lower=7, upper=13)", **chart)
    assert "signals at sample 4" in words("capability(C, upper=20)", chart="xbar", samples=SAMPLES)


def test_moving_ranges_are_numbered_by_their_later_value(ask):
    values = [-1, 0, -1, 0, -1, 0, -1, 0, 9, 8]
    limits, alarms = ask("control_limits(C)", "signals(C)", chart="mr", values=values)
    assert limits == pytest.approx([0, 3.267 * 17 / 9], rel=1e-3)
    assert alarms == [9]


def test_individuals_from_a_mean_moving_range(ask):
    limits = ask("control_limits(C)", chart="individuals", mean=0, mean_range=1)
    assert limits == pytest.approx([-2.659, 2.659], rel=1e-3)


def test_limits_for_counts_in_a_symbolic_sample_size(ask):
    formula, _ = ask("control_limits(C)", parameters={"n": "positive"}, chart="p", n="n", p=0.1)
    assert ask(f"{formula} where n = 100", parameters={"n": "positive"}, chart="c") == pytest.approx(0.01)


def test_capability_when_the_symbols_cancel(ask):
    query, symbols = "capability(C, lower=m - 4 s, upper=m + 5 s)", {"m": "real", "s": "positive"}
    found = ask(query, parameters=symbols, chart="individuals", mean="m", sd="s")
    assert (found["cp"], found["cpk"]) == pytest.approx((1.5, 4 / 3))


def test_a_signal_is_quoted_with_its_value_and_the_centre_line(words):
    prose = words("signals(C)", chart="p", n=50, p=0.1, counts=[4, 15, 6])
    assert r"$\mathrm{CL} = 0.1$" in prose
    assert r"$\hat{p}_{2} = 0.3$" in prose


def test_the_worked_cusum_sample_is_one_that_accumulates(words):
    prose = words("control_statistic(C)", chart="cusum", mean=0, sd=1, k=0.5, h=4, values=[0.2, -0.1, 2])
    assert "Nothing accumulates before sample 3" in prose
