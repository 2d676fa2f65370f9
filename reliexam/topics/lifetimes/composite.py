"""What a mixture and a standby system share: each is made of numbered lifetimes."""

import copy
import re
from collections.abc import Sequence

from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Result, Work
from reliexam.formula import Label, form, latex, name_latex, resolve, value
from reliexam.lifetime.ageing.classify import ageing_of, law_reason
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, variance_of
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.probability.laws.continuous import Exponential, Gamma, Weibull

MOST_PARTS = 30
COUNTED_AS_ZERO = "The reliability function counts such a value as zero; the mean and the variance do not."
LEFT_AS_INTEGRAL = "The integral is left as it stands, and is computed numerically where a value is needed."


class Part:
    """One of them, with its number. A named law is quoted in line; anything else gets working of its own."""

    def __init__(self, number: int, lifetime: Lifetime) -> None:
        self.number, self._is_unnamed = number, not lifetime.name
        self.lifetime = copy.copy(lifetime) if self._is_unnamed else lifetime
        self.lifetime.is_part = True
        self.number_within("")

    def number_within(self, owner: str) -> None:
        """Its subscript, which follows that of its owner if it is given: 2, or 1,2."""
        name = "_".join(filter(None, ["T", owner, str(self.number)]))
        self.is_nested, self.index = bool(owner), name_latex(name)[3:-1]
        if self._is_unnamed:
            self.lifetime.name = name

    def description(self, work: Work) -> str:
        """`T_1 ~ Exponential(λ)`, as prose."""
        own, law = f"T_{{{self.index}}}", self.lifetime.law
        if law is not None:
            return rf"${own} \sim {law_latex(law)}$"
        if self.lifetime.variable(work) == own:
            return f"${own}$, which is described below"
        return f"${own}$ is distributed as ${self.lifetime.variable(work)}$"

    def label(self, letter: str, at: Expr, meaning: Expr | None = None) -> Label:
        return Label(f"{letter}_{{{self.index}}}({latex(at, small=True)})", meaning)

    def reliability(self, work: Work) -> Expr:
        """R(t) for all t ≥ 0, as written."""
        if self.lifetime.law is None:
            function = reliability_of(work, self.lifetime).value
            if not is_closed(self.lifetime.survival):
                return Label(function.label, self.lifetime.curve)
            if self.lifetime.curve == self.lifetime.survival == value(function.pieces[0].formula):
                return function.pieces[0].formula
        return self.lifetime.written()


class Composite(Lifetime):
    def __init__(self, lifetimes: Sequence[Lifetime]) -> None:
        self.parts = [Part(number, lifetime) for number, lifetime in enumerate(lifetimes, 1)]
        self.estimated = any(part.estimated for part in self.ingredients)

    @property
    def ingredients(self) -> Sequence[Lifetime]:
        return [part.lifetime for part in self.parts]

    def open_parts(self, work: Work) -> None:
        """Begin the introduction. Its parts are T₁, T₂..., unless those letters mean something else."""
        self.open_introduction(work)
        first = work.once(("numbered parts", work.place.question), lambda: self.name).value
        if self.name and (self.is_part or first != self.name):
            words = re.findall(r"[^\W_]+", self.name.removeprefix("T_"))
            for part in self.parts:
                part.number_within("_".join(words))

    def part_moments(self, work: Work, quantity: str) -> tuple[list[Expr], tuple[Basic, ...]]:
        """Each part's mean or variance, and the conditions under which they all hold."""
        results = [moment_of(work, part.lifetime, quantity) for part in self.parts]
        return [result.value for result in results], tuple(c for result in results for c in result.conditions)

    def part_labels(self, letter: str, meanings: Sequence[Expr], exponent: str = "") -> list[Label]:
        """`E(T_1)`, `E(T_2)`..., or with an exponent `E(T_1^2)`..."""
        pairs = zip(self.parts, meanings, strict=True)
        return [Label(f"{name_latex(letter)}(T_{{{p.index}}}{exponent})", meaning) for p, meaning in pairs]

    def parts_are(self, work: Work, name: str) -> bool:
        """Whether every part is proved to be of that ageing class. If so, the sheet shows why for each."""
        found = [ageing_of(work.scratch(), lifetime).value for lifetime in self.ingredients]
        if not all(ageing.proved and name in ageing.classes for ageing in found):
            return False
        for lifetime in self.ingredients:
            if lifetime.law is None:
                ageing_of(work, lifetime)
        work.bullets(*(_why(part, work.notation.ageing_word(name)) for part in self.parts))
        return True


def moment_of(work: Work, lifetime: Lifetime, quantity: str) -> Result:
    """The `mean` or the `variance` in written form: a named law's is quoted, and any other derived."""
    if lifetime.law is None:
        return (mean_of if quantity == "mean" else variance_of)(work, lifetime).value
    return Result(lifetime.law.formula(quantity))


def second_moments(variances: Sequence[Expr], means: Sequence[Expr]) -> list[Expr]:
    return [form("v + m^2", v=v, m=m) for v, m in zip(variances, means, strict=True)]


def _why(part: Part, word: str) -> str:
    law, own = part.lifetime.law, f"$T_{{{part.index}}}$"
    if isinstance(law, Exponential):
        return f"{own} has a constant hazard rate, which counts as {word}."
    if isinstance(law, Weibull | Gamma) and (sign := sign_of(law.shape - 1)):
        shape = latex(resolve(law.shape), small=True)
        return f"{own} is {word}, being {law.name} with shape ${shape} {'>' if sign > 0 else '<'} 1$."
    return f"{own} is {word}: {law_reason(law)}" if law else f"{own} is {word}, as shown above."
