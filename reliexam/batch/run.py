"""One run of `build`, from paths to a report of what was written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from reliexam.batch.collate import write_answers, write_merged
from reliexam.batch.jobs import Job, JobOutcome, Options, SheetBuilder
from reliexam.batch.pool import running
from reliexam.batch.roster import Student
from reliexam.batch.sources import find_specs, spec_files, stems
from reliexam.batch.stale import stale_sheets
from reliexam.errors import Problem
from reliexam.files.inputs import identified, protecting
from reliexam.files.locks import locked
from reliexam.render.templating import check_overrides, template_files
from reliexam.spec.nodes import Problems


@dataclass(frozen=True)
class BuildRequest:
    """`progress` hears of the jobs done and in all; `on_waiting`, that another build holds the folder."""

    students: Sequence[Student]
    workers: int
    merge: bool
    progress: Callable[[int, int], None]
    on_waiting: Callable[[], None]


@dataclass
class Built:
    """The files that were written, what deserves a look, and what could not be built."""

    files: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def _jobs(
    builder: SheetBuilder, spec: Path, stem: str, students: Sequence[Student], built: Built
) -> list[Job]:
    """A spec's jobs; none if it is at fault for every student, which is then reported once."""
    jobs = [Job(spec, stem, student) for student in students]
    if not jobs:
        return [Job(spec, stem)]
    trial = builder.run(jobs[0], write=False)
    if trial.problems and not trial.hopeless:
        base = builder.run(Job(spec, stem), write=False)
        shared = {(p.file, p.line) for p in base.problems} & {(p.file, p.line) for p in trial.problems}
        trial.problems, trial.hopeless = base.problems, bool(shared)
    if trial.hopeless:
        built.problems += trial.problems
        return []
    return jobs


def _apart(jobs: Sequence[Job], built: Built) -> list[Job]:
    """Without those whose sheets would replace another's, as variant `2-1` of `quiz` and `1` of `quiz-2`."""
    owners: dict[str, Job] = {}
    for job in jobs:
        if (owner := owners.setdefault(job.name.casefold(), job)) is not job:
            message = f"its sheets '{job.name}' would replace some of {owner.spec}; rename one of the specs"
            built.problems.append(job.problem(message))
    return list(owners.values())


def _merge(outcomes: Sequence[JobOutcome], prefix: str, options: Options) -> list[Path]:
    kinds = ("solutions", "paper")[: 1 + options.paper]
    return [
        write_merged(
            options.output / f"{prefix}{kind}-merged.pdf", [outcome.sheets[index] for outcome in outcomes]
        )
        for index, kind in enumerate(kinds)
    ]


def _collate(outcomes: Sequence[JobOutcome], options: Options, merge: bool, built: Built) -> None:
    """For the outcomes of one spec's students."""
    job, distinct = outcomes[0].job, len({outcome.distinct for outcome in outcomes})
    built.files.append(write_answers(options.output / f"{job.stem}-answers.csv", outcomes))
    built.files += _merge(outcomes, f"{job.stem}-", options) if merge else []
    if distinct < len(outcomes):
        built.warnings.append(
            f"{job.spec}: there are fewer distinct variants ({distinct}) than students ({len(outcomes)}),"
            " so some share their numbers; values are drawn independently, so only many more make that rare"
        )


def _build(
    builder: SheetBuilder,
    names: dict[Path, str],
    jobs: Sequence[Job],
    request: BuildRequest,
    built: Built,
    problems: Problems,
) -> None:
    options = builder.options
    finished: dict[Job, JobOutcome] = {}
    with running(builder, jobs, request.workers) as outcomes:
        request.progress(0, len(jobs))
        for outcome in outcomes:
            finished[outcome.job] = outcome
            request.progress(len(finished), len(jobs))
    for job in jobs:
        built.files += finished[job].sheets
        built.warnings += finished[job].warnings
        built.problems += finished[job].problems
    whole = [finished[job] for job in jobs if not finished[job].problems]
    for spec in names:
        if own := [outcome for outcome in whole if outcome.job.spec == spec]:
            with problems.collecting():
                if request.students:
                    _collate(own, options, request.merge, built)
            if stale := stale_sheets(builder, own, names.values(), built.files):
                built.warnings.append(
                    f"{spec}: {options.output} still holds older sheets of this spec, perhaps of another"
                    f" seed, roster or wording; remove them, or build them again: {', '.join(stale)}"
                )
    with problems.collecting():
        built.files += _merge(whole, "", options) if request.merge and whole and not request.students else []


def build_all(paths: Sequence[Path], options: Options, request: BuildRequest) -> Built:
    if options.templates:
        check_overrides(options.templates)
    built, problems, builder = Built(), Problems(), SheetBuilder(options)
    names = stems(find_specs(paths, problems))
    read = [file for spec in names for file in spec_files(spec, lambda path: builder.editions(path).exam)]
    inputs = identified([*read, *template_files(options.templates)]) | options.inputs
    builder.options = replace(options, inputs=inputs)
    jobs = [
        job for spec, stem in names.items() for job in _jobs(builder, spec, stem, request.students, built)
    ]
    if jobs := _apart(jobs, built):
        with locked(options.output, request.on_waiting), protecting(inputs):
            _build(builder, names, jobs, request, built, problems)
    built.problems = list(dict.fromkeys([*built.problems, *problems.found]))
    return built
