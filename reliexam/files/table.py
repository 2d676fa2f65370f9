"""A user's table, from a CSV or xlsx file: its rows, its header and its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from reliexam.errors import Refusal, input_error, suggestion
from reliexam.files.cells import Cell, CellRow, is_observation, is_spoilt_number, numbers, without_plus
from reliexam.files.delimited import delimited_rows
from reliexam.files.summaries import check_summaries
from reliexam.files.text import decode, read_bytes
from reliexam.files.workbook import workbook_sheets

LOWEST_HEADER = 50  # rows of title and notes that may stand above it
MOST_OTHERS = 50  # columns that are looked at beside those that were asked for
_UNIT = re.compile(
    r"[(\[]\D*[)\]]|s|sec|seconds|min|minutes|h|hrs?|hours|d|days|weeks|months|years|cycles|km|miles"
)
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def heading_key(text: str) -> str:
    """`Student ID`, `student_id` and ` STUDENT-ID: ` are one heading."""
    return re.sub(r"[\s_.:*-]+", "", text.casefold())


def column_named(header: CellRow, name: str) -> int | None:
    """The index of a heading. Failing an exact match, `time` also finds `Time (h)`."""
    for unit in ("$", r"[(\[].*"):
        found = [
            index
            for index, cell in enumerate(header.cells)
            if cell.text and heading_key(re.sub(unit, "", cell.text)) == heading_key(name)
        ]
        if len(found) > 1:
            raise header.cells[0].error(f"{len(found)} columns are called '{name}'; rename all but one")
        if found:
            return found[0]
    return None


@dataclass(frozen=True)
class Column:
    """The cells under a heading, which is empty in a table without a header. `position` counts from 1."""

    heading: str
    position: int
    cells: Sequence[Cell]

    def numbers(self) -> list[Decimal]:
        return numbers(self.cells)

    def bounded_numbers(self) -> list[tuple[Decimal, bool]]:
        """Each number, and whether it is only a lower bound, as `200+` is."""
        bare = [replace(cell, text=without_plus(cell.text)) for cell in self.cells]
        return list(zip(numbers(bare), (a != b for a, b in zip(bare, self.cells, strict=True)), strict=True))


@dataclass(frozen=True)
class UserTable:
    """`rows` are those with something in them. `sheet` is empty for a CSV file."""

    file: str
    rows: Sequence[CellRow]
    sheet: str = ""

    def header(self, names: Sequence[str]) -> CellRow | None:
        """The first row that has the most of these headings; None if no row has any."""
        scored = [
            (sum(column_named(row, name) is not None for name in names), len(row.cells) > 1, row)
            for row in self.rows[:LOWEST_HEADER]
        ]
        score, _, row = max(scored, key=lambda entry: entry[:2])
        return row if score else None

    def below(self, header: CellRow | None) -> Sequence[CellRow]:
        """The rows of data. A header that is repeated, as in joined files, is left out."""
        if header is None:
            return self.rows
        texts = [cell.text for cell in header.cells]
        return [r for r in self.rows if r.line > header.line and [cell.text for cell in r.cells] != texts]

    def row_above_numbers(self) -> CellRow | None:
        """The header of a table of numbers whose headings are not known."""
        numeric = ([i for i, cell in enumerate(row.cells) if is_observation(cell.text)] for row in self.rows)
        first, columns = next(((place, found) for place, found in enumerate(numeric) if found), (1, []))
        # A first value that is mistyped must be reported, and not pass for a heading.
        while first and any(is_spoilt_number(self.rows[first - 1].cell(i).text) for i in columns):
            first -= 1
        return self.rows[first - 1] if first else None


def _filled(rows: Sequence[CellRow]) -> list[int]:
    return sorted({i for row in rows for i, cell in enumerate(row.cells) if cell.text})


def _index(
    table: UserTable, header: CellRow | None, key: str, name: str, taken: Sequence[int], alone: bool
) -> int:
    """The column that a heading or a position means; with no name, the only other column of numbers."""
    if header and name and (index := column_named(header, name)) is not None:
        return index
    rows = table.below(header)[:LOWEST_HEADER]
    if name.isdecimal() and len(name) < 6 and int(name) - 1 in _filled(table.below(header)):
        return int(name) - 1
    numeric = [
        i for i in _filled(rows) if i not in taken and any(is_observation(row.cell(i).text) for row in rows)
    ]
    if len(numeric) == 1 and (not name or (alone and header is None and not name.isdecimal())):
        return numeric[0]
    file = Path(table.file).name
    headings = [cell.text for cell in header.cells if cell.text] if header else []
    hint = suggestion(name, headings) or "; give the column's position, counting from 1"
    fault = f"{file} has no column '{name}'" if name else f"'{key}' must say which column of {file} to read"
    raise Refusal(f"{fault}{'' if header else ' (it has no header)'}{hint}", at=(key if name else "file",))


def _check_width(header: CellRow, rows: Sequence[CellRow]) -> None:
    """In a CSV file, a row that outruns its header has usually had a number split at its comma."""
    for row in rows:
        if len(row.cells) > len(header.cells) and any(
            a.text[-1:].isdigit() and b.text[:1].isdigit() for a, b in pairwise(row.cells)
        ):
            raise row.cells[0].error(
                f"this row has {len(row.cells)} cells under {len(header.cells)} headings, so it is ambiguous;"
                " write numbers without commas, or give every column a heading"
            )


def _indices(table: UserTable, header: CellRow | None, wanted: dict[str, str]) -> list[int]:
    found: dict[str, int] = {}
    for key, name in sorted(wanted.items(), key=lambda entry: not entry[1]):
        index = _index(table, header, key, name, list(found.values()), len(wanted) == 1)
        if rival := next((other for other in found if found[other] == index), None):
            raise Refusal(f"'{rival}' and '{key}' name the same column; give each its own", at=(key,))
        found[key] = index
    return [found[key] for key in wanted]


@dataclass(frozen=True)
class TableFile:
    """The tables of one file: a CSV file has one, and a workbook has one on each sheet."""

    tables: Sequence[UserTable]

    def table(self, headings: Sequence[str] = (), sheet: str = "") -> UserTable:
        """The sheet of that name, or else the first that has one of the headings, or else the first."""
        if not sheet:
            return next((table for table in self.tables if table.header(headings)), self.tables[0])
        for table in self.tables:
            if heading_key(table.sheet) == heading_key(sheet):
                return table
        names = [table.sheet for table in self.tables if table.sheet]
        raise Refusal(f"the file has no sheet '{sheet}' with data{suggestion(sheet, names)}", at=("sheet",))

    def columns_and_others(self, sheet: str = "", /, **wanted: str) -> tuple[list[Column], list[Column]]:
        """The columns that the keys name, side by side, down to the last row that has a cell in them.

        Then the table's other columns, in the same rows or, if empty there, below them.
        """
        headings = [name for name in wanted.values() if name and not name.isdecimal()]
        table = self.table(headings, sheet)
        header = table.header(headings)
        rivals = [other.sheet for other in self.tables if header and other.header(headings)]
        if not sheet and len(rivals) > 1:
            raise Refusal(f"several sheets have this column ({', '.join(rivals)}); add 'sheet'", at=("file",))
        header = header or table.row_above_numbers()
        rows = list(table.below(header))
        if not rows:
            raise input_error(table.file, table.rows[-1].line, "there are no data below this row")
        indices = _indices(table, header, wanted)
        if header and not table.sheet and (headings or len(header.cells) > 1):
            _check_width(header, rows)
        if header and _UNIT.fullmatch(rows[0].cell(indices[0]).text.casefold()):
            del rows[0]
        foot: list[CellRow] = []
        while rows and not any(rows[-1].cell(index).text for index in indices):
            foot.append(rows.pop())
        check_summaries(rows, indices[0])
        others = [index for index in _filled(rows) if index not in indices][:MOST_OTHERS]

        # A list of its own, as of suspensions, may start where the others end.
        later = [
            index
            for index in sorted(set(_filled(foot)) - set(_filled(rows)))[:MOST_OTHERS]
            if header and header.cell(index).text and any(is_observation(r.cell(index).text) for r in foot)
        ]

        def column(i: int, rows: Sequence[CellRow] = rows) -> Column:
            return Column(header.cell(i).text if header else "", i + 1, [row.cell(i) for row in rows])

        return list(map(column, indices)), [*map(column, others), *(column(i, foot[::-1]) for i in later)]


def read_tables(path: Path) -> TableFile:
    """The file's content decides how it is read, since files are often saved under the wrong extension."""
    content, file = read_bytes(path), str(path)
    if content.startswith(_OLD_OFFICE):
        message = "this is an old .xls workbook, or one with a password; save it as xlsx or CSV, without one"
        raise input_error(file, None, message)
    if content.startswith(_ZIP):
        sheets = workbook_sheets(content, file)
    else:
        sheets = {"": delimited_rows(decode(content, path), file)}
    tables = [UserTable(file, rows, sheet) for sheet, rows in sheets.items() if rows]
    if not tables:
        raise input_error(file, None, "the file is empty; put the table in it")
    return TableFile(tables)
