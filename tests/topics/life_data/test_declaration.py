import pytest
from pytest import approx

TIMES = [30, 10, 20]


@pytest.mark.parametrize(
    ("keys", "total"),
    [
        ({"times": TIMES}, 60),
        ({"times": TIMES, "censored": [5, 40]}, 105),
        ({"censored": [5, 40]}, 45),
        ({"times": TIMES, "test": {"units": 5, "stop_at_failure": 3}}, 120),
        ({"times": TIMES, "test": {"units": 3, "stop_at_failure": 3}}, 60),
        ({"times": TIMES, "test": {"units": 5, "stop_at_time": 50}}, 160),
        ({"times": TIMES, "censored": [15], "test": {"units": 5, "stop_at_time": 50}}, 125),
        ({"times": TIMES, "censored": [50, 50], "test": {"units": 5, "stop_at_time": 50}}, 160),
        ({"times": TIMES, "test": {"units": 2, "stop_at_failure": 3, "replacement": True}}, 60),
        ({"times": TIMES, "test": {"units": 5, "stop_at_time": 50, "replacement": True}}, 250),
        ({"failures": 7, "test": {"units": 5, "stop_at_time": 50, "replacement": True}}, 250),
        ({"failures": 0, "test": {"units": 5, "stop_at_time": 50}}, 250),
        ({"times": [], "test": {"units": 5, "stop_at_time": 50}}, 250),
        ({"failures": 2, "total_time": 812.5}, 812.5),
        ({"total_time": 800, "test": {"stop_at_failure": 2}}, 800),
        ({"times": TIMES, "failures": 3, "total_time": 60}, 60),
        ({"times": ["1/3", "sqrt(2)"]}, 1 / 3 + 2**0.5),
    ],
)
def test_total_time_and_rate_of_every_scheme(ask, keys, total):
    assert ask("total_time_on_test(D)", **keys) == approx(total)
    assert ask("confidence_interval(D, confidence=90%)", **keys)[1] > 0


def test_the_total_is_worked_out(steps, slips, trial):
    assert steps("total_time_on_test(D)", **trial)[1:] == [
        r"0.46 + 0.54 + 3.09 + (10 - 3) \times 3.09",
        "4.09 + 21.63",
        "25.72",
    ]
    assert slips("total_time_on_test(D)", **trial) == [4.09]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "need 'times'"),
        ({"times": []}, "no time on test"),
        ({"times": [3, -1]}, "zero or a positive"),
        ({"times": [3, "oo"]}, "finite number"),
        ({"times": [3, "t"]}, "finite number"),
        ({"failures": 3}, "needs 'total_time'"),
        ({"times": TIMES, "failures": 2}, "there are 3 failure times"),
        ({"times": TIMES, "total_time": 61}, "make it 60"),
        ({"times": TIMES, "column": "time"}, "goes with 'file'"),
        ({"times": TIMES, "test": {"units": 5}}, "either 'stop_at_failure' or"),
        ({"times": TIMES, "test": {"stop_at_failure": 3}}, "needs 'units'"),
        ({"times": TIMES, "test": {"units": 5, "stop_at_failure": 4}}, "the data have 3 failures"),
        ({"times": TIMES, "test": {"units": 2, "stop_at_failure": 3}}, "the test has 2"),
        ({"times": TIMES, "test": {"units": 5, "stop_at_time": 25}}, "30 is after the end"),
        ({"times": TIMES, "censored": [31], "test": {"units": 5, "stop_at_failure": 3}}, "31 is after"),
        ({"failures": 2, "test": {"units": 5, "stop_at_time": 25}}, "needs its failure 'times'"),
        ({"failures": 2, "total_time": 9, "test": {"units": 5, "stop_at_time": 20}}, "between 60 and 100"),
        ({"times": TIMES, "test": {"units": 10**9, "stop_at_time": 50}}, "the limit is"),
    ],
)
def test_inconsistent_data_are_refused(refused, keys, message):
    assert message in refused(**keys)


@pytest.mark.parametrize(
    "formula",
    [
        "fit(D, weibull)",
        "ttt_plot(D)",
        "bartlett_test(D)",
        "empirical_reliability(D)",
        "probability_plot(fit(D, exponential))",
    ],
)
def test_totals_do_not_stand_in_for_times(refused, formula):
    assert "failure times themselves" in refused(formula, failures=4, total_time=100)


def test_the_statement_shows_the_data_in_the_authors_order(solved):
    data = {"type": "life_data", "times": TIMES, "censored": [7.25]}
    failures, censored = solved(given={"D": data}, show=["D"], answer="None.").questions[0].statement
    assert failures.lines[0].endswith(r"30,\ 10,\ 20")
    assert censored.lines[0].endswith("7.25")


def test_times_are_restated_unless_this_question_shows_them(solved):
    solution = solved("""
        questions:
          - {given: {D: {type: life_data, times: [1, 2, 4]}}, show: [D], find: {a: total_time_on_test(D)}}
          - {given: {D: {type: life_data, times: [3, 5, 6]}}, find: {b: total_time_on_test(D)}}
    """)
    assert ["as listed" in str(question.working) for question in solution.questions] == [True, False]


@pytest.mark.parametrize(
    ("formula", "keys"),
    [
        ("ttt_plot(D)", {"censored": [40]}),
        ("ttt_plot(D)", {"test": {"units": 5, "stop_at_time": 50}}),
        ("bartlett_test(D)", {"test": {"units": 5, "stop_at_time": 50, "replacement": True}}),
        ("fit(D, weibull, method=rank_regression)", {"censored": [40]}),
        ("empirical_reliability(D, method=mean_rank)", {"test": {"units": 5, "stop_at_time": 50}}),
        ("total_time_on_test(D)", {"test": {"units": 5, "stop_at_time": 50, "replacement": True}}),
        ("fit(D, exponential)", {"test": {"units": 5, "stop_at_failure": 3, "replacement": True}}),
        ("fit(D, normal)", {"test": {"units": 3, "stop_at_time": 50}}),
        ("confidence_interval(D, confidence=90%, method=conservative)", {}),
        ("confidence_interval(fit(D, exponential, method=rank_regression), confidence=90%)", {}),
    ],
)
def test_the_sheet_says_what_plays_no_part(words, formula, keys):
    assert "no part" in words(formula, times=TIMES, **keys)


def test_nothing_is_set_aside_in_a_test_that_ends_at_a_failure(words, trial):
    assert "no part" not in words("ttt_plot(D)", **trial)


def test_a_total_that_cannot_be_compared_with_the_times_is_refused(refusal):
    data = {"type": "life_data", "times": TIMES, "total_time": "x"}
    message = refusal(parameters={"x": "positive"}, given={"D": data}, find={"a": "fit(D, exponential)"})
    assert "total_time would play no part" in message
