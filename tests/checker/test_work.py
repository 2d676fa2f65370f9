import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliexam.checker import blank_work, check_work, checkable_answers, verdict_rows
from reliexam.errors import InputError

WORDS = (
    *[
        "1",
        "0.5",
        "p",
        "λ",
        "t",
        "R(t)",
        "x^2",
        "{1,2}",
        "[1;2]",
        "=",
        "=",
        "=",
        "≈",
        "≤",
        "⇔",
        "⇒",
        "+",
        "-",
        "/",
        "(",
        ")",
        ",",
        ":",
        ";",
        "$",
        "|",
        "±",
        "so",
        "where",
        "assume",
        "real",
        "is",
    ],
    *[
        r"\int_0^1",
        r"dt",
        r"\frac{1}{2}",
        r"\\",
        r"&",
        r"\begin{align}",
        r"\text{h}",
        r"P(T>t)",
        r"e^",
        r"_",
        r"^",
        r"[[1,2],[3,4]]",
        r"IHR",
    ],
    *["\n", "\n", "\n# r\n", "\n# bounds\n", "\n# cuts\n"],
)


def test_the_json_has_each_line_as_typed_and_as_read():
    data = json.loads(json.dumps(check_work("# a\n\n2p = p + 1\n= 1 + p\n").as_data()))
    (block,) = data["blocks"]
    assert (block["name"], block["verdict"], block["first_error"]) == ("a", "wrong", 3)
    assert [(line["line"], line["verdict"], line["text"], line["latex"]) for line in block["lines"]] == [
        (3, "wrong", "2p = p + 1", "2 p = p + 1"),
        (4, "follows", "= 1 + p", "= 1 + p"),
    ]


def test_a_wrong_line_gets_a_counterexample_and_the_term_that_changed():
    message = check_work("p^3 (1 - (1-p)^2)\n= p^3 (2p - p)^2").blocks[0].lines[1].message
    assert "at p = 0.5 that is 0.0938, and this is 0.0313" in message
    assert "(2*p - p)^2" in message


@pytest.mark.parametrize("work", ["# lasts\n0.5^5 = 0.04", "# lasts\n0.04", "# lasts\nx = 2^-5 = 0.3\n1"])
def test_the_answer_is_told_only_on_request(exam, work):
    hidden, told = (
        json.dumps(check_work(work, exam("markov-midterm"), reveal).as_data()) for reveal in (False, True)
    )
    assert "0.031" not in hidden
    assert "0.03125" in told


@pytest.mark.parametrize(
    ("work", "message"),
    [
        ("\n# mtf\n1", "w.txt:2: the spec has no answer 'mtf'; did you mean 'mttf'?"),
        ("# 1a\n1", "w.txt:1: question 1a has several answers"),
        ("1 = 1", "w.txt:1: the work names no answer"),
    ],
)
def test_a_heading_must_name_an_answer(exam, work, message):
    with pytest.raises(InputError) as caught:
        check_work(work, exam("car-quiz"), file="w.txt")
    assert message in str(caught.value)


def test_titles_and_subtitles_are_not_answers(exam):
    report = check_work("# Homework one\nAda\n## MTTF (question 2)\n### Last step\n0.3/λ", exam("car-quiz"))
    assert [(block.name, block.verdict) for block in report.blocks] == [("mttf", "correct")]
    assert report.correct


def test_a_blank_file_checks_untouched_or_partly_filled(exam):
    solution = exam("solar-panel-exam")
    blank = blank_work(solution)
    report = check_work(blank, solution)
    assert [block.name for block in report.blocks] == list(checkable_answers(solution))
    assert {block.summary for block in report.blocks} == {"blank"}
    assert "diagram" not in blank
    report = check_work(blank.replace("# mttf\n", "# mttf\n2/(5λ)\n"), solution)
    assert [block.name for block in report.blocks if block.verdict == "correct"] == ["mttf"]
    assert not report.correct


def test_a_class_is_one_table(exam):
    solution = exam("car-quiz")
    reports = {
        "ada": check_work("# mttf\n3/(10λ)", solution),
        "bo": check_work("# RT\nR(t) = e^{-5λt}\n# mttf\n1/(5λ)", solution),
        "cy": "the file is empty",
    }
    assert verdict_rows(reports, ["RT", "mttf"]) == [
        ["submission", "RT", "mttf", "correct", "first errors", "problem"],
        ["ada", "blank", "correct", "1", "", ""],
        ["bo", "wrong", "follows", "0", "RT: line 2", ""],
        ["cy", "", "", "", "", "the file is empty"],
    ]


@pytest.mark.parametrize(
    "line",
    [
        "9^9^9^9 = 2",
        "(10^9)! = 1",
        "(1 + p)^(10^400) = 2^(10^400)",
        "(" * 900 + "1" + ")" * 900 + " = 1",
        "sum(1/k, k, 1, 10^12) = 3",
        "-" * 3_000 + "1 = 2",
        "[[1, 2], [3, 4]]^(10^9) = 1",
    ],
    ids=lambda line: line[:20],
)
def test_a_monstrous_line_is_never_called_right(line):
    assert not check_work(line).correct


@pytest.mark.slow
@settings(max_examples=120)
@given(st.lists(st.sampled_from(WORDS), max_size=16).map(" ".join), st.booleans())
def test_any_text_gets_verdicts(exam, text, with_spec):
    report = check_work(f"# mttf\n{text}", exam("car-quiz") if with_spec else None)
    assert json.dumps(report.as_data())
