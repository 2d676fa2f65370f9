"""The producer's and the consumer's risk points, and whether a plan meets them."""

from dataclasses import dataclass

from sympy import Expr

from reliexam.derivation import Result, Work, percent, rule, stated, tex
from reliexam.derivation.arguments import OpenProbability
from reliexam.errors import Refusal
from reliexam.formula import number
from reliexam.topics.catalogue import query
from reliexam.topics.sampling.acceptance.queries import shown_acceptance
from reliexam.topics.sampling.declaration import given_number
from reliexam.topics.sampling.introduction import introduce
from reliexam.topics.sampling.laws import DISTRIBUTION_WORDS
from reliexam.topics.sampling.notation import Quality
from reliexam.topics.sampling.plan import Plan, VariablesPlan

RISK_POINT = rule("risk_point", "comparison with the risk point")
SLACK = 1e-9  # a plan that meets a point exactly must not fail it by floating-point error


@dataclass(frozen=True)
class RiskPoint:
    """Lots of this quality are to be wrongly judged with at most this risk."""

    quality: Expr
    risk: Expr
    producer: bool

    @property
    def owner(self) -> str:
        return "producer's" if self.producer else "consumer's"

    @property
    def level(self) -> Expr:
        """The bound on the probability of acceptance."""
        return 1 - self.risk if self.producer else self.risk

    def risk_at(self, chance: Expr | float) -> Expr | float:
        return 1 - chance if self.producer else chance

    def is_met_by(self, chance: float) -> bool:
        return self.risk_at(chance) <= float(self.risk) * (1 + SLACK)

    def is_met(self, plan: Plan, tables: bool = False) -> bool:
        return self.is_met_by(plan.acceptance(float(self.quality), tables))


Points = tuple[RiskPoint, RiskPoint]


def risk_point(quality: Expr, risk: Expr, producer: bool) -> RiskPoint:
    names = ("aql", "alpha") if producer else ("ltpd", "beta")
    return RiskPoint(given_number(quality, names[0]), given_number(risk, names[1]), producer)


def risk_points(aql: Expr, alpha: Expr, ltpd: Expr, beta: Expr) -> Points:
    producer, consumer = risk_point(aql, alpha, True), risk_point(ltpd, beta, False)
    if producer.quality >= consumer.quality:
        raise Refusal(
            f"aql ({float(producer.quality):g}) must be below ltpd ({float(consumer.quality):g}): the AQL is"
            " the fraction nonconforming of a good lot, and the LTPD that of a bad one"
        )
    if producer.level <= consumer.level:
        raise Refusal(
            "alpha + beta must be below 1, or bad lots may be accepted as often as good ones; alpha is the"
            " risk of rejecting a good lot (such as 0.05), not the chance of accepting it"
        )
    return producer, consumer


def state_points(work: Work, points: Points) -> None:
    if work.first_time("risk points", points, work.place.question):
        producer, consumer = points
        work.heading("Risk points")
        work.bullets(
            rf"Producer's: $P_a(p_1) \geq 1 - \alpha = {tex(producer.level)}$ at"
            rf" $p_1 = \mathrm{{AQL}} = {tex(producer.quality)}$",
            rf"Consumer's: $P_a(p_2) \leq \beta = {tex(consumer.level)}$ at"
            rf" $p_2 = \mathrm{{LTPD}} = {tex(consumer.quality)}$",
        )


def check_point(work: Work, plan: Plan, point: RiskPoint) -> tuple[bool, Expr]:
    """Work out P_a at the point and compare it with its bound: whether it is met, and the actual risk."""
    heading = f"Acceptance at the {point.owner} risk point"
    found = shown_acceptance(work, plan, Quality(point.quality), None, heading)
    chance = found.value
    met = point.is_met_by(number(chance))
    level = r"1 - \alpha" if point.producer else r"\beta"
    bound = f"{level} = {tex(point.level)}"
    if isinstance(plan, VariablesPlan) and plan.fitted_to == (point.quality, point.risk) and point.producer:
        gap = abs(number(chance - point.level)) > SLACK
        work.say(f"This is ${bound}$, as $k$ was chosen to give{'; the gap is table rounding' * gap}.")
        work.establish(f"{found.label} = {bound}", RISK_POINT, holds=work.settings.tables or not gap)
        return True, point.risk
    sign = {(True, True): r"\geq", (True, False): "<", (False, True): r"\leq", (False, False): ">"}
    comparison = f"{found.label} {sign[point.producer, met]} {bound}"
    work.say(f"Since ${comparison}$, the {point.owner} point is {'met' if met else 'not met'}.")
    recomputed = point.is_met(plan, work.settings.tables)
    work.establish(comparison, RISK_POINT, holds=recomputed == met, checked="numeric")
    return met, point.risk_at(chance)


def remark_on_exact(work: Work, plan: Plan, points: Points, verdicts: list[bool]) -> None:
    """Say so if the exact distribution, or unrounded values, would decide a risk point the other way."""
    exact = plan.exact()
    if exact is None and not work.settings.tables:
        return
    truth = exact or plan
    changed = [point for point, met in zip(points, verdicts, strict=True) if point.is_met(truth) != met]
    if not changed:
        return
    findings = [
        f"${stated(f'P_a({Quality(point.quality).text})', truth.acceptance(float(point.quality)), 5)}$, which"
        f" {'meets' if point.is_met(truth) else 'misses'} the {point.owner} point"
        for point in changed
    ]
    source = DISTRIBUTION_WORDS[exact.distribution] if exact else "unrounded arithmetic"
    cause = "the approximation" if exact else "the rounding of the tables"
    work.say(f"This rests on {cause}: {source} gives {', and '.join(findings)}.")


def state_risks(risks: list[Expr]) -> str:
    rejected, passed = (f"${percent(risk)}$ of lots" if risk else "no lots" for risk in risks)
    return f"It rejects {rejected} at the AQL and accepts {passed} at the LTPD."


@query
def meets_risks(
    work: Work,
    plan: Plan,
    /,
    *,
    aql: OpenProbability,
    alpha: OpenProbability,
    ltpd: OpenProbability,
    beta: OpenProbability,
) -> Result:
    """Whether the plan meets both risk points: P_a(`aql`) ≥ 1 − `alpha` and P_a(`ltpd`) ≤ `beta`.

    The plan's own distribution decides. If the exact one would decide otherwise, the answer says so.
    """
    plan.require_numbers()
    points = risk_points(aql, alpha, ltpd, beta)
    introduce(work, plan)
    state_points(work, points)
    checks = [check_point(work, plan, point) for point in points]
    verdicts = [met for met, _ in checks]
    missed = [f"the {point.owner}" for point, met in zip(points, verdicts, strict=True) if not met]
    which = f"{missed[0]} risk point" if len(missed) == 1 else "both risk points"
    decision = f"**{'fails' if missed else 'meets'}** {which}"
    work.heading("Conclusion")
    work.say(f"The plan {decision}. {state_risks([risk for _, risk in checks])}")
    remark_on_exact(work, plan, points, verdicts)
    return Result(not missed)
