"""What can be read off a model without solving anything: its classes of states, and its generator."""

from typing import Literal

import sympy

from reliexam.derivation import Result, Work, as_number, rules
from reliexam.formula import Grid, Known, Minus, arrange, resolve
from reliexam.topics.catalogue import query
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE
from reliexam.topics.markov.model import LARGEST_PRINTED, Markov, MarkovChain, MarkovProcess

MOST_DESCRIBED = 12  # classes


def _kind(model: Markov, states: list[int]) -> str:
    if model.graph.way_out(states):
        return "transient"
    return "absorbing" if len(states) == 1 else "recurrent"


def _period(model: Markov, states: list[int]) -> str:
    period = model.graph.period(states)
    if not isinstance(model, MarkovChain) or period == 0 or _kind(model, states) == "absorbing":
        return ""
    if period > 1:
        return f" A return takes a multiple of {period} steps: the period is {period}."
    loop = next((i for i in states if i in model.rows[i]), None)
    if loop is None:
        return " The lengths of its cycles have no common divisor, so it is aperiodic (period 1)."
    return f" It is aperiodic (period 1), since $p_{{{model.states.latex(loop, loop)}}} > 0$."


def _describe(model: Markov, states: list[int]) -> str:
    names, kind = f"${model.states.set_latex(states)}$", _kind(model, states)
    if way := model.graph.way_out(states):
        move = r" \to ".join(map(model.states.latex, way))
        reason = f"can be left, by ${move}$, and not entered again, so it is"
    elif kind == "absorbing":
        reason = "is never left, so this state is"
    else:
        reason = "is closed and finite, so it is"
    return f"{names} {reason} **{kind}**.{_period(model, states)}"


@query
def classify_states(work: Work, model: Markov, /) -> Result:
    """Whether each state is `transient`, `recurrent` or `absorbing`; the sheet adds classes and periods."""
    model.introduce(work)
    work.heading("Classification of the states")
    classes = model.graph.classes
    count = (
        f"All states do, so the {model.kind} is irreducible:"
        if len(classes) == 1
        else f"There are {len(classes)} classes:"
    )
    work.say(f"Two states communicate, and are in one class, if each can be reached from the other. {count}")
    work.bullets(*(_describe(model, states) for states in classes[:MOST_DESCRIBED]))
    kinds = {i: _kind(model, states) for states in classes for i in states}
    if len(classes) > MOST_DESCRIBED:
        work.say("The other classes are treated likewise. In all:")
        groups = {kind: [i for i in kinds if kinds[i] == kind] for kind in sorted(set(kinds.values()))}
        work.bullets(*(f"{kind}: ${model.states.set_latex(states)}$" for kind, states in groups.items()))
    for states in classes[:MOST_DESCRIBED]:
        returns = model.graph.reached(states[:1]) <= model.graph.leading_to(states[:1])
        statement = rf"{model.states.set_latex(states)} \text{{ is {kinds[states[0]]}}}"
        work.establish(statement, theorems.CLASSES, returns == (kinds[states[0]] != "transient"))
    return Result(model.by_name(kinds[i] for i in range(model.size)))


@query
def generator(
    work: Work, process: MarkovProcess, /, *, convention: Literal["rows", "columns"] = "rows"
) -> Result:
    """The generator as a list of rows.

    With `convention=rows` it is Q in p′ = pQ, whose rows sum to 0. With `columns` it is the transpose, M in
    P′ = MP, whose columns do.
    """
    process.introduce(work)
    work.heading("Generator matrix")
    by_rows = convention == "rows"
    if by_rows:
        name, line, equation = r"\mathbf{Q}", "row", r"\mathbf{p}'(t) = \mathbf{p}(t)\mathbf{Q}"
    else:
        name, line, equation = r"\mathbf{M}", "column", r"\dot{\mathbf{P}} = \mathbf{M}\mathbf{P}"
    matrix = process.matrix() if by_rows else process.matrix().T
    work.say(
        f"In ${equation}$ the state probabilities form a {line} vector. With the states in the order above,"
        f" {line} $i$ of ${name}$ holds the rates out of state $i$, and $-q_i$ on the diagonal, so each"
        f" {line} sums to 0."
    )
    work.slip(
        theorems.TRANSPOSED if by_rows else "This is the row convention; here each column must sum to 0.",
        lambda: matrix.T.tolist(),
    )
    rows = matrix.tolist()
    sums = [sympy.Add(*entries).expand() for entries in process.matrix().tolist()]
    work.establish(r"\sum_j q_{ij} = 0", theorems.GENERATOR, not any(sums), "symbolic")
    if process.size > LARGEST_PRINTED:
        process.show_corner(work, name, rows)
        return Result(rows, name)
    for i in range(process.size):
        rows[i][i] = Minus(arrange(process.leaving(i))) if process.rows[i] else rows[i][i]
    chain = work.chain(name, tolerance=TOLERANCE).equals(Grid(*rows), theorems.GENERATOR)
    if matrix.atoms(Known):
        chain.equals(resolve(matrix) if process.free else matrix.applyfunc(as_number), rules.SUBSTITUTION)
    return Result((matrix if process.free else resolve(matrix)).tolist(), name)
