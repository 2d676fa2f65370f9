"""The kinds of failure: the user's input is at fault, or we are."""

import errno
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One fault in a user's file."""

    file: str
    line: int | None
    message: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.message}"


class InputError(Exception):
    """Bad input, with the file and line of every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        distinct = list(dict.fromkeys(problems))
        files = {file: rank for rank, file in enumerate(dict.fromkeys(p.file for p in distinct))}
        self.problems = tuple(sorted(distinct, key=lambda problem: (files[problem.file], problem.line or 0)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def input_error(file: object, line: int | None, message: str) -> InputError:
    """A single fault."""
    return InputError([Problem(str(file), line, message)])


class Refusal(Exception):
    """Bad input, raised by code that knows no file; the spec reader adds the line.

    `at` leads from a model's keys to the fault: `("matrix", 1)` is the second row of `matrix`.
    """

    def __init__(self, message: str, at: tuple[str | int, ...] = ()) -> None:
        super().__init__(message)
        self.message = message
        self.at = at


class TooLarge(Refusal):
    """A formula that makes sense, but is beyond what can be computed."""


class VerificationError(Exception):
    """A step that reliexam derived does not hold: an internal error, never the user's."""


def internal_error(error: Exception) -> str:
    """What the user is told when the fault is ours."""
    place = "".join(f" {note}" for note in getattr(error, "__notes__", ()))
    return (
        f"internal error{place}: {type(error).__name__}: {str(error)[:400]}\n"
        "This is a fault in reliexam, so it has stopped rather than print doubtful working. Please report it"
        " with your file; with RELIEXAM_DEBUG=1, `reliexam solve` shows where it arose."
    )


def system_error(error: OSError) -> str:
    """What the user is told when the machine refuses something, as a full disk does."""
    if error.errno == errno.EPIPE:
        return "the output was cut short, since the program that read it closed the pipe"
    place = f", at {error.filename}" if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"the output cannot be written ({error.strerror}{place}); free some space on the disk"
    return f"the system refused an operation ({error.strerror or error}{place}); check permissions and space"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word of which this one may be a misspelling."""
    by_lower = {name.lower(): name for name in dict.fromkeys(known)}
    return next((by_lower[close] for close in get_close_matches(word.lower(), by_lower, 1, 0.7)), None)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or the choices."""
    names = list(dict.fromkeys(known))
    if (close := closest(word, names)) is not None:
        return f"; did you mean '{close}'?"
    if 0 < len(names) <= 20:
        return f"; use one of {', '.join(names)}"
    return ""
