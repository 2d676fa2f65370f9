"""The probability of a block of independent parts, written as a teacher would, and then simplified."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations
from math import comb

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, rules
from reliexam.formula import Minus, arrange, elided, factors, form, power, symbol, terms, times, value
from reliexam.formula.tree import written as w

MOST_BINOMIAL_TERMS = 4
MOST_STATES_WRITTEN = 16
MOST_PARTS_SHOWN = 12
HIGHEST_TIDIED_DEGREE = 12


def complement(chance: Expr) -> Expr:
    """1 − p; and for 1 − q, just q."""
    if (
        isinstance(chance, w.Terms)
        and len(chance.args) == 2
        and chance.args[0] == 1
        and isinstance(chance.args[1], Minus)
    ):
        return chance.args[1].args[0]
    if chance.is_Number or (chance.is_Add and 1 in chance.args and len(chance.args) == 2):
        return 1 - chance
    return w.Terms(1, Minus(chance))


def all_of(chances: Sequence[Expr], join: Callable[..., Expr] | None = None) -> Expr:
    """The product, with equal factors as a power."""
    parts = [power(chance, count) for chance, count in Counter(chances).items()]
    compound = any(isinstance(part, w.Terms) for chance in chances for part in w.visible(chance))
    return (join or (times if compound else factors))(parts)


def any_of(chances: Sequence[Expr]) -> Expr:
    return (
        complement(all_of([complement(chance) for chance in chances], factors)) if chances[1:] else chances[0]
    )


def binomial_sum(n: int, chance: Expr, first: int, last: int) -> Expr:
    j = symbol("j", "real")
    term = form("binomial(n, j) p^j q^(n - j)", n=n, j=j, p=chance, q=complement(chance))
    return w.Call("sum", term, j, first, last)


def exactly(counts: range, chances: Sequence[Expr]) -> Expr | None:
    """That so many of these independent events occur; None if that is too long to write."""
    n = len(chances)
    if counts in (range(1), range(n, n + 1)):
        return all_of(chances if counts[0] else [complement(chance) for chance in chances])
    if len(set(chances)) == 1:
        chance = chances[0]
        if len(counts) > MOST_BINOMIAL_TERMS:
            return binomial_sum(n, chance, counts[0], counts[-1])
        powers = ([power(x, e) for x, e in ((chance, j), (complement(chance), n - j)) if e] for j in counts)
        return terms(
            factors([w.Call("binomial", n, j)] * (0 < j < n) + parts)
            for j, parts in zip(counts, powers, strict=True)
        )
    if sum(comb(n, j) for j in counts) > MOST_STATES_WRITTEN:
        return None
    return terms(
        factors(chance if i in chosen else complement(chance) for i, chance in enumerate(chances))
        for j in counts
        for chosen in combinations(range(n), j)
    )


def at_least(k: int, chances: Sequence[Expr]) -> Expr | None:
    n = len(chances)
    if k in (1, n):
        return all_of(chances) if k == n else any_of(chances)
    if k < n - k + 1 and (k <= MOST_BINOMIAL_TERMS or len(set(chances)) > 1):
        fewer = exactly(range(k), chances)
        return None if fewer is None else complement(fewer)
    return exactly(range(k, n + 1), chances)


def shortened(formula: Basic) -> Expr:
    """With the middle of each very long sum or product left out."""

    def change(part: Basic) -> Basic | None:
        is_long = isinstance(part, w.Terms | w.Factors | w.Times) and len(part.args) > 2 * MOST_PARTS_SHOWN
        return elided(part, 3, MOST_PARTS_SHOWN) if is_long else None

    return w.rewrite(formula, change)


def size(formula: Basic) -> int:
    return w.size(arrange(formula))


def _polynomial(formula: Basic) -> sympy.polys.rings.PolyElement:
    return sympy.ring(list(formula.free_symbols), sympy.QQ)[0](value(formula))


def _expanded_part(part: Expr) -> Expr:
    if isinstance(part, w.Power):
        return w.Power(_expanded_part(part.args[0]), part.args[1])
    return _polynomial(part).as_expr() if part.free_symbols else part


def tidy(chain: Chain) -> None:
    """Simplify a polynomial in one symbol: a product stays a product, and anything else is multiplied out."""
    line, expression = chain.line, chain.value
    if len(expression.free_symbols) != 1 or not expression.is_polynomial() or expression.has(sympy.Float):
        return
    polynomial = _polynomial(expression)
    expanded = polynomial.as_expr()
    if polynomial.degree() > HIGHEST_TIDIED_DEGREE or (len(polynomial) > 3 and size(line) < 10):
        if 2 * size(expanded) < size(line):
            chain.equals(expanded)
        return
    chain.equals(w.rewrite(line, _binomial_value), rules.ARITHMETIC)
    if isinstance(line, w.Times | w.Factors) and len(polynomial) > 1:
        chain.equals(times(map(_expanded_part, line.args)))
        chain.equals(sympy.factor(expanded))
    else:
        chain.equals(expanded)


def _binomial_value(part: Basic) -> Basic | None:
    if w.is_call(part, "binomial", "sum"):
        return value(part) if part.text == "binomial" else part
    return None
