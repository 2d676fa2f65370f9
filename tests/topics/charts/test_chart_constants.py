import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliexam.formula.numeric.normal_range import range_above, range_below
from reliexam.topics.charts.numerics.constants import c4, range_moments, range_quantile


def test_small_samples_have_closed_forms():
    assert range_moments(2) == pytest.approx((2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)), rel=1e-12)
    assert range_moments(3)[0] == pytest.approx(3 / math.sqrt(math.pi), rel=1e-12)
    assert float(c4(2)) == pytest.approx(math.sqrt(2 / math.pi))


@pytest.mark.parametrize("n", [5, 25, 200])
def test_constants_agree_with_scipy(n):
    largest = stats.norm.expect(lambda x: x * n * stats.norm.cdf(x) ** (n - 1))
    assert range_moments(n)[0] == pytest.approx(2 * largest, rel=1e-8)
    assert float(c4(n)) == pytest.approx(stats.chi(n - 1).mean() / math.sqrt(n - 1))


@pytest.mark.slow
@given(st.integers(2, 60), st.floats(0.5, 8))
def test_the_range_is_the_studentized_range_with_a_known_variance(n, width):
    assert range_below(width, n) == pytest.approx(stats.studentized_range.cdf(width, n, math.inf), abs=1e-9)
    assert range_below(width, n) + range_above(width, n) == pytest.approx(1, abs=1e-12)


def test_a_far_tail_keeps_its_digits():
    assert range_above(20, 2) == pytest.approx(2 * stats.norm.sf(20 / math.sqrt(2)), rel=1e-9, abs=0)
    assert range_quantile(1e-8, 2, upper=True) == pytest.approx(math.sqrt(2) * stats.norm.isf(5e-9))
