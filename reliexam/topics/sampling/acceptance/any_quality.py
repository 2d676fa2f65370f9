"""What a formula in p, n or N needs before it is given values, plotted or solved."""

from collections.abc import Callable
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work
from reliexam.formula import unknowns, value
from reliexam.formula.tree.special import Nearest
from reliexam.topics.sampling.plan import Plan


def for_any_quality(
    work: Work, plan: Plan, p: Expr, found: Result, again: Callable[[Work, Expr], Expr]
) -> Result:
    """The result with its conditions; `again` finds its value for another p.

    Between whole numbers of units, the binomial coefficients of a hypergeometric plan are no probabilities.
    So the formula that later ones take rounds Np, as the working for a number does.
    """
    if plan.lot and unknowns(sympy.S.One * plan.lot - plan.inspected[-1]):
        return replace(found, conditions=(sympy.Le(plan.inspected[-1], plan.lot, evaluate=False),))
    if (lot := plan.discrete_lot) and unknowns(found.value) and not p.has(Nearest):
        return replace(found, everywhere=value(again(work.scratch(), Nearest(lot * p) / lot)))
    return found
