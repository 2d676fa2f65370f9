"""What ≈ may mean besides rounding: a limit theorem, or terms of higher order that are dropped."""

import sympy
from sympy import Symbol

from reliexam.checker.meaning.readings import FormulaReading
from reliexam.checker.steps.ranges import entries
from reliexam.formula import domain_of
from reliexam.formula.numeric.compare import Comparison
from reliexam.formula.numeric.evaluate import at
from reliexam.formula.tree import special
from reliexam.formula.tree import written as w

ROUGH_APPROXIMATION = 0.15  # how far a normal or a Poisson law may be from the law that it stands in for
_DISCRETE = (sympy.Sum, special.BinomialCdf, special.PoissonCdf)
_POISSON = (special.PoissonCdf, sympy.exp)


def is_limit_law(left: FormulaReading, right: FormulaReading, outcome: Comparison) -> bool:
    """Whether a normal or a Poisson law stands in for the law of a count."""
    counts = left.value.has(*_DISCRETE) or any(call.text == "binomial" for call in left.written.atoms(w.Call))
    stands_in = right.value.has(special.Phi) or (right.value.has(*_POISSON) and not left.value.has(*_POISSON))
    is_near = outcome.left is not None and abs(outcome.left - outcome.right) < ROUGH_APPROXIMATION
    return bool(counts and stands_in and is_near and not left.value.has(special.Phi))


def taken_as_small(left: FormulaReading, right: FormulaReading, outcome: Comparison) -> list[Symbol]:
    """Symbols such that the two sides agree to first order while those are small."""
    if left.unknowns != right.unknowns or right.literal or entries(left.value) is not None:
        return []
    names = sorted((name for name in left.unknowns if domain_of(name) != "indicator"), key=str)
    letters = {name: name.name.partition("_")[0] for name in names}
    families = [[other for other in names if letters[other] == letters[name]] for name in names]
    for small in (*([name] for name in names), *families, names):
        near, nearer = (outcome.point | dict.fromkeys(small, size) for size in (1e-5, 1e-6))
        gap = abs(at(left.value, near) - at(right.value, near))
        if gap < 1e-3 * abs(at(left.value, near) - at(left.value, nearer)):
            return small
    return []
