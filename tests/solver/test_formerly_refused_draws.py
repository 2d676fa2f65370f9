"""A draw that version 0.1.0 could not solve is still passed over, so that each student keeps their variant.

The expected values are that version's, where it gave any. If a test fails, mend the code, not the value.
"""

import pytest

import reliexam

SPEC = """
    parameters:
      n: integer
      a: {{from: 1, to: 1000}}
      b: {{value: {value}, choose: {options}}}
    require: {require}
    questions:
      - find:
          its_a: a
          its_b: b
          x: {formula}
"""
RESIDUAL_LIFE = "mean_residual_life(normal(mean=100, sd=1), t=b)"
EARLY_QUANTILE = "quantile(mixture(weights=[0.5, 0.5], of=[normal(mean=1, sd=1), exponential(rate=1)]), b)"


def drawn(write, formula, options, value, require="[a > 0]"):
    """The values of a and b in the variants 2, 4 and 6. The first draw of 4 and 6 has the last option."""
    path = write("q.yaml", SPEC.format(formula=formula, options=options, value=value, require=require))
    found = (reliexam.solve(path, variant=variant, seed=0).answers for variant in (2, 4, 6))
    return [(answers["its_a"], answers["its_b"]) for answers in found]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "options"),
    [
        (RESIDUAL_LIFE, [101, 102, 120]),
        ("cumulative_hazard(normal(mean=100, sd=1), t=b)", [101, 102, 120]),
        (EARLY_QUANTILE, [0.5, 0.6, 0.01]),
        ("solve(0.9^n <= b, n)", [0.5, 0.25, 2]),
    ],
)
def test_a_draw_that_was_refused_is_drawn_again(write, formula, options):
    first, second, _ = options
    assert drawn(write, formula, options, first) == [(244, first), (530, second), (178, second)]


@pytest.mark.parametrize(("value", "require"), [(120, "[a > 0]"), (101, "[]")])
def test_the_first_draw_stands_where_that_version_gave_no_variant(write, value, require):
    assert drawn(write, RESIDUAL_LIFE, [101, 102, 120], value, require) == [
        (244, 101),
        (662, 120),
        (897, 120),
    ]


def test_a_far_hazard_rate_that_the_release_answered_keeps_its_draw(write):
    spec = """
    parameters: {a: {from: 1, to: 1000}, b: {value: 101, choose: [101, 102, 120]}}
    require: [a > 0]
    questions:
    - find: {its_a: a, x: "hazard(normal(mean=100, sd=1), t=b)"}
    """
    assert reliexam.solve(write("spec.yaml", spec), variant=4, seed=0).answers["its_a"] == 662
