"""A single plan by attributes whose sample size, acceptance number or lot size is left as a symbol."""

from dataclasses import dataclass
from typing import Any

from sympy import Expr

from reliexam.derivation import Result, Work, rules
from reliexam.errors import Refusal
from reliexam.formula import Known, Label, form, latex, resolve, substituted, terms, unknowns
from reliexam.topics.sampling.acceptance.counts import LONGEST_WRITTEN_SUM, by_law, poisson_sum, summed
from reliexam.topics.sampling.acceptance.stages import ACCEPTANCE, WRITTEN_OUT
from reliexam.topics.sampling.laws import Distribution, sample_law
from reliexam.topics.sampling.notation import Quality, sample_size
from reliexam.topics.sampling.plan import Plan, fact


@dataclass(eq=False)
class GeneralPlan(Plan):
    """It has formulas, but no numbers to search or draw with."""

    sizes: tuple[Any, ...]
    c: Expr
    distribution: Distribution
    lot: Any = None

    title = "Single sampling plan for attributes"

    def require_numbers(self) -> None:
        free = [name for part in (*self.sizes, self.c, self.lot) if part for name in unknowns(part)]
        raise Refusal(f"this needs a plan in numbers; give {free[0]} a value")

    def data(self) -> list[str]:
        return [fact("n", self.sizes[0], "sample size"), fact("c", self.c, "acceptance number")]


def _terms(plan: GeneralPlan, p: Expr) -> Expr:
    n, counts = plan.sizes[0], range(int(plan.c) + 1)
    if plan.distribution == "poisson":
        return poisson_sum(n * p, int(plan.c))
    first = ["q^m", "n p q^m"]
    return terms(
        form(first[d] if d < 2 else "binomial(n, d) p^d q^m", n=n, d=d, p=p, q=1 - p, m=n - d) for d in counts
    )


def accepted_in_general(work: Work, plan: GeneralPlan, p: Quality) -> Result:
    law, c = plan.distribution, plan.c if unknowns(plan.c) else Known("c", plan.c)
    chain = p.chain(work, "P_a").equals(Label(rf"P(D \leq {latex(c)})"), ACCEPTANCE)
    few = law != "normal" and not unknowns(plan.c) and plan.c < LONGEST_WRITTEN_SUM
    count = sample_law(law, sample_size(plan), p.symbol)
    if few and plan.c > 0:
        by_law(chain, summed(count, c), plan)
        chain.equals(_terms(plan, p.value), WRITTEN_OUT)
    else:
        by_law(chain, count.formula("none" if few else "cdf", c=c), plan)
        chain.equals(_terms(plan, p.value) if few else substituted(chain.line), rules.SUBSTITUTION)
    found = work.conclude(chain)
    return Result(resolve(found.value), found.label)
