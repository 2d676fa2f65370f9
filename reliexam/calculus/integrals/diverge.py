"""Divergence shown without an antiderivative."""

from sympy import oo

from reliexam.calculus.growth import decided_limit
from reliexam.calculus.integrals.records import Area, Finder, Move, Term
from reliexam.derivation import rule
from reliexam.formula import latex

COMPARISON = rule("integral_comparison_test", "comparison with a divergent integral", "comparison")


def by_comparison(area: Area, find: Finder) -> Move | None:
    """A positive integrand of at least c/x far out, or c/(x − a) near a, has no finite area."""
    if area.sign_inside(area.f) != 1:
        return None
    for end, side in ((area.b, -1), (area.a, 1)):
        distance = -side * area.x if end.is_infinite else side * (area.x - end)
        ratio = decided_limit(area.f * distance, area.x, end, area.assume, side)
        if ratio is not None and area.sign(ratio) == 1 and area.sign(area.b - area.a) == 1:
            note = (
                f"As ${latex(area.x)} \\to {latex(end, small=True)}$ the integrand is at least a multiple"
                f" of ${latex(1 / distance, small=True)}$, whose integral is infinite, so it diverges too."
            )
            return Move(COMPARISON, (Term(shown=(oo,)),), note=note)
    return None
