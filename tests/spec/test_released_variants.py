"""A seed and an id keep their variant for good: papers that were handed out are marked against it.

The expected values are those of version 0.1.0. If one of these tests fails, mend the code, not the value.
"""

import re

import pytest

import reliexam
from reliexam.batch.roster import read_roster
from reliexam.derivation.blocks import Table
from reliexam.solver.editions import solve_edition
from reliexam.spec.exam import load_exam
from reliexam.spec.variants import Variant

PARAMETERS = """
    parameters:
      a: {value: 5, from: 1, to: 1000}
      p: {value: 0.9, from: 0.80, to: 0.98, step: 0.01}
      share: {from: 1%, to: 9%, step: 0.5%}
      b: {value: 0.5, choose: [0.25, 0.5, 3/4, 2, 10]}
    questions:
      - find: {first_a: a, its_p: p, its_share: share, its_b: b}
      - parameters: {a: {from: 1, to: 1000}}
        find: {second_a: a}
        parts:
          - parameters: {a: {choose: [-1, -2, -3, -4, -5, -6]}}
            find: {third_a: a}
"""
REQUIRED = """
    parameters:
      a: {value: 950, from: 1, to: 1000}
      b: {value: 3, choose: [1, 2, 3, 4]}
    require: [a > 900, product > 2000]
    questions:
      - find: {product: a b, its_b: b}
"""
RARELY_MET = """
    parameters:
      a: {value: 7, from: 1, to: 50}
      b: {value: 7, from: 1, to: 50}
    require: [a b = 49]
    questions:
      - find: {its_a: a}
"""
UNSOLVABLE_VALUE = """
    parameters:
      p: {value: 1, choose: [1, 2, 3]}
      a: {from: 1, to: 1000}
    require: [a > 0]
    questions:
      - find: {inverse: 1/(p - 2), its_a: a}
"""
UNSOLVABLE_DATA = """
    questions:
      - given:
          D: {type: life_data, times: {draw: 'uniform(low=1, high=2)', size: 2, decimals: 0}}
          E: {type: life_data, times: {draw: exponential(mean=500), size: 1}}
        find: {centre: 'fit(D, normal).mean', total: total_time_on_test(E)}
"""
SEVERAL_DRAWS = """
    parameters: {m: {value: 50, choose: [50, 500, 5000]}}
    questions:
      - given:
          A: {type: life_data, times: &shared {draw: exponential(mean=m), size: 3}}
          B: {type: life_data, times: {draw: exponential(mean=m), size: 3}, censored: *shared}
        find: {a: total_time_on_test(A), b: total_time_on_test(B)}
      - given:
          C: {type: life_data, times: {draw: exponential(mean=m), size: 3}}
        find: {c: total_time_on_test(C)}
"""
SPECS = {
    "parameters": PARAMETERS,
    "required": REQUIRED,
    "rarely met": RARELY_MET,
    "unsolvable value": UNSOLVABLE_VALUE,
    "unsolvable data": UNSOLVABLE_DATA,
    "several draws": SEVERAL_DRAWS,
}
MODELS = {
    "times": "type: life_data",
    "samples": "type: control_chart, chart: xbar",
    "counts": "type: control_chart, chart: np, n: 50",
}


def shown_numbers(path, variant):
    """The data in the statement, as the student sees them; a table's first column and row are labels."""
    (block,) = solve_edition(load_exam(path), variant).questions[0].statement
    cells = [cell for row in block.rows for cell in row[1:]] if isinstance(block, Table) else block.lines
    return [float(number) for number in re.findall(r"-?\d+\.?\d*", " ".join(cells))]


def drawing(key, draw):
    return f"questions:\n- given:\n    D: {{{MODELS[key]}, {key}: {{{draw}}}}}\n  show: [D]\n  answer: None."


@pytest.mark.parametrize(
    ("spec", "variant", "seed", "values"),
    [
        ("parameters", None, 0, [5, 0.9, 0.01, 0.5, 1, -1]),
        ("parameters", 1, 0, [564, 0.82, 0.075, 10, 849, -6]),
        ("parameters", 2, 0, [244, 0.88, 0.035, 0.25, 879, -2]),
        ("parameters", 1, 2027, [22, 0.93, 0.04, 0.5, 955, -2]),
        ("parameters", 1, "autumn", [720, 0.96, 0.02, 0.5, 318, -5]),
        ("parameters", "0417", 0, [697, 0.92, 0.07, 0.25, 625, -1]),
        ("parameters", "417", 0, [758, 0.83, 0.06, 0.25, 330, -6]),
        ("parameters", " 0417 ", 0, [697, 0.92, 0.07, 0.25, 625, -1]),
        ("parameters", "a.meyer@uni.example", 0, [145, 0.9, 0.045, 10, 198, -2]),
        ("parameters", "A.Meyer@uni.example", 0, [618, 0.91, 0.01, 2, 219, -4]),
        ("parameters", "#20417", 0, [465, 0.82, 0.03, 0.75, 785, -4]),
        ("parameters", "Zoë-7", "resit", [290, 0.97, 0.085, 0.75, 117, -2]),
        ("required", 1, 0, [3620, 4]),
        ("required", 2, 0, [2958, 3]),
        ("required", "0417", 0, [2781, 3]),
        ("required", "0417", 5, [3692, 4]),
        ("rarely met", 1, 0, [49]),
        ("rarely met", "0417", 5, [1]),
        ("unsolvable value", 1, 0, [1, 564]),
        ("unsolvable value", 2, 0, [-1, 244]),
        ("unsolvable value", 3, 0, [-1, 779]),  # drawn again
        ("unsolvable value", 4, 0, [-1, 662]),
        ("unsolvable value", 5, 0, [-1, 365]),
        ("unsolvable value", 6, 0, [1, 897]),
        ("unsolvable value", 7, 0, [1, 32]),  # drawn again
        ("unsolvable data", 1, 0, [1.5, 78.37]),
        ("unsolvable data", 2, 0, [1.5, 222.97]),  # drawn again
        ("unsolvable data", 3, 0, [1.5, 506.7]),  # drawn again
        ("unsolvable data", 4, 0, [1.5, 639.43]),  # drawn again
        ("unsolvable data", 5, 0, [1.5, 140.38]),
        ("unsolvable data", 6, 0, [1.5, 237.08]),  # drawn again
        ("several draws", None, 0, [88.37, 157.49, 27.45]),
        ("several draws", 1, 0, [928.08, 1210.7, 1161.53]),
        ("several draws", "0417", 2027, [9960.93, 26522.92, 24838.09]),
    ],
)
def test_a_variant_keeps_its_values(write, spec, variant, seed, values):
    answers = reliexam.solve(write("q.yaml", SPECS[spec]), variant=variant, seed=seed).answers
    assert list(answers.values()) == pytest.approx(values, rel=1e-12)


@pytest.mark.parametrize(
    ("key", "draw", "variant", "numbers"),
    [
        ("times", "draw: exponential(mean=400), size: 4, decimals: 0", Variant("1", "0"), [25, 662, 55, 653]),
        ("times", "draw: exponential(rate=0.02), size: 4", None, [36.39, 29.43, 22.55, 7]),
        ("times", "draw: exponential(rate=500), size: 4", Variant("1", "0"), [0.01, 0.01, 0.01, 0.01]),
        (
            "times",
            "draw: 'weibull(shape=2, scale=80)', size: 3, decimals: 8",
            Variant("0417", "2027"),
            [45.13899421, 75.01959981, 71.30584277],
        ),
        (
            "times",
            "draw: 'weibull(shape=0.7, scale=80, location=50)', size: 3",
            Variant("2", "0"),
            [134.3, 152.66, 76.93],
        ),
        (
            "times",
            "draw: 'lognormal(mu=3, sigma=0.8)', size: 3, decimals: 6",
            Variant("3", "0"),
            [33.993214, 42.140017, 84.013343],
        ),
        (
            "times",
            "draw: 'gamma(shape=2.5, rate=0.1)', size: 3, decimals: 6",
            Variant("4", "0"),
            [39.861082, 23.802589, 15.802343],
        ),
        (
            "times",
            "draw: 'uniform(low=2, high=10)', size: 3, decimals: 6",
            Variant("5", "0"),
            [3.465903, 7.970288, 4.147685],
        ),
        (
            "times",
            "draw: 'normal(mean=100, sd=5)', size: 3, decimals: 6",
            Variant("6", "0"),
            [97.354384, 97.705759, 98.996646],
        ),
        (
            "samples",
            "draw: 'normal(mean=-3, sd=1)', size: [3, 2], decimals: 3",
            Variant("1", "0"),
            [-4.55, -2.126, -4.131, -2.142, -2.871, -2.857],
        ),
        (
            "samples",
            "draw: 'normal(mean=0, sd=2)', size: [2, 3], decimals: 1",
            Variant("0417", "7"),
            [-1.6, -3.2, 0, -0.3, -0.9, -0.5],
        ),
        ("counts", "draw: 'binomial(n=50, p=0.2)', size: 6", Variant("1", "0"), [6, 12, 7, 12, 10, 10]),
        ("counts", "draw: 'binomial(n=50, p=0.02)', size: 6", Variant("0417", "7"), [0, 0, 1, 1, 0, 1]),
        ("counts", "draw: poisson(mean=4), size: 6", Variant("1", "0"), [1, 6, 2, 6, 4, 4]),
    ],
)
def test_drawn_data_keep_every_digit(write, key, draw, variant, numbers):
    assert shown_numbers(write("q.yaml", drawing(key, draw)), variant) == numbers


ROSTERS = {
    "plain": ("id,name\n0417,Ann Lee\n0932,Bo Kim", ["0417", "0932"]),
    "title above": ("Class list\n\nName;Student ID\nAnn Lee;0417", ["0417"]),
    "headerless": ("0417,Ann Lee\n0932,Bo Kim", ["0417", "0932"]),
    "headerless, name first": ("Ann,Lee,s0417\nBo,Kim,s0932", ["s0417", "s0932"]),
    "ids alone": ("0417\n0932", ["0417", "0932"]),
    "row numbers beside ids": ("No,Student number,Name\n1,0417,Ann Lee", ["0417"]),
    "Moodle": ("First name,Last name,ID number,Email address\nAnn,Lee,0417,al@u.example", ["0417"]),
    "Moodle, empty ID number": (
        "First name,Surname,ID number,Email address\nAnn,Lee,,al@u.example",
        ["al@u.example"],
    ),
    "Moodle worksheet": (
        "Identifier,Full name,Email address,Grade\nParticipant 5,Ann Lee,al@u.example,",
        ["al@u.example"],
    ),
    "Canvas": (
        'Student,ID,SIS User ID,SIS Login ID\nPoints Possible\n"Lee, Ann",5,0417,al\n"Student, Test",6,,f3',
        ["0417"],
    ),
    "Canvas, no SIS ids": (
        'Student,ID,SIS User ID,SIS Login ID\nPoints Possible,,,\n"Lee, Ann",5,,al',
        ["5"],
    ),
    "Canvas, split names": ("LastName,FirstName,ID,SIS User ID\nLee,Ann,5,0417", ["0417"]),
    "Blackboard": ("Last Name\tFirst Name\tUsername\tStudent ID\nLee\tAnn\tal\t0417", ["0417"]),
    "Blackboard, no student ids": ("Last Name\tFirst Name\tUsername\tStudent ID\nLee\tAnn\tal\t", ["al"]),
    "Brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#0417,#al,Lee,Ann,#",
        ["#0417"],
    ),
    "Brightspace, user names": (
        "Username,Last Name,First Name,End-of-Line Indicator\n#al,Lee,Ann,#",
        ["#al"],
    ),
    "Matrikelnummer": ("Nr;Matrikelnummer;Nachname;Vorname\n1;0417;Lee;Ann", ["0417"]),
    "Nr beside Matrikel-Nr.": ("Nr;Matrikel-Nr.;Nachname;Vorname\n1;0417;Lee;Ann", ["1"]),
    "E-Mail beside ID-Nummer": (
        "Vorname;Nachname;ID-Nummer;E-Mail\nAnn;Lee;0417;al@u.example",
        ["al@u.example"],
    ),
    "login beside Numéro d'étudiant": ("Nom;Prénom;Numéro d'étudiant;Login\nLee;Ann;0417;al", ["al"]),
    "Numéro beside Identifiant": ("Identifiant;Numéro;Nom\nal;0417;Lee", ["0417"]),
    "email beside Número de ID": (
        "Nombre,Apellido(s),Número de ID,Email\nAnn,Lee,0417,al@u.example",
        ["al@u.example"],
    ),
    "No beside Matrícula": ("No,Matrícula,Nome\n1,0417,Ann Lee", ["1"]),
    "names that are foreign headings": ("0417,Matricula,Apellido\n0932,Bo,Kim", ["0417", "0932"]),
}


@pytest.mark.parametrize(("text", "ids"), ROSTERS.values(), ids=list(ROSTERS))
def test_a_roster_keeps_its_column_of_ids(write, text, ids):
    assert [student.id for student in read_roster(write("class.csv", text))] == ids
