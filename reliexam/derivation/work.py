"""The sheet on which a query writes its working."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sympy import Basic

from reliexam.derivation import rules
from reliexam.derivation.blocks import (
    Block,
    Bullets,
    Checked,
    Display,
    Figure,
    Heading,
    Paragraph,
    Step,
    Table,
    Working,
    literal,
)
from reliexam.derivation.chain import Chain
from reliexam.derivation.citations import Earlier, Place, citation
from reliexam.derivation.conclude import conclude
from reliexam.derivation.equations import Equations
from reliexam.derivation.figures import Picture
from reliexam.derivation.result import Result
from reliexam.derivation.rules import Rule
from reliexam.errors import VerificationError
from reliexam.formula import latex
from reliexam.formula.print.notation import Notation

T = TypeVar("T")
LONGEST_TABLE = 26


@dataclass(frozen=True)
class Settings:
    """What a spec decides for all of its working."""

    tables: bool = False
    notation: Notation = field(default_factory=Notation)
    references: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Slip:
    """A classic error, and the answer that it leads to; computed only when a student's work is checked."""

    explanation: str
    answer: Callable[[], Any]


class Work:
    """One answer's working. `memory` is shared by the whole exam, so that nothing is derived twice."""

    def __init__(
        self,
        settings: Settings | None = None,
        place: Place | None = None,
        memory: dict[Hashable, tuple[Any, Place]] | None = None,
    ) -> None:
        self.settings = settings or Settings()
        self.notation = self.settings.notation
        self.place = place or Place()
        self.blocks: list[Block] = []
        self.steps: list[Step] = []
        self.slips: list[Slip] = []
        self.last_recalled = ""  # the part whose result was last called on
        self._memory = {} if memory is None else memory
        self._remembered: list[Hashable] = []

    def scratch(self) -> "Work":
        """Paper for working that is verified and not shown."""
        return Work(self.settings, self.place)

    def clear(self) -> None:
        """Take this answer's working off the sheet, so that nothing later cites it."""
        for key in self._remembered:
            del self._memory[key]
        self.blocks, self.steps, self._remembered = [], [], []

    def heading(self, text: str, aside: str = "") -> None:
        self.blocks.append(Heading(text, aside))

    def say(self, text: str, on_method: bool = False) -> None:
        self.blocks.append(Paragraph(text, on_method))

    def note(self, sentence: str) -> None:
        """Say it, unless this question has."""
        if self.first_time("note", sentence, self.place.question):
            self.say(sentence)

    def say_once(self, sentence: str) -> None:
        """Say it, unless any question has."""
        if self.first_time("note", sentence):
            self.say(sentence)

    def bullets(self, *items: str) -> None:
        self.blocks.append(Bullets(items))

    def display(self, *lines: str) -> None:
        """Lines of LaTeX that give notation or data. Anything derived belongs in a chain or a claim."""
        self.blocks.append(Display(lines))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[Any]], row_headings: bool = False) -> None:
        """Cells are prose or formulas. A long table loses its middle rows; shorten a huge one first."""
        if len(rows) > LONGEST_TABLE:
            rows = [*rows[:8], [r"$\vdots$"] * len(rows[0]), *rows[-3:]]
        cells = [
            [cell if isinstance(cell, str) else f"${latex(cell, small=True)}$" for cell in row]
            for row in rows
        ]
        self.blocks.append(Table(header, cells, row_headings))

    def figure(self, picture: Picture, description: str, caption: str = "") -> None:
        self.blocks.append(Figure(picture, description, caption))

    def chain(self, head: Any, assume: Sequence[Basic] = (), tolerance: float | None = None) -> Chain:
        """Start a chain from a formula, or from LaTeX notation that its first step defines.

        Steps are tested where `assume` holds; `tolerance` is for results of a numerical method.
        """
        return Chain(head, self._working(), self._record, assume, tolerance)

    def move_down(self, chain: Chain) -> None:
        """Put an unfinished chain below the working that has been written since it began."""
        self.blocks[:] = sorted(self.blocks, key=lambda block: block is chain.block)
        self.steps.sort(key=lambda step: any(step is own for own in chain.block.steps))

    def conclude(self, chain: Chain, conditions: Sequence[Basic] = ()) -> Result:
        """End a chain: known values put in, table look-ups, the exact result and its decimal."""
        return Result(conclude(chain, self.settings.tables), latex(chain.head), tuple(conditions))

    def equations(
        self,
        solution: Mapping[Basic, Any] | None = None,
        assume: Sequence[Basic] = (),
        tolerance: float | None = None,
    ) -> Equations:
        return Equations(solution or {}, self._working(), self._record, assume, tolerance)

    def claim(self, left: str, relation: str, right: str, rule: Rule, holds: bool) -> None:
        """Show a line of LaTeX that is no formula (a list of sets, `T ∈ IHR`), given the test of it."""
        step = self._tested(Step(left, relation, right, rule, "definition"), holds)
        last = self.blocks[-1] if self.blocks else None
        follows_claim = isinstance(last, Working) and last.steps and last.steps[-1].formula is None
        (last if isinstance(last, Working) and follows_claim else self._working()).steps.append(step)

    def establish(self, statement: str, rule: Rule, holds: bool, checked: Checked = "definition") -> None:
        """Record, as LaTeX, a tested fact that the prose, a table or a figure presents."""
        self._tested(Step("", "", statement, rule, checked), holds)

    def cite(self, statement: str) -> None:
        """Record, as LaTeX, that a result stands on the sheet already."""
        self._record(Step("", "", statement, rules.EARLIER_RESULT, "definition"))

    def slip(self, explanation: str, answer: Callable[[], Any]) -> None:
        """Name a classic error, so that the checker can explain an answer that matches it."""
        self.slips.append(Slip(explanation, answer))

    def reference(self, rule: Rule, otherwise: str) -> str:
        """Prose that names a theorem: the course's label for it, if there is one."""
        label = self.settings.references.get(rule.key)
        return literal(label) if label else otherwise

    def remember(self, key: Hashable, result: Any) -> None:
        if key not in self._memory:
            self._memory[key] = (result, self.place)
            self._remembered.append(key)

    def recall(self, key: Hashable) -> Earlier[Any] | None:
        if key not in self._memory:
            return None
        result, place = self._memory[key]
        cited = self.last_recalled = place.cited_from(self.place)
        return Earlier(result, citation(cited), cited)

    def first_time(self, *key: Hashable) -> bool:
        """Whether the sheet lacks what `key` stands for; it is taken to have it from now on."""
        is_new = key not in self._memory
        self.once(key, lambda: None)
        return is_new

    def once(self, key: Hashable, derive: Callable[[], T]) -> Earlier[T]:
        """Derive a result here unless the sheet has it already; either way, say how to cite it."""
        if key not in self._memory:
            self.remember(key, derive())
        earlier = self.recall(key)
        assert earlier is not None
        return earlier

    def _working(self) -> Working:
        block = Working()
        self.blocks.append(block)
        return block

    def _tested(self, step: Step, holds: bool) -> Step:
        if not holds:
            raise VerificationError(f"{step.left} {step.relation} {step.latex} ({step.rule.reason}) fails")
        self._record(step)
        return step

    def _record(self, step: Step) -> None:
        label = self.settings.references.get(step.rule.key)
        step.over = literal(label) if label else step.rule.over
        self.steps.append(step)
