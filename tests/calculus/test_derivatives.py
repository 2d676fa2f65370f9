import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliexam.calculus import differentiate
from reliexam.errors import Refusal
from reliexam.formula import function_of, latex, plain


def central_difference(f, x, step=1e-5):
    return (f(x + step) - f(x - step)) / (2 * step)


@pytest.mark.parametrize(
    ("formula", "expected", "rule"),
    [
        ("-derivative(exp(-a t)(1 + a t), t)", "a^2 t exp(-a t)", "product rule"),
        ("derivative((16 - 15exp(-t))/(4 - 3exp(-t)), t)", "(12exp(-t))/(4 - 3exp(-t))^2", "quotient rule"),
        ("-derivative(1 - (1 - exp(-t))^3, t)", "3exp(-t)(1 - exp(-t))^2", "chain rule"),
        ("derivative(3p^2 - 2p^3, p)", "6p(1 - p)", "each term"),
        ("derivative(integral(exp(-u^3), u, 0, t), t)", "exp(-t^3)", "of an integral"),
        ("derivative(derivative(t exp(-t), t), t)", "exp(-t)(t - 2)", "product rule"),
    ],
)
def test_the_rule_is_shown_and_the_result_is_factored(worked, read, formula, expected, rule):
    done = worked(differentiate, formula)
    assert done.lines[-1] == latex(read(expected))
    assert rule in done.reasons


def test_a_weibull_density_keeps_its_usual_form(worked):
    assert "(t/b)^(k - 1)" in plain(worked(differentiate, "-derivative(exp(-(t/b)^k), t)").value)


def test_a_step_function_is_refused(worked):
    with pytest.raises(Refusal, match="no derivative"):
        worked(differentiate, "derivative(floor(t), t)")


_PARTS = st.sampled_from(
    ["t", "exp(-2t)", "ln(1 + t)", "(1 + t^2)", "sqrt(t)", "Phi(t/2)", "exp(-t^1.5)", "t^t"]
)


@pytest.mark.slow
@settings(max_examples=10)
@given(_PARTS, st.sampled_from("+-*/^"), _PARTS, st.sampled_from("+*/"), _PARTS)
def test_derivatives_agree_with_finite_differences(worked, read, first, sign, second, other_sign, third):
    formula = f"(({first}) {sign} ({second})) {other_sign} ({third})"
    slope = function_of(worked(differentiate, f"derivative({formula}, t)").value)
    assert slope(0.8) == pytest.approx(
        central_difference(function_of(read(formula)), 0.8), rel=1e-5, abs=1e-8
    )
