"""Two curves have two names, and the comment on a limit is true of the whole function."""

import pytest

from reliexam.derivation.blocks import Figure
from reliexam.render.formats.terminal import as_text

EXPONENTIAL, WEIBULL = "reliability(exponential(rate=0.01))", "reliability(weibull(shape=2, scale=100))"


@pytest.mark.parametrize(
    "find",
    [
        {"c": f"plot([{EXPONENTIAL}, {WEIBULL}], t, 0, 200)"},
        {"a": EXPONENTIAL, "b": WEIBULL, "c": "plot([a, b], t, 0, 200)"},
        {"a": EXPONENTIAL, "c": f"plot([a, {WEIBULL}], t, 0, 200)"},
    ],
    ids=["queries", "answers", "one of each"],
)
def test_two_curves_have_two_labels(solved, find):
    (figure,) = (block for block in solved(find=find).questions[0].working if isinstance(block, Figure))
    first, second = (series.label for series in figure.picture.series)
    assert first != second
    assert f"{second} lies above {first}" in figure.description


def test_a_hazard_in_steps_is_constant_only_in_the_end(solved):
    steps = [{"until": 10, "value": 0.02}, {"until": 50, "value": 0.005}, {"value": 0.04}]
    solution = solved(
        given={"T": {"type": "lifetime", "hazard": steps}}, find={"x": "limit(hazard(T), t, oo)"}
    )
    text = " ".join(as_text(solution).split())
    assert float(solution.answers["x"].value) == 0.04
    assert "settles at the constant 0.04" in text
    assert "at every age" not in text
