"""Tiny chances of a signal keep their digits, and the sheet says what a chart does not use or see."""

import pytest
from pytest import approx
from scipy import stats

from reliexam.render.formats.terminal import as_text

STANDARDS = {"n": 3, "mean": 10, "sd": 1}
SAMPLES = {"samples": [[9, 10, 11], [10, 12, 11], [8, 10, 9]]}


@pytest.mark.parametrize(
    ("chart", "shift", "chance"),
    [
        ({"chart": "xbar", **STANDARDS}, "theta=0.25", 2 * stats.norm.sf(12)),
        ({"chart": "ewma", "smoothing": 1}, "theta=0.25", 2 * stats.norm.sf(12)),
        ({"chart": "np", "n": 50, "p": 0.05}, "p=1e-5", stats.binom.sf(7, 50, 1e-5)),
    ],
)
def test_a_rare_signal_within_some_samples(ask, chart, shift, chance):
    found = ask(
        f"signal_probability(C, {shift}, within=10)", f"signal_probability(C, {shift}, at=10)", **chart
    )
    assert found == approx([10 * chance, chance], rel=1e-6, abs=0)


def test_a_signal_too_rare_for_a_double_is_not_called_impossible(words):
    prose = words("arl(C, theta=0.01)", chart="xbar", **STANDARDS)
    assert "A signal is possible" in prose
    assert "never signals" not in prose


def test_a_one_sided_capability_index_at_another_mean(ask):
    query = "capability(C, lower=35).cpk where mu=37.4"
    assert ask(query, parameters={"mu": 37}, chart="xbar", n=5, mean="mu", sd=0.6) == approx(2.4 / 1.8)


@pytest.mark.parametrize(
    ("chart", "query", "sentence"),
    [
        ({"chart": "xbar", **STANDARDS, **SAMPLES, "exclude": [2]}, "control_limits(C)", "changes no limit"),
        ({"chart": "xbar", "sd": 1, **SAMPLES}, "control_limits(C)", "The spread is given"),
        ({"chart": "xbar", **SAMPLES}, "arl(C, delta=1)", "As an approximation, the estimates are taken"),
        ({"chart": "s2", **STANDARDS}, "arl(C, delta=1)", "a shift in the mean plays no part"),
        ({"chart": "xbar", **STANDARDS}, "capability(C, lower=7, target=10)", "The target plays no part"),
        ({"chart": "cusum", "k": 0.5, "h": 4}, "arl(C)", "numerical approximations"),
    ],
)
def test_the_sheet_says_what_is_unused_or_approximate(words, chart, query, sentence):
    assert sentence in words(query, **chart)


@pytest.mark.parametrize(("standards", "is_revised"), [(STANDARDS, False), ({}, True)])
def test_an_exclusion_revises_only_limits_that_are_estimated(words, standards, is_revised):
    prose = words("control_limits(C)", chart="xbar", exclude=[2], **SAMPLES, **standards)
    assert ("Revised" in prose) == is_revised


def test_standards_called_mu_and_sigma_are_told_from_the_actual_values(solved):
    solution = solved(
        parameters={"mu": "real", "sigma": "positive"},
        given={"C": {"type": "control_chart", "chart": "xbar", "n": 4, "mean": "mu", "sd": "sigma"}},
        find={"x": "signal_probability(C, delta=1)"},
    )
    text = " ".join(as_text(solution).split())
    assert "X ∼ normal(μ₁, σ₁²)" in text
    assert "δ = (μ₁ − μ₀)/(σ₀/√n) and θ = σ₁/σ₀" in text
