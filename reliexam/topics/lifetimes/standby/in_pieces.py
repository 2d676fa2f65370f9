"""The reliability function of a unit and its spare whose formulas change with time, as a uniform's does."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

import sympy
from sympy import Expr

from reliexam.calculus import integrate, simplified
from reliexam.calculus.simplify import expanded
from reliexam.derivation import Chain, Work
from reliexam.errors import Refusal
from reliexam.formula import TIME, Label, form, latex, name_latex, resolve, terms, unknowns, value
from reliexam.lifetime.pieces import (
    Piece,
    Pieces,
    at_time,
    between_cuts,
    cases,
    order,
    padded,
    piece_at,
    spare_variable,
)
from reliexam.lifetime.working.time_functions import last_line
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.lifetimes.composite import Part
from reliexam.topics.lifetimes.standby.any_units import CONVOLUTION, Convolved, decay_rates
from reliexam.topics.lifetimes.stated.model import JOINED

MOST_PIECES = 5


def _resolved(part: Part) -> Pieces:
    return tuple(Piece(*map(resolve, (p.start, p.end, p.formula))) for p in part.lifetime.pieces)


def _corners(pieces: Pieces) -> set[Expr]:
    return {end for piece in pieces for end in (piece.start, piece.end) if end != sympy.oo}


class InPieces(Convolved):
    """One convolution for each stretch of time on which the same pieces of the two units overlap."""

    @cached_property
    def _unit(self) -> Pieces:
        return _resolved(self.parts[0])

    @cached_property
    def _spare(self) -> Pieces:
        return padded(_resolved(self.parts[1]), 1, 0)

    @cached_property
    def stretches(self) -> list[Piece]:
        """Each holds a time inside it, by which its pieces are chosen."""
        own = _corners(self._unit)
        cuts = sorted({a + b for a, b in product(own, _corners(self._spare))}, key=str)
        spans = between_cuts(cuts, *map(resolve, self.support))
        return [Piece(a, b, a + 1 if b == sympy.oo else (a + b) / 2) for a, b in spans]

    def _overlaps(self, time: Expr) -> Iterator[tuple[Piece, Piece, Expr, Expr]]:
        """Each piece of the unit and of the spare, with the failure times for which both apply."""
        for own, spare in product(self._unit, self._spare):
            first = own.start if order(own.start, time - spare.end) == 1 else TIME - spare.end
            last = own.end if order(own.end, time - spare.start) == -1 else TIME - spare.start
            if spare.formula != 0 and order(*(end.xreplace({TIME: time}) for end in (first, last))) == -1:
                yield own, spare, first, last

    def _on(self, work: Work, head: Label, stretch: Piece, running: Expr) -> Chain:
        earlier = form("t - u", t=TIME, u=running)
        areas = terms(
            form(
                "integral(f × R, u, a, b)" if spare.formula != 1 else "integral(f, u, a, b)",
                f=at_time(simplified(-own.formula.diff(TIME)), running),
                R=at_time(spare.formula, earlier),
                u=running,
                a=first,
                b=last,
            )
            for own, spare, first, last in self._overlaps(stretch.formula)
        )
        alone = piece_at(padded(self._unit, 1, 0), stretch.formula)
        assert alone is not None
        parts = [alone.formula, self.switched(areas)]
        work.say(f"For ${stretch.span}$:")
        chain = work.chain(head, stretch.around())
        chain.by_theorem(terms(part for part in parts if value(part) != 0), NAMED_LAW)
        integrate(work, chain)
        return chain.equals(min(chain.value, expanded(chain.value, TIME), key=lambda f: len(latex(f))))

    @cached_property
    def survival(self) -> Expr:
        return self.derive(Work(), Label("R(t)")).value

    def derive(self, work: Work, head: Label) -> Chain:
        letter, (unit, spare) = name_latex(work.notation.reliability), self.parts
        running = spare_variable(self.switch, *(part.reliability(work) for part in self.parts))
        self.explain(work, running)
        rest = spare.label(letter, form("t - u", t=TIME, u=running))
        general = self.convolution(unit.label(letter, TIME), unit.label("f", running), rest, running)
        work.chain(head.text).equals(general, CONVOLUTION)
        if len(self.stretches) == 1:
            return self._on(work, head, self.stretches[0], running)
        work.say(f"Which formulas apply under the integral, and for which ${running}$, depends on $t$.")
        found = tuple(
            stretch.holding(last_line(self._on(work, Label(head.text), stretch, running)))
            for stretch in self.stretches
        )
        work.say("Altogether:")
        inside = Piece(found[0].start, found[-1].end, head).around()
        return work.chain(head, inside).equals(cases(found), JOINED)


def route_in_pieces(parts: Sequence[Part], switch: Expr) -> InPieces | None:
    """For two units whose pieces are sums of terms c t^k e^(−rate t), if their ends can be put in order."""
    if len(parts) != 2 or not any(part.lifetime.curve.has(sympy.Piecewise) for part in parts):
        return None
    rates = [decay_rates([piece.formula for piece in _resolved(part)]) for part in parts]
    if rates[0] is None or rates[1] is None:
        return None
    if any(unknowns(a - b) and a != 0 and b != 0 for a, b in product(rates[0], rates[1])):
        return None  # the formula would depend on whether they are equal
    route = InPieces(parts, switch)
    try:
        return route if len(route.stretches) <= MOST_PIECES else None
    except Refusal:
        return None
