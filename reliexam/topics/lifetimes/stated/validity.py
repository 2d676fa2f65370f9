"""Whether a formula is a hazard rate, a density, a reliability function or a c.d.f. at all."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.errors import Refusal
from reliexam.formula import TIME, NoValue, evaluate, plain, resolve, value
from reliexam.formula.numeric.evaluate import FAST, PRECISE
from reliexam.formula.numeric.points import sample_points
from reliexam.lifetime.pieces import Piece, Pieces, free_parameters, ordering

Point = dict[sympy.Symbol, float]

SLACK = 1e-9
DECADES = 12  # an endless piece is searched from 10^-12 to 10^12 past its start
SETTINGS = 5  # of the free parameters; a fault must show in all of them

NOUNS = {
    "hazard": "hazard rate",
    "density": "density",
    "reliability": "reliability function",
    "cdf": "c.d.f.",
}
_ADD_SUPPORT = "; if it holds only on an interval, give that as support: [a, b]"


def _times(piece: Piece, point: Point) -> list[float]:
    start, end = (float(evaluate(bound, point)) for bound in (piece.start, piece.end))
    if math.isinf(end):
        times = [start + 10 ** (k / 5) for k in range(-5 * DECADES, 5 * DECADES)]
    else:
        shares = [*(10.0**-k for k in range(9, 1, -1)), *(k / 50 for k in range(1, 50)), 0.999, 1 - 1e-6]
        times = [start + (end - start) * share for share in shares]
    return [time for time in times if time > start]


def _height(formula: Expr, point: Point, context: Any = PRECISE) -> Any:
    try:
        return evaluate(formula, point, context)
    except NoValue:
        return None


def _edge(piece: Piece, side: str, point: Point) -> float | None:
    """The formula's limit at the piece's start (side +) or end (side −); None if that cannot be told."""
    limit = sympy.Limit(value(piece.formula), TIME, piece.start if side == "+" else piece.end, side)
    return None if (height := _height(limit, point)) is None else float(height)


def _far_out(piece: Piece, point: Point) -> float | None:
    """The value far out on an endless piece, for a formula whose limit would take too long."""
    far = {**point, TIME: 10.0 ** (4 * DECADES)}
    return _height(piece.formula, far, FAST) if piece.end == sympy.oo else None


def _fault_in_values(kind: str, pieces: Pieces, point: Point) -> str | None:
    samples = [(t, _height(p.formula, {**point, TIME: t})) for p in pieces for t in _times(p, point)]
    for time, height in samples:
        if height is None:
            return f"it has no real value at t = {time:.3g}{_ADD_SUPPORT}"
        if height < (0 if kind in ("hazard", "density") else -SLACK):
            return f"it is negative at t = {time:.3g}{_ADD_SUPPORT}"
    if kind in ("hazard", "density"):
        return None
    if high := next((time for time, height in samples if height > 1 + SLACK), None):
        return f"it exceeds 1 at t = {high:.3g}{_ADD_SUPPORT}"
    sign, wrong = (1, "increases") if kind == "reliability" else (-1, "decreases")
    for (_, before), (time, after) in pairwise(samples):
        if sign * (after - before) > SLACK:
            return f"it {wrong} near t = {time:.3g}"
    return _fault_at_ends(kind, pieces, point)


def _fault_at_ends(kind: str, pieces: Pieces, point: Point) -> str | None:
    first, last = (1, 0) if kind == "reliability" else (0, 1)
    start, end = _edge(pieces[0], "+", point), _edge(pieces[-1], "-", point)
    if start is not None and abs(start - first) > SLACK:
        return f"it must be {first} at t = {plain(resolve(pieces[0].start))}, but is {start:.6g}"
    if end is not None and abs(end - last) > SLACK:
        at = "as t grows" if pieces[-1].end == sympy.oo else f"at t = {plain(resolve(pieces[-1].end))}"
        return f"it must tend to {last} {at}, since every unit fails in the end, but tends to {end:.6g}"
    for left, right in pairwise(pieces):
        below, above = _edge(left, "-", point), _edge(right, "+", point)
        if below is not None and above is not None and abs(below - above) > SLACK:
            time = plain(resolve(left.end))
            return f"it jumps from {below:.6g} to {above:.6g} at t = {time}; the pieces must meet"
    return None


def _require(
    kind: str, pieces: Pieces, assume: tuple[Basic, ...], fault: Callable[[Point], str | None]
) -> None:
    found = None
    for point in sample_points(free_parameters(pieces), (*ordering(pieces), *assume), SETTINGS):
        if (message := fault(point)) is None:
            return
        trial = ", ".join(f"{variable} = {number:.3g}" for variable, number in point.items())
        found = found or (f"(tried with {trial}) " if trial else "") + message
    if found:
        raise Refusal(f"this is no {NOUNS[kind]}: {found}", at=(kind,))


def check_values(kind: str, pieces: Pieces) -> None:
    """Refuse a formula whose own values rule it out."""
    _require(kind, pieces, (), lambda point: _fault_in_values(kind, pieces, point))


def check_hazard_total(survival: Pieces, conditions: tuple[Basic, ...]) -> None:
    """Refuse a hazard rate under which a unit may never fail, or fails at once."""

    def fault(point: Point) -> str | None:
        if survival[0].formula.has(sympy.oo, sympy.zoo, sympy.nan) or survival[0].formula == 0:
            return "its integral is infinite from the start, so every unit would fail at once"
        last = survival[-1]
        left = _far_out(last, point) if last.formula.has(sympy.Integral) else _edge(last, "-", point)
        if left is None or left <= SLACK:
            return None
        advice = "" if last.end == sympy.oo else "; let it hold for all later times"
        return (
            f"its integral must be infinite, but is {-math.log(left):.6g}, so a unit might never fail{advice}"
        )

    _require("hazard", survival, conditions, fault)


def density_fault(total: Expr) -> Refusal:
    """The refusal of a density whose integral is not 1."""
    exact = resolve(total)
    if exact == sympy.oo:
        return Refusal(f"this is no density: its integral is infinite{_ADD_SUPPORT}", at=("density",))
    shown = plain(exact) if exact.free_symbols or exact.is_Rational else f"{float(evaluate(exact)):.6g}"
    advice = "give the constant the value that makes it 1" if exact.free_symbols else f"divide it by {shown}"
    return Refusal(f"this is no density: it integrates to {shown}, not to 1; {advice}", at=("density",))
