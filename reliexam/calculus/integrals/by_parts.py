"""Integration by parts: ∫u dv = [uv] − ∫v du."""

import sympy
from sympy import Expr

from reliexam.calculus.integrals.antidifferentiate import between, from_chain_rule, from_table
from reliexam.calculus.integrals.records import ONE, Area, Finder, Move, continued
from reliexam.calculus.patterns import power_of_line, slope_of, split_exponential
from reliexam.calculus.signs import nonzero
from reliexam.calculus.simplify import merged
from reliexam.derivation import rule
from reliexam.formula import latex
from reliexam.formula.tree.special import Phi

BY_PARTS = rule("integral_by_parts", "integration by parts", "by parts")
REPEATEDLY = rule(
    "integral_repeated_parts", "integration by parts, repeated until the power is gone", "by parts"
)
MOST_SHOWN = 2  # rounds of parts that are shown one by one
HIGHEST_POWER = 100
_SIMPLER_WHEN_DIFFERENTIATED = (sympy.log, sympy.atan, sympy.erf, sympy.erfc, sympy.uppergamma, Phi)


def _with_parts(area: Area, first: Expr, find: Finder) -> Move | None:
    second = merged(area.f / first)
    primitive = from_table(second, area) or from_chain_rule(second, area)
    boundary = between(merged(first * primitive[0]), area) if primitive else None
    if primitive is None or boundary is None or boundary.result.is_infinite:
        return None
    rest = continued(area.of(primitive[0] * first.diff(area.x), "parts"), find, -ONE)
    if rest is None:
        return None
    u, dv = (latex(factor, small=True) for factor in (first, second))
    note = f"By parts, ${u}$ is differentiated and ${dv}$ is integrated."
    return Move(BY_PARTS, (boundary, rest), primitive[1], note)


def against_an_exponential(area: Area, find: Finder) -> Move | None:
    """A whole power times e^(ax): each round of parts lowers the power by one."""
    rest, exponent = split_exponential(area.f, area.x)
    first = rest.as_independent(area.x, as_Add=False)[1]
    rate, found = slope_of(exponent, area.x), power_of_line(first, area.x)
    if rate is None or not found or not found[1].is_Integer or not 0 < found[1] <= HIGHEST_POWER:
        return None
    if found[1] <= MOST_SHOWN and (move := _with_parts(area, first, find)):
        return move
    polynomial = sympy.Add(*(first.diff(area.x, i) / (-rate) ** (i + 1) for i in range(found[1] + 1)))
    boundary = between(sympy.Mul(-1, area.f / first, polynomial), area)
    return Move(REPEATEDLY, (boundary,), nonzero(rate, area.assume)) if boundary else None


def differentiating_a_function(area: Area, find: Finder) -> Move | None:
    """A logarithm or a distribution function, which is simpler once differentiated."""
    factors = [f for f in sympy.Mul.make_args(area.f) if f.has(area.x) and not isinstance(f, sympy.exp)]
    special = [factor for factor in factors if factor.has(*_SIMPLER_WHEN_DIFFERENTIATED)]
    if len(special) != 1 or (special[0].is_Pow and not special[0].exp.is_positive):
        return None
    return _with_parts(area, special[0], find)


def lowering_a_power(area: Area, find: Finder) -> Move | None:
    """xⁿ times something that can be integrated, perhaps with one x: x² e^(−x²) is x times x e^(−x²)."""
    degree = area.f.as_powers_dict().get(area.x, 0)
    if not sympy.S(degree).is_Integer or degree < 1 or not area.f.is_Mul:
        return None
    moves = (_with_parts(area, area.x**k, find) for k in (degree, degree - 1) if k > 0)
    return next(filter(None, moves), None)
