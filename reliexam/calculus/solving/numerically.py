"""Equations that no exact move solves: a bracket that the reader can check, then Brent's method."""

from collections.abc import Iterator

import sympy
from sympy import Expr, Symbol

from reliexam.calculus.roots import roots_of
from reliexam.calculus.simplify import attempt
from reliexam.calculus.solving.domain import PosedEquation
from reliexam.calculus.solving.one_root import RootWorking, names
from reliexam.calculus.solving.polynomial import NUMERICAL_ROOT
from reliexam.derivation import Result, Work, listed
from reliexam.derivation.conclude import substitution_rule
from reliexam.errors import Refusal
from reliexam.formula import Known, decimal, function_of, latex, resolve, substituted

SECONDS = 30.0
MOST_ROOTS = 12
MOST_DIGITS = 8
TESTED_DIGITS = 40  # with which a root is put back in, since the equation's terms may cancel


def round_brackets(root: float) -> Iterator[tuple[float, float]]:
    """Round numbers on either side of the root, with more digits each time."""
    for digits in range(2, MOST_DIGITS + 1):
        unit = 10.0 ** (int(f"{root:e}".partition("e")[2]) + 1 - digits)
        yield root // unit * unit, (root // unit + 1) * unit


def _span(difference: Expr, x: Symbol, root: float) -> str:
    """A bracket of the root in round numbers."""
    height = function_of(difference, x)
    for ends in round_brackets(root):
        if not height(ends[0]) * height(ends[1]) > 0:
            break
    a, b = (latex(decimal(sympy.Float(end), MOST_DIGITS + 1)) for end in ends)
    return f"between ${latex(x)} = {a}$ and ${b}$"


def solve_numerically(
    work: Work, problem: PosedEquation, posed: tuple[Expr, Expr], head: str
) -> list[Result]:
    x, difference = problem.x, resolve(problem.left - problem.right)
    if problem.others:
        raise Refusal(
            f"no formula for {x} was found, and it cannot be computed while {problem.others[0]} has no value;"
            f" add `where {problem.others[0]} = ...`"
        )
    found = attempt(lambda: roots_of(difference, x, *problem.interval), SECONDS)
    if found is None:
        raise Refusal(f"the search for {x} takes too long; simplify the equation, or plot its two sides")
    found = [root for root in found if problem.admits(sympy.Float(root))]
    if not found:
        raise problem.no_root()
    if len(found) > MOST_ROOTS:
        raise Refusal(f"the equation has more than {MOST_ROOTS} roots; plot its two sides instead")
    sheet = RootWorking(work, problem, sympy.Float(found[0], TESTED_DIGITS))
    sheet.pose(*posed)
    if knowns := sympy.Tuple(problem.left, problem.right).atoms(Known):
        sheet.line(substituted(posed[0]), substituted(posed[1]), substitution_rule(knowns))
    spans = listed([_span(difference, x, root) for root in found])
    sheet.say(
        f"No exact solution was found, so the equation is solved numerically. Its sides cross {spans},"
        " and Brent's method narrows this to"
    )
    named = zip(names(head, len(found)), found, strict=True)
    return [sheet.conclude(name, decimal(sympy.Float(root)), NUMERICAL_ROOT) for name, root in named]
