"""From a p-value to a decision."""

from sympy import Expr

from reliexam.derivation import Result, Work, listed, percent, rule, stated, tex
from reliexam.derivation.arguments import OpenProbability, Probability
from reliexam.errors import Refusal
from reliexam.formula import compare, number, resolve, unknowns
from reliexam.topics.catalogue import query

DECISION = rule(
    "p_value_decision", "a hypothesis is rejected when the p-value is at most the significance level"
)
P_VALUE = r"\text{p-value}"
USUAL_LEVELS = (1, 5, 10)  # per cent


def _levels(levels: list[int], last: str) -> str:
    return listed([f"{level}%" for level in levels], last)


def _at_usual_levels(p: float) -> str:
    rejecting = [level for level in USUAL_LEVELS if p <= level / 100]
    keeping = [level for level in USUAL_LEVELS if level not in rejecting]
    if not rejecting:
        return f"$H_0$ is not rejected at any of the usual levels ({_levels(keeping, 'and')})"
    if not keeping:
        return f"$H_0$ is rejected at all of the usual levels ({_levels(rejecting, 'and')})"
    return f"$H_0$ is rejected at {_levels(rejecting, 'and')}, but not at {_levels(keeping, 'or')}"


def _meaning(rejected: bool, model: str) -> str:
    return f"the data {'speak against' if rejected else 'are consistent with'} {model}"


def _at_level(work: Work, p: Expr, significance: Expr, model: str | None) -> bool:
    for name, given in (("p_value", p), ("significance", significance)):
        if unknowns(given):
            raise Refusal(f"a decision needs a number for {name}; give {unknowns(given)[0]} a value")
    rejected = number(p) <= number(significance)
    relation = "≤" if rejected else ">"
    holds = bool(compare(p, significance, relation, tolerance=1e-16).holds)
    work.claim(stated(P_VALUE, p), relation, rf"\alpha = {tex(significance)}", DECISION, holds)
    verdict = "reject" if rejected else "do not reject"
    meaning = f": {_meaning(rejected, model)}" if model else ""
    work.say(f"So we {verdict} $H_0$ at the ${percent(significance)}$ level{meaning}.")
    return rejected


def decide(work: Work, p: Expr, significance: Expr | None, model: str) -> None:
    """End a test of fit. `model` is the null hypothesis in words: `the exponential model`."""
    work.heading("Decision")
    work.remember(("null hypothesis", float(p)), model)
    if significance is not None:
        _at_level(work, p, significance, model)
        return
    smallest, largest = USUAL_LEVELS[0] / 100, USUAL_LEVELS[-1] / 100
    is_doubtful = smallest < p <= largest
    meaning = f"there is some evidence against {model}" if is_doubtful else _meaning(p <= smallest, model)
    work.say(
        r"We reject $H_0$ at a significance level $\alpha$ only if the p-value is at most $\alpha$."
        f" Hence {_at_usual_levels(float(p))}: {meaning}."
    )


@query
def reject(work: Work, *, p_value: Probability, significance: OpenProbability) -> Result:
    """Whether a test with this p-value rejects its null hypothesis at the `significance` level.

    It does if the p-value is at most that level.
    """
    tested = None if unknowns(p_value) else work.recall(("null hypothesis", number(p_value)))
    p, level = resolve(p_value), resolve(significance)
    if tested and not tested.place:  # the test has just ended in its decision at the usual levels
        work.say("At the given level,")
        return Result(_at_level(work, p, level, None))
    if tested:
        work.heading("Decision", "at the given level")
        return Result(_at_level(work, p, level, tested.value))
    work.heading("Decision")
    work.say(r"The p-value is the smallest significance level $\alpha$ at which the data reject $H_0$. Here")
    rejected = _at_level(work, p, level, "that hypothesis")
    work.say(f"More generally, {_at_usual_levels(number(p_value))}.")
    return Result(rejected)
