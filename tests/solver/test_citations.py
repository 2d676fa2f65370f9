"""Derive in one part and evaluate in the next: the second part cites the first."""

import math

import pytest
import yaml

from reliexam.derivation.blocks import Paragraph, Working
from reliexam.solver.export import solution_data

TRIPLE = {"type": "system", "structure": "k_out_of_n(2, [1, 2, 3])", "lifetime": "exponential(rate=lambda)"}
PAIR = {
    "type": "markov_process",
    "states": [2, 1, 0],
    "rates": {"2 -> 1": "2 lambda", "1 -> 0": "lambda", "1 -> 2": "mu", "0 -> 1": "mu"},
    "up": [2, 1],
    "initial": 2,
}
PARETO = {"type": "lifetime", "reliability": "(1 + t)^(-lambda)"}


@pytest.fixture
def parts(solved):
    def solve(model, *queries):
        asked = [{"find": {f"x{number}": query}} for number, query in enumerate(queries)]
        return solved(parameters={"lambda": "positive", "mu": "positive"}, given={"S": model}, parts=asked)

    return solve


def prose(section):
    return " ".join(block.text for block in section.working if isinstance(block, Paragraph))


@pytest.mark.slow
def test_a_mean_is_cited_and_not_integrated_again(parts):
    solution = parts(TRIPLE, "mean(S)", "mean(S) where lambda = 0.01", "mean(S) where lambda = 0.5")
    assert solution_data(solution)["answers"]["x1"] == pytest.approx(5 / 0.06)
    for name in ("x1", "x2"):
        steps = solution.answers[name].steps
        assert not any(r"\int" in step.latex for step in steps)
        opening = next(step for step in steps if step.left == "E(T)")
        assert (opening.latex, opening.over) == (r"\frac{5}{6 \lambda}", "(a)")
    assert prose(solution.questions[0].parts[1]) == ""


def test_the_steps_of_an_answer_are_those_on_its_sheet(parts):
    solution = parts(PAIR, "mean(S)", "mean(S) where lambda = 0.01, mu = 0.5")
    blocks = solution.questions[0].parts[1].working
    shown = [step for block in blocks if isinstance(block, Working) for step in block.steps]
    assert shown == solution.answers["x1"].steps
    assert [step.over for step in shown if step.left] == ["(a)"]
    assert shown[-1].latex == "2650"


def test_balance_equations_are_not_set_up_again(parts):
    solution = parts(PAIR, "steady_state(S)", "availability(S) where lambda = 0.01, mu = 0.5")
    first, second = map(prose, solution.questions[0].parts)
    assert "irreducible" in first
    assert "irreducible" not in second
    assert second.startswith("From (a),")


def test_a_first_derivation_with_values_is_shown_whole(parts):
    solution = parts(TRIPLE, "reliability_function(S)", "mean(S) where lambda = 0.01")
    assert any(r"\int" in step.latex for step in solution.answers["x1"].steps)


def test_a_conclusion_follows_the_new_values(parts):
    solution = parts(PARETO, "mean(S)", "mean(S) where lambda = 1/2", "ageing(S)", "ageing(S) where lambda=3")
    sections = solution.questions[0].parts
    assert solution_data(solution)["answers"]["x1"] == "oo"
    assert "infinite" in prose(sections[1])
    assert "DHR" in prose(sections[3])


def test_another_model_that_looks_alike_is_worked_in_full(solved):
    question = {"parameters": {"lambda": "positive"}, "given": {"A": TRIPLE, "B": dict(TRIPLE)}}
    solution = solved(**question, find={"a": "mean(A)", "b": "mean(B) where lambda = 2"})
    assert any(r"\int" in step.latex for step in solution.answers["b"].steps)


def test_the_same_query_with_numbers_needs_only_its_formula(parts):
    values = " where lambda = 0.01, mu = 0.5"
    solution = parts(PAIR, "availability(S)", f"availability(S){values}", f"steady_state(S){values}")
    assert [step.over for step in solution.answers["x1"].steps if step.left] == ["(a)"]
    assert solution_data(solution)["answers"]["x1"] == pytest.approx(0.26 / 0.2602)
    assert "down $0.0769" in prose(solution.questions[0].parts[1])
    assert not any("(b)" in step.over for step in solution.answers["x2"].steps)
    assert any("0.960799" in step.latex for step in solution.answers["x2"].steps)


def test_a_formula_is_not_used_at_values_for_which_it_does_not_hold(parts):
    spares = {"type": "lifetime", "distribution": "standby([exponential(rate=lambda), exponential(rate=mu)])"}
    solution = parts(spares, "reliability(S, t=1)", "reliability(S, t=1) where lambda = 2, mu = 2")
    assert solution_data(solution)["answers"]["x1"] == pytest.approx(3 * math.exp(-2))
    assert not any(r"\mu - \lambda" in step.latex for step in solution.answers["x1"].steps)


def test_an_answer_that_the_values_do_not_change_keeps_its_result(parts):
    wearing = {"type": "lifetime", "hazard": "lambda + mu t"}
    solution = parts(wearing, "limit(hazard(S), t, oo)", "limit(hazard(S), t, oo) where lambda = 1, mu = 2")
    assert solution.answers["x1"].steps[-1].latex == r"\infty"


def test_a_question_that_defines_its_model_anew_stands_alone(solved):
    def question(name, rate):
        return {"parameters": {"lambda": rate}, "given": {"S": dict(TRIPLE)}, "find": {name: "mean(S)"}}

    solution = solved(yaml.safe_dump({"questions": [question("a", "positive"), question("b", 2)]}))
    assert any(r"\int" in step.latex for step in solution.answers["b"].steps)
