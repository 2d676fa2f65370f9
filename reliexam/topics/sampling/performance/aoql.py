"""The average outgoing quality limit: the peak of the AOQ curve."""

from bisect import bisect_left
from dataclasses import replace
from functools import partial

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, as_number, percent, rule, rules, stated
from reliexam.derivation.figures import Level, Plot, Series
from reliexam.formula import Known, Label, decimal, form, number, substituted, symbol
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.acceptance.counts import Count, by_law
from reliexam.topics.sampling.acceptance.stages import LONGEST_FACTOR
from reliexam.topics.sampling.introduction import introduce
from reliexam.topics.sampling.laws import sample_law
from reliexam.topics.sampling.notation import Quality, acceptance_name, cell
from reliexam.topics.sampling.performance.curves import (
    CURVE_POINTS,
    QUALITY_AXIS,
    curve,
    quality_columns,
    round_grid,
    tabulate,
)
from reliexam.topics.sampling.performance.inspection import (
    AOQ_NAME,
    NO_LOT_FACTOR,
    is_approximate,
    outgoing_formula,
    outgoing_stages,
    relate_outgoing,
    state_rectification,
)
from reliexam.topics.sampling.performance.oc import state_oc_function
from reliexam.topics.sampling.plan import AttributesPlan, Plan

AOQL = rule("average_outgoing_quality_limit", "the AOQL is the largest value of the AOQ")
STATIONARY = rule("aoq_peak", "the derivative of the AOQ vanishes at its peak")
CDF_DERIVATIVE = rule("cdf_derivative", "the derivative of the c.d.f. telescopes")
BRENT = rule("brent", "solved numerically, by Brent's method", "num.")
LIMIT_NAME = r"\mathrm{AOQL}"
SEARCHED_HALVINGS = 60  # of p, from 1
SELDOM = 0.1  # a probability of acceptance near the end of the usual table


def outgoing(plan: Plan, p: float) -> float:
    shares = zip(plan.accepted_by_stage(p), plan.inspected, strict=True)
    return p * sum(chance * (1 - units / plan.lot if plan.lot else 1) for chance, units in shares)


def _reach(plan: Plan) -> float:
    """A p beyond the peak, which a small sample can put where hardly any lot is accepted."""
    qualities = (2 ** (-i / 2) for i in range(SEARCHED_HALVINGS * 2))
    peak = max(qualities, key=lambda p: outgoing(plan, p))
    return 2 * peak if plan.acceptance(peak) < SELDOM else 0


def _searched_peak(plan: Plan, end: float) -> Expr:
    """The best point of a grid, refined between its neighbours."""
    from scipy.optimize import minimize_scalar

    step = end / CURVE_POINTS
    best = max((step * i for i in range(1, CURVE_POINTS + 1)), key=lambda p: outgoing(plan, min(p, 1)))
    low, high = max(best - step, 0), min(best + step, 1)
    if lot := plan.discrete_lot:
        first, last = int(low * lot), min(int(high * lot) + 1, lot)
        rises = bisect_left(
            range(first, last), True, key=lambda d: outgoing(plan, (d + 1) / lot) <= outgoing(plan, d / lot)
        )
        return sympy.Rational(first + rises, lot)
    options = {"xatol": step * 1e-9}
    return sympy.Float(minimize_scalar(lambda p: -outgoing(plan, p), bounds=(low, high), options=options).x)


def _stationary_peak(work: Work, plan: AttributesPlan, near: float) -> Expr:
    """For one binomial or Poisson sample, p P_a'(p) = −(c + 1) P(D = c + 1), which locates the peak."""
    from scipy.optimize import brentq

    n, c, p = plan.sizes[0], plan.accept[0], symbol("p", "probability")
    binomial = plan.distribution == "binomial"
    multiple = "is a constant multiple of" if plan.lot else "equals"
    work.say(f"The AOQ {multiple} $p\\,P_a(p)$, whose derivative vanishes at the peak.")
    if c == 0:
        peak = sympy.Rational(1, n + binomial)
        product = "p (1 - p)^n" if binomial else "p exp(-n p)"
        slope = "(1 - p)^m (1 - k p)" if binomial else "exp(-n p) (1 - n p)"
        equations = work.equations({p: peak})
        derivative = form(f"derivative({product}, p)", p=p, n=n)
        equations.state(derivative, 0, STATIONARY)
        equations.so(form(slope, p=p, n=n, m=n - 1, k=n + 1), 0)
        equations.so(p, form("1/m", m=n + binomial))
        return peak

    def gap(x: float) -> float:
        law = plan.law(0, x)
        return (c + 2) * law.at_most(c) - (c + 1) * law.at_most(c + 1)

    peak = sympy.Float(brentq(gap, near * 0.99, min(near * 1.01, 1 - 1e-12), xtol=1e-18))
    cdf = sample_law(plan.distribution, n, p).formula("cdf", c=c)
    mass = "binomial(n, d) p^d (1 - p)^m" if binomial else "exp(-n p) ((n p)^d/d!)"
    work.say(r"Differentiated term by term, $P_a$ telescopes: $p\,P_a'(p) = -(c + 1)\,P(D = c + 1)$. So")
    equations = work.equations({p: peak}, tolerance=1e-6)
    equations.state(r"P_a(p) + p\,P_a'(p)", 0, STATIONARY)
    equations.so(r"P(D \leq c)", r"(c + 1)\,P(D = c + 1)", CDF_DERIVATIVE)
    equations.so(cdf, form(f"d × {mass}", n=n, d=c + 1, m=n - c - 1, p=p), rules.SUBSTITUTION)
    equations.so(p, decimal(peak), BRENT)
    return peak


def _locate(work: Work, plan: Plan, end: float) -> Expr:
    peak = _searched_peak(plan, end)
    work.heading("Worst incoming quality")
    if isinstance(plan, AttributesPlan) and plan.has_power_terms and plan.stages == 1 and peak < 0.999:
        peak = _stationary_peak(work, plan, float(peak))
        work.say("The AOQ rises up to this point and falls after it, so this is the worst quality $p^*$.")
    elif lot := plan.discrete_lot:
        work.say(
            f"A lot holds a whole number $M$ of nonconforming units. Comparing these, the AOQ is largest at"
            f" $M = {peak * lot}$, where ${stated('p^* = M/N', peak)}$."
        )
    else:
        work.say(
            f"Refining the table numerically, by Brent's method, puts the peak at ${stated('p^*', peak)}$."
        )
    return peak


def _formula(plan: Plan, p: Expr, name: str, chances: list[float] | None = None) -> Expr:
    labels = [
        Label(
            f"{acceptance_name(plan, stage)}({name})",
            chances and (sum(chances) if stage is None else chances[stage]),
        )
        for stage in outgoing_stages(plan)
    ]
    return outgoing_formula(plan, p, labels)


def _state_curve(work: Work, plan: Plan, grid: list[Expr]) -> None:
    work.heading("The AOQ curve")
    state_rectification(work, plan)
    relate_outgoing(work.chain(f"{AOQ_NAME}(p)"), plan, _formula(plan, symbol("p", "probability"), "p"))
    state_oc_function(work, plan)
    chances = [cell(plan.acceptance(float(p))) for p in grid]
    heights = [cell(outgoing(plan, float(p))) for p in grid]
    tabulate(work, quality_columns([plan], grid) | {"$P_a(p)$": chances, f"${AOQ_NAME}(p)$": heights})


@query
def aoql(work: Work, plan: Plan, /) -> Result:
    """The average outgoing quality limit: the largest AOQ over all incoming qualities.

    The answer shows where it is reached, and the AOQ curve. The conventions are those of `aoq`; the search
    does not round, even with `tables: true`.
    """
    plan.require_numbers()
    introduce(work, plan)
    if plan.lot and plan.sizes[0] == plan.lot:
        work.heading("Average outgoing quality limit")
        work.say("The sample is the whole lot, so no nonconforming unit gets through.")
        return work.conclude(work.chain(LIMIT_NAME).equals(0, AOQL))
    grid = round_grid([plan], _reach(plan))
    _state_curve(work, plan, grid[1:])
    end = float(grid[-1])
    peak = _locate(work, plan, end)
    work.heading("Average outgoing quality limit")
    if isinstance(plan, AttributesPlan) and plan.stages == 1 and not plan.is_certain(float(peak)):
        count = Count(plan, 0, Quality(peak), tables=False)
        chance = work.chain(Label("P_a(p^*)", plan.acceptance(float(peak))), tolerance=1e-6)
        by_law(chance, count.at_most(plan.accept[0], LONGEST_FACTOR), plan)
        chance.equals(decimal(as_number(chance.value)), rules.ARITHMETIC)
    formula = _formula(plan, Known("p^*", peak), "p^*", plan.accepted_by_stage(float(peak)))
    chain = work.chain(LIMIT_NAME).equals(Label(f"{AOQ_NAME}(p^*)", outgoing(plan, float(peak))), AOQL)
    values = {part: part.meaning for part in formula.atoms(Label)}
    values |= {known: decimal(known.known) for known in formula.atoms(Known)}
    relate_outgoing(chain, plan, formula).equals(substituted(formula, values), rules.SUBSTITUTION)
    found = work.conclude(chain.equals(decimal(as_number(chain.value)), rules.ARITHMETIC))
    limit = number(found.value)
    series = curve(plan, partial(outgoing, plan), end), Series((float(peak),), (limit,), "points")
    work.figure(
        Plot(series, QUALITY_AXIS, "AOQ", (Level(limit, "AOQL"),), (0, end), (0, 1.15 * limit)),
        f"The AOQ rises from 0 to a peak of ${percent(limit)}$, at ${percent(peak)}$ nonconforming coming in",
    )
    bound = (
        f"By this approximation, the outgoing lots average at most ${percent(limit)}$ nonconforming; the"
        " exact limit is higher."
        if is_approximate(plan)
        else f"Whatever the incoming quality, the outgoing lots average at most ${percent(limit)}$"
        " nonconforming."
    )
    work.say(
        f"{bound} The worst case is incoming lots with ${percent(peak)}$: better lots hold few nonconforming"
        " units, and worse lots are more often rejected and screened."
    )
    work.slip("this is the incoming quality at which the AOQ peaks, not the height of the peak", lambda: peak)
    if plan.lot and isinstance(plan, AttributesPlan) and not plan.discrete_lot:
        work.slip(NO_LOT_FACTOR, lambda: aoql(work.scratch(), replace(plan, lot=None)).value)
    return found
