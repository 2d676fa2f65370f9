import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from reliexam.derivation.blocks import Figure, Table

# Lieblein and Zelen (1956)
BEARINGS = [
    17.88, 28.92, 33.0, 41.52, 42.12, 45.6, 48.48, 51.84, 51.96, 54.12, 55.56, 67.8, 68.64, 68.64, 68.88,
    84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4,
]  # fmt: skip
LAWS = {
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "normal": lambda mean, sd: stats.norm(mean, sd),
}
ticks = st.integers(1, 3000).map(lambda tenths: tenths / 10)


def test_the_ball_bearings(ask):
    assert ask("fit(D, weibull)", times=BEARINGS) == approx({"shape": 2.102059, "scale": 81.87833})


@pytest.mark.parametrize("censored", [[], [20, 60, 150, 200]])
def test_maximum_likelihood_agrees_with_scipy(ask, censored):
    sample = stats.CensoredData(BEARINGS, right=censored)
    shape, _, scale = stats.weibull_min.fit(sample, floc=0)
    sigma, _, median = stats.lognorm.fit(sample, floc=0)
    expected = {
        "exponential": [1 / stats.expon.fit(sample, floc=0)[1]],
        "weibull": [shape, scale],
        "lognormal": [np.log(median), sigma],
        "normal": list(stats.norm.fit(sample)),
    }
    for law, estimates in expected.items():
        found = ask(f"fit(D, {law})", times=BEARINGS, censored=censored)
        assert list(found.values()) == approx(estimates, rel=1e-4)


@pytest.mark.slow
@settings(max_examples=12)
@pytest.mark.parametrize("law", LAWS)
@given(st.lists(ticks, min_size=2, max_size=8).filter(lambda t: len(set(t)) > 1), st.lists(ticks, max_size=5))
def test_no_neighbour_is_more_likely(ask, law, times, censored):
    def log_likelihood(parameters):
        fitted = LAWS[law](**parameters)
        return fitted.logpdf(times).sum() + fitted.logsf(censored).sum()

    found = ask(f"fit(D, {law})", times=times, censored=censored)
    for key in found:
        for factor in (0.999, 1.001):
            assert log_likelihood(found | {key: found[key] * factor}) <= log_likelihood(found) + 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(
    "keys",
    [
        {"times": [100001, 100002, 100004]},
        {"times": [1e-9, 1e-3, 50, 1e9]},
        {"times": [0.5, 1, 2]},
        {"times": [5], "censored": [0, 9]},
        {"times": [90, 99], "test": {"units": 5000, "stop_at_time": 100}},
    ],
)
def test_awkward_samples_are_fitted(ask, law, keys):
    assert np.isfinite(list(ask(f"fit(D, {law})", **keys).values())).all()
    if len(keys["times"]) > 1:
        assert ask(f"probability_plot(fit(D, {law}, method=rank_regression))", **keys) is None


def test_the_exponential_estimate_starts_from_the_likelihood(steps, slips, trial):
    lines = steps("fit(D, exponential)", **trial)
    assert r"r \ln(\lambda) - \lambda \tau" in lines
    assert lines[-2:] == [r"\frac{3}{25.72}", "0.116641"]
    assert [slip["rate"] for slip in slips("fit(D, exponential)", **trial)] == approx(
        [25.72 / 3, 3 / 4.09, 10 / 25.72]
    )


@pytest.mark.parametrize(("positions", "offset"), [("median_rank", 0.3), ("mean_rank", 0)])
def test_rank_regression_agrees_with_scipy(ask, positions, offset):
    t = np.array(BEARINGS)
    shares = (np.arange(1, 24) - offset) / (24 - 2 * offset)
    hazards, scores = -np.log(1 - shares), stats.norm.ppf(shares)
    w, g, n = (
        stats.linregress(*xy) for xy in ((np.log(t), np.log(hazards)), (np.log(t), scores), (t, scores))
    )
    expected = {
        "exponential": [t @ hazards / (t @ t), np.corrcoef(t, hazards)[0, 1] ** 2],
        "weibull": [w.slope, np.exp(-w.intercept / w.slope), w.rvalue**2],
        "lognormal": [-g.intercept / g.slope, 1 / g.slope, g.rvalue**2],
        "normal": [-n.intercept / n.slope, 1 / n.slope, n.rvalue**2],
    }
    for law, estimates in expected.items():
        found = ask(f"fit(D, {law}, method=rank_regression, positions={positions})", times=BEARINGS[::-1])
        assert list(found.values()) == approx(estimates)


def test_censored_regression_uses_adjusted_ranks_and_says_so(ask, words):
    keys, formula = (
        {"times": [5100, 15000, 40000], "censored": [9500, 22000]},
        "fit(D, weibull, method=rank_regression)",
    )
    shares = (np.array([1, 2.25, 4.125]) - 0.3) / 5.4
    line = stats.linregress(np.log(keys["times"]), np.log(-np.log(1 - shares)))
    assert ask(formula, **keys)["shape"] == approx(line.slope)
    assert "Johnson's adjusted ranks" in words(formula, **keys)


@pytest.mark.parametrize("formula", ["fit(D, normal)", "fit(D, weibull, method=rank_regression)"])
@pytest.mark.parametrize("censored", [[], [30]])
def test_slips_differ_from_the_answer(ask, slips, formula, censored):
    keys = {"times": BEARINGS[:5], "censored": censored}
    wrong, right = slips(formula, **keys), ask(formula, **keys)
    assert wrong
    assert all(slip.keys() == right.keys() and slip != approx(right) for slip in wrong)


def test_a_fit_is_a_lifetime_and_a_mapping(answers):
    found = answers(
        given={"D": {"type": "life_data", "times": BEARINGS}},
        find={
            "model": "fit(D, weibull)",
            "k": "model.shape",
            "m": "mean(model)",
            "r": "reliability(model, t=50)",
        },
    )
    law = LAWS["weibull"](**found["model"])
    assert [found["k"], found["m"], found["r"]] == approx([2.102059, law.mean(), law.sf(50)])


def test_the_time_on_test_may_stay_a_symbol(answers):
    data = {"type": "life_data", "failures": 4, "total_time": "h"}
    found = answers(parameters={"h": "positive"}, given={"D": data}, find={"m": "fit(D, exponential)"})
    assert found["m"] == {"rate": "4/h"}


def test_fits_are_components_of_a_system(answers):
    found = answers(
        given={
            "A": {"type": "life_data", "failures": 4, "total_time": 1000},
            "B": {"type": "life_data", "times": [100, 300]},
        },
        parts=[
            {"find": {"a": "fit(A, exponential)", "b": "fit(B, exponential)"}},
            {
                "given": {"S": {"type": "system", "structure": "series(1, 2)", "lifetime": {1: "a", 2: "b"}}},
                "find": {"life": "mean(S)"},
            },
        ],
    )
    assert found["life"] == approx(1 / (0.004 + 0.005))


@pytest.mark.parametrize(
    ("law", "reading"), [("lognormal", "describes these data well"), ("normal", "bend downwards")]
)
def test_the_probability_plot_is_read(words, law, reading):
    assert reading in words(f"probability_plot(fit(D, {law}, method=rank_regression))", times=BEARINGS)


@pytest.mark.parametrize(
    ("formula", "keys", "message"),
    [
        ("fit(D, exponential)", {"failures": 0, "total_time": 9}, "confidence_interval"),
        ("fit(D, weibull)", {"times": [4, 4, 4]}, "times that differ"),
        ("fit(D, normal)", {"times": [4], "censored": [3]}, "times that differ"),
        ("fit(D, lognormal)", {"times": [0, 4]}, "failure at time 0"),
        ("fit(D, gamma)", {"times": [1, 4]}, "use one of"),
        ("fit(D, weibull, positions=mean_rank)", {"times": [1, 4]}, "method=rank_regression"),
        (
            "fit(D, weibull)",
            {"times": [1, 4], "test": {"units": 3, "stop_at_time": 5, "replacement": True}},
            "age at failure",
        ),
        ("probability_plot(D)", {"times": [1, 4]}, "a fitted model"),
    ],
)
def test_refusals(refused, formula, keys, message):
    assert message in refused(formula, **keys)


@pytest.mark.slow
def test_a_large_sample_gives_a_short_sheet(solved, write):
    times = np.random.default_rng(1).weibull(1.5, 3000) * 1000
    path = write("large.csv", "\n".join(f"{time:.4f}" for time in times))
    queries = [
        "fit(D, weibull)",
        "fit(D, lognormal)",
        "ttt_plot(D)",
        "empirical_reliability(D)",
        "bartlett_test(D)",
    ]
    queries += ["probability_plot(x0)", "ks_test(D, x0)", "fit(D, exponential)"]
    solution = solved(
        given={"D": {"type": "life_data", "file": str(path)}},
        find={f"x{i}": q for i, q in enumerate(queries)},
    )
    blocks = solution.questions[0].working
    assert max(len(block.rows) for block in blocks if isinstance(block, Table)) < 15
    assert max(len(s.x) for block in blocks if isinstance(block, Figure) for s in block.picture.series) < 400
    assert max(len(step.latex) for answer in solution.answers.values() for step in answer.steps) < 400
