"""What the instructor gets for a whole class: one table of answers, and one PDF to print."""

import io
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from reliexam.batch.jobs import JobOutcome
from reliexam.files.atomic import write_atomically
from reliexam.files.spreadsheet import write_csv


def _cells(name: str, answer: Any) -> Iterator[tuple[str, object]]:
    if isinstance(answer, dict):
        for key, item in answer.items():
            yield from _cells(f"{name}.{key}", item)
    elif answer is not None:
        yield name, json.dumps(answer, ensure_ascii=False) if isinstance(answer, list | bool) else answer


def _as_number(text: str) -> object:
    """A negative value must stay a number, though text that starts with a minus is guarded."""
    try:
        return float(text) if text.startswith("-") else text
    except ValueError:
        return text


def write_answers(path: Path, outcomes: Sequence[JobOutcome]) -> Path:
    """A row for each student: who, the values drawn, the answers."""
    rows = []
    for outcome in outcomes:
        student = outcome.job.student
        assert student is not None
        row: dict[str, object] = (
            {"variant": student.id} if student.numbered else {"id": student.id, "name": student.name}
        )
        found = [(name, _as_number(text)) for name, text in outcome.values.items()]
        found += [
            cell for name, answer in outcome.answers.items() for cell in dict(_cells(name, answer)).items()
        ]
        for name, cell in found:
            row[f"{name} (answer)" if name in row else name] = cell
        rows.append(row)
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return write_csv(path, [columns, *([row.get(column, "") for column in columns] for row in rows)])


def write_merged(path: Path, sheets: Sequence[Path]) -> Path:
    """A blank page follows each sheet of an odd length, so that in two-sided printing no leaf is shared."""
    from pypdf import PdfWriter

    writer, content = PdfWriter(), io.BytesIO()
    for sheet in sheets:
        writer.append(sheet, outline_item=sheet.stem)
        if len(writer.pages) % 2:
            writer.add_blank_page()
    writer.write(content)
    return write_atomically(path, content.getvalue())
