"""A law fitted to life data. It is a lifetime like any other, and its answer is its parameters."""

from typing import Any, Literal

from sympy import Expr

from reliexam.derivation import Work, listed, stated
from reliexam.formula import latex, resolve, unknowns
from reliexam.probability.laws.continuous import Exponential, Law, Lognormal, Normal, Weibull
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.nonparametric.ranks import Positions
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


def _stated(estimate: Expr) -> str:
    return latex(estimate, small=True) if unknowns(estimate) else stated(estimate)


class Fitted(Distributed):
    noun = "a fitted model, as fit(data, weibull) gives"

    def __init__(
        self, law: Law, data: LifeData, family: Family, positions: Positions | None, r_squared: Expr | None
    ) -> None:
        """By regression on those `positions`, or else by maximum likelihood."""
        super().__init__(law, estimated=positions is None)
        self.data = data
        self.family = family
        self.positions = positions
        self.r_squared = r_squared

    def summary(self) -> dict[str, Any]:
        quality = {"r_squared": self.r_squared} if self.positions else {}
        return {key: resolve(estimate) for key, estimate in self.law.parameters.items()} | quality

    def in_words(self) -> str:
        """`Weibull, with shape β̂ ≈ 2.1 and scale η̂ ≈ 81.9`."""
        law = self.law
        values = [f"{law.words.get(key, key)} ${_stated(x)}$".strip() for key, x in law.parameters.items()]
        return f"{law.name}, with {listed(values)}"

    def introduce(self, work: Work) -> None:
        derived = work.recall(("fitted here", self, work.place.question))
        if derived and self.variable(work) == "T":
            return
        work.heading("Fitted model")
        method = "rank regression" if self.positions else "maximum likelihood"
        work.say(f"By {method}, ${self.variable(work)}$ is {self.in_words()}.")

    def show(self, work: Work) -> None:
        work.say(f"The fitted law is {self.in_words()}.")
