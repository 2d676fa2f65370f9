"""From sympy's canonical form to the order in which a teacher writes: 1 − p, 2p − p², e^{−(λ+μ)t}."""

import math
import re
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.formula.numeric.evaluate import FAST, NoValue, evaluate
from reliexam.formula.print.numbers import decimal, is_simple_fraction
from reliexam.formula.print.style import Style, current_style
from reliexam.formula.tree import written as w
from reliexam.formula.tree.functions import FUNCTIONS
from reliexam.formula.tree.symbols import GREEK, domain_of, known_values, unknowns
from reliexam.formula.tree.values import RELATIONS, put

_CALLS = {function.meaning: name for name, function in FUNCTIONS.items()} | {
    sympy.Min: "min", sympy.Max: "max", sympy.gamma: "Gamma", sympy.factorial: "factorial",
    sympy.binomial: "binomial", sympy.uppergamma: "uppergamma", sympy.lowergamma: "lowergamma",
}  # fmt: skip
_SIGNS = {kind: sign for sign, kind in RELATIONS.items()}
SMALL_COEFFICIENT = 1e-3
LARGEST_MULTIPLE = 12
_VARIABLES = ("t", "u", "x", "s")  # written after the constants that multiply them


def natural_key(text: str) -> list[tuple[int, int, str]]:
    """A sort key that puts 2 before 10, also inside names."""
    return [(0, int(p), "") if p.isdecimal() else (1, 0, p) for p in re.split(r"(\d+)", text) if p]


def _typical(expression: Expr) -> float | None:
    """The value at an ordinary point, which shows its usual sign and size."""
    if expression.has(sympy.Integral, sympy.Limit, sympy.Sum):
        return None
    point = {
        variable: 0.6 if domain_of(variable) in ("probability", "indicator") else 3.7 - 1 / (2 + index)
        for index, variable in enumerate(unknowns(expression))
    }
    try:
        return float(evaluate(expression, point, FAST))
    except NoValue:
        return None


def _names(expression: Expr) -> list[Any]:
    names = sorted((s.name for s in expression.free_symbols), key=natural_key)
    return [(name in _VARIABLES, natural_key(name)) for name in names]


def _falling_powers(term: Expr) -> list[Any]:
    """Puts λ³μ before λμ³."""
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(term) if factor.free_symbols)
    return sorted((_names(base), -float(exponent) if exponent.is_Number else 0) for base, exponent in powers)


def _term_key(term: Expr) -> tuple[Any, ...]:
    decay, degree, compound = 0.0, 0.0, 0
    for factor in sympy.Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if base is sympy.E:
            decay += abs(_typical(exponent) or 0)
        elif factor.free_symbols or not base.is_Number:
            size = abs(float(exponent)) if exponent.is_Number else 5
            degree += size if base.is_Symbol or base.is_Add else 1
            compound += not base.is_Symbol
    divisor = term.as_coeff_Mul()[0].as_numer_denom()[1]
    return (
        round(decay, 9),
        bool(compound),
        degree,
        len(term.free_symbols) if compound else 0,
        _falling_powers(term),
        float(divisor),
        sympy.default_sort_key(term),
    )


def _is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_extended_negative)


def _is_all_negative(factor: Expr) -> bool:
    return bool(factor.is_Add) and all(map(_is_negative, factor.args))


def _with_sign_in_front(term: Expr) -> Expr:
    """−(a + b) e^x for (−a − b) e^x."""
    if not term.is_Mul or not any(map(_is_all_negative, term.args)):
        return term
    return sympy.Mul(*(part for f in term.args for part in ((-1, -f) if _is_all_negative(f) else (f,))))


def _sum(expression: sympy.Add) -> Expr:
    parts = sorted(map(_with_sign_in_front, expression.args), key=_term_key)
    if parts[0].is_Number and all(part.as_coeff_Mul()[1].is_Symbol for part in parts[1:]):
        offset = all(part.as_coeff_Mul()[0].is_Integer for part in parts[1:]) and not _is_negative(parts[1])
        if offset and not any(domain_of(s) == "probability" for s in unknowns(expression)):  # k + 1, t + 10
            parts = [*parts[1:], parts[0]]
    if parts[0].is_Number and _is_negative(parts[0]) and not any(map(_is_negative, parts[1:])):  # a + b − 2
        parts = [*parts[1:], parts[0]] if all(part.is_Symbol for part in parts[1:]) else parts
    first = next((part for part in parts if not _is_negative(part)), parts[0])
    parts.remove(first)
    return w.Terms(*map(arrange, [first, *parts]))


def _factor_key(factor: Expr) -> tuple[Any, ...]:
    base, exponent = factor.as_base_exp()
    varies = any(s.name in _VARIABLES for s in factor.free_symbols)
    if factor.has(sympy.Integral, sympy.Limit, sympy.Sum, sympy.Product):
        rank = 9.0
    elif base is sympy.E:
        rank = 5
    elif base.is_Symbol or isinstance(base, w.Label):
        rank = 4 if varies else 1
    elif base.is_Mul:
        rank = 4.5 if varies else 3
    elif base.is_Add:
        rank = 6 if varies else 3
    elif base.is_Atom:
        rank = 0 if exponent.is_Number else 2
    else:
        rank = 7
    greek = base.is_Symbol and base.name.partition("_")[0] in GREEK.values()
    return rank, greek, _names(base), sympy.default_sort_key(factor)


def _scaled_power(term: Expr, most: int = LARGEST_MULTIPLE) -> Expr | None:
    """−2(t/120)³, where sympy has multiplied the scale out into a number that no one would recognise."""
    coefficient, power = term.as_independent(*term.free_symbols, as_Add=False)
    base, shape = power.as_base_exp()
    if not (base.is_Symbol and shape.is_Rational and 0 < shape != 1 and coefficient.is_negative):
        return None
    typed = decimal(-coefficient, 3)
    if isinstance(typed, w.Numeral) and coefficient < -SMALL_COEFFICIENT:
        return None
    for multiple in [1] if isinstance(typed, w.Numeral) else range(1, most + 1):
        scale = float((-coefficient / multiple).evalf() ** (-1 / shape))
        if 0 < scale < math.inf and math.isclose(float(short := f"{scale:.4g}"), scale, rel_tol=1e-13):
            scaled = w.Power(w.Ratio(base, decimal(sympy.Rational(short))), decimal(shape))
            return w.Minus(scaled if multiple == 1 else w.Factors(multiple, scaled))
    return None


def _exponential(exponent: Expr) -> Expr:
    if _is_all_negative(exponent):
        shared = [s for s in exponent.free_symbols if s.name in _VARIABLES]
        shared = shared or list(set.intersection(*(term.free_symbols for term in exponent.args)))
        rates = [term / shared[0] for term in exponent.args] if len(shared) == 1 else []
        if rates and not any(rate.has(*shared) for rate in rates):
            return w.Call("exp", w.Minus(w.Factors(arrange(-sympy.Add(*rates)), shared[0])))
    parts = sorted(sympy.Add.make_args(exponent), key=_term_key)
    if any(scaled := [_scaled_power(part) for part in parts]):
        return w.Call("exp", w.terms(form or arrange(part) for form, part in zip(scaled, parts, strict=True)))
    return w.Call("exp", arrange(exponent))


def _power(base: Expr, exponent: Expr) -> Expr:
    if base is sympy.E:
        return sympy.E if exponent == 1 else _exponential(exponent)
    if exponent == sympy.S.Half:
        return w.Call("sqrt", arrange(base))
    return arrange(base) if exponent == 1 else w.Power(arrange(base), arrange(exponent))


def _reads_backwards(base: Expr) -> bool:
    if not base.is_Add or not any(map(_is_negative, base.args)):
        return False
    return _is_all_negative(base) or (_typical(base) or 0) < 0


def _product(expression: Expr) -> Expr:
    has_surd = any(factor.is_Pow and factor.is_number for factor in sympy.Mul.make_args(expression))
    varies = any(s.name in _VARIABLES for s in expression.free_symbols)
    if has_surd and varies and (scaled := _scaled_power(-expression, 1)):
        return scaled.args[0]
    coefficient, rest = expression.as_coeff_Mul()
    powers = [f.as_base_exp() for f in sorted(sympy.Mul.make_args(rest), key=_factor_key) if f != 1]
    exponentials = [index for index, (base, _) in enumerate(powers) if base is sympy.E]
    if len(exponentials) > 1:
        merged = sympy.Add(*(powers[index][1] for index in exponentials))
        powers[exponentials[0] : exponentials[-1] + 1] = [(sympy.E, merged)] if merged != 0 else []
    if (2, sympy.S.Half) in powers and (sympy.pi, -sympy.S.Half) in powers:  # 1/√(2π), not √2/(2√π)
        powers = [pair for pair in powers if pair not in ((2, sympy.S.Half), (sympy.pi, -sympy.S.Half))]
        coefficient, powers = 2 * coefficient, [*powers, (w.Factors(2, sympy.pi), -sympy.S.Half)]
    above, below = [], []
    for base, exponent in powers:
        flip = exponent.is_Integer and _reads_backwards(base)
        # Turning a bracket round must not bring a minus sign to the front of a lone one.
        lone = sum(b.is_Add for b, _ in powers) == 1 and exponent.is_odd and coefficient > 0
        if flip and (not lone or (exponentials and _is_all_negative(base))):
            base, coefficient = -base, coefficient * (-1) ** exponent
        negative = all(map(_is_negative, sympy.Add.make_args(exponent)))
        if base is not sympy.E and negative and (exponent.is_Number or len(powers) > 1):
            below.append(_power(base, -exponent))
        else:
            above.append(_power(base, exponent))
    size = abs(coefficient)
    # √π/2 and ln(2)/100 stay fractions, whatever decimals the problem has.
    divides_constant = rest != 1 and rest.is_number and size.is_Rational and size.p == 1 and size.q < 10**7
    divides_symbols = below and size.is_Rational and size.p == 1 and size.q <= 100
    if is_simple_fraction(size) or divides_constant or divides_symbols:
        above[:0] = [decimal(size.p)] if size.p != 1 else []
        below[:0] = [decimal(size.q)] if size.q != 1 else []
    elif size != 1:
        above.insert(0, decimal(size))
    product = _fraction(above, below)
    return w.Minus(product) if coefficient < 0 else product


def _fraction(above: list[Expr], below: list[Expr]) -> Expr:
    if not below:
        return w.factors(above)
    # An exponential or an integral stands beside a fraction of constants, not on it.
    beside = [f for f in above if w.is_call(f, "exp", "integral", "sum", "limit")]
    varying = {s for f in beside for s in f.free_symbols if s.name in _VARIABLES}
    if beside and varying and not any(f.has(*varying) for f in below):
        moved = above[min(index for index, f in enumerate(above) if f.has(*varying)) :]
        return w.Factors(w.Ratio(w.factors(above[: -len(moved)]), w.factors(below)), *moved)
    return w.Ratio(w.factors(above), w.factors(below))


def _other(node: Basic) -> Expr:
    match node:
        case sympy.Integral() | sympy.Sum() | sympy.Product():
            result = arrange(node.function)
            for limits in node.limits:
                result = w.Call(type(node).__name__.lower(), result, *map(arrange, limits))
            return result
        case sympy.Limit():
            return w.Call("limit", *map(arrange, node.args[:3]))
        case sympy.Derivative():
            return w.Call("derivative", arrange(node.expr), node.variables[0])
        case sympy.Piecewise():
            return w.Cases(*([arrange(formula), arrange(test)] for formula, test in node.args))
        case sympy.MatrixBase():
            return w.Grid(*([arrange(entry) for entry in row] for row in node.tolist()))
        case sympy.Tuple():
            return w.Items("[", *map(arrange, node))
        case sympy.Rel():
            return w.Relation(_SIGNS[type(node)], arrange(node.lhs), arrange(node.rhs))
        case sympy.And() | sympy.Or():
            return w.Call(type(node).__name__.lower(), *map(arrange, node.args))
        case sympy.Min() | sympy.Max():
            ordered = sorted(node.args, key=lambda part: (not part.is_Atom, _names(part)))
            return w.Call(_CALLS[type(node)], *map(arrange, ordered))
    name = _CALLS.get(type(node), type(node).__name__)
    # A function that the grammar does not know keeps itself as its value.
    call = w.Call(name, *map(arrange, node.args))
    return call if name in FUNCTIONS else w.Foreign(call, node)


def arrange(formula: Any) -> Expr:
    """The formula in written form throughout. Parts that are written already stay as they are."""
    node = w.as_sympy(formula)
    # Small whole numbers print alike in every style, so most formulas are arranged once for all variants.
    plain = all(number.is_Integer and abs(number) < 1000 for number in _numbers(node))
    return _arranged(node, None if plain else current_style())


@lru_cache(maxsize=20_000, typed=True)
def _numbers(node: Basic) -> frozenset[Basic]:
    return frozenset([node]) if node.is_Number else frozenset().union(*map(_numbers, node.args))


@lru_cache(maxsize=20_000, typed=True)
def _arranged(node: Basic, style: Style | None) -> Expr:
    if isinstance(node, w.Label | w.Rounded | w.Numeral | w.Foreign):
        return node
    if isinstance(node, w.Written):
        return node.func(*map(arrange, node.args))
    if node.is_Number and node.is_finite:
        return _product(node) if is_simple_fraction(node) else decimal(node)
    if node is sympy.S.NegativeInfinity:
        return w.Minus(sympy.oo)
    if not node.args:
        return node
    if node.is_Add and not node.is_Matrix:
        return _sum(node)
    if (node.is_Mul or node.is_Pow or isinstance(node, sympy.exp)) and not node.is_Matrix:
        return _product(node)
    return _other(node)


def substituted(formula: Any, values: dict[Basic, Any] | None = None) -> Expr:
    """The written formula with values put in and nothing worked out; by default, the known symbols'."""
    node = arrange(formula)
    values = known_values(node) if values is None else values
    replacements = {key: arrange(item) for key, item in values.items()}

    def change(part: Basic) -> Basic | None:
        if part in replacements:
            return replacements[part]
        if isinstance(part, w.Foreign):
            return arrange(put(part, values))
        if isinstance(part, w.Label) and part.has(*replacements) and not part.has(w.UNDEFINED):
            return substituted(part.meaning, values)
        if isinstance(part, w.Factors):
            filled = [w.rewrite(factor, change) for factor in part.args]
            if len(filled) == 2 and filled[0] == w.Numeral("1") and isinstance(filled[1], w.Call):
                return filled[1]  # Γ(3/2), not 1Γ(3/2)
            if any(factor.is_Symbol for factor in filled):  # 3λ, not λ × 3
                filled.sort(key=lambda factor: not isinstance(factor, w.Numeral | w.Rounded))
            return w.Factors(*filled)
        return None

    return w.rewrite(node, change)
