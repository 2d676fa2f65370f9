"""Worker processes that can be stopped one by one, so that a slow check holds up no one else."""

import asyncio
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any

from reliexam.batch.orphans import end_with_parent
from reliexam.errors import InputError, internal_error

SECONDS_TO_START = 300
SLOW = 1.0  # seconds after which a task no longer counts its worker as one of the pool's
MOST_WORKERS = 12
MOST_WAITING = 300

Task = Callable[[], Any]


class Stopped(Exception):
    """The task took too long, or its worker failed."""


class Busy(Exception):
    """Too many tasks are waiting."""


def _serve(connection: Connection) -> None:
    end_with_parent()
    while True:
        try:
            task = connection.recv()
        except (EOFError, OSError):
            return
        try:
            connection.send(task())
        except InputError as error:
            connection.send(error)
        except Exception as error:
            connection.send(Stopped(internal_error(error)))


def _acknowledge(future: asyncio.Future[Any]) -> None:
    """asyncio prints a traceback for a failure that no one awaits, as when the server stops mid-task."""
    if not future.cancelled():
        future.exception()


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()
        self.busy_since: float | None = None

    def ask(self, task: Task, seconds: float) -> Any:
        try:
            self.connection.send(task)
            if not self.connection.poll(seconds):
                raise TimeoutError
            answer = self.connection.recv()
        except (OSError, EOFError):
            self.stop()
            raise Stopped(f"no result within {seconds:g} s") from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


class Workers:
    """Keeps `size` workers that are idle or on quick tasks. Each runs `warm_up` before it takes any."""

    def __init__(self, size: int, warm_up: Task) -> None:
        self._size, self._warm_up = size, warm_up
        self._all: list[_Worker] = []
        self._idle: asyncio.Queue[_Worker] = asyncio.Queue()
        self._threads = ThreadPoolExecutor(MOST_WORKERS)
        self._waiting = 0
        self._starting: set[asyncio.Task[Any]] = set()

    async def _ask(self, worker: _Worker, task: Task, seconds: float) -> Any:
        """The worker comes back to the pool when it is done, even if the caller has gone by then."""

        def finished(future: asyncio.Future[Any]) -> None:
            worker.busy_since = None
            _acknowledge(future)
            if worker.process.is_alive():
                self._idle.put_nowait(worker)
            else:
                self._all.remove(worker)

        future = asyncio.get_running_loop().run_in_executor(self._threads, worker.ask, task, seconds)
        future.add_done_callback(finished)
        return await asyncio.shield(future)

    def _add(self) -> asyncio.Task[Any]:
        self._all.append(worker := _Worker())
        starting = asyncio.ensure_future(self._ask(worker, self._warm_up, SECONDS_TO_START))
        self._starting.add(starting)
        starting.add_done_callback(self._starting.discard)
        starting.add_done_callback(_acknowledge)
        return starting

    def _top_up(self) -> None:
        now = time.monotonic()
        quick = sum(worker.busy_since is None or now - worker.busy_since < SLOW for worker in self._all)
        for _ in range(min(self._size - quick, MOST_WORKERS - len(self._all))):
            self._add()

    async def start(self) -> Any:
        """The result of `warm_up`, once all workers are ready."""
        results = await asyncio.gather(*(self._add() for _ in range(self._size)), return_exceptions=True)
        if isinstance(results[0], BaseException):
            raise results[0]
        return results[0]

    async def run(self, task: Task, seconds: float) -> Any:
        if self._waiting >= MOST_WAITING:
            raise Busy
        self._waiting += 1
        turn = asyncio.ensure_future(self._idle.get())
        try:
            while not (await asyncio.wait([turn], timeout=SLOW / 4))[0]:
                self._top_up()
        finally:
            self._waiting -= 1
            turn.cancel()
        worker = turn.result()
        worker.busy_since = time.monotonic()
        return await self._ask(worker, task, seconds)

    def stop(self) -> None:
        for worker in self._all:
            worker.stop()
        self._threads.shutdown()
