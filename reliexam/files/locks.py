"""Taking turns at a folder, so that two builds do not mix their files."""

import hashlib
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reliexam.files.atomic import unwritable

SECONDS_BETWEEN_TRIES = 0.1

if sys.platform == "win32":
    import msvcrt

    def _open(folder: Path) -> int:
        """Windows cannot lock a folder, so a temporary file stands for it."""
        name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
        return os.open(Path(tempfile.gettempdir(), f"reliexam-{name}.lock"), os.O_CREAT | os.O_RDWR)

    def _take(handle: int, folder: Path) -> bool:
        try:
            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

else:
    import fcntl

    def _open(folder: Path) -> int:
        return os.open(folder, os.O_RDONLY)

    def _take(handle: int, folder: Path) -> bool:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return os.path.samestat(os.fstat(handle), folder.stat())
        except (BlockingIOError, FileNotFoundError):
            return False
        except OSError:
            return True  # this file system has no locks


@contextmanager
def locked(folder: Path, on_waiting: Callable[[], None]) -> Iterator[None]:
    """Makes the folder, and removes it again if it stays empty. The lock ends with its process."""
    is_new, has_waited = not os.path.exists(folder), False
    while True:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            handle = _open(folder)
        except OSError as error:
            raise unwritable(folder, error) from None
        if _take(handle, folder):
            break
        os.close(handle)
        if not has_waited:
            on_waiting()
        has_waited = True
        time.sleep(SECONDS_BETWEEN_TRIES)
    try:
        yield
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        os.close(handle)
