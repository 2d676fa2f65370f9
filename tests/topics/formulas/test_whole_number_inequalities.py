"""Inequalities in a count, whose sides move in steps."""

import pytest
from scipy import stats

COUNT = {"n": "integer"}


@pytest.mark.parametrize(
    ("inequality", "expected"),
    [
        ("poisson_cdf(n, 4) >= 0.95", stats.poisson.ppf(0.95, 4)),
        ("poisson_cdf(n, 0.01) >= 0.95", 0),
        ("poisson_cdf(n, 2000) >= 0.95", stats.poisson.ppf(0.95, 2000)),
        ("poisson_cdf(n, 4) < 0.95", stats.poisson.ppf(0.95, 4) - 1),
        ("binomial_cdf(n, 20, 0.1) >= 0.95", stats.binom.ppf(0.95, 20, 0.1)),
        ("binomial_cdf(n - 2, n, 0.9) <= 0.01", 2),
        ("sum(0.5^j, j, 1, n) >= 0.99", 7),
        ("0.9^n <= 0.81", 2),
        ("0.9^n < 0.81", 3),
        ("0.9^n <= 2", 1),
    ],
)
def test_the_whole_number_at_which_the_verdict_changes(answers, inequality, expected):
    assert answers(parameters=COUNT, find={"x": f"solve({inequality}, n)"})["x"] == expected


@pytest.mark.parametrize(
    ("relation", "remedy"),
    [
        ("poisson_cdf(n, 4) = 0.95", "ask with >= or <="),
        ("binomial_cdf(n, 20, 0.1) > 1", "no whole number n from 0 up"),
    ],
)
def test_a_relation_that_no_count_meets_is_refused(refusal, relation, remedy):
    assert remedy in refusal(parameters=COUNT, find={"x": f"solve({relation}, n)"})
