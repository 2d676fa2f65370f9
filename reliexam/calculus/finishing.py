"""The end of a chain that may be a formula: its shortest form, and then `Work.conclude`."""

from collections.abc import Callable, Iterable
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus.signs import sign_of
from reliexam.calculus.simplify import length, simplified
from reliexam.derivation import Chain, Result, Work
from reliexam.formula import latex, unknowns


def printed_length(formula: Any) -> int:
    return len(latex(formula))


def finish(
    work: Work,
    chain: Chain,
    conditions: Iterable[Basic] = (),
    simplify: Callable[[Expr], Expr] = simplified,
    size: Callable[[Expr], int] = length,
) -> Result:
    """Conclude a chain, after a line from `simplify` if that makes a formula shorter."""
    if unknowns(chain.value) and size(simpler := simplify(chain.value)) < size(chain.line):
        chain.equals(simpler)
    return work.conclude(chain, strongest(conditions))


def strongest(conditions: Iterable[Basic]) -> tuple[Basic, ...]:
    """Without those that another implies: k > 2 leaves no need for k > 1."""
    kept = list(dict.fromkeys(conditions))
    for condition in list(kept):
        others = [other for other in kept if other != condition]
        if isinstance(condition, sympy.Lt | sympy.Gt) and sign_of(condition.gts - condition.lts, others) == 1:
            kept = others
    return tuple(kept)
