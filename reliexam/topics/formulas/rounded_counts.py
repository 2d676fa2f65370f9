"""Formulas that hold a whole number of units, such as the Np nonconforming ones of a finite lot.

Between whole numbers such a formula repeats the nearest one's value, so it is plotted at those numbers
only, and an equation is solved between the two that enclose its root.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import sympy
from sympy import Basic, Expr, Symbol

from reliexam.calculus import roots_of, solve_for
from reliexam.calculus.lines import in_prose
from reliexam.calculus.solving.domain import PosedEquation
from reliexam.calculus.solving.one_root import names
from reliexam.derivation import Result, Work, listed, stated, tex
from reliexam.formula import Label, evaluate, latex, number, put, resolve, unknowns, value
from reliexam.formula.tree.special import NUDGE, Nearest


def counts_in(formula: Basic, x: Symbol) -> list[Expr]:
    """The rounded counts that vary with x."""
    return sorted((count for count in value(formula).atoms(Nearest) if count.has(x)), key=str)


def whole_points(formula: Expr, x: Symbol, a: float, b: float, most: int) -> list[float]:
    """About `most` points at most from a to b, at which the coarsest count is whole; or none."""
    products = [count.args[0] for count in counts_in(formula, x)]
    linear = [product for product in products if not product.diff(x).has(x)]
    if not linear:
        return []
    product = min(linear, key=lambda each: abs(each.diff(x)))
    slope, start = number(product.diff(x)), number(put(product, {x: 0}))
    low, high = sorted(start + slope * end for end in (a, b))
    first, last = math.ceil(low - NUDGE), math.floor(high + NUDGE)
    wholes = {first + round((last - first) * i / most) for i in range(most + 1)} if first < last else ()
    return sorted((whole - start) / slope for whole in wholes)


def _interpolated(formula: Expr, counts: list[Expr]) -> Expr:
    for count in counts:
        below = sympy.floor(product := count.args[0])
        before, after = (put(formula, {count: whole}) for whole in (below, below + 1))
        formula = (below + 1 - product) * before + (product - below) * after
    return formula


def unrounded(formula: Basic, x: Symbol) -> Expr:
    return put(formula, {count: count.args[0] for count in counts_in(formula, x)})


def _continuous(side: Expr, x: Symbol) -> Expr:
    return Label(latex(side), unrounded(side, x)) if counts_in(side, x) else side


def for_calculus(work: Work, formula: Expr, x: Symbol) -> Expr:
    """The formula without its steps, to be differentiated or integrated."""
    if counts_in(formula, x):
        work.say("As an approximation, the whole number of units is treated as continuous here.")
    return _continuous(formula, x)


def _bracket(problem: PosedEquation, counts: list[Expr], root: float) -> tuple[float, float]:
    """The values of the unknown, on either side of the root, at which the counts are next whole."""
    ends = []
    for count in counts:
        there = evaluate(product := count.args[0], {problem.x: root})
        for whole in (math.ceil(there - NUDGE) - 1, math.floor(there + NUDGE) + 1):
            places = roots_of(product - whole, problem.x, *problem.interval)
            ends += sorted(places, key=lambda place: abs(place - root))[:1]
    low, high = problem.interval
    return min((e for e in ends if e < root), default=low), max((e for e in ends if e > root), default=high)


def _plain(end: float) -> Expr:
    """Without the last bits of the search that found it."""
    return sympy.Rational(Fraction(end).limit_denominator(10**9)) if math.isfinite(end) else sympy.S(end)


def _explain(work: Work, left: Expr, right: Expr, x: Symbol, ends: list[Expr]) -> None:
    varying, which = (left, "left") if counts_in(left, x) else (right, "right")
    products = in_prose(count.args[0] for count in counts_in(varying, x))
    heights = listed([f"${tex(put(varying, {x: end}))}$ at ${stated(x, end)}$" for end in ends])
    work.say(
        f"Only whole values of {products} can occur, and the {which} side is {heights}. The root below"
        " interpolates between these, by treating the number of units as continuous."
    )


def solve_in_units(work: Work, left: Expr, right: Expr, x: Symbol, assume: Sequence[Basic]) -> Result:
    """As `solve_for`, also where a side holds a whole number of units."""
    problem = PosedEquation(resolve(left), resolve(right), x, tuple(assume))
    gap = problem.left - problem.right
    counts = counts_in(gap, x)
    if not counts or unknowns(gap) != [x]:
        return solve_for(work, left, right, x, assume)
    roots = roots_of(_interpolated(gap, counts), x, *problem.interval)
    if not roots:
        raise problem.no_root()
    results = []
    for root, head in zip(roots, names(latex(x), len(roots)), strict=True):
        low, high = map(_plain, _bracket(problem, counts, root))
        _explain(work, left, right, x, [end for end in (low, high) if end.is_finite])
        between = [bound for bound in (x > low, x < high) if bound is not sympy.true]
        results.append(solve_for(work, _continuous(left, x), _continuous(right, x), x, between, head))
    return results[0] if len(results) == 1 else Result([result.value for result in results])
