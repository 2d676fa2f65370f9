"""A class list, as spreadsheets and learning platforms save it."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from reliexam.batch.roster_columns import roster_columns
from reliexam.errors import InputError, Problem
from reliexam.files.cells import CellRow
from reliexam.files.table import UserTable, heading_key, read_tables

MOST_STUDENTS = 5_000
LONGEST_FIELD = 120

# In any language, the Canvas test student's login is a long hexadecimal number.
_TEST_NAMES = ("student, test", "test student")
_TEST_LOGIN = re.compile("[0-9a-f]{32,40}")


@dataclass(frozen=True)
class Student:
    """A numbered variant is a student without a name."""

    id: str
    name: str = ""
    numbered: bool = False

    @property
    def file_part(self) -> str:
        """The id as part of a file name. One that had to be altered gets a hash, so it stays unique."""
        safe = re.sub(r"[^\w.@-]|\.{2,}", "_", self.id)[:60]
        return safe if safe == self.id else f"{safe}-{hashlib.sha256(self.id.encode()).hexdigest()[:6]}"


def _headings(header: CellRow | None) -> list[str]:
    return [heading_key(cell.text) for cell in header.cells] if header else []


def _odd_login(table: UserTable, header: CellRow | None) -> str:
    """The only login that looks like the test student's; some universities give everyone such a login."""
    headings = _headings(header)
    if "sisloginid" not in headings:
        return ""
    logins = [text for row in table.below(header) if (text := row.cell(headings.index("sisloginid")).text)]
    odd = list(filter(_TEST_LOGIN.fullmatch, logins))
    return odd[0] if len(odd) == 1 and len(logins) > 1 else ""


def _is_no_student(student: Student, row: CellRow, header: CellRow | None, odd_login: str) -> bool:
    """A rule across the table, or a row that Canvas adds."""
    has_id, name = re.search(r"\w", student.id), student.name.lower()
    if not has_id and name in ("", "points possible", *_TEST_NAMES):
        return True
    canvas = {heading: row.cell(index).text for index, heading in enumerate(_headings(header))}
    # Canvas writes its split names without a space.
    has_names = "student" in canvas or (header is not None and header.cells[0].text == "LastName")
    if "id" not in canvas or not ("sisloginid" in canvas or (has_names and "section" in canvas)):
        return False
    login = canvas.get("sisloginid", "")
    if name in _TEST_NAMES or (_TEST_LOGIN.fullmatch(login) and (not has_id or login == odd_login)):
        return not canvas.get("sisuserid")
    return not (has_id or canvas["id"] or login or canvas.get("section"))


def read_roster(path: Path) -> list[Student]:
    columns = roster_columns(read_tables(path))
    table, header, names = columns.table, columns.header, columns.names
    students, problems, lines = [], [], dict[str, int]()
    odd_login = _odd_login(table, header)
    for row in table.below(header):
        student = Student(
            row.cell(columns.identifier).text, " ".join(filter(None, (row.cell(i).text for i in names)))
        )
        if _is_no_student(student, row, header, odd_login):
            continue
        if (
            header
            and not table.sheet
            and len(row.cells) > len(header.cells)
            and len(header.cells) - 1 in names
        ):
            fault = "this row has more cells than the header; put a name that holds a comma in double quotes"
        elif not student.id:
            fault = f"{student.name} has no id; give one"
        elif max(len(student.id), len(student.name)) > LONGEST_FIELD:
            fault = f"an id or a name is longer than {LONGEST_FIELD} characters; check the row's quotes"
        elif re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student.id):
            fault = f"the id {student.id} was rounded by a spreadsheet; store the ids as text"
        elif (first := lines.setdefault(student.id.casefold(), row.line)) != row.line:
            fault = f"the id {student.id} is a duplicate of line {first}; give each student one row"
        else:
            students.append(student)
            continue
        problems.append(Problem(table.file, row.line, fault))
    if not problems and not 0 < len(students) <= MOST_STUDENTS:
        problems.append(Problem(table.file, None, f"a roster must list from 1 to {MOST_STUDENTS} students"))
    if problems:
        raise InputError(problems)
    return students
