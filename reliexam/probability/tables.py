"""How printed tables round the distribution functions."""

import math
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import Basic

from reliexam.formula.print.numbers import as_decimal, to_places
from reliexam.formula.tree import special

TABULATED = (
    special.Phi, special.PhiInverse, special.Chi2Cdf, special.Chi2Inverse, special.BinomialCdf,
    special.PoissonCdf,
)  # fmt: skip
Z_PLACES = 2  # of the argument of Φ
FAR_Z = 3


def half_up(x: float, places: int = 0) -> float:
    """A double rounded as a table's entry is, quickly enough for a search."""
    return math.copysign(math.floor(abs(x) * 10**places + 0.5 + special.NUDGE) / 10**places, x)


def _rounded(number: Basic, *places: int) -> Basic:
    for count in places:
        number = sympy.Rational(*to_places(number, count).as_integer_ratio())
    return number


@dataclass(frozen=True)
class PrintedTable:
    """Decimal places. A quantile is rounded to each of its places in turn, as 1.645 is to 1.65."""

    probability: int
    far_tail: int
    normal_quantile: tuple[int, ...]
    chi2_quantile: int | None  # None: four significant digits

    def places(self, function: Any, argument: Any = None, exact: Any = None) -> tuple[int, ...]:
        """Of one of `TABULATED`. For Φ they depend on its `argument`, and for χ² on its `exact` value."""
        if function is special.Phi:
            return (self.far_tail if abs(argument) >= FAR_Z else self.probability,)
        if function is special.PhiInverse:
            return self.normal_quantile
        if function is special.Chi2Inverse:
            return (self.chi2_quantile or 3 - as_decimal(exact).adjusted(),)
        return (6 if function is special.Chi2Cdf and self.probability == 4 else self.probability,)

    def entry(self, call: Basic) -> Basic:
        """What a call of one of `TABULATED` is read as."""
        if isinstance(call, special.Phi):
            z = _rounded(call.args[0], Z_PLACES)
            return _rounded(special.Phi(z), *self.places(special.Phi, z))
        return _rounded(call, *self.places(call.func, exact=call))


USUAL_TABLE = PrintedTable(4, 6, (2,), None)  # the one that a sheet with `tables: true` reads
COMMON_TABLES = (
    USUAL_TABLE, PrintedTable(4, 4, (3,), 3), PrintedTable(5, 5, (3, 2), 2), PrintedTable(3, 3, (2,), 1),
    PrintedTable(12, 12, (4,), 4),
)  # fmt: skip


def normal_cdf(z: float, tables: bool = False) -> float:
    if tables:
        z = half_up(z, Z_PLACES)
        return half_up(normal_cdf(z), *USUAL_TABLE.places(special.Phi, z))
    return math.erfc(-z / math.sqrt(2)) / 2


def normal_deviate(tail: float, tables: bool = False) -> float:
    """The z that leaves this probability above it."""
    z = -special.PhiInverse.numeric(None, tail)
    return half_up(z, *USUAL_TABLE.normal_quantile) if tables else z
