"""CSV files that are safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from reliexam.files.atomic import write_atomically


def _cell(content: object) -> object:
    """A spreadsheet would run text that starts like a formula; the apostrophe keeps it text."""
    is_formula = isinstance(content, str) and content.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{content}" if is_formula else content


def write_csv(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    content = text.getvalue()
    # Without the byte-order mark, Excel garbles names that are not ASCII.
    return write_atomically(path, content if content.isascii() else content.encode("utf-8-sig"))
