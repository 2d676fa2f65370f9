"""Joint schemes, profiles, and what the sheet says about them."""

import pytest
from pytest import approx
from scipy import stats

from reliexam.derivation.blocks import Figure, Paragraph, Table

STANDARDS = {"type": "control_chart", "n": 4, "mean": 16.2, "sd": 0.1}
GIVEN = {
    "X": STANDARDS | {"chart": "xbar"},
    "V": STANDARDS | {"chart": "s2", "limits": {"unbiased_arl": 370.4}},
    "plain": STANDARDS | {"chart": "ewma", "smoothing": 1},
    "E": STANDARDS | {"chart": "ewma", "smoothing": 0.1, "limits": {"arl": 370.4}},
    "J": {"type": "joint_scheme", "charts": ["X", "V"]},
    "M": {"type": "joint_scheme", "charts": ["plain", "V"]},
}


@pytest.fixture
def said(solved):
    def prose(query):
        blocks = solved(given=GIVEN, find={"a": query}).questions[0].working
        return " ".join(block.text for block in blocks if isinstance(block, Paragraph))

    return prose


def test_a_joint_scheme(answers):
    find = {"control": "arl(J)", "fall": "arl(J, theta=0.99)", "chance": "signal_probability(J, mean=16.3)"}
    found = answers(given=GIVEN, find=find)
    quiet = (stats.norm.cdf(1) - stats.norm.cdf(-5)) * (1 - 1 / 370.4)
    assert found == approx({"control": 185.4499, "fall": 194.4640, "chance": 1 - quiet})


def test_a_scheme_with_a_memory_agrees_with_its_shewhart_case(answers):
    queries = ("arl({}, delta=1, theta=1.2)", "run_length_quantile({}, 0.8, theta=1.2)")
    find = {f"{name}{i}": query.format(name) for name in "JM" for i, query in enumerate(queries)}
    found = answers(given=GIVEN, find=find)
    assert [found["M0"], found["M1"]] == approx([found["J0"], found["J1"]])


def test_the_bias_of_a_scheme_is_traced_to_its_chart(said):
    assert r"**ARL-biased**. The cause is the $\bar{X}$-chart" in said("arl(J, theta=0.99)")
    assert "biased" not in said("arl(J, theta=1.2)")


@pytest.mark.slow
def test_profiles_are_read(said, words):
    assert "**ARL-unbiased**" in said("arl_profile(V)")
    assert r"the EWMA chart is the quicker as far as $|\delta| \approx 2." in said("arl_profile(X, E)")
    assert "a small fall in" in words("arl_profile(C)", chart="s2", n=5, limits={"alpha": 0.002})
    assert "makes signals rarer" in words("arl_profile(C)", chart="np", n=50, p=0.05)


@pytest.mark.slow
def test_a_scheme_has_a_profile_for_each_parameter(solved):
    blocks = solved(given=GIVEN, find={"a": "arl_profile(J)"}).questions[0].working
    assert [block.picture.x_label for block in blocks if isinstance(block, Figure)] == [
        r"$\delta$",
        r"$\theta$",
    ]


def test_a_statement_shows_every_sample(solved):
    chart = {"type": "control_chart", "chart": "xbar", "samples": [[i, i + 0.25] for i in range(40)]}
    blocks = solved(text="Data:", given={"C": chart}, show=["C"], find={"a": "1 + 1"}).questions[0].statement
    rows = [row for block in blocks if isinstance(block, Table) for row in block.rows]
    assert len(rows) == 40 and list(rows[-1]) == ["$40$", "$39.00$", "$39.25$"]


@pytest.mark.parametrize(
    ("query", "wrong"),
    [
        ("control_limits(X)", [15.9, 16.5]),
        ("signal_probability(X, delta=1)", [stats.norm.sf(2)]),
        ("arl(X)", [2 * stats.norm.sf(3)]),
        (
            "signal_probability(V, theta=2)",
            [1 - stats.chi2.cdf(18.222384 / 4, 4) + stats.chi2.cdf(0.042541 / 4, 4)],
        ),
    ],
)
def test_classic_slips_are_known(solved, query, wrong):
    found = [slip.answer() for slip in solved(given=GIVEN, find={"a": query}).answers["a"].slips]
    assert approx(wrong) in [
        [float(x) for x in (item if isinstance(item, list) else [item])] for item in found
    ]


def test_profiles_that_nearly_coincide_are_read_as_one(solved):
    charts = {
        "A": {"chart": "individuals"},
        "B": {"chart": "cusum", "k": 0.5, "h": 4.77},
        "C": {"chart": "ewma", "smoothing": 0.2, "limits": {"sigmas": 2.859}},
    }
    given = {name: {"type": "control_chart", **keys} for name, keys in charts.items()}
    reading = solved(given=given, find={"x": "arl_profile(A, B, C)"}).questions[0].working[-1].text
    assert "the CUSUM chart can stand for both" in reading
    assert reading.count("as far as") == 1
