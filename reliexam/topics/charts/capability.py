"""Process capability: how the natural spread of the process compares with its specification."""

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, listed, rule, rules, stated, tex
from reliexam.errors import Refusal
from reliexam.formula import Label, form, number, resolve, terms, unknowns
from reliexam.formula.tree.special import Phi
from reliexam.topics.catalogue import query
from reliexam.topics.charts.estimates import require
from reliexam.topics.charts.model.chart import Chart
from reliexam.topics.charts.model.declaration import Finite
from reliexam.topics.charts.process import Process, process_of
from reliexam.topics.charts.signals import find_signals
from reliexam.topics.charts.writing import compared, derive, in_order, samples_named, work_out

INDEX = rule("capability_index", "definition of the capability index")
NORMAL = rule("normal_characteristic", "the characteristic is normal")
USUAL_MINIMUM = sympy.Rational(133, 100)
FAR_TAIL = 1e-4
OFF_CENTRE = 0.9  # C_pk below this share of C_p is worth a remark

Indices = dict[str, Expr | None]


def _check(lower: Expr | None, upper: Expr | None, target: Expr | None) -> None:
    if lower is None and upper is None:
        raise Refusal("capability(...) needs a specification limit; give lower=, upper= or both")
    if lower is not None and upper is not None and resolve(upper - lower).is_nonpositive:
        raise Refusal("the lower specification limit must lie below the upper one")
    for small, large in ((lower, target), (target, upper)):
        if small is not None and large is not None and resolve(large - small).is_negative:
            raise Refusal("the target must lie within the specification limits")


def _indices(work: Work, process: Process, ends: dict[str, Label], target: Expr | None) -> Indices:
    parts = {"mu": process.mean, "sigma": process.sd, **ends}
    sides = [side for end, side in (("U", "(U - mu)/(3 sigma)"), ("L", "(mu - L)/(3 sigma)")) if end in ends]
    if len(sides) == 1:
        work.say("With one limit, $C_p$ and $C_{pm}$ are not defined, and $C_{pk}$ is the one-sided index.")
        if target is not None:
            work.say("The target plays no part in it.")
        return {"cp": None, "cpk": derive(work, "C_{pk}", form(sides[0], **parts), INDEX), "cpm": None}
    cp = derive(work, "C_p", form("(U - L)/(6 sigma)", **parts), INDEX)
    cpk = derive(work, "C_{pk}", form(f"min({', '.join(sides)})", **parts), INDEX)
    aim = Label("T", resolve(ends["U"].meaning + ends["L"].meaning) / 2 if target is None else target)
    if target is None:
        work.say(f"No target is given, so it is taken midway between the limits: ${stated(aim)}$.")
    cpm = derive(work, "C_{pm}", form("(U - L)/(6 sqrt(sigma^2 + (mu - T)^2))", T=aim, **parts), INDEX)
    return {"cp": cp, "cpk": cpk, "cpm": cpm}


def _nonconforming(work: Work, process: Process, ends: dict[str, Label]) -> Expr:
    parts = {"mu": process.mean, "sigma": process.sd, **ends}
    mean, sd = resolve(process.mean), resolve(process.sd)
    signs = {end: 1 if end == "L" else -1 for end in ends}
    tails = {end: Phi(signs[end] * (resolve(limit) - mean) / sd) for end, limit in ends.items()}
    events = [
        Label(f"P(X {'<' if end == 'L' else '>'} {ends[end].text})", tail) for end, tail in tails.items()
    ]
    # Far out, the upper tail is written by symmetry, since 1 − Φ(z) would need a long row of nines.
    far = "U" in tails and not unknowns(tails["U"]) and number(tails["U"]) < FAR_TAIL
    formulas = {"L": "Phi((L - mu)/sigma)", "U": "Phi((mu - U)/sigma)" if far else "1 - Phi((U - mu)/sigma)"}
    work.heading("Fraction nonconforming")
    chain = work.chain("p").equals(terms(events), rules.DEFINITION)
    return work_out(work, chain.equals(form(" + ".join(formulas[end] for end in ends), **parts), NORMAL))


def _unsettled(work: Work, chart: Chart) -> list[int]:
    """Signals among the samples that the estimates rest on."""
    if not chart.observations or (chart.mean is not None and chart.sd is not None):
        return []
    if chart.values and not chart.data.are_values:
        return []
    return [sample for sample in find_signals(work.scratch(), chart) if sample not in chart.data.excluded]


def _comment(work: Work, chart: Chart, cp: Expr | None, cpk: Expr, fraction: Expr) -> None:
    if compared(cpk, USUAL_MINIMUM) >= 0:
        verdict = r"$C_{pk} \geq 1.33$, the usual minimum, so the process is **capable**"
    elif compared(cpk, sympy.S.One) >= 0:
        verdict = "$C_{pk}$ reaches 1 but not the usual minimum of 1.33, so the process is **barely capable**"
    else:
        verdict = "$C_{pk} < 1$, so the process is **not capable**"
    if fraction > 1e-3:
        share = rf"about ${tex(100 * fraction, 3)}\%$ of items"
    elif fraction < 1e-9:
        share = "practically no items"
    else:
        share = f"about ${tex(10**6 * fraction, 3)}$ items per million"
    sentences = [f"{verdict}: {share} fall outside the specification."]
    if cp is not None and cpk < OFF_CENTRE * cp:
        sentences.append(f"It is off centre; centring it would raise $C_{{pk}}$ to ${stated('C_p', cp, 3)}$")
        sentences[-1] += "." if compared(cp, sympy.S.One) >= 0 else r", so $\sigma$ must be reduced as well."
    if signals := _unsettled(work, chart):
        sentences.append(
            "The indices presume a process in control, however, and the chart signals at"
            f" {samples_named(signals)}."
        )
    work.heading("Comment")
    work.say(" ".join(sentences))


@query
def capability(
    work: Work,
    chart: Chart,
    /,
    *,
    lower: Finite | None = None,
    upper: Finite | None = None,
    target: Finite | None = None,
) -> Result:
    """The capability indices and the fraction nonconforming, as `{cp, cpk, cpm, nonconforming}`.

    `lower` and `upper` are the specification limits, and `target` defaults to their midpoint. With one limit,
    `cpk` is the one-sided index, and `cp` and `cpm` have no value. The process is normal, with the mean and
    the standard deviation that the chart is given or estimates.
    """
    if chart.kind.counts:
        raise Refusal(
            "capability needs measurements; use a chart such as xbar or individuals, not one for counts"
        )
    _check(lower, upper, target)
    process = process_of(work, chart, with_mean=True)
    require(resolve(process.mean), resolve(process.sd))
    given = {"L": (r"\mathrm{LSL}", lower), "U": (r"\mathrm{USL}", upper)}
    ends = {end: Label(name, resolve(limit)) for end, (name, limit) in given.items() if limit is not None}
    stating = [*ends.values(), *([] if target is None else [Label("T", resolve(target))])]
    work.heading("Capability indices", listed([f"${stated(item)}$" for item in stating]))
    indices = _indices(work, process, ends, target)
    fraction = _nonconforming(work, process, ends)
    if not unknowns(fraction):
        _comment(work, chart, indices["cp"], indices["cpk"], fraction)
    if len(ends) == 2 and chart.n != 1:
        work.slip(
            "capability is about single items, so it uses σ and not the standard error σ/√n",
            lambda: {
                key: x * sympy.sqrt(chart.n) for key, x in indices.items() if x is not None and key != "cpm"
            },
        )
    return Result(indices | {"nonconforming": fraction}, conditions=in_order(lower, upper))
