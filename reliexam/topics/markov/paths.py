"""The probability that a model follows a given path."""

from collections.abc import Sequence
from itertools import pairwise

import sympy
from sympy import Expr

from reliexam.derivation import Result, Work, rules
from reliexam.derivation.arguments import Count
from reliexam.errors import Refusal
from reliexam.formula import Label, elided, factors, terms, times, unknowns
from reliexam.theorems.events import MULTIPLICATION, TOTAL_PROBABILITY
from reliexam.topics.catalogue import query
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.algebra.writing import shorten
from reliexam.topics.markov.discrete_time.powers import LARGEST_BY_HAND, law_after
from reliexam.topics.markov.model import ByState, Markov, MarkovChain

LONGEST_PATH = 500
LONGEST_HEAD = 50  # characters of LaTeX
LONGEST_SPELT_OUT = 4  # states of a path whose conditional probabilities are written in full


def _jump_chain(work: Work, model: Markov) -> MarkovChain:
    """The chain of the states that a process visits; one that it never leaves counts as visited again."""

    def derive() -> MarkovChain:
        rows = [
            {j: q / model.leaving(i) for j, q in row.items()} or {i: sympy.S.One}
            for i, row in enumerate(model.rows)
        ]
        work.say(
            "The states that the process visits form a Markov chain $X_0, X_1, \\ldots$, its jump chain, with"
            " the transition probabilities $p_{ij} = q_{ij}/q_i$."
        )
        if never_left := [i for i, row in enumerate(model.rows) if not row]:
            work.say(f"It stays in {model.states.listing(never_left)} for ever, so $p_{{ii}} = 1$ there.")
        return MarkovChain(model.states, rows, model.initial, model.up)

    return work.once((model, "jump chain"), derive).value


def _event(chain: MarkovChain, path: Sequence[int], start: int) -> str:
    parts = [f"X_{{{start + n}}} = {chain.states.latex(i)}" for n, i in enumerate(path)]
    return ", ".join(parts if len(parts) <= 6 else [*parts[:2], r"\ldots", parts[-1]])


def _step(chain: MarkovChain, i: int, j: int) -> Expr:
    return Label(f"p_{{{chain.states.latex(i, j)}}}", chain.rows[i].get(j, 0))


def _first(work: Work, chain: MarkovChain, initial: ByState, j: int, start: int) -> Expr:
    """The probability of the path's first state."""
    if start == 0:
        return initial.get(j, sympy.S.Zero)
    if start > 1 or len(initial) > LARGEST_BY_HAND:
        return law_after(work, chain, initial, start)[j]
    work.say(
        f"The path begins at step $1$, so first condition on $X_0$. The chain"
        f" {chain.start_in_words(initial)}."
    )
    line = work.chain(f"P({_event(chain, [j], 1)})", tolerance=TOLERANCE)
    ways = [
        factors([Label(f"P({_event(chain, [i], 0)})", p), _step(chain, i, j)]) for i, p in initial.items()
    ]
    line.equals(terms(ways), TOTAL_PROBABILITY)
    line.equals(terms(times([p, chain.rows[i].get(j, 0)]) for i, p in initial.items()), theorems.ENTRIES)
    return work.conclude(shorten(line) if unknowns(line.line) else line).value


def _derive(work: Work, chain: MarkovChain, path: Sequence[int], start: int, given: bool) -> Result:
    first = sympy.S.One if given else _first(work, chain, chain.start(), path[0], start)
    opening = [] if given else [Label(f"P({_event(chain, path[:1], start)})", first)]
    head = _event(chain, path, start)
    if given:
        head = rf"{_event(chain, path[1:], start + 1)} \mid {_event(chain, path[:1], start)}"
    if long := len(head) > LONGEST_HEAD:
        work.say(f"Write $P_{{\\text{{path}}}}$ for $P({head})$.")
    if len(path) > 1:
        work.say("By the Markov property, each step depends only on the state just before it:")
    line = work.chain(r"P_{\text{path}}" if long else f"P({head})", tolerance=TOLERANCE)
    steps = [_step(chain, i, j) for i, j in pairwise(path)]
    if spelt_out := 2 < len(path) <= LONGEST_SPELT_OUT:
        for remembers, reason in ((True, MULTIPLICATION), (False, theorems.MARKOV)):
            conditionals = []
            for n in range(1, len(path)):
                since = 0 if remembers else n - 1
                condition = _event(chain, path[since:n], start + since)
                conditionals.append(Label(rf"P({_event(chain, [path[n]], start + n)} \mid {condition})"))
            line.equals(times([*opening, *conditionals]), reason)
    cited = rules.DEFINITION if spelt_out else theorems.MARKOV
    line.equals(elided(factors([*opening, *steps]), longest=10), cited)
    line.equals(elided(times(label.meaning for label in [*opening, *steps]), longest=10), theorems.ENTRIES)
    return work.conclude(line.equals(line.value) if unknowns(line.line) else line)


@query
def path_probability(
    work: Work, model: Markov, path: list[str], /, *, start: Count = 0, conditional: bool = False
) -> Result:
    """The probability of visiting the states of `path` in turn, from step `start` on.

    The first state's probability comes from `initial`; with `conditional=true` that state is taken as given.
    For a process, the steps are its jumps.
    """
    if not 1 + conditional <= len(path) <= LONGEST_PATH:
        raise Refusal(f"this path needs from {1 + conditional} to {LONGEST_PATH} states, not {len(path)}")
    if model.initial is None and not conditional:
        raise Refusal(
            f"the path's first state needs a probability; add 'initial' to the {model.kind}, or"
            " conditional=true to take that state as given"
        )
    visited = [model.states.index(name) for name in path]
    model.introduce(work)
    work.heading("Probability of the path")
    chain = model if isinstance(model, MarkovChain) else _jump_chain(work, model)

    def otherwise(path: Sequence[int] = visited, start: int = start, given: bool = conditional) -> Expr:
        return _derive(work.scratch(), chain, path, start, given).value

    if not conditional and len(path) > 1:
        work.slip(
            "The start was ignored: the first state has a probability of its own.",
            lambda: otherwise(given=True),
        )
    if start and not conditional:
        work.slip(
            "The initial distribution was used for the first state of the path, which comes at a later step.",
            lambda: otherwise(start=0),
        )
    work.slip(
        theorems.TRANSPOSED,
        lambda: (
            (1 if conditional else otherwise(visited[:1]))
            * sympy.Mul(*(chain.rows[j].get(i, 0) for i, j in pairwise(visited)))
        ),
    )
    return _derive(work, chain, visited, start, conditional)
