"""Running jobs on several cores."""

import multiprocessing
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from reliexam.batch.jobs import Job, JobOutcome, Options, SheetBuilder
from reliexam.batch.orphans import end_with_parent
from reliexam.errors import Problem

_builders: dict[Options, SheetBuilder] = {}


def _run(options: Options, job: Job) -> JobOutcome:
    return _builders.setdefault(options, SheetBuilder(options)).run(job)


@contextmanager
def running(builder: SheetBuilder, jobs: Sequence[Job], workers: int) -> Iterator[Iterator[JobOutcome]]:
    """The outcomes, in the order in which they are finished. Leaving early cancels the rest."""
    if min(workers, len(jobs)) <= 1:
        yield map(builder.run, jobs)
        return
    # A fork inherits all that the parent has imported and solved; but not the embedded engine's threads.
    method = "fork" if sys.platform == "linux" and "typst" not in sys.modules else "spawn"
    _builders[builder.options] = builder
    pool = ProcessPoolExecutor(min(workers, len(jobs)), multiprocessing.get_context(method), end_with_parent)
    try:
        futures = {pool.submit(_run, builder.options, job): job for job in jobs}

        def outcomes() -> Iterator[JobOutcome]:
            for future in as_completed(futures):
                try:
                    yield future.result()
                except BrokenProcessPool:
                    message = "a worker process was killed, perhaps for lack of memory; try --jobs 1"
                    yield JobOutcome(
                        futures[future], problems=(Problem(str(futures[future].spec), None, message),)
                    )

        yield outcomes()
    finally:
        pool.shutdown(cancel_futures=True)
        _builders.clear()
