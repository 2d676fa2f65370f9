"""Sampling results against enumeration, scipy, simulation and published values."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from reliexam.formula import evaluate, unknowns

DISTRIBUTIONS = ["binomial", "hypergeometric", "poisson", "normal"]
SEVEN_STAGES = {"n": [13] * 7, "c": ["none", 0, 1, 2, 3, 4, 6], "r": [3, 3, 4, 5, 6, 6, 7]}


@pytest.fixture(scope="session")
def ask(answers):
    return lambda plan, **find: answers(given={"P": {"type": "sampling_plan", **plan}}, find=find)


def law(distribution, n, p, lot):
    return {
        "binomial": lambda: stats.binom(n, p),
        "hypergeometric": lambda: stats.hypergeom(lot, round(lot * p), n),
        "poisson": lambda: stats.poisson(n * p),
        "normal": lambda: stats.norm(n * p, math.sqrt(n * p * (1 - p))),
    }[distribution]()


def run(plan, units):
    """Apply the plan to units in the order drawn: whether it accepts, and how many it has sampled."""
    for drawn, c, r in zip(itertools.accumulate(plan["n"]), plan["c"], plan["r"], strict=True):
        found = sum(units[:drawn])
        if found >= r or (c != "none" and found <= c):
            return found < r, drawn
    raise AssertionError("the last stage must decide")


@pytest.mark.slow
@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(("n", "c", "p"), [(20, 0, 0.03), (89, 2, 0.01), (200, 9, 0.05), (1250, 70, 0.06)])
def test_a_single_plan_agrees_with_scipy(ask, distribution, n, c, p):
    plan = {"n": n, "c": c, "lot": 5000, "distribution": distribution}
    chance = law(distribution, n, p, 5000).cdf(c)
    found = ask(plan, a=f"acceptance_probability(P, p={p})", q=f"aoq(P, p={p})", i=f"ati(P, p={p})")
    expected = {"a": chance, "q": p * chance * (5000 - n) / 5000, "i": n + (1 - chance) * (5000 - n)}
    assert found == pytest.approx(expected, rel=1e-9)


@st.composite
def small_plans(draw):
    sizes = draw(st.lists(st.integers(2, 3), min_size=2, max_size=3))
    last = draw(st.integers(1, 3))
    accept = sorted(draw(st.integers(-1, min(last - 1, 1))) for _ in sizes[1:])
    reject = sorted(draw(st.integers(max(c + 2, 1), last + 1)) for c in accept)
    return {"n": sizes, "c": ["none" if c < 0 else c for c in accept] + [last], "r": [*reject, last + 1]}


@pytest.mark.slow
@given(small_plans(), st.integers(0, 10), st.sampled_from(["binomial", "hypergeometric"]))
def test_staged_plans_agree_with_enumeration(ask, plan, bad, distribution):
    p, accept, sampled, inspected = Fraction(bad, 10), 0, 0, 0
    for units in itertools.product((0, 1), repeat=sum(plan["n"])):
        k, n = sum(units), len(units)
        weight = p**k * (1 - p) ** (n - k)
        if distribution == "hypergeometric":
            weight = Fraction(math.perm(bad, k) * math.perm(10 - bad, n - k), math.perm(10, n))
        accepted, drawn = run(plan, units)
        accept += weight * accepted
        sampled += weight * drawn
        inspected += weight * (drawn if accepted else 10)
    queries = ("acceptance_probability", "asn", "ati", "aoq")
    found = ask(
        plan | {"lot": 10, "distribution": distribution}, **{q[:3]: f"{q}(P, p={p})" for q in queries}
    )
    assert list(found.values()) == pytest.approx([accept, sampled, inspected, p * (10 - inspected) / 10])


@pytest.mark.slow
@pytest.mark.parametrize("distribution", ["binomial", "poisson", "hypergeometric"])
def test_a_seven_stage_plan_agrees_with_simulation(ask, distribution):
    random, lots = np.random.default_rng(1), 200_000
    found, open_lots, accepted, sampled = np.zeros(lots, int), np.ones(lots, bool), 0, 0
    for stage, (c, r) in enumerate(zip(SEVEN_STAGES["c"], SEVEN_STAGES["r"], strict=True)):
        if distribution == "hypergeometric":
            found += random.hypergeometric(10 - found, 190 - 13 * stage + found, 13)
        else:
            found += (
                random.binomial(13, 0.05, lots) if distribution == "binomial" else random.poisson(0.65, lots)
            )
        passes = found <= (-1 if c == "none" else c)
        sampled += 13 * open_lots.mean()
        accepted += (open_lots & passes).mean()
        open_lots &= ~passes & (found < r)
    plan = SEVEN_STAGES | {"distribution": distribution, "lot": 200}
    result = ask(plan, a="acceptance_probability(P, p=0.05)", s="asn(P, p=0.05)")
    assert result == pytest.approx({"a": accepted, "s": sampled}, rel=0.006)


def test_the_double_plan_of_the_nist_handbook(ask):
    plan = {"n": [50, 100], "c": [2, 6], "r": [7, 7]}
    found = ask(plan, first="acceptance_probability(P, p=0.06, stage=1)", size="asn(P, p=0.06)")
    assert found == pytest.approx({"first": 0.4162465, "size": 105.4829}, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    "plan",
    [
        *({"n": 30, "c": 2, "distribution": d} for d in DISTRIBUTIONS),
        *({"n": [20, 30], "c": [1, 3], "distribution": d} for d in DISTRIBUTIONS),
        {"n": [5, 5, 5], "c": ["none", 1, 2]},
        {"n": 12, "k": 1.5, "sigma": "known"},
        {"n": 12, "k": 1.5, "sigma": "unknown"},
    ],
    ids=str,
)
def test_a_formula_in_p_agrees_with_the_number(solved, plan):
    queries = ("acceptance_probability", "asn", "aoq")
    find = {f"{q}_{name}": f"{q}(P, p={p})" for q in queries for name, p in (("any", "p"), ("one", 0.05))}
    found = solved(
        parameters={"p": "probability"}, given={"P": {"type": "sampling_plan", "lot": 200, **plan}}, find=find
    ).answers
    for query in queries:
        formula = found[f"{query}_any"].value
        at_five_percent = evaluate(formula, dict.fromkeys(unknowns(formula), 0.05))
        assert float(at_five_percent) == pytest.approx(float(found[f"{query}_one"].value))


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(("n", "c"), [(20, 0), (89, 2)])
def test_the_aoql_is_the_peak_of_a_fine_grid(ask, distribution, n, c):
    p = np.arange(1, 500) / 1000 if distribution == "hypergeometric" else np.arange(1, 20_000) / 100_000
    chance = {
        "binomial": lambda: stats.binom.cdf(c, n, p),
        "hypergeometric": lambda: stats.hypergeom.cdf(c, 1000, np.round(1000 * p), n),
        "poisson": lambda: stats.poisson.cdf(c, n * p),
        "normal": lambda: stats.norm.cdf(c, n * p, np.sqrt(n * p * (1 - p))),
    }[distribution]()
    found = ask({"n": n, "c": c, "lot": 1000, "distribution": distribution}, limit="aoql(P)")
    assert found["limit"] == pytest.approx(max(p * chance) * (1000 - n) / 1000, rel=1e-6)


def test_variables_plans_agree_with_quadrature(ask):
    n, k, z = 10, 1.7, stats.norm.isf(0.02)

    def given_s(s):
        return stats.norm.cdf(math.sqrt(n) * (z - k * s))

    spread = stats.chi(n - 1, scale=1 / math.sqrt(n - 1))
    unknown = integrate.quad(lambda s: given_s(s) * spread.pdf(s), 0, 6)[0]
    for sigma, expected in (("known", given_s(1)), ("unknown", unknown)):
        found = ask({"n": n, "k": k, "sigma": sigma}, a="acceptance_probability(P, p=2%)")
        assert found["a"] == pytest.approx(expected)


def test_the_designs_of_the_r_package_acceptance_sampling(answers):
    call = "design_plan(aql=0.05, alpha=0.05, ltpd=0.15, beta=0.075{})"
    found = answers(
        find={"a": call.format(""), "b": call.format(", sigma=known"), "c": call.format(", sigma=unknown")}
    )
    assert found["a"] == {"n": 80, "c": 7}
    assert found["b"] == pytest.approx({"n": 26, "k": 1.322271})
    assert found["c"] == pytest.approx({"n": 49, "k": 1.32654}, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(("aql", "ltpd"), [(0.01, 0.08), (0.04, 0.13), (0.1, 0.4)])
def test_a_design_is_the_smallest_plan_of_all(answers, distribution, aql, ltpd):
    def works(n):
        c = np.arange(n)
        return c[
            (law(distribution, n, aql, 400).cdf(c) >= 0.95) & (law(distribution, n, ltpd, 400).cdf(c) <= 0.1)
        ]

    points = f"aql={aql}, alpha=5%, ltpd={ltpd}, beta=10%"
    found = answers(
        find={
            "P": f"design_plan({points}, distribution={distribution}, lot=400)",
            "ok": f"meets_risks(P, {points})",
        }
    )
    n = next(n for n in itertools.count(1) if works(n).size)
    assert found == {"P": {"n": n, "c": works(n)[0]}, "ok": True}
