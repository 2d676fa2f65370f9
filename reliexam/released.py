"""What keeps a student's variant the same when reliexam learns to answer more.

A draw that cannot be solved is drawn again. Code that answers what the first release refused therefore
says so, and the draw is still passed over.
"""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_noted: ContextVar[list[bool]] = ContextVar("formerly_refused")


def formerly_refused() -> None:
    """Call this where values that the first release refused get an answer, and outside any cache.

    A new key or query needs no call, since no variant of a spec that uses it was ever released.
    """
    _noted.get([]).append(True)


def watched(compute: Callable[[], T]) -> tuple[T, bool]:
    """The result, and whether the first release refused a part of it."""
    noted: list[bool] = []
    token = _noted.set(noted)
    try:
        return compute(), bool(noted)
    finally:
        _noted.reset(token)
