"""`build`: sheets on disk."""

import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from reliexam.api.solving import File, paths_of
from reliexam.errors import InputError
from reliexam.render.formats import Engine, Format

if TYPE_CHECKING:
    from reliexam.batch.run import Built

ENGINES, FORMATS = get_args(Engine), get_args(Format)
MOST_VARIANTS = 5_000


def build_sheets(
    specs: File | Iterable[File],
    output: File,
    variants: int | None,
    roster: File | None,
    jobs: int,
    merge: bool,
    progress: Callable[[int, int], None] = lambda done, total: None,
    on_waiting: Callable[[], None] = lambda: None,
    **options: Any,
) -> "Built":
    """As `build`, but faults and warnings are returned, beside the files that could be written."""
    from reliexam.batch.jobs import Options
    from reliexam.batch.roster import Student, read_roster
    from reliexam.batch.run import BuildRequest, build_all
    from reliexam.files.inputs import identified

    numbered = [Student(str(number), numbered=True) for number in range(1, (variants or 0) + 1)]
    students = read_roster(Path(roster)) if roster else numbered
    settings = Options(Path(output), inputs=identified([Path(roster)] if roster else []), **options)
    return build_all(paths_of(specs), settings, BuildRequest(students, jobs, merge, progress, on_waiting))


def conflict(variants: int | None, roster: File | None, merge: bool, format: str) -> str:
    """What is wrong with these options together, if anything."""
    if variants is not None and roster is not None:
        return "give either variants or a roster, not both"
    if variants is not None and not 1 <= variants <= MOST_VARIANTS:
        return f"variants must be from 1 to {MOST_VARIANTS}"
    return "only PDFs can be merged; leave out the format" if merge and format != "pdf" else ""


def build(
    specs: File | Iterable[File],
    output: File = "build",
    *,
    paper: bool = False,
    engine: Engine = "auto",
    format: Format = "pdf",
    templates: File | None = None,
    variants: int | None = None,
    roster: File | None = None,
    seed: str | int = 0,
    jobs: int = 1,
    merge: bool = False,
) -> list[Path]:
    """Build specs or folders of specs, and return the sheets and tables that were written.

    A bad spec does not stop the others: `InputError` is raised once they are built. With `jobs` above 1,
    call this under `if __name__ == "__main__":`.
    """
    if engine not in ENGINES or format not in FORMATS:
        raise ValueError(f"engine must be one of {ENGINES}, and format one of {FORMATS}")
    if fault := conflict(variants, roster, merge, format):
        raise ValueError(fault)
    built = build_sheets(
        specs,
        output,
        variants,
        roster,
        jobs,
        merge,
        paper=paper,
        engine=engine,
        format=format,
        templates=Path(templates) if templates else None,
        seed=str(seed),
    )
    for warning in built.warnings:
        warnings.warn(warning, stacklevel=2)
    if built.problems:
        raise InputError(built.problems)
    return built.files
