import math

import pytest
import sympy
from scipy import integrate, optimize, stats

from reliexam.calculus import limit_of
from reliexam.derivation.blocks import Figure, Paragraph
from reliexam.formula import TIME, form
from reliexam.solver.export import solution_data
from reliexam.topics.formulas.curves import curve

STEAM = "lambda (16 - 15 exp(-lambda t))/(4 - 3 exp(-lambda t))"
PARAMETERS = {"lambda": "positive", "k": "positive", "p": "probability", "n": "integer"}


@pytest.fixture
def prose(solved):
    def of(**find):
        [question] = solved(parameters=PARAMETERS, find=find).questions
        return " ".join(block.text for block in question.working if isinstance(block, Paragraph))

    return of


def test_the_example_exam(answers, problems):
    found = answers((problems / "pump-seal-calculus.yaml").read_text(encoding="utf-8"))
    seal = stats.weibull_min(2.5, scale=8)

    def in_the_field(t):
        return math.exp(-0.04 * t) * seal.sf(t)

    assert (found["h_limit"], found["best"], found["mttr"]) == ("lambda", 4, "theta/(k - 1)")
    assert (found["seal_mean"], found["warranty"]) == pytest.approx((seal.mean(), seal.ppf(0.05)))
    assert found["field_mean"] == pytest.approx(integrate.quad(in_the_field, 0, 60)[0])
    assert found["field_median"] == pytest.approx(optimize.brentq(lambda t: in_the_field(t) - 0.5, 0, 60))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("derivative(x^3, x) where x = 2", 12),
        ("derivative(abs(x - 1), x) where x = 0", -1),
        ("derivative(abs(x - 1), x)", "piecewise([1, x >= 1], [-1, otherwise])"),
        ("integral(2 t, t, 0, t) where t = 3", 9),
        ("integral(1/t, t, 1, oo)", "oo"),
        ("2 integral(x, x, -1, 3)", 8),
        ("solve(x^2 = 4, x)", [-2, 2]),
        ("solve(derivative(p(1 - p), p) = 0, p)", 0.5),
        ("solve(1 - 0.3^n >= 0.999, n)", 6),
        ("solve(0.5^n <= 0.125, n)", 3),
        ("solve(0.5^n < 0.125, n)", 4),
        ("solve(0.99^n >= 0.9, n)", 10),
        ("solve(0.95^n + 0.05 n 0.95^(n - 1) <= 0.1, n)", 77),
        ("solve(exp(-lambda t) >= 1/2, t)", "ln(2)/lambda"),
        ("limit(1/t - 1/(exp(t) - 1), t, 0)", 0.5),
        ("limit(0.5^t cos(1.3 t), t, oo)", 0),
        ("limit(exp((sqrt(lambda k) - lambda - k) t), t, oo)", 0),
        ("solve(exp(-1e-28 t) + exp(-1.7e-28 t^1.01) = 1, t)", pytest.approx(3e27, rel=0.5)),
        ("limit(sin(x)/x, x, 0)", 1),
        ("limit(1/x, x, 0, side=left)", "-oo"),
        ("limit(1/x, x, 0, side=right)", "oo"),
        ("limit((1 - p^3)/(1 - p), p, 1)", 3),
        ("limit(exp(x), x, -oo)", 0),
        ("plot(1 - 0.5^n, n, 1, 8)", None),
    ],
)
def test_answers(answers, query, expected):
    assert answers(parameters=PARAMETERS, find={"a": query})["a"] == expected


@pytest.mark.parametrize(
    ("hazard", "point", "words"),
    [
        (STEAM, "oo", r"rises towards the constant $4 \lambda$"),
        (STEAM, "0", r"A new unit fails at the rate $\lambda$"),
        ("2 t", "oo", "wears out"),
        ("2/(t + 10)", "oo", "dies away"),
        ("k t^(k - 1)", "oo", "grows without bound if $k > 1$"),
    ],
)
def test_the_limit_of_a_hazard_rate_is_interpreted(prose, hazard, point, words):
    assert words in prose(h=hazard, a=f"limit(h, t, {point})")


def test_remarks_follow_from_the_result(prose):
    assert "hazard" not in prose(g=STEAM, a="limit(g, t, oo)")
    assert "so $g(t)$ increases" in prose(g=STEAM, a="derivative(g, t)")
    assert "At $x = 1$ the slopes on the two sides differ" in prose(a="derivative(abs(x - 1), x)")
    assert "slopes" not in prose(a="derivative(max(x, 0)^2, x)")
    assert "between $n = 6$ and $n = 7$" in prose(a="solve(1 - 0.5^n = 0.99, n)")


def test_the_best_interval_under_minimal_repair_needs_wear(solved):
    cost = "(lambda + (t/2)^k)/t"
    best = solved(parameters=PARAMETERS, find={"a": f"solve(derivative({cost}, t) = 0, t)"}).answers["a"]
    assert list(map(str, best.conditions)) == ["k > 1"]


def test_a_small_probability_of_failure_on_demand_is_found_by_l_hopitals_rule(prose):
    assert "l'Hôpital" in prose(a="limit((1 - (1 - exp(-lambda t))/(lambda t))/(lambda t), t, 0)")


def test_floats_that_cancel_have_the_limit_zero():
    thirds = [sympy.Float(1, 40) / k for k in (3, 7, 11, 13)]
    total = sum(c * sympy.exp(-k * TIME) for k, c in enumerate(thirds, 1)) - sum(thirds) * (
        1 + sympy.Float("1e-40", 40)
    )
    assert limit_of(total, TIME, 0) == 0


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("(16 - 15exp(-t))/(4 - 3exp(-t))", "levels off at $4$"),
        ("t exp(-t)", "peak of about $0.368$ at $t = 1$"),
        ("1/sqrt(t) + t^2/10", "unbounded near $t = 0$, falls to a minimum"),
        ("1/(5 - t)", "rises without bound near $t = 5$"),
        ("1/(t - 2.01)", "unbounded near $t = 2.01$"),
        ("1 - 0.00004 (1 - exp(-t))", "to $0.99996"),
        ("3", "constant at $3$"),
        ("sin(10t)", "oscillates"),
    ],
)
def test_a_curve_is_read_from_its_samples(formula, words):
    assert words in curve(form(formula, t=TIME), TIME, 0, 5).reading()


def test_a_plot_of_two_formulas_is_described_by_its_reading(solved):
    [question] = solved(parameters=PARAMETERS, find={"a": "plot([p, 3p^2 - 2p^3], p, 0, 1)"}).questions
    [figure] = [block for block in question.working if isinstance(block, Figure)]
    assert len(figure.picture.series) == 2
    assert "rises steadily to $1$" in figure.description
    assert "At first $p$ lies above" in figure.description
    assert "cross at about $p = 0.5$" in figure.description


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("plot(exp(-lambda t), t, 0, 5)", "where lambda = 1"),
        ("plot(t, t, 0, oo)", "finite range"),
        ("plot(t, t, 0, k)", "two numbers"),
        ("plot(ln(-t), t, 1, 2)", "no real value"),
        ("limit(1/x, x, 0)", "side=left"),
        ("solve(x^2 <= 4, x)", "several points"),
        ("solve(1/x < 2, x)", "just one side"),
        ("solve(0.5^n >= 0.9, n)", "no whole number"),
        ("derivative(abs(x - 1), x) where x = 1", "x != 1"),
        ("solve(exp(-t), t)", "left = right"),
        ("solve(exp(-t) = -1, t)", "no root"),
    ],
)
def test_refusals(refusal, query, message):
    assert message in refusal(parameters=PARAMETERS, find={"a": query})


def test_the_square_is_completed_before_a_normal_density_is_named(solved):
    answer = solved(find={"a": "integral(exp(-0.01 t - 0.001 t^2), t, 0, oo)"}).answers["a"]
    assert "square" in answer.steps[0].rule.reason
    assert float(answer.value) == pytest.approx(
        integrate.quad(lambda t: math.exp(-t / 100 - t * t / 1000), 0, 400)[0]
    )


@pytest.mark.slow
def test_the_best_age_of_replacement_is_worked_in_the_laws_numbers(solved):
    data = solution_data(
        solved(
            parameters={"x": "positive"},
            given={"W": {"type": "lifetime", "distribution": "weibull(shape=2, scale=1000)"}},
            find={
                "R": "reliability_function(W)",
                "C": "(100 R(x) + 1000 (1 - R(x)))/integral(R, t, 0, x)",
                "best": "solve(derivative(C, x) = 0, x)",
            },
        )
    )
    # At the best age, the cost rate equals the extra cost of a failure times the hazard rate.
    best = data["answers"]["best"]
    area = 500 * math.sqrt(math.pi) * math.erf(best / 1000)
    assert (1000 - 900 * math.exp(-((best / 1000) ** 2))) / area == pytest.approx(900 * 2 * best / 1000**2)
    lines = [step["latex"] for step in data["steps"] if step["answer"] == "best"]
    assert any(line.rpartition("=")[2].strip() == "0" for line in lines)
    assert not any(r"\beta" in line for line in lines)


def test_a_limit_looks_only_at_the_last_piece_of_each_part(answers):
    lifetimes = {1: "exponential(rate=1, location=2)", 2: "exponential(rate=3)"}
    found = answers(
        given={"S": {"type": "system", "structure": "parallel(1, 2)", "lifetime": lifetimes}},
        find={"h": "hazard(S)", "x": "limit(2 h + 1, t, oo)"},
    )
    assert found["x"] == 3
