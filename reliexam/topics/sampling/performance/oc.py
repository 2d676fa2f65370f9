"""Operating characteristic curves, and what they say."""

from collections.abc import Sequence
from itertools import pairwise

from sympy import Expr

from reliexam.derivation import Result, Work, listed, literal, percent, stated, tex
from reliexam.derivation.arguments import OpenProbability, Probability
from reliexam.derivation.figures import Level, Plot, Series
from reliexam.errors import Refusal
from reliexam.formula import Label, symbol, terms
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.acceptance.counts import Count, by_law, summed
from reliexam.topics.sampling.acceptance.queries import ANY_STAGE, accepting_stages
from reliexam.topics.sampling.acceptance.stages import LONGEST_FACTOR
from reliexam.topics.sampling.acceptance.variables import oc_rule, oc_with_numbers
from reliexam.topics.sampling.declaration import given_number
from reliexam.topics.sampling.introduction import approximations, introduce
from reliexam.topics.sampling.laws import DISTRIBUTION_WORDS, sample_law
from reliexam.topics.sampling.notation import Quality, acceptance_name, cell
from reliexam.topics.sampling.performance.curves import (
    QUALITY_AXIS,
    curve,
    qualities,
    quality_at,
    quality_columns,
    round_grid,
    tabulate,
)
from reliexam.topics.sampling.performance.risks import RiskPoint, risk_point, risk_points
from reliexam.topics.sampling.plan import AttributesPlan, Plan, VariablesPlan

MOST_PLANS = 6
MOST_ROWS = 25
GOOD, BAD = 0.95, 0.10  # the customary levels at which an OC curve is read
VISIBLE_GAP = 0.005  # between two curves


def state_oc_function(work: Work, plan: Plan) -> None:
    """The formula from which a table or a curve of P_a is computed."""
    p, n = symbol("p", "probability"), plan.sizes[0]
    chain = work.chain("P_a(p)")
    if isinstance(plan, VariablesPlan):
        chain.equals(oc_with_numbers(plan, p), oc_rule(plan))
    elif isinstance(plan, AttributesPlan) and plan.stages == 1:
        law, c = sample_law(plan.distribution, n, p, plan.lot, symbol("M", "integer")), plan.accept[0]
        general = summed(law, c) if "mass" in law.templates else law.formula("cdf", c=c)
        count = Count(plan, 0, Quality(p), tables=False)
        few = c < LONGEST_FACTOR and not plan.discrete_lot
        by_law(chain, count.at_most(c) if few else general, plan)
    else:
        shares = (Label(f"{acceptance_name(plan, stage)}(p)") for stage in accepting_stages(plan))
        chain.equals(terms(shares), ANY_STAGE)
        if plan.stages == 2 and isinstance(plan, AttributesPlan):
            (c, last), r = plan.accept, plan.reject[0]
            first = rf"P(D_1 \leq {c}) + " * (c >= 0)
            given = r" \mid D_1 = k" * bool(plan.discrete_lot)
            second = rf"\sum_{{k={c + 1}}}^{{{r - 1}}} P(D_1 = k) \times P(D_2 \leq {last} - k{given})"
            chain.equals(first + second, ANY_STAGE)


def _names(plans: Sequence[Plan]) -> list[str]:
    names = [literal(plan.name.replace("_", " ")) for plan in plans]
    return [name if name and names.count(name) == 1 else f"{i + 1}" for i, name in enumerate(names)]


def _reading(plan: Plan, subject: str) -> str:
    good, even, bad = (quality_at(plan, chance) for chance in (GOOD, 0.5, BAD))
    if lot := plan.discrete_lot:
        # The curve is a staircase with its risers half-way between whole numbers of units.
        most, least = int((good or 0) * lot), int((bad or 1) * lot) + 1
        good_lots = (
            f"at least ${percent(GOOD)}$ of lots with up to ${most}$ nonconforming unit{'s' * (most > 1)}"
            f" (${percent(most / lot)}$)"
            if most
            else f"less than ${percent(GOOD)}$ of lots with even one nonconforming unit"
        )
        return (
            f"{subject} accepts {good_lots}, and at most ${percent(BAD)}$ of lots with ${least}$ or more"
            f" (${percent(least / lot)}$)."
        )
    readings = [
        f"{share} of lots with ${percent(p)}$"
        for share, p in ((f"${percent(GOOD)}$", good), ("half", even), (f"only ${percent(BAD)}$", bad))
        if p is not None
    ]
    if not readings:
        return f"{subject} hardly tells good lots from bad ones."
    return f"{subject} accepts {listed([readings[0] + ' nonconforming', *readings[1:]])}."


def _compared(first: Plan, second: Plan, names: Sequence[str], end: float) -> str:
    points = qualities(end, first.discrete_lot or second.discrete_lot)
    gaps = [(p, first.acceptance(p) - second.acceptance(p)) for p in points]
    clear = [(p, gap) for p, gap in gaps if abs(gap) > VISIBLE_GAP]
    if not clear:
        return f"The curves of plans {listed(names)} practically coincide: they give the same protection."
    higher, lower = names if clear[0][1] > 0 else names[::-1]
    where, widest = max(((p, abs(gap)) for p, gap in clear), key=lambda pair: pair[1])
    extent = f"The gap is widest near $p = {tex(where, 2)}$, where it is ${tex(widest, 2)}$."
    turns = [(a, b) for (a, before), (b, after) in pairwise(clear) if before * after < 0]
    if len(turns) > 1:
        return f"The curves of plans {higher} and {lower} cross several times. {extent}"
    if turns:
        crossing = min((abs(gap), p) for p, gap in gaps if turns[0][0] <= p <= turns[0][1])[1]
        return (
            f"Plans {higher} and {lower} agree near $p = {tex(crossing, 2)}$, where their curves cross. Plan"
            f" {higher} accepts more of the better lots and fewer of the worse ones than plan {lower}, so it"
            f" discriminates better. {extent}"
        )
    chances = [max(first.acceptance(p), second.acceptance(p)) for p in (clear[0][0], clear[-1][0])]
    effects = [
        *["more often rejects good lots, to the producer's cost"] * (chances[0] > GOOD),
        *["less often accepts bad lots, to the consumer's benefit"] * (chances[1] < BAD),
    ]
    meaning = f": it {', and '.join(effects)}" if effects else " on lots of middling quality"
    alike = " On bad lots the two are much alike." * (chances[0] > GOOD and chances[1] >= BAD)
    return f"Plan {lower} is stricter than plan {higher}{meaning}.{alike} {extent}"


def _judged(plan: Plan, points: Sequence[RiskPoint], tables: bool) -> str:
    """A sentence on the risk points, if there are any."""
    verdicts: dict[str, list[str]] = {}
    for point in points:
        chance = plan.acceptance(float(point.quality), tables)
        evidence = f"${stated('P_a', chance, 4)}$ at the {'AQL' if point.producer else 'LTPD'}"
        verb = "meets" if point.is_met_by(chance) else "misses"
        verdicts.setdefault(verb, []).append(f"the {point.owner} point ({evidence})")
    clauses = [f"{verb} {listed(judged)}" for verb, judged in verdicts.items()]
    return f" It {' but '.join(clauses)}." if clauses else ""


def _points(
    aql: Expr | None, alpha: Expr | None, ltpd: Expr | None, beta: Expr | None
) -> Sequence[RiskPoint]:
    if (alpha is not None and aql is None) or (beta is not None and ltpd is None):
        raise Refusal("a risk needs its quality level: give aql with alpha, and ltpd with beta")
    if aql is not None and alpha is not None and ltpd is not None and beta is not None:
        return risk_points(aql, alpha, ltpd, beta)
    pairs = ((aql, alpha, True), (ltpd, beta, False))
    return [
        risk_point(p, risk, producer) for p, risk, producer in pairs if p is not None and risk is not None
    ]


def _draw(
    work: Work, plans: Sequence[Plan], end: float, marks: dict[str, Expr], points: Sequence[RiskPoint]
) -> None:
    several = len(plans) > 1
    series = [
        curve(plan, plan.acceptance, end, f"{name}: {plan.brief}" if several else "")
        for plan, name in zip(plans, _names(plans), strict=True)
    ]
    if points:
        x, y = zip(*((float(p.quality), float(p.level)) for p in points), strict=True)
        series.append(Series(x, y, "points", "risk points"))
    lines = tuple(Level(float(p), name, vertical=True) for name, p in marks.items())
    plot = Plot(tuple(series), QUALITY_AXIS, "$P_a(p)$", lines, x_range=(0, end), y_range=(0, 1.03))
    ends = listed([f"${tex(plan.acceptance(end), 2)}$" for plan in plans])
    work.figure(plot, f"The probability of acceptance falls to {ends} at ${percent(end)}$ nonconforming")


@query
def oc_curve(
    work: Work,
    plan: Plan,
    /,
    *others: Plan,
    p: list[Probability] | None = None,
    aql: OpenProbability | None = None,
    alpha: OpenProbability | None = None,
    ltpd: OpenProbability | None = None,
    beta: OpenProbability | None = None,
) -> Result:
    """The operating characteristic curve of one plan or several: a table, the figure and its reading.

    `p` lists the fractions nonconforming to tabulate. `aql` and `ltpd` are marked on the figure; with `alpha`
    and `beta` they are risk points, against which each plan is judged.
    """
    plans, tables = (plan, *others), work.settings.tables
    if len(plans) > MOST_PLANS or len(p or []) > MOST_ROWS:
        raise Refusal(f"one figure takes at most {MOST_PLANS} plans and {MOST_ROWS} values of p")
    for each in plans:
        each.require_numbers()
    points = _points(aql, alpha, ltpd, beta)
    marks = {
        name: given_number(x, name.lower()) for name, x in (("AQL", aql), ("LTPD", ltpd)) if x is not None
    }
    asked = [given_number(x, "p") for x in p or []]
    grid = round_grid(plans, max([0, *map(float, asked), *(1.1 * float(x) for x in marks.values())]))
    names = [f"*{name}*" for name in _names(plans)]
    subjects = [f"Plan {name}" for name in names] if others else ["The plan"]
    if not others:
        introduce(work, plan)
    work.heading(f"Operating characteristic curve{'s' * bool(others)}")
    for each, subject in zip(plans, subjects, strict=True):
        if others:
            law = f", by {DISTRIBUTION_WORDS[each.distribution]}" if isinstance(each, AttributesPlan) else ""
            work.say(f"{subject} ({each.brief}){law}:")
        state_oc_function(work, each)
    if others:
        by_attributes = [each for each in plans if isinstance(each, AttributesPlan)]
        if remarks := dict.fromkeys(sentence for each in by_attributes for sentence in approximations(each)):
            work.say(" ".join(remarks))
    rows = asked or grid
    chances = {
        f"$P_a(p)$, {name}" if others else "$P_a(p)$": [cell(each.acceptance(float(x), tables)) for x in rows]
        for each, name in zip(plans, names, strict=True)
    }
    tabulate(work, quality_columns(plans, rows) | chances)
    if any(each.discrete_lot * x % 1 for each in plans for x in rows):
        work.say("Where $Np$ is not a whole number of units, the nearest one is taken for $M$.")
    _draw(work, plans, float(grid[-1]), marks, points)
    work.heading("Reading")
    for each, subject in zip(plans, subjects, strict=True):
        work.say(_reading(each, subject) + _judged(each, points, tables))
    for other, name in zip(others, names[1:], strict=True):
        work.say(_compared(plan, other, (names[0], name), float(grid[-1])))
    return Result(None)
