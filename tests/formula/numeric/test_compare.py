import math
import threading

import pytest
import sympy
from sympy import Rational, exp, oo

from reliexam.errors import Refusal
from reliexam.formula import TIME, OutOfTime, compare, equal, form, number, symbol, value, within
from reliexam.formula.tree.special import Phi

p, k, t, x = symbol("p", "probability"), symbol("k"), TIME, symbol("x", "real")


def test_symbols_are_tested_inside_their_domains():
    state = symbol("X_1", "indicator")
    assert equal(sympy.Abs(1 - p), 1 - p)
    assert not equal(sympy.Abs(x), x)
    assert equal(state**2, state)
    assert not equal(p**2, p)


def test_a_failure_carries_a_true_counterexample():
    outcome = compare(p**2, p**3)
    assert outcome.holds is False
    assert outcome.left == pytest.approx(outcome.point[p] ** 2)


def test_there_is_no_absolute_tolerance():
    assert not equal(Rational(1, 10**40), Rational(2, 10**40))
    assert not equal(1 - Rational(1, 10**20), 1)


def test_conditions_decide_where_an_integral_is_tested():
    area = sympy.Integral((1 + t) ** -k, (t, 0, oo))
    assert equal(area, 1 / (k - 1), assume=[k > 2])
    assert not equal(area, 1 / (k + 1), assume=[k > 2])


@pytest.mark.parametrize(
    ("integrand", "lower", "area"),
    [
        (exp(-t / 10**9), 0, 1e9),
        (exp(-(10**9) * t), 0, 1e-9),
        (exp(-((t - 1000) ** 2) / 2), -oo, math.sqrt(2 * math.pi)),
        (exp(-t) / sympy.sqrt(t), 0, math.sqrt(math.pi)),
        (sympy.Piecewise((1, t < 10), (exp(10 - t), True)), 0, 11),
        (1 / (1 + t), 0, math.inf),
    ],
)
def test_quadrature_finds_the_mass_at_any_scale(integrand, lower, area):
    assert number(sympy.Integral(integrand, (t, lower, oo))) == pytest.approx(area, rel=1e-9)


@pytest.mark.parametrize("text", ["9^9^9^9", "(10^7)!", "1e99999", "Gamma(10^9)"])
def test_a_huge_number_is_refused(text):
    with pytest.raises(Refusal, match="large"):
        value(form(text))


def test_the_time_limit_works_outside_the_main_thread():
    outcomes = []

    def spin():
        try:
            within(0.05, lambda: sum(i for i in range(10**12)))
        except OutOfTime:
            outcomes.append(within(30, lambda: "went on"))

    thread = threading.Thread(target=spin)
    thread.start()
    thread.join()
    assert outcomes == ["went on"]


@pytest.mark.parametrize("scale", [1e-4, 80.0, 5e5])
def test_functions_of_time_are_told_apart_at_their_own_scale(scale):
    unit = value(form("1 - Phi(4 ln(t/scale))", t=t, scale=scale))
    assert not equal(unit, unit + unit**2 - unit**3)
    assert not equal(1 - exp(-((t / scale) ** 4)) / 2, 1 - exp(-2 * (t / scale) ** 4) / 2)


def test_a_difference_of_doubles_is_zero_only_within_their_rounding():
    assert equal(form("Phi_inv(Phi(1.9)) - 1.9"), 0)
    assert not equal(form("Phi_inv(Phi(1.9)) - 1.900000001"), 0)


def test_formulas_that_differ_only_in_a_narrow_stretch_of_time_are_told_apart():
    for centre in (0.086, 3, 700):
        surviving = Phi((centre - TIME) / (centre / 1000))
        assert not equal(surviving, surviving + surviving**2 - surviving**3)
