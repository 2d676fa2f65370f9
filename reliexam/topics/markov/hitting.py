"""Hitting probabilities and mean hitting times, by conditioning on the first step."""

import sympy

from reliexam.derivation import Result, Work, rules
from reliexam.errors import Refusal
from reliexam.formula import Label, arrange, elided, terms, times
from reliexam.theorems.events import TOTAL_PROBABILITY
from reliexam.topics.catalogue import query
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.writing import scaled, shorten, tidy
from reliexam.topics.markov.first_step import FirstPassage, solution
from reliexam.topics.markov.model import ByState, Markov, MarkovChain

LONGEST_SPELT_OUT = 200  # operations in a ratio of determinants


def _infinite(work: Work, passage: FirstPassage, sources: ByState, head: str) -> Result | None:
    lost = passage.dead_ends(sources) if passage.timed else []
    if not lost:
        return None
    model = passage.model
    work.say(
        f"With positive probability the {model.kind} is in {model.states.listing(lost[:1])} at some time, and"
        f" from there it can never reach {model.states.listing(passage.targets)}. The mean time is infinite:"
    )
    work.claim(head, "=", r"\infty", theorems.CLASSES, not model.graph.reached(lost[:1]) & passage.targets)
    return Result(sympy.oo, head)


def from_law(work: Work, passage: FirstPassage, start: ByState, head: str) -> Result:
    """The mean time or the probability, for a start that has this distribution."""
    if infinite := _infinite(work, passage, start, head):
        return infinite
    found, cited = solution(work, passage, start)
    values = {i: found.get(i, passage.boundary(i)) for i in start}
    labels = {i: Label(passage.name(i), x) for i, x in values.items()}
    chain = work.chain(head, tolerance=TOLERANCE)
    if len(start) == 1:
        (i,) = start
        chain.equals(labels[i], rules.DEFINITION).equals(values[i], cited)
        if chain.line.has(Label) and sympy.count_ops(chain.value) < LONGEST_SPELT_OUT:
            chain.equals(tidy(chain.value))
        return work.conclude(chain)
    chain.equals(elided(terms(scaled(arrange(p), labels[i]) for i, p in start.items())), TOTAL_PROBABILITY)
    return work.conclude(
        shorten(chain.equals(elided(terms(times([p, values[i]]) for i, p in start.items())), cited))
    )


def _return(work: Work, passage: FirstPassage, i: int, head: str) -> Result:
    row, name = passage.model.rows[i], passage.model.states.names[i]
    if not row:
        raise Refusal(f"the process never leaves '{name}', so it cannot return to it; choose another state")
    if infinite := _infinite(work, passage, row, head):
        return infinite
    found, cited = solution(work, passage, row)
    if passage.timed and not isinstance(passage.model, MarkovChain):
        stay = 1 / passage.model.leaving(i)
        work.slip(
            "The first stay is missing: a return time starts on entering the state.",
            lambda: chain.value - stay,
        )
    work.say(f"A return to {passage.model.states.listing([i])} begins with one move from it, so")
    chain = work.chain(head, tolerance=TOLERANCE)
    chain.equals(
        passage.first_step(i, {j: Label(passage.name(j), x) for j, x in found.items()}), theorems.FIRST_STEP
    )
    return work.conclude(shorten(chain.equals(passage.first_step(i, found), cited)))


def _hit(work: Work, passage: FirstPassage, source: str | None) -> Result:
    model, states = passage.model, passage.model.states
    start = model.start() if source is None else {states.index(source): sympy.S.One}
    returns = source is not None and set(start) == passage.targets
    model.introduce(work)
    subject = "return" if returns else "hitting"
    work.heading(f"Mean {subject} time" if passage.timed else f"{subject.capitalize()} probability")
    given = "" if source is None else rf" \mid {model.at(0)} = {states.latex(*start)}"
    goal = states.latex(*passage.targets) if len(passage.targets) == 1 else states.set_latex(passage.targets)
    time = f"T_{{{goal}}}"
    limit = f"T_{{{states.set_latex(passage.barred)}}}" if passage.barred else r"\infty"
    head = f"E({time}{given})" if passage.timed else f"P({time} < {limit}{given})"
    work.say(
        f"Write ${time}$ for the time of the first {'return' if returns else 'visit'} to"
        f" {states.listing(passage.targets, 'or')}."
    )
    if not returns and (there := set(start) & (passage.targets | passage.barred)):
        work.say(
            f"The start counts as a visit, so from {states.listing(there, 'or')} the outcome is settled at"
            f" {'step' if isinstance(model, MarkovChain) else 'time'} $0$."
        )
    return (
        _return(work, passage, next(iter(start)), head) if returns else from_law(work, passage, start, head)
    )


@query
def hitting_probability(
    work: Work,
    model: Markov,
    /,
    *,
    from_: str | None = None,
    to: str | list[str],
    before: str | list[str] | None = None,
) -> Result:
    """The probability of ever reaching `to`, a state or any of a list, from the state `from`.

    Without `from`, the model's `initial` is the start. If `to` is `from` itself, this is the probability of a
    return. With `before`, `to` must be reached before any of those states.
    """
    targets = model.states.subset(to, "to")
    barred = frozenset() if before is None else model.states.subset(before, "before")
    if targets & barred:
        raise Refusal("'to' and 'before' share a state; remove it from one of them")
    return _hit(work, FirstPassage(model, targets, False, barred), from_)


@query
def hitting_time(work: Work, model: Markov, /, *, from_: str | None = None, to: str | list[str]) -> Result:
    """The mean number of steps, or the mean time, to reach `to` (a state or any of a list) from `from`.

    Without `from`, the model's `initial` is the start. If `to` is `from` itself, this is the mean return
    time, which includes the first stay. It is infinite if `to` may never be reached.
    """
    result = _hit(work, FirstPassage(model, model.states.subset(to, "to"), True), from_)
    if isinstance(model, MarkovChain) and result.value.is_finite is not False:
        work.slip("One step is missing: the step that arrives counts too.", lambda: result.value - 1)
        work.slip("There is a step too many: the start is step 0, not a step.", lambda: result.value + 1)
    return result
