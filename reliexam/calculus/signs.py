"""Signs that can be proved from the symbols' domains, their known values and stated conditions."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus.simplify import common_step
from reliexam.derivation.equations import balanced
from reliexam.formula import NoValue, domain_of, evaluate, put, resolve, unknowns, value
from reliexam.formula.conditions import ORDERS

LARGEST_EXPANDED = 60  # operations
HIGHEST_STAND_IN = 24  # the power of one exponential for which another may stand
MOST_ORDERED = 3  # exponentials of unrelated rates; the order of more takes too long to use


def _evident(expression: Expr) -> int | None:
    if not expression.free_symbols:
        try:
            height = evaluate(expression)
        except NoValue:
            return None
        return (height > 0) - (height < 0)
    if expression.is_zero:
        return 0
    return 1 if expression.is_extended_positive else -1 if expression.is_extended_negative else None


def _freed(expression: Expr, assume: tuple[Basic, ...]) -> Expr:
    """The expression in symbols that range over all positive numbers: k > 1 makes k into 1 + d."""
    conditions = [resolve(part) for condition in assume for part in sympy.And.make_args(condition)]
    bounds = [(c.lts, c.gts) for c in conditions if isinstance(c, ORDERS)]
    for variable in sorted(unknowns(expression), key=lambda v: v.name != "t"):
        lows = [low for low, high in bounds if high == variable and low.is_finite is not False]
        highs = [high for low, high in bounds if low == variable and high.is_finite is not False]
        highs += [sympy.S.One] * (domain_of(variable) == "probability")
        if not lows and not highs:
            continue
        lows += [sympy.S.Zero] * bool(variable.is_positive)
        gap = sympy.Dummy(positive=True)
        if lows and highs:
            freed = (lows[0] + highs[0] * gap) / (1 + gap)
        else:
            freed = lows[0] + gap if lows else highs[0] - gap
        expression = put(expression, {variable: freed})
        bounds = [tuple(put(end, {variable: freed}) for end in b) for b in bounds if variable not in b]
    return expression


def _proved(expression: Expr) -> int | None:
    if (sign := _evident(expression)) is not None:
        return sign
    if expression.is_Mul:
        signs = [_proved(factor) for factor in expression.args]
        return None if None in signs else int(sympy.prod(signs))
    if expression.is_Pow:
        base = _proved(expression.base)
        if base == -1 and expression.exp.is_Integer:
            return int(base**expression.exp)
        return base if base == 1 else None
    if isinstance(expression, sympy.log):
        return _proved(expression.args[0] - 1)
    if not expression.is_Add or sympy.count_ops(expression) > LARGEST_EXPANDED:
        return None
    if len(shared := {_proved(term) for term in expression.args}) == 1 and None not in shared:
        return shared.pop()
    if any(power.exp.is_Number and abs(power.exp) > 8 for power in expression.atoms(sympy.Pow)):
        return None
    top, bottom = (_evident(sympy.expand(part)) for part in sympy.together(expression).as_numer_denom())
    return _by_squaring(expression) if top is None or bottom is None else top * bottom


def _by_squaring(total: Expr) -> int | None:
    """The sign of a ± √b where the two pull apart, from a² − b; √(λμ) < λ + μ is one such."""
    surds = [term for term in total.args if _roots_in(term)]
    if len(surds) != 1:
        return None
    rest = total - surds[0]
    gap = sympy.expand(rest**2 - surds[0] ** 2)
    lead, order = _evident(rest), None if _roots_in(gap) else _evident(gap)
    return lead if order == 1 else _evident(surds[0]) if order == -1 else None


def _roots_in(expression: Expr) -> set[Expr]:
    return {power for power in expression.atoms(sympy.Pow) if power.exp == sympy.S.Half}


def _rising_stand_ins(multiples: dict[Expr, Expr]) -> dict[Expr, Expr]:
    """For each e^(mx) with x > 0, a formula that keeps only the order of the m, and their signs."""
    sizes = sorted(set(map(abs, multiples.values())))
    gaps = [sympy.Dummy(positive=True) for _ in sizes]
    if len(sizes) > MOST_ORDERED:
        return {e: (1 + gaps[sizes.index(abs(m))]) ** sympy.sign(m) for e, m in multiples.items()}
    return {e: sympy.Add(1, *gaps[: sizes.index(abs(m)) + 1]) ** sympy.sign(m) for e, m in multiples.items()}


def _without_exponentials(expression: Expr) -> Expr:
    """With each e^x replaced by a symbol that keeps only whether it is above or below 1."""
    split = {e: e.args[0].as_coeff_Mul(rational=True) for e in expression.atoms(sympy.exp)}
    stand_ins: dict[Expr, Expr] = {}
    for unit in {unit for _, unit in split.values()}:
        if sign := _proved(unit):
            multiples = {e: multiple for e, (multiple, own) in split.items() if own == unit}
            step, gap = common_step(list(multiples.values())), sympy.Dummy(positive=True)
            if max(map(abs, multiples.values())) > HIGHEST_STAND_IN * step:  # as with unround rates
                stand_ins |= _rising_stand_ins({e: sign * multiple for e, multiple in multiples.items()})
            else:
                stand_ins |= {e: (1 + gap) ** (sign * multiple / step) for e, multiple in multiples.items()}
    return expression.xreplace(stand_ins)


def _is_number_to_a_power(part: Basic) -> bool:
    return bool(part.is_Pow and part.base.is_Number and part.base > 0 and part.exp.free_symbols)


def _as_exponential(power: Expr) -> Expr:
    return sympy.exp(power.exp * sympy.log(power.base), evaluate=False)


@lru_cache(maxsize=5_000)
def _sign(expression: Expr, assume: tuple[Basic, ...]) -> int | None:
    exact = resolve(expression)
    if (sign := _evident(exact)) is not None:
        return sign
    for condition in map(resolve, assume):
        if isinstance(condition, sympy.Lt | sympy.Gt):
            margin = condition.gts - condition.lts
            for sign in (1, -1):
                if _evident(sympy.expand_mul(sign * exact - margin)) in (0, 1):
                    return sign
    freed = _freed(exact, assume).replace(_is_number_to_a_power, _as_exponential)
    sign = _proved(freed)
    return _proved(_without_exponentials(freed)) if sign is None and freed.has(sympy.exp) else sign


def sign_of(formula: Any, assume: Sequence[Basic] = ()) -> int | None:
    """1, 0 or -1 if the formula has that sign wherever the conditions hold; None if that is not proved."""
    return _sign(value(formula), tuple(map(value, assume)))


def positive(quantity: Expr, assume: Sequence[Basic] = ()) -> Basic:
    """The condition `quantity > 0` as a reader would state it: (k − 1)/k > 0 is k > 1."""
    factors = sympy.Mul.make_args(sympy.factor(quantity))
    bases = (factor.base if factor.is_Pow and factor.exp.is_odd else factor for factor in factors)
    margin = sympy.expand(sympy.Mul(*(sign_of(base, assume) or base for base in bases)))
    free = unknowns(margin)
    if len(free) == 1 and (sign := sign_of(slope := margin.diff(free[0]))) and not slope.has(free[0]):
        bound = -margin.xreplace({free[0]: 0}) / slope
        return (sympy.Gt if sign > 0 else sympy.Lt)(free[0], bound, evaluate=False)
    return sympy.Gt(*balanced(margin), evaluate=False)


def all_positive(quantities: Iterable[Expr], assume: Sequence[Basic]) -> tuple[Basic, ...] | None:
    """The conditions under which all are positive; None if one cannot be."""
    signs = {quantity: sign_of(quantity, assume) for quantity in quantities}
    if any(sign in (0, -1) for sign in signs.values()):
        return None
    return tuple(positive(quantity, assume) for quantity, sign in signs.items() if sign is None)


def nonzero(quantity: Expr, assume: Sequence[Basic] = ()) -> tuple[Basic, ...]:
    """The condition for dividing by the quantity, or none if its sign is known."""
    return () if sign_of(quantity, assume) else (sympy.Ne(*positive(quantity, assume).args, evaluate=False),)


def essential(conditions: Sequence[Basic], assume: Sequence[Basic] = ()) -> tuple[Basic, ...]:
    """The conditions less those that the others imply: k > 2 makes k > 1 and k ≠ 1 needless."""
    kept = list(dict.fromkeys(conditions))
    for condition in list(kept):
        others = [other for other in kept if other != condition]
        sign = sign_of(condition.lhs - condition.rhs, (*others, *assume))
        mirrored = isinstance(condition, sympy.Ne) and condition.reversed in others
        if mirrored or (sign is not None and condition.func(sign, 0)):
            kept = others
    return tuple(kept)
