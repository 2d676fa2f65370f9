import pytest
from pytest import approx

from reliexam.derivation.blocks import Table

COUNTED = {"times": [10, 20, 35, "60+"], "counts": [2, 3, 1, 94]}
LISTED = {"times": [10, 10, 20, 20, 20, 35], "censored": [60] * 94}


def test_a_weibull_fit_of_counted_data(ask):
    assert ask("fit(D, weibull)", **COUNTED) == approx({"shape": 0.8260856, "scale": 1727.618}, rel=1e-6)


@pytest.mark.parametrize(
    "formula",
    [
        "total_time_on_test(D)",
        "fit(D, exponential)",
        "fit(D, lognormal)",
        "fit(D, normal)",
        "fit(D, weibull, method=rank_regression)",
        "confidence_interval(D, of=mean, confidence=90%)",
        "empirical_reliability(D)",
        "empirical_reliability(D, method=median_rank, t=25)",
        "ttt_plot(D)",
        "probability_plot(fit(D, weibull))",
    ],
)
def test_counts_mean_the_times_repeated(ask, formula):
    assert ask(formula, **COUNTED) == approx(ask(formula, **LISTED))


@pytest.mark.parametrize(
    "formula", ["bartlett_test(D)", "ks_test(D, exponential(mean=20))", "fit(D, normal)", "fit(D, lognormal)"]
)
def test_counts_in_a_complete_sample(ask, formula):
    counted = ask(formula, times=[35, 10, 20, 50], counts=[1, 2, 3, 0])
    assert counted == approx(ask(formula, times=LISTED["times"]))


@pytest.mark.parametrize(
    ("keys", "rate"),
    [
        ({"times": ["200+", 100]}, 1 / 300),
        ({"times": [100, "2*100 +"], "censored": ["50+"]}, 1 / 350),
        ({"times": [10], "censored": [30], "counts": [2]}, 2 / 50),
        ({"times": [10], "censored": [30], "counts": [2, 6]}, 2 / 200),
        ({"times": [10, 20], "counts": [2, 1], "test": {"units": 5, "stop_at_failure": 3}}, 3 / 80),
    ],
)
def test_plus_signs_and_counts_in_lists(ask, keys, rate):
    assert ask("fit(D, exponential).rate", **keys) == approx(rate)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"times": [1, 2], "counts": [3]}, "give 2, one for each time"),
        ({"times": [1], "counts": [1.5]}, "whole number"),
        ({"times": [1], "counts": [0]}, "no time on test"),
        ({"times": [1], "counts": [10**9]}, "the limit is"),
        ({"times": [1], "counts": "Quantity"}, "column of a 'file'"),
        ({"failures": 2, "total_time": 9, "counts": [2]}, "beside 'times'"),
        ({"times": ["-5+"]}, "zero or a positive"),
        ({"times": [1, "2+"], "test": {"units": 3, "stop_at_time": 5, "replacement": True}}, "replacement"),
    ],
)
def test_faulty_counts_are_refused(refused, keys, message):
    assert message in refused(**keys)


def test_the_sheet_has_a_row_and_a_term_for_each_time(solved, steps):
    (question,) = solved(given={"D": {"type": "life_data", **COUNTED}}, show=["D"], answer="None.").questions
    (table,) = question.statement
    assert isinstance(table, Table)
    assert table.rows[0] == ["$10$", "failed", "$2$"]
    assert table.rows[3:] == [["$60$", "censored", "$94$"]]
    assert r"2 \times 10 + 3 \times 20 + 35" in steps("total_time_on_test(D)", **COUNTED)[1]
