"""A lifetime that is given by a formula for its hazard rate, density, reliability function or c.d.f."""

from functools import cached_property
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, integrate, length, simplified
from reliexam.calculus.finishing import strongest
from reliexam.derivation import Chain, Result, Work, rule
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, equal, form, latex, unknowns, value
from reliexam.lifetime.hazard import GIVEN, accumulated
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.moments import mean_of, second_moment_label, variance_from
from reliexam.lifetime.numerics import by_its_values, is_closed, is_elementary
from reliexam.lifetime.pieces import Piece, Pieces, at_time, cases, integral_over, ordering, spare_variable
from reliexam.lifetime.working.sections import sum_of_areas
from reliexam.lifetime.working.time_functions import last_line
from reliexam.theorems.events import COMPLEMENT
from reliexam.theorems.expectation import EXPECTATION
from reliexam.topics.lifetimes.stated.validity import NOUNS, check_hazard_total, check_values, density_fault

FROM_HAZARD = rule("reliability_from_hazard", "R(t) is the exponential of minus the cumulative hazard")
FROM_DENSITY = rule("reliability_from_density", "R(t) is the area under the density beyond t")
JOINED = rule("pieces_joined", "the pieces put together")


class Stated(Lifetime):
    def __init__(self, kind: str, given: Pieces) -> None:
        self.kind, self.given = kind, given
        check_values(kind, given)
        if kind == "hazard":
            check_hazard_total(*self._derived)
        elif kind == "density" and not self._awaits_constant:
            self._require_total_of_one()

    @cached_property
    def _total(self) -> tuple[Expr, tuple[Basic, ...]]:
        paper = Work()
        chain = paper.chain(integral_over(self.given), ordering(self.given))
        conditions = integrate(paper, chain)
        return chain.value, conditions

    @property
    def _awaits_constant(self) -> bool:
        """Whether a free constant only scales the density: a first question may well ask for its value."""
        free = set(unknowns(self._total[0]))
        formula = value(cases(self.given))
        return any(not simplified(formula / constant).has(constant) for constant in free)

    def _require_total_of_one(self) -> None:
        total, conditions = self._total
        if not equal(total, 1, (*conditions, *ordering(self.given))):
            raise density_fault(total)

    @cached_property
    def _derived(self) -> tuple[Pieces, tuple[Basic, ...]]:
        if self.kind == "density":
            self._require_total_of_one()
        if self.kind == "hazard" and len(self.given) > 1:
            totals = accumulated(Work(), self, self.given)
            return tuple(p.holding(sympy.exp(-value(p.formula))) for p in totals), ()
        pieces, conditions = [], list[Basic]()
        for index, piece in enumerate(self.given):
            chain, needs = self._derive_piece(Work(), "R(t)", index)
            pieces.append(piece.holding(chain.value))
            conditions += needs
        return tuple(pieces), strongest(condition for condition in conditions if not condition.has(TIME))

    @cached_property
    def pieces(self) -> Pieces:
        first, *later = self._derived[0]
        opening = first.holding(by_its_values(first.formula, first.start))
        return (opening, *(piece.holding(by_its_values(piece.formula)) for piece in later))

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return self._derived[1]

    @cached_property
    def survival(self) -> Expr:
        return value(cases(self.pieces))

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.given[0].start, self.given[-1].end

    def stated(self, quantity: str) -> Pieces | None:
        return self.given if quantity == self.kind else None

    def _label(self, work: Work, at: Expr = TIME, meaning: Any = None) -> Label:
        letters = {"hazard": work.notation.hazard, "reliability": work.notation.reliability, "cdf": "F"}
        return self.function_label(work, letters.get(self.kind, "f"), at, meaning)

    def show(self, work: Work) -> None:
        span = rf", \quad {self.given[0].span}" if len(self.given) == 1 else ""
        work.display(f"{latex(self._label(work))} = {latex(cases(self.given))}{span}")

    def introduce(self, work: Work) -> None:
        # A reliability function is stated under its own heading.
        if self.kind != "reliability" and not work.recall(("shown", self.name)):
            self.open_introduction(work)
            work.say(f"{self.subject(work)} has the {NOUNS[self.kind]}")
            self.show(work)

    def _derive_piece(self, work: Work, head: Any, index: int) -> tuple[Chain, tuple[Basic, ...]]:
        piece, running = self.given[index], spare_variable(cases(self.given))
        chain = work.chain(head, (*ordering(self.given), *piece.around()))
        if self.kind == "reliability":
            return chain.equals(piece.formula, GIVEN), ()
        if self.kind == "cdf":
            chain.equals(form("1 - F", F=self._label(work, meaning=piece.formula)), COMPLEMENT)
            chain.equals(form("1 - F", F=piece.formula), GIVEN)
            simpler = simplified(chain.value)
            return (chain.equals(simpler) if length(simpler) < length(chain.line) else chain), ()
        if self.kind == "hazard":
            template, reason = "exp(-area)", FROM_HAZARD
            stretch: Pieces = (Piece(piece.start, TIME, piece.formula),)
        else:
            template, reason = "area", FROM_DENSITY
            stretch = (Piece(TIME, piece.end, piece.formula), *self.given[index + 1 :])
        whole = self._label(work, running, at_time(value(cases(self.given)), running))
        general = form("integral(g, u, a, b)", g=whole, u=running, a=stretch[0].start, b=stretch[-1].end)
        chain.by_theorem(form(template, area=general), reason)
        chain.by_theorem(form(template, area=integral_over(stretch, running)), GIVEN)
        if "_derived" in vars(self) and not is_closed(self.pieces[index].formula):  # the search failed before
            work.say("This integral has no closed form; it is computed numerically where a value is needed.")
            return chain, self.conditions
        return chain, integrate(work, chain)

    def derive_reliability(self, work: Work) -> Chain:
        head = self.reliability_label(work)
        if len(self.given) == 1:
            return self._derive_piece(work, head, 0)[0]
        if self.kind == "reliability":
            return work.chain(head, ordering(self.given)).equals(cases(self.given), GIVEN)
        inside = (*ordering(self.given), *Piece(*self.support, head).around())
        if self.kind == "hazard":
            work.say("First the cumulative hazard, piece by piece:")
            totals = accumulated(work, self, self.given)
            total = self.function_label(work, work.notation.cumulative_hazard, meaning=cases(totals))
            chain = work.chain(head, inside).equals(form("exp(-H)", H=total), FROM_HAZARD)
            return chain.equals(cases(tuple(p.holding(form("exp(-H)", H=p.formula)) for p in totals)), JOINED)
        lines = []
        for index, piece in enumerate(self.given):
            work.say(f"For ${piece.span}$:")
            lines.append(piece.holding(last_line(self._derive_piece(work, head, index)[0])))
        work.say("Altogether:")
        return work.chain(head, inside).equals(cases(tuple(lines)), JOINED)

    @property
    def _is_simpler_by_density(self) -> bool:
        is_polynomial = all(value(piece.formula).is_polynomial(TIME) for piece in self.given)
        return self.kind == "density" and (is_polynomial or not is_elementary(self.survival))

    def _moment(self, work: Work, head: Any, weight: Expr) -> Result:
        chain = work.chain(head, (*ordering(self.given), *self.conditions))
        density = self._label(work, meaning=cases(self.given))
        chain.equals(integral_over([Piece(*self.support, form("w f", w=weight, f=density))]), EXPECTATION)
        weighted = [piece.holding(form("w × f", w=weight, f=piece.formula)) for piece in self.given]
        if len(weighted) > 1:
            return sum_of_areas(work, chain, weighted)
        chain.by_theorem(integral_over(weighted), GIVEN)
        return finish(work, chain, (*self.conditions, *integrate(work, chain)))

    def derive_mean(self, work: Work) -> Result | None:
        return self._moment(work, self.moment_label(work, "E"), TIME) if self._is_simpler_by_density else None

    def derive_variance(self, work: Work) -> Result | None:
        if not self._is_simpler_by_density:
            return None
        mean_of(work, self)
        return variance_from(work, self, self._moment(work, second_moment_label(work, self), TIME**2))


def without_idle_ends(kind: str, pieces: Pieces) -> Pieces:
    """Without the first pieces in which nothing can fail yet, and the last ones in which nothing is left."""
    before, after = {"hazard": (0, sympy.oo), "density": (0, 0), "reliability": (1, 0), "cdf": (0, 1)}[kind]
    kept = list(pieces)
    while kept and value(kept[0].formula) == before:
        kept.pop(0)
    while kept and value(kept[-1].formula) == after:
        kept.pop()
    if not kept:
        raise Refusal(
            f"this is no {NOUNS[kind]}: no unit would fail at any finite, positive time", at=(kind,)
        )
    return tuple(kept)
