"""A law fitted to life data. It is a lifetime like any other, and its answer is its parameters."""

from dataclasses import dataclass
from typing import Any, Literal

from sympy import Expr

from reliexam.derivation import Work, stated
from reliexam.formula import latex, resolve, unknowns
from reliexam.probability.laws.continuous import Exponential, Law, Lognormal, Normal, Weibull
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.nonparametric.ranks import Positions
from reliexam.topics.life_data.writing import known
from reliexam.topics.lifetimes.named_laws import Distributed

Family = Literal["exponential", "weibull", "lognormal", "normal"]

LAWS: dict[Family, Any] = {
    "exponential": Exponential, "weibull": Weibull, "lognormal": Lognormal, "normal": Normal,
}  # fmt: skip


def family_title(family: str) -> str:
    return "Weibull" if family == "weibull" else family


def letters(work: Work, family: Family) -> tuple[str, ...]:
    """The names of the law's parameters in this course."""
    if family == "weibull":
        return work.notation.weibull_shape, work.notation.weibull_scale
    return LAWS[family].letters


def estimate_names(work: Work, data: LifeData, family: Family) -> list[str]:
    """`lambda_hat`; a question's second sample adds its name, so that two fits can stand in one formula."""
    first = work.once(("first fitted", work.place.question, letters(work, family)), lambda: data).value
    return [f"{letter}_hat{'' if first is data else f'_{data.name}'}" for letter in letters(work, family)]


@dataclass(frozen=True)
class Regression:
    positions: Positions
    r_squared: Expr


def _stated(estimate: Expr) -> str:
    return latex(estimate, small=True) if unknowns(estimate) else stated(latex(estimate), resolve(estimate))


class Fitted(Distributed):
    noun = "a fitted model, as fit(data, weibull) gives"

    law: Law

    def __init__(
        self, data: LifeData, family: Family, estimates: dict[str, Expr], regression: Regression | None = None
    ) -> None:
        """`estimates` are by their names on the sheet, in the order of the law's parameters."""
        super().__init__(
            LAWS[family](*(known(*estimate) for estimate in estimates.items())), regression is None
        )
        self.data = data
        self.family = family
        self.regression = regression

    def summary(self) -> dict[str, Any]:
        quality = {"r_squared": self.regression.r_squared} if self.regression else {}
        return {key: resolve(estimate) for key, estimate in self.law.parameters.items()} | quality

    def in_words(self) -> str:
        """`Weibull, with shape β̂ ≈ 2.1 and scale η̂ ≈ 81.9`."""
        names = {"sd": "standard deviation ", "mu": "", "sigma": ""}
        values = [
            f"{names.get(key, key + ' ')}${_stated(estimate)}$"
            for key, estimate in self.law.parameters.items()
        ]
        return f"{family_title(self.family)}, with {' and '.join(values)}"

    def introduce(self, work: Work) -> None:
        derived = work.recall(("fitted here", self, work.place.question))
        if derived and self.variable(work) == "T":
            return
        work.heading("Fitted model")
        method = "rank regression" if self.regression else "maximum likelihood"
        work.say(f"By {method}, ${self.variable(work)}$ is {self.in_words()}.")

    def show(self, work: Work) -> None:
        work.say(f"The fitted law is {self.in_words()}.")
