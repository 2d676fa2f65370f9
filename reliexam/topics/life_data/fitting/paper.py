"""Probability paper: the axes on which a law's distribution function is a straight line."""

from dataclasses import dataclass
from typing import Any

from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import Family
from reliexam.topics.life_data.nonparametric.ranks import Positions, Ranks, ranks_of

_NORMAL_SCORE = r"\Phi^{-1}(@)"
_ORDINATES = {
    "exponential": r"-\ln(1 - @)", "weibull": r"\ln[-\ln(1 - @)]", "lognormal": _NORMAL_SCORE,
    "normal": _NORMAL_SCORE,
}  # fmt: skip


def takes_logarithms(family: Family) -> bool:
    return family in ("weibull", "lognormal")


def x_latex(family: Family, time: str) -> str:
    return rf"\ln({time})" if takes_logarithms(family) else time


def y_latex(family: Family, share: str) -> str:
    return _ORDINATES[family].replace("@", share)


def ordinate(family: Family, shares: Any) -> Any:
    import numpy as np

    if family in ("exponential", "weibull"):
        cumulative_hazard = -np.log1p(-shares)
        return np.log(cumulative_hazard) if family == "weibull" else cumulative_hazard
    import scipy.special

    return scipy.special.ndtri(shares)


@dataclass(frozen=True)
class Points:
    """A sample's failures on the paper of a family."""

    ranks: Ranks
    x: Any
    y: Any

    @property
    def r_squared(self) -> float:
        x, y = self.x - self.x.mean(), self.y - self.y.mean()
        return min(float((x @ y) ** 2 / (x @ x) / (y @ y)), 1.0)


def points_of(data: LifeData, family: Family, positions: Positions) -> Points:
    import numpy as np

    ranks, times = ranks_of(data, positions), data.arrays[0]
    y = ordinate(family, ranks.shares)
    y[abs(y) < 1e-12] = 0  # the middle rank on normal paper
    return Points(ranks, np.log(times) if takes_logarithms(family) else times, y)
