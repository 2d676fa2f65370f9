"""A stored formula gives its true value or a refusal, wherever it is used."""

import math

import pytest
from pytest import approx

from reliexam.derivation.blocks import Figure
from reliexam.render.formats.terminal import as_text

SPEC = {
    "parameters": {"k": "positive", "p": "probability", "x": "real"},
    "given": {
        "T": {"type": "lifetime", "reliability": "(1 + t)^(-k)"},
        "S": {"type": "system", "structure": "series(1, 2)", "reliability": "p"},
    },
}
STORED = {"m": "mean(T)", "r": "reliability(S)", "g": "x^2 + 1"}  # m is 1/(k − 1), for k > 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("m(3)", 0.5),
        ("m(0.5)", "oo"),
        ("m where k = 0.5", "oo"),
        ("r(0.9)", 0.81),
        ("solve(m = 2, k)", 1.5),
        ("solve(m^2 = 4, k)", 1.5),
        ("integral(m, k, 2, 3)", math.log(2)),
        ("limit(m, k, 1)", "oo"),
        ("sum(m, k, 2, 4)", 1 + 1 / 2 + 1 / 3),
        ("g(-2)", 5),
        ("g(1/2)", 1.25),
        ("g(1e-1)", 1.01),
        ("g*(-2) where x = 3", -20),
    ],
)
def test_a_stored_formula_gives_its_true_value(answers, formula, expected):
    assert answers(**SPEC, find=STORED | {"a": formula})["a"] == approx(expected)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("r(95)", "95"),
        ("r where p = 95", "95"),
        ("m(-2)", "k cannot be negative"),
        ("solve(m = -2, k)", "no root"),
        ("solve(integral(exp(-x t), t, 0, oo) = -2, x)", "no root"),
        ("integral(m, k, 0.2, 0.8)", "k > 1"),
        ("limit(m, k, 0.5)", "k > 1"),
        ("limit(m, k, 1, side=left)", "k > 1"),
        ("plot(m, k, 0.2, 0.8)", "k > 1"),
        ("sum(1/m, k, 0, 3)", "k > 1"),
    ],
)
def test_a_use_outside_the_conditions_is_refused(refusal, formula, cause):
    assert cause in refusal(**SPEC, find=STORED | {"a": formula})


def test_a_plot_is_cut_to_the_conditions(solved):
    solution = solved(**SPEC, find=STORED | {"a": "plot(m, k, 0.5, 3)"})
    (figure,) = (block for block in solution.questions[0].working if isinstance(block, Figure))
    assert min(x for series in figure.picture.series for x in series.x) == approx(1.025, abs=0.025)
    assert "The formula holds only for k > 1" in " ".join(as_text(solution).split())


def test_an_answer_with_its_own_where_is_asked_again_with_another(answers):
    found = answers(
        parameters={"beta": 2, "eta": 100},
        given={"T": "weibull(shape=beta, scale=eta)"},
        find={"a": "reliability(T, t=50) where beta = 3", "b": "a where eta = 200"},
    )
    assert found == approx({"a": math.exp(-(0.5**3)), "b": math.exp(-(0.25**3))})


def test_a_multiple_of_a_name_is_an_argument(answers):
    found = answers(parameters={"k": "positive", "u": 3}, find={"m": "1/(k + 1)", "value": "m(2 u)"})
    assert found["value"] == pytest.approx(1 / 7)
