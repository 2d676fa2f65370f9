"""Lifetimes against scipy and quadrature, in the body and far in both tails."""

import pytest

from tests.differential import lifetime_models as models

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("kind", ["law", "steps", "formula", "mixture"])
def test_a_lifetime(rng, answers, kind):
    models.assert_agrees(rng, answers, getattr(models, kind)(rng, models.spread(rng, 1e-3, 1e6)))


def test_a_standby_pair(rng, answers):
    model = models.standby(rng, models.spread(rng, 1e-3, 1e6))
    models.assert_agrees(rng, answers, model, count=2, with_moments=False)
