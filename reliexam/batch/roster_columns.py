"""Which row of a class list is its header, and which columns hold the ids and the names."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reliexam.files.cells import CellRow, is_number
from reliexam.files.table import LOWEST_HEADER, TableFile, UserTable, column_named, heading_key

# In order of preference: Canvas, for one, has its own `ID` beside the university's `SIS User ID`.
# An id decides a student's variant, so these lists must not change; new headings go in the ones below.
ID_HEADINGS = (
    "student id", "student number", "student no", "student #", "id number", "sis user id", "orgdefinedid",
    "matriculation number", "matriculation", "registration number", "roll number", "roll no",
    "matrikelnummer", "id", "user id", "number", "número", "numéro", "username", "login", "netid", "no", "nr",
    "email address", "email",
)  # fmt: skip
NAME_HEADINGS = ("full name", "student name", "name", "student", "nome", "nombre", "nom")
FIRST_NAMES = ("first name", "given name", "forename", "first", "vorname", "prénom")
LAST_NAMES = ("last name", "surname", "family name", "last", "nachname", "apellidos", "nom", "name")
HEADINGS = (*ID_HEADINGS, *NAME_HEADINGS, *FIRST_NAMES, *LAST_NAMES)

# Patterns for a heading in lower case, without accents, spaces and signs. They count only where those above
# find nothing.
_NUMBER = "(numero|num|no|nr|n|codigo|code|cod|id|identifiant)(de|do|da|del|d)?"
_PUPIL = "(etudiante?|eleve|estudiante|estudante|alumn[oa]|alun[oa])"
_MORE_IDS = (
    rf"matr(ikel)?(nummer|nr)|matrikel|mtknr|(studenten|studierenden|id)(nummer|nr|id)|{_NUMBER}{_PUPIL}",
    rf"({_NUMBER})?(matricul[ae]|identification|identificacion|identificacao|expediente|cuenta|apogee)",
    rf"{_NUMBER}(id|usp)|numeromecanografico|ine|nia|niu|nip|ra|legajo|carnet?|codigo|dni|rut|cedula",
    r"anmeldename|benutzername|(benutzer)?kennung|nomdutilisateur|sisloginid",
    r"((nombre|nome|identificacao)d[eo])?(usuario|utilizador)",
    r"e?mailadresse|mail|(adresse(de)?)?(courriel|e?mail|mel|electronique)",
    r"(direccionde)?correo(electronico)?|enderecodee?mail|(enderecode)?correioelec?tronico",
    r"identifiant|identificador|numero|num|nummer|n",
)
_MORE_WHOLE = (
    r"vollstandigername|nomcomplet|nom(br)?ecompleto|nom(et)?prenom|prenom(et)?nom|namevorname",
    rf"apellidosy?nombres?|nombres?y?apellidos|(nom(br)?e?(de|do|da|del|del?)?)?{_PUPIL}|teilnehmer(in)?",
)
_MORE_FIRST = ("vornamen|prenoms?|nombres?|(primeiro)?nome(proprio)?",)
_MORE_LAST = (
    "familienname|nomdefamille|nomdusage|(primer)?apellido(paterno|1)?|sobrenome|apelidos?|ultimonome",
)
_SECOND_LAST = ("segundoapellido|apellido(materno|2)",)


@dataclass(frozen=True)
class RosterColumns:
    table: UserTable
    header: CellRow | None
    identifier: int
    names: Sequence[int]


def _folded(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", heading_key(re.sub(r"[(\[].*|/.*", "", heading)))
    return re.sub("[^a-z0-9]", "", letters)


def _named(header: CellRow, headings: Sequence[str]) -> Iterator[int]:
    return (index for name in headings if (index := column_named(header, name)) is not None)


def _matching(header: CellRow, patterns: Sequence[str]) -> list[int]:
    headings = [_folded(cell.text) for cell in header.cells]
    return [i for pattern in patterns for i, heading in enumerate(headings) if re.fullmatch(pattern, heading)]


def _first(header: CellRow, headings: Sequence[str], patterns: Sequence[str]) -> list[int]:
    found = next(_named(header, headings), None)
    return _matching(header, patterns)[:1] if found is None else [found]


def _names(header: CellRow) -> list[int]:
    first, last = _first(header, FIRST_NAMES, _MORE_FIRST), _first(header, LAST_NAMES, _MORE_LAST)
    if first and last:
        return first + last + _matching(header, _SECOND_LAST)[:1]
    return _first(header, NAME_HEADINGS, _MORE_WHOLE) or last or first


def _under(table: UserTable, header: CellRow, columns: Sequence[int]) -> RosterColumns | None:
    """Moodle exports an `ID number` column even where it is empty throughout."""
    filled = (index for index in columns if any(row.cell(index).text for row in table.below(header)))
    return next((RosterColumns(table, header, index, _names(header)) for index in filled), None)


def _by_more_headings(table: UserTable) -> RosterColumns | None:
    rows = (row for row in table.rows[:LOWEST_HEADER] if not any(is_number(c.text) for c in row.cells))
    headers = [row for row in rows if _matching(row, _MORE_IDS)]
    if not headers:
        return None
    header = max(
        headers, key=lambda row: len(_matching(row, _MORE_IDS + _MORE_WHOLE + _MORE_FIRST + _MORE_LAST))
    )
    return _under(table, header, _matching(header, _MORE_IDS))


def _without_header(table: UserTable) -> RosterColumns | None:
    first_row = table.rows[0]
    with_digits = [i for i, cell in enumerate(first_row.cells) if re.search(r"\d", cell.text)]
    if len(with_digits) != 1 or any(len(row.cells) > len(first_row.cells) for row in table.rows):
        return None
    if _matching(first_row, _MORE_IDS) and not is_number(first_row.cell(with_digits[0]).text):
        return None  # a header, with a column such as `Nota 1`
    names = [i for i in range(min(len(first_row.cells), 3)) if i != with_digits[0]]
    return RosterColumns(table, None, with_digits[0], names)


def roster_columns(file: TableFile) -> RosterColumns:
    table = file.table(HEADINGS)
    header = table.header(HEADINGS)
    columns = list(_named(header, ID_HEADINGS)) if header else []
    found = _under(table, header, columns) if header else _without_header(table)
    found = found or next(filter(None, map(_by_more_headings, (table, *file.tables))), None)
    if found:
        return found
    if header and columns:
        return RosterColumns(table, header, columns[0], _names(header))
    message = "no column of student ids was found; head one 'id', and another 'name'"
    raise (header or table.rows[0]).cells[0].error(message)
