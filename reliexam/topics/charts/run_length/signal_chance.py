"""The probability ξ that one sample makes a Shewhart chart signal."""

from collections.abc import Callable
from functools import partial

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Work, rule, rules, tex, written
from reliexam.errors import Refusal
from reliexam.formula import Label, form, number, resolve, terms, unknowns
from reliexam.formula.tree.special import Chi2Cdf, Phi, RangeCdf
from reliexam.formula.tree.written import as_sympy
from reliexam.theorems.events import COMPLEMENT, TOTAL_PROBABILITY
from reliexam.topics.charts.counting import count_cdf, count_law, quiet_counts
from reliexam.topics.charts.estimates import require, require_numbers
from reliexam.topics.charts.limits import Limits
from reliexam.topics.charts.limits.common import LCL, UCL
from reliexam.topics.charts.limits.measurements import pivot_cdf, state_pivot
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.run_length.shift import Shift, arguments, define_shift, general, in_control
from reliexam.topics.charts.writing import precise

DISTRIBUTION = rule("statistic_distribution", "the distribution of the control statistic")
BY_DESIGN = rule("designed_limits", "the limits were chosen to give this")
LIMITS_AND_SHIFT = rule("limits_and_shift", "the limits and the shift put in")
WHOLE_COUNT = rule("whole_count", "a count is a whole number")
COUNT_FROM_POINT = rule("count_from_point", "the count is n times the point plotted")
TINY = 1e-7  # a smaller ξ is written as its two tails, as 1 − (1 − ξ) would hide its digits

Ends = tuple[Expr | None, Expr | None]


def _ends(chart: Chart, limits: Limits) -> Ends:
    """The limits, with None for one that the statistic cannot pass."""
    idle = limits.lower.is_infinite or (chart.kind.watches != "mean" and limits.lower.is_nonpositive)
    return None if idle else limits.lower, None if limits.upper.is_infinite else limits.upper


def _pivot(chart: Chart, bound: Expr, mean: Expr, sd: Expr, n: Expr) -> Expr:
    """A limit on the scale of the statistic's standard distribution."""
    by_kind = {"r": "x/sigma", "s": "(n - 1) x^2/sigma^2", "s2": "(n - 1) x/sigma^2"}
    name = rf"{chart.letter('sigma')}/\sqrt{{n}}"
    error = sd if chart.n == 1 else Label(name, form("sigma/sqrt(n)", sigma=sd, n=n))
    return form(by_kind.get(chart.kind.name, "(x - mu)/error"), x=bound, mu=mean, sigma=sd, n=n, error=error)


def _actual(limits: Limits, shift: Shift) -> tuple[Expr, Expr]:
    process = limits.process
    return resolve(process.mean) + shift.delta * resolve(process.standard_error), shift.theta * resolve(
        process.sd
    )


def _standard(chart: Chart, limits: Limits, bound: Expr, shift: Shift) -> Expr:
    point = resolve(_pivot(chart, bound, *_actual(limits, shift), chart.n))
    return sympy.expand(point) if chart.kind.watches == "mean" else point  # so that a symbolic μ0 cancels


def _count_bounds(chart: Chart, limits: Limits) -> tuple[int, int | None]:
    if limits.each:
        raise Refusal("run lengths need samples of one size; declare a chart with a single n")
    require_numbers("the signal probability of a chart for counts", limits.lower, limits.upper, chart.n)
    low, high = quiet_counts(chart, limits.lower, limits.upper)
    return low, int(chart.n) if high is None and limits.chances else high


def tails(chart: Chart, limits: Limits, shift: Shift) -> tuple[Expr, Expr]:
    """The probabilities of a signal below and above, straight from the limits and the process."""
    if chart.kind.counts:
        low, high = _count_bounds(chart, limits)
        cdf = count_law(chart, shift.level, as_sympy).cdf
        on_low, on_high = limits.chances or (0, 0)
        beyond = [] if high is None else [(1 - on_high, high), (on_high, high - 1)]
        above = sum(share * cdf(count, evaluate=False).complement() for share, count in beyond)
        below = (1 - on_low) * (cdf(low - 1) if low else 0) + on_low * cdf(low)
        return below, sympy.S.One * above
    found = []
    for upper, end in enumerate(_ends(chart, limits)):
        x = None if end is None else _standard(chart, limits, end, shift)
        if x is None:
            found.append(sympy.S.Zero)
        elif chart.kind.watches == "mean":
            found.append(Phi(-x if upper else x))
        else:
            cdf, size = (RangeCdf, chart.n) if chart.kind.name == "r" else (Chi2Cdf, chart.n - 1)
            found.append(cdf(x, size, evaluate=False).complement() if upper else cdf(x, size))
    require(*found)
    return found[0], found[1]


def _outside(below: Expr | None, within: Expr | None) -> Expr:
    """1 − [F(upper) − F(lower)], less what a missing limit leaves out."""
    if within is None:
        return sympy.S.Zero if below is None else below
    return form("1 - b", b=within) if below is None else form("1 - (b - a)", a=below, b=within)


def _cdf(chart: Chart, point: Expr, freedom: Expr | None = None) -> Expr:
    return form("Phi(z)", z=point) if chart.kind.watches == "mean" else pivot_cdf(chart, point, freedom)


def _measured_line(chart: Chart, limits: Limits, shift: Shift, cdf: Callable[[Expr], Expr]) -> Expr:
    def at(end: Expr) -> Expr:
        point = written(_standard(chart, limits, end, Shift()))
        if shift.delta != 0 and chart.kind.watches == "mean":
            point = form("x - delta", x=point, delta=written(shift.delta))
        scaled = "x/theta^2" if chart.kind.name in ("s", "s2") else "x/theta"
        return cdf(point if shift.theta == 1 else form(scaled, x=point, theta=written(shift.theta)))

    return _outside(*(None if end is None else at(end) for end in _ends(chart, limits)))


def _line(chart: Chart, limits: Limits, shift: Shift) -> Expr:
    """ξ in terms of the distribution function that tables give."""
    if not chart.kind.counts:
        return _measured_line(chart, limits, shift, partial(_cdf, chart))
    low, high = _count_bounds(chart, limits)
    cdf = partial(count_cdf, chart, level=shift.level)
    parts = [_outside(cdf(low - 1) if low else None, None if high is None else cdf(high))]
    for count, chance in zip((low, high or 0), limits.chances, strict=False):
        mass = form("b - a", b=cdf(count), a=cdf(count - 1)) if count else cdf(0)
        parts.append(form("g × mass", g=written(chance), mass=mass))
    return terms(parts)


def _signal_event(chart: Chart, limits: Limits) -> str:
    lower, upper = _ends(chart, limits)
    if (lower is None) == (upper is None):
        return rf"P({chart.statistic()} \notin [{LCL},\ {UCL}])"
    return f"P({chart.statistic()} > {UCL})" if lower is None else f"P({chart.statistic()} < {LCL})"


def _derive_for_counts(chart: Chart, limits: Limits, chain: Chain) -> None:
    low, high = _count_bounds(chart, limits)
    scale = chart.n if chart.kind.per_unit else 1
    if limits.chances:
        drawn = rf"\gamma_a P(Y_N = {low}) + \gamma_b P(Y_N = {high})"
        chain.equals(rf"1 - P({low} \leq Y_N \leq {high}) + {drawn}", TOTAL_PROBABILITY)
        return
    chain.equals(_signal_event(chart, limits), rules.DEFINITION)
    steps = [
        ((tex(scale * limits.lower), tex(scale * limits.upper)), COMPLEMENT),
        ((str(low), str(high)), WHOLE_COUNT),
    ]
    if chart.kind.per_unit:
        steps.insert(0, ((rf"n\,{LCL}", rf"n\,{UCL}"), COUNT_FROM_POINT))
    for (start, stop), reason in steps:
        event = rf"{start} \leq " * bool(low or high is None) + "Y_N" + rf" \leq {stop}" * (high is not None)
        chain.equals(f"1 - P({event})", reason)


def _derive_general(work: Work, chart: Chart, limits: Limits) -> None:
    shift = general(chart)
    require(*tails(chart, limits, shift))
    work.heading(f"Probability of a signal from the {chart.title}")
    define_shift(work, chart)
    mu, sigma = map(chart.letter, ("mu", "sigma"))
    if chart.kind.watches == "sd":
        state_pivot(work, chart)
    elif not chart.kind.counts:
        variance = f"{sigma}^2" if chart.n == 1 else f"{sigma}^2/n"
        work.say(rf"${chart.statistic()} \sim \mathrm{{normal}}({mu}, {variance})$, so")
    chain = work.chain(rf"\xi_{{{chart.tag}}}{arguments(shift.coordinates(chart))}")
    if chart.kind.counts:
        _derive_for_counts(chart, limits, chain)
        chain.equals(_line(chart, limits, shift), DISTRIBUTION)
        return
    mean, sd = (Label(name, x) for name, x in zip((mu, sigma), _actual(limits, shift), strict=True))
    n = limits.process.n
    low, high = (
        None if end is None else _cdf(chart, _pivot(chart, Label(name, end), mean, sd, n), form("n - 1", n=n))
        for name, end in zip((LCL, UCL), _ends(chart, limits), strict=True)
    )
    chain.equals(_signal_event(chart, limits), rules.DEFINITION)
    chain.equals(_outside(low, high), DISTRIBUTION)
    chain.equals(_line(chart, limits, shift), LIMITS_AND_SHIFT)


def derive_formula(work: Work, chart: Chart, limits: Limits) -> Earlier[None]:
    """ξ for any shift, derived once for each chart."""
    return work.once(("signal formula", chart), lambda: _derive_general(work, chart, limits))


def can_signal(chart: Chart, limits: Limits, shift: Shift) -> bool:
    """Whether ξ is above 0, however far below the range of a double."""
    if not chart.kind.counts:
        return _ends(chart, limits) != (None, None)
    low, high = _count_bounds(chart, limits)
    is_certain = shift.level.is_zero or (chart.kind.watches == "p" and (shift.level - 1).is_zero)
    return not is_certain and (low > 0 or high is not None)


def chance_label(chart: Chart, shift: Shift, chance: Expr | None = None) -> Label:
    return Label(rf"\xi_{{{chart.tag}}}{arguments(shift.coordinates(chart))}", chance)


def is_designed(work: Work, limits: Limits, shift: Shift) -> bool:
    """Whether ξ is the α that the limits were made for. Limits from rounded look-ups only come near it."""
    return limits.alpha is not None and shift == in_control(limits.process) and not work.settings.tables


def _evaluate(work: Work, chart: Chart, limits: Limits, shift: Shift) -> Expr:
    below, above = tails(chart, limits, shift)
    truth = below + above
    if is_designed(work, limits, shift):
        chain = work.chain(chance_label(chart, shift, None if unknowns(truth) else truth), tolerance=1e-6)
        chain.equals(limits.alpha, BY_DESIGN).equals(written(limits.alpha), rules.SUBSTITUTION)
        return resolve(limits.alpha)
    formula = derive_formula(work, chart, limits)
    line = _line(chart, limits, shift)
    if unknowns(resolve(line)):
        if formula.place or shift != general(chart):
            work.chain(chance_label(chart, shift)).equals(line, formula.rule)
        return resolve(line)
    tiny = number(truth) < TINY
    chain = work.chain(chance_label(chart, shift, None if tiny and work.settings.tables else truth))
    if tiny and line != 0 and not work.settings.tables:
        events = (f"P({chart.statistic()} < {LCL})", f"P({chart.statistic()} > {UCL})")
        parts = [
            Label(event, tail) for event, tail in zip(events, (below, above), strict=True) if number(tail)
        ]
        chain.equals(terms(parts), rules.DEFINITION)
        if chart.kind.watches == "mean":
            ends = zip((1, -1), _ends(chart, limits), (below, above), strict=True)
            far = (sign * _standard(chart, limits, end, shift) for sign, end, tail in ends if number(tail))
            chain.equals(terms(_cdf(chart, written(z)) for z in far), DISTRIBUTION)
        chain.equals(terms(map(written, parts)), DISTRIBUTION)
        return work.conclude(chain).value
    chain.equals(line, formula.rule)
    if not chart.kind.counts and not (work.settings.tables and chart.kind.watches == "mean"):
        in_decimals = _measured_line(chart, limits, shift, lambda x: _cdf(chart, written(x)))
        chain.equals(in_decimals, rules.ARITHMETIC)
    if chart.kind.name == "r":
        chain.equals(_measured_line(chart, limits, shift, lambda x: written(_cdf(chart, x))), rules.NUMERICAL)
    return work.conclude(chain).value


def chance_of(work: Work, chart: Chart, limits: Limits, shift: Shift) -> Label:
    """ξ at this shift, derived here unless the sheet has it already."""
    found = work.once(("signal chance", chart, shift), lambda: _evaluate(work, chart, limits, shift))
    return chance_label(chart, shift, precise(found.value) if found.value.is_Float else found.value)
