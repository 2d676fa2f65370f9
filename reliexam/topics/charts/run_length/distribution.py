"""The chance of a signal by a given sample, and the quantiles of the run length."""

import math
from bisect import bisect_left
from contextlib import suppress

import sympy
from sympy import Expr

from reliexam.derivation import Rule, Work, rule, rules, tex, written
from reliexam.errors import Refusal
from reliexam.formula import Label, form, number, resolve, unknowns
from reliexam.theorems.events import COMPLEMENT
from reliexam.topics.charts.counting import whole_part
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.model.chart import Monitor
from reliexam.topics.charts.recursion import INTEGRAL_EQUATION
from reliexam.topics.charts.run_length.average import state_survival
from reliexam.topics.charts.run_length.geometric import GEOMETRIC, cited, signal_chance, state_geometric
from reliexam.topics.charts.run_length.runs import XI, Run, has_memory, law_of, state_words
from reliexam.topics.charts.writing import compared, filled, precise, settle, work_out

LONGEST_RUN = 10**15
LONGEST_BRACKETED = 10**4  # past it, successive probabilities look the same in print
MOST_REFINEMENTS = 6
AGREEMENT, ROUGH_AGREEMENT = 1e-6, 1e-3
QUANTILE = rule("run_length_quantile", "the smallest number of samples that reaches this probability")
RL = r"\mathrm{RL}"
_NEVER = "the chart practically never signals in this state, so its run length is too long to compute"


def _refined(runs: tuple[Run, ...], sample: int, exactly: bool) -> tuple[float, float]:
    """The chance on the last two sets of nodes. One far in a tail needs more of them than the ARL does."""

    def chance(coarser: int) -> float:
        law = law_of(runs, coarser)
        return law.at(sample) if exactly else law.within(sample)

    chances = [chance(1), chance(0)]
    with suppress(Refusal):  # no more nodes are to be had
        while len(chances) < MOST_REFINEMENTS and not math.isclose(*chances[-2:], rel_tol=AGREEMENT):
            chances.append(chance(1 - len(chances)))
    if not math.isclose(*chances[-2:], rel_tol=ROUGH_AGREEMENT):
        raise Refusal(
            "this probability is too small for the quadrature to find its digits; ask about a sample at which"
            " a signal is more likely"
        )
    return chances[-2], chances[-1]


def _numerical_chance(work: Work, runs: tuple[Run, ...], event: str, sample: int, exactly: bool) -> Expr:
    coarser, found = map(precise, _refined(runs, sample, exactly))
    before = rf"P({RL} > {sample - 1})" if exactly else "1"
    chain = work.chain(event, tolerance=ROUGH_AGREEMENT)
    chain.equals(Label(rf"{before} - P({RL} > {sample})", coarser), COMPLEMENT)
    chain.equals(written(found), INTEGRAL_EQUATION)
    return found


def chance_by_sample(
    work: Work, monitor: Monitor, runs: tuple[Run, ...], sample: int, exactly: bool
) -> Label:
    """P(RL ≤ sample), or P(RL = sample)."""
    if exactly:
        event, title = f"P({RL} = {sample})", f"First signal at sample {sample}"
    else:
        event, title = rf"P({RL} \leq {sample})", f"A signal within {sample} sample{'s' * (sample > 1)}"
    if has_memory(runs):
        state_survival(work, monitor, runs)
        work.heading(title, state_words(runs))
        return Label(event, _numerical_chance(work, runs, event, sample, exactly))
    chance = signal_chance(work, monitor, runs, title)
    state_geometric(work)
    formula = form("(1 - xi)^(m - 1) × xi" if exactly else "1 - (1 - xi)^m", xi=chance, m=sample)
    chain = work.chain(event).equals(formula, GEOMETRIC)
    return Label(event, work_out(work, chain, cited(work, (XI, monitor, runs))))


def _numerical_quantile(work: Work, runs: tuple[Run, ...], order: Expr, head: str) -> Expr:
    require_numbers("this quantile", order)
    law, wanted = law_of(runs), number(order)
    found = bisect_left(range(LONGEST_RUN), wanted, key=law.within)
    if found == LONGEST_RUN:
        raise Refusal(_NEVER)
    if found > LONGEST_BRACKETED:
        work.say(rf"Bisection finds the $m$ at which $P({RL} \leq m)$ reaches ${tex(order)}$.")
        work.chain(head).equals(written(precise(found)), INTEGRAL_EQUATION)
        return sympy.Integer(found)
    for sample in range(max(found - 1, 1), found + 1):
        chain = work.chain(rf"P({RL} \leq {sample})")
        chain.equals(written(precise(law.within(sample))), INTEGRAL_EQUATION)
        (chain.at_least if sample == found else chain.below)(written(order), QUANTILE)
    work.chain(head).equals(found, QUANTILE)
    return sympy.Integer(found)


def _geometric_quantile(work: Work, chance: Label, order: Expr, head: str, citing: Rule) -> Expr:
    state_geometric(work)
    chain = work.chain(head).equals(rf"\min\{{m : 1 - [1 - {chance.text}]^m \geq {tex(order)}\}}", GEOMETRIC)
    xi = chance.meaning
    if xi.is_number and (xi.is_zero or number(xi) == 1):
        return chain.equals(sympy.oo if xi.is_zero else 1, citing).value
    if xi.is_number and xi < 1 / LONGEST_RUN:
        raise Refusal(_NEVER)
    ratio = form("ln(1 - q)/ln(1 - xi)", q=written(order), xi=chance)
    if unknowns(resolve(ratio)):
        return work_out(work, chain.equals(form("ceil(r)", r=ratio), QUANTILE), citing)
    found = -whole_part(-resolve(ratio))
    # The ceiling of a ratio that is exactly whole would turn on its last digit, and is not needed.
    rounded_up = "r" if compared(ratio, sympy.Integer(found)) == 0 else "ceil(r)"
    chain.equals(form(rounded_up, r=ratio), QUANTILE).equals(filled(chain.line), citing)
    chain.equals(form(rounded_up, r=written(ratio)), rules.ARITHMETIC)
    settle(chain, found, rules.ARITHMETIC)
    return sympy.Integer(found)


def quantile(work: Work, monitor: Monitor, runs: tuple[Run, ...], order: Expr) -> Label:
    is_median = order == sympy.S.Half
    title = "Median run length" if is_median else f"Quantile of order ${tex(order)}$ of the run length"
    head = f"{RL}_{{{tex(order)}}}"
    if has_memory(runs):
        state_survival(work, monitor, runs)
        work.heading(title, state_words(runs))
        return Label(head, _numerical_quantile(work, runs, order, head))
    chance = signal_chance(work, monitor, runs, title)
    return Label(head, _geometric_quantile(work, chance, order, head, cited(work, (XI, monitor, runs))))
