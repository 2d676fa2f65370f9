"""A teacher's simplification: try the few rewritings that suit this field, and keep the shortest."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.formula import NoValue, OutOfTime, arrange, evaluate, value, within
from reliexam.formula.numeric.points import typical_point
from reliexam.formula.tree import written as w

SECONDS = 2.0
LARGEST_FACTORED = 120  # operations
MOST_TERMS = 600
VARIABLES = ("t", "u", "x")


def length(formula: Any) -> int:
    """How much there is to read."""
    parts = list(w.visible(arrange(formula)))
    reciprocals = sum(isinstance(part, w.Ratio) and part.args[0] == w.Numeral("1") for part in parts)
    return sum(not isinstance(part, w.Minus | w.Factors | w.Terms) for part in parts) - reciprocals


def attempt(compute: Callable[[], Any], seconds: float = SECONDS) -> Any:
    """What the computer algebra gives, or None if it gives up or takes too long."""
    try:
        return within(seconds, compute)
    except (OutOfTime, ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError):
        return None
    except (sympy.PoleError, sympy.polys.polyerrors.BasePolynomialError):
        return None


def _squares_cancel(exponent: Expr) -> bool:
    """Whether it is 0 in disguise, as (x − μ)² − (μ − x)² is in a ratio of normal densities."""
    brackets = (
        [power.exp for power in exponent.atoms(sympy.Pow) if power.base.is_Add] if exponent.is_Add else []
    )
    return set(brackets) == {2} and sympy.expand(exponent) == 0


def _opened(exponent: Expr) -> Expr:
    return sympy.Add(*(sympy.expand_mul(term, deep=False) for term in sympy.Add.make_args(exponent)))


def merged(term: Expr) -> Expr:
    """A product with one power of each base: t · t^(k−1) is t^k, and e^(−at) e^(−bt) is e^(−at−bt)."""
    exponents: dict[Expr, Expr] = {}
    for factor in sympy.Mul.make_args(term):
        base, exponent = (factor, sympy.S.One) if factor.is_Number else factor.as_base_exp()
        exponents[base] = exponents.get(base, 0) + exponent
    if _squares_cancel(exponents.get(sympy.E, sympy.S.Zero)):
        del exponents[sympy.E]
    return sympy.Mul(*(base ** _opened(exponent) for base, exponent in exponents.items()))


def _power_of_a_sum(terms: list[Expr] | None, n: int) -> list[Expr] | None:
    if terms is None or math.comb(n + len(terms) - 1, n) > 4 * MOST_TERMS:
        return None
    products = (
        merged(count * sympy.Mul(*(term**k for term, k in zip(terms, powers, strict=True))))
        for powers, count in sympy.multinomial_coefficients(len(terms), n).items()
    )
    total = sympy.Add.make_args(sympy.Add(*products))
    return list(total) if len(total) <= MOST_TERMS else None


def multiplied_out(expression: Expr, *variables: Basic) -> list[Expr] | None:
    """The terms after opening the brackets that hold the variables (or all); None if there are too many.

    Unlike `sympy.expand` it leaves denominators and the arguments of functions alone.
    """
    if variables and not expression.has(*variables):
        return [expression]
    if expression.is_Add:
        sums = [multiplied_out(term, *variables) for term in expression.args]
        return None if None in sums else [term for terms in sums for term in terms or ()]
    if expression.is_Pow and expression.base.is_Add and expression.exp.is_Integer and expression.exp > 1:
        return _power_of_a_sum(multiplied_out(expression.base, *variables), int(expression.exp))
    if not expression.is_Mul:
        return [expression]
    brackets = [multiplied_out(factor, *variables) for factor in expression.args]
    product = [sympy.S.One]
    for bracket in brackets:
        if bracket is None or len(product) * len(bracket) > 4 * MOST_TERMS:
            return None
        product = list(sympy.Add.make_args(sympy.Add(*(merged(a * b) for a in product for b in bracket))))
    return product if len(product) <= MOST_TERMS else None


def expanded(expression: Expr, *variables: Basic) -> Expr:
    terms = multiplied_out(expression, *variables)
    return expression if terms is None else sympy.Add(*terms)


def gathered(terms: list[Expr], variable: Basic) -> Expr:
    """The sum, with one term for each function of the variable."""
    multiples: dict[Expr, Expr] = {}
    for term in terms:
        constant, varying = term.as_independent(variable, as_Add=False)
        multiples[varying] = multiples.get(varying, 0) + constant
    return sympy.Add(*(constant * varying for varying, constant in multiples.items()))


def absorbed(term: Expr) -> Expr:
    """A product with its lone powers of the variable taken into a bracket: (t/η)^k/t is (t/η)^(k−1)/η."""
    powers = dict(factor.as_base_exp() for factor in sympy.Mul.make_args(term))
    for base, exponent in powers.items():
        if not base.is_Mul or exponent.is_Integer:
            continue
        for part in base.args:
            count = powers.get(part, sympy.S.Zero)
            if count != 0 and count.is_Integer and any(s.name in VARIABLES for s in part.free_symbols):
                return merged(term / base**exponent / part**count / (base / part) ** count) * base ** (
                    exponent + count
                )
    return term


def _gamma_of_one_more(term: Expr) -> Expr:
    """Γ(s)·s as Γ(1 + s), the form in which moments are quoted."""
    for call in sympy.Mul.make_args(term):
        if isinstance(call, sympy.gamma) and not call.args[0].is_Add:
            s = call.args[0]
            rest = term / call / s
            divisors = s.as_numer_denom()[1], term.as_numer_denom()[1]
            if divisors[0] != 1 and length(rest) <= length(term / call) and divisors[1] != 1:
                return rest * sympy.gamma(1 + s)
    return term


def exponent_of(term: Expr) -> Expr:
    """The x of the factor e^x in a product."""
    return sympy.Add(*(f.args[0] for f in sympy.Mul.make_args(term) if isinstance(f, sympy.exp)))


def _slowest_out(total: Expr) -> Expr:
    """A sum with its common factors and its largest exponential taken out."""
    terms = sympy.Add.make_args(total)
    exponents = [exponent_of(term) for term in terms]
    point = typical_point(sympy.Tuple(*exponents))
    try:
        largest = max(exponents, key=lambda exponent: evaluate(exponent, point))
    except NoValue:
        largest = sympy.S.Zero
    rest = sympy.Add(*(merged(term * sympy.exp(-largest)) for term in terms))
    return sympy.exp(largest) * _hiding_exponentials(sympy.factor_terms, rest)


def common_step(multiples: list[Expr]) -> Expr:
    """The largest fraction of which all of these are whole multiples."""
    return sympy.Rational(math.gcd(*(m.p for m in multiples)), math.lcm(*(m.q for m in multiples)))


def _hiding_exponentials(change: Callable[[Expr], Expr], expression: Expr) -> Expr:
    """Apply polynomial algebra, with e^(−2λt) as the square of one symbol rather than as 1/e^(2λt)."""
    units: dict[Expr, list[Expr]] = {}
    for exponential in expression.atoms(sympy.exp):
        for term in sympy.Add.make_args(exponential.args[0]):
            multiple, unit = term.as_coeff_Mul(rational=True)
            units.setdefault(unit, []).append(multiple)
    steps = {unit: common_step(ms) * (-1 if min(ms) < 0 else 1) for unit, ms in units.items()}
    if any(abs(m / steps[unit]) > 60 for unit, ms in units.items() for m in ms):
        names = {e: sympy.Dummy(positive=True) for e in expression.atoms(sympy.exp)}
        return change(expression.xreplace(names)).xreplace({d: e for e, d in names.items()})
    letters = {unit: sympy.Dummy(positive=True) for unit in sorted(units, key=sympy.default_sort_key)}

    def hidden(exponential: Expr) -> Expr:
        pairs = (term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(exponential.args[0]))
        return sympy.Mul(*(letters[unit] ** (multiple / steps[unit]) for multiple, unit in pairs))

    changed = change(expression.xreplace({e: hidden(e) for e in expression.atoms(sympy.exp)}))
    return changed.xreplace({letter: sympy.exp(steps[unit] * unit) for unit, letter in letters.items()})


def one_fraction(expression: Expr) -> tuple[Expr, Expr]:
    """Its numerator and its denominator, with e^(−x) left above the line."""
    names = {e: sympy.Dummy(positive=True) for e in expression.atoms(sympy.exp)}
    top, bottom = sympy.together(expression.xreplace(names)).as_numer_denom()
    exponentials = {name: e for e, name in names.items()}
    return top.xreplace(exponentials), bottom.xreplace(exponentials)


def _by_factor(change: Callable[[Expr], Expr], product: Expr) -> Expr:
    pairs = (factor.as_base_exp() for factor in sympy.Mul.make_args(product))
    return merged(sympy.Mul(*((change(b) if b.is_Add else b) ** exponent for b, exponent in pairs)))


def _split_powers(expression: Expr) -> Expr:
    """With t^(k−1) as t^k/t, so that polynomial algebra sees what terms share."""
    return expression.replace(
        lambda part: part.is_Pow and part.exp.is_Add and part.exp.args[0].is_Integer,
        lambda power: power.base ** power.exp.args[0] * power.base ** (power.exp - power.exp.args[0]),
    )


def _factor(expression: Expr) -> Expr:
    # Powers with symbolic exponents and calls are opaque: `factor` would multiply their insides out.
    opaque = [p for p in expression.atoms(sympy.Pow) if not p.exp.is_Integer] + list(
        expression.atoms(sympy.Function, sympy.Integral)
    )
    names = {part: sympy.Dummy() for part in sorted(opaque, key=sympy.default_sort_key)}
    hidden = dict(names)
    for power in (part for part in names if part.is_Pow):  # x^(2k) is the square of x^k
        multiple, unit = power.exp.as_coeff_Mul()
        if multiple.is_Integer and multiple > 1 and power.base**unit in names:
            hidden[power] = names[power.base**unit] ** multiple
    return sympy.factor(expression.xreplace(hidden)).xreplace({name: part for part, name in names.items()})


def factored(expression: Expr) -> Expr:
    """As one product or quotient, in which signs can be read; unchanged if that takes too long."""
    if sympy.count_ops(expression) > LARGEST_FACTORED or expression.has(sympy.Piecewise):
        return expression
    change = sympy.factor_terms if expression.has(sympy.Float) else _factor
    product = attempt(lambda: _hiding_exponentials(change, _split_powers(expression)))
    if product is None:
        return expression
    return _polished(_by_factor(lambda total: sympy.Add(*map(merged, total.args)), product))


def _polished(expression: Expr) -> Expr:
    return sympy.Add(*(_gamma_of_one_more(absorbed(term)) for term in sympy.Add.make_args(expression)))


def _tangled_exponents(expression: Expr) -> int:
    """How many exponents are differences of unlike powers, as dividing by one Weibull term leaves them."""
    sums = [e.args[0] for e in expression.atoms(sympy.exp) if e.args[0].is_Add and e.has(sympy.Pow)]
    return sum(len({term.could_extract_minus_sign() for term in total.args}) > 1 for total in sums)


def _by_denominator(total: Expr) -> Expr:
    """Terms over the same bracket taken together: a/s + b(1 − e^x)/s²."""
    groups: dict[Expr, list[Expr]] = {}
    for term in sympy.Add.make_args(total):
        below = (f for f in sympy.Mul.make_args(term) if f.is_Pow and f.base.is_Add and f.exp.is_negative)
        groups.setdefault(sympy.Mul(*below), []).append(term)
    return (
        sympy.Add(*(factored(sympy.Add(*terms)) for terms in groups.values())) if len(groups) > 1 else total
    )


def _candidates(expression: Expr) -> Iterator[Expr]:
    yield merged(expression)
    if not expression.has(sympy.Add) and not expression.has(sympy.gamma):
        yield sympy.powsimp(sympy.expand_power_base(expression, deep=False))
        return
    yield (total := expanded(expression))
    if total.has(sympy.exp) and sympy.count_ops(total) < LARGEST_FACTORED:
        yield _by_denominator(total)
    if expression.is_Mul and any(factor.is_Pow and factor.base.is_Mul for factor in expression.args):
        yield merged(sympy.Mul(*(sympy.expand_power_base(f, deep=False) for f in expression.args)))
    yield _by_factor(lambda total: _slowest_out(expanded(total)), expression)
    yield factored(expression)
    surds = [
        power for power in expression.atoms(sympy.Pow) if power.exp == sympy.S.Half and power.base.is_Add
    ]
    if surds and not expression.has(sympy.Function) and sympy.count_ops(expression) < LARGEST_FACTORED:
        top, bottom = map(sympy.expand, one_fraction(expression))  # conjugates multiply out
        yield sympy.factor(top / bottom)
    if expression.has(sympy.gamma) and sympy.count_ops(expression) < 40:
        yield sympy.gammasimp(expression)


@lru_cache(maxsize=2_000)
def _simplified(expression: Expr) -> Expr:
    if isinstance(expression, sympy.Piecewise):
        return sympy.Piecewise(*((_simplified(piece), test) for piece, test in expression.args))
    if expression.is_Atom or expression.has(sympy.oo, -sympy.oo, sympy.Limit):
        return expression
    if isinstance(expression, sympy.exp | sympy.log):
        inner = expression.args[0]
        is_plain_sum = inner.is_Add and inner.is_polynomial()  # as in e^(−at − bt²)
        return expression.func(expanded(inner) if is_plain_sum else _simplified(inner))
    found = [expression]
    attempt(lambda: found.extend(_candidates(expression)))
    tangled = _tangled_exponents(expression)
    return min((_polished(form) for form in found if _tangled_exponents(form) <= tangled), key=length)


def simplified(formula: Any) -> Expr:
    """The shortest equal form that a few quick rewritings reach, such as λ(16 − 15e^−λt)/(4 − 3e^−λt)."""
    expression = value(formula)
    if expression.has(sympy.Piecewise) and not isinstance(expression, sympy.Piecewise):
        expression = attempt(lambda: sympy.piecewise_fold(expression)) or expression
    return _simplified(expression)
