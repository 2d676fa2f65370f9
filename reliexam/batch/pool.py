"""Running jobs on several cores."""

import multiprocessing
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from reliexam.batch.jobs import Job, JobOutcome, Options, SheetBuilder
from reliexam.batch.orphans import end_with_parent

_builders: dict[Options, SheetBuilder] = {}


def _run(options: Options, job: Job) -> JobOutcome:
    return _builders.setdefault(options, SheetBuilder(options)).run(job)


def _outcome(future: Future[JobOutcome], job: Job) -> JobOutcome:
    try:
        return future.result()
    except BrokenProcessPool:
        message = "a worker process was killed, perhaps for lack of memory; try --jobs 1"
        return JobOutcome(job, problems=(job.problem(message),))


@contextmanager
def running(builder: SheetBuilder, jobs: Sequence[Job], workers: int) -> Iterator[Iterator[JobOutcome]]:
    """The outcomes, in the order in which they are finished. Leaving early cancels the rest."""
    if (workers := min(workers, len(jobs))) <= 1:
        yield map(builder.run, jobs)
        return
    # A fork inherits all that the parent has imported and solved; but not the embedded engine's threads.
    method = "fork" if sys.platform == "linux" and "typst" not in sys.modules else "spawn"
    _builders[builder.options] = builder
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context(method), end_with_parent)
    try:
        futures = {pool.submit(_run, builder.options, job): job for job in jobs}

        yield (_outcome(future, futures[future]) for future in as_completed(futures))
    finally:
        pool.shutdown(cancel_futures=True)
        _builders.clear()
