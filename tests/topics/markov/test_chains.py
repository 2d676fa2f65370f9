import itertools

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from reliexam.solver.export import as_data

# The Land of Oz and the drunkard's walk of Grinstead and Snell's Introduction to Probability.
OZ = [[0.5, 0.25, 0.25], [0.5, 0, 0.5], [0.25, 0.25, 0.5]]
WALK = [[1, 0, 0, 0, 0], [0.5, 0, 0.5, 0, 0], [0, 0.5, 0, 0.5, 0], [0, 0, 0.5, 0, 0.5], [0, 0, 0, 0, 1]]
MIDTERM = [[0.2, 0.3, 0.5], [0.4, 0.2, 0.4], [0.5, 0.3, 0.2]]


@st.composite
def matrices(draw):
    """Irreducible, since each state leads to the next."""
    size = draw(st.integers(2, 8))
    counts = numpy.roll(numpy.eye(size, dtype=int), 1, axis=1)
    for i in range(size):
        for j in draw(st.lists(st.integers(0, size - 1), min_size=9, max_size=9)):
            counts[i, j] += 1
    return (counts / 10).tolist()


def reasons(answer):
    return [step.rule.key for step in answer.steps]


@settings(max_examples=10)
@given(matrices(), st.sampled_from([0, 1, 2, 3, 5, 200]))
def test_the_law_after_some_steps_is_a_row_of_the_matrix_power(ask, chain, matrix, steps):
    law = ask(chain(matrix, initial=1), f"state_probabilities(M, steps={steps})")
    assert list(law.values()) == approx(numpy.linalg.matrix_power(matrix, steps)[1])


@pytest.mark.slow
@settings(max_examples=10)
@given(matrices())
def test_the_steady_state_is_stationary_and_its_inverse_is_the_return_time(answers, chain, matrix):
    found = answers(
        given={"M": chain(matrix)}, find={"law": "steady_state(M)", "back": "hitting_time(M, from=1, to=1)"}
    )
    law = numpy.array(list(found["law"].values()))
    assert law @ matrix == approx(law)
    assert law.sum() == approx(1)
    assert found["back"] == approx(1 / law[1])


def test_published_values(ask, chain):
    assert ask(chain(OZ), "steady_state(M)") == approx({"0": 0.4, "1": 0.2, "2": 0.4})
    assert ask(chain(WALK), "hitting_probability(M, from=1, to=0)") == 0.75
    assert ask(chain(WALK), "hitting_time(M, from=2, to=[0, 4])") == 4


@pytest.mark.parametrize("start", [0, 1, 3])
def test_a_path_has_the_probability_of_all_histories_that_end_in_it(ask, chain, start):
    initial, total = [0.5, 0.2, 0.3], 0
    for before in itertools.product(range(3), repeat=start):
        path = [*before, 1, 1, 0]
        total += initial[path[0]] * numpy.prod([MIDTERM[i][j] for i, j in itertools.pairwise(path)])
    assert ask(chain(MIDTERM, initial=initial), f"path_probability(M, [1, 1, 0], start={start})") == approx(
        total
    )


def test_a_path_cites_the_markov_property_and_may_be_conditional(worked, chain):
    answer, _ = worked(chain(MIDTERM), "path_probability(M, [1, 1, 0], conditional=true)")
    assert as_data(answer.value) == 0.08
    assert "markov_property" in reasons(answer)


def test_matrix_powers_are_shown(worked, chain):
    answer, _ = worked(
        chain([[0.89, 0.11], [0.02, 0.98]]), "transition_probability(M, from=1, to=0, steps=3)"
    )
    assert as_data(answer.value) == approx(0.052538)
    assert {r"\mathbf{P}^{2}", r"\mathbf{P}^{3}"} <= {step.left for step in answer.steps}
    assert any("0.7943 & 0.2057" in step.latex for step in answer.steps)


def test_slips_give_the_classic_wrong_answers(worked, chain):
    answer, _ = worked(chain(MIDTERM), "transition_probability(M, from=0, to=1, steps=2)")
    power = numpy.linalg.matrix_power
    expected = [power(MIDTERM, 2)[1, 0], power(MIDTERM, 3)[0, 1], 0.3, 0.09]
    assert [as_data(slip.answer()) for slip in answer.slips] == approx(expected)


@pytest.mark.parametrize(
    "query",
    [
        "state_probabilities(M, steps=2)",
        "transition_matrix(M, steps=2)",
        "path_probability(M, [0, 2, 1], start=1)",
        "steady_state(M)",
        "hitting_time(M, to=2)",
        "availability(M, steps=3)",
    ],
)
def test_every_slip_differs_from_the_answer(worked, chain, query):
    answer, _ = worked(chain(MIDTERM, initial=1, up=[0, 1]), query)
    assert answer.slips
    assert all(as_data(slip.answer()) != as_data(answer.value) for slip in answer.slips)


@pytest.mark.parametrize(
    "matrix",
    [
        OZ,
        [[0, 1], [1, 0]],
        [[0.5, 0.5, 0], [0, 0.5, 0.5], [0, 0, 1]],
        [[0, 1, 0], [0, 0, 1], [0, 0, 1]],
        [[0.5, 0.4, 0.1], [0.3, 0.4, 0.3], [0.2, 0.3, 0.5]],
        [[0, 1, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]],
        [[0.2, 0.7, 0.1], [0.1, 0.3, 0.6], [0.5, 0.1, 0.4]],
    ],
)
def test_a_formula_in_the_number_of_steps(answers, chain, matrix):
    found = answers(
        parameters={"n": "integer"},
        given={"M": chain(matrix)},
        find={"f": f"transition_probability(M, from=0, to={len(matrix) - 1}, steps=n)", "x": "f where n = 7"},
    )
    assert found["x"] == approx(numpy.linalg.matrix_power(matrix, 7)[0, -1])


def test_symbolic_entries(ask, chain):
    model = chain([["1 - a", "a"], ["b", "1 - b"]])
    assert ask(model, "steady_state(M)", a="probability", b="probability") == {
        "0": "b/(a + b)",
        "1": "a/(a + b)",
    }
    assert ask(model, "hitting_time(M, from=0, to=1)", a="probability", b="probability") == "1/a"


def test_a_periodic_chain_has_a_stationary_law_that_is_no_limit(worked, chain):
    answer, prose = worked(chain([[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]]), "steady_state(M)")
    assert as_data(answer.value) == {"0": 0.25, "1": 0.5, "2": 0.25}
    assert "period 2" in prose
    assert "not a limit" in prose
    assert "birth_death" in reasons(answer)


def test_transient_states_have_no_share(ask, chain):
    assert ask(chain([[0.5, 0.5, 0], [0, 0, 1], [0, 0.5, 0.5]]), "steady_state(M)") == approx(
        {"0": 0, "1": 1 / 3, "2": 2 / 3}
    )


def test_an_infinite_hitting_time_is_said_to_be(worked, chain):
    answer, prose = worked(chain(WALK), "hitting_time(M, from=2, to=0)")
    assert as_data(answer.value) == "oo"
    assert "infinite" in prose


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("hitting_probability(M, from=2, to=2)", 0.5),
        ("hitting_probability(M, from=0, to=4)", 0),
        ("hitting_probability(M, from=0, to=0)", 1),
        ("hitting_probability(M, from=2, to=4, before=1)", 1 / 3),
        ("hitting_probability(M, from=2, to=2, before=1)", 1 / 4),
        ("hitting_probability(M, to=4)", 0.5 * 0.25 + 0.5),
        ("hitting_time(M, from=0, to=0)", 1),
        ("hitting_time(M, from=0, to=[0, 4])", 0),
        ("hitting_time(M, to=[0, 4])", 1.5),
    ],
)
def test_returns_and_boundaries(ask, chain, query, expected):
    assert ask(chain(WALK, initial={1: 0.5, 4: 0.5}), query) == approx(expected)


def test_classes_and_periods(worked, chain):
    answer, prose = worked(
        chain([[0.5, 0.2, 0, 0.3], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]), "classify_states(M)"
    )
    assert list(answer.value.values()) == ["transient", "recurrent", "recurrent", "absorbing"]
    assert "the period is 2" in prose


def test_a_large_chain_is_solved_numerically_and_says_so(worked, chain):
    size, p = 40, 0.45
    matrix = numpy.diag([p] * (size - 1), 1) + numpy.diag([0.55] * (size - 1), -1)
    matrix[[0, -1]] = numpy.eye(size)[[0, -1]]
    answer, prose = worked(chain(matrix.tolist()), f"hitting_probability(M, from=10, to={size - 1})")
    ratio = 0.55 / p
    assert as_data(answer.value) == approx((1 - ratio**10) / (1 - ratio ** (size - 1)))
    assert "numerically" in prose


@pytest.mark.parametrize("name", ["markov_path_probability", "chapman_kolmogorov"])
def test_every_step_of_a_proof_is_tested(solved, name):
    steps = solved(find={"x": f"proof({name})"}).answers["x"].steps
    assert "markov_property" in [step.rule.key for step in steps]
    assert all(step.checked != "definition" for step in steps)


def test_a_chain_that_is_asked_for_a_lifetime_points_to_its_own_queries(refusal, chain):
    assert "hitting_time" in refusal(given={"M": chain(OZ, initial=0, up=[0])}, find={"x": "mean(M)"})


def _in_the_limit(matrix):
    return {
        "parameters": {"n": "integer", "a": "probability", "b": "probability"},
        "given": {"M": {"type": "markov_chain", "states": [0, 1], "matrix": matrix}},
        "find": {"y": "transition_probability(M, from=0, to=0, steps=n)", "x": "limit(y, n, oo)"},
    }


def test_a_negative_eigenvalue_dies_out_in_the_limit(answers):
    assert answers(**_in_the_limit([[0.2, 0.8], [0.5, 0.5]]))["x"] == pytest.approx(5 / 13)
    assert answers(**_in_the_limit([["1 - a", "a"], ["b", "1 - b"]]))["x"] == "b/(a + b)"


def test_a_periodic_chain_has_no_limit(refusal):
    assert "oscillate" in refusal(**_in_the_limit([[0, 1], [1, 0]]))
