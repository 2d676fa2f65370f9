import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Float, Rational, exp

from reliexam.formula import (
    TIME,
    Known,
    arrange,
    elided,
    equal,
    form,
    latex,
    plain,
    substituted,
    symbol,
    terms,
    value,
)
from reliexam.formula.print.style import Style, styled
from reliexam.markup.maths import parse_maths

p, k, t = symbol("p", "probability"), symbol("k"), TIME
rate, mu, alpha = symbol("lambda"), symbol("mu"), symbol("alpha")


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        (1 - p, "1 - p"),
        (sympy.factor(2 * p**4 - p**5), "p^{4} (2 - p)"),
        (sympy.factor(p * (1 - p) ** 3), "p (1 - p)^{3}"),
        (4 * exp(-4 * rate * t) - 3 * exp(-5 * rate * t), r"4 e^{-4 \lambda t} - 3 e^{-5 \lambda t}"),
        (Rational(2, 5) / rate, r"\frac{2}{5 \lambda}"),
        (exp(-rate * t) * exp(-mu * t), r"e^{-(\lambda + \mu) t}"),
        (k * alpha**k / (alpha + t) ** (k + 1), r"\frac{k \alpha^{k}}{(\alpha + t)^{k + 1}}"),
        (exp(-t / 1000), "e^{-t/1000}"),
        (Float(1.0), "1"),
        (Float(2e-6), r"2 \times 10^{-6}"),
        (Float(0.9999996123), "0.99999961"),
        (Float(1.0000002345), "1.0000002"),
        (Float(2e-6) * t, r"2 \times 10^{-6}\,t"),
        (Float(123456.789), "123456.8"),
    ],
)
def test_expressions_look_as_a_teacher_writes_them(expression, printed):
    assert latex(expression) == printed


def test_a_typed_decimal_is_never_a_fraction():
    typed = Rational(19, 20)
    with styled(Style(digits=3, typed=frozenset([typed, Rational(9995, 10000)]))):
        assert latex(typed * t) == "0.95 t"
        assert latex(Rational(9995, 10000)) == "0.9995"
        assert (
            latex(substituted(form("2 p (1 - p)", p=Known("p", typed)))) == r"2 \times 0.95 \times (1 - 0.95)"
        )


def test_a_shortened_sum_keeps_its_value():
    short = elided(terms(range(1, 101)))
    assert latex(short) == r"1 + 2 + 3 + \cdots + 100"
    assert value(short) == 5050


expressions = st.recursive(
    st.sampled_from([p, k, t, rate]) | st.fractions(-3, 3, max_denominator=7).map(Rational),
    lambda inner: st.one_of(
        st.builds(sympy.Add, inner, inner),
        st.builds(sympy.Mul, inner, inner),
        st.builds(lambda a, b: a - b, inner, inner),
        st.builds(lambda a, b: a / (b**2 + 1), inner, inner),
        st.builds(lambda a, n: a**n, inner, st.integers(2, 3)),
        st.builds(lambda a: exp(-a), inner),
    ),
    max_leaves=8,
)


@given(expressions)
def test_printing_never_changes_a_value(expression):
    assert equal(arrange(expression), expression)
    read_back = form(plain(expression), p=p, k=k, t=t, **{"lambda": rate})
    assert equal(read_back + Float(0.5), expression + Float(0.5))
    assert parse_maths(latex(expression)).items
