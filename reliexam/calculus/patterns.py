"""Recognising the shapes of this field: linear forms, powers of them, and powers of one exponential."""

import sympy
from sympy import Expr, Symbol

from reliexam.calculus.simplify import common_step, exponent_of, merged, multiplied_out
from reliexam.formula import NoValue, evaluate, put
from reliexam.formula.numeric.points import typical_point
from reliexam.formula.tree.values import raised
from reliexam.formula.tree.written import Ratio


def coefficients(expression: Expr, x: Symbol, highest: int) -> list[Expr] | None:
    """A polynomial's coefficients from the constant up to that of x^highest; None for anything else."""
    found = [sympy.S.Zero] * (highest + 1)
    for term in multiplied_out(expression, x) or [expression]:
        constant, rest = term.as_independent(x, as_Add=False)
        base, degree = rest.as_base_exp() if rest.has(x) else (x, sympy.S.Zero)
        if base != x or not degree.is_Integer or not 0 <= degree <= highest:
            return None
        found[degree] += constant
    return found


def slope_of(expression: Expr, x: Symbol) -> Expr | None:
    """The b of a + bx."""
    line = coefficients(expression, x, 1)
    return line[1] if line and line[1] != 0 else None


def root_of(line: Expr, x: Symbol) -> Expr:
    return sympy.cancel(-line.xreplace({x: 0}) / slope_of(line, x))


def power_of_line(expression: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """(L, k) if the expression is a constant times L^k for a linear L, however it is spelt."""
    if not expression.has(x):
        return x, sympy.S.Zero
    if expression.is_Pow and not expression.exp.has(x):
        inner = power_of_line(expression.base, x)
        if inner and expression.base.is_Mul and slope_of(expression.base, x) is not None:
            return expression.base, expression.exp
        return (inner[0], inner[1] * expression.exp) if inner else None
    if not expression.is_Mul:
        return (expression, sympy.S.One) if slope_of(expression, x) is not None else None
    parts = [power_of_line(factor, x) for factor in expression.args if factor.has(x)]
    powers = [part for part in parts if part is not None]
    if len(powers) < len(parts) or len({root_of(line, x) for line, _ in powers}) > 1:
        return None
    line = max(powers, key=lambda power: not power[1].is_Integer)[0]
    return line, sympy.Add(*(k for _, k in powers))


def short_if_near(number: Expr) -> Expr:
    """A number that was typed as 1000 comes back from a fractional power, or a search, as 999.99…"""
    if not number.is_number or number.is_Rational or number == 0:
        return number
    near = sympy.Rational(f"{float(number):.8g}")
    return near if abs(float(near / number) - 1) < 1e-13 else number


def typed_scale(term: Expr, x: Symbol) -> tuple[Expr, Expr, Expr] | None:
    """(x − s, η, k) for a term that was typed as ((x − s)/η)^k with numbers, which sympy multiplies out."""
    found = power_of_line(term, x)
    if not found or term.free_symbols != {x} or found[1] <= 0 or found[1] == 1:
        return None
    start = root_of(found[0], x)
    height = put(term, {x: start + 1})
    scale = short_if_near(raised(height, -1 / found[1])) if height.is_positive else sympy.S.One
    is_typed = scale.is_Rational and scale != 1 and (scale > 1 or not height.is_Rational)
    return (x - start, scale, found[1]) if is_typed else None


def signed_scale(term: Expr, x: Symbol) -> tuple[Expr, Expr, Expr, Expr] | None:
    """(±1, (x − s)/η as written, η, k) for a term that was typed as ±((x − s)/η)^k."""
    for sign in (sympy.S.One, -sympy.S.One):
        if typed := typed_scale(sign * term, x):
            return sign, Ratio(*typed[:2]), typed[1], typed[2]
    return None


def split_exponential(term: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """(rest, g) for a term that is rest × e^g, where c^x counts as e^(x ln c)."""
    rest, exponent = [], exponent_of(term)
    for factor in sympy.Mul.make_args(term):
        if factor.is_Pow and factor.exp.has(x) and not factor.base.has(x):
            exponent += factor.exp * sympy.log(factor.base)
        elif not isinstance(factor, sympy.exp):
            rest.append(factor)
    return sympy.Mul(*rest), exponent


def typical(expression: Expr) -> float:
    """The value at an ordinary point, for choices that no proof rests on; 0 if it has none."""
    try:
        return float(evaluate(expression, typical_point(expression)))
    except NoValue:
        return 0.0


def in_one_exponential(expression: Expr, x: Symbol, u: Symbol) -> tuple[Expr, Expr] | None:
    """(e^g, the expression with u for e^g), if all of its exponentials in x are whole powers of one."""
    exponentials = sorted((e for e in expression.atoms(sympy.exp) if e.has(x)), key=sympy.default_sort_key)
    if not exponentials:
        return None
    split = [e.args[0].as_independent(x, as_Add=True) for e in exponentials]
    ratios = [_as_fraction(merged(varying / split[0][1])) for _, varying in split]
    if not all(ratio.is_Rational for ratio in ratios):
        return None
    step = common_step(ratios)
    if min(ratios) < 0 < typical(split[0][1]):
        step = -step
    powers = {
        e: sympy.exp(c) * u ** (r / step) for e, (c, _), r in zip(exponentials, split, ratios, strict=True)
    }
    return sympy.exp(step * split[0][1]), expression.xreplace(powers)


def _as_fraction(ratio: Expr) -> Expr:
    if not ratio.is_Float:
        return ratio
    near = sympy.Rational(float(ratio)).limit_denominator(60)
    return near if abs(near - ratio) < 1e-13 * abs(ratio) else ratio
