import math
import random

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import expm, null_space

from reliexam.solver.export import as_data

PAIR = {(0, 1): "2 lambda", (1, 2): "lambda", (1, 0): "mu", (2, 1): "mu"}
SYMBOLS = {"lambda": "positive", "mu": "positive"}
SHARED_LOAD = {(0, 1): 1, (0, 2): 2, (1, 3): 4, (2, 3): 2, (1, 0): 1.5, (2, 0): 1.5, (3, 1): 1.5, (3, 2): 1.5}
LADDER = {(i, i + 1): 0.4 for i in range(11)} | {(i + 1, i): 0.3 for i in range(11)} | {(5, 0): 0.1}


@st.composite
def rate_tables(draw):
    size = draw(st.integers(2, 5))
    pairs = [(i, j) for i in range(size) for j in range(size) if i != j]
    moves = [(i, i + 1) for i in range(size - 1)] + draw(st.lists(st.sampled_from(pairs), max_size=4))
    return {move: draw(st.sampled_from([1, 2, 0.5, 0.01, 30])) for move in moves}


@pytest.mark.slow
@settings(max_examples=10)
@given(rate_tables())
def test_formulas_and_values_agree_with_scipy(answers, process, generator, rates):
    found = answers(
        given={"M": process(rates, initial=0)},
        find={
            "law": "state_probabilities(M, t=0.7)",
            "formula": "transition_probability(M, from=0, to=1)",
            "later": "formula where t = 3",
        },
    )
    assert list(found["law"].values()) == approx(expm(0.7 * generator(rates))[0], abs=1e-10)
    assert found["later"] == approx(expm(3 * generator(rates))[0, 1], abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rates", "sign"),
    [
        ({(0, 1): "lambda", (1, 2): "lambda", (2, 0): "lambda"}, "cos"),
        ({(0, 1): "lambda", (1, 2): "lambda", (2, 3): "lambda"}, "t^2"),
        (PAIR, "sqrt"),
    ],
)
def test_complex_repeated_and_irrational_eigenvalues(answers, process, generator, rates, sign):
    found = answers(
        parameters=SYMBOLS,
        given={"M": process(rates)},
        find={"f": "transition_probability(M, from=0, to=2)", "x": "f where lambda = 0.7, mu = 3, t = 2"},
    )
    numbers = {move: {"lambda": 0.7, "2 lambda": 1.4, "mu": 3}[rate] for move, rate in rates.items()}
    assert sign in found["f"]
    assert found["x"] == approx(expm(2 * generator(numbers))[0, 2])


def test_a_general_formula_is_not_used_where_its_rates_coincide(ask, process):
    model = process({(0, 1): "a", (1, 2): "b"}, initial=0, up=[0, 1])
    assert ask(model, "reliability(M, t=2)", a=0.5, b=0.5) == approx(2 / math.e)
    assert ask(model, "reliability(M, t=2)", a=0.5, b="0.5 + 1e-12") == approx(2 / math.e)


def test_a_symbolic_formula_names_its_condition(worked, process):
    answer, _ = worked(
        process({(0, 1): "lambda", (1, 2): "mu"}, initial=0), "state_probabilities(M)", **SYMBOLS
    )
    assert [str(condition) for condition in answer.conditions] == ["Ne(lambda, mu)"]


def test_one_repairable_unit(worked, process):
    model = process({(0, 1): "lambda", (1, 0): "mu"}, initial=0, up=0)
    answer, prose = worked(model, "availability(M, t=t)", **SYMBOLS)
    assert (
        answer.steps[-2].latex
        == r"\frac{\mu}{\lambda + \mu} + \frac{\lambda}{\lambda + \mu}\,e^{-(\lambda + \mu) t}"
    )
    assert "integrating factor" in prose


def test_the_mean_time_to_failure_comes_from_first_step_equations(worked, process):
    answer, _ = worked(process(PAIR, initial=0, up=[0, 1]), "mean(M)", **SYMBOLS)
    assert as_data(answer.value) == "(3*lambda + mu)/(2*lambda^2)"
    assert {"first_step_analysis", "elimination"} <= {step.rule.key for step in answer.steps}


def test_shared_load(ask, process, generator):
    model = process(SHARED_LOAD, up=[0, 1, 2])
    assert list(ask(model, "steady_state(M)").values()) == approx(numpy.array([9, 6, 12, 16]) / 43)
    assert ask(model, "availability(M)") == approx(27 / 43)
    assert ask(model, "generator(M, convention=columns)") == generator(SHARED_LOAD).T.tolist()
    assert numpy.array(ask(model, "transition_matrix(M, t=0.3)")) == approx(
        expm(0.3 * generator(SHARED_LOAD))
    )


def test_a_generator_gives_the_same_process(ask):
    model = {"type": "markov_process", "states": ["a", "b"], "generator": [[-1, 1], [3, -3]]}
    assert ask(model, "steady_state(M)") == {"a": 0.75, "b": 0.25}
    assert ask(model, "hitting_time(M, from=b, to=b)") == approx(4 / 3)


@pytest.mark.slow
def test_many_symbols_are_solved_by_determinants(answers, process, generator):
    rates = {(i, j): 1 + i + 2 * j for i in range(4) for j in range(4) if i != j}
    names = {move: f"q_{move[0]}{move[1]}" for move in rates}
    values = ", ".join(f"{names[move]} = {rate}" for move, rate in rates.items())
    found = answers(
        parameters=dict.fromkeys(names.values(), "positive"),
        given={"M": process(names, up=[0])},
        find={"f": "availability(M)", "x": f"f where {values}"},
    )
    law = null_space(generator(rates).T)[:, 0]
    assert found["x"] == approx(law[0] / law.sum())


def test_a_stiff_process_keeps_its_small_probabilities(worked, process):
    rates = {(i, i + 1): 1e-6 for i in range(14)} | {(i + 1, i): 10 for i in range(14)}
    for query in ("steady_state(M)", "state_probabilities(M, t=1e9)"):
        answer, prose = worked(process(rates, initial=0), query)
        assert as_data(answer.value)["14"] == approx(1e-98, rel=1e-6, abs=0)
        assert "numerically" in prose
    assert "stiff" in prose


def simulated_lifetimes(rates, down, count):
    draw = random.Random(1)
    for _ in range(count):
        state, time = 0, 0.0
        while state != down:
            wait, state = min((draw.expovariate(rate), j) for (i, j), rate in rates.items() if i == state)
            time += wait
        yield time


@pytest.mark.slow
@pytest.mark.parametrize("rates", [SHARED_LOAD, LADDER])
def test_the_lifetime_agrees_with_simulation(answers, process, rates):
    down = max(map(max, rates))
    times = numpy.array(list(simulated_lifetimes(rates, down, 2000)))
    found = answers(
        given={"M": process(rates, initial=0, up=list(range(down)))},
        find={"m": "mean(M)", "r": f"reliability(M, t={numpy.median(times):.3f})"},
    )
    assert found["m"] == approx(times.mean(), abs=4 * times.std() / math.sqrt(len(times)))
    assert found["r"] == approx(0.5, abs=0.04)


def test_a_path_of_a_process_follows_its_jumps(ask, process):
    assert ask(process(SHARED_LOAD, initial=0), "path_probability(M, [0, 1, 3])") == approx(1 / 3 * 4 / 5.5)


def test_the_variance_comes_from_first_step_equations_too(ask, process):
    found = ask(process({(0, 1): "lambda", (1, 2): "mu"}, initial=0, up=[0, 1]), "variance(M)", **SYMBOLS)
    assert found in ("1/lambda^2 + 1/mu^2", "(lambda^2 + mu^2)/(lambda^2*mu^2)")


@pytest.mark.slow
@pytest.mark.parametrize("rates", [SHARED_LOAD, LADDER])
def test_a_process_answers_lifetime_queries_and_is_a_component(answers, process, generator, rates):
    inner = generator(rates)[:-1, :-1]
    exponential = {"type": "lifetime", "distribution": "exponential(rate=0.1)"}
    found = answers(
        given={
            "M": process(rates, initial=0, up=list(range(len(inner)))),
            "E": exponential,
            "S": {"type": "system", "structure": "series(a, b)", "lifetime": {"a": "M", "b": "E"}},
        },
        find={"h": "hazard(M, t=2)", "median": "median(M)", "v": "variance(M)", "system": "mean(S)"},
    )
    law, waits = expm(2 * inner)[0], numpy.linalg.inv(-inner)
    assert found["h"] == approx(-(law @ inner).sum() / law.sum())
    assert expm(found["median"] * inner)[0].sum() == approx(0.5)
    assert found["v"] == approx(2 * (waits @ waits)[0].sum() - waits[0].sum() ** 2)
    assert found["system"] == approx(numpy.linalg.inv(0.1 * numpy.eye(len(inner)) - inner)[0].sum())


def test_a_mean_past_the_range_of_floats_is_refused(refusal, process):
    rates = {(i, i + 1): 1e-6 for i in range(60)} | {(i + 1, i): 10 for i in range(60)}
    assert "out of the range" in refusal(
        given={"M": process(rates)}, find={"x": "hitting_time(M, from=0, to=60)"}
    )


def test_a_process_that_may_never_fail_has_infinite_moments(ask, process):
    model = process({(0, 1): 1, (0, 2): 1}, initial=0, up=[0, 1])
    assert ask(model, "mean(M)") == ask(model, "variance(M)") == "oo"
    assert ask(model, "reliability(M, t=100)") == approx(0.5)


TRIPLE = {(0, 1): "3 lambda", (1, 2): "2 lambda", (2, 3): "lambda", (1, 0): "mu", (2, 1): "mu", (3, 2): "mu"}
TRIPLE_NUMBERS = {(0, 1): 0.6, (1, 2): 0.4, (2, 3): 0.2, (1, 0): 1, (2, 1): 1, (3, 2): 1}


@pytest.mark.slow
def test_the_roots_of_a_cubic_in_symbols_are_named(answers, process, generator):
    at = "where lambda = 0.2, mu = 1, t = 4"
    found = answers(
        parameters=SYMBOLS,
        given={"M": process(TRIPLE, initial=0, up=[0, 1, 2])},
        find={
            "R": "reliability_function(M)",
            "A": "availability(M, t=t)",
            "r": f"R {at}",
            "a": f"A {at}",
            "slope": f"derivative(R, mu) {at}",
        },
    )

    def reliability(mu):
        rates = TRIPLE_NUMBERS | {(1, 0): mu, (2, 1): mu}
        return expm(4 * generator(rates)[:3, :3])[0].sum()

    assert "s_3(lambda, mu)" in found["R"]
    assert found["r"] == approx(reliability(1))
    assert found["a"] == approx(expm(4 * generator(TRIPLE_NUMBERS))[0, :3].sum())
    assert found["slope"] == approx((reliability(1.0001) - reliability(0.9999)) / 0.0002)


def test_rates_may_coincide_unless_the_formula_divides_by_their_difference(worked, process):
    units = {(0, 1): "a", (2, 3): "a", (0, 2): "b", (1, 3): "b"}
    answer, prose = worked(
        process(units, initial=0, up=[0, 1, 2]), "reliability_function(M)", a="positive", b="positive"
    )
    assert not answer.conditions
    assert "Repairs" not in prose


@pytest.mark.slow
@pytest.mark.parametrize(("rates", "parameters"), [(TRIPLE, SYMBOLS), (TRIPLE_NUMBERS, {})])
def test_the_passage_along_a_line_of_states_is_ihr(worked, process, rates, parameters):
    answer, prose = worked(process(rates, initial=0, up=[0, 1, 2]), "ageing(M)", **parameters)
    assert answer.value == "IHR"
    assert "Keilson" in prose


@pytest.mark.slow
def test_a_start_next_to_the_failure_is_not_called_ihr(ask, process):
    assert ask(process({(0, 1): 1, (1, 0): 5, (1, 2): 1}, initial=1, up=[0, 1]), "ageing(M)") == "DHR"


@pytest.mark.parametrize(
    ("query", "words", "wrong"),
    [
        ("mean(M)", "repairs", 1 / 2 + 1),
        ("hitting_time(M, from=2, to=2)", "first stay", 3.5),
        ("availability(M, t=1)", "the reliability", expm([[-2, 2], [5, -6]])[0].sum()),
    ],
)
def test_classic_errors_with_a_repairable_pair(worked, process, query, words, wrong):
    model = process({(0, 1): 2, (1, 2): 1, (1, 0): 5, (2, 1): 5}, initial=0, up=[0, 1])
    [slip] = [slip for slip in worked(model, query)[0].slips if words in slip.explanation]
    assert as_data(slip.answer()) == approx(wrong)


def test_a_formula_with_numerical_roots_is_exactly_zero_at_the_start(answers):
    rates = {"a -> b": 1, "b -> c": 2, "c -> d": 3, "d -> a": 5}
    found = answers(
        given={"M": {"type": "markov_process", "states": list("abcd"), "rates": rates}},
        find={"P": "transition_probability(M, from=a, to=d)", "start": "P where t = 0"},
    )
    assert found["start"] == 0


def test_a_system_that_is_never_restored_has_no_availability(answers):
    rates = {"a -> b": "lambda", "b -> c": "lambda", "c -> b": "mu"}
    found = answers(
        parameters={"lambda": "positive", "mu": "positive"},
        given={"M": {"type": "markov_process", "states": list("abc"), "rates": rates, "up": ["a"]}},
        find={"A": "availability(M)"},
    )
    assert found["A"] == 0
