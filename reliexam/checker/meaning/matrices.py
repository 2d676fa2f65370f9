"""Arithmetic in which a list or a matrix takes part."""

import operator
from functools import reduce
from typing import Any

import sympy
from sympy import Basic

from reliexam.formula import resolve, symbol, value
from reliexam.formula.tree import written as w

LARGEST_SYMBOLIC_POWER = 4  # above it, the entries are taken at face value


def with_matrices(node: Basic, parts: list[Any]) -> Basic:
    if isinstance(node, w.Power):
        base, exponent = parts
        if str(exponent) == "T":
            return base.T
        if not (count := resolve(exponent)).is_Integer:
            raise TypeError
        return value(w.Power(base if 0 <= count <= LARGEST_SYMBOLIC_POWER else resolve(base), count))
    if isinstance(node, w.Terms):
        eye = sympy.ImmutableMatrix.eye(next(part.rows for part in parts if part.is_Matrix))
        identity = {symbol("I"): eye, -symbol("I"): -eye}
        return reduce(operator.add, (identity.get(part, part) for part in parts))
    if isinstance(node, w.Factors | w.Times):
        # A list beside a matrix is a row or a column, whichever fits.
        return reduce(
            lambda a, b: a * (b.T if a.is_Matrix and b.is_Matrix and b.rows == 1 != a.cols else b), parts
        )
    return value(node.func(*parts))
