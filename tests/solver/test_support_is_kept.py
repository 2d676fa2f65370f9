"""A law keeps its support, whatever stands for its time."""

import math

import pytest
from pytest import approx
from scipy import stats

from reliexam.derivation.blocks import Figure
from reliexam.render.formats.terminal import as_text

SHIFTED = "exponential(rate=0.01, location=40)"
SPEC = {
    "parameters": {"x": "positive", "d": "positive"},
    "given": {
        "U": "uniform(low=2, high=10)",
        "E": SHIFTED,
        "W": "weibull(shape=2, scale=100, location=50)",
        "S": {"type": "system", "structure": "series(1, 2)", "lifetime": SHIFTED},
    },
}
B10 = stats.weibull_min.isf(0.9, 2, 50, 100)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("solve(reliability(W, t=x) = 0.9, x)", B10),
        ("solve(reliability(W, t=24 d) = 0.9, d)", B10 / 24),
        ("integral(reliability(U, t=x), x, 0, 20)", 6),
        ("integral(reliability(U, t=24 d), d, 0, 1)", 6 / 24),
        ("integral(reliability(E, t=u), u, 0, oo)", 140),
        ("integral(reliability(S, t=x), x, 0, oo)", 90),
        ("integral(density(U, t=x), x, 0, 20)", 1),
        ("limit(reliability(E, t=u), u, 0, side=right)", 1),
        ("limit(reliability(U, t=24 d), d, oo)", 0),
    ],
)
def test_calculus_over_another_variable(answers, formula, expected):
    assert answers(**SPEC, find={"a": formula})["a"] == approx(expected)


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("reliability(U, t=x)", {1: 1, 4: 0.75, 12: 0}),
        ("reliability(U, t=24 d)", {0.05: 1, 0.25: 0.5, 1: 0}),
        ("failure_probability(U, t=x)", {1: 0, 4: 0.25, 12: 1}),
        ("reliability(E, t=x, age=10)", {20: 1, 130: math.exp(-1)}),
        ("hazard(W, t=x)", {10: 0, 150: 0.02}),
        ("cumulative_hazard(W, t=x)", {10: 0, 150: 1}),
        ("mean_residual_life(U, t=x)", {1: 5, 4: 3}),
    ],
)
def test_a_stored_formula_is_called_on_either_side_of_an_end(answers, formula, values):
    calls = f"[{', '.join(f'g({at})' for at in values)}]"
    assert answers(**SPEC, find={"g": formula, "a": calls})["a"] == approx(list(values.values()))


@pytest.mark.parametrize(("time", "variable", "factor"), [("x", "x", 1), ("24 d", "d", 24)])
def test_a_plot_is_level_outside_the_support(solved, time, variable, factor):
    solution = solved(**SPEC, find={"a": f"plot(reliability(U, t={time}), {variable}, 0, 24/{factor})"})
    (figure,) = (block for block in solution.questions[0].working if isinstance(block, Figure))
    (curve,) = figure.picture.series
    assert curve.y == approx(stats.uniform.sf([factor * x for x in curve.x], 2, 8))


def test_an_importance_as_a_formula_has_the_failure_free_period(answers):
    found = answers(**SPEC, find={"a": "importance(S)", "area": "integral(a.1, t, 0, oo)"})
    assert found["a"]["1"].startswith("piecewise([1, t < 40]")
    assert found["area"] == approx(140)  # in series, it is the other component's reliability


def test_a_root_before_the_support_is_dropped_for_the_true_reason(solved):
    solution = solved(**SPEC, find={"a": "solve(reliability(W) = 0.9, t)"})
    assert float(solution.answers["a"].value) == approx(B10)
    assert "17.5407 lies outside the range in which this formula holds" in " ".join(as_text(solution).split())


def test_a_function_that_is_constant_on_its_support_is_called_and_not_multiplied(answers):
    find = {
        "f": "density(uniform(low=2, high=10), t=x)",
        "h": "hazard(exponential(rate=0.01), t=x)",
        "m": "mean_residual_life(exponential(rate=0.01, location=40), t=x)",
        "values": "[f(12), f(4), h(10), m(10)]",
    }
    assert answers(parameters={"x": "positive"}, find=find)["values"] == pytest.approx([0, 0.125, 0.01, 130])


def test_a_formula_at_another_time_states_its_range(solved):
    find = {"f": "density(exponential(rate=2, location=7), t=x)"}
    assert "x > 7" in as_text(solved(parameters={"x": "positive"}, find=find))


def test_a_law_whose_rate_is_a_function_of_time_is_refused(refusal):
    assert "'hazard'" in refusal(find={"r": "reliability(exponential(rate=0.1 t), t=2)"})
