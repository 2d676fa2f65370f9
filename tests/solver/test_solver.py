import math

import pytest

import reliexam
from reliexam.derivation.blocks import Figure
from reliexam.solver.export import solution_data

UNIT = {"T": {"type": "lifetime", "distribution": "exponential(rate=lambda)"}}


def test_answers_feed_later_answers_and_where_holds_for_one(answers):
    found = answers(
        parameters={"p": 0.9, "q": "1 - p"},
        find={
            "a": "1 - q^2",
            "b": "1 - q^2 where p = 0.5",
            "c": "a p",
            "d": "a where p = 0.8",
            "ok": "b < a",
        },
    )
    assert found == {"a": 0.99, "b": 0.75, "c": 0.891, "d": 0.96, "ok": True}


def test_an_earlier_formula_can_be_taken_at_a_time(answers):
    found = answers(
        parameters={"lambda": "positive"},
        given=UNIT,
        find={"R": "reliability_function(T)", "a": "R(2) where λ = 0.5", "b": "R where t = 4, lambda = 0.25"},
    )
    assert found == {"R": "exp(-lambda*t)", "a": pytest.approx(1 / math.e), "b": pytest.approx(1 / math.e)}


def test_a_constant_hazard_rate_and_a_polynomial_are_functions_too(answers):
    find = {"h": "hazard(T)", "a": "h(100)", "r": "p^2", "b": "r(0.5)", "c": "r(1 - r) where p = 0.5"}
    found = answers(parameters={"lambda": 0.5, "p": "probability"}, given=UNIT, find=find)
    assert (found["a"], found["b"], found["c"]) == (0.5, 0.25, 0.1875)


def test_a_model_shown_in_symbols_comes_with_their_values(solved):
    given = {"M": {"type": "markov_chain", "states": ["a", "b"], "matrix": [["p", "1 - p"], [1, 0]]}}
    question = solved(parameters={"p": 0.9}, given=given, show=["M", "state_diagram(M)"]).questions[0]
    assert [getattr(block, "text", "") for block in question.statement].count("Here $p = 0.9$.") == 1


def test_a_shown_system_has_its_components_law(solved):
    given = {"S": {"type": "system", "cut_sets": [[1, 2]], "lifetime": "exponential(rate=lambda)"}}
    *_, law, values = solved(parameters={"lambda": 0.5}, given=given, show=["S"]).questions[0].statement
    assert "Exponential" in law.text
    assert values.text == r"Here $\lambda = 0.5$."


def test_a_variable_is_free_in_the_integrand_and_has_its_value_in_the_limits(answers):
    find = {"a": "integral(2 t, t, 0, t)", "b": "integral(2 x, x, 0, x)"}
    assert answers(parameters={"t": 5}, find=find) == {"a": 25, "b": "x^2"}


def test_a_later_value_reaches_an_earlier_model(answers):
    found = answers("""
        questions:
          - parameters: {lambda: 0.5}
            given: {T: {Type: Lifetime, DISTRIBUTION: Exponential(Rate=lambda)}}
            find: {first: MEAN(T)}
          - parameters: {lambda: 2 lambda}
            find: {second: mean(T)}
    """)
    assert found == {"first": 2, "second": 1}


def test_an_answer_named_after_a_parameter_does_not_alter_the_model(answers):
    given = {"T": {"type": "lifetime", "distribution": "exponential(rate=mu)"}}
    found = answers(
        parameters={"mu": 4}, given=given, find={"mu": "mean(T)", "again": "mean(T)", "x": "2 mu"}
    )
    assert found == {"mu": 0.25, "again": 0.25, "x": 0.5}


def test_solving_for_a_parameter_under_its_own_name_sets_it(answers):
    find = {"lambda": "solve(mean(T) = 8, lambda)", "m": "mean(T)"}
    assert answers(parameters={"lambda": "positive"}, given=UNIT, find=find) == {"lambda": 0.125, "m": 8}


def test_a_model_is_derived_once_whether_it_is_met_inside_another_or_alone(solved):
    given = {
        "U": {"type": "lifetime", "hazard": "2 t"},
        "S": {"type": "system", "structure": "series(1, 2)", "lifetime": "U"},
    }
    found = solved(
        given=given, find={"system": "reliability_function(S)", "unit": "reliability_function(U)"}
    ).answers
    assert [any(r"\int" in step.latex for step in found[name].steps) for name in found] == [True, False]


def test_a_reliability_is_solved_for_below_one(answers):
    given = {"S": {"type": "system", "structure": "parallel(1, 2)", "reliability": "q"}}
    found = answers(parameters={"q": 0.5}, given=given, find={"1a": "solve(reliability(S) = 0.99, q)"})
    assert found == {"1a": pytest.approx(0.9)}


def test_names_that_sympy_reserves_are_ordinary(answers):
    parameters = dict(zip(["E", "I", "N", "S", "gamma", "beta", "yield"], range(2, 9), strict=True))
    assert answers(parameters=parameters, find={"x": "E I N S gamma (beta) yield + Gamma(3)"}) == {"x": 40322}


def test_all_faults_are_reported_at_once_and_their_consequences_are_not(refusal):
    message = refusal("""\
        titel: Quiz
        questions:
          - points: many
            given:
              T: {type: lifetme}
            find:
              a: meen(T)
              b: a + 1
              c: 1/0
              d: print(1)
    """)
    assert [line.split(":")[1] for line in message.splitlines()] == ["1", "3", "5", "7", "9", "10"]
    assert all(f"did you mean '{word}'" in message for word in ("title", "lifetime", "mean"))


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"parameters": {"a": "b", "b": "a"}}, "in terms of itself"),
        ({"parameters": {"p": "probabilty"}}, "probability"),
        ({"find": {"x": "q + 1"}}, "'q' is not defined"),
        ({"find": {"x": "ln(-1)"}}, "no real value"),
        ({"find": {"x": "1 where 2"}}, "name = value"),
        ({"find": {"x": "9^9^9^9"}}, "large"),
        ({"parameters": {"p": "probability"}, "find": {"x": "1 - p where p = 1.5"}}, "from 0 to 1"),
        ({"find": {"R": "exp(-t)", "x": "R(-5)"}}, "negative"),
        ({"find": {"x": "min(1,000, 2000)"}}, "ambiguous"),
        ({"text": "{{ p } is given"}, "lacks a brace"),
        ({"find": {"y": "derivative(abs(x - 1), x) where x = 1"}}, "holds only where x != 1"),
        ({"find": {"x": "exp(10^10)"}}, "large"),
        ({"find": {"x": "1"}, "parts": [{"find": {"x": "2"}}]}, "already"),
        ({"parameters": {"lambda": 1}, "given": UNIT, "find": {"x": "T + 1"}}, "a lifetime"),
        ({"parameters": {"lambda": 1}, "given": UNIT, "find": {"x": "mean(T, z=1)"}}, "no argument 'z'"),
        ({"parameters": {"lambda": -1}, "given": UNIT}, "positive"),
        ({"text": r"$\input{secret}$"}, "not an allowed command"),
        ({"text": "{{ 7 * nothing }}"}, "'nothing' is not defined"),
        ({"show": "image(../outside.png)"}, "outside"),
    ],
)
def test_a_fault_names_its_cause(refusal, question, words):
    assert words in refusal(**question)


def test_values_are_inserted_in_text_and_in_maths(solved):
    text = "costs $5 or $10, $p = {{ p }}$, $x^{{ n }}$ and {{ 2 p }}"
    statement = solved(parameters={"p": 0.95, "n": 12}, text=text).questions[0].statement
    assert statement[0].text == "costs $5 or $10, $p = 0.95$, $x^{12}$ and $1.9$"


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("$2{{ 1 + s }}$", "$2(s + 1)$"),
        ("$3{{p}}$", r"$3 \times 0.95$"),
        ("${{ -p }}^2 - {{ -p }}$", "$(-0.95)^2 - (-0.95)$"),
        ("$1/{{ 1/3 }}$", "$1/(1/3)$"),
        ("${{ 2/100000 }}^2$", "$(1/50000)^2$"),
        (r"$x \leq {{ -p }} + {{ 1 + s }}$", r"$x \leq -0.95 + s + 1$"),
        ("So it is {{ p > 0.5 }}.", "So it is true."),
    ],
)
def test_an_insert_keeps_its_meaning_beside_its_neighbours(solved, typed, printed):
    assert (
        solved(parameters={"p": 0.95, "s": "positive"}, text=typed).questions[0].statement[0].text == printed
    )


def test_an_answer_inherits_the_conditions_of_those_it_uses(solved, refusal):
    spec = """
        parameters: {k: positive}
        given: {T: {type: lifetime, reliability: (1 + t)^-k}}
        questions:
          - find: {m: mean(T), twice: 2 m}
    """
    assert [str(condition) for condition in solved(spec).answers["twice"].conditions] == ["k > 1"]
    assert "holds only where k > 1" in refusal(spec + "      - {parameters: {k: 0.5}, find: {x: m + 1}}")


def test_included_keys_shape_the_working_and_the_spec_overrides_them(write):
    write(
        "course.yaml",
        "digits: 9\nreferences: {definition: Def. 2.1}\nnotation: {reliability: S}\nparameters: {lambda: 3}",
    )
    spec = """
        include: course.yaml
        digits: 3
        questions:
          - given: {T: {type: lifetime, distribution: exponential(rate=lambda)}}
            find: {x: 'reliability(T, t=1)', y: 2 x}
    """
    text = str(reliexam.solve(write("quiz.yaml", spec)))
    assert "≈ 0.0498\n" in text
    assert "Def. 2.1" in text
    assert "S_T(1)" in text


def test_an_include_cannot_include_itself(write):
    write("shared.yaml", "include: shared.yaml")
    with pytest.raises(reliexam.InputError, match="includes itself"):
        reliexam.solve(write("quiz.yaml", "include: shared.yaml\nquestions: [{text: a}]"))


def test_points_add_up_from_questions_or_their_parts(solved):
    assert solved("questions: [{points: 2}, {parts: [{points: 1.5}, {points: 0.5}]}]").total_points == "4.0"


def test_a_plot_in_the_statement_does_not_tell_its_reading(solved):
    given = {"D": {"type": "life_data", "times": [9, 10, 10.5, 11, 12]}}
    question = solved(given=given, show=["ttt_plot(D)"], find={"ttt": "ttt_plot(D)"}).questions[0]
    assert [
        ("hazard" in b.description) for b in (*question.statement, *question.working) if isinstance(b, Figure)
    ] == [False, True]


def test_symbols_may_cancel_to_a_number(answers):
    assert answers(parameters={"x": "real"}, find={"a": "(2 x + 1) - 2 x"}) == {"a": 1}


def test_a_figure_in_the_statement_brings_no_working(solved):
    question = solved(show=["plot(t^2, t, 0, 1)"]).questions[0]
    assert [type(block) for block in question.statement] == [Figure]
    assert not question.working


@pytest.mark.parametrize("asked", ["R where t = 20", "R(20)"])
def test_an_earlier_formula_is_cited_at_the_time_asked_for(solved, asked):
    hazard = [{"until": 10, "value": 0.01}, {"value": "0.001 t"}]
    data = solution_data(
        solved(
            given={"T": {"type": "lifetime", "hazard": hazard}},
            find={"R": "reliability_function(T)", "x": asked},
        )
    )
    steps = [step for step in data["steps"] if step["answer"] == "x"]
    lines = [steps[0]["left"], *(step["latex"] for step in steps)]
    assert lines[0] == "R_{T}(20)"
    assert r"0.0005 \times 20^{2}" in lines[1]
    assert "cases" not in "".join(lines)


def test_where_leaves_alone_a_letter_that_only_the_sheet_gave_to_a_number(answers):
    found = answers(
        parameters={"beta": "positive", "eta": "positive"},
        given={"T": {"type": "lifetime", "distribution": "weibull(shape=1.5, scale=eta)"}},
        find={"R": "reliability_function(T)", "F": "1 - R", "x": "beta F where beta = 3, eta = 10, t = 4"},
    )
    assert found["x"] == pytest.approx(3 * (1 - math.exp(-(0.4**1.5))))


def test_a_value_for_t_does_not_reach_a_variable_of_integration(answers):
    found = answers(
        parameters={"k": "positive"},
        find={"area": "integral(exp(-t - t^k), t, 0, oo)", "x": "t area where k = 1, t = 3"},
    )
    assert found["x"] == pytest.approx(1.5)


@pytest.mark.parametrize("name", ["l2p", "B10life", "λa", "ΔT"])
def test_a_defined_name_is_never_read_as_a_product(answers, name):
    parameters = {name: 7, "l2": 2, "p": 3, "lambda": 5, "a": 11}
    assert answers(parameters=parameters, find={"x": f"2{name} + l2 p"})["x"] == 20


def test_letters_that_make_no_defined_name_are_a_product(answers):
    assert answers(parameters={"l2": 2, "p": 3, "lambda": 5}, find={"x": "l2p + λp"})["x"] == 21


def test_solving_for_a_symbol_does_not_derive_the_model_again(solved):
    given = {"S": {"type": "system", "structure": "parallel(1, 2)", "lifetime": "exponential(rate=a)"}}
    find = {"x": "solve(mean(S) = 3, a)", "R": "reliability_function(S)", "a": "mean(S)", "m": "mean(S)"}
    solution = solved(parameters={"a": "positive"}, given=given, find=find)
    assert len(solution.answers["R"].steps) == 1
    assert solution.answers["m"].value == solution.answers["a"].value


def test_a_books_name_for_a_query_is_answered_with_ours(refusal):
    assert "mean(...)" in refusal(given={"T": "exponential(rate=2)"}, find={"m": "MTTF(T)"})
