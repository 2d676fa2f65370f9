"""The rows of a CSV file, whichever separator it was saved with."""

import csv
import re
from collections.abc import Iterator

from reliexam.errors import input_error
from reliexam.files.cells import (
    MOST_CELLS,
    MOST_ROWS,
    Cell,
    CellRow,
    cleaned,
    is_observation,
    row_of,
    too_large,
)

SEPARATORS = "\t;,|"  # in order of trust: a comma may be a decimal mark
_NONE = "\x1f"  # no decoded text holds this, so each line is one cell
_SAMPLE = 400  # lines from which the separator is told
_DECLARED = re.compile(r'\s*"?sep=([^"\w])"?[,;\t ]*', re.IGNORECASE)


def _is_one_column(lines: list[str], file: str) -> bool:
    """Whether the commas are decimal marks in a single column, which spreadsheets save without quotes."""
    filled = [text for text in map(cleaned, lines) if text]
    texts = [text.strip('"') for text in filled]
    start = next((index for index, text in enumerate(texts) if is_observation(text)), len(texts))
    numeric = [text for text in texts[start:] if is_observation(text)]
    if 2 * len(numeric) <= len(texts[start:]) or any(re.search(r",.*[,.]|\..*,", text) for text in numeric):
        return False
    if start:
        return "," not in re.sub(r'"[^"]*"?|\([^)]*\)', "", filled[start - 1])
    if not all("," in text for text in numeric):
        return True
    if all(text.endswith((",0", ",1")) for text in numeric):
        return False
    message = f"'{texts[0]}' is ambiguous (one number or two); add a first row that names the columns"
    raise input_error(file, 1, message)


def _separator(lines: list[str], file: str) -> str:
    bare = [re.sub(r'"[^"]*"', "x", line) for line in lines if line.strip()]
    counts = {mark: sum(mark in line for line in bare) for mark in SEPARATORS}
    usual = [mark for mark in SEPARATORS if 2 * counts[mark] > len(bare)]
    separator = usual[0] if usual else max(counts, key=counts.__getitem__)
    if not counts[separator]:
        return _NONE
    return _NONE if separator == "," and _is_one_column(lines, file) else separator


def _records(lines: list[str], separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the line on which it starts."""
    reader = csv.reader([*(f"{line}\n" for line in lines), _NONE], delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for record in reader:
            if reader.line_num > len(lines):
                if start <= len(lines):
                    raise csv.Error
                return
            yield start, record
            start = reader.line_num + 1
    except csv.Error:
        message = "a quotation mark opens here and is not closed, or a cell is far too long"
        raise input_error(file, start, message) from None


def _unwrapped(text: str) -> str:
    """`="007"` is how exports stop a spreadsheet from dropping zeros."""
    text = cleaned(text)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def delimited_rows(text: str, file: str) -> list[CellRow]:
    lines = ["" if re.match(r"# +[^\s,;]", line) else line for line in text.split("\n")]
    if len(lines) > MOST_ROWS or sum(map(text.count, SEPARATORS)) > MOST_CELLS:
        raise too_large(file)
    if declared := _DECLARED.fullmatch(lines[0]):
        lines[0] = ""
    separator = declared[1] if declared else _separator(lines[:_SAMPLE], file)
    rows = (
        row_of([Cell(_unwrapped(text), file, line, semicolons=separator == ";") for text in record])
        for line, record in _records(lines, separator, file)
    )
    return [row for row in rows if row]
