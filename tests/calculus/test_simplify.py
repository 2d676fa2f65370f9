import pytest

from reliexam.calculus import roots_of, sign_of, simplified
from reliexam.formula import TIME, equal, latex


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (
            "(16a exp(-4a t) - 15a exp(-5a t))/(4exp(-4a t) - 3exp(-5a t))",
            "a(16 - 15exp(-a t))/(4 - 3exp(-a t))",
        ),
        ("1/(2a) - 1/(5a)", "3/(10a)"),
        ("1/a + 1/b - 1/(a + b)", "1/a + 1/b - 1/(a + b)"),
        ("b Gamma(1/k)/k", "b Gamma(1 + 1/k)"),
        ("Gamma(k + 1)/Gamma(k)", "k"),
    ],
)
def test_a_teachers_forms(read, formula, expected):
    assert latex(simplified(read(formula))) == latex(read(expected))


@pytest.mark.slow
def test_a_huge_power_is_left_alone(read):
    assert equal(simplified(read("1 - (1 - exp(-t))^100000")), read("1 - (1 - exp(-t))^100000"))


@pytest.mark.parametrize(
    ("formula", "assume", "sign"),
    [
        ("4 - 3exp(-a t)", [], 1),
        ("1 - exp(t/100)", [], -1),
        ("p^2 - p", [], -1),
        ("ln(p)", [], -1),
        ("k - 1", [], None),
        ("k(k - 1)t^(k - 2)", ["k > 1"], 1),
        ("1 - t/b", ["t < b"], 1),
        ("1 - 2exp(-t)", [], None),
    ],
)
def test_only_proved_signs_are_given(read, formula, assume, sign):
    assert sign_of(read(formula), [read(condition) for condition in assume]) == sign


def test_a_pole_is_no_root(read):
    assert roots_of(read("(t - 3)/(t - 2.05)"), TIME) == pytest.approx([3])
