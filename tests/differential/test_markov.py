"""Markov models against linear algebra with 80 digits, with rates of very different size."""

import mpmath
import pytest

from tests.differential.lifetime_models import spread

pytestmark = pytest.mark.slow

mp = mpmath.mp.clone()
mp.dps = 80


def arrows(rng, size):
    """Pairs of states among which each state reaches all others."""
    ring = {(i, (i + 1) % size) for i in range(size)}
    return sorted(ring | {tuple(rng.sample(range(size), 2)) for _ in range(size)})


def stationary(generator):
    equations = generator.T
    equations[0, :] = mp.ones(1, generator.rows)
    return mp.lu_solve(equations, mp.unitvector(generator.rows, 1))


def mean_to_last(generator):
    """The mean time from the first state to the last."""
    others = generator.rows - 1
    return float(mp.lu_solve(-generator[:others, :others], mp.ones(others, 1))[0])


def by_state(states, chances):
    return dict(zip(states, map(float, chances), strict=True))


def test_a_process(rng, agree):
    size, least = rng.randint(2, 5), rng.choice([0.05, 1e-4, 1e-9])
    states, rates = list("abcde"[:size]), {pair: spread(rng, least, 10, 2) for pair in arrows(rng, size)}
    generator, t = mp.zeros(size), spread(rng, 0.01, 10 / least, 2)
    for (i, j), rate in rates.items():
        generator[i, j] = mp.mpf(str(rate))
        generator[i, i] -= generator[i, j]
    working = sum(mp.expm(generator[: size - 1, : size - 1] * mp.mpf(str(t)))[0, :])
    agree(
        {
            "type": "markov_process",
            "states": states,
            "rates": {f"{states[i]} -> {states[j]}": rate for (i, j), rate in rates.items()},
            "initial": "a",
            "up": states[:-1],
        },
        {
            "steady_state(M)": by_state(states, stationary(generator)),
            f"state_probabilities(M, t={t})": by_state(states, mp.expm(generator * mp.mpf(str(t)))[0, :]),
            f"hitting_time(M, to={states[-1]})": mean_to_last(generator),
            f"reliability(M, t={t})": float(working),
            f"failure_probability(M, t={t})": float(1 - working),
        },
    )


def test_a_chain(rng, agree):
    size, least = rng.randint(2, 5), rng.choice([0.05, 1e-7])
    states, matrix, steps = list("abcde"[:size]), mp.eye(size), rng.choice([2, 3, 7, 50, 10_000])
    for i, j in arrows(rng, size):
        matrix[i, j] = mp.mpf(str(spread(rng, least, 0.24, 2)))
        matrix[i, i] -= matrix[i, j]
    generator = matrix - mp.eye(size)
    rows = [[mp.nstr(entry, 20) for entry in row] for row in matrix.tolist()]
    agree(
        {"type": "markov_chain", "states": states, "matrix": rows, "initial": "a"},
        {
            "steady_state(M)": by_state(states, stationary(generator)),
            f"state_probabilities(M, steps={steps})": by_state(states, (matrix**steps)[0, :]),
            f"hitting_time(M, to={states[-1]})": mean_to_last(generator),
        },
    )
