import statistics

import pytest

import reliexam

RANGES = """
    parameters:
      a: {value: 5, from: 1, to: 1000}
      b: {value: 0.5, choose: [0.25, 0.5, 3/4]}
    questions:
      - find: {x: a, y: b}
"""


def variants(path, count, **options):
    return [reliexam.solve(path, variant=number, **options).answers for number in range(count)]


def test_outside_variants_a_parameter_has_its_value(write):
    assert reliexam.solve(write("q.yaml", RANGES)).answers == {"x": 5, "y": 0.5}


def test_variants_of_a_stored_spec_never_change(write):
    path = write("q.yaml", RANGES)
    assert reliexam.solve(path, variant="0042", seed=7).answers == {"x": 295, "y": 0.5}


def test_a_value_depends_on_the_seed_and_not_on_other_parameters(write):
    drawn = variants(write("q.yaml", RANGES), 20)
    assert {answers["y"] for answers in drawn} == {0.25, 0.5, 0.75}
    assert drawn == variants(write("r.yaml", RANGES.replace("  a:", "  c: {choose: [1, 2]}\n      a:")), 20)
    assert drawn != variants(write("q.yaml", RANGES), 20, seed=1)


@pytest.mark.slow
def test_every_variant_meets_requirements_on_parameters_and_answers(write):
    drawn = variants(write("q.yaml", RANGES + "    require: [990 < a <= 995, x y > 600]"), 5)
    assert all(990 < answers["x"] <= 995 and answers["y"] == 0.75 for answers in drawn)


@pytest.mark.slow
def test_a_requirement_that_cannot_be_met_is_reported(write):
    with pytest.raises(reliexam.InputError, match=r"q.yaml:7: no values were found .*'b > 1'"):
        reliexam.solve(write("q.yaml", RANGES + "    require: [a > 0, b > 1]"), variant=1)


@pytest.mark.parametrize(
    "choice",
    ["{from: 2, to: 1}", "{from: 0.1, to: 0.9}", "{choose: []}", "{from: 1, to: 2, step: 0}", "{choos: [1]}"],
)
def test_a_bad_choice_is_refused_at_its_line(refusal, choice):
    assert refusal(f"questions:\n- parameters:\n    p: {choice}").startswith("spec.yaml:3:")


@pytest.mark.slow
def test_life_data_are_drawn_from_their_law_for_each_variant(write):
    spec = """
        questions:
          - given:
              D:
                type: life_data
                times:
                  draw: weibull(shape=2, scale=80)
                  size: 400
            find: {total: total_time_on_test(D)}
    """
    totals = [answers["total"] for answers in variants(write("q.yaml", spec), 3)]
    assert len(set(totals)) == 3
    assert statistics.mean(totals) / 400 == pytest.approx(80 * 0.886227, rel=0.05)


def test_charts_that_share_a_draw_share_its_samples(write):
    spec = """
        questions:
          - given:
              X:
                type: control_chart
                chart: xbar
                samples: &data {draw: 'normal(mean=-3, sd=1)', size: [25, 4]}
              Y: {type: control_chart, chart: xbar, samples: *data}
              P: {type: control_chart, chart: p, n: 200, counts: {draw: 'binomial(n=200, p=0.3)', size: 25}}
            find: {x: control_limits(X), y: control_limits(Y), p: control_limits(P)}
    """
    found = reliexam.solve(write("q.yaml", spec), variant=1).answers
    assert found["x"] == found["y"] == pytest.approx([-4.5, -1.5], abs=0.5)
    assert statistics.mean(found["p"]) == pytest.approx(0.3, abs=0.03)


def test_drawn_data_stay_as_the_student_saw_them(write):
    spec = """
        questions:
          - parameters: {m: 50}
            given: {D: {type: life_data, times: {draw: exponential(mean=m), size: 4}}}
            find: {a: total_time_on_test(D) where m = 5, b: total_time_on_test(D)}
          - parameters: {m: 500}
            find: {c: total_time_on_test(D)}
    """
    assert len(set(reliexam.solve(write("q.yaml", spec), variant=1).answers.values())) == 1


def test_a_draw_that_cannot_be_solved_is_drawn_again_and_decisions_can_be_required(write):
    spec = """
        parameters: {p: {value: 1, choose: [1, 2, 3, 4]}}
        require: [not large, small = true]
        questions:
          - find: {a: 1/(p - 2), large: p > 3, small: a < 5}
    """
    assert {answers["a"] for answers in variants(write("q.yaml", spec), 12)} == {-1, 1}
