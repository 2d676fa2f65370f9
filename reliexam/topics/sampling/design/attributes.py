"""The smallest plan that meets a producer's and a consumer's risk point."""

from reliexam.derivation import Result, Work, rule
from reliexam.derivation.arguments import OpenProbability, PositiveCount
from reliexam.errors import Refusal
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.declaration import (
    LARGEST_SAMPLE,
    Sigma,
    check_lot,
    check_variables_distribution,
    largest_sample,
)
from reliexam.topics.sampling.design.search import first_size, too_close
from reliexam.topics.sampling.design.variables import design_by_variables
from reliexam.topics.sampling.introduction import mark_introduced, state_counts, state_units
from reliexam.topics.sampling.laws import Distribution, units_in_lot
from reliexam.topics.sampling.notation import Quality, cell
from reliexam.topics.sampling.performance.risks import (
    Points,
    check_point,
    remark_on_exact,
    risk_points,
    state_points,
    state_risks,
)
from reliexam.topics.sampling.plan import AttributesPlan

LARGEST_ACCEPTANCE_NUMBER = 500
SEARCH = rule("acceptance_number_search", "search over the acceptance numbers, from 0 upwards")


def _search(points: Points, law: Distribution, lot: int | None, tables: bool) -> list[AttributesPlan]:
    """For c = 0, 1, ..., the least n that protects the consumer, until the producer is protected too."""

    def plan_of(n: int, c: int) -> AttributesPlan:
        return AttributesPlan((n,), (c,), (c + 1,), law, lot)

    producer, consumer = points
    most = min(lot or LARGEST_SAMPLE, largest_sample(law))
    tried, n = [], 1
    for c in range(LARGEST_ACCEPTANCE_NUMBER + 1):
        least = first_size(lambda size: consumer.is_met(plan_of(size, c), tables), max(n, c + 1), most)  # noqa: B023
        if least is None:
            if lot == most:
                raise Refusal(
                    f"no sample from a lot of {lot} meets both risk points under this distribution; use"
                    " distribution=hypergeometric, or move aql and ltpd further apart"
                )
            raise too_close(f"a sample of more than {most} units")
        n = least
        tried.append(plan_of(n, c))
        if producer.is_met(tried[-1], tables):
            return tried
    raise too_close(f"an acceptance number above {LARGEST_ACCEPTANCE_NUMBER}")


def _show_search(work: Work, tried: list[AttributesPlan], points: Points) -> None:
    (producer, consumer), tables, plan = points, work.settings.tables, tried[-1]
    work.heading("Search")
    for point in points:
        state_units(work, plan, Quality(point.quality))
    work.say(
        r"For a fixed $c$, $P_a$ falls as $n$ grows. So for $c = 0, 1, \ldots$ take the smallest $n$ that"
        " meets the consumer's point; if that $n$ fails the producer's point, so does every larger one."
    )
    rows = [
        [
            each.accept[0],
            each.sizes[0],
            *(cell(each.acceptance(float(x.quality), tables)) for x in (consumer, producer)),
            "yes" if producer.is_met(each, tables) else "no",
        ]
        for each in tried
    ]
    work.table(["$c$", "Smallest $n$", "$P_a(p_2)$", "$P_a(p_1)$", r"$P_a(p_1) \geq 1 - \alpha$?"], rows)
    pair = f"(n, c) = ({plan.sizes[0]}, {plan.accept[0]})"
    work.say(f"The first pair to meet both points is ${pair}$.")
    work.establish(pair, SEARCH, holds=all(point.is_met(plan, tables) for point in points), checked="numeric")


def _design_by_attributes(
    work: Work, points: Points, distribution: Distribution, lot: int | None
) -> AttributesPlan:
    if distribution == "hypergeometric" and lot:
        good, bad = (units_in_lot(lot, float(point.quality)) for point in points)
        if good == bad:
            raise Refusal(
                f"in a lot of {lot}, aql and ltpd both come to {good} nonconforming unit(s), so no plan can"
                " tell them apart; move them further apart"
            )
    tried = _search(points, distribution, lot, work.settings.tables)
    plan = tried[-1]
    work.heading(plan.title)
    lots = f", for lots of $N = {lot}$" if lot else ""
    work.say(f"The sample size $n$ and the acceptance number $c$ are to be chosen{lots}.")
    state_counts(work, plan)
    state_points(work, points)
    mark_introduced(work, plan)
    _show_search(work, tried, points)
    checks = [check_point(work, plan, point) for point in points]
    n, c = plan.sizes[0], plan.accept[0]
    allowed = f"at most ${c}$ of them {'is' if c == 1 else 'are'}" if c else "none of them is"
    work.heading("The plan")
    work.say(
        f"Sample $n = {n}$ units, and accept the lot if {allowed} nonconforming ($c = {c}$)."
        f" {state_risks([risk for _, risk in checks])}"
    )
    remark_on_exact(work, plan, points, [met for met, _ in checks])
    return plan


@query
def design_plan(
    work: Work,
    /,
    *,
    aql: OpenProbability,
    alpha: OpenProbability,
    ltpd: OpenProbability,
    beta: OpenProbability,
    distribution: Distribution | None = None,
    sigma: Sigma | None = None,
    lot: PositiveCount | None = None,
) -> Result:
    """The smallest single plan with P_a(`aql`) ≥ 1 − `alpha` and P_a(`ltpd`) ≤ `beta`: `{n, c}` or `{n, k}`.

    By attributes, under `distribution` (binomial unless given; the hypergeometric needs `lot`). With `sigma`
    (`known` or `unknown`) by variables, where k meets the producer's point exactly. The answer can be used as
    a plan in later queries, and keeps its `lot`.
    """
    points = risk_points(aql, alpha, ltpd, beta)
    if sigma:
        check_variables_distribution(distribution)
    check_lot(lot, distribution)
    if sigma:
        return Result(design_by_variables(work, points, sigma == "known", lot))
    return Result(_design_by_attributes(work, points, distribution or "binomial", lot))
