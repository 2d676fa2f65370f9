"""Limits that depend on a parameter, as a Weibull hazard's does on its shape."""

from dataclasses import dataclass, replace

import sympy
from sympy import Basic, Expr

from reliexam.calculus.limits.moves import Approach
from reliexam.calculus.signs import positive
from reliexam.errors import Refusal
from reliexam.formula import arrange, latex, put
from reliexam.formula.tree import written as w


@dataclass(frozen=True)
class Case:
    test: Basic
    approach: Approach
    end: Expr


def cases_of(approach: Approach, quantity: Expr) -> list[Case]:
    """The limit for each sign of the quantity that decides it."""
    above = positive(quantity, approach.assume)
    parameter, bound = above.args if above.lhs.is_Symbol else above.args[::-1]
    refusal = Refusal(
        f"the limit depends on whether {latex(above, small=True)}, and on more besides;"
        " give the parameters values, with `where` or under parameters"
    )
    if not parameter.is_Symbol or bound.has(parameter):
        raise refusal
    cases = []
    for relation in (sympy.Lt, sympy.Eq, sympy.Gt):
        test = relation(parameter, bound, evaluate=False)
        if relation is sympy.Eq:
            own = replace(approach, f=put(approach.f, {parameter: bound}))
        else:
            own = replace(approach, assume=(test, *approach.assume))
        if (end := own.limit(own.f)) is None:
            raise refusal
        cases.append(Case(test, own, end))
    return cases


def summed_up(cases: list[Case]) -> Expr:
    """One formula for the three cases, with those that agree joined."""
    rows = [(case.end, case.test) for case in cases]
    if len({end for end, _ in rows}) == 1:
        return arrange(rows[0][0])
    if rows[1][0] in (rows[0][0], rows[2][0]):
        joined, relation = (0, sympy.Le) if rows[1][0] == rows[0][0] else (2, sympy.Ge)
        rows[joined] = (rows[1][0], relation(*cases[1].test.args, evaluate=False))
        del rows[1]
    return w.Cases(*([arrange(end), arrange(test)] for end, test in rows))
