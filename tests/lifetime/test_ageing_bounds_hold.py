"""Every row of the table of bounds, against lifetimes whose classes are known."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reliexam.formula import form, number
from reliexam.lifetime.ageing.classes import IMPROVING, WEARING
from reliexam.theorems.ageing_bounds import THEOREMS


def parallel(rate):
    return lambda t: 1 - math.expm1(-t) * math.expm1(-rate * t)


def mixed(share, rate):
    return lambda t: share * math.exp(-rate * t) + (1 - share) * math.exp(-t)


def weibull(shape):
    return lambda t: math.exp(-(t**shape))


def stepped(start):
    """No failures until `start`, and then a constant rate: the upper IHRA bound is attained by these."""
    return lambda t: math.exp(-max(t - start, 0))


KNOWN = [
    (WEARING + IMPROVING, weibull(1)),
    *((WEARING, weibull(shape)) for shape in (1.05, 2, 8)),
    *((WEARING, stepped(start)) for start in (0.1, 1, 5)),
    (WEARING, stats.gamma(3).sf),
    (WEARING, lambda t: max(1 - t, 0)),
    *((WEARING[1:], parallel(rate)) for rate in (3, 30)),
    *((IMPROVING, weibull(shape)) for shape in (0.4, 0.95)),
    *((IMPROVING, mixed(share, rate)) for share, rate in ((0.1, 50), (0.5, 5), (0.9, 1000))),
    (IMPROVING, lambda t: (1 + t) ** -3.5),
]
KNOTS = [0, 0.01, 0.1, 1, 2, 5, 50, np.inf]
SLACK = 1e-6


def area(function):
    return sum(integrate.quad(function, a, b)[0] for a, b in pairwise(KNOTS))


def decay_rate(time, mean):
    return optimize.brentq(lambda w: 1 - w * mean - math.exp(-w * time), 1e-6 / mean, 2 / mean)


@pytest.mark.parametrize(("classes", "survival"), KNOWN)
def test_every_bound_holds_for_every_lifetime_of_its_class(classes, survival):
    mean, median = area(survival), optimize.brentq(lambda t: survival(t) - 0.5, 0, 50)
    variance = area(lambda t: 2 * t * survival(t)) - mean**2
    for theorem in (each for each in THEOREMS if set(each.needs) <= set(classes)):
        multiples = [0.05, 0.5, 1] * (theorem.when <= 0) + [1.05, 2, 6] * (theorem.when >= 0)
        for time in np.multiply(multiples, mean).tolist():
            rate = decay_rate(time, mean) if "w" in theorem.template else 1
            bound = number(form(theorem.template, t=time, m=median if theorem.on == "mean" else mean, w=rate))
            truth = {"reliability": survival(time), "mean": mean, "variance": variance}[theorem.on]
            gap = truth - bound if theorem.side == "lower" else bound - truth
            assert gap >= -SLACK * bound, (theorem, time)


def test_the_lower_bound_reaches_the_mean_itself(answers):
    find = {"low": "ageing_bound(uniform(low=0, high=2), on=reliability, side=lower, t=1)"}
    assert answers(find=find)["low"] == pytest.approx(math.exp(-1))
