"""YAML to nodes. Scalars stay text, so `on`, `010` and `1e-3` mean what they say; traps are reported."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import yaml

from reliexam.errors import input_error
from reliexam.spec.nodes import Node, Problems, keyword
from reliexam.spec.yaml import commas
from reliexam.spec.yaml.escapes import QUOTE_REMEDY, lost_command
from reliexam.spec.yaml.punctuation import straightened

DEEPEST_NESTING = 30
MOST_VALUES = 500_000  # counting each use of an alias in full
GLANCE = 300  # characters of a line that are searched for a trap; lines of data can be very long

_PROSE_KEYS = ("text", "answer", "title", "course", "instructions", "duration", "date")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self.lines = text.split("\n")
        self.file = file
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.count = 0
        self.problems = Problems()

    def report(self, line: int, message: str) -> None:
        self.problems.add(input_error(self.file, line, message))

    def node(self, event: Any, depth: int, key: str = "", in_flow: bool = False) -> Node:
        here = Node("", self.file, event.start_mark.line + 1)
        before = self.count
        self.count += 1
        if depth > DEEPEST_NESTING:
            raise here.error(f"the file is nested too deeply: the limit is {DEEPEST_NESTING} levels")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise here.error(
                    f"*{event.anchor} refers to no anchor; put a text that starts with * in quotes"
                )
            node, size = self.anchors[event.anchor]
            self.count += size
        elif event.tag is not None and not event.tag.startswith("tag:yaml.org,2002:"):
            raise here.error("YAML takes a leading ! for a tag; put the value in quotes")
        elif isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, key, in_flow)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = here.holding(self.sequence(event, depth, key))
        else:
            node = here.holding(self.mapping(event, depth))
        if self.count > MOST_VALUES:
            raise here.error(f"the file is too large: the limit is {MOST_VALUES} values")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = node, self.count - before
        return node

    def scalar(self, event: Any, key: str, in_flow: bool) -> Node:
        start, end, text = event.start_mark, event.end_mark, event.value
        if event.anchor and key in _PROSE_KEYS and f"*{event.anchor}" not in self.text:
            self.report(start.line + 1, "YAML takes a leading & for an anchor; put the text in single quotes")
        if event.style == '"':
            typed = self.text[start.index : end.index]
            if "\\" in typed and (lost := lost_command(typed)):
                line = start.line + 1 + typed.count("\n", 0, lost.start())
                self.report(line, f"{lost[0]} would be lost: {QUOTE_REMEDY}")
        elif not event.style:
            after = (
                self.lines[end.line][end.column : end.column + GLANCE] if end.line < len(self.lines) else ""
            )
            comment = re.match(r"\s{2,}#\s" if text[-1:] not in ".?!" else r"\s+#\s", after + " ")
            if key in _PROSE_KEYS and after.lstrip().startswith("#") and text and not comment:
                self.report(
                    end.line + 1,
                    "YAML takes ' #' for a comment, which cuts this text short; put it in single quotes",
                )
            if in_flow and text.count("(") > text.count(")") and after.lstrip().startswith(","):
                message = f"a comma inside {{ }} or [ ] splits '{text}, ...'; put the whole formula in quotes"
                raise input_error(self.file, start.line + 1, message)
            text = "" if text in ("~", "null") and key and key not in _PROSE_KEYS else text
        return Node(text, self.file, start.line + 1 + (event.style in ("|", ">")))

    def sequence(self, start: Any, depth: int, key: str) -> list[Node]:
        items, events = [], []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            inherits = key in _PROSE_KEYS or isinstance(event, yaml.SequenceStartEvent)
            items.append(self.node(event, depth + 1, key if inherits else "", start.flow_style))
            if start.flow_style and isinstance(event, yaml.ScalarEvent) and not event.style:
                events.append(event)
        self.check_commas(events, key)
        return items

    def check_commas(self, events: list[Any], key: str) -> None:
        """In `[0,5, 1,5]` or `[850, 1,200]` the commas are of two kinds, and YAML sees one."""
        runs: list[list[Any]] = []
        for event in events:
            if runs and event.start_mark.index == runs[-1][-1].end_mark.index + 1:
                runs[-1].append(event)
            else:
                runs.append([event])
        if len(runs) == len(events):
            return
        doubtful = [pair for run in runs for pair in pairwise(run) if self.is_split(pair[1])]
        # Where no comma within a line has a space after it, all are of one kind.
        spaced = any(a[-1].end_mark.line == b[0].start_mark.line for a, b in pairwise(runs))
        if spaced and not doubtful:
            index = commas.split_number([[event.value for event in run] for run in runs], key)
            doubtful = [] if index is None else [(runs[index][0], runs[index][1])]
        for first, second in doubtful[:10]:
            self.report(
                second.start_mark.line + 1,
                f"'{first.value},{second.value}' is ambiguous (one number or two); {commas.REMEDY}",
            )

    def is_split(self, event: Any) -> bool:
        """Whether the text next to an item shows that the comma before it lies inside a number."""
        line, column = self.lines[event.start_mark.line], event.start_mark.column
        if not re.fullmatch(r"\d,\d", line[max(column - 2, 0) : column + 1]):
            return False
        before, after = line[max(column - 40, 0) : column], line[column : column + 40]
        return bool(re.search(r"\d,\d+[,;] +\d+,$", before) or re.match(r"\d+[,;] +\d+,\d|0\d\d\b", after))

    def mapping(self, start: Any, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth + 1, in_flow=start.flow_style)
            if not isinstance(key.content, str):
                raise key.error("YAML takes a text that starts with {{ for a mapping; put the text in quotes")
            child = self.node(next(self.events), depth + 1, keyword(key.content), start.flow_style)
            if key.content == "<<":
                for source in child.items():
                    merged = source.mapping("<<") | merged
            elif key.content in entries:
                first = entries[key.content].key_line
                self.report(
                    key.line, f"'{key.content}' is given twice (first on line {first}); remove or rename one"
                )
            elif start.flow_style and child.content == "" and "=" in key.content:
                self.report(
                    key.line,
                    f"a comma inside {{ }} splits off '{key.content}'; put the whole formula in quotes",
                )
            elif start.flow_style and child.content == "" and key.content[:1].isdigit() and entries:
                self.report(
                    key.line, f"',{key.content}' stands alone inside {{ }}; write decimals with a point"
                )
            else:
                entries[key.content] = replace(child, key_line=key.line)
        return merged | entries

    def document(self) -> Node:
        documents = [
            self.node(next(self.events), 0) for e in self.events if isinstance(e, yaml.DocumentStartEvent)
        ]
        filled = [document for document in documents if document.content != ""]
        if len(filled) > 1:
            raise filled[1].error("a second YAML document starts here; remove the '---' above it")
        self.problems.raise_any()
        return filled[0] if filled else Node("", self.file, 1)


def _remedy(line: str) -> str:
    """Judged from the line itself, since the parser's wording is not ours to rely on."""
    value = re.sub(r"^\s*(- )?([\w ]+:\s)?\s*", "", line)
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return "indent with spaces, not tabs"
    if line.count("[") + line.count("{") > DEEPEST_NESTING and "]" not in line:
        return f"the limit is {DEEPEST_NESTING} levels of nesting"
    if line.startswith("```"):
        return "remove the Markdown fence around the spec"
    if '"' in line and "\\" in line:
        return QUOTE_REMEDY
    if value.startswith("{{"):
        return "put a text that starts with {{ in quotes"
    if re.search(r"[{\[].*\w\(", line):
        return "inside { } or [ ], put a formula that holds commas or brackets in quotes"
    if value.startswith("'") and value.count("'") > 2:
        return "inside single quotes, type an apostrophe twice: 'the pump''s life'"
    if ": " in value or value.rstrip().endswith(":") or value[:1] in tuple("%@`*&!|>['\""):
        return "put a text that holds ': ' or starts with a sign in single quotes, and check the indentation"
    return "check the indentation, and that every bracket and quote above is closed"


def read_yaml(text: str, file: str) -> Node:
    reader = _Reader(straightened(text), file)
    try:
        return reader.document()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        index = min(mark.line if mark else 0, len(reader.lines) - 1)
        # A bad escape may lie some lines below the quote that opens its text.
        opened = getattr(error, "context_mark", None)
        quoted = opened is not None and reader.text[opened.index : opened.index + 1] == '"'
        line = reader.lines[index]
        remedy = QUOTE_REMEDY if quoted and "\\" in line else _remedy(line[:GLANCE])
        message = f"this is not valid YAML ({getattr(error, 'problem', None) or 'an unreadable character'})"
        raise input_error(file, index + 1, f"{message}; {remedy}") from None
