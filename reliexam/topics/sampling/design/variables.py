"""The design of a plan by variables from two risk points."""

import math

import sympy

from reliexam.derivation import Work, as_number, rule, stated
from reliexam.errors import Refusal
from reliexam.formula import Known, decimal, form, latex, number, symbol
from reliexam.probability.tables import normal_deviate
from reliexam.topics.sampling.acceptance.variables import KNOWN_OC, UNKNOWN_OC
from reliexam.topics.sampling.declaration import LARGEST_SAMPLE
from reliexam.topics.sampling.design.search import first_size, too_close
from reliexam.topics.sampling.introduction import mark_introduced, state_lot_of_variables, state_measurement
from reliexam.topics.sampling.notation import cell
from reliexam.topics.sampling.performance.risks import SLACK, Points, check_point, state_points, state_risks
from reliexam.topics.sampling.plan import VariablesPlan, variables_title

SAMPLE_SIZE = rule("variables_sample_size", "the bounds on k from the two risk points must overlap")
CONSTANT = rule("variables_constant", "k meets the producer's risk point exactly")
LARGEST_T_SAMPLE = 20_000
ROWS_BEFORE = 3  # sample sizes shown below the one that is chosen


def _check_size(n: int, lot: int | None) -> None:
    if lot and n > lot:
        raise Refusal(f"these risk points need a sample of {n}, larger than the lot of {lot}; relax them")


def _known_sigma(work: Work, points: Points, lot: int | None) -> VariablesPlan:
    producer, consumer = points
    names = {
        "g": Known("p_1", producer.quality),
        "b": Known("p_2", consumer.quality),
        "alpha": Known("alpha", producer.risk),
        "beta": Known("beta", consumer.risk),
    }
    if work.settings.tables and len({round(number(form("Phi_inv(p)", p=x.quality)), 2) for x in points}) == 1:
        raise Refusal("the normal table cannot tell aql from ltpd; move them apart, or drop 'tables: true'")
    n, k = symbol("n"), symbol("k", "real")
    upper = "Phi_inv(1 - g) - Phi_inv(1 - alpha)/sqrt(n)"
    lower = "Phi_inv(1 - b) + Phi_inv(1 - beta)/sqrt(n)"
    work.heading("Sample size")
    work.say(f"Since $P_a(p) = {latex(form(KNOWN_OC, n=n, k=k, p=symbol('p')))}$, the two points require")
    work.display(r" \leq ".join(latex(form(side, n=n, k=k, **names)) for side in (lower, "k", upper)))
    work.say("Such a $k$ exists when $n$ is at least")
    bound = form("((Phi_inv(1 - alpha) + Phi_inv(1 - beta))/(Phi_inv(1 - g) - Phi_inv(1 - b)))^2", **names)
    least = work.conclude(work.chain("n^*").equals(bound, SAMPLE_SIZE)).value
    size = max(1, math.ceil(number(least) - SLACK))
    if size > LARGEST_SAMPLE:
        raise too_close(f"a sample of more than {LARGEST_SAMPLE} units")
    _check_size(size, lot)
    work.say(f"The smallest such whole number is $n = {size}$.")
    work.heading("Acceptance constant")
    work.say("The upper bound on $k$ meets the producer's point exactly.")
    constant = work.conclude(work.chain("k").equals(form(upper, n=Known("n", size), **names), CONSTANT)).value
    return VariablesPlan((size,), as_number(constant), True, lot, (producer.quality, producer.risk))


def _unknown_sigma(work: Work, points: Points, lot: int | None) -> VariablesPlan:
    from scipy.special import nctdtrit

    (producer, consumer), tables = points, work.settings.tables
    z = normal_deviate(float(producer.quality), tables)

    def fitted(n: int) -> VariablesPlan:
        k = float(nctdtrit(n - 1, z * math.sqrt(n), float(producer.risk))) / math.sqrt(n)
        if not math.isfinite(k):
            raise too_close("a quantile too far out in the noncentral t distribution")
        return VariablesPlan((n,), sympy.Float(k), False, lot, (producer.quality, producer.risk))

    size = first_size(lambda n: consumer.is_met(fitted(n), tables), 2, LARGEST_T_SAMPLE)
    if size is None:
        raise too_close(f"a sample of more than {LARGEST_T_SAMPLE} units")
    _check_size(size, lot)
    work.heading("Search")
    oc = form(UNKNOWN_OC, n=symbol("n"), k=symbol("k", "real"), p=symbol("p"))
    work.say(
        rf"Here $P_a(p) = {latex(oc)}$. For each $n$, the equation $P_a(p_1) = 1 - \alpha$ is solved"
        r" numerically for $k$; then $P_a(p_2)$ falls as $n$ grows, and the first $n$ that brings it down"
        r" to $\beta$ is taken."
    )
    tried = [fitted(n) for n in range(max(2, size - ROWS_BEFORE), size + 1)]
    rows = [
        [
            plan.sizes[0],
            decimal(plan.k),
            cell(plan.acceptance(float(consumer.quality), tables)),
            "yes" if consumer.is_met(plan, tables) else "no",
        ]
        for plan in tried
    ]
    work.table(["$n$", "$k$", "$P_a(p_2)$", r"$P_a(p_2) \leq \beta$?"], rows)
    return tried[-1]


def design_by_variables(work: Work, points: Points, sigma_known: bool, lot: int | None) -> VariablesPlan:
    work.heading(variables_title(sigma_known))
    work.say("The sample size $n$ and the acceptance constant $k$ are to be chosen.")
    state_points(work, points)
    state_measurement(work, sigma_known)
    state_lot_of_variables(work, lot)
    plan = (_known_sigma if sigma_known else _unknown_sigma)(work, points, lot)
    mark_introduced(work, plan)
    # With σ known, k was just computed from the producer's point: checking it would only undo that step.
    checked = points[1:] if sigma_known else points
    met, risk = [check_point(work, plan, point) for point in checked][-1]
    if not met:
        work.say(r"The excess comes from rounding $z$ to the table's two decimals, since $n \geq n^*$.")
    spread = r"\sigma" if sigma_known else "S"
    work.heading("The plan")
    work.say(
        rf"Measure $n = {plan.sizes[0]}$ units, and accept the lot if $(U - \bar{{X}})/{spread}$ is at least"
        f" ${stated('k', plan.k)}$. {state_risks([points[0].risk, risk])}"
    )
    return plan
