"""A lifetime one of whose parameters varies from unit to unit, with a distribution of its own."""

from functools import cached_property
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus import finish, integrate, simplified
from reliexam.derivation import Chain, Result, Rule, Work
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, name_latex, put, substituted, symbol, terms, value
from reliexam.formula.tree.special import Phi
from reliexam.lifetime.ageing.classes import Ageing
from reliexam.lifetime.ageing.classify import ageing_of
from reliexam.lifetime.ageing.verdicts import by_theorem
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, second_moment_label, variance_from
from reliexam.lifetime.numerics import by_its_values, density_from, is_closed
from reliexam.lifetime.pieces import Piece, Pieces, at_time, cases, spare_variable
from reliexam.lifetime.survival import has_reliability
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.probability.laws.continuous import Lognormal, Normal
from reliexam.theorems.events import TOTAL_PROBABILITY
from reliexam.theorems.expectation import TOTAL_EXPECTATION
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.lifetimes.composite import LEFT_AS_INTEGRAL, moment_of
from reliexam.topics.lifetimes.mixture import DHR_MIXTURE


class Randomised(Lifetime):
    """`given` is the lifetime for a fixed value of `parameter`, and `prior` is that parameter's law."""

    def __init__(self, given: Lifetime, parameter: Symbol, prior: Lifetime) -> None:
        self.given, self.parameter, self.prior = given, parameter, prior
        at = ("random", parameter.name)
        if not given.curve.has(parameter):
            raise Refusal(f"'{parameter}' does not occur in this lifetime", at=at)
        if prior.curve.has(parameter):
            raise Refusal(f"the law of '{parameter}' cannot depend on it", at=at)
        is_signed = prior.support[0] == -sympy.oo
        if is_signed and not self._may_be_negative:
            raise Refusal(
                f"a normal law would let '{parameter}' be negative; use a gamma, lognormal or uniform law",
                at=at,
            )
        taken = {variable.name for variable in (given.curve + prior.curve).free_symbols}
        lower = parameter.name.lower()
        name = spare_variable(given.curve, prior.curve, letters="xyzv").name if lower in taken else lower
        self._value = symbol(name, "real" if is_signed else "positive")
        self.estimated = given.estimated or prior.estimated
        self.notes = (*given.all_notes, *prior.all_notes)

    @property
    def _may_be_negative(self) -> bool:
        law = self.given.law
        others = [item for key, item in (law.parameters if law else {}).items() if key not in ("mu", "mean")]
        return isinstance(law, Normal | Lognormal) and not any(item.has(self.parameter) for item in others)

    @cached_property
    def _weights(self) -> Pieces:
        """The parameter's density, in `TIME`."""
        if self.prior.law is not None:
            return (self.prior.pieces[0].holding(self.prior.law.formula("density")),)
        derived = tuple(p.holding(simplified(density_from(value(p.formula)))) for p in self.prior.pieces)
        return self.prior.stated("density") or derived

    @property
    def _has_fixed_support(self) -> bool:
        return not sympy.Tuple(*self.given.support).has(self.parameter)

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.given.support if self._has_fixed_support else (sympy.S.Zero, sympy.oo)

    def _averaged(
        self, work: Work, head: Any, stem: str, formula: Expr, theorem: Rule = TOTAL_PROBABILITY
    ) -> tuple[Chain, tuple[Basic, ...]]:
        """The chain for a conditional quantity, such as `R(t`, averaged over the parameter."""
        x, name = self._value, latex(self.parameter)
        fixed = substituted(formula, {self.parameter: x})
        weights = [piece.holding(at_time(piece.formula, x)) for piece in self._weights]
        weight = Label(f"f_{{{name}}}({latex(x)})", put(cases(self._weights), {TIME: x}))
        general = form("g f", g=Label(rf"{stem} \mid {latex(x)})", fixed), f=weight)
        chain = work.chain(head, (*Piece(*self.support, fixed).around(), *self.prior.conditions))
        whole = form("integral(g, x, a, b)", g=general, x=x, a=weights[0].start, b=weights[-1].end)
        chain.by_theorem(whole, theorem)
        areas = (
            form("integral(g × f, x, a, b)", g=fixed, f=p.formula, x=x, a=p.start, b=p.end) for p in weights
        )
        chain.by_theorem(terms(areas), NAMED_LAW)
        if value(fixed).has(sympy.Piecewise, Phi, sympy.uppergamma):  # not worth a search
            work.say(LEFT_AS_INTEGRAL)
            return chain, ()
        return chain, integrate(work, chain)

    def _reliability_chain(self, work: Work, head: Any) -> tuple[Chain, tuple[Basic, ...]]:
        law, stem = self.given.law, f"{name_latex(work.notation.reliability)}(t"
        if not self._has_fixed_support:
            return self._averaged(work, head, stem, self.given.curve)
        return self._averaged(work, head, stem, law.formula("reliability") if law else self.given.survival)

    @cached_property
    def _derived(self) -> tuple[Expr, tuple[Basic, ...]]:
        chain, conditions = self._reliability_chain(Work(), "R(t)")
        return by_its_values(chain.value, self.support[0]), (*self.prior.conditions, *conditions)

    @property
    def survival(self) -> Expr:
        return self._derived[0]

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return self._derived[1]

    def _laws(self, work: Work) -> list[str]:
        name, given, prior = latex(self.parameter), self.given.law, self.prior.law
        variable, survival = self.variable(work), name_latex(work.notation.reliability)
        return [
            rf"{variable} \mid {name} \sim {law_latex(given)}"
            if given
            else rf"{survival}(t \mid {name}) = {latex(self.given.curve)}",
            rf"{name} \sim {law_latex(prior)}"
            if prior
            else f"f_{{{name}}}({latex(self._value)}) = {latex(at_time(cases(self._weights), self._value))}",
        ]

    def show(self, work: Work) -> None:
        work.display(*self._laws(work))

    def introduce(self, work: Work) -> None:
        self.open_introduction(work)
        work.say(f"The parameter ${latex(self.parameter)}$ varies from unit to unit:")
        self.show(work)

    def derive_reliability(self, work: Work) -> Chain:
        return self._reliability_chain(work, self.reliability_label(work))[0]

    def derive_density(self, work: Work) -> Chain | None:
        law = self.given.law
        if (
            law is None
            or not self._has_fixed_support
            or (has_reliability(work, self) and is_closed(self.survival))
        ):
            return None
        head = self.function_label(work, "f", meaning=density_from(self.survival))
        return self._averaged(work, head, "f(t", law.formula("density"))[0]

    def _prefers_conditioning(self, work: Work) -> bool:
        if not is_closed(self.survival):
            return True
        is_awkward = self.survival.has(sympy.exp) and self.survival.has(1 / TIME)  # as a uniform rate gives
        return self.given.law is not None and (is_awkward or not has_reliability(work, self))

    def derive_mean(self, work: Work) -> Result | None:
        if not self._prefers_conditioning(work):
            return None
        head, stem = self.moment_label(work, "E"), f"E({self.variable(work)}"
        mean = moment_of(work.scratch(), self.given, "mean").value
        return finish(work, *self._averaged(work, head, stem, mean, TOTAL_EXPECTATION))

    def derive_variance(self, work: Work) -> Result | None:
        if not self._prefers_conditioning(work):
            return None
        mean_of(work, self)
        variance, mean = (value(moment_of(work.scratch(), self.given, q).value) for q in ("variance", "mean"))
        head, stem = second_moment_label(work, self), f"E({self.variable(work)}^{{2}}"
        averaged = self._averaged(work, head, stem, simplified(variance + mean**2), TOTAL_EXPECTATION)
        return variance_from(work, self, finish(work, *averaged))

    def derive_ageing(self, work: Work) -> Ageing | None:
        if work.recall(("hazard", self)) and is_closed(self.survival):
            return None
        fixed = ageing_of(work.scratch(), self.given).value
        if not fixed.proved or "DHR" not in fixed.classes:
            return None
        word = work.notation.ageing_word("DHR")
        course = "is constant" if fixed.shape == "constant" else "decreases"
        theorem = work.reference(DHR_MIXTURE, "the closure theorem for mixtures")
        work.say(
            f"For each value of ${latex(self.parameter)}$ the hazard rate {course}, so"
            f" ${self.variable(work)}$ is a mixture of {word} lifetimes."
            f" By {theorem} it is {word} too: the weaker units fail first."
        )
        return by_theorem(work, self, "DHR", DHR_MIXTURE)
