"""Sampling plans against the enumeration of their counts, and against scipy."""

import math
from collections import Counter

import pytest
from scipy import stats

from tests.differential.lifetime_models import spread, typed

pytestmark = pytest.mark.slow


def masses(law, n, p, lot, drawn, found):
    """The law of the next sample's count, after `found` nonconforming units among those `drawn`."""
    if law == "hypergeometric":
        return stats.hypergeom(lot - drawn, round(lot * p) - found, n).pmf
    return (stats.binom(n, p) if law == "binomial" else stats.poisson(n * p)).pmf


def outcomes(sizes, limits, law, p, lot):
    """For each stage: the chance of reaching it, and that of accepting there."""
    undecided, drawn = {0: 1.0}, 0
    for n, c in zip(sizes, limits, strict=True):
        totals = Counter()
        for found, chance in undecided.items():
            mass = masses(law, n, p, lot, drawn, found)
            totals.update({total: chance * mass(total - found) for total in range(found, limits[-1] + 1)})
        yield sum(undecided.values()), sum(chance for total, chance in totals.items() if total <= c)
        undecided, drawn = (
            {total: chance for total, chance in totals.items() if total > c and chance},
            drawn + n,
        )


def test_a_plan_by_attributes(rng, agree):
    stages, law = rng.choice([1, 1, 2, 3]), rng.choice(["binomial", "poisson", "hypergeometric"])
    sizes = [round(spread(rng, 13, 400)) for _ in range(stages)]
    limits, lot = sorted(rng.sample(range(8), stages)), 100 * rng.randint(13, 90)
    p = rng.choice([1, 2, 5, 10, 30, 60]) / 100 if law == "hypergeometric" else spread(rng, 1e-6, 0.6, 2)
    reached, accepted = zip(*outcomes(sizes, limits, law, p, lot), strict=True)
    unsampled = sum(chance * (lot - sum(sizes[: i + 1])) for i, chance in enumerate(accepted))
    agree(
        {"type": "sampling_plan", "n": sizes, "c": limits, "lot": lot, "distribution": law},
        {
            f"acceptance_probability(M, p={p})": sum(accepted),
            f"asn(M, p={p})": sum(n * chance for n, chance in zip(sizes, reached, strict=True)),
            f"aoq(M, p={p})": p * unsampled / lot,
            f"ati(M, p={p})": lot - unsampled,
        },
    )


def test_the_chance_of_rejecting_a_very_good_lot(rng, agree):
    n, c, p = rng.randint(20, 500), rng.randint(0, 10), spread(rng, 1e-6, 1e-2, 2)
    plan = {"type": "sampling_plan", "n": n, "c": c}
    agree(plan, {f"1 - acceptance_probability(M, p={p})": stats.binom.sf(c, n, p)})


def test_a_plan_by_variables(rng, agree):
    n, k, p = rng.randint(4, 60), typed(rng.uniform(1, 2.6)), spread(rng, 1e-4, 0.2, 2)
    sigma, root, z = rng.choice(["known", "unknown"]), math.sqrt(n), stats.norm.isf(p)
    truth = stats.norm.cdf(root * (z - k)) if sigma == "known" else stats.nct.sf(k * root, n - 1, z * root)
    plan = {"type": "sampling_plan", "n": n, "k": k, "sigma": sigma}
    agree(plan, {f"acceptance_probability(M, p={p})": truth}, rel=1e-5)


def test_the_smallest_plan_for_two_risks(rng, answers):
    aql = spread(rng, 0.005, 0.04, 2)
    ltpd = typed(aql * rng.uniform(3, 8), 2)
    smallest = next(
        {"n": n, "c": c}
        for n in range(1, 5000)
        if stats.binom.cdf(c := int(stats.binom.ppf(0.95, n, aql)), n, ltpd) <= 0.1
    )
    found = answers(find={"plan": f"design_plan(aql={aql}, alpha=0.05, ltpd={ltpd}, beta=0.1)"})
    assert found["plan"] == smallest
