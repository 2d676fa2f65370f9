"""The reliability function of a cold standby system of any units, by convolution."""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus import integrate, sign_of, simplified
from reliexam.calculus.simplify import expanded, exponent_of
from reliexam.derivation import Chain, Work, rule
from reliexam.formula import TIME, Label, form, name_latex, number, resolve, terms, unknowns, value
from reliexam.lifetime.numerics import density_from
from reliexam.lifetime.pieces import at_time, spare_variable
from reliexam.lifetime.working.substitution import folded
from reliexam.lifetime.working.time_functions import last_line
from reliexam.probability.laws.continuous import Exponential
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.lifetimes.composite import LEFT_AS_INTEGRAL, Part
from reliexam.topics.lifetimes.standby.convolution import standby_reliability
from reliexam.topics.lifetimes.standby.convolution_tails import as_survival, standby_tails
from reliexam.topics.lifetimes.standby.one_family import Route

CONVOLUTION = rule("standby_convolution", "conditioning on the time at which the first unit fails")
HIGHEST_DEGREE = 13  # beyond it the closed form is too long to read, and slow to find


def decay_rates(curves: Iterable[Expr]) -> list[Expr] | None:
    """The rates, if every R(t) is a sum of terms c t^k e^(−rate t), as their convolutions then are."""
    rates = []
    for curve in curves:
        for term in sympy.Add.make_args(expanded(curve, TIME)):
            exponent = exponent_of(term)
            rates.append(-exponent.diff(TIME))
            factor = sympy.powsimp(term * sympy.exp(-exponent))
            if rates[-1].has(TIME) or not factor.is_polynomial(TIME):
                return None
            if unknowns(term) == [TIME] and sympy.degree(factor, TIME) > HIGHEST_DEGREE:
                return None
    return list(dict.fromkeys(rates))


class Convolved(Route):
    """Any units: one integral for each spare, from the last pair backwards."""

    @cached_property
    def _rates(self) -> list[Expr] | None:
        return decay_rates(part.lifetime.curve for part in self.parts)

    @cached_property
    def _equal_rates(self) -> dict[Basic, Expr]:
        """Numbers for rates that differ only in name, since the general formula would divide by zero."""
        twins = [pair for pair in combinations(self._rates or (), 2) if sign_of(pair[0] - pair[1]) == 0]
        return {known: resolve(known) for known in sympy.Tuple(*twins).free_symbols}

    @property
    def conditions(self) -> tuple[Basic, ...]:
        curves = [expanded(part.lifetime.curve, TIME) for part in self.parts] if self._rates else []
        rates = [{-exponent_of(term) / TIME for term in sympy.Add.make_args(curve)} for curve in curves]
        pairs = [(a, b) for own, other in combinations(rates, 2) for a in own for b in other]
        distinct = sorted((sympy.Ne(a, b) for a, b in pairs if sign_of(a - b) is None), key=str)
        return (*super().conditions, *dict.fromkeys(distinct))

    @cached_property
    def _tabulated(self) -> list[Expr] | None:
        if self._rates or unknowns(TIME, self.switch, *(p.lifetime.curve for p in self.parts)) != [TIME]:
            return None
        units, switch = [part.lifetime.numerics for part in self.parts], number(self.switch)
        return list(map(as_survival, standby_reliability(units, switch), standby_tails(units, switch)))

    @cached_property
    def survival(self) -> Expr:
        return self._tabulated[0] if self._tabulated else self._stages(Work(), "R(t)").value

    @property
    def support(self) -> tuple[Expr, Expr]:
        starts, ends = zip(
            *((p.lifetime.pieces[0].start, p.lifetime.pieces[-1].end) for p in self.parts), strict=True
        )
        starts = tuple(sympy.S.Zero if start == -sympy.oo else start for start in starts)
        return sympy.Add(*starts) if self.switch == 1 else starts[0], sympy.Add(*ends)

    def _density(self, part: Part, survival: Expr) -> Expr:
        law = part.lifetime.law
        if law is not None and not self._rates and not value(survival).has(sympy.Piecewise):
            return folded(law.formula("density"))
        return simplified(density_from(value(survival)))

    def explain(self, work: Work, running: Expr) -> None:
        work.say(
            "Either the unit in use survives to $t$, or it fails at some time"
            f" ${running}$,{'' if self.switch == 1 else ' the switch works,'} and what is left"
            f" survives the remaining time $t - {running}$."
        )

    def convolution(self, own: Expr, density: Expr, rest: Expr, running: Expr) -> Expr:
        area = form("integral(f × R, u, 0, t)", f=density, R=rest, u=running, t=TIME)
        return terms([own, self.switched(area)])

    def _stages(self, work: Work, head: Any) -> Chain:
        letter, last = name_latex(work.notation.reliability), self.parts[-1]
        curves = [part.reliability(work).xreplace(self._equal_rates) for part in self.parts]
        running = spare_variable(self.switch, *curves)
        self.explain(work, running)
        spare, stem = curves[-1], f"{letter}_{{{last.index}}}"
        for index in reversed(range(len(self.parts) - 1)):
            part, own = self.parts[index], curves[index]
            density = at_time(self._density(part, own), running)
            rest = at_time(spare, form("t - u", t=TIME, u=running))
            named = part.label(letter, TIME, own), part.label("f", running, density)
            lines = [(*named, Label(f"{stem}(t - {running})", rest))]
            if not any(value(formula).has(sympy.Piecewise) for formula in (own, spare)):
                lines.append((own, density, lines[0][2] if isinstance(spare, Label) else rest))
            between = [r"\ldots"] * (last.number > part.number + 1)
            joined = (";" if part.is_nested else ",").join([part.index, *between, last.index])
            stem = f"{letter}_{{{joined}}}"
            truth = self._tabulated[index] if self._tabulated else None
            chain = work.chain(
                Label(f"{stem}(t)", truth) if index else head, self.conditions, 1e-6 if truth else None
            )
            for (first, weight, second), reason in zip(lines, (CONVOLUTION, NAMED_LAW), strict=False):
                chain.by_theorem(self.convolution(first, weight, second, running), reason)
            if self._rates:
                integrate(work, chain)
            spare = last_line(chain) if self._rates else Label(f"{stem}(t)", truth or chain.value)
        return chain

    def derive(self, work: Work, head: Label) -> Chain:
        chain = self._stages(work, head)
        laws = [part.lifetime.law for part in self.parts]
        rates = [law.rate for law in laws if isinstance(law, Exponential) and law.location == 0]
        if len(rates) == len(laws) == 2 and (rates[0] - rates[1]).free_symbols:
            share = form("c/(b - a)", c=self.switched(rates[0]), a=rates[0], b=rates[1])
            chain.equals(
                form("exp(-a t) + c (exp(-a t) - exp(-b t))", a=rates[0], b=rates[1], c=share, t=TIME)
            )
        if not self._rates:
            work.say(LEFT_AS_INTEGRAL)
        return chain
