"""`check`: verdicts on a student's work, or on a folder of submissions."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reliexam.api.solving import File, solution_of
from reliexam.errors import InputError, input_error
from reliexam.files.inputs import Inputs, identified
from reliexam.files.text import read_text

if TYPE_CHECKING:
    from reliexam.checker import Report

WORK_SUFFIXES = (".txt", ".md", ".markdown", ".tex", "")


def report_on(
    work: File, spec: File | None, reveal: bool, variant: str | int | None, seed: str | int
) -> "Report":
    from reliexam.checker import check_work

    text = read_text(Path(work))
    return check_work(text, solution_of(spec, variant, seed) if spec else None, reveal, str(work))


def check(
    work: File,
    spec: File | None = None,
    *,
    reveal: bool = False,
    variant: str | int | None = None,
    seed: str | int = 0,
) -> dict[str, Any]:
    """The verdicts on a work file, as `check --json` prints them. Raises `InputError` for bad input."""
    return report_on(work, spec, reveal, variant, seed).as_data()


def blank(spec: File) -> str:
    """The text of a work file with a heading for each of the spec's answers."""
    from reliexam.checker import blank_work

    return blank_work(solution_of(spec))


def _owner(name: str, ids: list[str]) -> str:
    """The student whose id stands in a submission's file or folder name."""
    owners = [i for i in ids if re.search(rf"(?<![^\W_]){re.escape(i)}(?![^\W_])", name, re.IGNORECASE)]
    longest = [i for i in owners if not any(i != other and i in other for other in owners)]
    if len(longest) != 1:
        count = "several students" if longest else "no student of the roster"
        raise input_error(name, None, f"its name has the id of {count}; rename it to <id>.txt")
    return longest[0]


def _submissions(folder: Path) -> dict[str, Path]:
    files = (f for f in sorted(folder.rglob("*")) if f.suffix.lower() not in (".csv", ".yaml", ".yml"))
    names = {f.relative_to(folder).as_posix(): f for f in files if f.is_file()}
    return {name: file for name, file in names.items() if not re.search(r"(^|/)(\.|__MACOSX)", name)}


def inputs_of_folder(folder: Path, spec: File | None, roster: File | None) -> Inputs:
    """All that is read to check a folder."""
    from reliexam.batch.sources import spec_files

    named = [*(spec_files(Path(spec)) if spec else ()), *([Path(roster)] if roster else ())]
    return identified([*_submissions(folder).values(), *named])


def reports_on_folder(
    folder: Path, spec: File | None, roster: File | None, variant: str | None, seed: str
) -> tuple[dict[str, "Report | str"], list[str] | None]:
    """A report for each submission, or the reason why it has none; and the names of the spec's answers."""
    from reliexam.batch.roster import read_roster
    from reliexam.checker import check_work, checkable_answers

    names = _submissions(folder)
    if not names:
        raise input_error(folder, None, "this folder holds no submissions")
    ids = [student.id for student in read_roster(Path(roster))] if roster else []
    shared = solution_of(spec, variant, seed) if spec else None
    reports: dict[str, Report | str] = {}
    for name, file in names.items():
        try:
            if file.suffix.lower() not in WORK_SUFFIXES:
                raise input_error(name, None, "this is not a text, Markdown or LaTeX file")
            solution = solution_of(spec, _owner(name, ids), seed) if spec and ids else shared
            reports[name] = check_work(read_text(file), solution, False, name)
        except InputError as error:
            reports[name] = " ".join(str(error).split("\n"))
    return reports, list(checkable_answers(shared)) if shared else None
