"""The queries for a system's reliability and its probability of failure."""

from sympy import Expr

from reliexam.derivation import Earlier, Result, Work, rules
from reliexam.derivation.arguments import NonNegative
from reliexam.errors import Refusal
from reliexam.formula import evaluate, form, unknowns
from reliexam.lifetime.survival import has_reliability
from reliexam.lifetime.working.sections import cite_invariance
from reliexam.theorems.events import COMPLEMENT
from reliexam.topics.catalogue import query
from reliexam.topics.lifetimes import queries as over_time
from reliexam.topics.systems.component_chances import chances_of, time_for
from reliexam.topics.systems.probability import inclusion_exclusion, methods
from reliexam.topics.systems.probability.methods import AnyMethod, Method
from reliexam.topics.systems.slips import add_slips
from reliexam.topics.systems.system import System

SMALLEST_COMPLEMENT = 1e-12  # a smaller probability is found directly, not as 1 less the other
LARGEST_RARE = 0.1


def _title(system: System, of_failure: bool) -> str:
    if not of_failure:
        return "Reliability of the system"
    return (
        "Probability of the top event" if system.design.is_fault_tree else "Probability that the system fails"
    )


def _key(system: System, t: Expr | None, of_failure: bool) -> tuple[object, ...]:
    return "system probability", system, t, of_failure


def _directly(
    work: Work, system: System, t: Expr | None, of_failure: bool, method: AnyMethod | None, pivot: str | None
) -> Result:
    chances = chances_of(work, system, t, of_failure)
    result = methods.derive(work, system.design, chances, _title(system, of_failure), method, pivot)
    if method != "rare_event":
        work.remember(_key(system, t, of_failure), result)
    elif not unknowns(result.value) and evaluate(result.value) > LARGEST_RARE:
        work.say(
            "A bound of 1 or more says nothing about a probability: these events are not rare enough."
            if evaluate(result.value) >= 1
            else "These events are not rare, so the bound may lie well above the probability itself."
        )
    return result


def _works_in_failures(
    work: Work, system: System, t: Expr | None, wanted: bool, method: AnyMethod | None
) -> bool:
    """Whether the working is better done in terms of failure."""
    design = system.design
    if method == "inclusion_exclusion":
        counts = [design.minimal(cuts).count for cuts in (wanted, not wanted)]
        return wanted != (counts[0] > inclusion_exclusion.MOST_SETS >= counts[1])
    if method is not None:
        return wanted and method != "structure"
    target = chances_of(work.scratch(), system, t, wanted).truth(design.simplest)
    if not unknowns(target) and evaluate(target) < SMALLEST_COMPLEMENT:
        return wanted
    if work.recall(_key(system, t, not wanted)):
        return not wanted
    return design.is_fault_tree or (wanted and t is None and not system.reliabilities)


def probability(
    work: Work,
    system: System,
    t: Expr | None,
    of_failure: bool,
    method: AnyMethod | None = None,
    pivot: str | None = None,
) -> Result:
    """Of working or of failing: derived, cited from the sheet, or found as the complement of the other."""
    if pivot is not None:
        if method not in (None, "decomposition"):
            raise Refusal(f"pivot= belongs to method=decomposition, not to method={method}")
        method, pivot = "decomposition", system.design.component(pivot)
        if pivot in system.design.irrelevant:
            raise Refusal(f"the system's state does not depend on {pivot}; condition on another component")
    if method is None and (earlier := work.recall(_key(system, t, of_failure))):
        work.heading(_title(system, of_failure))
        return work.conclude(work.chain(earlier.value.label).equals(earlier.value.value, earlier.rule))
    in_failures = _works_in_failures(work, system, t, of_failure, method)
    if in_failures == of_failure:
        return _directly(work, system, t, of_failure, method, pivot)
    cited = None if method else work.recall(_key(system, t, in_failures))
    other = cited.value if cited else _directly(work, system, t, in_failures, method, pivot)
    work.heading(_title(system, of_failure))
    chain = work.chain(chances_of(work.scratch(), system, t, of_failure).head(system.design.simplest))
    chain.equals(form("1 - other", other=other.notation), COMPLEMENT)
    result = work.conclude(
        chain.equals(form("1 - other", other=other.value), cited.rule if cited else rules.SUBSTITUTION)
    )
    work.remember(_key(system, t, of_failure), result)
    return result


def failure_once(work: Work, system: System, t: Expr | None) -> Earlier[Result]:
    """For working that builds on it."""
    return work.once(_key(system, t, True), lambda: probability(work, system, t, of_failure=True))


def _suits_formula(work: Work, system: System, t: Expr | None) -> bool:
    """Whether R_T(t) is the way to a reliability at this time; otherwise the components' values are."""
    if system.is_mixed or system.has_time_formulas:
        return False
    lifetime = system.lifetime
    return t is None or bool(unknowns(t)) or has_reliability(work, lifetime) or lifetime.kinds[0].is_only


def _answer(
    work: Work,
    system: System,
    of_failure: bool,
    t: Expr | None,
    age: Expr | None,
    method: AnyMethod | None,
    pivot: str | None,
) -> Result:
    by_method = method is not None or pivot is not None
    if age is not None and by_method:
        raise Refusal(
            "age= cannot go with method= or pivot=: a used system's components may have failed already"
        )
    at = time_for(system, t)
    if age is not None or (at is not None and not by_method and _suits_formula(work, system, t)):
        over_lifetime = over_time.failure_probability if of_failure else over_time.reliability
        result = over_lifetime(work, system.lifetime, t=t, age=over_time.ZERO if age is None else age)
    else:
        result = probability(work, system, at, of_failure, method, pivot)
        if at is not None and any(lifetime.estimated for lifetime in system.lifetimes.values()):
            cite_invariance(work)
    if age is None:
        add_slips(
            work, system.design, lambda: chances_of(work.scratch(), system, at), result.value, of_failure
        )
    return result


@query
def reliability(
    work: Work,
    system: System,
    /,
    *,
    t: NonNegative | None = None,
    age: NonNegative | None = None,
    method: Method | None = None,
    pivot: str | None = None,
) -> Result:
    """The probability that a system of independent components works.

    `method` is `reduction` (block by block, with the reduced diagrams), `decomposition` (conditioning on the
    component `pivot`), `structure` (the mean of the structure function) or `inclusion_exclusion` (over the
    minimal path sets); without it, the shortest is taken. With `t`, the components' `lifetime` gives their
    reliabilities at that time; with `age` too, it is over a further time `t`, given survival to that age.
    """
    return _answer(work, system, False, t, age, method, pivot)


@query
def failure_probability(
    work: Work,
    system: System,
    /,
    *,
    t: NonNegative | None = None,
    age: NonNegative | None = None,
    method: AnyMethod | None = None,
    pivot: str | None = None,
) -> Result:
    """The probability that a system has failed: for a fault tree, that of its top event.

    The arguments are those of `reliability`. A fault tree is worked gate by gate, inclusion-exclusion
    runs over the minimal cut sets, and `method=rare_event` gives its first term alone, an upper bound.
    """
    return _answer(work, system, True, t, age, method, pivot)
