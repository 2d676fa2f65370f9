"""The verdicts on one piece of work."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

LineVerdict = Literal["ok", "rounded", "wrong", "follows", "text", "unreadable", "undecided"]
BlockVerdict = Literal["correct", "wrong", "undecided"]

# A line with several steps takes the gravest of their verdicts.
GRAVITY: tuple[LineVerdict, ...] = ("text", "ok", "rounded", "follows", "undecided", "unreadable", "wrong")


def with_remark(told: str, remark: str) -> str:
    """Nothing is said twice."""
    return told if remark in told else f"{told} {remark}".strip()


@dataclass
class Line:
    """`text` is the line as typed, `latex` how it was read (empty for prose); `message` is plain text."""

    line: int
    verdict: LineVerdict = "text"
    message: str = ""
    text: str = ""
    latex: str = ""

    def mark(self, verdict: LineVerdict, message: str = "") -> None:
        """Add the verdict on one step of the line."""
        if GRAVITY.index(verdict) > GRAVITY.index(self.verdict):
            keeps_remarks = GRAVITY.index(verdict) <= GRAVITY.index("follows") and self.verdict != "text"
            self.verdict, self.message = verdict, self.message if keeps_remarks else ""
        elif verdict != self.verdict and GRAVITY.index(self.verdict) > GRAVITY.index("follows"):
            return
        self.message = with_remark(self.message, message)


@dataclass
class Block:
    """The work under one heading. `follows_from` is the line of an error that another block passed on."""

    name: str
    verdict: BlockVerdict
    first_error: int | None
    lines: list[Line]
    message: str = ""
    follows_from: int | None = None
    attempted: bool = True

    @property
    def summary(self) -> str:
        """The verdict in a word, for a table of a class."""
        if not self.attempted:
            return "blank"
        return "follows" if self.follows_from else self.verdict


@dataclass
class Report:
    blocks: list[Block] = field(default_factory=list)

    @property
    def correct(self) -> bool:
        return {block.verdict for block in self.blocks} == {"correct"}

    def as_data(self) -> dict[str, Any]:
        return asdict(self)


def verdict_rows(reports: Mapping[str, Report | str], answers: list[str] | None = None) -> list[list[str]]:
    """A table with a header and a row for each submission; a text in place of a report says why it has none.

    The columns are `answers`, or else the names of the blocks in the order in which they first occur.
    """
    read = [report for report in reports.values() if isinstance(report, Report)]
    found = (block.name for report in read for block in report.blocks)
    names = list(dict.fromkeys(found if answers is None else answers))
    rows = [["submission", *(name or "work" for name in names), "correct", "first errors", "problem"]]
    for submission, report in reports.items():
        if isinstance(report, str):
            rows.append([submission, *[""] * len(names), "", "", report])
            continue
        # Of two blocks with one name, the later attempt counts.
        blocks = {block.name: block for block in sorted(report.blocks, key=lambda block: block.attempted)}
        cells = [blocks[name].summary if name in blocks else "blank" for name in names]
        errors = [
            f"{block.name or 'work'}: line {block.first_error}"
            for block in blocks.values()
            if block.summary == "wrong"
        ]
        rows.append([submission, *cells, str(cells.count("correct")), "; ".join(errors), ""])
    return rows
