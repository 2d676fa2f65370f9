"""The rows of each sheet of an xlsx file."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from reliexam.errors import InputError, input_error
from reliexam.files.cells import MOST_CELLS, Cell, CellRow, cleaned, row_of, too_large

LARGEST_UNPACKED = 30_000_000  # bytes
LAST_ROW = 1_048_576  # of a spreadsheet


def _check_size(content: bytes, file: str) -> None:
    # zipfile never unpacks more than the size that a member declares.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            limit = f"the limit is {LARGEST_UNPACKED // 10**6} MB unpacked"
            raise input_error(file, None, f"the workbook is too large: {limit}; keep only the data")


def _number_text(number: float, number_format: str) -> str:
    """To a spreadsheet's 15 digits; a whole number keeps the zeros and marks of a format such as 00-000."""
    if number % 1 != 0 or not 0 <= number < 1e18:
        return f"{number:.15g}"
    pattern = re.sub(r'[\\"]', "", number_format.split(";")[0])
    digits = str(int(number))
    if re.fullmatch(r"0[-0/]*", pattern) and len(digits) <= pattern.count("0"):
        padded = iter(digits.zfill(pattern.count("0")))
        return re.sub("0", lambda _: next(padded), pattern)
    return digits


def _summarises(typed: Any) -> bool:
    """Whether a cell's formula takes a range of its own column that lies above it."""
    if typed.data_type != "f" or not isinstance(typed.value, str):
        return False
    ranges = re.findall(r"(?<![\w!])([A-Z]+)(\d+):\1(\d+)", typed.value.replace("$", ""))
    return any(c == typed.column_letter and int(top) < int(foot) < typed.row for c, top, foot in ranges)


def _cell(typed: Any, computed: Any, file: str, line: int) -> Cell:
    # A formula that no program has computed stays as typed, so that it is reported and not skipped.
    source = typed if computed.value is None and computed.data_type == "n" else computed
    content = source.value
    if isinstance(content, int | float) and not isinstance(content, bool):
        number_format = source.number_format or ""
        plus = "+" if re.search(r'[0#]["\\ ]*\+"?$', number_format.split(";")[0]) else ""
        text = _number_text(content, number_format) + plus
        return Cell(text, file, line, stored=True, summarises=_summarises(typed))
    return Cell("" if content is None else cleaned(unicodedata.normalize("NFC", str(content))), file, line)


def _grid(content: bytes, file: str, computed: bool) -> Iterator[tuple[str, int, Any]]:
    """The visible sheets' rows, with the formulas as typed or as last computed."""
    import openpyxl

    count = 0
    with closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs record a wrong size
            for line, cells in enumerate(sheet.iter_rows() if sheet.sheet_state == "visible" else (), 1):
                count += max(len(cells), 1)
                if count > MOST_CELLS or line > LAST_ROW:
                    raise too_large(file)
                if cells:
                    yield sheet.title, line, cells


def _sheets(content: bytes, file: str) -> dict[str, list[CellRow]]:
    grid = list(_grid(content, file, computed=False))
    has_formulas = any(cell.data_type == "f" for _, _, cells in grid for cell in cells)
    sheets: dict[str, list[CellRow]] = {}
    results = _grid(content, file, computed=True) if has_formulas else grid
    for (title, line, typed), (_, _, computed) in zip(grid, results, strict=True):
        if row := row_of([_cell(a, b, file, line) for a, b in zip(typed, computed, strict=True)]):
            sheets.setdefault(title, []).append(row)
    return sheets


def workbook_sheets(content: bytes, file: str) -> dict[str, list[CellRow]]:
    """The sheets that hold something, by name."""
    try:
        _check_size(content, file)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that are not read
            return _sheets(content, file)
    except InputError:
        raise
    except Exception:  # a damaged archive fails in openpyxl, zlib or the XML parser, each in its own way
        message = "this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV"
        raise input_error(file, None, message) from None
