"""The probability that a repairable system works, at a time or in the long run."""

from dataclasses import replace

import sympy
from sympy import Expr

from reliexam.derivation import Result, Rule, Work, rules
from reliexam.derivation.arguments import NonNegative
from reliexam.formula import TIME, Label, Minus, decimal, elided, latex, resolve, terms, unknowns
from reliexam.theorems.events import COMPLEMENT
from reliexam.topics.catalogue import query
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.writing import shorten, tidy
from reliexam.topics.markov.continuous_time.forward_equations import Evolution
from reliexam.topics.markov.continuous_time.transient import at_time
from reliexam.topics.markov.model import Markov, MarkovProcess
from reliexam.topics.markov.steady import pi, stationary_law
from reliexam.topics.markov.transitions import distribution, moment


def _added(work: Work, head: str, up: frozenset[int], labels: list[Label], cited: Rule) -> Result:
    """The up states' probabilities added, or the down states' taken from 1 if they are fewer."""
    chain = work.chain(head, tolerance=TOLERANCE)
    chosen = [labels[i] for i in sorted(up)]
    chain.equals(elided(terms(chosen)), rules.DEFINITION)
    down = [label for i, label in enumerate(labels) if i not in up]
    # Taking a number that is nearly 1 from 1 would lose its digits.
    if 0 < len(down) < len(up) - 1 and (unknowns(chain.value) or resolve(chain.value) > 0.01):
        chain.equals(elided(terms([1, *map(Minus, down)])), COMPLEMENT)
        chain.equals(elided(terms([1, *(Minus(label.meaning) for label in down)])), cited)
    else:
        chain.equals(elided(terms(label.meaning for label in chosen)), cited)
    return work.conclude(shorten(chain))


def _long_run(work: Work, model: Markov, up: frozenset[int]) -> Result:
    law = stationary_law(work, model)
    work.heading("Long-run availability")
    work.say(f"The system works in {model.states.listing(up)}, so")
    result = _added(work, "A", up, [pi(model, i, p) for i, p in enumerate(law.value)], law.rule)
    if not unknowns(*law.value):
        down = 100 * sympy.Add(*(p for i, p in enumerate(law.value) if i not in up))
        work.say(rf"In the long run the system is down ${latex(decimal(down, 3))}\%$ of the time.")
    return result


def _comment_on_limit(work: Work, formula: Expr) -> None:
    if formula.has(TIME) and formula.has(sympy.exp):
        limit = tidy(resolve(formula.as_independent(TIME, as_Add=True)[0]))
        work.say(
            rf"As $t \to \infty$ the exponentials vanish, and $A(t)$ tends to ${latex(limit, small=True)}$."
        )


@query
def availability(
    work: Work, model: Markov, /, *, t: NonNegative | None = None, steps: NonNegative | None = None
) -> Result:
    """The probability of being in an `up` state: at time `t` (a chain: after `steps`), or in the long run.

    Write `t=t` for a formula in t.
    """
    up = model.working_states()
    if steps is None and (t is None or resolve(t).is_infinite):
        result = _long_run(work, model, up)
    else:
        when, start = moment(model, steps, t), model.start()
        model.introduce(work)
        work.heading("Point availability")
        work.say(f"The system works in {model.states.listing(up)}, whether or not it has failed before.")
        if isinstance(model, MarkovProcess):
            result = at_time(work, Evolution(model, tuple(start.items())), "A", up, when, "A")
            _comment_on_limit(work, result.value)
            unbroken = Evolution(model, tuple(start.items()), until_failure=True)
            work.slip(
                "This is the reliability: availability also counts a system that was repaired.",
                lambda: at_time(work.scratch(), unbroken, "R", up, when, "R").value,
            )
            work.slip(
                "This is the long-run availability, which ignores the start and the time.",
                lambda: _long_run(work.scratch(), model, up).value,
            )
        else:
            law, n = distribution(work, model, start, when), latex(when, small=True)
            heads = (f"P({model.at(n)} = {model.states.latex(i)})" for i in range(model.size))
            labels = [Label(head, p) for head, p in zip(heads, law.value, strict=True)]
            added = _added(work, f"A({n})", up, labels, rules.EARLIER_RESULT.worded("the distribution above"))
            result = replace(added, conditions=law.conditions)
    work.slip(
        "This is the unavailability: the down states were added, not the up states.", lambda: 1 - result.value
    )
    return result
