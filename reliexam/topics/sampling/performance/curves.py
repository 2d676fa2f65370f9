"""Where a plan's curves are drawn and tabulated."""

import math
from collections.abc import Callable, Sequence

import sympy
from sympy import Expr

from reliexam.derivation import Work
from reliexam.derivation.figures import Series
from reliexam.formula import decimal
from reliexam.topics.sampling.laws import units_in_lot
from reliexam.topics.sampling.plan import Plan

CURVE_POINTS = 120
MOST_TABLE_STEPS = 14
SMALLEST_FRACTION = 1e-12
QUALITY_AXIS = "Fraction nonconforming $p$"


def quality_at(plan: Plan, chance: float) -> float | None:
    """The fraction nonconforming at which P_a falls to `chance`; None if it never passes that level."""
    from scipy.optimize import brentq

    def excess(log_p: float) -> float:
        return plan.acceptance(math.exp(log_p)) - chance

    if excess(math.log(SMALLEST_FRACTION)) <= 0 or excess(0) >= 0:
        return None
    return math.exp(brentq(excess, math.log(SMALLEST_FRACTION), 0, xtol=1e-9))


def _round_step(least: float) -> Expr:
    decade = sympy.Integer(10) ** math.floor(math.log10(least))
    return next(decade * m for m in (1, 2, 5, 10) if decade * m >= least * (1 - 1e-9))


def round_grid(plans: Sequence[Plan], reach: float = 0) -> list[Expr]:
    """Round values of p from 0 to where the plans accept almost nothing, and at least to `reach`.

    For a hypergeometric plan they are whole numbers of units of its lot.
    """
    end = min(1, max(reach, *(quality_at(plan, 0.02) or 1 for plan in plans)))
    step = _round_step(end / MOST_TABLE_STEPS)
    lot = min((plan.discrete_lot for plan in plans if plan.discrete_lot), default=0)
    if lot * step % 1:
        step = _round_step(max(1, lot * end / MOST_TABLE_STEPS)) / lot
    return [min(step * i, sympy.S.One) for i in range(math.ceil(end / step - 1e-9) + 1)]


def quality_columns(plans: Sequence[Plan], grid: Sequence[Expr]) -> dict[str, list[Expr]]:
    """The first columns of a table over p: p itself and, for a single hypergeometric lot, its M."""
    lots = {plan.discrete_lot for plan in plans}
    columns = {"$p$": [decimal(p, 4) for p in grid]}
    if len(lots) == 1 and (lot := lots.pop()):
        columns["$M$"] = [decimal(units_in_lot(lot, float(p))) for p in grid]
    return columns


def tabulate(work: Work, columns: dict[str, list[Expr]]) -> None:
    work.table(list(columns), list(zip(*columns.values(), strict=True)))


def qualities(end: float, lot: int) -> list[float]:
    """Close values of p from 0 to `end`; for a hypergeometric lot, whole numbers of units only."""
    points = [end * i / CURVE_POINTS for i in range(CURVE_POINTS + 1)]
    return sorted({round(lot * p) / lot for p in points}) if lot else points


def curve(plan: Plan, height: Callable[[float], float], end: float, label: str = "") -> Series:
    points = qualities(end, plan.discrete_lot)
    few = len(points) <= CURVE_POINTS / 4
    return Series(tuple(points), tuple(map(height, points)), "joined" if few else "line", label)
