"""Sheets that an earlier build, with another seed, roster or spec, left in the output folder."""

import os
import re
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import get_args

from reliexam.batch.jobs import Job, JobOutcome, SheetBuilder
from reliexam.render.formats import Format

_SUFFIX = "|".join(get_args(Format))
_SHEET = re.compile(rf"(?P<job>.+)-(?P<kind>solutions|paper)(?P<merged>-merged)?\.({_SUFFIX})")


def _longer_stems(job: Job, stems: Collection[str], names: Sequence[str]) -> tuple[str, ...]:
    """The starts of other specs' sheets that could pass for this one's, as `quiz-2-` beside `quiz`."""
    beside = (file.stem for file in job.spec.parent.iterdir() if file.suffix.lower() in (".yaml", ".yml"))
    built = (name.removesuffix("-answers.csv") for name in names if name.endswith("-answers.csv"))
    return tuple(f"{stem}-" for stem in {*stems, *beside, *built} if stem.startswith(f"{job.stem}-"))


def stale_sheets(
    builder: SheetBuilder, outcomes: Sequence[JobOutcome], stems: Collection[str], written: Collection[Path]
) -> list[str]:
    """For the good outcomes of one spec: the names of its sheets that do not agree with this build."""
    folder, first = builder.options.output, outcomes[0].job
    jobs = {outcome.job.name: outcome.job for outcome in outcomes}
    fresh = {path.name for path in written} | {
        path.with_suffix(".tex").name for path in written if path.suffix == ".pdf"
    }
    names = sorted(os.listdir(folder))
    others = _longer_stems(first, stems, names)

    @cache
    def agrees(job: Job, paper: bool, path: Path) -> bool:
        """A sheet of another format, or a paper that was not asked for again, may well be current."""
        if path.suffix != ".pdf":
            return path.name in fresh or builder.would_write(job, paper, path)
        source = path.with_suffix(".tex")
        if not source.is_file() or source.stat().st_mtime > path.stat().st_mtime:
            return False
        return agrees(job, paper, source)

    stale, merged = [], []
    for name in names:
        found = _SHEET.fullmatch(name)
        if not found or name in fresh or not (folder / name).is_file():
            continue
        if found["merged"]:
            merged += [name] if first.student and found["job"] == first.stem else []
        elif job := jobs.get(found["job"]):
            stale += [] if agrees(job, found["kind"] == "paper", folder / name) else [name]
        elif first.student and found["job"].startswith(f"{first.stem}-") and not name.startswith(others):
            stale.append(name)
    return stale + (merged if stale or builder.options.format == "pdf" else [])
