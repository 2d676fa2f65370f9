"""What a plan costs and delivers: the average sample number, outgoing quality and total inspection."""

from collections.abc import Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Chain, Earlier, Result, Work, percent, rule, tex
from reliexam.derivation.arguments import Probability
from reliexam.errors import Refusal
from reliexam.formula import Minus, decimal, factors, form, named, resolve, terms, times, unknowns
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.acceptance.queries import accepted, accepting_stages, for_any_quality
from reliexam.topics.sampling.acceptance.stages import Stages
from reliexam.topics.sampling.introduction import introduce, state_units
from reliexam.topics.sampling.notation import ORDINALS, Quality, as_label, by_power, put_results, sample_size
from reliexam.topics.sampling.plan import AttributesPlan, Plan

ASN = rule("average_sample_number", "each sample's size times the probability that it is taken")
AOQ = rule(
    "average_outgoing_quality", "nonconforming units remain only in the unsampled part of accepted lots"
)
ATI = rule(
    "average_total_inspection", "an accepted lot costs its samples, and a rejected lot all of its units"
)

NO_LOT_FACTOR = "the lot factor is left out: after replacement, the sample holds no nonconforming unit"
AOQ_NAME = r"\mathrm{AOQ}"


def _sizes_to(plan: Plan, stage: int) -> list[Expr]:
    """n_1, ..., n_i; past the second stage, their sum as a number."""
    return [sample_size(plan, i) for i in range(stage + 1)] if plan.stages <= 3 else [plan.inspected[stage]]


def outgoing_stages(plan: Plan) -> Sequence[int | None]:
    """The acceptance probabilities that the AOQ is made of: those of the stages, or just their total."""
    return accepting_stages(plan) if plan.lot and plan.stages > 1 else [None]


def outgoing_formula(plan: Plan, p: Expr, chances: Sequence[Expr]) -> Expr:
    """The AOQ in terms of the probabilities that `outgoing_stages` lists."""
    if not plan.lot:
        return times([p, chances[0]])
    lot = named("N", plan.lot)
    if plan.stages == 1:
        return form("p × a × ((N - n)/N)", p=p, a=chances[0], N=lot, n=sample_size(plan))
    unsampled = (terms([lot, *map(Minus, _sizes_to(plan, stage))]) for stage in accepting_stages(plan))
    shares = terms(map(factors, zip(unsampled, chances, strict=True)))
    return form("(p s)/N" if plan.stages == 2 else "(p/N) s", p=p, s=shares, N=lot)


def is_approximate(plan: Plan) -> bool:
    """Whether the AOQ's formula is, even though the plan's probabilities are exact."""
    return plan.discrete_lot > plan.sizes[0]


def relate_outgoing(chain: Chain, plan: Plan, formula: Expr) -> Chain:
    return (chain.nearly if is_approximate(plan) else chain.equals)(formula, AOQ)


def state_rectification(work: Work, plan: Plan) -> None:
    text = (
        "Rejected lots are inspected in full and every nonconforming unit found is replaced, so such units"
        " remain only in the unsampled part of accepted lots."
    )
    if not plan.lot:
        text += " As an approximation, the lot is taken to be much larger than the sample."
    work.once(("rectified", plan), lambda: work.say(text))
    if is_approximate(plan):
        work.say(
            "Under the hypergeometric distribution the usual formula is an approximation: it takes the"
            " unsampled part to hold the fraction $p$, although an accepted lot tends to have more than that"
            " left in it."
        )


def _continued(work: Work, plan: AttributesPlan, p: Quality, stage: int) -> Earlier[Result]:
    def derive() -> Result:
        stages = Stages(work, plan, p)
        stages.show_states(stage)
        work.heading(f"Probability that the {ORDINALS[stage + 1]} sample is taken")
        state_units(work, plan, p)
        return stages.continued(stage)

    return work.once(("continued", plan, p.value, stage), derive)


@query
def asn(work: Work, plan: Plan, /, *, p: Probability) -> Result:
    """The average sample number: the mean number of units sampled from a lot whose fraction `p` is bad.

    Every sample that is begun is inspected in full: there is no curtailment.
    """
    quality, name = Quality(p), r"\mathrm{ASN}"
    introduce(work, plan)
    if plan.stages == 1 or not isinstance(plan, AttributesPlan):
        work.heading("Average sample number")
        work.say("The plan takes exactly one sample, whatever the quality of the lot.")
        return work.conclude(quality.chain(work, name).equals(sample_size(plan), ASN))
    # At p = 0 or 1 the counts are certain, and the normal approximation has no variance to divide by.
    counted = replace(plan, distribution="binomial") if plan.is_certain(quality.number) else plan
    taken = [_continued(work, counted, quality, stage) for stage in range(plan.stages - 1)]
    work.heading("Average sample number")
    later = [times([sample_size(plan, i + 1), as_label(chance)]) for i, chance in enumerate(taken)]
    chain = quality.chain(work, name).equals(terms([sample_size(plan), *later]), ASN)
    put_results(chain, taken)
    found = work.conclude(chain)
    if not quality.symbolic:
        work.say(
            f"On average ${tex(found.value, 4)}$ units are sampled from {quality.lots()}, out of at most"
            f" ${plan.inspected[-1]}$."
        )
    work.slip("the first sample is always taken, and it counts too", lambda: found.value - plan.sizes[0])
    if plan.stages == 2:
        work.slip(
            "a lot that is rejected on the first sample needs no second one either",
            lambda: (
                plan.sizes[0] + plan.sizes[1] * (1 - accepted(work.scratch(), plan, quality, 0).value.value)
            ),
        )
    return for_any_quality(work, plan, p, found, lambda paper, whole: asn(paper, plan, p=whole).value)


@query
def aoq(work: Work, plan: Plan, /, *, p: Probability) -> Result:
    """The average outgoing quality: the fraction nonconforming after rectifying inspection of such lots.

    Rejected lots are screened, and every nonconforming unit found is replaced. With a `lot` size the sampled
    units are allowed for, by the factor (N − n)/N at each stage; without one the AOQ is p times P_a(p).
    Under the hypergeometric distribution this formula is an approximation, and the sheet says so.
    """
    quality = Quality(p)
    chances = [accepted(work, plan, quality, stage) for stage in outgoing_stages(plan)]
    work.heading("Average outgoing quality")
    state_rectification(work, plan)
    chain = quality.chain(work, AOQ_NAME)
    relate_outgoing(chain, plan, outgoing_formula(plan, quality.symbol, list(map(as_label, chances))))
    put_results(chain, chances)
    if unknowns(chain.value) and plan.lot and plan.stages == 1 and not plan.discrete_lot:
        kept = resolve(plan.lot - plan.sizes[0]) / plan.lot
        if not unknowns(kept):
            scale = [decimal(kept), quality.value] if quality.symbolic else [decimal(kept * quality.value)]
            chain.equals(factors([*scale, by_power(chances[0].value.value)]))
    found = work.conclude(chain)
    if not unknowns(found.value) and not quality.symbolic and 0 < found.value < quality.value:
        work.say(
            f"Lots that arrive with ${percent(quality.value)}$ nonconforming leave with"
            f" {'about ' * is_approximate(plan)}${percent(found.value)}$ on average."
        )
    if plan.lot:
        work.slip(NO_LOT_FACTOR, lambda: quality.value * sum(chance.value.value for chance in chances))
    if plan.stages > 1:
        unsampled = 1 - sympy.Rational(plan.sizes[0], plan.lot) if plan.lot else 1
        work.slip(
            "lots that are accepted after the first stage are forgotten",
            lambda: quality.value * unsampled * accepted(work.scratch(), plan, quality, 0).value.value,
        )

    def with_whole_units(paper: Work, whole: Expr) -> Expr:
        shares = [accepted(paper, plan, Quality(whole), stage) for stage in outgoing_stages(plan)]
        return resolve(outgoing_formula(plan, p, [share.value.value for share in shares]))

    return for_any_quality(work, plan, p, found, with_whole_units)


@query
def ati(work: Work, plan: Plan, /, *, p: Probability) -> Result:
    """The average total inspection: the mean units inspected in a lot, if rejected lots are screened.

    The plan needs its `lot` size.
    """
    if not plan.lot:
        raise Refusal("the average total inspection needs the lot size; add 'lot' to the plan")
    quality, lot, first = Quality(p), named("N", plan.lot), plan.sizes[0]
    shares = [accepted(work, plan, quality, stage) for stage in accepting_stages(plan)]
    total = accepted(work, plan, quality)
    work.heading("Average total inspection")
    work.say("An accepted lot costs only the units sampled; a rejected lot is inspected in full.")
    if plan.stages == 1:
        formula = form("n + (1 - a) (N - n)", n=sample_size(plan), a=as_label(total), N=lot)
    else:
        sampled = (terms(_sizes_to(plan, stage)) for stage in accepting_stages(plan))
        costs = map(factors, zip(sampled, map(as_label, shares), strict=True))
        formula = terms([*costs, form("N (1 - a)", N=lot, a=as_label(total))])
    chain = quality.chain(work, r"\mathrm{ATI}").equals(formula, ATI)
    put_results(chain, [*shares, total])
    if unknowns(total.value.value) and plan.stages == 1 and not plan.discrete_lot:
        chain.equals(form("N - m a", N=plan.lot, m=plan.lot - first, a=by_power(total.value.value)))
    found = work.conclude(chain)
    if not quality.symbolic and not unknowns(found.value / plan.lot) and not unknowns(found.value):
        share = f"${percent(found.value / plan.lot)}$"
        work.say(f"On average ${tex(found.value, 4)}$ units of each lot are inspected, {share} of the lot.")
    chance, size = total.value.value, plan.lot
    if plan.stages == 1:
        work.slip("a rejected lot's sample is counted twice", lambda: first + (1 - chance) * size)
        work.slip("it is the rejected lots that are screened", lambda: first + chance * (size - first))
    else:
        work.slip(
            "lots that are accepted after the first stage cost their later samples too",
            lambda: first + (1 - chance) * (size - first),
        )
    return for_any_quality(work, plan, p, found, lambda paper, whole: ati(paper, plan, p=whole).value)
