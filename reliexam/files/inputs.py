"""Keeping a command from writing over a file that it reads, under whatever name."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from reliexam.errors import input_error

# A file's device and number, which its links and all spellings of its path share; and a name for messages.
Inputs = frozenset[tuple[object, str]]

_protected: ContextVar[Inputs] = ContextVar("protected", default=frozenset())


def _identity(path: Path) -> object:
    try:
        real = os.path.realpath(path)  # `new/../class.csv` exists only once `new` has been made
        status = os.stat(real)
    except (OSError, ValueError):
        return None
    # Some network drives give their files no numbers.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(real)


def identified(paths: Iterable[Path]) -> Inputs:
    return frozenset((identity, str(path)) for path in paths if (identity := _identity(path)))


@contextmanager
def protecting(inputs: Inputs) -> Iterator[None]:
    """While this lasts, `write_atomically` refuses these files."""
    token = _protected.set(inputs)
    try:
        yield
    finally:
        _protected.reset(token)


def check_not_input(path: Path) -> None:
    identity = _identity(path)
    if names := sorted(name for other, name in _protected.get() if other == identity):
        alias = "" if str(path) in names else f", as {names[0]}"
        message = (
            f"this file is an input of the command{alias}, so it is not overwritten; choose another output"
        )
        raise input_error(path, None, message)
