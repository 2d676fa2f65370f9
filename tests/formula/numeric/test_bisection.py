import math

from reliexam.formula.numeric.bisection import bisected


def test_it_ends_on_neighbouring_doubles_in_either_direction():
    below, above = bisected(lambda x: x * x < 2, 0.0, 1e300)
    assert above == math.nextafter(below, math.inf) == math.sqrt(2)
    assert bisected(lambda x: x * x >= 2, 1e300, 0.0) == (above, below)


def test_it_stops_after_the_halvings_that_are_asked_for():
    assert bisected(lambda x: x < 0.3, 0.0, 1.0, halvings=3) == (0.25, 0.375)
