"""Estimates from censored samples, written in each of the ways that people keep them, against scipy."""

from collections import Counter

import numpy as np
import pytest
from scipy import optimize, stats

from tests.differential.lifetime_models import spread, typed

pytestmark = pytest.mark.slow


def sample(rng):
    """Failure and censoring times, with ties, on any scale."""
    scale, shape = spread(rng, 1e-2, 1e6), spread(rng, 0.6, 6)
    times = sorted(typed(rng.weibullvariate(scale, shape), 2) for _ in range(rng.randint(8, 40)))
    marked = [(time, index in (0, len(times) - 2) or rng.random() < 0.7) for index, time in enumerate(times)]
    return [time for time, failed in marked if failed], [time for time, failed in marked if not failed]


def declared(rng, write, failures, censored):
    rows = Counter([*((time, True) for time in failures), *((time, False) for time in censored)])
    marked = [f"{time}{'' if failed else '+'}" for time, failed in rows]
    heading, words = rng.choice(
        [
            ("Status", "SF"),
            ("Event", "01"),
            ("Still running", ("yes", "no")),
            ("State", ("suspended", "failed")),
        ]
    )
    lines = "".join(f"{time},{words[failed]},{count}\n" for (time, failed), count in rows.items())
    file = write("data.csv", f"Hours,{heading},Quantity\n{lines}")
    ways = [
        {"times": failures, "censored": censored},
        {"times": marked, "counts": list(rows.values())},
        {"file": str(file), "column": "Hours", "status": heading, "counts": "Quantity"},
    ]
    return {"type": "life_data", **rng.choice(ways)}


def test_estimates_without_a_search(rng, agree, write):
    failures, censored = sample(rng)
    total, r, t = sum(failures + censored), len(failures), rng.choice(failures)
    agree(
        declared(rng, write, failures, censored),
        {
            "fit(M, exponential).rate": r / total,
            "confidence_interval(M, of=rate, confidence=0.9, method=plain)": [
                stats.chi2.ppf(order, 2 * r) / (2 * total) for order in (0.05, 0.95)
            ],
            f"empirical_reliability(M, t={t})": stats.ecdf(stats.CensoredData(failures, right=censored))
            .sf.evaluate(t)
            .item(),
        },
    )


LAWS = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "normal": stats.norm,
}


@pytest.mark.parametrize("family", LAWS)
def test_no_law_is_more_likely_than_the_fit(rng, answers, write, family):
    failures, censored = sample(rng)
    data = declared(rng, write, failures, censored)
    fitted = np.array(list(answers(given={"D": data}, find={"law": f"fit(D, {family})"})["law"].values()))

    def unlikeliness(changes):
        law = LAWS[family](*(fitted * np.exp(changes)))
        return -law.logpdf(failures).sum() - law.logsf(censored).sum()

    simplex = {"initial_simplex": [[0.1, 0.1], [-0.1, 0], [0, -0.1]], "fatol": 1e-9, "xatol": 1e-6}
    best = optimize.minimize(unlikeliness, [0, 0], method="Nelder-Mead", options=simplex)
    assert unlikeliness(np.zeros(2)) == pytest.approx(best.fun, abs=1e-7)
