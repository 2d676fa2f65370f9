import pytest

from reliexam.derivation.blocks import Table


def spec(kind, *keys, find="steady_state(M)"):
    """The model's own keys start on line 5."""
    lines = ["questions:", "  - given:", "      M:", f"        type: markov_{kind}"]
    return "\n".join([*lines, *(f"        {key}" for key in keys), "    find:", f"      x: {find}"])


AB, MATRIX = "states: [a, b]", "matrix: [[0.9, 0.1], [0.5, 0.5]]"
RATES = ("rates:", "  a -> b: 1")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (spec("chain", AB, "matrix:", "- [0.9, 0.1]", "- [0.5, 0.4]"), 8, "sums to 0.9"),
        (spec("chain", AB, "matrix:", "- [0.9, 0.5]", "- [0.1, 0.5]"), 7, "transpose"),
        (spec("chain", AB, "matrix:", "- [0.9, 0.1]", "- [1]"), 8, "1 entries for 2 states"),
        (spec("chain", AB, "matrix:", "- [0.9, 0.1]", "- [1.5, -0.5]"), 8, "probability"),
        (spec("chain", "states: [a, a]", MATRIX), 5, "twice"),
        (spec("chain", AB, MATRIX, "initial: c"), 7, "'c' is not a state"),
        (spec("chain", AB, MATRIX, "initial: [0.5, 0.6]"), 7, "sums to 1.1"),
        (spec("chain", AB, "matrix: [[1, 0], [0, 1]]"), 8, "not unique"),
        (spec("chain", AB, MATRIX, find="state_probabilities(M, steps=2)"), 8, "add 'initial'"),
        (spec("chain", AB, MATRIX, find="transition_matrix(M, t=2)"), 8, "steps="),
        (spec("chain", AB, MATRIX, find="transition_matrix(M, steps=2.5)"), 8, "whole number"),
        (spec("chain", AB, MATRIX, find="hitting_time(M, from=a, to=z)"), 8, "'z' is not a state"),
        (spec("process", AB, *RATES, "  b -> a: -2"), 8, "negative"),
        (spec("process", AB, *RATES, "  b -> c: 2"), 8, "'c' is not a state"),
        (spec("process", AB, *RATES, "  b -> b: 2"), 8, "leads nowhere"),
        (spec("process", AB, *RATES, "  a→b: 2"), 8, "twice"),
        (spec("process", AB, *RATES, "  b to a: 2"), 8, "not a transition"),
        (spec("process", AB, *RATES, "  b -> a: 2 t"), 8, "depends on the time"),
        (spec("process", AB, "generator:", "- [-1, 1]", "- [2, -3]"), 8, "sums to -1"),
        (spec("process", AB, "generator:", "- [-1, 1]", "- [-2, 2]"), 8, "negative"),
        (spec("process", AB), 3, "either 'rates'"),
        (spec("process", AB, *RATES, find="availability(M)"), 9, "add 'up'"),
        (spec("process", AB, *RATES, "up: a", "initial: b", find="mean(M)"), 11, "not up"),
        (spec("process", AB, *RATES, find="transition_matrix(M, steps=2)"), 9, "t="),
    ],
)
def test_a_fault_is_refused_at_its_line(refusal, text, line, words):
    message = refusal(text)
    assert message.startswith(f"spec.yaml:{line}:")
    assert words in message


@pytest.mark.parametrize(
    ("first", "second", "asked"),
    [
        ("on", "off", "off"),
        ("0", "010", "10"),
        ("10", "010", "010"),
        ("both up", "1 down", "1 down"),
        ("S0", "S1", "S1"),
        ("up", "under-repair", "under-repair"),
        ("a", "mean", "mean"),
        ("a", "(1,0)", "'(1,0)'"),
    ],
)
@pytest.mark.parametrize("arrow", ["->", " → "])
def test_states_are_text(answers, first, second, asked, arrow):
    keys = f'states: ["{first}", "{second}"]', "rates:", f"  {first}{arrow}{second}: 4", f"initial: {first}"
    assert answers(spec("process", *keys, find=f"hitting_time(M, to={asked})"))["x"] == 0.25


def test_show_names_the_states_and_the_start(solved, chain):
    model = chain([[0.9, 0.1], [0.5, 0.5]], initial=[0.25, 0.75]) | {"states": ["good", "bad"]}
    statement = solved(given={"M": model}, show=["M"]).questions[0].statement
    table = next(block for block in statement if isinstance(block, Table))
    assert list(table.rows[1]) == ["*bad*", "$0.5$", "$0.5$"]
    assert "0.75" in statement[-1].text
