import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliexam
from reliexam.errors import InputError
from reliexam.spec.yaml.reader import read_yaml

SPEC = """\
title: Fiabilité
questions:
  - parameters: {p: 0.9}
    text: A pump’s reliability is $p$.
    find:
      x: 1 - p
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_spec_reads_the_same_however_it_is_saved(write, encoding, line_end):
    solved = reliexam.solve(write("spec.yaml", SPEC.replace("\n", line_end).encode(encoding)))
    assert solved.answers == {"x": 0.1}
    assert "Fiabilité" in str(solved)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("010", 10), ("1e-3", 0.001), ("5%", 0.05), ("0,95", 0.95), ("−2", -2), ("1/4", 0.25), ("2·10⁻⁶", 2e-6)],
)
def test_numbers_mean_what_they_say(answers, typed, meant):
    assert answers(f"questions:\n- parameters:\n    a: {typed}\n  find: {{x: a}}") == {"x": meant}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r'text: "Find $\beta$."', "quote"),
        (r'text: "Find $\lambda$."', "quote"),
        (r'text: "Show that $a \nleq b$."', r"\nleq would be lost"),
        (r'text: "Show that $a \nparallel b$."', r"\nparallel would be lost"),
        (r'text: "Find $\nu_1$."', r"\nu would be lost"),
        (r'text: "One.\newline Two."', r"\newline would be lost"),
        (r'text: "Find $\P(T > 1)$."', r"\P would be lost"),
        (r'text: "For $n \\in \N$."', r"\N would be lost"),
        (r'text: "Find $pump\_A$."', r"\_ would be lost"),
        (r'text: "Find pump1\_A."', r"\_ would be lost"),
        (r'text: "By Schr\"odinger."', "quote"),
        ("find: {x: 2 e-3}", "write 2e-3"),
        ("find: {x: 'exp(-1.5e -3 t)'}", "write 1.5e-3"),
        ("find: {x: 1 200}", "write 1200"),
        ("show: [850, 1,200, 990]", "'1,200' is ambiguous"),
        ("show: [1,200, 850]", "'1,200' is ambiguous"),
        ("show: [850, 12,500.5+]", "'12,500.5+' is ambiguous"),
        ("show: [85000, 1,200,300]", "'1,200' is ambiguous"),
        ("given: {D: {times: [120, 135,5, 140]}}", "'135,5' is ambiguous"),
        ("given: {C: {samples: [[12, 13,5, 14]]}}", "'13,5' is ambiguous"),
        ("text: Pump #1 fails.", "comment"),
        ("text: Find the # of failures.", "comment"),
        ("text: {{ p }} is given.", "quotes"),
        ("text: {{ p }}", "quotes"),
        ("text: Note: this is hard", "quotes"),
        ("find: {x: min(1, 2)}", "quotes"),
        ("find: {x: 1, x: 2}", "twice"),
        ("find: {x: a + b where a = 1, b = 2}", "quotes"),
        ("answer: &c is fine", "anchor"),
        ("find: {x: 0,95}", "point"),
        ("find: {x: '1,000'}", "ambiguous"),
        ("find: {x: 1/2t}", "ambiguous"),
        ("show: [0,5, 1,5]", "ambiguous"),
        ("text: !!python/object/apply:os.getcwd []", "text"),
    ],
)
def test_a_trap_is_reported_at_its_line(refusal, line, words):
    message = refusal(f"questions:\n- points: 1\n  {line}\n")
    assert message.startswith("spec.yaml:3:")
    assert words in message


def test_a_comment_after_a_sentence_is_a_comment(solved):
    assert solved("questions:\n- text: Find it.  # easy").questions[0].statement[0].text == "Find it."


def test_curly_quotes_quote_a_value_and_stay_in_prose(solved):
    solution = solved("""
        title: “Quiz: week #1”
        questions:
          - text: |
              He said: “yes”
            find: {x: ‘min(1, 2)’}
    """)
    assert solution.title == "Quiz: week #1"
    assert solution.questions[0].statement[0].text == "He said: “yes”"
    assert solution.answers["x"].value == 1


def test_latex_in_double_quotes_is_found_after_text_that_is_not_ascii(refusal):
    assert r"\theta would be lost" in refusal(
        "title: Надёжность λλλλλλλλλλλλλλλ\n" r'questions: [{text: "\theta"}]'
    )


def test_aliases_cannot_blow_a_file_up():
    levels = "\n".join(f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]" for i in range(1, 12))
    with pytest.raises(InputError, match="too large"):
        read_yaml(f"a0: &a0 x\n{levels}", "spec.yaml")


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, len(SPEC)), st.integers(0, 6), st.text("{}[]:,-#&*!|>'\"\\$%@ \n\t?.(1e", max_size=4))
def test_a_damaged_spec_gives_an_answer_or_a_located_error(solved, start, lost, noise):
    try:
        assert solved(SPEC[:start] + noise + SPEC[start + lost :]).questions
    except InputError as error:
        assert error.problems
        assert all(problem.line for problem in error.problems)


@pytest.mark.parametrize(
    ("typed", "count"),
    [("100,200,300", 3), ("120, 150,200, 990", 4), ("10, 20,30", 3), ("1,2,3,\n 5,100", 5), ("1, 2,3", 3)],
)
def test_a_forgotten_space_in_a_list_is_forgiven(typed, count):
    assert len(read_yaml(f"times: [{typed}]", "spec.yaml").content["times"].content) == count


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"One.\nnext, $\\nu$.\ni) Two.", "One.\nnext, $\\nu$.\ni) Two."),
        (r"Say \"ok\" after 10\_h.", 'Say "ok" after 10\xa0h.'),
        (r"$$\nx = 1\n$$", "$$\nx = 1\n$$"),
    ],
)
def test_escapes_that_are_meant_stay(typed, meant):
    assert read_yaml(f'text: "{typed}"', "spec.yaml").content["text"].content == meant


@pytest.mark.parametrize("command", [r"\theta", r"\lambda"])
def test_a_lost_command_is_reported_at_its_own_line(command):
    with pytest.raises(InputError, match=r"spec.yaml:2: .*single quotes"):
        read_yaml(f'text: "Find\n  ${command}$\n  now."', "spec.yaml")


def test_a_multiple_of_e_is_no_power_of_ten(answers):
    found = answers(find={"x": "2e - 3", "y": "2 e - 3", "z": "2*e-3"})
    assert list(found.values()) == pytest.approx([2.43656366] * 3)
