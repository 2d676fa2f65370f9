"""A solved exam: statements, working and answers, ready to be set or checked against."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from sympy import Basic

from reliexam.derivation.blocks import Block, Paragraph, Step
from reliexam.derivation.citations import Place
from reliexam.derivation.work import Slip


@dataclass
class Answer:
    """One entry of a `find`. `value` holds sympy objects, with known symbols still in its formulas."""

    name: str
    place: Place
    value: Any
    label: str
    conditions: tuple[Basic, ...]
    steps: list[Step]
    slips: list[Slip]
    symbols: dict[str, Basic]  # what each name meant for this answer
    typed: frozenset[Basic]  # the decimals that the spec gives it


@dataclass
class Section:
    """A question or one of its parts."""

    place: Place
    points: str = ""
    statement: list[Block] = field(default_factory=list)
    working: list[Block] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    parts: list["Section"] = field(default_factory=list)

    @property
    def wording(self) -> list[Block]:
        """The paragraphs that open the statement, beside which its points stand."""
        return list(takewhile(lambda block: isinstance(block, Paragraph), self.statement))

    @property
    def answer_names(self) -> list[str]:
        """The answers that a student can write down; figures and proofs have no value."""
        return [answer.name for answer in self.answers if answer.value is not None]


@dataclass
class Solution:
    """Header fields are prose."""

    title: str = ""
    course: str = ""
    date: str = ""
    duration: str = ""
    instructions: list[str] = field(default_factory=list)
    total_points: str = ""
    questions: list[Section] = field(default_factory=list)

    @property
    def sections(self) -> list[Section]:
        return [section for question in self.questions for section in (question, *question.parts)]

    @property
    def answers(self) -> dict[str, Answer]:
        return {answer.name: answer for section in self.sections for answer in section.answers}
