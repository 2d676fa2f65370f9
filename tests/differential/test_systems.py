"""Systems against the list of all their states."""

import pytest

from tests.differential import lifetime_models as lifetimes
from tests.differential import system_models as models
from tests.differential.lifetime_models import spread

pytestmark = pytest.mark.slow


def test_probabilities_and_importance(rng, agree):
    system = models.structure(rng, 7)
    least = rng.choice([0.05, 1e-4, 1e-12])
    down = {name: spread(rng, least, min(0.6, 1000 * least)) for name in system.names}
    up = {name: 1 - chance for name, chance in down.items()}
    failing = system.unreliability(up, down)
    slopes = {name: system.critical(name, up, down) for name in system.names}
    method = rng.choice(["", ", method=decomposition", ", method=structure"])
    agree(
        {"type": "system", **system.keys, "failure_probability": down},
        {
            f"reliability(M{method})": system.reliability(up, down),
            f"failure_probability(M{method})": failing,
            "importance(M)": slopes,
            "importance(M, measure=criticality)": {name: slopes[name] * down[name] / failing for name in up},
        },
    )


def test_minimal_sets(rng, answers):
    system = models.structure(rng, 8)
    find = {"paths": "minimal_path_sets(S)", "cuts": "minimal_cut_sets(S)"}
    found = answers(given={"S": {"type": "system", **system.keys}}, find=find)
    assert set(map(frozenset, found["paths"])) == system.minimal(cuts=False)
    assert set(map(frozenset, found["cuts"])) == system.minimal(cuts=True)


def test_availability(rng, agree):
    system = models.structure(rng, 5)
    rates = {name: (spread(rng, 1e-7, 0.1), spread(rng, 0.01, 10)) for name in system.names}
    down = {name: fails / (fails + repairs) for name, (fails, repairs) in rates.items()}
    up = {name: 1 - share for name, share in down.items()}
    laws = [{name: f"exponential(rate={pair[side]})" for name, pair in rates.items()} for side in (0, 1)]
    agree(
        {"type": "system", **system.keys, "lifetime": laws[0], "repair": laws[1]},
        {
            "availability(M)": system.reliability(up, down),
            "1 - availability(M)": system.unreliability(up, down),
        },
    )


def test_a_system_as_a_lifetime(rng, answers):
    lifetimes.assert_agrees(rng, answers, models.timed(rng, spread(rng, 1e-2, 1e5)), count=3)
