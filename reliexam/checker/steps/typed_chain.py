"""A chain as it is being judged: each of its formulas with its readings and its verdict."""

import itertools
from dataclasses import dataclass, field

from reliexam.checker.document.statements import Side, Statement
from reliexam.checker.meaning.readings import FormulaReading, Readings
from reliexam.checker.meaning.scope import Fault, Scope
from reliexam.checker.report import LineVerdict


@dataclass(eq=False)
class Link:
    """`is_label`: it only names the chain's value. `is_tested`: a test ties it to a formula before it.

    `fault` is the line of an error that it takes over from another chain; one that `recovers` is free of the
    errors before it.
    """

    side: Side
    readings: Readings = field(default_factory=Readings)
    verdict: LineVerdict = "ok"
    message: str = ""
    is_label: bool = False
    is_tested: bool = False
    is_settled: bool = False
    fault: int | None = None
    recovers: bool = False

    @property
    def reading(self) -> FormulaReading:
        return self.readings.first

    @property
    def has_value(self) -> bool:
        return bool(self.readings) and not self.is_label

    def settle(self, reading: FormulaReading) -> None:
        """Keep the readings that are like this one, with this one first."""
        others = (other for other in self.readings if other is not reading and other.is_like(reading))
        self.is_settled = True
        self.readings = Readings(itertools.chain([reading], others))

    def recover(self) -> None:
        self.judge("ok", "This is right, though it does not follow from the formula before it.")
        self.recovers = True

    def judge(self, verdict: LineVerdict, message: str = "") -> None:
        self.verdict, self.message = verdict, message


def runs(links: list[Link]) -> list[list[Link]]:
    """The stretches of equal formulas: each sign of inequality starts another."""
    starts = [at for at, link in enumerate(links) if link.side.relation not in "=≈"]
    return [links[a:b] for a, b in itertools.pairwise([0, *starts, len(links)])]


@dataclass(eq=False)
class TypedChain:
    """`name` is the key of the label at its head, and `scope` the one in which it was read."""

    statement: Statement
    links: list[Link]
    name: str = ""
    fault: Fault = field(default_factory=Fault)
    scope: Scope = field(default_factory=Scope)
    is_answer: bool = False
    is_condition: bool = False

    @property
    def results(self) -> list[Link]:
        """The formulas that are equal to what the chain arrives at: those after its last inequality."""
        for run in reversed(runs(self.links)):
            if valued := [link for link in run if link.has_value]:
                return [] if run[0].side.relation == "≠" else valued
        return []

    def equal_before(self, last: Link) -> list[Link]:
        """The formulas up to this one that no inequality parts from it."""
        return [link for link in runs(self.links[: self.links.index(last) + 1])[-1] if link.has_value]

    def absolve(self) -> None:
        """It takes over no error from elsewhere."""
        self.fault.line = None
        for link in self.links:
            link.fault = None

    def blame(self, link: Link, message: str) -> None:
        link.judge("wrong", message)
        self.fault.line = min(self.fault.line or link.side.line, link.side.line)
