"""The ways to state a system, and what is refused."""

import pytest

from reliexam.topics.systems.logic.bdd import function_of
from reliexam.topics.systems.logic.modules import bridge_arms, decomposed, in_name_order
from reliexam.topics.systems.logic.structure import Complex, from_sets
from reliexam.topics.systems.reading.gates import read_gates


def asking(query, **keys):
    return {"given": {"S": {"type": "system", **keys}}, "find": {"answer": query}}


def test_names_are_text_and_keywords_take_any_case(answers):
    structure = 'Series(Pump_A, PARALLEL(010, 1a, P-101, "Fan 2"))'
    cuts = answers(**asking("minimal_cut_sets(S)", structure=structure))["answer"]
    assert cuts == [["Pump_A"], ["1a", "10", "Fan 2", "P-101"]]
    data = {"Pump_A": 0.9, 10: 0, "P-101": 0.8, "others": 0.5}
    found = answers(**asking("reliability(S, pivot=P-101)", structure=structure, reliability=data))
    assert found["answer"] == pytest.approx(0.9 * (1 - 0.2 * 0.25))


def test_k_may_be_a_parameter_and_components_a_run(answers):
    question = asking("reliability(S)", structure="k_out_of_n(k - 1, [A1..A3])", reliability=0.9)
    assert answers(parameters={"k": 3}, **question)["answer"] == pytest.approx(0.972)


@pytest.mark.parametrize(
    "formula", ["X1X2 + X3 - X1X2X3", "phi(X) = max(X_3, min(X_1, X_2))", "1 - (1 - x_1^2 x_2)(1 - x_03)"]
)
def test_spellings_of_a_structure_function(answers, formula):
    assert answers(**asking("minimal_path_sets(S)", structure_function=formula))["answer"] == [
        ["3"],
        ["1", "2"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "series(parallel(series(1, 2), 3), 4, parallel(5, 6))",
        "parallel(1, k_out_of_n(2, [series(2, 3), 4, k_out_of_n(2, [5, 6, 7]), parallel(8, 9)]))",
    ],
)
def test_the_diagram_is_recovered_from_the_function_alone(text):
    structure = read_gates(text, False, int)
    assert in_name_order(decomposed(function_of(structure))) == structure


def test_a_bridge_is_recovered_with_the_modules_in_its_arms():
    found = decomposed(function_of(from_sets(["12", "34", "1564", "3562"], cuts=False)))
    assert isinstance(found, Complex)
    assert dict(found.modules)[bridge_arms(found.core)[-1]] == from_sets(["56"], cuts=False)


def test_an_irrelevant_component_is_pointed_out(solved):
    question = solved(**asking("minimal_path_sets(S)", structure="parallel(1, series(1, 2))")).questions[0]
    assert question.answers[0].value == [["1"]]
    assert any("component 2 is irrelevant" in getattr(block, "text", "") for block in question.working)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "needs one of"),
        ({"structure": "A", "path_sets": [["A"]]}, "keep one"),
        ({"structure": "serie(1, 2)"}, "did you mean 'series'"),
        ({"structure": "series(1 2)"}, "put a comma"),
        ({"structure": "series(1, 2"}, "is missing at the end"),
        ({"structure": "k_out_of_n(4, [1, 2, 3])"}, "k must be from 1 to 3"),
        ({"structure": "series(1..600)"}, "600 components"),
        ({"fault_tree": "and(A, not(B))"}, "non-coherent"),
        ({"structure_function": "X_1 (1 - X_2)"}, "repairing 2 would stop it"),
        ({"structure_function": "X_1 + X_2"}, "this one is 2"),
        ({"links": [["in", 1], [2, "out"]]}, "no route"),
        ({"structure": "series(A, B)", "reliability": {"A": 0.9}}, "missing for B"),
        ({"structure": "series(A, B)", "reliability": {"C": 0.9}}, "no component 'C'"),
        ({"structure": "A", "reliability": 0.9, "failure_probability": 0.2}, "do not add up to 1"),
        ({"structure": "series(A, B)"}, "have no reliability"),
    ],
)
def test_refusals(refusal, keys, words):
    assert words in refusal(**asking("reliability(S)", **keys))


def test_a_listing_too_long_to_print_is_refused_with_its_size(refusal):
    assert "184756 minimal path sets" in refusal(
        **asking("minimal_path_sets(S)", structure="k_out_of_n(10, [1..20])")
    )
