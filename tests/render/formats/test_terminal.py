import pytest

import reliexam
from reliexam.render.formats.terminal import maths_text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\frac{f_T(t)}{R_T(t)}", "f_T(t)/R_T(t)"),
        (r"-\frac{d}{dt} R(t)", "−(d/dt)R(t)"),
        (r"\frac{200}{(t + 10)^{3}}", "200/(t + 10)³"),
        (r"\frac{a + b}{2\lambda}", "(a + b)/(2λ)"),
        (r"\frac{1}{\lambda(1 + t)}", "1/(λ(1 + t))"),
        (r"\frac{1}{(1 - p)(1 - q)}", "1/((1 − p)(1 − q))"),
        (r"\frac{\frac{1}{2}}{\frac{a}{b}}", "(1/2)/(a/b)"),
        (r"\frac{1/2}{5000}", "(1/2)/5000"),
        (r"\frac{b\ln(2)}{a}", "b ln(2)/a"),
    ],
)
def test_a_fraction_has_the_brackets_that_it_needs_and_no_more(source, text):
    assert maths_text(source) == text


def test_the_text_of_a_solution_has_no_terminal_codes(problems):
    text = str(reliexam.solve(problems / "car-quiz.yaml"))
    assert "• Minimal path sets" in text
    assert "\x1b" not in text
