"""Values read from a spec, each with its place in the file."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from reliexam.errors import InputError, Problem, Refusal, input_error, suggestion

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Node:
    """`content` is text as typed, a list or mapping of nodes, or a parsed formula (a query's argument)."""

    content: Any
    file: str
    line: int
    key_line: int = 0  # where its key stands, if it has one

    def error(self, message: str) -> InputError:
        return input_error(self.file, self.line, message)

    def key_error(self, message: str) -> InputError:
        return input_error(self.file, self.key_line or self.line, message)

    def holding(self, content: Any) -> "Node":
        return Node(content, self.file, self.line)

    def at(self, path: Iterable[str | int]) -> "Node":
        """The node that the keys and indices lead to, or the last one on the way that exists."""
        node = self
        for step in path:
            if isinstance(node.content, dict):
                by_keyword = {keyword(key): child for key, child in node.content.items()}
                node = node.content.get(step) or by_keyword.get(keyword(str(step)), node)
            elif isinstance(node.content, list) and isinstance(step, int) and step < len(node.content):
                node = node.content[step]
        return node

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give a refusal raised inside the line that it belongs to."""
        try:
            yield
        except Refusal as refusal:
            raise self.at(refusal.at).error(refusal.message) from None

    def mapping(self, what: str) -> dict[str, "Node"]:
        if self.content == "":
            return {}
        if not isinstance(self.content, dict):
            raise self.error(
                f"{what} must be a mapping: lines of the form 'name: value', with a space after the colon"
            )
        return self.content

    def items(self) -> list["Node"]:
        """A list's items; anything else stands for a list of one."""
        if isinstance(self.content, list):
            return self.content
        return [] if self.content == "" else [self]

    def text(self, what: str) -> str:
        if not isinstance(self.content, str):
            raise self.error(
                f"{what} must be text; if it starts with [ or {{, or holds ': ', put it in single quotes"
            )
        return self.content

    def keyed(self, what: str, allowed: Iterable[str], problems: "Problems") -> dict[str, "Node"]:
        """The mapping by keyword, in any letter case; unknown keys are added to `problems`."""
        known = list(allowed)
        found: dict[str, Node] = {}
        for key, child in self.mapping(what).items():
            if keyword(key) not in known:
                problems.add(child.key_error(f"'{key}' is not a key of {what}{suggestion(key, known)}"))
            elif found.setdefault(keyword(key), child) is not child:
                problems.add(child.key_error(f"'{key}' is given twice; remove one"))
        return found


def keyword(text: str) -> str:
    """A keyword in its standard spelling: `Path sets` and `path-sets` are `path_sets`."""
    return re.sub(r"[\s-]+", "_", text.strip().lower())


class Problems:
    """Gathers faults, so that the user hears of all of them at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []
        self.failed = False

    def add(self, error: InputError) -> None:
        self.found += error.problems
        self.failed = True

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(error)

    def optional(self, node: Node | None, read: Callable[[Node], T], default: T) -> T:
        """What a key says; the default if it is missing or at fault."""
        with self.collecting():
            return default if node is None else read(node)
        return default

    def raise_any(self) -> None:
        if self.failed:
            raise InputError(self.found)
