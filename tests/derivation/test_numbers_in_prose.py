import pytest
from sympy import Rational, pi

from reliexam.derivation.numbers_in_prose import percent, stated
from reliexam.formula import Known
from reliexam.formula.print.style import Style, styled


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (0.123456, r"12.3\%"),
        (0.99996123, r"99.99612\%"),
        (1 - Rational(1, 10**20), r"\text{practically } 100\%"),
        (1, r"100\%"),
        (Rational(9725, 10000), r"97.25\%"),
    ],
)
def test_a_share_as_a_percentage(share, text):
    with styled(Style(6, frozenset({Rational(9725, 10000)}))):
        assert percent(share) == text


def test_a_rounded_number_is_stated_as_approximate():
    assert stated(Known("n", 4)) == "n = 4"
    assert stated("c", pi, 3) == r"c \approx 3.14"
