"""The probability ξ that one sample makes a Shewhart chart signal."""

from collections.abc import Callable
from functools import partial

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Work, rule, rules, tex, written
from reliexam.formula import Label, form, number, resolve, terms, unknowns
from reliexam.theorems.events import COMPLEMENT, TOTAL_PROBABILITY
from reliexam.topics.charts.counting import count_cdf
from reliexam.topics.charts.estimates import require
from reliexam.topics.charts.limits.common import LCL, UCL
from reliexam.topics.charts.limits.measurements import pivot_cdf, state_pivot
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.run_length.runs import XI, Run, label, pivot
from reliexam.topics.charts.run_length.shift import define_shift
from reliexam.topics.charts.writing import precise

DISTRIBUTION = rule("statistic_distribution", "the distribution of the control statistic")
BY_DESIGN = rule("designed_limits", "the limits were chosen to give this")
LIMITS_AND_SHIFT = rule("limits_and_shift", "the limits and the shift put in")
WHOLE_COUNT = rule("whole_count", "a count is a whole number")
COUNT_FROM_POINT = rule("count_from_point", "the count is n times the point plotted")
TINY = 1e-7  # a smaller ξ is written as its two tails, as 1 − (1 − ξ) would hide its digits


def _outside(below: Expr | None, within: Expr | None) -> Expr:
    """1 − [F(upper) − F(lower)], less what a missing limit leaves out."""
    if within is None:
        return sympy.S.Zero if below is None else below
    return form("1 - b", b=within) if below is None else form("1 - (b - a)", a=below, b=within)


def _cdf(chart: Chart, point: Expr, freedom: Expr | None = None) -> Expr:
    return form("Phi(z)", z=point) if chart.kind.watches == "mean" else pivot_cdf(chart, point, freedom)


def _measured_line(run: Run, cdf: Callable[[Expr], Expr]) -> Expr:
    kind, shift = run.chart.kind, run.shift

    def at(end: Expr) -> Expr:
        point = written(run.control.standard(end))
        if shift.delta != 0 and kind.watches == "mean":
            point = form("x - delta", x=point, delta=written(shift.delta))
        scaled = "x/theta^2" if kind.name in ("s", "s2") else "x/theta"
        return cdf(point if shift.theta == 1 else form(scaled, x=point, theta=written(shift.theta)))

    return _outside(*(None if end is None else at(end) for end in run.ends))


def _line(run: Run) -> Expr:
    """ξ in terms of the distribution function that tables give."""
    if not run.chart.kind.counts:
        return _measured_line(run, partial(_cdf, run.chart))
    low, high = run.quiet_counts
    cdf = partial(count_cdf, run.chart, level=run.shift.level)
    parts = [_outside(cdf(low - 1) if low else None, None if high is None else cdf(high))]
    for count, chance in zip((low, high or 0), run.limits.chances, strict=False):
        mass = form("b - a", b=cdf(count), a=cdf(count - 1)) if count else cdf(0)
        parts.append(form("g × mass", g=written(chance), mass=mass))
    return terms(parts)


def _signal_event(run: Run) -> str:
    (lower, upper), statistic = run.ends, run.chart.statistic()
    if (lower is None) == (upper is None):
        return rf"P({statistic} \notin [{LCL},\ {UCL}])"
    return f"P({statistic} > {UCL})" if lower is None else f"P({statistic} < {LCL})"


def _derive_for_counts(run: Run, chain: Chain) -> None:
    chart, limits, (low, high) = run.chart, run.limits, run.quiet_counts
    scale = chart.n if chart.kind.per_unit else 1
    if limits.chances:
        drawn = rf"\gamma_a P(Y_N = {low}) + \gamma_b P(Y_N = {high})"
        chain.equals(rf"1 - P({low} \leq Y_N \leq {high}) + {drawn}", TOTAL_PROBABILITY)
        return
    chain.equals(_signal_event(run), rules.DEFINITION)
    steps = [
        (tex(scale * limits.lower), tex(scale * limits.upper), COMPLEMENT),
        (str(low), str(high), WHOLE_COUNT),
    ]
    if chart.kind.per_unit:
        steps.insert(0, (rf"n\,{LCL}", rf"n\,{UCL}", COUNT_FROM_POINT))
    for start, stop, reason in steps:
        event = rf"{start} \leq " * bool(low or high is None) + "Y_N" + rf" \leq {stop}" * (high is not None)
        chain.equals(f"1 - P({event})", reason)


def _derive_general(work: Work, run: Run) -> None:
    chart, n = run.chart, run.limits.process.n
    require(*run.tails())
    work.heading(f"Probability of a signal from the {chart.title}")
    define_shift(work, chart)
    mu, sigma = map(chart.letter, ("mu", "sigma"))
    if chart.kind.watches == "sd":
        state_pivot(work, chart)
    elif not chart.kind.counts:
        variance = f"{sigma}^2" if chart.n == 1 else f"{sigma}^2/n"
        work.say(rf"${chart.statistic()} \sim \mathrm{{normal}}({mu}, {variance})$, so")
    chain = work.chain(label(XI, chart, [run]))
    if chart.kind.counts:
        _derive_for_counts(run, chain)
        chain.equals(_line(run), DISTRIBUTION)
        return
    mean, sd = map(Label, (mu, sigma), run.mean_and_sd)
    low, high = (
        None if end is None else _cdf(chart, pivot(chart, Label(name, end), mean, sd, n), form("n - 1", n=n))
        for name, end in zip((LCL, UCL), run.ends, strict=True)
    )
    chain.equals(_signal_event(run), rules.DEFINITION)
    chain.equals(_outside(low, high), DISTRIBUTION)
    chain.equals(_line(run), LIMITS_AND_SHIFT)


def derive_formula(work: Work, run: Run) -> Earlier[None]:
    """ξ for any shift, derived once for each chart."""
    return work.once(("signal formula", run.chart), lambda: _derive_general(work, run.general))


def is_designed(work: Work, run: Run) -> bool:
    """Whether ξ is the α that the limits were made for. Limits from rounded look-ups only come near it."""
    return run.limits.alpha is not None and not run.is_shifted and not work.settings.tables


def _evaluate(work: Work, run: Run) -> Expr:
    chart, alpha, tails = run.chart, run.limits.alpha, run.tails()
    truth = sympy.Add(*tails)
    if is_designed(work, run):
        chain = work.chain(label(XI, chart, [run], None if unknowns(truth) else truth), tolerance=1e-6)
        chain.equals(alpha, BY_DESIGN).equals(written(alpha), rules.SUBSTITUTION)
        return resolve(alpha)
    formula, line = derive_formula(work, run), _line(run)
    if unknowns(resolve(line)):
        if formula.place or run != run.general:
            work.chain(label(XI, chart, [run])).equals(line, formula.rule)
        return resolve(line)
    tiny = number(truth) < TINY
    chain = work.chain(label(XI, chart, [run], None if tiny and work.settings.tables else truth))
    if tiny and line != 0 and not work.settings.tables:
        events = (f"P({chart.statistic()} < {LCL})", f"P({chart.statistic()} > {UCL})")
        parts = [Label(event, tail) for event, tail in zip(events, tails, strict=True) if number(tail)]
        chain.equals(terms(parts), rules.DEFINITION)
        if chart.kind.watches == "mean":
            ends = zip((1, -1), run.ends, tails, strict=True)
            far = (sign * run.standard(end) for sign, end, tail in ends if number(tail))
            chain.equals(terms(_cdf(chart, written(z)) for z in far), DISTRIBUTION)
        chain.equals(terms(map(written, parts)), DISTRIBUTION)
        return work.conclude(chain).value
    chain.equals(line, formula.rule)
    if not chart.kind.counts and not (work.settings.tables and chart.kind.watches == "mean"):
        chain.equals(_measured_line(run, lambda x: _cdf(chart, written(x))), rules.ARITHMETIC)
    if chart.kind.name == "r":
        chain.equals(_measured_line(run, lambda x: written(_cdf(chart, x))), rules.NUMERICAL)
    return work.conclude(chain).value


def chance_of(work: Work, run: Run) -> Label:
    """ξ at this shift, derived here unless the sheet has it already."""
    found = work.once((XI, run.chart, (run,)), lambda: _evaluate(work, run)).value
    return label(XI, run.chart, [run], precise(found) if found.is_Float else found)
