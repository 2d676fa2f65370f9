"""Limits of the p-, np-, c- and u-charts."""

from bisect import bisect_left, bisect_right

import sympy
from sympy import Expr

from reliexam.derivation import Work, rule, rules, stated, tex, written
from reliexam.derivation.lookups import table_entry
from reliexam.errors import Refusal
from reliexam.formula import Label, form, latex, number, resolve
from reliexam.topics.charts.counting import count_cdf, count_law, count_variance
from reliexam.topics.charts.estimates import require_numbers
from reliexam.topics.charts.limits.common import (
    LCL,
    PROBABILITY_LIMITS,
    SIGMA_LIMITS,
    UCL,
    UNBIASED_LIMITS,
    Limits,
    both_limits,
    false_alarm,
    mirrored,
    tail_share,
)
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.numerics.unbiased import randomised_bounds
from reliexam.topics.charts.process import Process
from reliexam.topics.charts.writing import compared, derive, precise, sample_table, work_out

LARGEST_MEAN = 10**9
SLACK = 1 + sympy.Rational(1, 10**12)  # a tail that equals its share may miss it in the last bits
COMPARISON = rule("tail_share", "comparison with the tail's share of α")


def _sigma_formulas(chart: Chart, level: Expr, n: Expr) -> tuple[Expr, Expr]:
    parts = {"x": level, "n": n, "L": written(chart.rule.value)}
    if chart.kind.per_unit or chart.level_name == "c":
        return mirrored("x ± L sqrt(v)", v=count_variance(chart, level, n), **parts)
    return mirrored("n x ± L sqrt(n x (1 - x))" if chart.kind.name == "np" else "n x ± L sqrt(n x)", **parts)


def _limits_of_each(work: Work, chart: Chart, process: Process) -> Limits:
    require_numbers("limits for samples of different sizes", resolve(process.level), chart.rule.value)
    work.say("The limits depend on the size of the sample. For the first one:")
    most = sympy.S.One if chart.kind.name == "p" else None
    by_size: dict[Expr, tuple[Expr, Expr]] = {}
    for size in dict.fromkeys(chart.data.sizes):
        formulas = _sigma_formulas(chart, process.level, Label("n_1", size))
        by_size[size] = both_limits(work.scratch() if by_size else work, chart, formulas, SIGMA_LIMITS, most)
    each = tuple(by_size[size] for size in chart.data.sizes)
    lowers, uppers = zip(*each, strict=True)
    sample_table(work, {"$n_N$": chart.data.sizes, f"${LCL}_N$": lowers, f"${UCL}_N$": uppers})
    return Limits(process, *each[0], each=each)


def _tail(work: Work, chart: Chart, level: Expr, count: int, upper: bool) -> Expr:
    cdf = count_cdf(chart, count if upper else count - 1, level)
    truth = count_law(chart, level).beyond(count, upper)
    chain = work.chain(Label(f"P(Y_N {'>' if upper else '<'} {count})", truth), tolerance=1e-6)
    return work_out(work, chain.equals(form("1 - F", F=cdf) if upper else cdf, rules.DEFINITION))


def _justify(work: Work, chart: Chart, level: Expr, count: int, upper: bool, share: Expr) -> None:
    """The tail beyond a limit is within its share of α, and the tail beyond the next count inwards is not."""
    is_empty = (chart.kind.watches == "p" and count == chart.n) if upper else count == 0
    beyond = sympy.S.Zero if is_empty else _tail(work, chart, level, count, upper)
    further = _tail(work, chart, level, count - 1 if upper else count + 1, upper)
    comparison = rf"{tex(beyond)} \leq " * (not is_empty) + f"{tex(share)} < {tex(further)}"
    work.establish(comparison, COMPARISON, compared(beyond, share * SLACK) <= 0 < compared(further, share))
    work.say(f"As ${comparison}$, the {'upper' if upper else 'lower'} limit is a count of ${count}$.")


def _probability_counts(work: Work, chart: Chart, level: Expr, alpha: Expr) -> tuple[int, int]:
    share, law = tail_share(chart, alpha), count_law(chart, level)

    def tail(count: int, upper: bool) -> Expr:
        if not work.settings.tables:
            return precise(law.beyond(count, upper))
        entry = resolve(table_entry(count_cdf(chart, count if upper else count - 1, level)))
        return 1 - entry if upper else entry

    allowed = resolve(share) * SLACK
    low = bisect_right(law.counts, allowed, key=lambda count: tail(count, False)) - 1
    high = bisect_left(law.counts, -allowed, key=lambda count: -tail(count, True))
    work.say(
        "A count cannot meet that exactly, so each limit is the tightest that leaves at most"
        f" ${latex(share, small=True)}$ beyond it."
    )
    if chart.side != "upper":
        _justify(work, chart, level, low, False, resolve(share))
    if chart.side != "lower":
        _justify(work, chart, level, high, True, resolve(share))
    return low, high


def _randomised_counts(work: Work, chart: Chart, level: Expr, alpha: Expr) -> tuple[int, int, Expr, Expr]:
    law = count_law(chart, level)
    low, high, *chances = randomised_bounds(number(alpha), law)
    gammas = [Label(rf"\gamma_{end}", precise(chance)) for end, chance in zip("ab", chances, strict=True)]
    work.say(
        r"Whole-number limits alone cannot make the ARL largest in control, so the chart is randomised: a"
        r" count outside $[a, b]$ signals, and one equal to $a$ or $b$ signals with probability $\gamma_a$ or"
        r" $\gamma_b$. In control, with $\varphi(y)$ the probability that the count $y$ signals:"
    )
    on_limits = [
        (count, resolve(gamma) * law.mass(count)) for count, gamma in zip((low, high), gammas, strict=True)
    ]
    moments = [
        beyond(low, False) + beyond(high, True) + sum(mass * count**degree for count, mass in on_limits)
        for degree, beyond in enumerate((law.beyond, law.mean_beyond))
    ]
    conditions = work.equations(tolerance=1e-6)
    conditions.state(Label(r"E[\varphi(Y_N)]", moments[0]), alpha, UNBIASED_LIMITS)
    balanced = form("alpha mean", alpha=alpha, mean=Label("E(Y_N)", chart.n * level))
    conditions.state(Label(r"E[Y_N\,\varphi(Y_N)]", moments[1]), balanced, UNBIASED_LIMITS)
    work.say(
        f"A search over the lower tail's share of $\\alpha$ gives $a = {low}$, $b = {high}$,"
        f" ${stated(gammas[0])}$ and ${stated(gammas[1])}$."
    )
    return low, high, resolve(gammas[0]), resolve(gammas[1])


def count_limits(work: Work, chart: Chart, process: Process) -> Limits:
    if chart.data.sizes:
        return _limits_of_each(work, chart, process)
    most = {"p": sympy.S.One, "np": process.n}.get(chart.kind.name)
    if chart.rule.by == "sigmas":
        formulas = _sigma_formulas(chart, process.level, process.n)
        return Limits(process, *both_limits(work, chart, formulas, SIGMA_LIMITS, most))
    level, alpha = resolve(process.level), false_alarm(work, chart)
    require_numbers("these limits", level, resolve(alpha), chart.n)
    if chart.n * level > LARGEST_MEAN:
        raise Refusal(f"a mean count above {LARGEST_MEAN} is too large for exact limits; use sigmas")
    if chart.rule.by == "unbiased_arl":
        low, high, *chances = _randomised_counts(work, chart, level, alpha)
    else:
        (low, high), chances = _probability_counts(work, chart, level, alpha), []
    lower = sympy.Integer(0 if chart.side == "upper" else low)
    upper = sympy.oo if chart.side == "lower" else sympy.Integer(high)
    if chart.kind.per_unit:
        lower = derive(work, LCL, form("y/n", y=lower, n=process.n), PROBABILITY_LIMITS)
        if upper.is_finite:
            upper = derive(work, UCL, form("y/n", y=upper, n=process.n), PROBABILITY_LIMITS)
    else:
        work.say(f"So ${LCL} = {lower}$ and ${UCL} = {tex(upper)}$.")
    return Limits(process, lower, upper, alpha if chances else None, tuple(chances))
