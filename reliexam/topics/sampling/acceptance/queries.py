"""The probability that a plan accepts a lot."""

from collections.abc import Callable
from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Earlier, Result, Work, percent, rule, stated
from reliexam.derivation.arguments import PositiveCount, Probability
from reliexam.errors import Refusal
from reliexam.formula import number, terms, unknowns, value
from reliexam.formula.tree.special import Nearest
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.acceptance.general import GeneralPlan, accepted_in_general
from reliexam.topics.sampling.acceptance.products import collected
from reliexam.topics.sampling.acceptance.stages import Stages
from reliexam.topics.sampling.acceptance.variables import accepted_by_variables
from reliexam.topics.sampling.introduction import introduce, state_units
from reliexam.topics.sampling.laws import DISTRIBUTION_WORDS
from reliexam.topics.sampling.notation import (
    ORDINALS,
    Quality,
    acceptance_name,
    as_label,
    by_power,
    put_results,
)
from reliexam.topics.sampling.plan import NO_ACCEPTANCE, AttributesPlan, Plan, VariablesPlan

ANY_STAGE = rule("acceptance_at_any_stage", "a lot is accepted at one stage at most")
CERTAIN = rule("certain_outcome", "no unit is nonconforming, or every unit is")
NOTABLE_ERROR = 0.005  # of an approximate probability, if it is also a tenth of the nearer tail


def _heading(plan: Plan, p: Quality, stage: int | None) -> str:
    at = "" if stage is None or plan.stages == 1 else f" at the {ORDINALS[stage]} stage"
    return f"Probability of acceptance{at}{p.aside}"


def _key(plan: Plan, p: Quality, stage: int | None) -> tuple[object, ...]:
    return ("accepted", plan, p.value, stage if plan.stages > 1 else None)


def accepting_stages(plan: Plan) -> list[int]:
    if isinstance(plan, AttributesPlan):
        return [stage for stage, c in enumerate(plan.accept) if c != NO_ACCEPTANCE]
    return [0]


def accepted(
    work: Work, plan: Plan, p: Quality, stage: int | None = None, heading: str = ""
) -> Earlier[Result]:
    """P_a(p), or its share from one stage: worked out here, unless the sheet has it."""
    heading = heading or _heading(plan, p, stage)

    def derive() -> Result:
        introduce(work, plan)
        if plan.is_certain(p.number):
            work.heading(heading)
            return _certain(work, plan, p, stage)
        if stage is None and plan.stages > 1:
            return _at_any_stage(work, plan, p, heading)
        if isinstance(plan, AttributesPlan):
            stages = Stages(work, plan, p)
            stages.show_states((stage or 0) - 1)
            work.heading(heading)
            state_units(work, plan, p)
            return stages.accepted(stage or 0)
        work.heading(heading)
        if isinstance(plan, VariablesPlan):
            return accepted_by_variables(work, plan, p)
        assert isinstance(plan, GeneralPlan)
        return accepted_in_general(work, plan, p)

    return work.once(_key(plan, p, stage), derive)


def shown_acceptance(work: Work, plan: Plan, p: Quality, stage: int | None, heading: str = "") -> Result:
    """As `accepted`; but if the sheet has it already, a line cites it."""
    if not (earlier := work.recall(_key(plan, p, stage))):
        return accepted(work, plan, p, stage, heading).value
    work.heading(heading or _heading(plan, p, stage))
    return work.conclude(work.chain(earlier.value.label).equals(earlier.value.value, earlier.rule))


def _certain(work: Work, plan: Plan, p: Quality, stage: int | None) -> Result:
    share = number(p.value)
    chances = [1 - share] if isinstance(plan, GeneralPlan) else plan.accepted_by_stage(share)
    reason = f"{'every' if p.number else 'no'} unit is nonconforming"
    work.say(f"Since {reason}, the outcome is certain.")
    chain = p.chain(work, acceptance_name(plan, stage))
    outcome = round(sum(chances) if stage is None else chances[stage])
    return work.conclude(chain.equals(outcome, CERTAIN.worded(reason)))


def _at_any_stage(work: Work, plan: Plan, p: Quality, heading: str) -> Result:
    shares = [accepted(work, plan, p, stage) for stage in accepting_stages(plan)]
    work.heading(heading)
    if (first := accepting_stages(plan)[0]) > 0:
        work.say(f"No lot can be accepted before the {ORDINALS[first]} stage.")
    chain = p.chain(work, "P_a").equals(terms(map(as_label, shares)), ANY_STAGE)
    put_results(chain, shares)
    if p.symbolic and plan.stages > 2:
        chain.equals(by_power(collected(plan, chain.value)))
    return work.conclude(chain)


def _remark_on_approximation(work: Work, plan: Plan, p: float, found: Result, stage: int | None) -> None:
    exact = plan.exact()
    if exact is None or plan.distribution == "binomial":
        return
    truth = exact.acceptance(p) if stage is None else exact.accepted_by_stage(p)[stage]
    if abs(number(found.value) - truth) > max(NOTABLE_ERROR, min(truth, 1 - truth) / 10):
        work.say(
            f"The approximation is rough here: {DISTRIBUTION_WORDS[exact.distribution]} gives"
            f" ${stated(found.label, truth, 4)}$."
        )


def _name_slips(work: Work, plan: Plan, p: Quality, found: Result, stage: int | None) -> None:
    def under(other: Plan, at: int | None = stage) -> Expr:
        return accepted(work.scratch(), other, p, at).value.value

    if stage is None or plan.stages == 1:
        work.slip("this is the probability that the lot is rejected, not accepted", lambda: 1 - found.value)
    if isinstance(plan, VariablesPlan) and not plan.sigma_known:
        work.slip(
            "σ is estimated from the sample, so the statistic is not normal",
            lambda: under(replace(plan, sigma_known=True)),
        )
    if not isinstance(plan, AttributesPlan):
        return
    if plan.accept[-1] > 0:
        strict = replace(plan, accept=tuple(max(c - 1, NO_ACCEPTANCE) for c in plan.accept))
        work.slip(
            "a count equal to c also accepts the lot: use P(D ≤ c), not P(D < c)", lambda: under(strict)
        )
    if plan.stages == 1 and plan.accept[0] and not work.settings.tables:
        work.slip(
            "this is P(D = c) alone; every smaller count accepts the lot too",
            lambda: found.value - under(strict),
        )
    if plan.stages > 1 and stage is None:
        work.slip("this is the first stage alone; a lot can also be accepted later", lambda: under(plan, 0))


def for_any_quality(
    work: Work, plan: Plan, p: Expr, found: Result, again: Callable[[Work, Expr], Expr]
) -> Result:
    """The result with its conditions; `again` finds its value for another p.

    Between whole numbers of units, the binomial coefficients of a hypergeometric plan are no probabilities.
    So the formula that later ones take rounds Np, as the working for a number does.
    """
    if plan.lot and unknowns(sympy.S.One * plan.lot - plan.inspected[-1]):
        return replace(found, conditions=(sympy.Le(plan.inspected[-1], plan.lot, evaluate=False),))
    if (lot := plan.discrete_lot) and unknowns(found.value) and not p.has(Nearest):
        return replace(found, everywhere=value(again(work.scratch(), Nearest(lot * p) / lot)))
    return found


@query
def acceptance_probability(
    work: Work, plan: Plan, /, *, p: Probability, stage: PositiveCount | None = None
) -> Result:
    """The probability that a lot with a fraction `p` of nonconforming units is accepted.

    With `stage` (from 1), the probability that it is accepted at that very stage. `p` may stay a symbol.
    Under the hypergeometric distribution the lot holds the whole number of units nearest to Np.
    """
    if stage is not None and stage > plan.stages:
        raise Refusal(f"there is no stage {stage}: the plan has {plan.stages} stage(s)")
    quality, index = Quality(p), None if stage is None else stage - 1
    found = shown_acceptance(work, plan, quality, index)
    if quality.number is not None and not unknowns(found.value):
        if stage is None and 1e-4 < found.value < 1:
            work.say(f"In the long run the plan accepts ${percent(found.value)}$ of {quality.lots()}.")
        _remark_on_approximation(work, plan, quality.number, found, index)
    _name_slips(work, plan, quality, found, index)
    return for_any_quality(
        work, plan, p, found, lambda paper, whole: accepted(paper, plan, Quality(whole), index).value.value
    )
