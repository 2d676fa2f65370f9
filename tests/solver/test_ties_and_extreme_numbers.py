"""Equal sides compare as equal, and very large numbers and rows of nines can be read."""

import json
import math
import re
from decimal import Decimal

import pytest

from reliexam.render.formats.terminal import as_text


@pytest.mark.parametrize(
    ("comparison", "verdict"),
    [
        ("3 a = 4 b", True),
        ("3 a < 4 b", False),
        ("3 a > 4 b", False),
        ("3 a <= 4 b <= 1.2", True),
        ("0.1 + 0.2 = b", True),
        ("0.9^2 >= 0.81", True),
        ("sqrt(2) sqrt(8) = 4", True),
        ("binomial_cdf(0, 2, 0.9) <= 0.01", True),
        ("binomial_cdf(0, 2, 0.9) < 0.01", False),
        ("3 a + 1e-20 > 4 b", True),
    ],
)
def test_an_exact_tie_is_a_tie(answers, comparison, verdict):
    assert answers(parameters={"a": 0.4, "b": 0.3}, find={"x": comparison})["x"] is verdict


def test_a_number_beyond_the_doubles_is_written_as_json_that_loads(cli, write):
    write("q.yaml", "questions:\n- find: {orders: 2000!, ratio: orders/1999!}")
    found = json.loads(cli("solve", "q.yaml", "--json").stdout)["answers"]
    assert found["ratio"] == 2000
    assert abs(Decimal(found["orders"]) / math.factorial(2000) - 1) < 1e-15


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("acceptance_probability(P, p=0.001)", "≈ 1 − 3.26112 × 10⁻¹⁶"),
        ("reliability(exponential(rate=2e-13), t=1)", "≈ 1 − 2.00000 × 10⁻¹³"),
        ("reliability(exponential(rate=2e-7), t=1)", "≈ 0.9999998"),
    ],
)
def test_a_long_row_of_nines_is_printed_as_its_distance_from_one(solved, formula, printed):
    plan = {"type": "sampling_plan", "n": 200, "c": 10}
    text = as_text(solved(given={"P": plan}, find={"x": formula}))
    assert printed in text
    assert not re.search(r"0\.9{10}", text)


def test_rounding_to_a_whole_number_leaves_the_name_nearest_to_authors(answers):
    found = answers(parameters={"nearest": 3}, find={"x": "nearest(1 + 1)", "y": "nearest_whole(2.5)"})
    assert found == {"x": 6, "y": 3}
