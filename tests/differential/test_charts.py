"""Control charts against scipy's laws, and against a Markov chain on a fine grid."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.differential.lifetime_models import spread, typed

pytestmark = pytest.mark.slow


def run_lengths(shift, chance, m):
    """The queries about a chart without memory, whose samples signal with that chance."""
    return {
        f"signal_probability(M, {shift})": chance,
        f"arl(M, {shift})": 1 / chance,
        f"signal_probability(M, {shift}, within={m})": stats.geom.cdf(m, chance),
    }


def test_a_chart_for_the_mean(rng, agree):
    n, mean, sd, width = (
        rng.randint(1, 9),
        spread(rng, 0.1, 1e4),
        spread(rng, 1e-3, 50),
        rng.choice([2, 3, 6]),
    )
    delta, theta = round(rng.uniform(-4, 4), 1), spread(rng, 0.3, 3, 2)
    chance = stats.norm.sf((width - delta) / theta) + stats.norm.cdf((-width - delta) / theta)
    agree(
        {
            "type": "control_chart",
            "chart": "xbar",
            "n": n,
            "mean": mean,
            "sd": sd,
            "limits": {"sigmas": width},
        },
        {
            "control_limits(M)": [mean + side * width * sd / math.sqrt(n) for side in (-1, 1)],
            **run_lengths(f"delta={delta}, theta={theta}", chance, rng.randint(2, 40)),
        },
    )


def test_a_chart_for_the_spread(rng, agree):
    kind, n, sd = rng.choice(["s", "s2"]), rng.randint(2, 12), spread(rng, 0.01, 50)
    alpha, theta = spread(rng, 1e-6, 0.05, 1), spread(rng, 0.3, 3, 2)
    law, chart = stats.chi2(n - 1), {"type": "control_chart", "chart": kind, "n": n, "sd": sd}
    agree(
        chart | {"side": "upper", "limits": {"alpha": alpha}},
        run_lengths(f"theta={theta}", law.sf(law.isf(alpha) / theta**2), rng.randint(2, 40)),
    )


def test_a_chart_for_counts(rng, agree):
    n, p = rng.randint(30, 900), spread(rng, 0.005, 0.3)
    shifted = typed(p * spread(rng, 0.02, 2.5))
    if rng.random() < 0.5:
        keys, shift = {"chart": rng.choice(["p", "np"]), "n": n, "p": p}, f"p={shifted}"
        usual, law = stats.binom(n, p), stats.binom(n, shifted)
    else:
        keys, shift = {"chart": "u", "n": n, "rate": p}, f"rate={shifted}"
        usual, law = stats.poisson(n * p), stats.poisson(n * shifted)
    low, high = (usual.mean() + side * 3 * usual.std() for side in (-1, 1))
    chance = law.cdf(math.ceil(low) - 1) + law.sf(math.floor(high))
    agree({"type": "control_chart", **keys}, run_lengths(shift, chance, rng.randint(2, 40)))


def brook_evans(edges, starts, below):
    """The ARL from each cell; `below(edge, start)` is the chance that the next value lies below the edge."""
    matrix = np.diff(below(edges[None, :], starts[:, None]), axis=1)
    return np.linalg.solve(np.eye(len(starts)) - matrix, np.ones(len(starts)))


def test_a_cusum_chart(rng, agree):
    k, h, delta = rng.choice([0.25, 0.5, 1]), round(rng.uniform(2, 5), 1), round(rng.uniform(0, 3), 1)
    cells = 400
    starts = np.arange(cells) * h / (cells - 0.5)
    edges = np.array([-np.inf, *(starts + starts[1] / 2)])
    truth = brook_evans(edges, starts, lambda edge, start: stats.norm.cdf(edge - start + k - delta))[0]
    chart = {"type": "control_chart", "chart": "cusum", "mean": 0, "sd": 1, "k": k, "h": h, "side": "upper"}
    agree(chart, {f"arl(M, delta={delta})": truth}, rel=1e-3)


def test_an_ewma_chart(rng, agree):
    weight, width, delta = spread(rng, 0.05, 0.8, 1), round(rng.uniform(2.2, 3.1), 2), rng.choice([0, 0.5, 2])
    edges = np.linspace(-1, 1, 602) * width * math.sqrt(weight / (2 - weight))

    def below(edge, start):
        return stats.norm.cdf((edge - (1 - weight) * start) / weight - delta)

    truth = brook_evans(edges, (edges[1:] + edges[:-1]) / 2, below)[300]
    chart = {"type": "control_chart", "chart": "ewma", "mean": 0, "sd": 1, "smoothing": weight}
    agree(chart | {"limits": {"sigmas": width}}, {f"arl(M, delta={delta})": truth}, rel=1e-3)
