"""The two model types of a spec, and the checks on their keys."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property

import sympy
from sympy import Expr

from reliexam.derivation.arguments import Probability
from reliexam.derivation.model import M
from reliexam.errors import Refusal
from reliexam.formula import TIME, NoValue, evaluate, plain, resolve, unknowns
from reliexam.formula.numeric.points import sample_points
from reliexam.lifetime.model import Lifetime
from reliexam.topics.catalogue import model_type
from reliexam.topics.markov.lifetime import FirstFailure
from reliexam.topics.markov.model import ByState, MarkovChain, MarkovProcess, as_float, nonzero
from reliexam.topics.markov.states import States

Initial = str | list[Probability] | dict[str, Probability]
At = tuple[str | int, ...]

ROUNDING = 1e-11  # of a sum of numbers that another program has written out
_ARROW = re.compile(r"\s*(?:-+>|=>|→|⟶)\s*")


class DeclaredChain(MarkovChain):
    """A spec's chain, which says what to ask instead when it is taken for a lifetime."""

    def view(self, kind: type[M]) -> M | None:
        if kind is Lifetime:
            raise Refusal(
                "a Markov chain moves in steps, so it is no lifetime; ask for hitting_time with to= the down"
                " states, or for state_probabilities with steps="
            )
        return super().view(kind)


class DeclaredProcess(MarkovProcess):
    """A spec's process, which is also a lifetime."""

    def view(self, kind: type[M]) -> M | None:
        return self._lifetime.view(kind) if kind is Lifetime else super().view(kind)

    @cached_property
    def _lifetime(self) -> Lifetime:
        return FirstFailure(self)


def _readings(formula: Expr) -> list[float]:
    """Its value, or its values at test points if it has unknowns."""
    if not (free := unknowns(formula)):
        return [as_float(formula)]
    try:
        return [float(evaluate(formula, point)) for point in sample_points(free, count=12)]
    except NoValue:
        return []


def _wrong_total(entries: Iterable[Expr], expected: int, scale: Expr | int = 1) -> tuple[str, str] | None:
    """The sum and a hint at the remedy, unless it is as expected."""
    listed = list(entries)
    # Adding exact fractions would take most of the time that a large matrix needs.
    plain_numbers = all(entry.is_Number for entry in listed)
    total = sympy.Float(math.fsum(map(as_float, listed))) if plain_numbers else sympy.Add(*listed)
    miss = max(map(abs, _readings((total - expected) / scale)), default=0)
    if not miss > ROUNDING:
        return None
    if unknowns(total):
        return plain(resolve(total)), "write one entry in terms of the others"
    hint = "correct an entry"
    if miss < 0.011:
        hint += ", and write a fraction such as 1/3 exactly"
    return f"{as_float(total):.12g}", hint


def _check_constant(row: ByState, at: At) -> None:
    if any(not entry.is_Number and entry.has(TIME) for entry in row.values()):
        raise Refusal("an entry depends on the time t; a Markov model here needs constant entries", at=at)


def _check_rate(rate: Expr, what: str, at: At) -> None:
    readings = _readings(rate)
    if readings and not any(0 <= reading < float("inf") for reading in readings):
        fault = "negative" if readings[0] < 0 else "infinite"
        raise Refusal(
            f"the rate {what} is {fault} ({plain(resolve(rate))}); give zero or a positive number", at=at
        )


def _square(states: States, matrix: Sequence[Sequence[Expr]], key: str) -> list[ByState]:
    size = len(states)
    if len(matrix) != size:
        raise Refusal(f"{key} has {len(matrix)} rows for {size} states; give one for each", at=(key,))
    rows: list[ByState] = []
    for i, row in enumerate(matrix):
        if len(row) != size:
            raise Refusal(
                f"this row has {len(row)} entries for {size} states; give one for each", at=(key, i)
            )
        rows.append(nonzero(enumerate(row)))
        _check_constant(rows[-1], (key, i))
    return rows


def _check_sums(states: States, rows: Sequence[ByState], key: str, expected: int) -> None:
    for i, row in enumerate(rows):
        if wrong := _wrong_total(row.values(), expected, 1 if expected else row.get(i, 1)):
            total, hint = wrong
            columns = (sympy.Add(*(other.get(j, 0) for other in rows)) - expected for j in range(len(rows)))
            if all(resolve(column).expand() == 0 for column in columns):
                hint = "the columns do, so transpose it"
            raise Refusal(
                f"the row of state '{states.names[i]}' sums to {total}, not {expected}; {hint}", at=(key, i)
            )


def _initial(states: States, given: Initial | None) -> ByState | None:
    if given is None:
        return None
    if isinstance(given, str):
        return {states.index(given, ("initial",)): sympy.S.One}
    if isinstance(given, dict):
        law = nonzero(sorted({states.index(n, ("initial", n)): p for n, p in given.items()}.items()))
    elif len(given) == len(states):
        law = nonzero(enumerate(given))
    else:
        raise Refusal(
            f"initial has {len(given)} probabilities for {len(states)} states; give one for each, or name a"
            f" state",
            at=("initial",),
        )
    _check_constant(law, ("initial",))
    if wrong := _wrong_total(law.values(), 1):
        total, hint = wrong
        raise Refusal(f"the initial distribution sums to {total}, not 1; {hint}", at=("initial",))
    return law


def _from_arrows(states: States, rates: dict[str, Expr]) -> list[ByState]:
    rows: list[dict[int, Expr]] = [{} for _ in states.names]
    for arrow, rate in rates.items():
        at, ends = ("rates", arrow), _ARROW.split(arrow.strip())
        if len(ends) != 2 or not all(ends):
            raise Refusal(f"'{arrow}' is not a transition; write it as 'a -> b: rate'", at=at)
        i, j = (states.index(end, at) for end in ends)
        if i == j:
            raise Refusal(f"'{arrow}' leads nowhere: a process only jumps to another state; remove it", at=at)
        if j in rows[i]:
            raise Refusal(f"'{arrow}' is given twice; add the two rates into one", at=at)
        _check_constant({j: rate}, at)
        _check_rate(rate, f"of {arrow}", at)
        rows[i][j] = rate
    return [nonzero(sorted(row.items())) for row in rows]


def _from_generator(states: States, generator: list[list[Expr]]) -> list[ByState]:
    rows = _square(states, generator, "generator")
    jumps: list[ByState] = [{j: rate for j, rate in row.items() if j != i} for i, row in enumerate(rows)]
    for i, row in enumerate(jumps):
        for j, rate in row.items():
            _check_rate(rate, f"from '{states.names[i]}' to '{states.names[j]}'", ("generator", i, j))
    _check_sums(states, rows, "generator", 0)
    return jumps


@model_type("markov_chain")
def markov_chain(
    states: list[str],
    matrix: list[list[Probability]],
    initial: Initial | None = None,
    up: str | list[str] | None = None,
) -> MarkovChain:
    """A Markov chain in discrete time.

    `matrix` has a row for each of the `states`, with the probabilities of the steps from it. `initial` is the
    state at step 0, or its distribution as a list or a mapping by state. `up` lists the working states.
    """
    named = States(states)
    rows = _square(named, matrix, "matrix")
    _check_sums(named, rows, "matrix", 1)
    return DeclaredChain(
        named, rows, _initial(named, initial), None if up is None else named.subset(up, "up")
    )


@model_type("markov_process")
def markov_process(
    states: list[str],
    rates: dict[str, Expr] | None = None,
    generator: list[list[Expr]] | None = None,
    initial: Initial | None = None,
    up: str | list[str] | None = None,
) -> MarkovProcess:
    """A Markov process in continuous time, such as a repairable system.

    Give `rates` as `a -> b: rate`, or a `generator` whose rows sum to 0. `initial` is the state at time 0, or
    its distribution as a list or a mapping by state. `up` lists the working states; with them the process is
    also a lifetime, the time until it first leaves them.
    """
    named = States(states)
    if rates is not None and generator is None:
        rows = _from_arrows(named, rates)
    elif generator is not None and rates is None:
        rows = _from_generator(named, generator)
    else:
        raise Refusal("a markov_process needs either 'rates' (a -> b: rate) or 'generator', and not both")
    return DeclaredProcess(
        named, rows, _initial(named, initial), None if up is None else named.subset(up, "up")
    )
