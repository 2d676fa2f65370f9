"""`type: lifetime`: its keys, and the model that they make."""

import copy
from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import listed
from reliexam.derivation.arguments import Formula, NonNegative
from reliexam.errors import Refusal
from reliexam.formula import TIME, symbol, value
from reliexam.formula.read.tokens import canonical_name
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.pieces import Piece, Pieces, order, split
from reliexam.topics.catalogue import model_type
from reliexam.topics.lifetimes.stated.model import Stated, without_idle_ends
from reliexam.topics.lifetimes.stated.random_parameter import Randomised

MOST_PIECES = 20
MOST_RANDOM = 2


@dataclass(frozen=True)
class Stretch:
    """A formula in t that holds up to the time `until`; the last one may hold for ever."""

    value: Formula
    until: NonNegative | None = None


Stating = Formula | list[Stretch]


def _ends(support: list[Expr] | None) -> tuple[Expr, Expr]:
    if support is None:
        return sympy.S.Zero, sympy.oo
    if len(support) != 2 or order(support[0], support[1]) in (0, 1) or any(end.has(TIME) for end in support):
        raise Refusal(
            "support must be [a, b] with a less than b, such as [0, 100] or [1, oo]", at=("support",)
        )
    return support[0], support[1]


def _unfolded(piece: Piece) -> Pieces:
    """A formula with min, max or abs of linear terms is one in pieces."""
    formula = value(piece.formula)
    if not any(call.has(TIME) for call in formula.atoms(sympy.Min, sympy.Max, sympy.Abs)):
        return (piece,)
    formula = formula.rewrite(sympy.Piecewise)
    is_linear = all(not (test.lhs - test.rhs).diff(TIME).has(TIME) for test in formula.atoms(sympy.Rel))
    return split(formula, (piece.start, piece.end)) if is_linear else (piece,)


def _pieces(kind: str, given: Expr | list[Stretch], support: list[Expr] | None) -> Pieces:
    stretches = given if isinstance(given, list) else [Stretch(given)]
    if not 1 <= len(stretches) <= MOST_PIECES:
        raise Refusal(f"{kind} takes from 1 to {MOST_PIECES} pieces", at=(kind,))
    (start, last), pieces = _ends(support), list[Piece]()
    for index, stretch in enumerate(stretches):
        if stretch.until is None and index < len(stretches) - 1:
            raise Refusal(
                "every piece but the last needs 'until', the time at which it ends", at=(kind, index)
            )
        end = last if stretch.until is None else stretch.until
        if end.has(TIME) or order(start, end) in (0, 1) or order(end, last) == 1:
            raise Refusal("each piece must end after the one before it, inside the support", at=(kind, index))
        pieces += _unfolded(Piece(start, end, stretch.value))
        start = end
    return without_idle_ends(kind, tuple(pieces))


@model_type("lifetime", binds="random")
def lifetime(
    *,
    distribution: Lifetime | None = None,
    hazard: Stating | None = None,
    reliability: Stating | None = None,
    cdf: Stating | None = None,
    density: Stating | None = None,
    support: list[NonNegative] | None = None,
    random: dict[str, Lifetime] | None = None,
    estimated: bool = False,
) -> Lifetime:
    """A time to failure, by exactly one of `distribution`, `hazard`, `reliability`, `cdf` and `density`.

    The last four are formulas in t, which hold on `support: [a, b]` (by default for all t > 0), or lists of
    pieces: `[{until: 10, value: ...}, {value: ...}]`. `random` gives a parameter a distribution of its own.
    `estimated: true` says that the parameters are ML estimates, so that answers are ML estimates too.
    """
    keys = {
        "distribution": distribution,
        "hazard": hazard,
        "reliability": reliability,
        "cdf": cdf,
        "density": density,
    }
    present = {key: given for key, given in keys.items() if given is not None}
    if len(present) != 1:
        found = f", not {listed(list(present))} together" if present else ""
        raise Refusal(f"a lifetime needs one of {listed(list(keys), 'or')}{found}", at=tuple(present)[-1:])
    ((kind, given),) = present.items()
    if isinstance(given, Lifetime):
        if support is not None:
            raise Refusal(
                "support goes with a formula; to shift a distribution, use location=", at=("support",)
            )
        declared = copy.copy(given)
        declared.is_part = False
    else:
        declared = Stated(kind, _pieces(kind, given, support))
    if len(random or {}) > MOST_RANDOM:
        raise Refusal(f"at most {MOST_RANDOM} parameters can be random", at=("random",))
    for name, prior in (random or {}).items():
        declared = Randomised(declared, symbol(canonical_name(name)), prior)
    declared.estimated = declared.estimated or estimated
    return declared
