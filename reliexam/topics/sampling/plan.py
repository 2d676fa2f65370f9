"""Sampling plans: their data, and their chances of acceptance in floating point."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Model, Work, capital, listed
from reliexam.formula import decimal, latex, number
from reliexam.formula.tree.special import NoncentralTCdf
from reliexam.probability.laws.discrete import CountLaw
from reliexam.probability.tables import normal_cdf, normal_deviate
from reliexam.topics.sampling.laws import Distribution, sample_law, units_in_lot

NO_ACCEPTANCE = -1  # the acceptance number of a stage at which the lot cannot be accepted


def variables_title(sigma_known: bool) -> str:
    return f"Sampling plan for variables, $\\sigma$ {'known' if sigma_known else 'unknown'}"


def fact(name: str, quantity: Any, noun: str) -> str:
    """`sample size $n = 50$`; a symbol of that very name is not equated with itself."""
    shown = latex(quantity)
    return f"{noun} ${name if shown == name else f'{name} = {shown}'}$"


class Plan(Model):
    """What plans by attributes and by variables share. Stages count from 0 in the code, from 1 on paper."""

    noun = "a sampling plan"
    sizes: tuple[int, ...]
    lot: int | None
    distribution: Distribution = "normal"  # of the count, or of the measurements

    @property
    def stages(self) -> int:
        return len(self.sizes)

    @cached_property
    def inspected(self) -> tuple[int, ...]:
        """The units inspected by the end of each stage."""
        return tuple(accumulate(self.sizes))

    @property
    def discrete_lot(self) -> int:
        """The lot size if only fractions M/N of it can be nonconforming, otherwise 0."""
        return (self.lot or 0) if self.distribution == "hypergeometric" else 0

    @property
    def has_power_terms(self) -> bool:
        """Whether its probabilities are sums of terms in powers of p, which can be gathered."""
        return self.distribution in ("binomial", "poisson")

    @property
    def title(self) -> str:
        raise NotImplementedError

    @property
    def brief(self) -> str:
        """The plan's numbers, as prose for a legend."""
        raise NotImplementedError

    def require_numbers(self) -> None:
        """Refuse a search, a curve or a decision if the plan holds a symbol."""

    def accepted_by_stage(self, p: float, tables: bool = False) -> list[float]:
        raise NotImplementedError

    def acceptance(self, p: float, tables: bool = False) -> float:
        return sum(self.accepted_by_stage(p, tables))

    def exact(self) -> "AttributesPlan | None":
        """The same plan under the distribution that this one approximates, if it approximates any."""
        return None

    def data(self) -> list[str]:
        """The plan's numbers and what they are, as prose."""
        raise NotImplementedError

    def is_certain(self, p: float | None) -> bool:
        """Whether lots of this quality leave nothing to chance."""
        return p == 0 or (p == 1 and self.distribution != "poisson")

    def subscript(self, stage: int) -> str:
        return f"_{stage + 1}" if self.stages > 1 else ""

    def state(self, work: Work) -> None:
        lot = [fact("N", self.lot, "lot size")] if self.lot else []
        facts = [*self.data(), *lot]
        if self.stages > 1:
            work.bullets(*map(capital, facts))
        else:
            work.say(f"The plan has {listed(facts)}.")

    def show(self, work: Work) -> None:
        self.state(work)


@dataclass(eq=False)
class AttributesPlan(Plan):
    """The acceptance and rejection numbers apply to the count over all samples so far."""

    sizes: tuple[int, ...]
    accept: tuple[int, ...]
    reject: tuple[int, ...]
    distribution: Distribution = "binomial"
    lot: int | None = None

    @property
    def title(self) -> str:
        return f"{ {1: 'Single', 2: 'Double'}.get(self.stages, 'Multiple') } sampling plan for attributes"

    @property
    def brief(self) -> str:
        if self.stages > 2:
            return f"{self.stages} stages"
        n, c = (", ".join(map(str, numbers)) for numbers in (self.sizes, self.accept))
        return f"$n = {n}$, $c = {c}$" if self.stages == 1 else f"$n = ({n})$, $c = ({c})$"

    def law(self, stage: int, p: float, found: int = 0) -> CountLaw:
        """The law of a stage's count, after `found` nonconforming units in the samples before it."""
        size, lot = self.sizes[stage], self.discrete_lot
        left = lot - self.inspected[stage] + size
        return sample_law(self.distribution, size, p, left, units_in_lot(lot, p) - found)

    def undecided_counts(self, stage: int, p: float | None = None) -> range:
        """The counts so far that call for another sample, less those that this lot cannot give."""
        low, high = self.accept[stage] + 1, self.reject[stage] - 1
        if self.distribution != "poisson":
            most = self.undecided_counts(stage - 1).stop - 1 if stage else 0
            high = min(high, most + self.sizes[stage])
        if self.discrete_lot and p is not None:
            units = units_in_lot(self.discrete_lot, p)
            low, high = max(low, self.inspected[stage] - self.discrete_lot + units), min(high, units)
        return range(low, high + 1)

    def accepted_by_stage(self, p: float, tables: bool = False) -> list[float]:
        undecided, accepted = {0: 1.0}, []
        for stage, c in enumerate(self.accept):
            counts = self.undecided_counts(stage, p)
            total, carried = 0.0, defaultdict[int, float](float)
            for found, chance in undecided.items():
                law = self.law(stage, p, found)
                total += chance * law.at_most(c - found, tables)
                if counts and counts[-1] >= found:
                    for more, mass in enumerate(law.masses(counts[-1] - found, tables)):
                        if found + more in counts:
                            carried[found + more] += chance * mass
            accepted.append(total)
            undecided = carried
        return accepted

    def exact(self) -> "AttributesPlan | None":
        distribution: Distribution = "hypergeometric" if self.lot else "binomial"
        return None if distribution == self.distribution else replace(self, distribution=distribution)

    def data(self) -> list[str]:
        keys = {"n": self.sizes, "c": self.accept, "r": self.reject}
        nouns = ["sample size", "acceptance number", *["rejection number"] * (self.stages > 1)]
        return [self._numbers(*key, noun) for key, noun in zip(keys.items(), nouns, strict=False)]

    def _numbers(self, name: str, numbers: tuple[int, ...], noun: str) -> str:
        texts = [r"\text{none}" if x == NO_ACCEPTANCE else str(x) for x in numbers]
        if self.stages == 1:
            return fact(name, numbers[0], noun)
        if self.stages == 2:
            return f"{noun}s ${name}_1 = {texts[0]}$ and ${name}_2 = {texts[1]}$"
        return f"{noun}s ${name}_i = {', '.join(texts)}$"

    def show(self, work: Work) -> None:
        if self.stages == 1:
            self.state(work)
            return
        accept = ["none" if c == NO_ACCEPTANCE else f"${c}$" for c in self.accept]
        work.table(
            ["Stage $i$", "Sample size $n_i$", "Units so far", "Acceptance no. $c_i$", "Rejection no. $r_i$"],
            [[i + 1, n, self.inspected[i], accept[i], self.reject[i]] for i, n in enumerate(self.sizes)],
        )
        if self.lot:
            work.say(f"The lot size is $N = {self.lot}$.")

    def summary(self) -> dict[str, Any]:
        if self.stages > 1:
            return super().summary()
        return {"n": sympy.Integer(self.sizes[0]), "c": sympy.Integer(self.accept[0])}


@dataclass(eq=False)
class VariablesPlan(Plan):
    """`fitted_to` is the producer's point (AQL, α) from which `k` was computed, if it was."""

    sizes: tuple[int, ...]
    k: Expr
    sigma_known: bool
    lot: int | None = None
    fitted_to: tuple[Expr, Expr] | None = None

    @property
    def title(self) -> str:
        return variables_title(self.sigma_known)

    @property
    def brief(self) -> str:
        spread = "known" if self.sigma_known else "unknown"
        return f"$n = {self.sizes[0]}$, $k = {latex(decimal(self.k, 4))}$, $\\sigma$ {spread}"

    def accepted_by_stage(self, p: float, tables: bool = False) -> list[float]:
        if p in (0, 1):
            return [1 - p]
        n, k, z = self.sizes[0], number(self.k), normal_deviate(p, tables)
        if self.sigma_known:
            return [normal_cdf(math.sqrt(n) * (z - k), tables)]
        return [NoncentralTCdf.tail(None, True, k * math.sqrt(n), n - 1, z * math.sqrt(n))]

    def data(self) -> list[str]:
        return [fact("n", self.sizes[0], "sample size"), fact("k", decimal(self.k), "acceptance constant")]

    def summary(self) -> dict[str, Any]:
        return {"n": sympy.Integer(self.sizes[0]), "k": self.k}
