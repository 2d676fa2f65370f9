"""The probabilities of a process at a time: the choice of a method, and the working from it."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Chain, Result, Work, as_number, rule, rules
from reliexam.errors import Refusal
from reliexam.formula import (
    TIME,
    Grid,
    Known,
    Label,
    OutOfTime,
    latex,
    number,
    put,
    resolve,
    substituted,
    terms,
    unknowns,
    within,
)
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.substitution import Unwieldy
from reliexam.topics.markov.continuous_time.closed_form import FirstOrder, Laplace
from reliexam.topics.markov.continuous_time.forward_equations import Evolution, Method
from reliexam.topics.markov.continuous_time.uniformisation import Uniformisation
from reliexam.topics.markov.model import MarkovProcess
from reliexam.topics.markov.numerics import Flow

MOST_STATES = 6  # for a closed form
MOST_SYMBOLIC_STATES = 10
NEAT_TERMS = 16  # of a transform in which known symbols keep their names
SECONDS = 20
UNREACHED = rule("unreachable_state", "the state cannot be reached from the start")


def _closed_form(evolution: Evolution) -> Method:
    size, symbolic = len(evolution.states), bool(unknowns(evolution.entries))
    if size == 1 or (size == 2 and not evolution.stopped):
        return FirstOrder(evolution)
    if size > (MOST_SYMBOLIC_STATES if symbolic else MOST_STATES):
        raise Unwieldy
    if 0 < len(evolution.entries.atoms(Known)) <= 3:
        with suppress(Unwieldy):
            general = Laplace(evolution, numbers=False)
            if general.spectrum.highest_degree == 1 and general.length <= NEAT_TERMS:
                return general
    return Laplace(evolution, numbers=True)


_numerical = lru_cache(maxsize=16)(Uniformisation)


@lru_cache(maxsize=64)
def _preferred(evolution: Evolution) -> Method:
    try:
        return within(SECONDS, lambda: _closed_form(evolution))
    except (Unwieldy, OutOfTime):
        return _numerical(evolution)


def method_for(evolution: Evolution, t: Expr = TIME) -> Method:
    """A formula whose roots must be found numerically is not worth deriving for a single time."""
    method = _preferred(evolution)
    is_numeric = not unknowns(t, evolution.entries)
    if isinstance(method, Laplace) and method.spectrum.highest_degree > 2 and is_numeric:
        return _numerical(evolution)
    return method


def over_time(work: Work, method: Method, head: Any, targets: frozenset[int], letter: str) -> Chain:
    """A chain, not concluded, to the probability of being in any of the targets at time t."""
    followed = targets & set(method.evolution.states)
    work.once(method, lambda: method.prepare(work))
    if not followed:
        return work.chain(head).equals(0, UNREACHED)
    return method.derive(work, head, followed, letter)


def from_state_probabilities(work: Work, evolution: Evolution, head: Any, states: list[int]) -> Chain | None:
    """The same chain as a sum of formulas that the sheet has, if it has them all."""
    found = [earlier for j in states if (earlier := work.recall((evolution, "formula", frozenset([j]))))]
    if len(found) < len(states) or any(earlier.value.has(Label) for earlier in found):
        return None
    chain = work.chain(head, method_for(evolution).conditions, TOLERANCE)
    chain.equals(evolution.sum_of(states), rules.DEFINITION)
    return chain.equals(terms(earlier.value for earlier in found), found[-1].rule)


def conditions_of(results: Iterable[Result]) -> tuple[Basic, ...]:
    return tuple(dict.fromkeys(condition for result in results for condition in result.conditions))


def at_time(
    work: Work, evolution: Evolution, name: str, targets: frozenset[int], t: Expr, letter: str = "P"
) -> Result:
    """That probability, called `name`, at a time that may be a number or `TIME` itself."""
    method = method_for(evolution, t)
    conditions = method.conditions

    def derive() -> tuple[Expr, Result | None]:
        chain = over_time(work, method, f"{name}(t)", targets, letter)
        work.remember((evolution, "formula", targets), chain.line)
        line, result = chain.line, work.conclude(chain, conditions) if t == TIME else None
        if result and line.atoms(Known) and not chain.line.has(Label):
            chain.equals(resolve(chain.value), rules.ARITHMETIC)
        return line, result

    earlier = work.once((method, name, targets), derive)
    line, result = earlier.value
    if t == TIME and result and work.steps and not earlier.place:
        return result
    head = f"{name}({latex(t.known if isinstance(t, Known) else t, small=True)})"
    chain = work.chain(head, conditions, TOLERANCE)
    shown = put(line, {TIME: t}) if isinstance(line, Label) else substituted(line, {TIME: t})
    if isinstance(line, Label) and not unknowns(shown):
        return work.conclude(chain.equals(as_number(shown), rules.NUMERICAL))
    return work.conclude(chain.equals(shown, earlier.rule), conditions)


def all_at_time(work: Work, evolution: Evolution, t: Expr) -> Result:
    """The list of every state's probability."""
    process, method = evolution.process, method_for(evolution, t)
    letters = [f"P_{name}" if name.isalnum() else f"P_{j + 1}" for j, name in enumerate(process.states.names)]
    if len(set(letters)) < process.size:
        letters = [f"P_{j + 1}" for j in range(process.size)]
    if not isinstance(method, Uniformisation):
        law = [
            at_time(work, evolution, evolution.name(j), frozenset([j]), t).value for j in range(process.size)
        ]
        return Result(law, conditions=tuple(method.conditions))
    work.once(method, lambda: method.prepare(work))
    if unknowns(t):
        work.establish(
            r"\mathbf{p}(t) = \mathbf{p}(0)\,e^{\mathbf{Q}t}", theorems.FORWARD, _sums_to_one(method, 1)
        )
        return Result(
            [put(method.formula(frozenset([j]), letters[j]), {TIME: t}) for j in range(process.size)]
        )
    law = list(map(as_sympy, method.law_at(number(t))))
    time = latex(resolve(t), small=True)
    work.establish(
        rf"\sum_j P_j({time}) = 1", theorems.NORMALISATION, _sums_to_one(method, number(t)), "numeric"
    )
    process.tabulate(work, f"P_j({time})", dict(enumerate(law)))
    return Result(law)


def _sums_to_one(method: Uniformisation, time: float) -> bool:
    return abs(method.law_at(time).sum() - 1) < TOLERANCE


def exponential(work: Work, process: MarkovProcess, t: Expr) -> Result:
    """P(t) = exp(Qt) as a list of rows: a row for each start."""
    import numpy

    name = rf"\mathbf{{P}}({latex(resolve(t), small=True)})"
    if process.size > 2 and not process.free and not unknowns(t):
        flow, unit = Flow(process.array), numpy.eye(process.size)
        matrix, half = flow.at(unit, number(t)), flow.at(unit, number(t) / 2)
        work.say(
            r"Kolmogorov's forward equations $\mathbf{P}'(t) = \mathbf{P}(t)\mathbf{Q}$, with"
            r" $\mathbf{P}(0) = \mathbf{I}$, have the solution $\mathbf{P}(t) = e^{\mathbf{Q}t}$. It is"
            " evaluated numerically, by uniformisation and repeated squaring."
        )
        work.establish(
            name, theorems.CHAPMAN_KOLMOGOROV, bool(abs(half @ half - matrix).max() < TOLERANCE), "numeric"
        )
        return Result(process.present(work, name, matrix), name)
    if process.size > MOST_STATES:
        raise Refusal(f"the whole matrix has a formula only for up to {MOST_STATES} states; give t a value")
    found = [
        all_at_time(work, Evolution(process, ((i, sympy.S.One),), from_state=True), t)
        for i in range(process.size)
    ]
    rows = [row.value for row in found]
    if not unknowns(sympy.ImmutableMatrix(rows)):
        work.chain(name).equals(Grid(*rows), rules.DEFINITION)
    return Result(rows, name, conditions_of(found))
