import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliexam.errors import Refusal
from reliexam.formula import equal, number, plain, put, symbol


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "variable", "expected", "move"),
    [
        ("exp(-100a) = 0.5", "a", "ln(2)/100", "logarithms"),
        ("1 - exp(-(t/b)^k) = p", "t", "b(-ln(1 - p))^(1/k)", "same root"),
        ("exp(-(t/81.9)^2.1) = 0.9", "t", "81.9(-ln(0.9))^(1/2.1)", "same root"),
        ("100/(t + 10)^2 = 0.95", "t", "10/sqrt(0.95) - 10", "reciprocals"),
        ("2exp(-a t) - exp(-2a t) = 0.9", "t", "-ln(1 - sqrt(0.1))/a", "quadratic formula"),
        ("3p^2 - 2p^3 = p", "p", "1/2", "product is zero"),
        ("a/(a + b) = 0.99", "a", "99b", "denominator"),
        ("exp(-a t - b t) = p", "t", "-ln(p)/(a + b)", "collected"),
        ("sqrt(t) + t = 6", "t", "4", "new variable"),
        ("2^n = 1000", "n", "ln(1000)/ln(2)", "logarithms"),
        ("max(2, t/5) = 3", "t", "15", "piece"),
        ("exp(-t) = 1", "t", "0", "logarithms"),
    ],
)
def test_exact_roots_and_their_moves(solution, read, equation, variable, expected, move):
    done = solution(equation, variable)
    assert equal(done.value, read(expected))
    assert move in done.reasons


def test_the_operations_are_undone_one_by_one(solution):
    steps = solution("1 - exp(-a t) = p", "t").work.steps
    assert [step.latex for step in steps] == ["p", "1 - p", r"\ln(1 - p)", r"-\frac{\ln(1 - p)}{a}"]


def test_a_normal_quantile(solution):
    done = solution("Phi((ln(t) - 5)/0.8) = 0.1", "t")
    assert number(done.value) == pytest.approx(stats.lognorm(0.8, scale=math.exp(5)).ppf(0.1))
    assert any(r"\Phi^{-1}" in line for line in done.lines)


def test_several_roots_come_in_order_and_others_are_explained(solution):
    assert [number(x) for x in solution("x^3 - 2x + 1 = 0", "x").value] == pytest.approx(
        [-1.618034, 0.618034, 1]
    )
    assert "lies outside the range $t > 0$" in solution("t^2 + t = 1", "t").prose
    assert number(solution("(1 - t/10)^2 = 0.25", "t", assume=["t < 10"]).value) == 5


def test_a_root_that_exists_only_for_some_parameters_says_so(solution):
    assert [plain(c) for c in solution("a + 2t = b", "t").conditions] == ["b > a"]


@pytest.mark.parametrize("rate", ["1e-9", "1", "1e7"])
def test_numerical_roots_at_any_scale(solution, rate):
    done = solution("exp(-a t)(1 + a t) = 0.5", "t", a=rate)
    assert number(done.value) == pytest.approx(stats.gamma(2, scale=1 / float(rate)).median(), rel=1e-10)
    assert "Brent" in done.prose


def test_a_free_rate_is_scaled_away(solution):
    root = solution("exp(-a t)(1 + a t) = 0.5", "t").value
    assert number(put(root, {symbol("a"): 4})) == pytest.approx(stats.gamma(2, scale=1 / 4).median())


def test_two_close_roots_are_both_found(solution):
    assert len(solution("t exp(-t) = 0.36787", "t").value) == 2


@pytest.mark.parametrize(
    ("equation", "message"),
    [
        ("exp(-t) = 2", "no root with t > 0"),
        ("t exp(-t) = 1", "no root"),
        ("t = t", "does not depend"),
        ("t exp(-t) = a", "add `where a"),
    ],
)
def test_refusals(solution, equation, message):
    with pytest.raises(Refusal, match=message):
        solution(equation, "t")


@settings(max_examples=10)
@given(st.integers(2, 4), st.integers(1, 4), st.integers(1, 99))
def test_quantiles_of_k_out_of_n_agree_with_the_beta_law(solution, n, k, percent):
    k = min(k, n)
    terms = (f"{math.comb(n, i)} exp(-{i}t)(1 - exp(-t))^{n - i}" for i in range(k, n + 1))
    root = solution(f"{' + '.join(terms)} = {percent}%", "t").value
    assert number(root) == pytest.approx(-math.log(stats.beta(k, n - k + 1).ppf(percent / 100)), rel=1e-8)
