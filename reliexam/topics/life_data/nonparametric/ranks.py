"""Plotting positions: estimates of F at the failure times, from their ranks."""

from dataclasses import dataclass
from typing import Any, Literal

from sympy import Expr

from reliexam.derivation import Work, rule
from reliexam.formula import Known, Label, decimal, form
from reliexam.topics.life_data.data import LifeData
from reliexam.topics.life_data.writing import numeral

Positions = Literal["median_rank", "mean_rank"]

PLOTTING_POSITION = rule("plotting_position", "estimate of the distribution function from a rank")
TITLES = {"median_rank": "median ranks (Bernard's approximation)", "mean_rank": "mean ranks"}
_TEMPLATES = {"median_rank": "(i - 0.3)/(n + 0.4)", "mean_rank": "i/(n + 1)"}
_OFFSETS = {"median_rank": 0.3, "mean_rank": 0.0}


@dataclass(frozen=True)
class Ranks:
    """For each failure in order: the units still running just before it, its rank, and its position."""

    data: LifeData
    positions: Positions
    running: Any
    ranks: Any
    shares: Any

    @property
    def adjusted(self) -> bool:
        """Whether a unit was censored before some failure."""
        return bool(self.running[-1] != self.data.n - self.data.r + 1)

    def position(self, rank: Any) -> Expr:
        return form(_TEMPLATES[self.positions], i=rank, n=Known("n", self.data.n))

    def header(self) -> list[str]:
        return ["$i$", "$t_{(i)}$", *(["$k_i$", "$j_i$"] if self.adjusted else [])]

    def cells(self, i: int) -> list[Any]:
        """The start of a table's row for the failure with that index."""
        adjustment = [int(self.running[i]), decimal(self.ranks[i])] if self.adjusted else []
        return [i + 1, numeral(self.data.failures[i]), *adjustment]

    def explain(self, work: Work) -> None:
        """Name the convention, and work out the first position that shows all of it."""
        if self.adjusted:
            work.say(
                "A censored unit might have failed in any later place, so we use Johnson's adjusted ranks"
                " $j_i$. With $j_0 = 0$, and $k_i$ units running just before failure $i$,"
            )
            work.display(r"j_i = j_{i-1} + \frac{n + 1 - j_{i-1}}{k_i + 1}")
        censored_late = not self.adjusted and not self.data.is_complete
        censoring = " Censored units count in $n$, and get no point." * censored_late
        work.say(f"We estimate $F(t) = P(T \\leq t)$ at each failure by {TITLES[self.positions]}.{censoring}")
        self.data.note_unused_end(work)
        rank = Known("j_i" if self.adjusted else "i", float(self.ranks[0]))
        head = Label(r"\hat{F}(t_{(i)})", self.shares[0])
        work.chain(head).equals(self.position(rank), PLOTTING_POSITION)


def ranks_of(data: LifeData, positions: Positions) -> Ranks:
    """Tied failures take successive ranks, and come before a unit that is censored at the same time."""
    import numpy as np

    failures, censored = data.arrays
    running = data.n - np.arange(data.r) - np.searchsorted(censored, failures, side="left")
    ranks = (data.n + 1) * -np.expm1(np.cumsum(np.log1p(-1 / (running + 1))))
    offset = _OFFSETS[positions]
    return Ranks(data, positions, running, ranks, (ranks - offset) / (data.n + 1 - 2 * offset))
