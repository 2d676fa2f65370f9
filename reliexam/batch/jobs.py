"""The unit of bulk work: one spec for one student, from solving to the files."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reliexam.batch.roster import Student
from reliexam.errors import InputError, Problem, internal_error, system_error
from reliexam.files.inputs import Inputs, protecting
from reliexam.render.documents import Edition
from reliexam.render.formats import Engine, Format
from reliexam.render.sheets import is_current, write_sheet
from reliexam.solver.editions import Drawn, Editions, NoVariant
from reliexam.solver.export import answers_data
from reliexam.spec.exam import load_exam
from reliexam.spec.variants import Variant


@dataclass(frozen=True)
class Options:
    output: Path
    paper: bool = False
    engine: Engine = "auto"
    format: Format = "pdf"
    templates: Path | None = None
    seed: str = "0"
    inputs: Inputs = frozenset()


@dataclass(frozen=True)
class Job:
    spec: Path
    stem: str
    student: Student | None = None

    @property
    def name(self) -> str:
        """What the names of its sheets start with."""
        return f"{self.stem}-{self.student.file_part}" if self.student else self.stem

    def problem(self, message: str) -> Problem:
        return Problem(str(self.spec), None, message)


@dataclass
class JobOutcome:
    """`sheets` holds the key, then the paper. `hopeless` says that the other students would fail too."""

    job: Job
    sheets: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: tuple[Problem, ...] = ()
    hopeless: bool = False
    values: dict[str, str] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)
    distinct: object = None


class SheetBuilder:
    """Keeps each spec's solutions between jobs."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self._editions: dict[Path, Editions] = {}

    def editions(self, spec: Path) -> Editions:
        if spec not in self._editions:
            self._editions[spec] = Editions(load_exam(spec))
        return self._editions[spec]

    def _solved(self, job: Job) -> Drawn:
        editions = self.editions(job.spec)
        if job.student is None:
            return Drawn(editions.base(), {})
        return editions.variant(Variant(job.student.id, self.options.seed))

    def _edition(self, job: Job, paper: bool) -> Edition:
        student = job.student or Student("")
        who = ("", "", student.id) if student.numbered else (student.name, student.id, "")
        return Edition(paper, *who, templates=self.options.templates)

    def would_write(self, job: Job, paper: bool, path: Path) -> bool:
        """Whether a .tex or .html file holds just what this job would put there."""
        try:
            return is_current(self._solved(job).solution, self._edition(job, paper), path)
        except InputError:
            return False

    def _write(self, drawn: Drawn, outcome: JobOutcome) -> None:
        job, options = outcome.job, self.options
        for paper in (False, True)[: 1 + options.paper]:
            edition = self._edition(job, paper)
            with protecting(options.inputs):
                sheet = write_sheet(
                    drawn.solution, edition, options.output, job.name, options.format, options.engine
                )
            outcome.sheets.append(sheet.path)
            outcome.warnings += [f"{sheet.path}: {warning}" for warning in sheet.warnings]

    def run(self, job: Job, write: bool = True) -> JobOutcome:
        """Never raises for a fault of one spec, so that the others go on."""
        outcome = JobOutcome(job)
        try:
            drawn = self._solved(job)
            outcome.values, outcome.distinct = drawn.values, drawn.distinct
            outcome.answers = answers_data(drawn.solution) if job.student else {}
            if write:
                self._write(drawn, outcome)
        except InputError as error:
            outcome.problems, outcome.hopeless = error.problems, isinstance(error, NoVariant)
        except OSError as error:
            outcome.problems = (job.problem(system_error(error)),)
        except Exception as error:
            outcome.problems = (job.problem(internal_error(error)),)
        return outcome
