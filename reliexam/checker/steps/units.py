"""A change of unit inside a chain, as in `10000 h = 1.14 years`."""

from collections.abc import Iterator

from sympy import Rational

from reliexam.formula.read.typed.pieces import Pieces

# Hours in each unit of time; a month and a year each have more than one usual length.
_HOURS = {
    "s sec second": ["1/3600"], "min minute": ["1/60"], "h hr hour": ["1"], "day": ["24"], "week": ["168"],
    "month": ["720", "730", "730.5"], "yr year": ["8760", "8766"],
}  # fmt: skip
_SIZES = {
    prefix + name: [Rational(size) ** power for size in sizes]
    for names, sizes in _HOURS.items()
    for name in names.split()
    for prefix, power in (("", 1), ("/", -1))
} | {"ppm": [Rational("1e-6")], "fit": [Rational("1e-9")]}


def _sizes(pieces: Pieces) -> list[Rational]:
    unit = pieces[-1].unit.lower()
    return _SIZES.get(unit) or _SIZES.get(unit.removesuffix("s"), [])


def conversions(left: Pieces, right: Pieces) -> Iterator[Rational]:
    """Factors that may take the left side into the unit of the right. Without a unit, time is in hours."""
    old, new = _sizes(left), _sizes(right)
    if old != new:
        yield from (before / after for before in old or [Rational(1)] for after in new or [Rational(1)])
