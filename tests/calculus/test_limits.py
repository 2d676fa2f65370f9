import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from reliexam.calculus import Undecided, limit_of, take_limit
from reliexam.errors import Refusal
from reliexam.formula import TIME, equal, form, put, symbol, value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "expected", "move"),
    [
        ("limit(a(16 - 15exp(-a t))/(4 - 3exp(-a t)), t, oo)", "4a", "each part"),
        ("limit((16exp(-4t) - 15exp(-5t))/(4exp(-4t) - 3exp(-5t)), t, oo)", "4", "dominant term"),
        ("limit(a^2 t/(1 + a t), t, oo)", "a", "dominant term"),
        ("limit(a(16 - 15exp(-a t))/(4 - 3exp(-a t)), t, 0)", "a", "continuous"),
        ("limit((1 - exp(-a t))/t, t, 0)", "a", "l'Hôpital"),
        ("limit(t ln(t), t, 0)", "0", "l'Hôpital"),
        ("limit((1 - a/n)^n, n, oo)", "exp(-a)", "as an exponential"),
        ("limit(exp(-ln(t)^2/2)/(t(1 - Phi(ln(t)))), t, oo)", "0", "l'Hôpital"),
        ("limit(exp(-t^2/2)/(1 - Phi(t)), t, oo)", "oo", "l'Hôpital"),
        ("limit((t^2 - 1)/(t - 1), t, 1)", "2", "simplified"),
        ("limit(sqrt(t^2 + t) - t, t, oo)", "1/2", "rates of growth"),
    ],
)
def test_limits_and_their_moves(worked, read, limit, expected, move):
    done = worked(take_limit, limit)
    assert equal(done.value, read(expected))
    assert move in done.reasons


def test_a_weibull_hazard_goes_by_cases_until_its_shape_is_known(worked):
    hazard = "limit(k t^(k - 1)/2, t, oo)"
    cases = worked(take_limit, hazard).value
    shapes = [sympy.S.Half, 1, 2]
    assert [put(cases, {symbol("k"): k}) for k in shapes] == [0, sympy.S.Half, sympy.oo]
    assert [worked(take_limit, hazard, k=k).value for k in shapes] == [0, sympy.S.Half, sympy.oo]


def test_known_rates_decide_which_term_dominates(worked):
    mixture = "limit((a exp(-a t) + b exp(-b t))/(exp(-a t) + exp(-b t)), t, oo)"
    assert [worked(take_limit, mixture, a=a, b=2).value for a in (1, 2, 3)] == [1, 2, 2]


def test_the_last_piece_gives_the_limit(worked):
    hazard = sympy.Piecewise((TIME, TIME < 5), (25 / TIME, True))
    assert worked(take_limit, form("limit(f, t, oo)", f=hazard, t=TIME)).value == 0


@pytest.mark.parametrize(
    ("limit", "message"),
    [("limit(sin(t), t, oo)", "oscillate"), ("limit(t^(a b - c^2), t, oo)", "depends on")],
)
def test_limits_that_cannot_be_given(worked, limit, message):
    with pytest.raises(Refusal, match=message):
        worked(take_limit, limit)


def test_the_silent_limit_uses_conditions(read):
    with pytest.raises(Undecided):
        limit_of(read("t^(1 - k)"), TIME, sympy.oo)
    assert limit_of(read("t^(1 - k)"), TIME, sympy.oo, [value(read("k > 1"))]) == 0


_SUMS = st.lists(st.tuples(st.integers(1, 4), st.integers(0, 2), st.integers(0, 2)), min_size=1, max_size=3)


@pytest.mark.slow
@settings(max_examples=10)
@given(_SUMS, _SUMS)
def test_ratios_agree_with_sympy(worked, above, below):
    top, bottom = (sum(c * TIME**n * sympy.exp(-r * TIME) for c, n, r in terms) for terms in (above, below))
    done = worked(take_limit, form("limit(f, t, oo)", f=top / bottom, t=TIME))
    assert done.value == sympy.limit(top / bottom, TIME, sympy.oo)
