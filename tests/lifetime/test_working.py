"""What the sheet says: conditions, recognised laws, ageing proofs, bounds, notation and slips."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliexam.derivation.blocks import Bullets, Figure, Heading, Paragraph
from reliexam.formula import number
from reliexam.solver.export import solution_data

FREE = {"lambda": "positive", "k": "positive", "alpha": "positive", "q": "probability"}
LOMAX = {"distribution": "exponential(rate=Lambda)", "random": {"Lambda": "gamma(shape=k, rate=alpha)"}}


class Sheet:
    def __init__(self, solution):
        self.data, self.answers = solution_data(solution), solution.answers
        self.blocks = [block for section in solution.sections for block in section.working]
        texts = [block.text for block in self.blocks if isinstance(block, Paragraph | Heading)]
        self.prose = " ".join(texts + [" ".join(b.items) for b in self.blocks if isinstance(b, Bullets)])
        self.rules = {step["rule"] for step in self.data["steps"]}
        self.maths = " ".join(f"{step['left']} {step['latex']}" for step in self.data["steps"])

    def __getitem__(self, name):
        return self.data["answers"][name]


@pytest.fixture
def sheet(solved):
    def solve(model, **find):
        return Sheet(solved(parameters=FREE, given={"T": {"type": "lifetime", **model}}, find=find))

    return solve


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ({"hazard": "2 t"}, r"Weibull law with shape $\beta = 2$ and scale $\eta = 1$"),
        ({"hazard": "lambda"}, r"exponential law with rate $\lambda$"),
        ({"density": "4 t exp(-2 t)"}, "gamma law with shape $k = 2$"),
        ({"reliability": "1 - t/8", "support": [0, 8]}, "uniform law"),
        ({"cdf": "Phi((ln(t) - 1)/2)"}, "lognormal law"),
        ({"reliability": "exp(-(t - 3)^2)", "support": [3, "oo"]}, r"location $\gamma = 3$"),
    ],
)
def test_a_named_law_is_recognised(sheet, model, words):
    found = sheet(model, m="mean(T)")
    assert words in found.prose
    assert "named_law" in found.rules


def test_moments_state_their_conditions(sheet):
    found = sheet(LOMAX, R="reliability_function(T)", m="mean(T)", v="variance(T)")
    assert found["m"] == "alpha/(k - 1)"
    assert found.data["conditions"] == {"m": ["k > 1"], "v": ["k > 2"]}
    assert "only for $k > 1$" in found.prose


def test_an_infinite_mean_is_said_to_be_so(sheet):
    found = sheet({"reliability": "1/(1 + t)"}, m="mean(T)", v="variance(T)", half="median(T)")
    assert (found["m"], found["v"], found["half"]) == ("oo", "oo", 1)
    assert "infinite" in found.prose


def test_the_exponential_law_forgets_its_age(sheet):
    found = sheet({"distribution": "exponential(rate=lambda)"}, r="reliability(T, t=5, age=100)")
    assert found["r"] == "exp(-5*lambda)"
    assert "memoryless" in found.rules


def test_a_formula_is_not_used_outside_its_support(sheet):
    model = {"distribution": "uniform(low=10, high=20)"}
    found = sheet(
        model, R="reliability_function(T)", a="R(5)", b="R(25)", c="density(T, t=25)", d="hazard(T, t=5)"
    )
    assert [found[key] for key in "abcd"] == [1, 0, 0, 0]


def test_rates_that_differ_only_in_name_need_no_division(answers):
    model = {
        "type": "lifetime",
        "distribution": "standby([exponential(rate=a), exponential(rate=b), exponential(rate=c)])",
    }
    found = answers(
        parameters={"a": 1, "b": 1, "c": 2}, given={"T": model}, find={"r": "reliability(T, t=1)"}
    )
    assert found["r"] == pytest.approx(2 / math.e + math.exp(-2))


def test_a_density_may_wait_for_its_constant(answers):
    found = answers(
        parameters={"c": "positive"},
        given={"T": {"type": "lifetime", "density": "c t", "support": [0, 2]}},
        find={"constant": "solve(integral(c t, t, 0, 2) = 1, c)", "m": "mean(T) where c = constant"},
    )
    assert found["m"] == pytest.approx(4 / 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "shape"),
    [
        ({"hazard": "lambda + alpha t"}, "IHR"),
        ({"hazard": "1/sqrt(t) + t"}, "bathtub"),
        ({"hazard": "lambda/sqrt(t) + alpha t"}, "bathtub"),
        ({"hazard": "1 + (t - 1)^2 (t - 3)^2"}, "other"),
        ({"hazard": [{"until": 1, "value": 3}, {"until": 2, "value": 1}, {"value": "t - 1"}]}, "bathtub"),
        ({"hazard": "max(1, 3 - t)"}, "DHR"),
        ({"density": "k/t^(k + 1)", "support": [1, "oo"]}, "DHR"),
        ({"distribution": "standby([exponential(rate=lambda), exponential(rate=lambda)], switch=q)"}, "IHR"),
        (LOMAX, "DHR"),
    ],
)
def test_ageing_is_proved(sheet, model, shape):
    found = sheet(model, shape="ageing(T)")
    assert found["shape"] == shape
    assert "not a proof" not in found.prose


@pytest.mark.slow
def test_numerical_evidence_is_called_that_and_plotted(sheet):
    law = "mixture(weights=[0.1, 0.9], of=[weibull(shape=0.8, scale=10), weibull(shape=3, scale=120)])"
    found = sheet({"distribution": law}, shape="ageing(T)")
    assert found["shape"] == "other"
    assert "not a proof" in found.prose
    assert any(isinstance(block, Figure) for block in found.blocks)


@pytest.mark.parametrize(
    ("model", "first", "words"),
    [
        ({"distribution": "weibull(shape=k, scale=alpha)"}, "IHR", "if $k < 1$, $T$ **is DHR**"),
        ({"hazard": [{"until": 2, "value": 1}, {"value": "k"}]}, "IHR", "if $k < 1$, $T$ **is DHR**"),
        ({"reliability": "1/(1 + t^k)"}, "upside_down", r"if $k \leq 1$, $T$ **is DHR**"),
    ],
)
def test_a_class_that_depends_on_a_parameter_is_given_by_cases(sheet, model, first, words):
    found = sheet(model, shape="ageing(T)")
    assert (found["shape"], found.data["conditions"]["shape"]) == (first, ["k > 1"])
    assert words in found.prose


@pytest.mark.slow
@settings(max_examples=10)
@given(shape=st.sampled_from([0.4, 0.7, 1.3, 2, 5]), share=st.sampled_from([0.1, 0.6, 0.95, 1.1, 3]))
def test_bounds_lie_on_their_side_of_the_truth(answers, shape, share):
    law = stats.weibull_min(shape, scale=10)
    time = round(share * law.mean(), 2)
    sides = {
        "reliability": ("lower" if shape > 1 and share < 1 else "upper", law.sf(time), f", t={time}"),
        "variance": ("upper" if shape > 1 else "lower", law.var(), ""),
        "mean": ("upper" if shape > 1 and share < 1 else "lower", law.mean(), ""),
    }
    found = answers(
        given={"T": {"type": "lifetime", "distribution": f"weibull(shape={shape}, scale=10)"}},
        find={f"b_{on}": f"ageing_bound(T, on={on}, side={side}{at})" for on, (side, _, at) in sides.items()},
    )
    for on, (side, truth, _) in sides.items():
        assert (found[f"b_{on}"] < truth) == (side == "lower")


def test_the_bounds_are_the_classical_ones(sheet):
    found = sheet(
        {"distribution": "uniform(low=0, high=2)"},
        early="ageing_bound(T, on=reliability, side=lower, t=0.5)",
        late="ageing_bound(T, on=reliability, side=upper, t=1.5)",
        general="ageing_bound(T, on=reliability, side=lower)",
    )
    decay = -math.log(found["late"]) / 1.5
    assert found["early"] == pytest.approx(math.exp(-0.5))
    assert 1 - decay == pytest.approx(found["late"])
    assert (found["general"], found.data["conditions"]["general"]) == ("exp(-t)", ["t < 1"])


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("exponential(rate=1)", "exponential(mean=0.25)", 0.8),
        ("normal(mean=60, sd=4)", "normal(mean=48, sd=3)", stats.norm.cdf(2.4)),
        ("lognormal(mu=2, sigma=0.3)", "lognormal(mu=1, sigma=0.4)", stats.norm.cdf(2)),
        ("weibull(shape=2, scale=4)", "weibull(shape=2, scale=3)", 16 / 25),
        ("uniform(low=1, high=3)", "uniform(low=0, high=2)", 7 / 8),
        ("exponential(rate=1)", "normal(mean=10, sd=1)", math.exp(-9.5)),
    ],
)
def test_outlasts(answers, first, second, expected):
    assert answers(find={"a": f"outlasts({first}, {second})"})["a"] == pytest.approx(expected, rel=1e-6)


def test_estimates_get_hats_and_cite_invariance(sheet):
    found = sheet(
        {"distribution": "weibull(shape=2.1, scale=81.9)", "estimated": True}, x="quantile(T, 0.75)"
    )
    assert found["x"] == pytest.approx(95.68285)
    assert r"\hat{t}_{0.75}" in found.maths
    assert "invariance" in found.prose


def test_the_courses_notation_is_used(solved):
    found = Sheet(
        solved("""
        notation: {hazard: z, ageing: IFR, weibull_shape: m, weibull_scale: theta}
        questions:
          - given: {T: {type: lifetime, distribution: "weibull(shape=2, scale=5)"}}
            find: {rate: hazard(T), shape: ageing(T)}
        """)
    )
    assert r"z_{T}(t)" in found.maths
    assert r"\frac{m}{\theta}" in found.maths
    assert (found["shape"], "IFR" in found.prose) == ("IHR", True)


@pytest.mark.parametrize(
    ("query", "wrong", "words"),
    [
        ("reliability(T, t=1)", 1 - math.exp(-1 / 4), "swapped"),
        ("reliability(T, t=1, age=2)", math.exp(-1 / 4), "age has been ignored"),
        ("mean(T)", 1 / math.sqrt(math.pi), "rate"),
        ("sd(T)", 4 - math.pi, "variance"),
        ("quantile(T, 0.1)", 2 * math.sqrt(math.log(10)), "swapped"),
    ],
)
def test_classic_slips_are_named(sheet, query, wrong, words):
    slips = sheet({"distribution": "weibull(shape=2, scale=2)"}, a=query).answers["a"].slips
    assert any(words in slip.explanation and number(slip.answer()) == pytest.approx(wrong) for slip in slips)


@pytest.mark.slow
def test_a_system_of_lognormal_units_is_not_taken_for_a_lognormal_law(answers):
    system = {"type": "system", "structure": "parallel(1, series(2, 3))"}
    found = answers(
        given={"S": system | {"lifetime": "lognormal(mu=4.4, sigma=0.25)"}},
        find={"left": "mean_residual_life(S, t=60)"},
    )
    assert found["left"] == pytest.approx(29.9968615)  # by scipy's quadrature; one unit has 27.8457


def test_a_half_normal_mean_is_worked_from_its_density(solved):
    solution = solved(
        parameters={"s": "positive"},
        given={"T": {"type": "lifetime", "density": "2/(sqrt(2 pi) s) exp(-t^2/(2 s^2))"}},
        find={"m": "mean(T) where s = 100"},
    )
    data = solution_data(solution)
    assert data["answers"]["m"] == pytest.approx(100 * math.sqrt(2 / math.pi))
    assert not any("numerical" in step["reason"] for step in data["steps"])


def test_an_erlang_hazard_rate_ends_in_its_familiar_form(solved):
    solution = solved(
        parameters={"lambda": "positive"},
        given={"T": {"type": "lifetime", "distribution": "gamma(shape=2, rate=lambda)"}},
        find={"h": "hazard(T)"},
    )
    assert solution_data(solution)["steps"][-1]["latex"] == r"\frac{\lambda^{2} t}{1 + \lambda t}"
