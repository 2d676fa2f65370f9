"""Small moves that all of the charts' working shares."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.calculus import finish, sign_of
from reliexam.calculus.finishing import printed_length
from reliexam.calculus.signs import positive
from reliexam.derivation import Chain, Rule, Work, as_number, listed, rules, tex, written
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import Known, Label, arrange, resolve, unknowns
from reliexam.formula.print.numbers import to_places
from reliexam.formula.tree.written import rewrite

TIE = sympy.Rational(1, 10**26)  # roots are carried to 30 digits; fractions are exact
SMALLEST = sympy.Float("1e-370")
MOST_PLACES = 5
MOST_LISTED = 20


def precise(result: Any) -> Expr:
    """A numerical result, held so that arithmetic on it loses no further digits."""
    size = abs(sympy.Float(result))
    zeros = int(-sympy.log(size, 10)) if SMALLEST < size < 1e-15 else 0  # 1 − ξ must keep them too
    return sympy.Float(result, 30 + zeros)


def filled(line: Basic) -> Basic:
    """The line with each known symbol and label replaced by its value, as a decimal."""
    return rewrite(arrange(line), lambda part: written(part) if isinstance(part, Known | Label) else None)


def _plainer(formula: Expr, line: Expr) -> Expr:
    # sympy takes a root of symbols apart, which no teacher would.
    has_root = any(unknowns(power) and not power.exp.is_Integer for power in formula.atoms(sympy.Pow))
    return line if has_root or formula.atoms(sympy.Function) else formula


def work_out(work: Work, chain: Chain, rule: Rule = rules.SUBSTITUTION) -> Expr:
    """Put the values in as decimals, and finish the chain."""
    chain.equals(filled(chain.line), rule)
    if unknowns(chain.line) and not unknowns(resolve(chain.value)):
        chain.equals(resolve(chain.value))  # they cancel, as when limits are so many σ from μ
    return resolve(finish(work, chain, (), lambda f: _plainer(resolve(f), chain.line), printed_length).value)


def derive(work: Work, head: Any, formula: Basic, rule: Rule = rules.DEFINITION) -> Expr:
    return work_out(work, work.chain(head).equals(formula, rule))


def settle(chain: Chain, exact: Any, rule: Rule) -> None:
    """End on a value that is exact although the line above is rounded, as max{0, −0.47} is."""
    if rounded_parts(chain.line) and not unknowns(resolve(chain.line)):
        chain.rounds({chain.line: written(exact)}, rule)
    else:
        chain.equals(written(exact), rule)


def compared(point: Expr, bound: Expr) -> int:
    """−1, 0 or 1 as the point lies below, on or above the bound."""
    point, bound = as_number(point), as_number(bound)
    gap = point - bound
    if gap.is_Float and abs(gap) <= TIE * max(abs(point), abs(bound)):
        return 0
    return int(sympy.sign(gap))


def in_order(*points: Expr | None) -> tuple[Basic, ...]:
    """What symbols must meet for limits to stand in this order; `None` is one that is absent."""
    gaps = (resolve(high) - resolve(low) for low, high in pairwise(x for x in points if x is not None))
    finite = (gap for gap in gaps if unknowns(gap) and not gap.has(sympy.oo, -sympy.oo))
    return tuple(positive(gap) for gap in finite if sign_of(gap) != 1)


def cells(numbers: Sequence[Expr]) -> list[str]:
    """Numbers for a table, to a common number of places where that shows them all exactly."""
    for places in range(MOST_PLACES + 1):
        if all(x.is_Rational and 10**places % x.q == 0 for x in numbers):
            return [f"${to_places(x, places):f}$" for x in numbers]
    return [f"${tex(x)}$" for x in numbers]


def sample_table(work: Work, rows: Mapping[str, Sequence[Expr]], first: int = 1) -> None:
    """A column for each sample."""
    numbers = [f"${i + first}$" for i in range(max(map(len, rows.values())))]
    work.table(
        ["Sample $N$", *numbers], [[name, *cells(row)] for name, row in rows.items()], row_headings=True
    )


def samples_named(numbers: Sequence[int]) -> str:
    """`sample 3`, `samples 15 and 23`."""
    names = [str(number) for number in numbers]
    if len(names) > MOST_LISTED:
        names[MOST_LISTED - 5 :] = [f"{len(names) - MOST_LISTED + 5} others"]
    return f"sample{'s' * (len(names) > 1)} {listed(names)}"
