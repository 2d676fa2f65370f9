"""Sums of products of probabilities, which is what every stage after the first comes to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Result, Rule, Work, rule, rules
from reliexam.formula import decimal, elided, latex, terms, times
from reliexam.topics.sampling.acceptance.counts import Count, by_law
from reliexam.topics.sampling.notation import by_power
from reliexam.topics.sampling.plan import Plan

IMPOSSIBLE_COUNT = rule("impossible_count", "this lot cannot give such a count")

MOST_PRODUCTS = 8  # that are written out in one sum
MOST_INLINE_MASSES = 4  # point probabilities whose formulas fit in one line of a chain


@dataclass(frozen=True)
class Factor:
    """A probability in a product: its name, its formula with the numbers in, and the value carried on.

    `masses` counts the point probabilities that its formula spells out.
    """

    name: Expr
    written: Expr
    carried: Expr
    masses: int = 1


Products = Sequence[Sequence[Factor]]


def collected(plan: Plan, expression: Expr) -> Expr:
    """A symbolic probability with like terms gathered: powers of p and 1 − p, or of p and e^(−p)."""
    if plan.distribution == "poisson":
        expanded = sympy.expand_mul(expression)
        return sympy.collect(expanded, sorted(expanded.atoms(sympy.exp), key=str))
    return sympy.expand_mul(expression) if plan.distribution == "binomial" else expression


def _is_crowded(products: Products, count: Count) -> bool:
    """Whether the factors are better worked out one by one than inside the sum."""
    if count.p.symbolic or count.by_cdf:
        return len(products) > MOST_PRODUCTS and not count.p.symbolic
    return sum(factor.masses for product in products for factor in product) > MOST_INLINE_MASSES


def _new_formulas(work: Work, products: Products, count: Count) -> set[Expr]:
    """The factors' formulas that the sheet has not worked out yet, and is about to."""
    formulas = {factor.written for product in products for factor in product if factor.masses}
    return {formula for formula in formulas if work.first_time("worked out", count.plan, formula)}


def list_factors(work: Work, products: Products, count: Count) -> None:
    """Ahead of a crowded sum, a table of the probabilities in it that the sheet does not have yet."""
    if not _is_crowded(products, count):
        return
    names = defaultdict[tuple[Expr, Expr], dict[str, None]](dict)
    for column in zip(*products, strict=True):
        for factor in column:
            names[factor.written, factor.carried][latex(factor.name)] = None
    new = _new_formulas(work, products, count)
    rows = [
        [f"${' = '.join(same)}$", written, decimal(carried)]
        for (written, carried), same in names.items()
        if written in new
    ]
    if rows:
        work.table(["Probability", "Formula", "Value"], rows)


def conclude_sum(work: Work, chain: Chain, products: Products, count: Count, reason: Rule) -> Result:
    """Finish a chain with the sum: by name, by formula, by value. `count` is any of the plan's counts."""
    if not products:
        return work.conclude(chain.equals(0, IMPOSSIBLE_COUNT))
    names = terms(times(factor.name for factor in product) for product in products)
    written = terms(times(factor.written for factor in product) for product in products)
    if count.p.symbolic:
        by_law(chain.equals(names, reason), written, count.plan)
        if count.plan.has_power_terms:
            chain.equals(by_power(collected(count.plan, chain.value)))
        return work.conclude(chain)
    carried = terms(times(decimal(factor.carried) for factor in product) for product in products)
    chain.equals(elided(names, 2, MOST_PRODUCTS), reason)
    if not _is_crowded(products, count) and (count.by_cdf or _new_formulas(work, products, count)):
        by_law(chain, written, count.plan)
        if not count.by_cdf:
            chain.equals(carried, rules.ARITHMETIC)
    elif count.by_cdf and count.tables:
        chain.approximated_by(elided(carried, 2, MOST_PRODUCTS), rules.TABLE)
    else:
        by_law(chain, elided(carried, 2, MOST_PRODUCTS), count.plan)
    return work.conclude(chain)
