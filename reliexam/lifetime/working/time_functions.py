"""A function of time that the sheet has derived, and its value at a given time."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus.finishing import strongest
from reliexam.derivation import Chain, Result, Work
from reliexam.formula import TIME, Label, arrange, latex, put, value
from reliexam.formula.tree.written import visible
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.pieces import Piece, Pieces, at_time, cases, padded, piece_at
from reliexam.lifetime.working.substitution import with_values


@dataclass(frozen=True)
class TimeFunction(Result):
    """`pieces` are as written before the known values go in; `shown` are the working's last lines."""

    pieces: Pieces = ()
    shown: Pieces = ()

    def at(self, time: Expr, before: Any, after: Any) -> tuple[Expr, tuple[Basic, ...]]:
        """The written value at a time, and its conditions. `before` and `after` hold off the support."""
        whole = padded(self.shown, before, after)
        if (piece := piece_at(whole, time)) is not None:
            return at_time(piece.formula, time), ()
        if len(self.shown) == 1:
            return at_time(self.shown[0].formula, time), self.shown[0].around(time)
        return arrange(put(cases(whole), {TIME: time})), ()

    def extended(self, before: Any, after: Any) -> "TimeFunction":
        """The answer to a query: later formulas and plots get these values off the support."""
        whole = padded(self.pieces, before, after)
        return replace(self, everywhere=value(cases(whole))) if whole != self.pieces else self


def beyond_support(result: Result, everywhere: Callable[[], Expr], inside: Iterable[Basic]) -> Result:
    """A value at a time that had to be assumed `inside` the support, with its values at all other times."""
    assumed = tuple(inside)
    return replace(result, everywhere=everywhere(), inside=assumed) if assumed else result


def last_line(chain: Chain) -> Expr:
    """The chain's last line, or its value if that line leans on notation."""
    return arrange(chain.value) if any(isinstance(p, Label) for p in visible(chain.line)) else chain.line


def assembled(
    label: str, pieces: Sequence[Piece], shown: Sequence[Piece], conditions: Iterable[Basic] = ()
) -> TimeFunction:
    """One piece is answered by its formula and its range; several by cases that hold inside the support."""
    inside = Piece(pieces[0].start, pieces[-1].end, sympy.S.One).around()
    needs = strongest((*conditions, *inside))
    return TimeFunction(value(cases(tuple(pieces))), label, needs, pieces=tuple(pieces), shown=tuple(shown))


def by_piece(
    work: Work, lifetime: Lifetime, letter: str, derive: Callable[[Chain, int], Iterable[Basic] | None]
) -> TimeFunction:
    """One chain for each piece. `derive` is given the piece's index, and may return conditions."""
    head = lifetime.function_label(work, letter)
    general, shown, conditions = [], [], list(lifetime.conditions)
    for index, piece in enumerate(lifetime.pieces):
        chain = work.chain(head, (*piece.around(), *lifetime.conditions))
        conditions += derive(chain, index) or ()
        general.append(piece.holding(last_line(chain)))
        work.conclude((with_values(chain) if lifetime.law else chain).where(piece.span))
        shown.append(piece.holding(last_line(chain)))
    return assembled(latex(head), general, shown, conditions)
