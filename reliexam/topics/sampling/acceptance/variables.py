"""The working for the acceptance probability of a plan by variables."""

from sympy import Expr

from reliexam.derivation import Result, Rule, Work, as_number, rule, rules
from reliexam.derivation.lookups import read_from_tables
from reliexam.formula import Known, decimal, form
from reliexam.topics.sampling.acceptance.stages import ACCEPTANCE
from reliexam.topics.sampling.notation import Quality, event, sample_size
from reliexam.topics.sampling.plan import VariablesPlan

KNOWN_SIGMA = rule(
    "variables_known_sigma", "the sample mean is normal, and (U − μ)/σ is the quantile of 1 − p"
)
UNKNOWN_SIGMA = rule("variables_unknown_sigma", "the statistic has a noncentral t distribution")

KNOWN_OC = "Phi(sqrt(n) (Phi_inv(1 - p) - k))"
UNKNOWN_OC = "1 - nct_cdf(k sqrt(n), n - 1, sqrt(n) Phi_inv(1 - p))"


def oc_rule(plan: VariablesPlan) -> Rule:
    return KNOWN_SIGMA if plan.sigma_known else UNKNOWN_SIGMA


def oc_with_numbers(plan: VariablesPlan, p: Expr) -> Expr:
    """P_a(p) with the plan's numbers in, and n − 1 and 1 − p worked out."""
    template = (KNOWN_OC if plan.sigma_known else UNKNOWN_OC).replace("1 - p", "q").replace("n - 1", "f")
    return form(template, n=plan.sizes[0], f=plan.sizes[0] - 1, k=decimal(plan.k), q=1 - p)


def accepted_by_variables(work: Work, plan: VariablesPlan, p: Quality) -> Result:
    truth = None if p.number is None else plan.acceptance(p.number)
    template, reason = KNOWN_OC if plan.sigma_known else UNKNOWN_OC, oc_rule(plan)
    accepts = r"\bar{X} \leq U - k\sigma" if plan.sigma_known else r"T \geq k\sqrt{n}"
    chain = p.chain(work, "P_a").equals(event(accepts, truth), ACCEPTANCE)
    if work.first_time("general formula", plan):
        if plan.sigma_known:
            chain.equals(r"\Phi\left(\frac{U - k\sigma - \mu}{\sigma/\sqrt{n}}\right)", reason)
        chain.equals(form(template, n=sample_size(plan), k=Known("k", plan.k), p=p.symbol), reason)
        reason = rules.SUBSTITUTION
    chain.equals(oc_with_numbers(plan, p.value), reason)
    if not plan.sigma_known and not p.symbolic:
        if work.settings.tables:
            read_from_tables(chain)
        x, freedom, centre = (decimal(as_number(part)) for part in chain.line.args[1].args[0].operands)
        chain.equals(form("1 - nct_cdf(x, f, d)", x=x, f=freedom, d=centre), rules.ARITHMETIC)
    return work.conclude(chain)
