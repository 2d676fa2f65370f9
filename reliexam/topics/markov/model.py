"""Chains and processes: what they hold, and how a sheet introduces them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy
from sympy import Basic, Expr

from reliexam.derivation import Model, Work, rules
from reliexam.errors import Refusal
from reliexam.formula import Grid, Items, Label, latex, number, resolve, unknowns
from reliexam.formula.tree.written import as_sympy
from reliexam.topics.markov.graph import Graph
from reliexam.topics.markov.numerics import Array
from reliexam.topics.markov.states import States

ByState = Mapping[int, Expr]  # without its zeros
LARGEST_PRINTED = 10  # states of a matrix that fits a page
LARGEST_COMPUTED = 7  # likewise, if its entries are long decimals
CORNER = 4


def nonzero(entries: Iterable[tuple[int, Expr]]) -> dict[int, Expr]:
    return {j: x for j, x in entries if (x if x.is_Number else resolve(x)) != 0}


def as_float(entry: Expr) -> float:
    return entry.p / entry.q if entry.is_Rational else number(entry)


class Markov(Model):
    """`rows[i][j]` is the probability of a step from i to j, or the rate of a jump."""

    noun = "a Markov chain or process"
    kind: str  # the words and the letter by which a sheet calls the model, its matrix and an entry
    matrix_name: str
    letter: str
    entry_name: str

    def __init__(
        self, states: States, rows: Sequence[ByState], initial: ByState | None, up: frozenset[int] | None
    ) -> None:
        self.states, self.rows, self.initial, self.up = states, rows, initial, up
        self.size = len(states)

    @cached_property
    def graph(self) -> Graph:
        return Graph([list(row) for row in self.rows])

    @cached_property
    def free(self) -> list[sympy.Symbol]:
        """The symbols without a value among the entries."""
        return unknowns(*{x for row in self.rows for x in row.values() if not x.is_Number})

    def moves(self, i: int) -> ByState:
        """The entries that lead to another state."""
        return {j: entry for j, entry in self.rows[i].items() if j != i}

    def inflow(self, j: int, sources: Iterable[int]) -> ByState:
        """The entries that lead from those states to j."""
        return {i: self.rows[i][j] for i in sources if j in self.rows[i]}

    def leaving(self, i: int) -> Expr:
        rate = sympy.Add(*self.moves(i).values())
        # pλ + (1 − p)λ is λ.
        return min(rate, sympy.expand_mul(rate), key=sympy.count_ops) if rate.is_Add else rate

    def matrix(self) -> sympy.ImmutableMatrix:
        return sympy.ImmutableMatrix([self.vector(row) for row in self.rows])

    def vector(self, law: ByState) -> list[Expr]:
        return [law.get(j, sympy.S.Zero) for j in range(self.size)]

    @cached_property
    def array(self) -> Array:
        """`rows` in floating point."""
        import numpy

        if self.free:
            raise Refusal(
                f"this {self.kind} has no formula of a readable size in {', '.join(map(str, self.free))};"
                " give the parameters values, and it is solved numerically"
            )
        array = numpy.zeros((self.size, self.size))
        for i, row in enumerate(self.rows):
            array[i, list(row)] = [as_float(entry) for entry in row.values()]
        return array

    def start(self) -> ByState:
        if self.initial is None:
            raise Refusal(
                f"this depends on where the {self.kind} starts; add 'initial' (a state or a distribution) to"
                f" it"
            )
        return self.initial

    @cached_property
    def is_repaired(self) -> bool:
        """Whether a down state leads back to an up state."""
        up = self.working_states()
        return any(j in up for i, row in enumerate(self.rows) if i not in up for j in row)

    def working_states(self) -> frozenset[int]:
        if self.up is None:
            raise Refusal(f"this needs the states in which the system works; add 'up' to the {self.kind}")
        return self.up

    def down_states(self) -> frozenset[int]:
        return frozenset(range(self.size)) - self.working_states()

    def by_name(self, values: Iterable[Any]) -> dict[str, Any]:
        return dict(zip(self.states.names, values, strict=True))

    def at(self, time: object) -> str:
        """LaTeX for the state at a step or a time."""
        raise NotImplementedError

    def tabulate(self, work: Work, heading: str, values: ByState) -> None:
        """A table of one number for each state; `heading` is LaTeX."""
        work.table(["state $j$", f"${heading}$"], [[self.states.prose(j), x] for j, x in values.items()])

    def present(self, work: Work, name: str, array: Array) -> list[list[Expr]]:
        """A computed matrix as a list of rows; the sheet gets it whole, or its corner."""
        rows = [list(map(as_sympy, row)) for row in array.tolist()]
        if self.size <= LARGEST_COMPUTED:
            work.chain(name).equals(Grid(*rows), rules.NUMERICAL)
        else:
            self.show_corner(work, name, rows)
        return rows

    def show_corner(self, work: Work, name: str, rows: Sequence[Sequence[Expr]]) -> None:
        corner = [[*row[:CORNER], Label(r"\cdots")] for row in rows[:CORNER]]
        corner.append([*[Label(r"\vdots")] * CORNER, Label(r"\ddots")])
        work.say(f"The matrix has {self.size} rows and columns. It begins")
        work.display(f"{name} = {latex(Grid(*corner))}")

    def start_in_words(self, law: ByState) -> str:
        if len(law) == 1:
            return f"starts in {self.states.listing(law)}"
        if self.size > LARGEST_PRINTED:
            return "starts from the given distribution"
        return f"starts from the distribution ${latex(Items('(', *self.vector(law)), small=True)}$"

    def show(self, work: Work) -> None:
        prose = self.states.prose
        if self.size <= LARGEST_PRINTED:
            work.say(
                f"{self.matrix_name.capitalize()} ${self.letter}$ (from the row's state to the column's):"
            )
            rows = [[prose(i), *row] for i, row in enumerate(self.matrix().tolist())]
            work.table([f"${self.letter}$", *map(prose, range(self.size))], rows)
        else:
            work.say(f"The {self.matrix_name} has {self.size} states, and these entries:")
            entries = [[prose(i), prose(j), x] for i, row in enumerate(self.rows) for j, x in row.items()]
            work.table(["from", "to", self.entry_name], entries)
        facts = [f"The {self.kind} {self.start_in_words(self.initial)}."] if self.initial else []
        facts += [f"The system works in {self.states.listing(self.up)}."] if self.up else []
        if facts:
            work.say(" ".join(facts))

    def introduce(self, work: Work) -> None:
        """State the random variables, the first time that the sheet uses this model."""
        raise NotImplementedError


class MarkovChain(Markov):
    noun = "a Markov chain"
    kind = "chain"
    matrix_name = "transition matrix"
    letter = r"\mathbf{P}"
    entry_name = "probability"

    def at(self, time: object) -> str:
        return f"X_{{{time}}}"

    def introduce(self, work: Work) -> None:
        if not work.first_time("introduced", self.name, self):
            return
        work.heading("Markov chain")
        printed = self.size <= LARGEST_PRINTED and not work.recall(("shown", self.name))
        work.say(
            f"Let $X_n$ be the state after $n$ steps, in ${self.states.set_latex(range(self.size))}$, and let"
            r" $p_{ij} = P(X_{n+1} = j \mid X_n = i)$."
            + (" With the states in that order, the transition matrix is" if printed else "")
        )
        if printed:
            work.display(f"{self.letter} = {latex(Grid(*self.matrix().tolist()))}")


class MarkovProcess(Markov):
    noun = "a Markov process"
    kind = "process"
    matrix_name = "generator"
    letter = r"\mathbf{Q}"
    entry_name = "rate"

    def at(self, time: object) -> str:
        return f"X({time})"

    def restrictions(self) -> list[Basic]:
        rates = dict.fromkeys(rate for row in self.rows for rate in row.values() if not rate.is_Number)
        return [sympy.Ge(rate, 0, evaluate=False) for rate in rates if unknowns(rate)]

    def matrix(self) -> sympy.ImmutableMatrix:
        return sympy.ImmutableMatrix(
            [self.vector({**row, i: -self.leaving(i)}) for i, row in enumerate(self.rows)]
        )

    def introduce(self, work: Work) -> None:
        # A `where` makes a new model of the same states, and these words do not depend on its rates.
        if not work.first_time("introduced", self.name, self.states.names):
            return
        work.heading("Markov process")
        work.say(
            f"Let $X(t)$ be the state at time $t$, in ${self.states.set_latex(range(self.size))}$. The"
            r" process jumps from $i$ to $j$ at the constant rate $q_{ij}$, so it leaves $i$ at the rate"
            r" $q_i = \sum_{j \neq i} q_{ij}$."
        )
