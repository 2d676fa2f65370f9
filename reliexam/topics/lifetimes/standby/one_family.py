"""The reliability function of a cold standby system whose units add up within one family."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import sympy
from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Chain, Work, rule, rules
from reliexam.formula import TIME, Label, factors, form, power, terms, value
from reliexam.lifetime.pieces import spare_variable
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.probability.laws.continuous import Exponential, Gamma, Law, Normal
from reliexam.theorems.events import TOTAL_PROBABILITY
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.lifetimes.composite import Part

POISSON_FAILURES = rule("standby_poisson", "failures of like exponential units form a Poisson process")


@dataclass
class Route:
    parts: Sequence[Part]
    switch: Expr

    @property
    def survival(self) -> Expr:
        raise NotImplementedError

    @property
    def support(self) -> tuple[Expr, Expr]:
        return sympy.S.Zero, sympy.oo

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return tuple(condition for part in self.parts for condition in part.lifetime.conditions)

    def derive(self, work: Work, head: Label) -> Chain:
        raise NotImplementedError

    def switched(self, formula: Expr, count: int = 1) -> Expr:
        """The formula times the chance that so many switch-overs work."""
        return formula if self.switch == 1 or count == 0 else factors([power(self.switch, count), formula])


@dataclass
class PoissonRoute(Route):
    """Like exponential units: the system survives j failures if it has j spares and the switch holds."""

    rate: Expr

    @cached_property
    def _terms(self) -> Expr:
        events = factors([*([] if self.switch == 1 else [self.switch]), self.rate, TIME])
        later = (form("x^j/j!", x=events, j=j) for j in range(2, len(self.parts)))
        return form("exp(-rate t) sum", rate=self.rate, t=TIME, sum=terms([1, events, *later]))

    @cached_property
    def survival(self) -> Expr:
        return value(self._terms)

    def derive(self, work: Work, head: Label) -> Chain:
        spares, count = len(self.parts) - 1, spare_variable(self.survival, letters="jik")
        failures = "one failure has" if spares == 1 else f"{spares} failures have"
        work.say(
            "While the system runs, failures arrive as a Poisson process with the units' common rate. It"
            f" works at time $t$ if at most {failures} occurred"
            + ("." if self.switch == 1 else ", and the switch has worked after each.")
        )
        chance = form("exp(-rate t) ((rate t)^j/j!)", rate=self.rate, t=TIME, j=count)
        term = chance if self.switch == 1 else form("q^j chance", q=self.switch, j=count, chance=chance)
        chain = work.chain(head).equals(form("sum(f, j, 0, n)", f=term, j=count, n=spares), POISSON_FAILURES)
        return chain.equals(self._terms)


@dataclass
class Additive(Route):
    """Gamma units of one rate, or normal units: `sums` holds the laws of the first j lifetimes added up."""

    sums: Sequence[Law]

    def _weighted(self, formulas: Sequence[Expr]) -> Expr:
        if self.switch == 1:
            return formulas[-1]
        stopped = [form("(1 - q) R", q=self.switch, R=formula) for formula in formulas[:-1]]
        return terms(self.switched(formula, j) for j, formula in enumerate([*stopped, formulas[-1]]))

    @cached_property
    def survival(self) -> Expr:
        return value(self._weighted([law.formula("reliability") for law in self.sums]))

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.sums[0].support

    def derive(self, work: Work, head: Label) -> Chain:
        names = [" + ".join(f"T_{{{p.index}}}" for p in self.parts[: j + 1]) for j in range(len(self.parts))]
        family = "normal lifetimes" if isinstance(self.sums[0], Normal) else "gamma lifetimes of one rate"
        work.say(f"A sum of independent {family} is of the same family:")
        first = len(names) - 1 if self.switch == 1 else 1
        work.display(
            *(rf"{n} \sim {law_latex(law)}" for n, law in zip(names[first:], self.sums[first:], strict=True))
        )
        formulas = [law.formula("reliability") for law in self.sums]
        labels = [Label(f"P({name} > t)", formula) for name, formula in zip(names, formulas, strict=True)]
        reason = rules.DEFINITION if self.switch == 1 else TOTAL_PROBABILITY
        return (
            work.chain(head)
            .equals(self._weighted(labels), reason)
            .equals(self._weighted(formulas), NAMED_LAW)
        )


def _gamma_of(law: Law | None) -> Gamma | None:
    if law is None or law.location != 0:
        return None
    if isinstance(law, Exponential):
        return Gamma(sympy.S.One, law.rate)
    return law if isinstance(law, Gamma) else None


def closed_route(parts: Sequence[Part], switch: Expr) -> Route | None:
    laws = [part.lifetime.law for part in parts]
    gammas = [gamma for law in laws if (gamma := _gamma_of(law))]
    if len(gammas) == len(laws) and all(sign_of(gamma.rate - gammas[0].rate) == 0 for gamma in gammas):
        if all(isinstance(law, Exponential) for law in laws):
            return PoissonRoute(parts, switch, gammas[0].rate)
        shapes = accumulate(gamma.shape for gamma in gammas)
        return Additive(parts, switch, [Gamma(shape, gammas[0].rate) for shape in shapes])
    normals = [law for law in laws if isinstance(law, Normal)]
    if len(normals) == len(laws):
        sums = accumulate(normals, lambda a, b: Normal(a.mean + b.mean, sympy.sqrt(a.sd**2 + b.sd**2)))
        return Additive(parts, switch, list(sums))
    return None
