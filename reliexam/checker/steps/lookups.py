"""What a formula comes to when its distribution functions are read from printed tables."""

import math
from collections.abc import Iterator

import sympy
from sympy import Basic

from reliexam.formula import NoValue, put, unknowns
from reliexam.formula.numeric.evaluate import at
from reliexam.formula.tree import special
from reliexam.probability.tables import COMMON_TABLES, TABULATED

FAR_TAIL = 3.9
NEGLIGIBLE = 2e-3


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
    for table in COMMON_TABLES:
        read = formula
        try:
            while ready := [
                call for call in read.atoms(*TABULATED)
                if not unknowns(call) and not any(part.has(*TABULATED) for part in call.args)
            ]:  # fmt: skip
                read = put(read, {call: table.entry(call) for call in ready})
        except (NoValue, ArithmeticError):
            continue
        if read != formula:
            yield read
