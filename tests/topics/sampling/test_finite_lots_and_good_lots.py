"""A finite lot holds whole units, an approximation says so, and a tiny risk keeps its digits."""

import numpy
import pytest
from pytest import approx
from scipy import stats

from reliexam.derivation.blocks import Figure
from reliexam.render.formats.terminal import as_text

FINITE = {"n": 32, "c": 1, "lot": 120, "distribution": "hypergeometric"}


@pytest.fixture
def asked(solved):
    return lambda plan, query: solved(given={"P": {"type": "sampling_plan", **plan}}, find={"x": query})


def figure_of(solution):
    (figure,) = (block for block in solution.questions[0].working if isinstance(block, Figure))
    return figure


def words(solution):
    return " ".join(as_text(solution).split())


@pytest.mark.parametrize(
    ("plan", "p", "risk"),
    [
        ({"n": 200, "c": 10}, 0.001, stats.binom.sf(10, 200, 0.001)),
        ({"n": 200, "c": 10}, 1e-6, stats.binom.sf(10, 200, 1e-6)),
        ({"n": 200, "c": 10, "distribution": "poisson"}, 1e-5, stats.poisson.sf(10, 0.002)),
    ],
)
def test_the_risk_of_rejecting_a_very_good_lot(asked, plan, p, risk):
    found = asked(plan, f"1 - acceptance_probability(P, p={p})").answers["x"].value
    assert float(found) == approx(risk, rel=1e-9, abs=0)


def test_a_very_good_lot_is_accepted(answers):
    plan = {"type": "sampling_plan", "n": 200, "c": 10}
    assert answers(given={"P": plan}, find={"x": "acceptance_probability(P, p=0.001)"})["x"] == approx(1)


def test_a_hypergeometric_curve_is_drawn_at_whole_numbers_of_units(asked):
    figure = figure_of(asked(FINITE, "plot(acceptance_probability(P, p=p), p, 0, 0.2)"))
    (curve,) = figure.picture.series
    assert curve.y == approx(stats.hypergeom.cdf(1, 120, range(25), 32))
    assert max(curve.y) <= 1
    assert "falls steadily" in figure.description


def test_a_hypergeometric_asn_has_one_peak(asked):
    plan = {"n": [50, 50], "c": [4, 8], "lot": 200, "distribution": "hypergeometric"}
    figure = figure_of(asked(plan, "plot(asn(P, p=p), p, 0, 0.3)"))
    first = stats.hypergeom(200, numpy.arange(61), 50)
    assert figure.picture.series[0].y == approx(50 + 50 * (first.cdf(8) - first.cdf(4)))
    assert "rises to a peak of about $83.5$ at $p = 0.125$ and falls" in figure.description


def test_a_root_lies_between_two_whole_numbers_of_units(asked):
    solution = asked(FINITE, "solve(acceptance_probability(P, p=p) = 0.95, p)")
    units = int(120 * solution.answers["x"].value)
    assert stats.hypergeom.cdf(1, 120, units, 32) > 0.95 > stats.hypergeom.cdf(1, 120, units + 1, 32)
    assert "interpolates between these" in words(solution)


@pytest.mark.parametrize(
    ("plan", "query", "sentence"),
    [
        (FINITE, "aoq(P, p=0.05)", "the usual formula is an approximation"),
        (FINITE, "aoql(P)", "the exact limit is higher"),
        ({"n": 32, "c": 1}, "aoq(P, p=0.05)", "As an approximation, the lot is taken to be much larger"),
        (FINITE | {"distribution": "binomial"}, "ati(P, p=0.05)", "That is rough for 32 units out of 120"),
        ({"n": 32, "c": 1, "distribution": "poisson"}, "oc_curve(P)", "the results are approximate"),
        (
            {"n": 9, "k": 2, "sigma": "known", "lot": 120},
            "acceptance_probability(P, p=0.05)",
            "N = 120 plays no part",
        ),
    ],
)
def test_an_approximation_says_that_it_is_one(asked, plan, query, sentence):
    assert sentence in words(asked(plan, query))


def test_an_exact_probability_is_not_called_approximate(asked):
    assert "approximat" not in words(asked(FINITE, "acceptance_probability(P, p=0.05)"))
