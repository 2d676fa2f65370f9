"""How much of a value is only rounding, where numbers of limited precision nearly cancel."""

import sympy
from sympy import Basic

from reliexam.formula.numeric.evaluate import PRECISE, NoValue, evaluate
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import NumericFunction
from reliexam.formula.tree.symbols import known_values
from reliexam.formula.tree.values import value

DOUBLE_BITS = 53
SPARE_BITS = 10  # lost in the arithmetic that led to the numbers


def precision(expression: Basic) -> int | None:
    """The bits of its least precise number; None if all are exact."""
    expression = sympy.Tuple(expression, *known_values(expression).values())
    doubles = (DOUBLE_BITS for call in expression.atoms(NumericFunction) if not call.full_precision)
    return min((*doubles, *(x._prec for x in expression.atoms(sympy.Float))), default=None)


def _uncancelled(formula: Basic) -> float:
    """The formula's size if the terms of each sum had one sign."""
    if isinstance(formula, w.Terms | w.Minus | sympy.Add):
        return PRECISE.fsum(_uncancelled(term) for term in formula.args)
    if isinstance(formula, w.Factors | w.Times | sympy.Mul):
        return PRECISE.fprod(_uncancelled(factor) for factor in formula.args)
    if isinstance(formula, w.Ratio):
        return _uncancelled(formula.args[0]) / abs(evaluate(formula.args[1]))
    return abs(evaluate(formula))


def lost_to_cancellation(formula: Basic) -> float:
    """Judged on the formula as it is written, since its value has already added the terms up."""
    bits = precision(sympy.Tuple(formula, value(formula)))
    if bits is None or not isinstance(value(formula), sympy.Expr) or value(formula).is_Matrix:
        return 0
    try:
        size = _uncancelled(formula)
    except (NoValue, ZeroDivisionError):
        return 0
    return size * PRECISE.mpf(2) ** (SPARE_BITS - bits) if PRECISE.isfinite(size) else 0
