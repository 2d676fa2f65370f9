import pytest

from reliexam.derivation.blocks import Paragraph
from reliexam.solver.export import as_data


def _question(formula, keys):
    return {"given": {"D": {"type": "life_data", **keys}}, "find": {"x": formula}}


@pytest.fixture(scope="session")
def ask(answers):
    """The answer to a query about the life data D, which have these keys."""
    return lambda formula, **keys: answers(**_question(formula, keys))["x"]


@pytest.fixture(scope="session")
def refused(refusal):
    return lambda formula="total_time_on_test(D)", **keys: refusal(**_question(formula, keys))


@pytest.fixture(scope="session")
def steps(solved):
    return lambda formula, **keys: [s.latex for s in solved(**_question(formula, keys)).answers["x"].steps]


@pytest.fixture(scope="session")
def words(solved):
    """The prose of the worked answer."""

    def prose(formula, **keys):
        blocks = solved(**_question(formula, keys)).questions[0].working
        return " ".join(block.text for block in blocks if isinstance(block, Paragraph))

    return prose


@pytest.fixture(scope="session")
def slips(solved):
    """The wrong answers that the checker can explain."""
    return lambda formula, **keys: [
        as_data(slip.answer()) for slip in solved(**_question(formula, keys)).answers["x"].slips
    ]


@pytest.fixture(scope="session")
def trial():
    """Ten units, stopped at the third failure."""
    return {"times": [0.46, 0.54, 3.09], "test": {"units": 10, "stop_at_failure": 3}}
