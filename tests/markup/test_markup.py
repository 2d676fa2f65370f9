import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliexam.derivation import literal
from reliexam.errors import Refusal
from reliexam.markup.maths import parse_maths
from reliexam.markup.prose import Inline, parse_prose
from reliexam.render.formats.html import HtmlWriter
from reliexam.render.writers import TextWriter


@pytest.mark.parametrize(
    "text",
    [
        "Pump_A & B: R ≥ 95% #1",
        "costs $5 or $10",
        "from $5-$10",
        "$10, or US$ 5",
        "2*3*4 or 2 * 3 * 4",
        r"\input{x} a_b $",
        "5$ or 6$",
    ],
)
def test_text_stays_text(text):
    assert TextWriter().prose(text) == text


def test_money_and_maths_can_share_a_sentence():
    assert [isinstance(span, Inline) for span in parse_prose("costs $5 when $p > 0.9$.")] == [
        False,
        True,
        False,
    ]


def test_emphasis_may_hold_maths():
    assert HtmlWriter().prose("**a $x$ <b>**") == (
        "<strong>a </strong><math><mrow><mi>x</mi></mrow></math><strong> &lt;b&gt;</strong>"
    )


@pytest.mark.parametrize(
    "source",
    [
        r"\input{x}",
        r"\write18{ls}",
        r"\text{\input{x}}",
        r"\csname input\endcsname",
        "^^5cinput",
        r"\begin{filecontents}",
        "{x",
        "x}",
        "{" * 500,
    ],
)
def test_what_is_not_everyday_maths_is_refused(source):
    with pytest.raises(Refusal):
        parse_maths(source)


@given(st.text(r"$*\_ ab[(]).5"))
def test_a_literal_prints_as_it_is(text):
    assert TextWriter().prose(literal(text)) == text


PIECES = [
    r"\frac",
    r"\left",
    r"\right",
    r"(",
    r")",
    r"{",
    r"}",
    r"^",
    r"_",
    r"'",
    r"x",
    r"12",
    r"\text",
    r"\sqrt",
    r"[",
    r"]",
    r"&",
    r"\\",
    r"\begin{cases}",
    r"\end{cases}",
    r"$",
    r"\not",
    r"=",
    r"\hat",
]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map(" ".join))
def test_any_maths_is_written_or_refused(source):
    try:
        assert HtmlWriter().maths(parse_maths(source)).startswith("<math")
    except Refusal as refusal:
        assert "in $" in refusal.message
