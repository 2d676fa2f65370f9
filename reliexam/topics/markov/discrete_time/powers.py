"""Powers of a transition matrix, and the distribution of a chain after some steps."""

from functools import partial

import sympy
from sympy import Expr, ImmutableMatrix

from reliexam.derivation import Earlier, Work, rules
from reliexam.errors import Refusal
from reliexam.formula import Grid, Known, Label, factors, unknowns
from reliexam.formula.tree.written import as_sympy
from reliexam.theorems.events import TOTAL_PROBABILITY
from reliexam.topics.markov import numerics, theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE, exact
from reliexam.topics.markov.algebra.writing import tidy
from reliexam.topics.markov.model import ByState, MarkovChain, as_float

LARGEST_BY_HAND = 6  # states
LARGEST_SIDE_BY_SIDE = 3
MOST_STEPS_BY_HAND = 128
MOST_SINGLE_STEPS = 4  # past these, squaring the matrix is quicker than carrying the distribution on
LONGEST_ENTRY = 150  # terms


def by_hand(chain: MarkovChain, steps: int) -> bool:
    return bool(chain.free) or (chain.size <= LARGEST_BY_HAND and steps <= MOST_STEPS_BY_HAND)


def power_name(steps: object) -> str:
    return r"\mathbf{P}" + (f"^{{{steps}}}" if steps != 1 else "")


def grid(matrix: ImmutableMatrix) -> Expr:
    return Grid(*([tidy(entry) for entry in row] for row in matrix.tolist()))


def _numbers(matrix: ImmutableMatrix) -> ImmutableMatrix:
    return matrix.applyfunc(lambda entry: exact(entry, numbers=True))


def _product(left: ImmutableMatrix, right: ImmutableMatrix) -> ImmutableMatrix:
    product = (left * right).applyfunc(sympy.expand)
    if any(len(sympy.Add.make_args(entry)) > LONGEST_ENTRY for entry in product):
        raise Refusal("the formulas for so many steps are too long to print; give the parameters values")
    return product


def split(steps: int) -> tuple[int, int]:
    """The two powers whose product gives this one: two halves, or a power of 2 and the rest."""
    largest = 1 << (steps - 1).bit_length() - 1
    return largest, steps - largest


def matrix_power(work: Work, chain: MarkovChain, steps: int) -> Earlier[ImmutableMatrix]:
    """P^steps exactly, with each product that leads to it shown once."""

    def derive() -> ImmutableMatrix:
        if steps == 0:
            return ImmutableMatrix.eye(chain.size)
        if steps == 1:
            if chain.matrix().atoms(Known):
                line = work.chain(Label(power_name(1), chain.matrix()), tolerance=TOLERANCE)
                line.equals(grid(_numbers(chain.matrix())), rules.SUBSTITUTION)
            return _numbers(chain.matrix())
        if steps > MOST_STEPS_BY_HAND:
            raise Refusal(f"more than {MOST_STEPS_BY_HAND} steps need values for the parameters")
        left, right = (matrix_power(work, chain, part).value for part in split(steps))
        product = _product(left, right)
        line = work.chain(power_name(steps), tolerance=TOLERANCE)
        named = [Label(power_name(k), m) for k, m in zip(split(steps), (left, right), strict=True)]
        line.equals(factors(named), theorems.CHAPMAN_KOLMOGOROV)
        if chain.size <= LARGEST_SIDE_BY_SIDE and steps <= 3 and not (chain.free and steps > 2):
            line.equals(factors([grid(left), grid(right)]), theorems.ENTRIES)
        line.equals(grid(product), theorems.MATRIX_PRODUCT)
        return product

    return work.once((chain, "power", steps), derive)


def numerical_power(
    work: Work, chain: MarkovChain, laws_at_start: numerics.Array, steps: int
) -> numerics.Array:
    """The given rows times P^steps."""
    powers = numerics.Powers(chain.array)
    after = powers.after(laws_at_start, steps)
    work.say(f"The power ${power_name(steps)}$ is computed numerically, by repeated squaring.")
    holds = steps == 0 or numerics.close(powers.after(laws_at_start, steps - 1) @ chain.array, after)
    work.establish(power_name(steps), theorems.CHAPMAN_KOLMOGOROV, holds, "numeric")
    return after


def _law_name(steps: int) -> str:
    return rf"\mathbf{{p}}({steps})"


def law_after(work: Work, chain: MarkovChain, start: ByState, steps: int) -> list[Expr]:
    """The distribution of X_steps, as p(0) P^steps."""
    import numpy

    first = ImmutableMatrix([chain.vector(start)])
    if work.first_time(chain, "distributions"):
        work.say(
            r"Let the row vector $\mathbf{p}(n)$ hold the probabilities $P(X_n = j)$. By total probability,"
            r" $\mathbf{p}(n) = \mathbf{p}(n-1)\,\mathbf{P} = \mathbf{p}(0)\,\mathbf{P}^{n}$."
            f" The chain {chain.start_in_words(start)}."
        )
    if not by_hand(chain, steps) and not unknowns(first):
        after = numerical_power(work, chain, numpy.array([as_float(p) for p in first]), steps)
        law = list(map(as_sympy, after))
        chain.tabulate(work, f"P({chain.at(steps)} = j)", dict(enumerate(law)))
        return law
    if steps == 0:
        return list(work.chain(_law_name(0)).equals(first, rules.DEFINITION).put_in().value)
    law_now, done, fresh = _numbers(first), 0, len(work.steps)
    for reached in range(1, steps + 1) if steps <= MOST_SINGLE_STEPS else [steps]:
        derive = partial(_carried_on, work, chain, law_now, done, reached)
        law_now = work.once((chain, "law", reached), derive).value
        done = reached
    if len(work.steps) == fresh and (earlier := work.recall((chain, "law", steps))):
        work.chain(_law_name(steps)).equals(grid(law_now), earlier.rule)
    return list(law_now)


def _carried_on(
    work: Work, chain: MarkovChain, law: ImmutableMatrix, done: int, steps: int
) -> ImmutableMatrix:
    matrix = matrix_power(work, chain, steps - done).value
    line = work.chain(_law_name(steps), tolerance=TOLERANCE)
    named = [Label(_law_name(done), law), Label(power_name(steps - done), matrix)]
    line.equals(factors(named), TOTAL_PROBABILITY)
    in_full = chain.size <= LARGEST_SIDE_BY_SIDE + 1 and steps - done == 1
    line.equals(factors([grid(law), grid(matrix) if in_full else named[1]]), theorems.ENTRIES)
    after = _product(law, matrix)
    line.equals(grid(after), theorems.MATRIX_PRODUCT)
    return after
