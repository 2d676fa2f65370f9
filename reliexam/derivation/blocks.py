"""What a worked answer is made of, with no thought of how it will be set.

Prose is text with `$...$` maths, `**bold**` and `*emphasis*`; a backslash escapes `$`, `*` or itself.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from sympy import Basic

from reliexam.derivation.figures import Picture
from reliexam.derivation.rules import Rule

Checked = Literal["symbolic", "numeric", "definition"]
EQUIVALENT = r"\Leftrightarrow\quad "  # opens the left side of an equation that follows from the one above


def literal(text: str) -> str:
    """A user's name or word as prose that prints as it is."""
    return re.sub(r"[\\$*]", r"\\\g<0>", text)


def listed(items: Sequence[str], last: str = "and") -> str:
    """`a`, `a and b`, `a, b and c`."""
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


@dataclass
class Step:
    """One verified line: `left relation latex`, where `left` is empty if the line continues a chain.

    `latex` is printed from `formula`. A claim in words or about sets has no formula.
    """

    left: str
    relation: str
    latex: str
    rule: Rule
    checked: Checked
    formula: Basic | None = None
    over: str = ""


@dataclass
class Heading:
    """A bold bullet, with an aside in brackets after it."""

    text: str
    aside: str = ""


@dataclass
class Paragraph:
    """With `on_method` it explains the moves of the chain above it, and goes wherever they go."""

    text: str
    on_method: bool = False


@dataclass
class Bullets:
    items: Sequence[str]


@dataclass
class Display:
    """Lines of LaTeX that introduce notation or state data; they derive nothing."""

    lines: Sequence[str]


@dataclass
class Working:
    """Aligned steps. `tail` is LaTeX after the last one, such as `t > 0`."""

    steps: list[Step] = field(default_factory=list)
    tail: str = ""


@dataclass
class Table:
    """Cells are prose. With `row_headings`, the first column holds the headings instead."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    row_headings: bool = False


@dataclass
class Figure:
    """`description` says in words what the picture shows, for readers who cannot see it."""

    picture: Picture
    description: str
    caption: str = ""


Block = Heading | Paragraph | Bullets | Display | Working | Table | Figure


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
