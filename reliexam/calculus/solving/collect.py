"""Bringing the unknown together when it occurs more than once."""

import sympy

from reliexam.calculus.patterns import power_of_line, root_of, split_exponential
from reliexam.calculus.simplify import expanded, factored, length, merged, one_fraction, simplified
from reliexam.calculus.solving.isolate import LOGARITHMS
from reliexam.calculus.solving.records import Finder, OpenEquation, Ways, all_of, step
from reliexam.derivation import rule
from reliexam.derivation.rules import ALGEBRA
from reliexam.formula import value

SWAPPED = rule("equation_sides_exchanged", "the sides exchanged")
ONE_SIDE = rule("equation_unknown_to_one_side", "the unknown brought to one side")
COLLECTED = rule("equation_like_terms", "like terms collected")
CLEARED = rule("equation_denominator_cleared", "both sides multiplied by the denominator")
ZERO_PRODUCT = rule("equation_zero_product", "a product is zero when one of its factors is")


def to_one_side(equation: OpenEquation, find: Finder) -> Ways | None:
    left, right, x = equation.left, value(equation.right), equation.x
    if not right.has(x):
        return None
    if not left.has(x):
        return step(equation.then(right, left), SWAPPED, find)
    if isinstance(left, sympy.exp) and isinstance(right, sympy.exp):
        return step(equation.then(left.args[0], right.args[0]), LOGARITHMS, find)
    if not left.is_Add and not right.is_Add and equation.sign(right):
        constant, varying = merged(left / right).as_independent(x, as_Add=False)
        if varying != 1 and (ways := step(equation.then(varying, 1 / constant), ONE_SIDE, find)):
            return ways
    constant, varying = (left - right).as_independent(x, as_Add=True)
    return step(equation.then(varying, -constant), ONE_SIDE, find) if varying != 0 else None


def _occurrences(expression: sympy.Expr, x: sympy.Symbol) -> int:
    return sum(part == x for part in sympy.preorder_traversal(expression))


def collect(equation: OpenEquation, find: Finder) -> Ways | None:
    """A rewriting in which the unknown occurs less often: λ₁t + λ₂t is (λ₁ + λ₂)t."""
    left, x = equation.left, equation.x
    if equation.right.has(x) or _occurrences(left, x) < 2:
        return None
    multiples: dict[sympy.Expr, sympy.Expr] = {}
    for term in sympy.Add.make_args(expanded(left, x)):
        constant, varying = term.as_independent(x, as_Add=False)
        if (found := power_of_line(varying, x)) and varying.has(x) and root_of(found[0], x) == 0:
            constant, varying = constant * varying.xreplace({x: 1}), x ** found[1]
        multiples[varying] = multiples.get(varying, 0) + constant
    together = sympy.Add(*(sympy.Mul(simplified(c), varying) for varying, c in multiples.items()))
    options = [together, simplified(left), sympy.logcombine(left)]
    best = min(options, key=lambda option: (_occurrences(option, x), length(option)))
    if _occurrences(best, x) != 1:
        return None
    return step(equation.then(best, equation.right), COLLECTED, find)


def zero_product(equation: OpenEquation, find: Finder) -> Ways | None:
    if equation.right != 0:
        return None
    product = factored(equation.left)
    if not product.is_Mul:
        return None
    if product != equation.left:
        return step(equation.then(product, equation.right), ALGEBRA, lambda e: _factors_zero(e, find))
    return _factors_zero(equation, find)


def _factors_zero(equation: OpenEquation, find: Finder) -> Ways | None:
    rest = split_exponential(equation.left, equation.x)[0]
    powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(rest) if factor.has(equation.x)]
    zeros = [
        base
        for base, k in powers
        if equation.sign(k) != -1 and (base.is_polynomial(equation.x) or not equation.sign(base))
    ]
    return all_of([step(equation.then(base, sympy.S.Zero), ZERO_PRODUCT, find) for base in zeros])


def clear_denominator(equation: OpenEquation, find: Finder) -> Ways | None:
    left, right, x = equation.left, value(equation.right), equation.x
    top, bottom = one_fraction(left)
    if not bottom.has(x) or right.has(x):
        return None
    cleared = equation.then(expanded(top, x), expanded(right * bottom, x))
    return step(cleared, CLEARED, find)
