"""The Kolmogorov-Smirnov test of a fully stated law."""

from typing import Any

from sympy import Expr

from reliexam.calculus.roots import evenly
from reliexam.derivation import Result, Work, percent, rule, rules, stated
from reliexam.derivation.arguments import OpenProbability
from reliexam.derivation.figures import Plot
from reliexam.derivation.work import LONGEST_TABLE
from reliexam.errors import Refusal
from reliexam.formula import (
    TIME,
    Label,
    decimal,
    form,
    function_of,
    latex,
    number,
    resolve,
    substituted,
    unknowns,
    value,
)
from reliexam.formula.tree.written import Terms, as_sympy
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.survival import reliability_of
from reliexam.probability.laws.kolmogorov import critical_distance, tail
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.fitting.fitted import Fitted
from reliexam.topics.life_data.goodness_of_fit.decision import P_VALUE, decide
from reliexam.topics.life_data.writing import about, numbers_in, numeral, series

KOLMOGOROV = rule("kolmogorov_smirnov", "the Kolmogorov-Smirnov statistic")
EXACT_LAW = rule("kolmogorov_distribution", "the distribution of the statistic for this sample size")
LARGEST_TABULATED = 100  # sample size for which the critical value is quoted
CURVE_POINTS = 120


def _cdf(lifetime: Lifetime, times: Any) -> Any:
    import numpy as np

    if free := [s for s in unknowns(lifetime.curve) if s != TIME]:
        raise Refusal(f"the test needs a fully stated law; give {free[0]} a value, or test a fit(...)")
    survival = function_of(lifetime.curve)
    chances = np.array([1 - survival(max(time, 1e-300)) for time in times])
    if np.isnan(chances).any():
        raise Refusal("this law has no value at some of the failure times; check its formula")
    return chances.clip(0, 1)


def _hypotheses(work: Work, lifetime: Lifetime) -> str:
    """Set them out, and return the null hypothesis in words."""
    law = lifetime.law
    if law is None:
        reliability_of(work, lifetime)
    work.heading("Hypotheses")
    if law is None:
        null = rf"F(t) = F_0(t) = 1 - {latex(lifetime.reliability_label(work))} \text{{ for all }} t"
        work.display(rf"H_0\colon\ {null}", r"H_1\colon\ F(t) \neq F_0(t) \text{ for some } t")
        return "the stated law"
    values = r",\ ".join(stated(rf"\text{{{key}}}", resolve(x)) for key, x in law.parameters.items())
    work.display(
        rf"H_0\colon\ T \sim \text{{{law.title}}}({values})", r"H_1\colon\ T \text{ has another law}"
    )
    if lifetime.curve == lifetime.survival:
        survival = law.formula("reliability")
        is_complement = (
            isinstance(survival, Terms) and value(survival.args[0]) == 1 and len(survival.args) == 2
        )
        cdf = survival.args[1].args[0] if is_complement else form("1 - R", R=survival)
        work.say(
            f"Under $H_0$ the distribution function is $F_0(t) = {latex(substituted(cdf), small=True)}$."
        )
    return f"this {law.name} law"


def _table(work: Work, data: LifeData, chances: Any, above: Any, below: Any) -> None:
    """A long table keeps its ends, and the rows where the two distances are largest."""
    n, peaks = data.n, (int(above.argmax()), int(below.argmax()))
    kept = range(n) if n <= LONGEST_TABLE else sorted({0, 1, 2, *peaks, n - 2, n - 1})
    rows: list[list[Any]] = []
    for before, i in zip([-1, *kept], kept, strict=False):
        cells = [i + 1, numeral(data.failures[i]), decimal(chances[i]), decimal(above[i]), decimal(below[i])]
        rows += [[r"$\vdots$"] * len(cells), cells] if i > before + 1 else [cells]
    work.table(
        ["$i$", "$t_{(i)}$", "$F_0(t_{(i)})$", "$i/n - F_0(t_{(i)})$", "$F_0(t_{(i)}) - (i-1)/n$"], rows
    )


def _statistic(work: Work, data: LifeData, chances: Any) -> tuple[Expr, float]:
    """The distance, and its larger part at the tops of the steps."""
    import numpy as np

    n = data.n
    above, below = np.arange(1, n + 1) / n - chances, chances - np.arange(n) / n
    work.heading("Test statistic", "Kolmogorov-Smirnov test")
    work.say(
        r"$D_n = \sup_t |F_n(t) - F_0(t)|$ is the largest distance between $F_0$ and the empirical"
        " distribution function $F_n$. It is reached at a failure time, at the top or the foot of a step of"
        " $F_n$."
    )
    _table(work, data, chances, above, below)
    top = Label(r"\max_i \left[\frac{i}{n} - F_0(t_{(i)})\right]", above.max())
    foot = Label(r"\max_i \left[F_0(t_{(i)}) - \frac{i - 1}{n}\right]", below.max())
    from_middles = abs(chances - (np.arange(n) + 0.5) / n).max() + 0.5 / n
    chain = work.chain(Label("d_n", from_middles)).equals(form("max(a, b)", a=top, b=foot), KOLMOGOROV)
    numbers_in(chain).equals(decimal(chain.value), rules.ARITHMETIC)
    return chain.value, float(abs(above).max())


def _p_value(work: Work, n: int, statistic: Expr, significance: Expr | None) -> Expr:
    work.heading("p-value")
    work.say(
        f"Large values speak against $H_0$. From the distribution of $D_n$ for $n = {n}$ (not its limit),"
    )
    p = as_sympy(tail(float(statistic), n))
    chain = work.chain(P_VALUE).equals(Label(rf"P(D_{{{n}}} \geq d_n \mid H_0)", p), EXACT_LAW)
    chain.equals(decimal(p), rules.NUMERICAL)
    if n <= LARGEST_TABULATED and not (significance is not None and unknowns(significance)):
        level = 0.05 if significance is None else number(significance)
        critical = critical_distance(level, n)
        side = "is above" if statistic >= critical else "is below"
        work.say(
            f"In terms of tables, $d_n$ {side} the ${percent(level)}$ critical value, ${about(critical)}$."
        )
    return p


def _figure(work: Work, data: LifeData, lifetime: Lifetime) -> None:
    failures = data.arrays[0]
    margin = 0.1 * (failures[-1] - failures[0] or failures[0])
    start, end = max(failures[0] - margin, 0), failures[-1] + margin
    grid = evenly(start, end, CURVE_POINTS)
    steps = series([start, *failures, end], [*(i / data.n for i in range(data.n + 1)), 1], "steps", "$F_n$")
    curves = steps, series(grid, _cdf(lifetime, grid), "line", "$F_0$")
    words = "The empirical distribution function, and that of the null hypothesis"
    work.figure(Plot(curves, "$t$", "$F(t)$", y_range=(0, 1.05)), words, words)


@query
def ks_test(
    work: Work, data: LifeData, distribution: Lifetime, /, *, significance: OpenProbability | None = None
) -> Result:
    """The two-sided Kolmogorov-Smirnov test that a complete sample has this law: `statistic` and `p_value`.

    The p-value comes from the statistic's distribution for the sample's size, and takes the law as stated
    in advance. The decision is at `significance`, or else at the usual levels.
    """
    data.need_lifetimes("the Kolmogorov-Smirnov test")
    if not data.is_complete:
        raise Refusal(
            "the Kolmogorov-Smirnov test needs a complete sample; for censored data use bartlett_test or"
            " probability_plot"
        )
    chances = _cdf(distribution, data.arrays[0])
    data.introduce(work)
    model = _hypotheses(work, distribution)
    statistic, at_tops = _statistic(work, data, chances)
    _figure(work, data, distribution)
    p = _p_value(work, data.n, statistic, significance)
    decide(work, p, significance, model)
    own = isinstance(distribution, Fitted) and distribution.data is data
    if own or (distribution.estimated and not isinstance(distribution, Fitted)):
        work.say(
            f"{'The' if own else 'If the'} parameters were estimated from these same data,"
            f" {'so ' if own else ''}"
            "$F_0$ lies closer to them than a law stated in advance would. The p-value is then too large:"
            " a rejection stands, but a failure to reject is weak evidence of fit."
        )
    if at_tops < statistic - 1e-12:
        work.slip(
            "The distance must be measured at the foot of each step too, not only at its top.",
            lambda: {"statistic": as_sympy(at_tops), "p_value": as_sympy(tail(at_tops, data.n))},
        )
    return Result({"statistic": statistic, "p_value": p})
