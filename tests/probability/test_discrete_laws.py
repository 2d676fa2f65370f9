import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliexam.formula import number
from reliexam.probability.laws.discrete import Binomial, Hypergeometric, NormalApproximation, Poisson

chances = st.floats(0.001, 0.999)
binomials = st.builds(lambda n, p: (Binomial(n, p), stats.binom(n, p)), st.integers(1, 60), chances)
poissons = st.builds(lambda mean: (Poisson(mean), stats.poisson(mean)), st.floats(0.01, 40))
hypergeometrics = st.builds(
    lambda marked, n: (Hypergeometric(80, marked, n), stats.hypergeom(80, marked, n)),
    st.integers(0, 80),
    st.integers(1, 80),
)


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-250)


@given(binomials | poissons | hypergeometrics, st.integers(0, 70))
def test_both_tails_and_the_mass_agree_with_scipy(laws, count):
    law, peer = laws
    assert law.beyond(count, upper=False) == close(peer.cdf(count - 1))
    assert law.beyond(count, upper=True) == close(peer.sf(count))
    assert law.mass(count) == close(peer.pmf(count))


@given(binomials | poissons, st.integers(0, 12))
def test_the_written_formulas_have_the_same_values(laws, count):
    law, peer = laws
    assert number(law.formula("none")) == close(peer.pmf(0))
    assert number(law.formula("mass", d=count)) == close(peer.pmf(count))
    assert number(law.formula("cdf", c=count)) == close(peer.cdf(count))


@given(binomials | poissons, st.integers(0, 12))
def test_a_part_of_the_mean_is_the_sum_over_its_counts(laws, count):
    law, peer = laws
    assert law.mean_beyond(count, upper=False) == close(sum(x * peer.pmf(x) for x in range(count)))
    assert law.mean_beyond(count, upper=True) == close(sum(x * peer.pmf(x) for x in range(count + 1, 400)))


def test_tables_round_the_chance_and_for_the_normal_law_its_argument_first():
    assert Poisson(2.0).at_most(2, tables=True) == 0.6767
    assert NormalApproximation(100, 0.1).at_most(14) == close(stats.norm.cdf(4 / 3))
    assert NormalApproximation(100, 0.1).at_most(14, tables=True) == 0.9082  # Φ(1.33)
