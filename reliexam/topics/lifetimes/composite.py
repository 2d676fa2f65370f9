"""The lifetimes of which a mixture or a standby system is made."""

import copy
import re
from collections.abc import Sequence

from sympy import Basic, Expr

from reliexam.calculus import sign_of
from reliexam.derivation import Result, Work
from reliexam.formula import Label, latex, name_latex, resolve, value
from reliexam.lifetime.ageing.classify import ageing_of, law_reason
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, variance_of
from reliexam.lifetime.numerics import is_closed
from reliexam.lifetime.survival import reliability_of
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.probability.laws.continuous import Exponential, Gamma, Weibull

MOST_PARTS = 30
COUNTED_AS_ZERO = "The reliability function counts such a value as zero; the mean and the variance do not."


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

    def moment(self, work: Work, quantity: str) -> Result:
        """The `mean` or the `variance`; its value is in written form."""
        if self.lifetime.law is None:
            return (mean_of if quantity == "mean" else variance_of)(work, self.lifetime).value
        return Result(self.lifetime.law.formula(quantity))


def numbered(lifetimes: Sequence[Lifetime]) -> list[Part]:
    return [Part(number, lifetime) for number, lifetime in enumerate(lifetimes, 1)]


def open_parts(work: Work, owner: Lifetime, parts: Sequence[Part]) -> None:
    """Begin the owner's introduction. Its parts are T₁, T₂..., unless those letters mean something else."""
    owner.open_introduction(work)
    first = work.once(("numbered parts", work.place.question), lambda: owner.name).value
    if owner.name and (owner.is_part or first != owner.name):
        words = re.findall(r"[^\W_]+", owner.name.removeprefix("T_"))
        for part in parts:
            part.number_within("_".join(words))


def moments(work: Work, parts: Sequence[Part], quantity: str) -> tuple[list[Expr], tuple[Basic, ...]]:
    """Each part's mean or variance, and the conditions under which they all hold."""
    results = [part.moment(work, quantity) for part in parts]
    return [result.value for result in results], tuple(c for result in results for c in result.conditions)


def moment_label(part: Part, letter: str, meaning: Expr, exponent: str = "") -> Label:
    """`E(T_1)`, or with an exponent `E(T_1^2)`."""
    return Label(f"{name_latex(letter)}(T_{{{part.index}}}{exponent})", meaning)


def share_classes(work: Work, parts: Sequence[Part], name: str) -> bool:
    """Whether every part is proved to be of that ageing class. If so, the sheet shows why for each."""
    found = [ageing_of(work.scratch(), part.lifetime).value for part in parts]
    if not all(ageing.proved and name in ageing.classes for ageing in found):
        return False
    for part in parts:
        if part.lifetime.law is None:
            ageing_of(work, part.lifetime)
    work.bullets(*(_why(work, part, work.notation.ageing_word(name)) for part in parts))
    return True


def _why(work: Work, part: Part, word: str) -> str:
    law, own = part.lifetime.law, f"$T_{{{part.index}}}$"
    if isinstance(law, Exponential):
        return f"{own} has a constant hazard rate, which counts as {word}."
    if isinstance(law, Weibull | Gamma) and (sign := sign_of(law.shape - 1)):
        shape = latex(resolve(law.shape), small=True)
        return f"{own} is {word}, being {law.name} with shape ${shape} {'>' if sign > 0 else '<'} 1$."
    return f"{own} is {word}: {law_reason(law)}" if law else f"{own} is {word}, as shown above."
