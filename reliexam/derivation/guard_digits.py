"""Enough digits in each line that a reader who keys it into a calculator gets the next one."""

import re
from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Basic

from reliexam.derivation.blocks import Step
from reliexam.formula import NoValue, evaluate, latex, value
from reliexam.formula.numeric.evaluate import PRECISE
from reliexam.formula.numeric.points import typical_point
from reliexam.formula.print.numbers import rounded_text
from reliexam.formula.tree import written as w

MOST_EXTRA_DIGITS = 8
MOST_NUMBERS = 24


def rounded_parts(formula: Basic) -> list[Basic]:
    return list(dict.fromkeys(part for part in w.visible(formula) if isinstance(part, w.Rounded)))


def _as_printed(formula: Basic, point: dict[Any, Any], with_spread: bool) -> list[tuple[Any, Any]]:
    """Each entry's value from its printed digits, and how far their rounding could move it."""
    holders = {part: sympy.Dummy(positive=True) for part in rounded_parts(formula)}
    general = value(w.rewrite(formula, holders.get))
    printed, halves = dict(point), {}
    for part, holder in holders.items():
        mantissa, _, exponent = (text := rounded_text(part.args[0], int(part.args[1]))).partition("e")
        printed[holder] = PRECISE.mpf(text)
        halves[holder] = PRECISE.mpf(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2])) / 2
    readings = []
    for entry in general if hasattr(general, "__len__") else [general]:
        centre = evaluate(entry, printed)
        moved = (printed | {h: printed[h] + halves[h]} for h in halves if with_spread and entry.has(h))
        readings.append((centre, sum(abs(evaluate(entry, other) - centre) for other in moved)))
    return readings


def _sharpened(line: Basic, below: Basic, assume: Sequence[Basic]) -> Basic:
    both = sympy.Tuple(value(line), value(below))
    if (
        both.has(sympy.Integral, w.UNDEFINED)
        or len(rounded_parts(line) + rounded_parts(below)) > MOST_NUMBERS
    ):
        return line
    point = typical_point(both, assume)
    general = value(line)
    exact = [evaluate(entry, point) for entry in (general if hasattr(general, "__len__") else [general])]
    # After a look-up in a table, no number of digits would lead to the next line.
    targets = [
        (centre if abs(own - centre) <= spread else own, spread)
        for own, (centre, spread) in zip(exact, _as_printed(below, point, with_spread=True), strict=False)
    ]
    for _ in range(MOST_EXTRA_DIGITS):
        readings = zip(_as_printed(line, point, with_spread=False), targets, strict=False)
        if all(
            spread == 0 or abs(face - centre) < 0.999 * spread for (face, _), (centre, spread) in readings
        ):
            break
        line = w.rewrite(
            line, lambda p: w.Rounded(p.args[0], p.args[1] + 1) if isinstance(p, w.Rounded) else None
        )
    return line


def _as_rounded(line: Basic) -> Basic:
    """A result that happens to be an exact decimal must be reached to its last digit too."""
    if isinstance(line, w.Numeral) and re.fullmatch(r"\d*\.\d*", line.text) and value(line):
        return w.Rounded(value(line), len(line.text.replace(".", "").lstrip("0")))
    return line


def add_guard_digits(steps: Sequence[Step], assume: Sequence[Basic]) -> None:
    """Lengthen the rounded numbers above the last step, as far up as is needed."""
    for above, below in zip(steps[-2::-1], steps[::-1], strict=False):
        if above.formula is None or below.formula is None or below.relation not in ("=", "≈"):
            return
        target = _as_rounded(below.formula) if below.relation == "≈" else below.formula
        if not rounded_parts(above.formula) or not rounded_parts(target):
            return
        try:
            sharper = _sharpened(above.formula, target, assume)
        except NoValue:
            return
        if sharper == above.formula:
            return
        above.formula, above.latex, below.relation = sharper, latex(sharper), "≈"
