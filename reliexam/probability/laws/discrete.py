"""The laws of counts: their formulas as a textbook prints them, and their probabilities in floating point.

Parameters are formulas for `formula` and `cdf`, and plain numbers for the rest.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr

from reliexam.formula import form
from reliexam.formula.tree.special import BinomialCdf, Cdf, PoissonCdf
from reliexam.probability.tables import USUAL_TABLE, half_up, normal_cdf


@dataclass(frozen=True)
class CountLaw:
    """Its fields are its parameters. `templates` has P(X = d) as `mass`, P(X = 0), and P(X ≤ c) as `cdf`."""

    templates: ClassVar[Mapping[str, str]]
    function: ClassVar[type[Cdf]]

    def formula(self, quantity: str, **parts: Any) -> Expr:
        return form(self.templates[quantity], **vars(self), **parts)

    def cdf(self, count: Any, **options: bool) -> Expr:
        """P(X ≤ count) as a sympy function."""
        return self.function(count, *vars(self).values(), **options)

    @property
    def expected(self) -> float:
        raise NotImplementedError

    def at_most(self, count: int, tables: bool = False) -> float:
        chance = float(self.function.tail(None, False, count, *vars(self).values()))
        return half_up(chance, USUAL_TABLE.probability) if tables else chance

    def above(self, count: int) -> float:
        return float(self.function.tail(None, True, count, *vars(self).values()))

    def beyond(self, count: int, upper: bool) -> float:
        """P(X > count), or P(X < count)."""
        return self.above(count) if upper else self.at_most(count - 1)

    def mass(self, count: int, tables: bool = False) -> float:
        if count > self.expected and not tables:  # the smaller tail keeps its digits
            return self.above(count - 1) - self.above(count)
        return self.at_most(count, tables) - self.at_most(count - 1, tables)

    def masses(self, most: int, tables: bool = False) -> list[float]:
        """P(X = 0), ..., P(X = most)."""
        return [self.mass(count, tables) for count in range(most + 1)]


@dataclass(frozen=True)
class Binomial(CountLaw):
    n: Any
    p: Any

    function = BinomialCdf
    templates: ClassVar = {
        "mass": "binomial(n, d) p^d (1 - p)^(n - d)",
        "none": "(1 - p)^n",
        "cdf": "binomial_cdf(c, n, p)",
    }

    @property
    def expected(self) -> float:
        return self.n * self.p

    @property
    def counts(self) -> range:
        return range(self.n + 1)

    def mean_beyond(self, count: int, upper: bool) -> float:
        """The part of E(X) that those counts make up: x P(X = x) is np times a mass with one trial fewer."""
        return self.expected * Binomial(self.n - 1, self.p).beyond(count - 1, upper)


@dataclass(frozen=True)
class Poisson(CountLaw):
    mean: Any

    function = PoissonCdf
    templates: ClassVar = {
        "mass": "exp(-mean) (mean^d/d!)",
        "none": "exp(-mean)",
        "cdf": "poisson_cdf(c, mean)",
    }

    @property
    def expected(self) -> float:
        return self.mean

    @property
    def counts(self) -> range:
        """All that have a probability worth the name."""
        return range(math.ceil(self.mean + 12 * math.sqrt(self.mean) + 40) + 1)

    def mean_beyond(self, count: int, upper: bool) -> float:
        return self.mean * self.beyond(count - 1, upper)


@dataclass(frozen=True)
class NormalApproximation(Binomial):
    """To the binomial law, without a continuity correction."""

    templates: ClassVar = {"cdf": "Phi((c - n p)/sqrt(n p (1 - p)))"}

    def at_most(self, count: int, tables: bool = False) -> float:
        if not 0 <= count < self.n or self.p in (0, 1):
            return super().at_most(count)
        return normal_cdf((count - self.expected) / math.sqrt(self.expected * (1 - self.p)), tables)

    def above(self, count: int) -> float:
        return 1 - self.at_most(count)


def _log_choose(total: int, most: int) -> Any:
    """ln C(total, i) for i = 0, ..., most. Differences of log-gammas would lose digits in a large lot."""
    import numpy as np

    i = np.arange(most)
    with np.errstate(divide="ignore"):
        return np.concatenate(([0.0], np.cumsum(np.log(np.maximum(total - i, 0) / (i + 1)))))


@dataclass(frozen=True)
class Hypergeometric(CountLaw):
    """The marked units among n that are drawn from N, of which M are marked. It has no printed tables."""

    N: Any
    M: Any
    n: Any

    templates: ClassVar = {
        "mass": "(binomial(M, d) binomial(N - M, n - d))/binomial(N, n)",
        "none": "binomial(N - M, n)/binomial(N, n)",
    }

    def at_most(self, count: int, tables: bool = False) -> float:
        return min(1.0, float(self._masses(count).sum())) if 0 <= count < self.n else float(count >= 0)

    def above(self, count: int) -> float:
        return float(self._masses(self.n)[max(count + 1, 0) :].sum())

    def mass(self, count: int, tables: bool = False) -> float:
        return self.masses(count)[count]

    def masses(self, most: int, tables: bool = False) -> list[float]:
        return [*map(float, self._masses(most)), *[0.0] * (most - self.n)]

    def _masses(self, most: int) -> Any:
        import numpy as np

        most = min(most, self.n)
        unmarked = _log_choose(self.N - self.M, self.n)[::-1][: most + 1]
        return np.exp(_log_choose(self.M, most) + unmarked - _log_choose(self.N, self.n)[-1])
