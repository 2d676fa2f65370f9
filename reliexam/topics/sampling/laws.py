"""Which law the number of nonconforming units in one sample follows."""

from typing import Any, Literal

from reliexam.formula import form
from reliexam.probability.laws.discrete import (
    Binomial,
    CountLaw,
    Hypergeometric,
    NormalApproximation,
    Poisson,
)
from reliexam.probability.tables import half_up

Distribution = Literal["binomial", "hypergeometric", "poisson", "normal"]

DISTRIBUTION_WORDS = {
    "binomial": "the binomial distribution",
    "hypergeometric": "the hypergeometric distribution",
    "poisson": "the Poisson approximation",
    "normal": "the normal approximation",
}


def units_in_lot(lot: int, p: float) -> int:
    """The nonconforming units of a lot: the whole number nearest to Np."""
    return int(half_up(lot * p))


def sample_law(distribution: Distribution, n: Any, p: Any, lot: Any = 0, nonconforming: Any = 0) -> CountLaw:
    """In floating point, or as it is written if p is a formula."""
    if distribution == "hypergeometric":
        return Hypergeometric(lot, nonconforming, n)
    if distribution == "poisson":
        return Poisson(n * p if isinstance(p, int | float) else form("n p", n=n, p=p))
    return Binomial(n, p) if distribution == "binomial" else NormalApproximation(n, p)
