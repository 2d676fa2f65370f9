import math

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate as quadrature
from scipy import stats

from reliexam.calculus import integrate
from reliexam.errors import Refusal
from reliexam.formula import TIME, equal, form, function_of, number, plain, put, symbol
from reliexam.formula.print.style import Style, styled

CLOSED_FORMS = [
    ("integral(exp(-4a t)(2 - exp(-a t)), t, 0, oo)", "3/(10a)", "exponential density"),
    ("integral(t^2 exp(-a t), t, 0, oo)", "2/a^3", "gamma density"),
    ("integral(exp(-(t/b)^k), t, 0, oo)", "b Gamma(1 + 1/k)", "gamma function"),
    ("integral(2exp(-t^k) - exp(-2t^k), t, 0, oo)", "(2 - 2^(-1/k)) Gamma(1 + 1/k)", "substitution"),
    ("integral(exp(-(u/b)^k), u, t, oo)", "b uppergamma(1/k, (t/b)^k)/k", "incomplete gamma"),
    ("exp(-integral(2u, u, 0, t))", "exp(-t^2)", "antiderivative"),
    ("integral((k/b)(u/b)^(k - 1), u, 0, t)", "(t/b)^k", "antiderivative"),
    ("integral(t a exp(-a t), t, 0, b)", "(1 - exp(-a b)(1 + a b))/a", "by parts"),
    ("integral(u^4 exp(-u), u, t, oo)", "exp(-t)(24 + 24t + 12t^2 + 4t^3 + t^4)", "repeated"),
    ("integral(t ln(t), t, 0, 1)", "-1/4", "by parts"),
    ("integral(1/((t + 1)(t + 2)), t, 0, oo)", "ln(2)", "partial fractions"),
    ("integral(t/(1 + t^2), t, 0, 3)", "ln(10)/2", "substitution"),
    ("integral(x exp(-(x - mu)^2/(2s^2))/(s sqrt(2pi)), x, -oo, oo)", "mu", "normal density"),
    ("integral(1 - Phi((ln(t) - mu)/s), t, 0, oo)", "exp(mu + s^2/2)", "by parts"),
    ("integral(1 - (1 - exp(-a t))^n, t, 0, oo)", "sum(1/n_1, n_1, 1, n)/a", "geometric"),
    ("integral(t^2 (1 - t)^a, t, 0, 1)", "2/((a + 1)(a + 2)(a + 3))", "beta integral"),
    ("integral(abs(x - 1), x, -2, 3)", "13/2", "range cut"),
    ("integral(max(2, u/5), u, 0, t)", "2min(t, 10) + max(0, t^2 - 100)/10", "range cut"),
    ("integral(integral(t u, u, 0, t), t, 0, 1)", "1/8", "antiderivative"),
    ("integral(t, t, 5, 2)", "-21/2", "antiderivative"),
    ("integral(exp(-t) sin(t), t, 0, oo)", "1/2", "computer algebra"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("integral", "expected", "method"), CLOSED_FORMS)
def test_closed_forms_and_their_methods(worked, read, integral, expected, method):
    done = worked(integrate, integral)
    assert equal(done.value, read(expected))
    assert method in done.reasons
    assert not done.conditions


def test_a_sum_of_exponentials_is_shown_as_densities(worked):
    assert worked(integrate, "integral(4exp(-4a t) - 3exp(-5a t), t, 0, oo)").lines[2:] == [
        r"\frac{4}{4 a} \int_{0}^{\infty} f_{\mathrm{Exp}(4 a)}(t)\,dt"
        r" - \frac{3}{5 a} \int_{0}^{\infty} f_{\mathrm{Exp}(5 a)}(t)\,dt",
        r"\frac{4}{4 a} \times 1 - \frac{3}{5 a} \times 1",
        r"\frac{2}{5 a}",
    ]


def test_the_substitution_stands_over_the_sign_with_its_typed_scale(worked):
    done = worked(integrate, "integral(exp(-(t/1000)^1.5), t, 0, oo)")
    assert done.work.steps[1].over.startswith("$u=(t/1000)^")
    assert number(done.value) == pytest.approx(stats.weibull_min(1.5, scale=1000).mean())


@pytest.mark.parametrize(
    ("integral", "expected", "condition"),
    [
        ("integral((a/(a + t))^k, t, 0, oo)", "a/(k - 1)", "k > 1"),
        ("integral(2t (1 + t/a)^(-k), t, 0, oo)", "2a^2/((k - 1)(k - 2))", "k > 2"),
        ("integral(1/(1 + t^k), t, 0, oo)", "pi/(k sin(pi/k))", "k > 1"),
        ("integral(a exp(x t - a t), t, 0, oo)", "a/(a - x)", "a > x"),
        ("integral(1/(10 - u), u, 0, t)", "ln(10/(10 - t))", "t < 10"),
        ("integral(exp(-a u - b (t - u)), u, 0, t)", "(exp(-a t) - exp(-b t))/(b - a)", "b != a"),
    ],
)
def test_conditions_are_returned_and_stated(worked, read, integral, expected, condition):
    done = worked(integrate, integral)
    assert [plain(c) for c in done.conditions] == [condition]
    assert equal(done.value, read(expected), done.conditions)
    assert "finite only for" in done.prose or "needs" in done.prose


def test_known_values_at_which_the_general_formula_fails(worked, read):
    done = worked(integrate, "integral(exp(-a u - b (t - u)), u, 0, t)", a=2, b=2)
    assert equal(done.value, read("t exp(-2t)"))
    assert worked(integrate, "integral((1 + t)^(-k), t, 0, oo)", k=1).value is sympy.oo


@pytest.mark.slow
@pytest.mark.parametrize(
    "integral",
    [
        "integral(t/(t + 10)^2, t, 0, oo)",
        "integral(1/x^2, x, -1, 1)",
        "integral(1/sqrt(1 + t^1.5), t, 0, oo)",
    ],
)
def test_divergence_is_shown(worked, integral):
    done = worked(integrate, integral)
    assert done.value is sympy.oo
    assert "diverges" in done.prose


@pytest.mark.parametrize("integral", ["integral(1/x, x, -1, 1)", "integral(sqrt(t - 5), t, 0, 1)"])
def test_an_integral_without_a_value_is_refused(worked, integral):
    with pytest.raises(Refusal, match="no value"):
        worked(integrate, integral)


def test_a_long_sum_is_elided(worked):
    done = worked(integrate, "integral(1 - (1 - exp(-t))^30, t, 0, oo)")
    assert done.value == sympy.harmonic(30)
    assert max(map(len, done.lines)) < 140


def test_without_a_closed_form_the_method_is_named(worked):
    done = worked(integrate, "integral(exp(-a t - t^1.5), t, 0, oo)", a=0.5)
    assert number(done.value) == pytest.approx(quadrature.quad(lambda t: math.exp(-t / 2 - t**1.5), 0, 40)[0])
    assert "trapezoidal rule" in done.prose
    assert worked(integrate, "integral(exp(-a t - t^1.5), t, 0, oo)").value.has(sympy.Integral)


def test_a_variable_lower_limit_in_pieces(worked):
    u = symbol("u")
    survival = sympy.Piecewise((1, u < 2), (sympy.exp(2 - u), True))
    done = worked(integrate, form("integral(f, u, t, oo)", f=survival, u=u, t=TIME))
    assert [number(put(done.value, {TIME: t})) for t in (1, 3)] == pytest.approx([2, math.exp(-1)])


_TERMS = st.tuples(st.integers(-4, 4), st.integers(0, 3), st.integers(1, 5), st.sampled_from([1, 2]))


@pytest.mark.slow
@settings(max_examples=10)
@given(st.lists(_TERMS, min_size=1, max_size=3), st.integers(0, 2), st.sampled_from([3, sympy.oo]))
def test_powers_times_exponentials_agree_with_quadrature(worked, terms, a, b):
    f = sum(c * TIME**n * sympy.exp(-rate * TIME**k / 2) for c, n, rate, k in terms)
    done = worked(integrate, form("integral(f, t, a, b)", f=f, t=TIME, a=a, b=b))
    assert number(done.value) == pytest.approx(quadrature.quad(function_of(f), a, float(b))[0], abs=1e-7)
    assert "numerical integration" not in done.reasons


def test_each_spec_gets_its_own_spelling_of_numbers(worked):
    integral = "integral(0.0002u, u, 0, t)"
    worked(integrate, integral)
    with styled(Style(typed=frozenset({sympy.Rational(1, 5000)}))):
        assert worked(integrate, integral).lines[-1] == "0.0001 t^{2}"


@pytest.mark.slow
def test_a_hopeless_search_ends(worked):
    assert "left as it stands" in worked(integrate, "integral(sqrt(ln(2 + u)), u, 0, t)").prose
