"""Bartlett's test of the exponential model."""

import math
from itertools import pairwise
from typing import Any, Literal

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, as_number, rule, rules
from reliexam.derivation.arguments import OpenProbability
from reliexam.errors import Refusal
from reliexam.formula import Binding, Known, Label, decimal, form, latex, plain, resolve
from reliexam.formula.tree.written import as_sympy
from reliexam.theorems.events import COMPLEMENT
from reliexam.topics.catalogue import query
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.goodness_of_fit.decision import P_VALUE, decide
from reliexam.topics.life_data.total_time import is_regular, spacing, spacing_latex, totals_at_failures
from reliexam.topics.life_data.writing import big_sum, numbers_in, numeral, table_rows, total_of, worked

BARTLETT = rule("bartlett", "Bartlett's statistic")
CHI_SQUARE = rule("bartlett_distribution", "Bartlett's statistic is approximately chi-square")
TWO_SIDED = rule("two_sided_p_value", "the p-value of a two-sided test is twice the smaller tail")
FAR_TAIL = 1e-4
_STATISTIC = "(2 r/(1 + (r + 1)/(6 r))) × (ln(S/r) - (1/r) L)"


def _observations(data: LifeData, using: str | None) -> tuple[list[float], bool]:
    """The numbers that are a random exponential sample under the hypothesis, and if they are spacings."""
    tie = next((b for a, b in pairwise([0, *data.failures]) if a == b), None)
    if using == "times" and not data.is_complete:
        raise Refusal("using=times needs a complete sample; leave it out to use the spacings")
    if tie == 0:
        raise Refusal("Bartlett's test takes logarithms, so it cannot have a failure at time 0")
    if using == "times" or (tie is not None and using is None and data.is_complete):
        return [float(time) for time in data.failures], False
    if tie is not None:
        raise Refusal(
            f"two failures are tied at {plain(numeral(tie))}, and Bartlett's test takes the logarithm of the"
            " time between them; record the times more finely"
        )
    if not is_regular(data):
        return [float(b - a) for a, b in pairwise(totals_at_failures(data))], True
    gaps = enumerate(pairwise([0, *data.failures]))
    return [float(b - a) * (data.n if data.replaced else data.n - i) for i, (a, b) in gaps], True


def _explain(work: Work, data: LifeData, spacings: bool, asked: bool) -> None:
    work.heading("Hypotheses")
    work.display(
        r"H_0\colon\ T \sim \text{Exponential}(\lambda)",
        r"H_1\colon\ T \sim \text{Weibull, with shape} \neq 1",
    )
    work.heading("Test statistic", "Bartlett's test")
    if not spacings:
        why = "" if asked else "Tied failures leave a spacing of zero, which has no logarithm. "
        work.say(
            f"{why}As the sample is complete, we test the $r = n$ lifetimes themselves, $z_i = t_{{(i)}}$."
        )
    else:
        formula = spacing_latex(data) if is_regular(data) else r"\tau(t_{(i)}) - \tau(t_{(i-1)})"
        count = "$r = n$" if data.is_complete else "$r$"
        others = " (For a complete sample, some books use the lifetimes themselves.)" * data.is_complete
        work.say(
            f"We use the {count} normalised spacings $z_i = {formula}$, with $t_{{(0)}} = 0$: the total time"
            f" on test between successive failures. Under $H_0$ they are independent and exponential.{others}"
        )
        data.note_unused_end(work)
    work.display(
        r"B_r = \frac{2r}{1 + \frac{r + 1}{6r}} \left[\ln\left(\frac{1}{r} \sum_{i=1}^{r} Z_i\right)"
        r" - \frac{1}{r} \sum_{i=1}^{r} \ln(Z_i)\right] \overset{a}{\sim}_{H_0} \chi^2_{(r-1)}"
    )


def _statistic(work: Work, data: LifeData, z: list[float], spacings: bool) -> Expr:
    work.heading("Observed value")
    r, logs, rows = data.r, [math.log(x) for x in z], []
    for i in table_rows(r):
        shown = numeral(as_sympy(z[i]))
        cell = worked(spacing(data, i + 1), shown) if spacings and is_regular(data) else shown
        rows.append([i + 1, *([numeral(data.failures[i])] if spacings else []), cell, decimal(logs[i])])
    work.table(["$i$", *(["$t_{(i)}$"] if spacings else []), "$z_i$", r"$\ln(z_i)$"], rows)
    total = big_sum("_{i=1}^{r}", "z_i", math.fsum(z))
    logged = big_sum("_{i=1}^{r}", r"\ln(z_i)", total_of(logs))
    line = form(_STATISTIC, r=Known("r", r), S=total, L=logged)
    chain = numbers_in(work.chain("b_r").equals(line, BARTLETT), {total: numeral(total.meaning)})
    if max(z) - min(z) < 1e-7 * max(z):  # the two logarithms agree in every digit that they have
        chain.approximated_by(0, rules.ARITHMETIC)
        return sympy.S.Zero
    parts = (form(part, r=r, S=total, L=logged) for part in ("2 r/(1 + (r + 1)/(6 r))", "ln(S/r)", "L/r"))
    c, a, b = (decimal(resolve(part)) for part in parts)
    chain.equals(form("c × (a - b)", c=c, a=a, b=b), rules.ARITHMETIC)
    chain.equals(decimal(statistic := as_number(chain.value)), rules.ARITHMETIC)
    return statistic


def _p_value(work: Work, statistic: Expr, freedom: int) -> Expr:
    work.heading("p-value")
    work.say("Both small and large values of $B_r$ speak against $H_0$, so the test is two-sided.")
    b = Label("b_r", statistic)
    if (above := _upper_tail(statistic, freedom)) < FAR_TAIL and not work.settings.tables:
        # Here 1 - p⁻ would have no digits left.
        chain = work.chain("p^{+}").equals(Label(r"P(B_r \geq b_r \mid H_0)"), rules.DEFINITION)
        tail = Label(rf"1 - {latex(form('chi2_cdf(b, k)', b=b, k=freedom))}", above, Binding.SUM)
        chain.approximated_by(tail, CHI_SQUARE).equals(decimal(above), rules.NUMERICAL)
        return _doubled(work, "2 × a", a=Label("p^{+}", above))
    chain = work.chain("p^{-}").equals(Label(r"P(B_r \leq b_r \mid H_0)"), rules.DEFINITION)
    chain.approximated_by(form("chi2_cdf(b, k)", b=b, k=Label("r-1", freedom)), CHI_SQUARE)
    below = work.conclude(numbers_in(chain)).value
    lower = Label("p^{-}", below)
    if below < FAR_TAIL:
        return _doubled(work, "2 × a", a=lower)
    chain = work.chain("p^{+}").equals(form("1 - a", a=lower), COMPLEMENT)
    chain.equals(decimal(1 - below), rules.ARITHMETIC)
    return _doubled(work, "2 × min(a, b)", a=lower, b=Label("p^{+}", 1 - below))


def _doubled(work: Work, template: str, **tails: Label) -> Expr:
    if len(tails) == 1:
        work.say("This is by far the smaller of the two tails, so")
    chain = numbers_in(work.chain(P_VALUE).equals(form(template, **tails), TWO_SIDED))
    chain.equals(decimal(chain.value), rules.ARITHMETIC)
    return chain.value


def _upper_tail(statistic: Any, freedom: int) -> Expr:
    import scipy.special

    return as_sympy(scipy.special.chdtrc(freedom, float(statistic)))


def _slips(work: Work, statistic: Expr, r: int) -> None:
    def answer(tails: int, freedom: int) -> dict[str, Any]:
        above = _upper_tail(statistic, freedom)
        return {"statistic": statistic, "p_value": tails * min(above, 1 - above)}

    work.slip(
        "This is one tail only, but Bartlett's test rejects for small and for large values.",
        lambda: answer(1, r - 1),
    )
    work.slip("Check the degrees of freedom: one is lost, since the rate is not known.", lambda: answer(2, r))


@query
def bartlett_test(
    work: Work,
    data: LifeData,
    /,
    *,
    using: Literal["spacings", "times"] | None = None,
    significance: OpenProbability | None = None,
) -> Result:
    """Bartlett's two-sided test that the lifetimes are exponential: its `statistic` and `p_value`.

    It is applied to the normalised spacings, the total time on test between successive failures. For a
    complete sample, `using=times` applies it to the lifetimes, as some books do; so do ties, which leave
    no spacing. The decision is at `significance`, or else at the usual levels.
    """
    data.need_times("Bartlett's test", 2)
    z, spacings = _observations(data, using)
    data.introduce(work)
    _explain(work, data, spacings, asked=using is not None)
    statistic = _statistic(work, data, z, spacings)
    p = _p_value(work, statistic, data.r - 1)
    decide(work, p, significance, "the exponential model")
    work.remember(("exponential model tested", data), p)
    _slips(work, statistic, data.r)
    return Result({"statistic": statistic, "p_value": p})
