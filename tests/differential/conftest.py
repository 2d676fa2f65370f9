"""Random problems of each topic, compared with an independent route. `pytest --draws=N` tries more."""

import random

import pytest


def pytest_generate_tests(metafunc):
    if "rng" in metafunc.fixturenames:
        metafunc.parametrize("rng", range(metafunc.config.getoption("draws")), indirect=True)


@pytest.fixture
def rng(request):
    """A source that the test's name and number fix, so that a failure can be run again."""
    return random.Random(request.node.name)


@pytest.fixture
def agree(answers):
    """Assert that each formula about the model `M` has its true value, however small that is."""

    def check(model, truths, rel=1e-6):
        find = {f"x{number}": formula for number, formula in enumerate(truths)}
        found = answers(given={"M": model}, find=find)
        for name, formula in find.items():
            assert found[name] == pytest.approx(truths[formula], rel=rel, abs=1e-290), f"{formula} of {model}"

    return check
