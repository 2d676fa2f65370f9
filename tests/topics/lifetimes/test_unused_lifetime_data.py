"""The sheet names what a lifetime was given and does not use."""

import pytest
from pytest import approx

from reliexam.render.formats.terminal import as_text

FIRST, SECOND, THIRD = (f"exponential(mean={mean})" for mean in (10, 20, 40))


@pytest.mark.parametrize(
    ("law", "mean", "sentence"),
    [
        (f"standby([{FIRST}], switch=0.9)", 10, "the switch plays no part"),
        (f"standby([{FIRST}, {SECOND}], switch=0)", 10, "the spares play no part"),
        (f"mixture(weights=[0, 1], of=[{FIRST}, {SECOND}])", 20, "is 0 plays no part"),
        (f"mixture(weights=[0.5, 0, 0.5], of=[{FIRST}, {SECOND}, {THIRD}])", 25, "is 0 plays no part"),
        (f"standby([{THIRD}, standby([{FIRST}], switch=0.9)])", 50, "the switch plays no part"),
    ],
)
def test_a_key_that_plays_no_part_is_named_once(solved, law, mean, sentence):
    solution = solved(given={"T": law}, find={"m": "mean(T)", "v": "variance(T)"})
    assert float(solution.answers["m"].value) == approx(mean)
    assert " ".join(as_text(solution).split()).count(sentence) == 1


@pytest.mark.parametrize("law", [f"standby([{FIRST}])", f"standby([{FIRST}, {SECOND}], switch=0.9)"])
def test_nothing_is_set_aside_where_every_key_counts(solved, law):
    assert "no part" not in " ".join(as_text(solved(given={"T": law}, find={"m": "mean(T)"})).split())
