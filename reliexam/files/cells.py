"""The cells of a user's table, as text, and the numbers that they spell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from reliexam.errors import InputError, Problem, input_error

MOST_ROWS = 200_000
MOST_CELLS = 2_000_000
MOST_FAULTS = 10  # reported at once

# Dashes for a minus sign, and the full-width forms that East Asian keyboards type.
_AS_ASCII = dict.fromkeys(map(ord, "−–‐‑"), ord("-")) | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_PLAIN = re.compile(r"[-+]?([0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})([eE][-+]?[0-9]{1,2})?")
_SPACED = re.compile(r"[-+]?[0-9]{1,3}([ '’][0-9]{3})+([.,][0-9]+)?")
_COMMA_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]*)?")
_POINT_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?")
_ONE_GROUP = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_LOWER_BOUND = re.compile(r"[>＞≥] ?(.+)|(.+?) ?[+＋⁺]")
# A number with a sign or a word attached: no heading looks like that.
_SPOILT = re.compile(
    r"[^\w#]{0,3}[0-9][0-9.,'’ ]*(?!st|nd|rd|th)([^\w]{0,2}[^\W\d_]{0,10}[^\w]{0,2}|[0-9.,OlI–-]+)"
)
_REMARKED = re.compile(
    r"[0-9][0-9.,]*\+? ?(h|hrs?|hours|d|days|cycles|km)?[ ,:-]*(\(.*\)|(still|not?|did not) [a-z]+)",
    re.IGNORECASE,
)
# Inside a word of Persian or of an Indian script, the two joiners are part of its spelling.
_INVISIBLE = re.compile(
    "[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\xad]|(?<![\u0600-\u0dff])[\u200c\u200d]"
)


def cleaned(text: str) -> str:
    """Without the invisible characters and stray spaces that come with pasting."""
    return " ".join(_INVISIBLE.sub("", text).split())


@dataclass(frozen=True)
class Cell:
    """`stored` says that the file itself holds a number here, so its point is a decimal point.

    Spreadsheets write `semicolons` where the decimal mark is a comma, and a point may then part thousands.
    `summarises` says that a formula, such as a sum, computes it from the cells above.
    """

    text: str
    file: str
    line: int
    stored: bool = False
    semicolons: bool = False
    summarises: bool = False

    def error(self, message: str) -> InputError:
        return input_error(self.file, self.line, message)


@dataclass(frozen=True)
class CellRow:
    """A row with something in it. Past its end, its cells are empty."""

    cells: tuple[Cell, ...]

    @property
    def line(self) -> int:
        return self.cells[0].line

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else Cell("", self.cells[0].file, self.line)


def row_of(cells: list[Cell]) -> CellRow | None:
    """The cells as a row, less the empty ones at the end; None if all are empty."""
    while cells and not cells[-1].text:
        cells.pop()
    return CellRow(tuple(cells)) if cells else None


def too_large(file: str) -> InputError:
    limit = f"the limit is {MOST_ROWS} rows and {MOST_CELLS} cells"
    return input_error(file, None, f"the table is too large: {limit}")


def _spelling(text: str) -> tuple[str, str] | None:
    """A number in Python's spelling, and its decimal mark: `?` if that could also part thousands."""
    text = text.translate(_AS_ASCII)
    if _ONE_GROUP.fullmatch(text):
        return text.replace(",", "."), "?"
    if _SPACED.fullmatch(text):
        text = re.sub("[ '’]", "", text)
    elif _COMMA_GROUPS.fullmatch(text):
        text = text.replace(",", "")
    elif _POINT_GROUPS.fullmatch(text):
        text = text.replace(".", "")
    mark = "," if "," in text else "." if "." in text else ""
    return (plain, mark) if _PLAIN.fullmatch(plain := text.replace(",", ".")) else None


def is_number(text: str) -> bool:
    return _spelling(text) is not None


def number_of(text: str) -> Decimal | None:
    """For a guess only: a lone cell does not show whether its comma parts thousands."""
    return Decimal(spelling[0]) if (spelling := _spelling(text)) else None


def without_plus(text: str) -> str:
    """The number of `200+` or `>200`, which say that the true value is larger; any other text as it is."""
    found = _LOWER_BOUND.fullmatch(text)
    return number if found and is_number(number := found[1] or found[2]) else text


def is_observation(text: str) -> bool:
    return is_number(without_plus(text))


def is_spoilt_number(text: str) -> bool:
    """Whether this is a value such as `200*`, `<5`, `200 h` or `200 (still running)`."""
    return len(text) < 40 and bool(_SPOILT.fullmatch(text) or _REMARKED.fullmatch(text))


def _fault(cell: Cell, spelling: tuple[str, str] | None, marks: set[str]) -> str:
    if not cell.text:
        return "a number is missing here; fill it in, or remove the row"
    if cell.text.startswith("="):
        return "this formula has no saved value; open the file in a spreadsheet program and save it again"
    if spelling is None:
        return f"'{cell.text[:40]}' is not a number; keep only numbers in this column, without units"
    doubtful = marks != {","} if "," in cell.text else marks == {","} or (cell.semicolons and not marks)
    if spelling[1] == "?" and doubtful and not cell.stored:
        whole = re.sub("[.,]", "", cell.text)
        return (
            f"'{cell.text}' is ambiguous: the {'comma' if ',' in cell.text else 'point'} may mark thousands"
            f" or decimals; write {whole}, or {cell.text}0"
        )
    return ""


def _without_groups(cells: Sequence[Cell]) -> list[Cell]:
    """Where a cell such as `1,840.5` shows what parts thousands, and none disagrees, `3,120` is 3120."""
    typed = [cell.text for cell in cells if not cell.stored and not _ONE_GROUP.fullmatch(cell.text)]
    for mark, groups in ((",", _COMMA_GROUPS), (".", _POINT_GROUPS)):
        marked = [text for text in typed if mark in text]
        if marked and all(map(groups.fullmatch, marked)):
            return [
                replace(cell, text=cell.text.replace(mark, ""))
                if not cell.stored and _ONE_GROUP.fullmatch(cell.text)
                else cell
                for cell in cells
            ]
    return list(cells)


def numbers(cells: Sequence[Cell]) -> list[Decimal]:
    """A column's numbers. `1,250` is a decimal only if other cells show that the comma is the mark."""
    cells = _without_groups(cells)
    spellings = [_spelling(cell.text) for cell in cells]
    marks = {s[1] for cell, s in zip(cells, spellings, strict=True) if s and not cell.stored} & {",", "."}
    faults = [
        Problem(cell.file, cell.line, fault)
        for cell, spelling in zip(cells, spellings, strict=True)
        if (fault := _fault(cell, spelling, marks))
    ]
    if faults:
        raise InputError(faults[:MOST_FAULTS])
    return [Decimal(spelling[0]) for spelling in spellings if spelling]
