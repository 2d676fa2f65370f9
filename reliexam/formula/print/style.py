"""How numbers are printed in the working that is being recorded."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import sympy


@dataclass(frozen=True)
class Style:
    """`typed` holds the decimals that the problem gives: with any, 3/10 is written 0.3."""

    digits: int = 6
    typed: frozenset[sympy.Rational] = frozenset()


_current: ContextVar[Style | None] = ContextVar("style", default=None)


def current_style() -> Style:
    return _current.get() or Style()


@contextmanager
def styled(style: Style) -> Iterator[None]:
    token = _current.set(style)
    try:
        yield
    finally:
        _current.reset(token)
