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
