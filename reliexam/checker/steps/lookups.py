"""What a formula comes to when its distribution functions are read from printed tables."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from sympy import Basic

from reliexam.checker.steps.solving import at
from reliexam.formula import NoValue, put, unknowns
from reliexam.formula.print.numbers import as_decimal, to_places
from reliexam.formula.tree import special

FAR_TAIL = 3.9
NEGLIGIBLE = 2e-3
TABULATED = (
    special.Phi, special.PhiInverse, special.Chi2Cdf, special.Chi2Inverse, special.BinomialCdf,
    special.PoissonCdf,
)  # fmt: skip


@dataclass(frozen=True)
class _Table:
    """Decimal places. A quantile is rounded to each of its places in turn, as 1.645 is to 1.65."""

    probability: int
    far_tail: int
    normal_quantile: tuple[int, ...]
    chi2_quantile: int | None  # None: four significant digits


_TABLES = (
    _Table(4, 6, (2,), None), _Table(4, 4, (3,), 3), _Table(5, 5, (3, 2), 2), _Table(3, 3, (2,), 1),
    _Table(12, 12, (4,), 4),
)  # fmt: skip


def _rounded(number: Basic, *places: int) -> Basic:
    for count in places:
        number = sympy.Rational(*to_places(number, count).as_integer_ratio())
    return number


def _entry(call: Basic, table: _Table) -> Basic:
    if isinstance(call, special.Phi):
        z = _rounded(call.args[0], 2)
        return _rounded(special.Phi(z), table.far_tail if abs(z) >= 3 else table.probability)
    if isinstance(call, special.PhiInverse):
        return _rounded(call, *table.normal_quantile)
    if isinstance(call, special.Chi2Inverse):
        return _rounded(call, table.chi2_quantile or 3 - as_decimal(call).adjusted())
    is_long = isinstance(call, special.Chi2Cdf) and table.probability == 4
    return _rounded(call, 6 if is_long else table.probability)


def _without_far_tails(formula: Basic) -> Basic:
    """The formula with Φ as 0 or 1 where a four-place table gives that, if its value hardly changes."""
    far = {
        call: sympy.Integer(int(at(call, {}) > 0.5))
        for call in formula.atoms(special.Phi)
        if not unknowns(call) and abs(at(call.args[0], {})) >= FAR_TAIL
    }
    if not far or unknowns(formula) or not isinstance(formula, sympy.Expr) or formula.is_Matrix:
        return formula
    # A tail that is all there is to the value stays, while a smaller one beside it goes.
    for call, limit in far.items():
        shorter = put(formula, {call: limit})
        if math.isclose(at(shorter, {}), at(formula, {}), rel_tol=NEGLIGIBLE):
            formula = shorter
    return formula


def from_tables(formula: Basic) -> Iterator[Basic]:
    """The formula as it is read from each kind of table in common use."""
    if (shorter := _without_far_tails(formula)) != formula:
        yield shorter
    for table in _TABLES:
        read = formula
        try:
            while ready := [
                call for call in read.atoms(*TABULATED)
                if not unknowns(call) and not any(part.has(*TABULATED) for part in call.args)
            ]:  # fmt: skip
                read = put(read, {call: _entry(call, table) for call in ready})
        except (NoValue, ArithmeticError):
            continue
        if read != formula:
            yield read
