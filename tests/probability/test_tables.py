import pytest
from sympy import Rational

from reliexam.formula.tree.special import Chi2Inverse, Phi, PhiInverse, PoissonCdf
from reliexam.probability.tables import COMMON_TABLES, USUAL_TABLE, normal_cdf, normal_deviate


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        (Phi(Rational("1.956")), "0.9750"),
        (Phi(Rational("3.09")), "0.998999"),
        (PhiInverse(Rational("0.975")), "1.96"),
        (Chi2Inverse(Rational("0.95"), 10), "18.31"),
        (Chi2Inverse(Rational("0.05"), 2), "0.1026"),
        (PoissonCdf(2, 2), "0.6767"),
    ],
)
def test_the_usual_table_has_the_published_entries(call, printed):
    assert USUAL_TABLE.entry(call) == Rational(printed)


def test_each_usual_reading_of_the_five_per_cent_point_is_in_some_table():
    read = {table.entry(PhiInverse(Rational("0.95"))) for table in COMMON_TABLES}
    assert read == set(map(Rational, ("1.64", "1.645", "1.65", "1.6449")))


def test_a_search_reads_the_same_table_as_the_sheet():
    for z in (Rational(k, 1000) for k in range(-4005, 4006, 90)):
        assert normal_cdf(float(z), tables=True) == float(USUAL_TABLE.entry(Phi(z)))
    assert normal_deviate(0.025, tables=True) == 1.96
