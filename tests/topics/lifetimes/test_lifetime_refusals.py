import pytest

WEARING = {"distribution": "weibull(shape=2, scale=1)"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "words"),
    [
        ({}, "needs one of"),
        ({"hazard": "t", "density": "exp(-t)"}, "together"),
        ({"density": "3 exp(-t)"}, "integrates to 3"),
        ({"density": "1/(1 + t)"}, "infinite"),
        ({"density": "2 - 2 t"}, "support"),
        ({"hazard": "1 - t"}, "negative"),
        ({"hazard": "exp(-t)"}, "never fail"),
        ({"hazard": "1/t"}, "at once"),
        ({"hazard": "t", "support": [0, 2]}, "never fail"),
        ({"hazard": 0}, "no unit would fail"),
        ({"reliability": "0.9 exp(-t)"}, "must be 1 at t = 0"),
        ({"reliability": "0.5 + 0.5 exp(-t)"}, "must tend to 0"),
        ({"reliability": "1 - exp(-t)"}, "increases"),
        ({"reliability": "sqrt(1 - t)"}, "no real value"),
        ({"reliability": [{"until": 1, "value": "1 - t/4"}, {"value": "exp(-t)"}]}, "jumps"),
        ({"cdf": "t"}, "exceeds 1"),
        ({"hazard": [{"value": 1}, {"value": 2}]}, "until"),
        ({"hazard": [{"until": 2, "value": 1}, {"until": 1, "value": 2}, {"value": 3}]}, "must end after"),
        ({"density": "1", "support": [1, 0]}, "a less than b"),
        ({"distribution": "weibull(80, 2)"}, "shape="),
        ({"distribution": "exponential(rate=1, mean=1)"}, "only one"),
        ({"distribution": "uniform(low=3, high=2)"}, "less than high"),
        (
            {"distribution": "mixture(weights=[0.5, 0.6], of=[exponential(rate=1), exponential(rate=2)])"},
            "1.1",
        ),
        (
            {"distribution": "mixture(weights=[1], of=[exponential(rate=1), exponential(rate=2)])"},
            "one for each",
        ),
        ({"distribution": "exponential(rate=1)", "random": {"Z": "exponential(rate=1)"}}, "does not occur"),
        ({"distribution": "exponential(rate=Z)", "random": {"Z": "normal(mean=1, sd=1)"}}, "negative"),
    ],
)
def test_an_invalid_lifetime_is_refused_with_the_reason(refusal, model, words):
    assert words in refusal(given={"T": {"type": "lifetime", **model}}, find={"m": "mean(T)"})


@pytest.mark.parametrize(
    ("model", "query", "words"),
    [
        (WEARING, "ageing_bound(T, on=reliability, side=lower, t=2)", "below the mean"),
        (WEARING, "ageing_bound(T, on=variance, side=lower)", "side=upper"),
        (WEARING, "ageing_bound(T, on=mean, side=lower, t=1)", "on=reliability"),
        (WEARING, "ageing_bound(T, on=mean, side=lower, using=components)", "for a system"),
        (
            {"distribution": "lognormal(mu=0, sigma=1)"},
            "ageing_bound(T, on=variance, side=upper)",
            "upside-down",
        ),
        ({"reliability": "1/(1 + t)"}, "ageing_bound(T, on=variance, side=lower)", "finite mean"),
        (
            {"distribution": "exponential(rate=1, location=1)"},
            "ageing_bound(T, on=variance, side=lower)",
            "no theorem",
        ),
        ({"distribution": "uniform(low=0, high=1)"}, "reliability(T, t=1, age=2)", "no unit survives"),
        ({"distribution": "uniform(low=0, high=1)"}, "hazard(T, t=1)", "not defined"),
        (WEARING, "quantile(T, 1)", "strictly between"),
    ],
)
def test_a_query_that_does_not_apply_is_refused(refusal, model, query, words):
    assert words in refusal(given={"T": {"type": "lifetime", **model}}, find={"a": query})
