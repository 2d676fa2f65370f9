"""Putting numbers into a law's function of time, so that it keeps the shape by which the law is known."""

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, rules
from reliexam.derivation.conclude import substitution_rule
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import TIME, Known, arrange, decimal, factors, value
from reliexam.formula.tree.written import Factors, Power, Ratio, Terms, Times, rewrite


def _numeral(exact: Expr) -> Expr:
    return arrange(exact) if exact.is_Rational and rounded_parts(decimal(exact)) else decimal(exact)


def _is_plain_number(part: Basic) -> bool:
    """Whether working it out rounds nothing that was exact."""
    if part.free_symbols:
        return False
    return bool(value(part).is_Rational or (value(part).is_Number and rounded_parts(part)))


def _flattened(part: Basic) -> list[Basic]:
    if not isinstance(part, Factors | Times):
        return [part]
    return [factor for argument in part.args for factor in _flattened(argument)]


def _worked(part: Basic) -> Basic | None:
    if not isinstance(part, Terms | Factors | Times | Power | Ratio):
        return None
    if _is_plain_number(part):
        return _numeral(value(part))
    inner = part.func(*(rewrite(argument, _worked) for argument in part.args))
    if isinstance(inner, Power | Ratio) and value(inner.args[1]) == 1:
        return inner.args[0]
    numbers = [factor for factor in _flattened(inner) if _is_plain_number(factor)]
    if len(numbers) < 2:
        return inner
    others = [factor for factor in _flattened(inner) if not _is_plain_number(factor)]
    return factors([_numeral(sympy.Mul(*map(value, numbers))), *others])


def folded(line: Expr) -> Expr:
    """The line with its sums, products and powers of numbers worked out: 2.3 − 1 becomes 1.3."""
    return rewrite(line, _worked)


def with_values(chain: Chain) -> Chain:
    """Continue a chain whose last line is a law's formula in letters."""
    if not chain.value.has(TIME) or not (knowns := chain.line.atoms(Known)):
        return chain
    chain.put_in(rule=substitution_rule(knowns))
    is_proportional = chain.value.as_coeff_Mul()[1] == TIME
    return chain.equals(chain.value if is_proportional else folded(chain.line), rules.ARITHMETIC)
