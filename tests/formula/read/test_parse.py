import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reliexam.checker.meaning.readings import readings, shown
from reliexam.checker.meaning.scope import Scope
from reliexam.errors import Refusal
from reliexam.formula import form, latex, parse, plain, symbol
from reliexam.formula.read.typed.commas import with_decimal_commas
from reliexam.formula.read.typed.pieces import cut

FRAGMENTS = (
    *[
        "1",
        "2",
        "0.5",
        "0,95",
        "1e-3",
        "5%",
        "p",
        "t",
        "λ",
        "x_1",
        "R(t)",
        "e",
        "oo",
        "+",
        "-",
        "*",
        "/",
        "^",
        "_",
        "!",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "|",
        ",",
        ";",
        "=",
        "≤",
        "²",
        "₁",
        "√",
        "∫",
        "∑",
        "∞",
        "…",
        "'",
        "±",
        "&",
        "Φ",
        "χ",
        "z",
    ],
    *[
        r"\frac",
        r"\int_0^1",
        r"dt",
        r"d/dt",
        r"\sum_{k=1}^3",
        r"\lim_{t\to0}",
        r"\left(",
        r"\right)",
        r"\{",
        r"\}",
        r"\text{a}",
        r"\hat",
        r"\binom",
        r"\sqrt",
        r"\\",
    ],
    *[
        r"\begin{bmatrix}",
        r"\end{bmatrix}",
        r"\begin{cases}",
        r"\end{cases}",
        r"ln",
        r"exp",
        r"min",
        r"P(",
        r"E[",
        r"F_{",
        r"\overset{a}{=}",
    ],
    " ",
)
soup = st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join)


def as_work(text):
    return readings(with_decimal_commas(cut(text)), Scope()).first


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - (1 - p)^2", "1 - (1 - p)^2"),
        ("2 λ t", "2*lambda*t"),
        ("p(1 - p)", "p*(1 - p)"),
        ("-x^2", "-x^2"),
        ("2^-1", "2^(-1)"),
        ("e^-2t", "e^(-2*t)"),
        (r"\frac{1}{2\lambda}", "1/(2*lambda)"),
        ("λ² − 3!", "lambda^2 - factorial(3)"),
        ("LOG(2) + ln 3", "ln(2) + ln(3)"),
        ("[1, 2]", "[1, 2]"),
    ],
)
def test_specs_and_work_read_alike(text, expected):
    assert plain(parse(text)) == plain(as_work(text).written) == expected


def test_a_comma_is_decimal_only_in_work():
    assert plain(parse("[0,95]")) == "[0, 95]"
    assert plain(as_work("0,95").written) == "0.95"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("∫₀¹ 2u du", r"\int_{0}^{1} 2 u\,du"),
        (r"\sum_{k=1}^n k^2", r"\sum_{k=1}^{n} k^{2}"),
        (r"\lim_{t \to \infty} 1/t", r"\lim_{t \to \infty} \frac{1}{t}"),
        ("d/dt t^2", r"\frac{d}{dt} t^{2}"),
        ("|1 - x|", r"\left|1 - x\right|"),
        ("[[1, 2], [3, 4]]", r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"),
        ("R1 R2", "R_{1} R_{2}"),
        ("λ̂ x̄", r"\hat{\lambda} \bar{x}"),
        ("P(T > t)", "P(T > t)"),
        ("χ²_{0.05, 6}", r"F^{-1}_{\chi^2_{(6)}}(0.05)"),
    ],
)
def test_work_is_shown_as_it_was_read(text, expected):
    assert shown(as_work(text).written) == expected


def test_a_template_keeps_its_order():
    assert latex(form("1 - (1 - p)^n", p=symbol("p"), n=3)) == "1 - (1 - p)^{3}"


@pytest.mark.parametrize("read", [parse, as_work])
@pytest.mark.parametrize(
    "text", ["1 +", "(1", "1 2", "1 @ 2", "(" * 99 + "1" + ")" * 99, "2^" * 999 + "2", "1+" * 20_000]
)
def test_what_cannot_be_read_is_refused(read, text):
    with pytest.raises(Refusal):
        read(text)


@pytest.mark.slow
@settings(max_examples=400)
@given(soup | st.text(max_size=20))
@example("")
def test_any_text_gives_a_formula_or_a_refusal(text):
    for read in (parse, lambda typed: shown(as_work(typed).written)):
        try:
            read(text)
        except Refusal as refusal:
            assert refusal.message
