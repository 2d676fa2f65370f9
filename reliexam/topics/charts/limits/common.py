"""What the limits of all charts have in common."""

from dataclasses import dataclass

import sympy
from sympy import Expr

from reliexam.derivation import Rule, Work, rule, rules, stated, written
from reliexam.formula import Known, Label, form, latex, named, resolve, unknowns
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import compared, derive, filled, settle

SIGMA_LIMITS = rule("sigma_limits", "the statistic's mean, less or plus so many of its standard deviations")
PROBABILITY_LIMITS = rule("probability_limits", "quantiles of the statistic when the process is in control")
UNBIASED_LIMITS = rule("unbiased_limits", "the ARL has the given value in control, and is largest there")
STATISTIC_BOUND = rule("statistic_bound", "the statistic cannot pass this value")
LCL, CL, UCL = r"\mathrm{LCL}", r"\mathrm{CL}", r"\mathrm{UCL}"


@dataclass(frozen=True)
class Limits:
    """A chart signals strictly outside `lower` and `upper`.

    `alpha` is the probability of a false alarm, where the limits were made to have exactly that.
    `chances` are the probabilities of a signal on the limits of a randomised chart.
    `each` has the limits of every sample, where their sizes differ.
    """

    process: Process
    lower: Expr
    upper: Expr
    alpha: Expr | None = None
    chances: tuple[Expr, ...] = ()
    each: tuple[tuple[Expr, Expr], ...] = ()

    def of_sample(self, sample: int) -> tuple[Expr, Expr]:
        return self.each[sample - 1] if self.each else (self.lower, self.upper)


def given_limits(work: Work, chart: Chart, process: Process) -> Limits:
    lower, upper = chart.rule.given
    work.say(f"The limits are given: ${stated(LCL, lower)}$ and ${stated(UCL, upper)}$.")
    return Limits(process, lower, upper)


def false_alarm(work: Work, chart: Chart) -> Expr:
    """α: as given, or from the in-control ARL."""
    if chart.rule.by == "alpha":
        alpha = named("alpha", chart.rule.value)
        shown = stated(alpha) if alpha.atoms(Known) else latex(alpha)
        work.say(f"A sample is to raise a false alarm with probability ${shown}$.")
        return alpha
    work.say("In control the run length is geometric, so its mean fixes the probability of a false alarm.")
    target = Label(r"\mathrm{ARL}_0", chart.rule.value)
    return named("alpha", derive(work, r"\alpha", form("1/a", a=target)))


def tail_share(chart: Chart, alpha: Expr) -> Expr:
    return form("alpha/2", alpha=alpha) if chart.side == "both" else alpha


def _passes(formula: Expr, bound: Expr, direction: int) -> bool | None:
    gap = resolve(formula) - resolve(bound)
    if not unknowns(gap):
        return compared(formula, bound) == direction
    return (direction * gap).is_positive


def clipped(work: Work, head: str, formula: Expr, bound: Expr | None, reason: Rule) -> Expr:
    """A limit that is cut back to the statistic's own bound, if it would pass it."""
    direction, template = (-1, "max(b, x)") if head == LCL else (1, "min(b, x)")
    passes = bound is not None and _passes(formula, bound, direction)
    if passes is False:
        return derive(work, head, formula, reason)
    if passes is None:
        return derive(work, head, form(template, b=bound, x=formula), reason)
    chain = work.chain(head).equals(form(template, b=bound, x=formula), reason)
    chain.equals(filled(chain.line), rules.SUBSTITUTION)
    chain.equals(form(template, b=written(bound), x=written(formula)), rules.ARITHMETIC)
    settle(chain, bound, STATISTIC_BOUND)
    return resolve(bound)


def both_limits(
    work: Work, chart: Chart, formulas: tuple[Expr, Expr], reason: Rule, most: Expr | None = None
) -> tuple[Expr, Expr]:
    """Work out the limits that the chart has, from the formulas of the lower and the upper one."""
    floor = -sympy.oo if chart.kind.watches == "mean" else sympy.S.Zero
    least = floor if floor.is_finite and reason == SIGMA_LIMITS else None
    lower = floor if chart.side == "upper" else clipped(work, LCL, formulas[0], least, reason)
    upper = sympy.oo if chart.side == "lower" else clipped(work, UCL, formulas[1], most, reason)
    if chart.side != "both":
        change, other = ("an increase", "lower") if chart.side == "upper" else ("a decrease", "upper")
        work.say(f"Only {change} is to be detected, so there is no {other} limit.")
    return lower, upper


def mirrored(template: str, **parts: Expr) -> tuple[Expr, Expr]:
    """The lower and the upper formula, from a template with ± in it."""
    return form(template.replace("±", "-"), **parts), form(template.replace("±", "+"), **parts)
