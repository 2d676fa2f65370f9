"""Undoing the outermost operation on the side that holds the unknown."""

import sympy
from sympy import Basic, Expr

from reliexam.calculus.patterns import typed_scale, typical
from reliexam.calculus.signs import all_positive
from reliexam.calculus.solving.records import Finder, OpenEquation, Solving, Ways, all_of, step
from reliexam.derivation import Rule, rule
from reliexam.formula import form, value
from reliexam.formula.tree import special
from reliexam.formula.tree import written as w

MOVED = rule("equation_constants_moved", "the constant terms moved to the other side")
DIVIDED = rule("equation_divided", "both sides divided by the constant factor")
LOGARITHMS = rule("equation_logarithms", "logarithms of both sides", r"$\ln$")
EXPONENTIATED = rule("equation_exponentials", "exponentials of both sides", r"$\exp$")
RECIPROCALS = rule("equation_reciprocals", "reciprocals of both sides")
ROOTS = rule("equation_roots", "the same root of both sides")
INVERSE = rule("equation_inverse_function", "the inverse function of both sides")
BOTH_SIGNS = rule("equation_absolute_value", "either sign has that absolute value")

_INVERSES = {
    special.Phi: "Phi_inv",
    special.PhiInverse: "Phi",
    special.Chi2Cdf: "chi2_inv",
    special.Chi2Inverse: "chi2_cdf",
}

Undone = tuple[list[Expr], Rule, tuple[Basic, ...]]  # the values that the inner part can have


def _if_positive(equation: OpenEquation, quantities: list[Expr], rights: list[Expr], reason: Rule) -> Undone:
    conditions = all_positive(map(value, quantities), equation.assume)
    return ([], reason, ()) if conditions is None else (rights, reason, conditions)


def _logarithm(right: Expr) -> Expr:
    exact = value(right)
    return sympy.log(exact).expand() if exact == 1 or isinstance(exact, sympy.exp) else w.Call("ln", right)


def _divided(right: Expr, divisor: Expr) -> Expr:
    """A divisor stays below the line unless the quotient can be worked out at once."""
    if typical(divisor) < 0:
        right, divisor = -right, -divisor
    if divisor.as_numer_denom()[0] == 1 or not (right.atoms(w.Written) or right.is_Add):
        return right / divisor
    if right.is_Mul and right.could_extract_minus_sign():
        return -_divided(-right, divisor)
    top, bottom = divisor.as_numer_denom()
    return w.Ratio(w.Factors(bottom, right), top) if bottom.free_symbols else w.Ratio(right, divisor)


def _power(equation: OpenEquation, base: Expr, exponent: Expr) -> Undone:
    right = equation.right
    if exponent.has(equation.x):
        return _if_positive(equation, [right], [w.Ratio(_logarithm(right), w.Call("ln", base))], LOGARITHMS)
    if equation.sign(right) == 0:
        return [sympy.S.Zero] if equation.sign(exponent) == 1 else [], ROOTS, ()
    if exponent == -1:
        return [1 / right], RECIPROCALS, ()
    if exponent.could_extract_minus_sign():
        right, exponent = 1 / right, -exponent
    if exponent.is_odd and equation.sign(right) == -1:
        return [-form("r^(1/k)", r=-right, k=exponent)], ROOTS, ()
    root = form("sqrt(r)" if exponent == 2 else "r^(1/k)", r=right, k=exponent)
    if exponent.as_numer_denom()[0] == 1:
        root = w.Power(right, 1 / exponent)
    if value(root).is_Rational:
        root = value(root)
    either_sign = exponent.is_even and equation.sign(base) != 1
    return _if_positive(equation, [right], [-root, root] if either_sign else [root], ROOTS)


def _undone(equation: OpenEquation, inner: Expr) -> Undone | None:
    left, right = equation.left, equation.right
    if left.is_Pow:
        return _power(equation, *left.args)
    if isinstance(left, sympy.exp):
        return _if_positive(equation, [right], [_logarithm(right)], LOGARITHMS)
    if isinstance(left, sympy.log):
        return [w.Call("exp", right)], EXPONENTIATED, ()
    if isinstance(left, sympy.Abs):
        if right == 0:
            return [right], BOTH_SIGNS, ()
        return _if_positive(equation, [right], [-right, right], BOTH_SIGNS)
    if type(left) in _INVERSES and inner == left.args[0]:
        call = w.Call(_INVERSES[type(left)], right, *left.args[1:])
        is_cdf = isinstance(left, special.Phi | special.Chi2Cdf)
        return _if_positive(equation, [right, 1 - right] if is_cdf else [], [call], INVERSE)
    return None


def undo_arithmetic(equation: OpenEquation, find: Finder) -> Ways | None:
    """a + b·f(x) = c becomes f(x) = (c − a)/b."""
    if equation.right.has(equation.x):
        return None
    constant, varying = equation.left.as_independent(equation.x, as_Add=True)
    factor, inner = varying.as_independent(equation.x, as_Add=False)
    if (constant == 0 and factor == 1) or equation.sign(factor) == 0:
        return None
    right = equation.right - constant
    if constant != 0 and factor.is_Number and constant.is_Number and equation.right.atoms(w.Written):
        # sympy has multiplied (x − μ)/σ out; this gives μ + σz again.
        return step(equation.then(inner, -constant / factor + equation.right / factor), MOVED, find)
    if constant == 0 and inner.is_Pow and inner.exp.is_negative and equation.sign(right):
        quotient = factor / right
        shown = w.Ratio(factor, right) if quotient.is_Rational and not quotient.is_Integer else quotient
        return step(equation.then(1 / inner, shown), RECIPROCALS, find)
    if constant != 0 and abs(factor) != 1:
        flip = -1 if factor.could_extract_minus_sign() else 1
        return step(equation.then(flip * varying, flip * right), MOVED, find)
    return step(equation.then(inner, _divided(right, factor)), MOVED if constant != 0 else DIVIDED, find)


def undo_function(equation: OpenEquation, find: Finder) -> Ways | None:
    """f(g(x)) = c becomes g(x) = f⁻¹(c), for each value of the inverse."""
    holding = [part for part in equation.left.args if part.has(equation.x)]
    if len(holding) != 1 or equation.right.has(equation.x):
        return None
    undone = _undone(equation, holding[0])
    if undone is None:
        return None
    rights, reason, conditions = undone
    return all_of([step(equation.then(holding[0], right), reason, find, conditions) for right in rights])


def undo_arithmetic_once(equation: OpenEquation, find: Finder) -> Ways | None:
    """As `undo_arithmetic`, where the unknown is in one place only; a sum of several may be a polynomial."""
    varying = equation.left.as_independent(equation.x, as_Add=True)[1]
    inner = varying.as_independent(equation.x, as_Add=False)[1]
    return None if sum(part.has(equation.x) for part in inner.args) > 1 else undo_arithmetic(equation, find)


def undo_scaled_power(equation: OpenEquation, find: Finder) -> Ways | None:
    """(x/η)^k = c becomes x = η·c^(1/k), with the scale as it was typed."""
    x, right = equation.x, equation.right
    if right.has(x) or not x.is_positive:
        return None
    if typed_scale(-equation.left, x):
        return step(equation.then(-equation.left, -right), DIVIDED, find)
    typed = typed_scale(equation.left, x)
    if not typed or (typed[0] != x and typed[2].is_even):
        return None
    distance, scale, k = typed
    rights, reason, conditions = _power(equation, x, k)
    ways = []
    for root in rights:
        last = step(equation.then(distance, scale * root), DIVIDED, find)
        ways.append(last and (Solving(w.Ratio(distance, scale), root, reason, last, conditions=conditions),))
    return all_of(ways)
