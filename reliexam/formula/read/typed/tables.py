"""The ways of writing what a student looks up: Φ⁻¹, z_α, χ² values, F with a law below it, C(n, k)."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reliexam.formula.read.typed.calculus import call
from reliexam.formula.read.typed.labels import spelled
from reliexam.formula.read.typed.pieces import Pieces, TypedPiece, cut, group, has_sign, position, split, walk

# Given the name of an ambiguity and its readings in words, the index of the reading to take.
Choose = Callable[[str, Sequence[str]], int]

_TAILS = ("", "The level is read as the area of the upper tail.")
_DISCRETE = {"bin": "binomial_cdf", "binom": "binomial_cdf", "binomial": "binomial_cdf"} | dict.fromkeys(
    ("poi", "po", "pois", "poisson"), "poisson_cdf"
)


def _items(pieces: Pieces) -> list[Pieces]:
    inner = pieces[0].inner if len(pieces) == 1 and pieces[0].is_bracket else pieces
    return split(inner, ",;") if inner else []


def _is_level(pieces: Pieces) -> bool:
    return any("." in p.text or "%" in p.text or p.text in ("alpha", "beta") for p in walk(pieces))


def _complement(pieces: Sequence[TypedPiece]) -> Pieces:
    return (*cut("1 -"), group(*pieces))


def _order(level: Pieces, choose: Choose) -> Pieces:
    """Books index a quantile by either tail."""
    return _complement(level) if choose("tail", _TAILS) else level


def _law(piece: TypedPiece, given: list[Pieces]) -> TypedPiece | None:
    """`F_{χ²(ν)}(x)`, its inverse, `F_{Bin(n, p)}(k)`, `F_{Poi(μ)}(k)` and `f_{Exp(λ)}(t)`."""
    law, inverse = piece.sub[0], spelled(piece.sup) == "-1"
    parameters = _items(law.sub if law.text == "chi" and law.sub else piece.sub[1:])
    if piece.text == "F" and law.text == "chi" and len(parameters) == 1:
        return call("chi2_inv" if inverse else "chi2_cdf", *given, *parameters)
    if piece.sup or not parameters:
        return None
    if piece.text == "F" and law.text.lower() in _DISCRETE:
        return call(_DISCRETE[law.text.lower()], *given, *parameters)
    if piece.text == "f" and law.text.lower() in ("exp", "exponential") and len(parameters) == 1:
        rate = group(*parameters[0])
        return group(rate, call("exp", [TypedPiece("sign", "-"), rate, group(*given[0])]))
    return None


def _tail_area(event: Pieces) -> TypedPiece | None:
    """`P(Z ≤ z)`, `P(a < Z < b)` and `P(χ²_ν > x)`."""
    sides, signs = split(event, "<≤>≥"), [p.text in "<≤" for p in event if p.is_sign("<≤>≥")]
    variable = sides[1 if len(sides) == 3 else 0]
    if len(sides) not in (2, 3) or len(variable) != 1 or has_sign(event, "|,"):
        return None
    if spelled(variable) == "Z":
        name, freedom = "Phi", []
    elif variable[0].text == "chi" and len(_items(variable[0].sub)) == 1:
        name, freedom = "chi2_cdf", _items(variable[0].sub)
    else:
        return None
    below = call(name, sides[-1], *freedom)
    if len(sides) == 3:
        return group(below, TypedPiece("sign", "-"), call(name, sides[0], *freedom)) if all(signs) else None
    return below if signs[0] else group(*_complement([below]))


def looked_up(
    piece: TypedPiece, bracket: TypedPiece | None, choose: Choose
) -> tuple[TypedPiece, bool] | None:
    """The call that a name stands for, and whether it takes the bracket after it."""
    given = _items((bracket,)) if bracket else []
    lowered, raised = _items(piece.sub), spelled(piece.sup).strip("()")
    made = None
    if piece.text in ("z", "Z") and len(lowered) == 1 and _is_level(lowered[0]):
        upper = not choose("z", ("", "The level of z is read as the area below it."))
        return replace(
            call("Phi_inv", _complement(lowered[0]) if upper else lowered[0]), sup=piece.sup
        ), False
    if piece.text == "chi" and (raised == "2" or spelled(piece.sub) == "2"):
        lowered = lowered if raised == "2" else []
        both = lowered if len(lowered) == 2 else lowered + given
        level = position([group(*item) for item in both], lambda item: _is_level(item.inner))
        if len(both) == 2 and level < 2:
            return call("chi2_inv", _order(both[level], choose), both[1 - level]), len(lowered) < 2
    elif piece.text == "C" and len(lowered) == 1 and piece.sup and (raised + spelled(piece.sub)).isdigit():
        return call("binomial", *sorted((piece.sub, piece.sup), key=lambda n: -int(spelled(n)))), False
    elif bracket is None:
        return None
    elif piece.text in ("C", "nCr", "choose", "comb") and piece.is_bare and len(given) == 2:
        made = call("binomial", *given)
    elif piece.text == "Phi" and raised == "-1":
        made = call("Phi_inv", *given)
    elif piece.text in ("Gamma", "gamma") and piece.is_bare and len(given) == 2:
        made = call("uppergamma" if piece.text == "Gamma" else "lowergamma", *given)
    elif spelled([piece]) == "F_t" and len(given) == 3:
        made = call("nct_cdf", *given)
    elif piece.text in ("F", "f") and piece.sub and len(given) == 1:
        made = _law(piece, given)
    elif piece.text in ("P", "Pr") and piece.is_bare:
        made = _tail_area(bracket.inner)
    return (replace(made, sup=bracket.sup if bracket else ()), True) if made else None
