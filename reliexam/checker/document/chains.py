"""The statements of a section, joined into chains."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from reliexam.checker.document.sections import WorkRow, WorkSection
from reliexam.checker.document.statements import (
    Statement,
    has_two_signs,
    is_plain_number,
    mentions,
    statements,
)
from reliexam.checker.report import Line
from reliexam.errors import Refusal
from reliexam.formula.read.typed.commas import with_decimal_commas
from reliexam.formula.read.typed.labels import spelled
from reliexam.formula.read.typed.pieces import Pieces, cut, has_sign

_ASSUMPTION = re.compile(r"\s*(?:\\text\{)?(?:assume|suppose)\b\s*(?:that\b)?\}?(.*)", re.IGNORECASE)


@dataclass
class Draft:
    """A section as read, before it is judged. A row among its `chains` is what follows `assume`."""

    section: WorkSection
    lines: dict[int, Line]
    pieces: dict[int, Pieces] = field(default_factory=dict)
    chains: list[Statement | WorkRow] = field(default_factory=list)


def is_condition(statement: Statement) -> bool:
    """`t > 0`, `0 ≤ t ≤ 10` or `i = 1, ..., n`."""
    if len(statement.sides) < 2 or statement.continues:
        return False
    if has_sign(statement.sides[-1].pieces, "…"):
        return len(statement.sides) == 2 and has_sign(statement.sides[-1].pieces, ",")
    names = (side.pieces for side in statement.sides[:2] if len(side.pieces) == 1)
    in_order = all(side.relation in "<≤>≥≠" for side in statement.sides)
    return in_order and any(name[0].kind == "name" and not name[0].sup for name in names)


def _restates(above: Statement, statement: Statement) -> bool:
    """`R = a` and, right below it, `R = b` are one chain, unless the first has come to a number."""
    head = statement.sides[0].pieces
    if len(above.sides) < 2 or len(statement.sides) < 2 or spelled(above.sides[0].pieces) != spelled(head):
        return False
    sides = above.sides[1:] + statement.sides[1:]
    is_equation = any(mentions(side.pieces, head) or has_two_signs(side.pieces) for side in sides)
    is_equal = all(side.relation in "=≈" for side in sides) and statement.lead != "∨"
    is_equal = is_equal and not any(map(is_condition, above.asides))  # the next piece of a function
    return is_equal and not is_equation and not is_plain_number(above.sides[-1].pieces)


def _add(draft: Draft, found: list[Statement], current: Statement | None, adjacent: bool) -> Statement | None:
    """Add a row's statements, and return the chain that a relation sign on the next row continues."""
    asides: list[Statement] = []
    owner = None
    for statement in found:
        if statement.role in ("aside", "note") or (owner and not statement.lead and is_condition(statement)):
            aside = replace(statement, role="aside") if statement.role == "main" else statement
            (owner.asides if owner else asides).append(aside)
            continue
        if statement.role == "mention":
            draft.chains.append(statement)
            continue
        above = owner or current
        if above and (statement.continues or (adjacent and _restates(above, statement))):
            above.sides += statement.sides[0 if statement.continues else 1 :]
            statement = above
        elif owner and owner is current and not statement.lead and len(statement.sides) == 2:
            owner.asides.append(replace(statement, role="aside"))  # = ..., u = λt
            continue
        else:
            draft.chains.append(statement)
        statement.asides += asides
        asides, owner = [], statement
    draft.chains += asides
    return owner or current


def drafted(section: WorkSection, known: Collection[str]) -> Draft:
    draft = Draft(section, {number: Line(number, text=text) for number, text in section.typed.items()})
    current: Statement | None = None
    adjacent = False
    for row in section.rows:
        for number in row.continued:
            draft.lines[number].message = f"Read as part of line {row.line}."
        try:
            draft.pieces[row.line] = cut(row.text)
            found = statements(with_decimal_commas(draft.pieces[row.line]), row.line, known)
        except Refusal as refusal:
            draft.lines[row.line].mark("unreadable", f"This cannot be read: {refusal.message}.")
            continue
        if assumed := _ASSUMPTION.match(row.text):
            draft.chains.append(WorkRow(row.line, assumed[1]))
            found = [replace(statement, role="aside") for statement in found if not is_condition(statement)]
        if found and found[0].continues and current:
            # Values that are given in the middle of a chain hold for it.
            after = draft.chains[draft.chains.index(current) + 1 :]
            given = [other for other in after if isinstance(other, Statement) and other.role == "aside"]
            current.asides += given
            draft.chains = [other for other in draft.chains if other not in given]
        current = _add(draft, found, current, adjacent)
        adjacent = bool(found) or (adjacent and not draft.pieces[row.line])
    return draft
