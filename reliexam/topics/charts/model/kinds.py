"""The kinds of chart, and the words and symbols of each."""

from dataclasses import dataclass
from typing import Literal

KindName = Literal[
    "xbar", "r", "s", "s2", "individuals", "mr", "p", "np", "c", "u", "ewma", "cusum", "ewma_s2"
]
Watched = Literal["mean", "sd", "p", "rate"]

PARAMETERS: dict[Watched, str] = {
    "mean": "the process mean",
    "sd": "the process standard deviation",
    "p": "the fraction nonconforming",
    "rate": "the rate of defects",
}


@dataclass(frozen=True)
class Kind:
    """`tag` is the subscript that tells charts apart; `statistic` is what each sample gives."""

    name: KindName
    title: str
    tag: str
    watches: Watched
    statistic: str
    meaning: str
    has_memory: bool = False

    @property
    def counts(self) -> bool:
        return self.watches in ("p", "rate")

    @property
    def plots_ranges(self) -> bool:
        return self.name in ("r", "mr")

    @property
    def first_sample(self) -> int:
        """The first that has a point on the chart."""
        return 2 if self.name == "mr" else 1

    @property
    def per_unit(self) -> bool:
        """Whether a count is divided by the sample size before it is plotted."""
        return self.name in ("p", "u")


_MEAN, _VARIANCE = "the mean of sample $N$", "the variance of sample $N$"
KINDS = {
    kind.name: kind
    for kind in (
        Kind("xbar", r"$\bar{X}$-chart", r"\bar{X}", "mean", r"\bar{X}", _MEAN),
        Kind("individuals", "individuals chart", "X", "mean", "X", "observation $N$"),
        Kind("mr", "moving-range chart", "MR", "sd", "MR", "the moving range at observation $N$"),
        Kind("r", "$R$-chart", "R", "sd", "R", "the range of sample $N$"),
        Kind("s", "$S$-chart", "S", "sd", "S", "the standard deviation of sample $N$"),
        Kind("s2", "$S^2$-chart", "S^2", "sd", "S^2", _VARIANCE),
        Kind("p", "$p$-chart", "p", "p", r"\hat{p}", "the fraction nonconforming in sample $N$"),
        Kind("np", "$np$-chart", "np", "p", "Y", "the number of nonconforming items in sample $N$"),
        Kind("c", "$c$-chart", "c", "rate", "Y", "the number of defects in sample $N$"),
        Kind("u", "$u$-chart", "u", "rate", "U", "the number of defects per unit in sample $N$"),
        Kind("ewma", "EWMA chart", r"\mathrm{EWMA}", "mean", r"\bar{X}", _MEAN, has_memory=True),
        Kind("cusum", "CUSUM chart", r"\mathrm{CUSUM}", "mean", r"\bar{X}", _MEAN, has_memory=True),
        Kind("ewma_s2", "EWMA-$S^2$ chart", r"\text{EWMA-}S^2", "sd", "S^2", _VARIANCE, has_memory=True),
    )
}
