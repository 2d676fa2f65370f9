"""Ending a chain with an integral that has no closed form."""

import math
from collections.abc import Callable

from reliexam.derivation import Chain, Result, Rule, Work, rules
from reliexam.errors import Refusal
from reliexam.formula import Label, decimal, latex
from reliexam.formula.tree.written import as_sympy
from reliexam.lifetime.working.sections import QUADRATURE_TOLERANCE

QUADRATURE = "adaptive quadrature"
SECOND_CUT = 0.382  # of each panel's length; no node of the first computation is then used again


def by_quadrature(
    work: Work,
    chain: Chain,
    integral: str,
    reason: Rule,
    compute: Callable[[float], float],
    why: str = "There is no simple closed form",
) -> Result:
    """Add an integral, given as LaTeX, and its value.

    `compute` takes the `cut` of `Numerics.integral`. The value is tested against a second computation
    on other panels, so that a quadrature that has not converged is never printed.
    """
    found, again = compute(0), compute(SECOND_CUT)
    if not math.isclose(found, again, rel_tol=QUADRATURE_TOLERANCE):
        raise Refusal(
            f"an integral here cannot be computed accurately (it comes to {found:.8g} or {again:.8g});"
            " if a formula jumps or oscillates, give it in pieces"
        )
    chain.tolerance = 2 * QUADRATURE_TOLERANCE
    chain.equals(Label(integral, as_sympy(again)), reason).equals(decimal(found), rules.NUMERICAL)
    work.say(f"{why}, so this value comes from {QUADRATURE}.")
    return Result(as_sympy(found), latex(chain.head))
