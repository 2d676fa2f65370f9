"""Blocks as templates receive them: formulas parsed, aligned and broken to fit the page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from reliexam.derivation import blocks as b
from reliexam.formula.print.latex import SIGNS
from reliexam.markup import tree as t
from reliexam.markup.maths import parse_maths
from reliexam.markup.prose import Inline, parse_prose
from reliexam.render.maths.breaking import broken
from reliexam.render.maths.width import text_width, width

PAGE_ROOM = 40.0  # ems, beside the indentation of a part's working
PHONE_ROOM = 18.0
NARROW_LEFT = 3.0  # ems that are never worth a line of their own
WIDEST_LEFT = 0.42  # of the room; a wider left side gets a line of its own
RELATION_WIDTH = 0.8
LONGEST_RUN_IN = 21
LONGEST_UNBROKEN_TABLE = 13  # rows
OVER_SCALE = 0.8  # the small type of a reason is cut wider than ordinary type
ARROW_WIDTH = 2.2
RISKY = 0.8  # from this share of its room, a line is measured by the engine and shrunk if need be


@dataclass
class AlignedLine:
    """`pieces` are the lines of the right side. `room` is their greatest width, if they may exceed it."""

    pieces: list[t.Row]
    room: float | None
    left: t.Row | None = None
    relation: t.Row | None = None
    over: str = ""
    reason: str = ""
    follows: bool = False  # it opens with ⇔


@dataclass
class Lines:
    """Aligned lines; `relation_width` is in ems, and zero when no relation has anything over it."""

    lines: list[AlignedLine]
    relation_width: float = 0
    kind: str = "lines"
    has_remark: bool = False  # a closing sentence follows, which must not stand alone on the next page

    @property
    def has_arrows(self) -> bool:
        return any(line.follows for line in self.lines)

    @property
    def is_wide(self) -> bool:
        """Whether a phone has too little room for its left sides beside the right ones."""
        left = max((width(line.left) for line in self.lines if line.left), default=0)
        right = max(width(piece) for line in self.lines for piece in line.pieces)
        taken = left + self.relation_width + ARROW_WIDTH * self.has_arrows
        return taken > NARROW_LEFT and taken + right > PHONE_ROOM


@dataclass
class Figures:
    """Figures that may stand side by side."""

    figures: list[b.Figure]
    kind: str = "figures"


@dataclass
class Item:
    """Any other block, under the name by which templates tell them apart."""

    kind: str
    block: Any
    breakable: bool = False  # a table that may run on to the next page


def prose_width(text: str) -> float:
    return sum(width(s.maths) if isinstance(s, Inline) else text_width(s.text) for s in parse_prose(text))


def all_rows(table: b.Table) -> list[Sequence[str]]:
    return [row for row in (table.header, *table.rows) if row]


def sign_of(step: b.Step) -> str:
    return SIGNS.get(step.relation, step.relation)


def right_side(step: b.Step, working: b.Working) -> str:
    return step.latex + (rf",\quad {working.tail}" if working.tail and step is working.steps[-1] else "")


def _line(right: t.Row, room: float) -> AlignedLine:
    pieces = broken(right, room)
    risky = any(width(piece) > RISKY * room for piece in pieces)
    return AlignedLine(pieces, round(room, 1) if risky else None)


def _run_in(working: b.Working) -> b.Working:
    """A short chain with nothing over its signs is written on one line."""
    first, *rest = working.steps
    if len(rest) > 3 or any(step.over for step in working.steps) or any(step.left for step in rest):
        return working
    joined = " ".join([first.latex, *(f"{sign_of(step)} {step.latex}" for step in rest)])
    fits = width(parse_maths(f"{first.left} {joined}")) <= LONGEST_RUN_IN
    return b.Working([replace(first, latex=joined)], working.tail) if fits else working


def _unaligned(working: b.Working, room: float) -> Lines:
    """Equations whose left sides are too wide to align, each flowing on from the margin."""
    lines = []
    for step in working.steps:
        sign = sign_of(step)
        sign = rf"\overset{{\text{{{step.over}}}}}{{{sign}}}" if step.over else sign
        whole = parse_maths(f"{step.left.removeprefix(b.EQUIVALENT)} {sign} {right_side(step, working)}")
        follows = step.left.startswith(b.EQUIVALENT)
        lines.append(replace(_line(whole, room), reason=step.rule.reason, follows=follows))
    return Lines(lines)


def _working(working: b.Working, room: float) -> Lines:
    lefts = [
        parse_maths(step.left.removeprefix(b.EQUIVALENT)) if step.left else None for step in working.steps
    ]
    room -= ARROW_WIDTH * any(step.left.startswith(b.EQUIVALENT) for step in working.steps)
    over = max(OVER_SCALE * prose_width(step.over) for step in working.steps)
    relation_width = round(max(over, RELATION_WIDTH), 1) if over else 0
    left_width = max((w for left in lefts if (w := width(left)) <= WIDEST_LEFT * room), default=0)
    if all(left and width(left) <= 0.6 * room for left in lefts):
        widest = max(map(width, lefts))
        rights = max(width(parse_maths(step.latex)) for step in working.steps)
        left_width = widest if widest + rights + relation_width + 2 < room else left_width
    if all(lefts) and max(map(width, lefts)) > left_width:
        return _unaligned(working, room)
    right_room = room - 1.1 * left_width - max(relation_width, RELATION_WIDTH) - 1
    lines: list[AlignedLine] = []
    for step, left in zip(working.steps, lefts, strict=True):
        first = len(lines)
        if left and width(left) > left_width:
            lines.append(_line(left, room - 1.1 * left_width))
            left = None
        relation, line = parse_maths(sign_of(step)), _line(parse_maths(right_side(step, working)), right_room)
        lines.append(replace(line, left=left, relation=relation, over=step.over, reason=step.rule.reason))
        lines[first].follows = step.left.startswith(b.EQUIVALENT)
    return Lines(lines, relation_width)


def _tables(table: b.Table, room: float) -> list[Item]:
    """A table that runs across the page continues underneath."""
    rows = all_rows(table)
    widths = [
        max(prose_width(row[i]) for row in rows if i < len(row)) + 1.2 for i in range(max(map(len, rows)))
    ]
    if not table.row_headings or sum(widths) <= room:
        return [Item("table", table, len(rows) > LONGEST_UNBROKEN_TABLE and sum(widths) < RISKY * room)]
    count = len(widths) - 1
    most = max(1, int((room - widths[0]) / max(widths[1:])))
    size = -(-count // -(-count // most))

    def cut(row: Sequence[str], start: int) -> list[str]:
        return [*row[:1], *row[start : start + size]]

    return [
        Item("table", b.Table(cut(table.header, i), [cut(row, i) for row in table.rows], True))
        for i in range(1, count + 1, size)
    ]


def _paragraph(paragraph: b.Paragraph, room: float) -> Item | Lines:
    match parse_prose(paragraph.text):
        case [Inline(maths, display=True)]:
            return Lines([_line(maths, room)])
    return Item("paragraph", paragraph)


def laid_out(blocks: Sequence[b.Block], room: float = PAGE_ROOM) -> list[Item | Lines | Figures]:
    items: list[Item | Lines | Figures] = []
    for block in blocks:
        match block:
            case b.Working():
                items += [_working(_run_in(block), room)] if block.steps else []
            case b.Display():
                items.append(Lines([_line(parse_maths(line), room) for line in block.lines]))
            case b.Figure():
                if items and isinstance(items[-1], Figures):
                    items[-1].figures.append(block)
                else:
                    items.append(Figures([block]))
            case b.Table():
                items += _tables(block, room)
            case b.Paragraph():
                items.append(_paragraph(block, room))
            case b.Heading():
                items.append(Item("heading", block))
            case b.Bullets():
                items.append(Item("bullets", block))
    for at, item in enumerate(items):
        if isinstance(item, Lines):
            following = [later.kind for later in items[at + 1 : at + 3]]
            item.has_remark = following in (["paragraph"], ["paragraph", "heading"])
    return items
