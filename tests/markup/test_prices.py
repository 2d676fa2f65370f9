import pytest

from reliexam.markup.prose import marks


def formulas(text):
    return [source for _, _, source in marks(text) if source is not None]


@pytest.mark.parametrize(
    ("text", "maths"),
    [
        ("Downtime costs $50/h; pump_A has $p$ as its reliability.", ["p"]),
        ("It costs $5/h for pump_A and $10/h for pump_B.", []),
        ("It costs $50/h ($c_1$ in the formula).", ["c_1"]),
        ("It costs 50$ for pump_A, with $p = 0.9$.", ["p = 0.9"]),
        ("The cost in $ of pump_A is $c$.", ["c"]),
        ("The cost (in $/m^2) is $c$.", ["c"]),
        ("It costs $50/h; pump_A then has $ p $.", [" p "]),
        ("It costs $50/m^2: $$c = 50 A$$", ["c = 50 A"]),
        (r"Take $2 x_1 $ and $ y_2 $, or $3 \lambda $and $z$.", ["2 x_1 ", " y_2 ", r"3 \lambda ", "z"]),
        (r"So $1 - e^{-x} \text{ for all } x$ and $5$.", [r"1 - e^{-x} \text{ for all } x", "5"]),
    ],
)
def test_a_price_opens_no_formula(text, maths):
    assert formulas(text) == maths


@pytest.mark.parametrize(
    ("text", "maths"),
    [
        ("Repair costs ${{ a }}, and a spare ${{ b }}.", ["50", "7"]),
        ("Downtime costs ${{ a }}/h; pump_A has $p$.", ["50", "p"]),
        ("It costs ${{ b }}-${{ a }}.", ["7", "50"]),
        ("Find ${{ a }} + x$ and ${{ b }}$.", ["50 + x", "7"]),
    ],
)
def test_an_inserted_price_keeps_its_dollar(solved, text, maths):
    (paragraph,) = solved(parameters={"a": 50, "b": 7}, text=text).questions[0].statement
    assert formulas(paragraph.text) == maths
