import pytest

import reliexam
from reliexam.errors import InputError
from reliexam.solver.editions import solve_edition
from reliexam.solver.export import solution_data
from reliexam.spec.exam import load_exam


@pytest.fixture
def rate(write):
    """The exponential rate from a table that lies beside the spec."""

    def fitted(table, keys="column: time, status: status", name="data.csv"):
        write("exam/data.csv", table)
        model = f"{{type: life_data, file: {name}, {keys}}}"
        spec = write(
            "exam/spec.yaml", f"questions:\n- given:\n    D: {model}\n  find:\n    m: fit(D, exponential)\n"
        )
        return solution_data(solve_edition(load_exam(spec, spec.read_text())))["answers"]["m"]["rate"]

    return fitted


@pytest.mark.parametrize(
    ("failed", "censored"),
    [
        ("1", "0"),
        ("1.0", "0.0"),
        ("F", "S"),
        ("f", "c"),
        ("Failed", "Right-censored"),
        ("TRUE", "false"),
        ("yes", "no"),
        ("T", "F"),
        ("S", "N"),
        ("Failed (seal)", "Still running"),
        ("broken", "did not fail"),
        ("Ausfall", "zensiert"),
        ("", "+"),
    ],
)
def test_the_usual_status_codes(rate, failed, censored):
    assert rate(f"time,status\n10,{failed}\n25,{censored}\n15,{failed}\n") == 2 / 50


def test_the_heading_or_the_spec_can_say_what_a_one_means(rate):
    assert rate("time,Censored\n10,0\n25,1\n15,0\n", "column: time, status: censored") == 2 / 50
    assert rate("time,cens\n10,2\n25,1\n15,2\n", "column: time, status: cens, failed: 2") == 2 / 50


def test_columns_by_position_and_by_a_heading_with_a_unit(rate):
    assert rate("10,1\n25,0\n15,1\n", "column: 1, status: 2") == 2 / 50
    assert rate("id,Time to failure (h)\n1,10\n2,30\n", "column: time to failure (h)") == 2 / 40


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("time,status\n1,F\n\n-2,F\n", "column: time", "data.csv:4: a time cannot be negative"),
        (
            "time,status\n1,F\n2,maybe\n",
            "column: time, status: status",
            "data.csv:3: 'maybe' is not a status",
        ),
        ("time,status\n1,F\n2,\n", "column: time, status: status", "data.csv:3: the status is missing"),
        ("time,status\n1,F\n,F\n", "column: time, status: status", "data.csv:3: a number is missing"),
        ('time\n5\n"1,000"\n', "column: time", "data.csv:3: '1,000' is ambiguous"),
        (
            "time,cens\n1,1\n",
            "column: time, status: cens",
            "spec.yaml:3: under the heading 'cens', 1 is ambiguous",
        ),
        (
            "time,status\n1,F\n",
            "column: tiem",
            "spec.yaml:3: data.csv has no column 'tiem'; did you mean 'time'",
        ),
        ("time,status\n1,1\n2,-1\n", "status: status, column: 1", "data.csv:3: '-1' is not a status"),
        ("time,status\n1,F\n2+,F\n", "status: status", "data.csv:3: 2+ is a censored time, but"),
        ("time,status\n1,F\n2,Failed\n", "status: 2, failed: F", "data.csv:3: 'Failed' would count as"),
        ("time,Censored/failed\n1,1\n", "status: 2", "1 is ambiguous"),
        ("time,n\n1,2\n2,1.5\n", "counts: n", "data.csv:3: a count of units must be a whole number"),
        ("time,n\n1,2\n2,\n", "counts: n", "data.csv:3: a number is missing"),
        ("time,n\n1,2\n", "counts: [2]", "a column's heading"),
        ("time,n\n1,2\n", "column: n, counts: 2", "name the same column"),
        ("time\n1\n", "status: none, failed: F", "goes with a 'status' column"),
        ("time,status\n1,F\n", "column: time, times: [1]", "not both"),
    ],
)
def test_faults_are_reported_where_they_are(rate, table, keys, message):
    with pytest.raises(InputError) as caught:
        rate(table, keys)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("name", "message"), [("dta.csv", "did you mean 'data.csv'"), ("spec.yaml", "must name a CSV")]
)
def test_a_wrong_file_name(rate, name, message):
    with pytest.raises(InputError, match=message):
        rate("time\n1\n", name=name)


@pytest.mark.parametrize(
    ("heading", "failed", "censored"),
    [
        ("Still running", "no", "yes"),
        ("Still working at end of test?", "N", "Y"),
        ("Not failed", "0", "1"),
        ("In service", "false", "true"),
        ("Censored (1=yes)", "0", "1"),
        ("Censored", "", "x"),
        ("Censurado", "N", "S"),
        ("Failed?", "yes", "no"),
        ("Not censored", "1", "0"),
        ("Uncensored", "1", "0"),
        ("Status (0=failed 1=suspended)", "0", "1"),
        ("Status (1 = censored)", "0", "1"),
        ("cens (failure=2; censored=1)", "2", "1"),
        ("Outcome", "Failed", "Survived"),
        ("Result", "1", "0"),
        ("Notes", "", "still running"),
        ("Kind", "F", "S"),
    ],
)
def test_a_status_in_either_sense_is_read_if_named_and_refused_if_not(rate, heading, failed, censored):
    table = f"time,{heading}\n10,{failed}\n25,{censored}\n15,{failed}\n"
    assert rate(table, "column: time, status: 2") == 2 / 50
    assert rate(table, "column: time, status: none") == 3 / 50
    with pytest.raises(InputError, match=r"spec.yaml:3: .*add 'status: "):
        rate(table, "column: time")


@pytest.mark.parametrize("heading", ["Quantity", "n", "Count", "No. of units", "Number in State", "Failures"])
def test_counts_are_read_if_named_and_refused_if_not(rate, heading):
    table = f"time,{heading}\n10,2\n25,1\n15,7\n"
    assert rate(table, f"counts: {heading}") == 10 / 150
    assert rate(table, "column: time, counts: none") == 3 / 50
    with pytest.raises(InputError, match=f"add 'counts: {heading}'"):
        rate(table, "column: time")


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("10,1\n25,0\n", "column: 1", "add 'status: 2'"),
        ("time,Status\n10,2\n25,1\n", "column: 1", "add 'status: Status'"),
        ("time,Result\n10,Failed\n25,Retired\n", "column: 1", "add 'status: Result'"),
        ("time,failed,No. suspended\n10,2,0\n25,1,4\n", "column: 1, counts: 2", "rows of their own"),
    ],
)
def test_other_columns_that_would_be_missed(rate, table, keys, message):
    with pytest.raises(InputError, match=message):
        rate(table, keys)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Status", "F,Failed,1"),
        ("Quantity", "1,1,1"),
        ("Number", "1,2,3"),
        ("Failure", "1,2,3"),
        ("Unit", "A,C,F"),
        ("State", "TX,OK,CA"),
        ("Failure mode", "seal,wear,broken"),
        ("Frequency (Hz)", "50,60,50"),
        ("Number of cycles", "500,600,500"),
        ("Operating temperature", "0,20,40"),
        ("Lubricated", "yes,no,yes"),
    ],
)
def test_columns_that_change_nothing_need_no_name(rate, heading, cells):
    rows = "".join(f"{time},{cell}\n" for time, cell in zip((10, 25, 15), cells.split(","), strict=True))
    assert rate(f"time,{heading}\n{rows}", "column: time") == 3 / 50


@pytest.mark.parametrize(
    ("keys", "remark"),
    [("column: 1", "“Tagged” is not used as a status"), ("status: 2", "“yes” is taken to mark a failure")],
)
def test_the_sheet_says_what_was_assumed_of_a_doubtful_column(rate, tmp_path, keys, remark):
    rate("time,Tagged\n10,yes\n25,no\n", keys)
    assert remark in " ".join(str(reliexam.solve(tmp_path / "exam/spec.yaml")).split())


def test_a_plus_marks_a_censored_time(rate):
    assert rate("200+\n150\n320\n410\n", "counts: none") == pytest.approx(3 / 1080)
    assert rate("time,status\n25+,S\n10,F\n15,S\n", "status: status") == 1 / 50


@pytest.mark.parametrize("heading", ["IsCensored", "StillRunning", "NotFailed", "Active"])
def test_a_heading_in_one_word_says_what_a_one_means(rate, heading):
    table = f"time,{heading}\n10,0\n25,1\n15,0\n"
    assert rate(table, f"column: time, status: {heading}") == 2 / 50
    with pytest.raises(InputError, match="seems to hold a status"):
        rate(table, "column: time")


@pytest.mark.parametrize(
    "table",
    [
        "time,Suspension time\n10,\n25,\n15,\n,40\n,50\n",
        "time,right_censored\n10,12.5\n25,30.5\n15,\n",
        "time,Censored (h)\n10,1200\n25,3100\n15,\n",
        'time,Comment\n10,\n25,"test stopped, no failure"\n15,\n',
        "time,Failure mode\n10,wear\n25,none\n15,crack\n",
    ],
)
def test_censored_units_in_another_column_are_not_passed_over(rate, table):
    with pytest.raises(InputError, match=r"seems to hold .*censored units"):
        rate(table, "column: time")
    assert rate(table, "column: time, status: none, counts: none") == 3 / 50


@pytest.mark.parametrize(
    ("cells", "keys", "remark"),
    [
        (("Comment", "", "removed for inspection", ""), "", "is not used as a status"),
        (("Failure mode", "wear", "", "crack"), "", "is not used as a status"),
        (("Condition", "Broken", "Good", "Broken"), "", "is not used as a status"),
        (("State", "down", "up", "down"), "", "is not used as a status"),
        (("Status", "F", "S", ""), "status: 2, failed: F", "is taken to be censored"),
    ],
)
def test_the_sheet_names_a_doubtful_column(write, cells, keys, remark):
    write("data.csv", "time,{}\n10,{}\n25,{}\n15,{}\n".format(*cells))
    model = f"{{type: life_data, file: data.csv, column: time, {keys}}}"
    spec = write("spec.yaml", f"questions:\n- given:\n    D: {model}\n  find:\n    m: fit(D, exponential)\n")
    assert remark in " ".join(str(reliexam.solve(spec)).split())


@pytest.mark.parametrize("first", ["200 (still running)", "200 h (suspended)", "200 still running"])
def test_a_first_value_with_a_remark_is_no_heading(rate, first):
    with pytest.raises(InputError, match=r"data.csv:1: .* is not a number"):
        rate(f"{first}\n10\n30\n", "")
    assert rate("10 fans tested\n10\n30\n", "") == 2 / 40


@pytest.mark.parametrize("row", ["x-bar,17,", "Characteristic life,19,", "Longest,25,", "4,16.7,<- average"])
def test_more_labels_of_summaries(rate, row):
    with pytest.raises(InputError, match=r"data.csv:5: .* is a summary"):
        rate(f"unit,time,note\n1,10,\n2,25,\n3,15,\n{row}\n", "column: time")
