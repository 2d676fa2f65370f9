"""Every kind of lifetime against scipy: from a plain R(t), all else follows by quadrature."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, linalg, optimize, stats


def convolved(first, second, switch):
    def reliability(t):
        spare = integrate.quad(lambda u: first(u)[1] * second(t - u)[0], 0, t, epsabs=1e-12)[0]
        return first(t)[0] + switch * spare

    return reliability


def weibull(shape, scale):
    """R and f, without the overhead of scipy.stats inside a double integral."""

    def both(t):
        survival = math.exp(-((t / scale) ** shape))
        return survival, survival and shape / scale * (t / scale) ** (shape - 1) * survival

    return both


def stepped(t):
    return math.exp(-0.01 * min(t, 40) - 0.03 * max(t - 40, 0))


def law(text, **keys):
    return {"type": "lifetime", "distribution": text, **keys}


def formula(**keys):
    return {"type": "lifetime", **keys}


UP_RATES = np.array([[-0.05, 0.05], [0.04, -0.07]])

# name: (model, R(t), ageing class)
MODELS = {
    "exponential": (law("exponential(mean=80)"), stats.expon(scale=80).sf, "constant"),
    "weibull": (law("weibull(shape=2.1, scale=81.9, location=5)"), stats.weibull_min(2.1, 5, 81.9).sf, "IHR"),
    "estimated": (
        law("weibull(shape=0.8, scale=60)", estimated=True),
        stats.weibull_min(0.8, 0, 60).sf,
        "DHR",
    ),
    "gamma": (law("gamma(shape=2.5, scale=30)"), stats.gamma(2.5, scale=30).sf, "IHR"),
    "lognormal": (law("lognormal(mu=4, sigma=0.6)"), stats.lognorm(0.6, scale=math.exp(4)).sf, "upside_down"),
    "normal": (law("normal(mean=70, sd=9)"), stats.norm(70, 9).sf, "IHR"),
    "uniform": (law("uniform(low=10, high=100)"), stats.uniform(10, 90).sf, "IHR"),
    "hazard": (formula(hazard="0.01 + 0.0002 t"), lambda t: math.exp(-0.01 * t - 0.0001 * t * t), "IHR"),
    "pieces": (formula(hazard=[{"until": 40, "value": 0.01}, {"value": 0.03}]), stepped, "IHR"),
    "density": (formula(density="3 t^2/10^6", support=[0, 100]), stats.powerlaw(3, scale=100).sf, "IHR"),
    "reliability": (formula(reliability="1/(1 + (t/50)^4)"), lambda t: 50**4 / (50**4 + t**4), "upside_down"),
    "cdf": (formula(cdf="(1 - exp(-0.02 t))^2"), lambda t: 1 - math.expm1(-0.02 * t) ** 2, "IHR"),
    "mixture": (
        law("mixture(weights=[0.3, 0.7], of=[exponential(rate=0.05), exponential(rate=0.01)])"),
        lambda t: 0.3 * math.exp(-0.05 * t) + 0.7 * math.exp(-0.01 * t),
        "DHR",
    ),
    "random": (
        law("exponential(rate=Z)", random={"Z": "gamma(shape=5, rate=200)"}),
        stats.lomax(5, scale=200).sf,
        "DHR",
    ),
    "like standby": (
        law("standby([exponential(rate=0.03), exponential(rate=0.03), exponential(rate=0.03)])"),
        stats.gamma(3, scale=1 / 0.03).sf,
        "IHR",
    ),
    "unlike standby": (
        law("standby([exponential(rate=0.02), exponential(rate=0.05)], switch=0.9)"),
        convolved(weibull(1, 50), weibull(1, 20), 0.9),
        "IHR",
    ),
    "numerical standby": (
        law("standby([weibull(shape=2, scale=40), weibull(shape=3, scale=30)])"),
        convolved(weibull(2, 40), weibull(3, 30), 1),
        "IHR",
    ),
    "system": (
        {
            "type": "system",
            "structure": "parallel(1, 2)",
            "lifetime": {1: "exponential(rate=0.01)", 2: "exponential(rate=0.03)"},
        },
        lambda t: 1 - math.expm1(-0.01 * t) * math.expm1(-0.03 * t),
        "upside_down",
    ),
    "process": (
        {
            "type": "markov_process",
            "states": ["a", "b", "c"],
            "up": ["a", "b"],
            "initial": "a",
            "rates": {"a -> b": 0.05, "b -> a": 0.04, "b -> c": 0.03},
        },
        lambda t: linalg.expm(UP_RATES * t)[0].sum(),
        "IHR",
    ),
}

QUERIES = {
    "R": "reliability_function(T)",
    "from_formula": "R(50)",
    "used": "reliability(T, t=20, age=30)",
    "fails": "failure_probability(T, t=50)",
    "f": "density(T, t=50)",
    "h": "hazard(T, t=50)",
    "H": "cumulative_hazard(T, t=50)",
    "m": "mean(T)",
    "v": "variance(T)",
    "s": "sd(T)",
    "half": "median(T)",
    "early": "quantile(T, 0.1)",
    "left": "mean_residual_life(T, t=30)",
    "wins": "outlasts(T, exponential(rate=0.02))",
    "class": "ageing(T)",
}


def area(function, start=0):
    knots = [knot for knot in (start, 5, 10, 40, 100, 400, 3000) if knot >= start]
    finite = sum(integrate.quad(function, a, b)[0] for a, b in pairwise(knots))
    return finite + (integrate.quad(function, 3000, math.inf)[0] if function(3000) > 1e-14 else 0)


def by_quadrature(survival):
    mean, density = area(survival), (survival(49.999) - survival(50.001)) / 0.002
    variance = area(lambda t: 2 * t * survival(t)) - mean**2
    return {
        "from_formula": survival(50),
        "used": survival(50) / survival(30),
        "fails": 1 - survival(50),
        "f": density,
        "h": density / survival(50),
        "H": -math.log(survival(50)),
        "m": mean,
        "v": variance,
        "s": math.sqrt(variance),
        "half": optimize.brentq(lambda t: survival(t) - 0.5, 0.01, 500),
        "early": optimize.brentq(lambda t: survival(t) - 0.9, 0.01, 500),
        "left": area(survival, 30) / survival(30),
        "wins": area(lambda t: survival(t) * 0.02 * math.exp(-0.02 * t)),
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_a_lifetime_answers_every_query(answers, name):
    model, survival, shape = MODELS[name]
    found, expected = answers(given={"T": model}, find=QUERIES), by_quadrature(survival)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert found["class"] == shape


def test_a_fitted_model_answers_every_query(answers):
    times = [31, 45, 52, 66, 70, 83, 97, 120]
    found = answers(
        given={"D": {"type": "life_data", "times": times}}, find={"T": "fit(D, weibull)", **QUERIES}
    )
    expected = by_quadrature(stats.weibull_min(*stats.weibull_min.fit(times, floc=0)).sf)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3)
