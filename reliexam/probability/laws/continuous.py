"""The named laws: their formulas as a textbook prints them. `Distributed` makes a lifetime of one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

import sympy
from sympy import Expr

from reliexam.formula import TIME, Minus, form, resolve, terms
from reliexam.formula.print.notation import Notation
from reliexam.formula.tree.written import Factors, Ratio


@dataclass(frozen=True)
class Law:
    """Its fields are its parameters. In `templates`, x is the time since `location` and p an order."""

    location: Expr = field(default=sympy.S.Zero, kw_only=True)

    title: ClassVar[str]
    templates: ClassVar[Mapping[str, str]]
    letters: ClassVar[tuple[str, ...]]
    words: ClassVar[Mapping[str, str]] = {}  # for parameters whose key is not what prose calls them

    @property
    def name(self) -> str:
        """The title as it stands inside a sentence."""
        return self.title if isinstance(self, Weibull) else self.title.lower()

    @property
    def own_parameters(self) -> dict[str, Expr]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "location"}

    @property
    def parameters(self) -> dict[str, Expr]:
        """By field, with `location` last and only if there is one."""
        return self.own_parameters | ({"location": self.location} if self.location != 0 else {})

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.location, sympy.oo

    def symbols(self, notation: Notation) -> dict[str, str]:
        """The name by which a course knows each parameter."""
        return dict(zip(self.parameters, (*self.letters, "gamma"), strict=False))

    def template(self, quantity: str) -> str | None:
        """None where the law has no formula for the quantity."""
        return self.templates.get(quantity)

    def formula(
        self, quantity: str, shown: Mapping[str, Any] | None = None, t: Any = TIME, p: Any = 0
    ) -> Expr:
        """A quantity in written form; `shown` replaces parameters by their symbols."""
        parts = self.parameters | dict(shown or {})
        template = self.template(quantity)
        assert template is not None
        if self.location != 0 and quantity in ("mean", "quantile"):
            return _plus(parts["location"], form(template, **parts, p=p))
        return form(template, **parts, x=self.elapsed(parts, t), p=p)

    def elapsed(self, shown: Mapping[str, Any], t: Any) -> Any:
        """The time since `location`."""
        return t if self.location == 0 else form("t - a", t=t, a=shown["location"])


def _plus(first: Expr, second: Expr) -> Expr:
    """A written sum that reads a − b, not a + (−b)."""
    if isinstance(second, Ratio | Factors) and isinstance(second.args[0], Minus):
        second = Minus(second.func(second.args[0].args[0], *second.args[1:]))
    return terms([first, second])


@dataclass(frozen=True)
class Exponential(Law):
    rate: Expr

    title = "Exponential"
    letters = ("lambda",)
    templates: ClassVar = {
        "reliability": "exp(-rate x)",
        "density": "rate exp(-rate x)",
        "hazard": "rate",
        "cumulative_hazard": "rate x",
        "mean": "1/rate",
        "variance": "1/rate^2",
        "sd": "1/rate",
        "quantile": "-ln(1 - p)/rate",
        "mean_residual_life": "1/rate",
    }


@dataclass(frozen=True)
class ExponentialByMean(Exponential):
    """The same law, with its formulas written in 1/rate."""

    letters = ("theta",)
    templates: ClassVar = {
        "reliability": "exp(-x/mean)",
        "density": "(1/mean) exp(-x/mean)",
        "hazard": "1/mean",
        "cumulative_hazard": "x/mean",
        "mean": "mean",
        "variance": "mean^2",
        "sd": "mean",
        "quantile": "-mean ln(1 - p)",
        "mean_residual_life": "mean",
    }

    @property
    def own_parameters(self) -> dict[str, Expr]:
        return {"mean": 1 / self.rate}


@dataclass(frozen=True)
class Weibull(Law):
    shape: Expr
    scale: Expr

    title = "Weibull"
    templates: ClassVar = {
        "reliability": "exp(-(x/scale)^shape)",
        "density": "(shape/scale) (x/scale)^(shape - 1) exp(-(x/scale)^shape)",
        "hazard": "(shape/scale) (x/scale)^(shape - 1)",
        "cumulative_hazard": "(x/scale)^shape",
        "mean": "scale Gamma(1 + 1/shape)",
        "variance": "scale^2 (Gamma(1 + 2/shape) - Gamma(1 + 1/shape)^2)",
        "quantile": "scale (-ln(1 - p))^(1/shape)",
        "mean_residual_life": "(scale/shape) exp((x/scale)^shape) uppergamma(1/shape, (x/scale)^shape)",
    }

    def symbols(self, notation: Notation) -> dict[str, str]:
        letters = (notation.weibull_shape, notation.weibull_scale, "gamma")
        return dict(zip(self.parameters, letters, strict=False))


LONGEST_ERLANG = 8  # stages whose Poisson sum is written out


@dataclass(frozen=True)
class Gamma(Law):
    shape: Expr
    rate: Expr

    title = "Gamma"
    letters = ("k", "lambda")
    templates: ClassVar = {
        "reliability": "uppergamma(shape, rate x)/Gamma(shape)",
        "density": "(rate^shape/Gamma(shape)) x^(shape - 1) exp(-rate x)",
        "hazard": "(rate^shape x^(shape - 1) exp(-rate x))/uppergamma(shape, rate x)",
        "mean": "shape/rate",
        "variance": "shape/rate^2",
        "quantile": "chi2_inv(p, 2 shape)/(2 rate)",
        "mean_residual_life": "uppergamma(shape + 1, rate x)/(rate uppergamma(shape, rate x)) - x",
    }

    @property
    def stages(self) -> int | None:
        """The shape, if it is a small whole number: the law is then Erlang's."""
        shape = resolve(self.shape)
        return int(shape) if shape.is_Integer and shape <= LONGEST_ERLANG else None

    def template(self, quantity: str) -> str | None:
        if self.stages is None or quantity not in ("reliability", "hazard", "mean_residual_life"):
            return super().template(quantity)
        if quantity != "reliability":
            return None  # these are worked out from the Poisson sum
        terms = ["1", "rate x", *(f"(rate x)^{j}/{j}!" for j in range(2, self.stages))][: self.stages]
        return "exp(-rate x)" + (f" ({' + '.join(terms)})" if self.stages > 1 else "")


@dataclass(frozen=True)
class Lognormal(Law):
    mu: Expr
    sigma: Expr

    title = "Lognormal"
    words: ClassVar = {"mu": "", "sigma": ""}
    letters = ("mu", "sigma")
    templates: ClassVar = {
        "reliability": "1 - Phi((ln(x) - mu)/sigma)",
        "density": "(1/(sigma x sqrt(2 pi))) exp(-(ln(x) - mu)^2/(2 sigma^2))",
        "hazard": "exp(-(ln(x) - mu)^2/(2 sigma^2))/(sigma x sqrt(2 pi) (1 - Phi((ln(x) - mu)/sigma)))",
        "mean": "exp(mu + sigma^2/2)",
        "variance": "exp(2 mu + sigma^2) (exp(sigma^2) - 1)",
        "quantile": "exp(mu + sigma Phi_inv(p))",
        "mean_residual_life": (
            "(exp(mu + sigma^2/2) Phi((mu + sigma^2 - ln(x))/sigma))/(1 - Phi((ln(x) - mu)/sigma)) - x"
        ),
    }


@dataclass(frozen=True)
class Normal(Law):
    mean: Expr
    sd: Expr

    title = "Normal"
    words: ClassVar = {"sd": "standard deviation"}
    letters = ("mu", "sigma")
    templates: ClassVar = {
        "reliability": "1 - Phi((x - mean)/sd)",
        "density": "(1/(sd sqrt(2 pi))) exp(-(x - mean)^2/(2 sd^2))",
        "hazard": "exp(-(x - mean)^2/(2 sd^2))/(sd sqrt(2 pi) (1 - Phi((x - mean)/sd)))",
        "mean": "mean",
        "variance": "sd^2",
        "sd": "sd",
        "quantile": "mean + sd Phi_inv(p)",
        "mean_residual_life": (
            "mean - x + (sd exp(-(x - mean)^2/(2 sd^2)))/(sqrt(2 pi) (1 - Phi((x - mean)/sd)))"
        ),
    }

    @property
    def support(self) -> tuple[Expr, Expr]:
        return -sympy.oo, sympy.oo


@dataclass(frozen=True)
class Uniform(Law):
    low: Expr
    high: Expr

    title = "Uniform"
    words: ClassVar = {"low": "lower end", "high": "upper end"}
    letters = ("a", "b")
    templates: ClassVar = {
        "reliability": "(high - x)/(high - low)",
        "density": "1/(high - low)",
        "hazard": "1/(high - x)",
        "mean": "(low + high)/2",
        "variance": "(high - low)^2/12",
        "quantile": "low + p (high - low)",
        "mean_residual_life": "(high - x)/2",
    }

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.location + self.low, self.location + self.high
