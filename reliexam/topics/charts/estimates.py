"""The standards of a chart: as given, estimated from its data, or missing."""

from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Work, listed, rule, rules, stated, written
from reliexam.derivation.blocks import Heading
from reliexam.errors import Refusal
from reliexam.formula import Known, Label, elided, form, named, terms, unknowns
from reliexam.formula.tree.written import Binding
from reliexam.topics.charts.model.chart import Chart, Numbers, moving_ranges
from reliexam.topics.charts.numerics.constants import c4, range_moments
from reliexam.topics.charts.writing import derive, precise, sample_table, samples_named

UNBIASED_SPREAD = rule("unbiased_sigma", "the estimate of σ that is unbiased for normal samples")
MEAN_MOVING_RANGE = r"\overline{MR}"
_DATA = rule("data_put_in", "the data put in")
_NEEDS = {
    "mu_0": "its mean; give mean, or data to estimate it from (samples, means or values)",
    "sigma_0": "its standard deviation; give sd, or data to estimate it from (such as samples or ranges)",
    "p_0": "its fraction nonconforming; give p, or counts to estimate it from",
}


class Missing(sympy.Symbol):
    """A standard that was not given. Run lengths are often the same whatever it is."""


def require(*quantities: Any) -> None:
    """Refuse an answer that depends on a standard that is missing."""
    for missing in sorted(sympy.Tuple(*quantities).atoms(Missing), key=str):
        needs = _NEEDS.get(missing.name, "its rate of defects; give rate, or counts to estimate it from")
        raise Refusal(f"for this the chart needs {needs}")


def require_numbers(purpose: str, *quantities: Any) -> None:
    require(*quantities)
    if free := unknowns(sympy.Tuple(*quantities)):
        names = listed([str(symbol) for symbol in free])
        raise Refusal(f"{purpose} can only be found for numbers; give {names} a value")


def range_constants(n: int) -> tuple[Known, Known]:
    mean, sd = map(precise, range_moments(n))
    return Known("d_2", mean), Known("d_3", sd)


def sd_constant(work: Work, n: Expr) -> Known:
    def derived() -> Known:
        formula = form("sqrt(2/(n - 1)) × Gamma(n/2)/Gamma((n - 1)/2)", n=named("n", n))
        constant = Known("c_4", precise(c4(int(n))))
        chain = work.chain(Label("c_4", constant.known))
        if n < 1000:  # past that, the exact gamma functions have thousands of digits
            chain.equals(formula, rules.DEFINITION)
            halves = {"a": written(n / 2), "b": written((n - 1) / 2)}
            chain.equals(form("sqrt(2/m) × Gamma(a)/Gamma(b)", m=n - 1, **halves), rules.SUBSTITUTION)
        chain.equals(written(constant), rules.NUMERICAL)
        return constant

    return work.once(("c4", n), derived).value


def _average(work: Work, symbol: str, term: str, numbers: Numbers, divisor: Label | None = None) -> Label:
    """The mean of the numbers as a chain from its definition; or their total over `divisor`."""
    total, count = sympy.Add(*numbers), sympy.Integer(len(numbers))
    below = divisor or Label("m", count)
    average = Label(symbol, total / below.meaning)
    chain = work.chain(average)
    chain.equals(form("s/m", s=Label(rf"\sum_N {term}", total, Binding.OPERATOR), m=below), rules.DEFINITION)
    chain.equals(form("s/m", s=elided(terms(map(written, numbers)), 2, 5), m=written(below)), _DATA)
    chain.equals(form("s/m", s=written(total), m=written(below)), rules.ARITHMETIC)
    chain.equals(written(average), rules.ARITHMETIC)
    return average


def _open_estimates(work: Work, chart: Chart) -> None:
    data = chart.data
    count = len(data) - len(data.excluded)
    noun = "observations" if chart.n == 1 and not chart.kind.counts else "samples"
    heading = Heading("Estimates", f"from $m = {count}$ {noun}" if count > 1 else "")
    if data.excluded:
        left = f"from the $m = {count}$ {noun} left without {samples_named(data.excluded)}"
        heading = Heading("Revised estimates", left)
    if heading not in work.blocks:
        work.heading(heading.text, heading.aside)
    if data.samples:
        spread = {"range": ("R_{N}", data.ranges), "s": ("s_{N}", data.sds)}
        rows = dict([(r"\bar{x}_{N}", data.means), spread.get(chart.estimate, ("s_{N}^2", data.variances))])
        if not all(work.recall(("points", *row)) for row in rows.items()):
            sample_table(work, {f"${name}$": numbers for name, numbers in rows.items()})
        for row in rows.items():
            work.remember(("points", *row), None)


def mean_of(work: Work, chart: Chart) -> Expr:
    means = chart.data.kept(chart.data.means)
    if chart.mean is not None or not means:
        return Missing("mu_0", real=True) if chart.mean is None else named("mu_0", chart.mean)

    def estimated() -> Expr:
        _open_estimates(work, chart)
        name, term = (r"\bar{x}", "x_N") if chart.n == 1 else (r"\bar{\bar{x}}", r"\bar{x}_N")
        return _average(work, name, term, means)

    return work.once(("chart mean", chart.data.means, chart.data.excluded), estimated).value


def _from_moving_ranges(work: Work, chart: Chart) -> Expr:
    if chart.mean_spread is None:
        moving = moving_ranges(chart.data.kept(chart.data.means))
        x = "x" if chart.n == 1 else r"\bar{x}"
        pairs = Label("m - 1", len(moving), Binding.SUM)
        spread = _average(work, MEAN_MOVING_RANGE, f"|{x}_N - {x}_{{N-1}}|", moving, pairs)
    else:
        spread = Label(MEAN_MOVING_RANGE, chart.mean_spread)
    d2 = range_constants(2)[0]
    work.say(f"A moving range is the range of two points, for which ${stated(d2)}$.")
    return form("R/d" if chart.n == 1 else "sqrt(n) × R/d", R=spread, d=d2, n=named("n", chart.n))


def _sd_formula(work: Work, chart: Chart) -> Expr:
    data = chart.data
    if chart.n == 1 or (chart.mean_spread is None and not data.ranges and not data.variances):
        return _from_moving_ranges(work, chart)
    if chart.estimate == "pooled":
        return form("sqrt(v)", v=_average(work, r"\overline{s^2}", "s_N^2", data.kept(data.variances)))
    name, term, numbers = ("R", "R_N", data.ranges) if chart.estimate == "range" else ("s", "s_N", data.sds)
    if chart.mean_spread is None:
        spread = _average(work, rf"\bar{{{name}}}", term, data.kept(numbers))
    else:
        spread = named(f"{name}_bar", chart.mean_spread)
    if chart.estimate == "s":
        work.say_once(r"For normal samples $E(S_N) = c_4 \sigma$.")
        return form("s/c", s=spread, c=sd_constant(work, chart.n))
    d2 = range_constants(int(chart.n))[0]
    work.say_once(rf"For normal samples $E(R_N) = d_2 \sigma$, and ${stated(d2)}$ when $n = {chart.n}$.")
    return form("R/d", R=spread, d=d2)


def sd_of(work: Work, chart: Chart) -> Expr:
    data = chart.data
    if chart.sd is not None:
        return named("sigma_0", chart.sd)
    has_pairs = len(data.kept(data.means)) > 1 and (data.are_values or chart.n == 1)
    if not (data.ranges or data.variances or has_pairs or chart.mean_spread):
        return Missing("sigma_0", positive=True)

    def estimated() -> Expr:
        if chart.mean_spread is None:
            _open_estimates(work, chart)
        else:
            work.heading(r"Estimate of $\sigma$")
        sd = derive(work, r"\hat{\sigma}", _sd_formula(work, chart), UNBIASED_SPREAD)
        if sd.is_zero:
            raise Refusal("the data do not vary, so they give no estimate of the standard deviation; give sd")
        return named("sigma_hat", sd)

    source = data.ranges if chart.estimate == "range" else data.variances
    key = ("chart sd", chart.mean_spread or (source or data.means, data.excluded), chart.estimate, chart.n)
    return work.once(key, estimated).value


def level_of(work: Work, chart: Chart) -> Expr:
    data, letter = chart.data, chart.level_name
    if chart.level is not None:
        return named(f"{letter}_0", chart.level)
    if not data:
        return Missing(f"{letter}_0", positive=True)

    def estimated() -> Expr:
        _open_estimates(work, chart)
        counts = data.kept(data.counts)
        if data.sizes:
            inspected = Label(r"\sum_N n_N", sympy.Add(*data.kept(data.sizes)), Binding.OPERATOR)
        else:
            inspected = Label("m" if letter == "c" else "m n", len(counts) * chart.n, Binding.PRODUCT)
        level = _average(work, rf"\bar{{{letter}}}", "y_N", counts, inspected)
        if level.meaning == 0 or (letter == "p" and level.meaning == 1):
            key = "p" if letter == "p" else "rate"
            raise Refusal(
                f"the counts give {key} = {level.meaning}, which leaves no room for limits; give {key}"
            )
        return level

    return work.once(("chart level", data, letter, chart.n), estimated).value
