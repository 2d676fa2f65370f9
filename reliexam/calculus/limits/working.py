"""Writing the moves of each limit of a line into the chain."""

from collections.abc import Iterable
from dataclasses import replace

import sympy
from sympy import Basic, Expr

from reliexam.calculus import lines
from reliexam.calculus.growth import Undecided, limit_of
from reliexam.calculus.limits.cases import Case, cases_of, summed_up
from reliexam.calculus.limits.moves import Approach, LimitStep, moves_of
from reliexam.calculus.simplify import attempt, simplified
from reliexam.derivation import Chain, Work, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import NoValue, decimal, evaluate, latex, resolve, unknowns, value
from reliexam.formula.tree import written as w

LEADING_TERMS = rule(
    "limit_rates_of_growth", "comparison of the rates of growth of the terms", "leading terms"
)
BY_CASES = rule("limit_by_cases", "the limit in each case of the parameter that decides it")
NUMERICALLY = rule("limit_numerical", "numerical evaluation ever closer to the point", "num.")
SECONDS = 8.0


def _numerically(call: w.Call) -> LimitStep:
    try:
        if not unknowns(value(call)) and not value(call).has(sympy.sin, sympy.cos, sympy.floor):
            note = "No exact value was found, so the formula is evaluated ever closer to the point."
            return LimitStep(decimal(w.as_sympy(evaluate(call) or 0)), NUMERICALLY, note)
    except NoValue:
        pass
    raise Refusal(
        f"no limit was found for {latex(call.operands[0], small=True)[:100]}; it may oscillate or have"
        " no real value there, or its parameters may need values (add `where`)"
    )


def _towards(approach: Approach, end: Expr) -> list[LimitStep]:
    return attempt(lambda: moves_of(approach), SECONDS) or [LimitStep(lines.short(end), LEADING_TERMS)]


def _work_cases(work: Work, chain: Chain, cases: list[Case]) -> None:
    """Each case in a chain of its own, above the chain that sums them up."""
    head = latex(chain.head)
    parameter, bound = (latex(side, small=True) for side in cases[0].test.args)
    work.say(f"The limit depends on how ${parameter}$ compares with ${bound}$:")
    played = []
    for case in cases:
        approach = case.approach
        own = work.chain(w.Label(head, approach.written(approach.f), w.Binding.OPERATOR), approach.assume)
        if isinstance(case.test, sympy.Eq):
            approach = replace(approach, f=simplified(approach.f))
            is_constant = not approach.f.has(approach.x)
            own.by_theorem(approach.f if is_constant else approach.written(approach.f), rules.SUBSTITUTION)
        steps = _towards(approach, case.end)
        for line in steps:
            own.by_theorem(line.formula, line.rule)
        lines.tidy(own.where(latex(case.test, small=True)))
        played += steps
    _explain(work, played)
    work.say("Taken together,")
    work.move_down(chain)


def _explain(work: Work, steps: Iterable[LimitStep]) -> None:
    if notes := dict.fromkeys(line.note for line in steps if line.note):
        work.say(" ".join(notes), on_method=True)


def _lines(work: Work, chain: Chain, call: w.Call, assume: lines.Conditions) -> list[LimitStep]:
    f, x, point = map(value, call.operands)
    approach = Approach(f, x, resolve(point) if resolve(point).is_infinite else point, assume)
    try:
        end = attempt(lambda: limit_of(f, x, point, assume), SECONDS)
    except Undecided as open_sign:
        cases = cases_of(approach, open_sign.quantity)
        if chain.line == call:
            _work_cases(work, chain, cases)
        return [LimitStep(summed_up(cases), BY_CASES)]
    return [_numerically(call)] if end is None else _towards(approach, end)


def take_limit(work: Work, chain: Chain) -> tuple[Basic, ...]:
    """Work out every `limit(...)` in the chain's last line; at a finite point it is taken from the right.

    A limit that depends on a parameter is given in cases, so no conditions are needed.
    """
    lines.open_labels(chain, "limit")
    played = []
    while calls := lines.innermost(chain, "limit"):
        start = chain.line
        found = {call: _lines(work, chain, call, assume) for call, assume in calls.items()}
        for i in range(max(map(len, found.values()))):
            row = {call: steps[min(i, len(steps) - 1)].formula for call, steps in found.items()}
            reasons = [steps[i].rule for steps in found.values() if i < len(steps)]
            chain.by_theorem(lines.spliced(start, row), lines.together(reasons))
        played += [line for steps in found.values() for line in steps]
    if not isinstance(chain.line, w.Cases):
        lines.tidy(chain)
    _explain(work, played)
    return ()
