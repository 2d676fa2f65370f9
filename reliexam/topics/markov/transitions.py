"""Where a chain is after some steps, and where a process is at a time."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, rules
from reliexam.derivation.arguments import NonNegative
from reliexam.errors import Refusal
from reliexam.formula import TIME, Grid, Label, domain_of, latex, resolve, terms, times, unknowns
from reliexam.topics.catalogue import query
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.writing import tidy
from reliexam.topics.markov.continuous_time.forward_equations import Evolution
from reliexam.topics.markov.continuous_time.transient import all_at_time, at_time, conditions_of, exponential
from reliexam.topics.markov.discrete_time import powers
from reliexam.topics.markov.discrete_time.closed_form import after_any_steps
from reliexam.topics.markov.model import ByState, Markov, MarkovChain, MarkovProcess

ONE = sympy.S.One
MOST_STEPS = 10**15


def moment(model: Markov, steps: Expr | None, t: Expr | None, default: Expr | None = None) -> Expr:
    """The number of steps of a chain, or the time of a process, whichever applies."""
    if isinstance(model, MarkovProcess):
        if steps is not None:
            raise Refusal("a Markov process runs in continuous time; give t= instead of steps=")
        if t is not None and resolve(t).is_infinite:
            raise Refusal("t must be finite; for the long run, ask for steady_state or leave t out")
        return TIME if t is None else t
    if t is not None:
        raise Refusal("a Markov chain moves in steps; give steps= instead of t=")
    if steps is None and default is None:
        raise Refusal("this needs the number of steps; add steps=")
    count = resolve(default if steps is None else steps)
    if free := unknowns(count):
        if any(domain_of(name) != "integer" for name in free):
            raise Refusal(f"steps must be a whole number; declare '{free[0]}: integer' or give it a value")
        return count
    if not count.is_Number or not count <= MOST_STEPS or count % 1 != 0:
        raise Refusal(
            f"steps must be a whole number, at most {MOST_STEPS:.0e}; for the long run use steady_state"
        )
    return sympy.Integer(int(count))


def _subject(model: Markov, when: Expr) -> str:
    shown = latex(resolve(when), small=True)
    if isinstance(model, MarkovProcess):
        return f"at time ${shown}$"
    return f"after ${shown}$ step{'s' * (when != 1)}"


def _entry(work: Work, chain: MarkovChain, i: int, j: int, steps: int, head: str) -> Result:
    import numpy

    def name(a: int, b: int, count: int) -> str:
        return f"p_{{{chain.states.latex(a, b)}}}" + (f"^{{({count})}}" if count != 1 else "")

    if steps < 2:
        entry = chain.rows[i].get(j, 0) if steps else int(i == j)
        return work.conclude(
            work.chain(head).equals(name(i, j, steps), rules.DEFINITION).equals(entry, theorems.ENTRIES)
        )
    work.say(
        f"By the Chapman–Kolmogorov equations, the ${steps}$-step transition probabilities are the entries of"
        f" ${powers.power_name(steps)}$."
    )
    if not powers.by_hand(chain, steps):
        entry = powers.numerical_power(work, chain, numpy.eye(chain.size)[i], steps)[j]
        line = work.chain(head).equals(name(i, j, steps), rules.DEFINITION)
        return work.conclude(line.equals(sympy.Float(entry), rules.NUMERICAL))
    entry = powers.matrix_power(work, chain, steps).value[i, j]
    first, second = powers.split(steps)
    left, right = (powers.matrix_power(work, chain, part).value for part in (first, second))
    work.say(f"The entry in the row of {chain.states.prose(i)} and the column of {chain.states.prose(j)} is")
    line = work.chain(head, tolerance=TOLERANCE).equals(Label(name(i, j, steps), entry), rules.DEFINITION)
    if ways := [k for k in range(chain.size) if left[i, k] * right[k, j] != 0]:
        named = (Label(f"{name(i, k, first)}\\,{name(k, j, second)}", left[i, k] * right[k, j]) for k in ways)
        line.equals(terms(named), theorems.CHAPMAN_KOLMOGOROV)
        line.equals(terms(times([tidy(left[i, k]), tidy(right[k, j])]) for k in ways), theorems.ENTRIES)
    return work.conclude(line.equals(tidy(entry)) if chain.free or not ways else line)


def _probability(work: Work, model: Markov, i: int, j: int, when: Expr) -> Result:
    states = model.states
    if isinstance(model, MarkovProcess):
        evolution = Evolution(model, ((i, ONE),), from_state=True)
        return at_time(work, evolution, evolution.name(j), frozenset([j]), when)
    assert isinstance(model, MarkovChain)
    head = rf"P({model.at(latex(when, small=True))} = {states.latex(j)} \mid X_0 = {states.latex(i)})"
    if unknowns(when):
        return after_any_steps(work, model, {i: ONE}, j, when, head)
    return _entry(work, model, i, j, int(when), head)


def distribution(work: Work, model: Markov, start: ByState, when: Expr) -> Result:
    """The list of the states' probabilities."""
    if isinstance(model, MarkovProcess):
        return all_at_time(work, Evolution(model, tuple(start.items())), when)
    assert isinstance(model, MarkovChain)
    if not unknowns(when):
        return Result(powers.law_after(work, model, start, int(when)))
    heads = [f"P({model.at(latex(when, small=True))} = {model.states.latex(j)})" for j in range(model.size)]
    results = [after_any_steps(work, model, start, j, when, head) for j, head in enumerate(heads)]
    return Result([result.value for result in results], conditions=conditions_of(results))


def _miscounted(work: Work, model: Markov, when: Expr, answer: Callable[[Expr], Any]) -> None:
    if isinstance(model, MarkovChain) and not unknowns(when):
        work.slip(
            "There is a step too many: count the moves, not the states visited.", lambda: answer(when + 1)
        )
        if when > 0:
            work.slip("There is a step too few: the start is step 0.", lambda: answer(when - 1))


@query
def transition_probability(
    work: Work,
    model: Markov,
    /,
    *,
    from_: str,
    to: str,
    steps: NonNegative | None = None,
    t: NonNegative | None = None,
) -> Result:
    """The probability of being in `to`, having started in `from`.

    For a chain give `steps` (default 1), which may be an `integer` parameter. For a process give `t`, or
    leave it out for a formula in t.
    """
    i, j, when = model.states.index(from_), model.states.index(to), moment(model, steps, t, ONE)
    model.introduce(work)
    work.heading("Transition probability", _subject(model, when))
    if i != j:
        work.slip(theorems.TRANSPOSED, lambda: _probability(work.scratch(), model, j, i, when).value)
    _miscounted(work, model, when, lambda other: _probability(work.scratch(), model, i, j, other).value)
    if isinstance(model, MarkovChain) and when != 1:
        work.slip(
            "The one-step probability was raised to a power; it is the whole matrix that must be.",
            lambda: model.rows[i].get(j, sympy.S.Zero) ** when,
        )
    return _probability(work, model, i, j, when)


def _matrix(work: Work, model: Markov, when: Expr) -> Result:
    import numpy

    if isinstance(model, MarkovProcess):
        return exponential(work, model, when)
    assert isinstance(model, MarkovChain)
    name = powers.power_name(latex(when, small=True) if when != 1 else 1)
    if unknowns(when):
        found = [
            [_probability(work, model, i, j, when) for j in range(model.size)] for i in range(model.size)
        ]
        rows = [[result.value for result in row] for row in found]
        work.chain(name).equals(Grid(*rows), rules.DEFINITION)
        return Result(rows, name, conditions_of(result for row in found for result in row))
    if not powers.by_hand(model, int(when)):
        matrix = powers.numerical_power(work, model, numpy.eye(model.size), int(when))
        return Result(model.present(work, name, matrix), name)
    fresh, earlier = len(work.steps), powers.matrix_power(work, model, int(when))
    if len(work.steps) == fresh:
        work.chain(name).equals(powers.grid(earlier.value), earlier.rule if when > 1 else rules.DEFINITION)
    return Result(earlier.value.tolist(), name)


@query
def transition_matrix(
    work: Work, model: Markov, /, *, steps: NonNegative | None = None, t: NonNegative | None = None
) -> Result:
    """The transition probabilities as a list of rows: over `steps` (default 1), or over a time `t`."""
    when = moment(model, steps, t, ONE)
    model.introduce(work)
    work.heading("Transition matrix", _subject(model, when))
    result = _matrix(work, model, when)
    work.slip(theorems.TRANSPOSED, lambda: [list(column) for column in zip(*result.value, strict=True)])
    _miscounted(work, model, when, lambda other: _matrix(work.scratch(), model, other).value)
    return result


@query
def state_probabilities(
    work: Work, model: Markov, /, *, steps: NonNegative | None = None, t: NonNegative | None = None
) -> Result:
    """The distribution, by state, after `steps` of a chain or at time `t` of a process, from its `initial`.

    For a process without `t`, formulas in t.
    """
    when, start = moment(model, steps, t), model.start()
    model.introduce(work)
    work.heading("State probabilities", _subject(model, when))

    def otherwise(law: ByState, other: Expr) -> dict[str, Expr]:
        return model.by_name(distribution(work.scratch(), model, law, other).value)

    _miscounted(work, model, when, lambda other: otherwise(start, other))
    if list(start) != [0]:
        work.slip("The start was ignored: this is the first state's row.", lambda: otherwise({0: ONE}, when))
    if isinstance(model, MarkovChain) and not unknowns(when):
        work.slip(
            theorems.TRANSPOSED,
            lambda: model.by_name(
                sympy.Matrix(_matrix(work.scratch(), model, when).value) * sympy.Matrix(model.vector(start))
            ),
        )
    result = distribution(work, model, start, when)
    return Result(model.by_name(result.value), conditions=result.conditions)
