"""Components' names: as they are read, as they are printed, and inside symbols such as X_1."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from reliexam.derivation import listed, literal
from reliexam.formula import natural_key, text_latex

K = TypeVar("K")
_MERGED = "\0"  # starts the name of a block that the working has made, so that it is never a user's name
LONGEST_ROLL = 8


def component_name(typed: str) -> str:
    """`010` is ten."""
    text = typed.strip()
    return text.lstrip("0") or "0" if re.fullmatch(r"[0-9]+", text) else text


def merged_name(letter: str, number: int) -> str:
    return f"{_MERGED}{letter}{number}"


def is_merged(name: str) -> bool:
    return name.startswith(_MERGED)


def in_maths(name: str) -> str:
    return f"{name[1]}_{{{name[2:]}}}" if is_merged(name) else text_latex(name)


def in_prose(name: str) -> str:
    return f"${in_maths(name)}$" if is_merged(name) else literal(name)


def roll(names: Sequence[str]) -> str:
    """`1, 2 and 3` as prose; a long list loses its middle."""
    shown = [in_prose(name) for name in names]
    return listed(shown) if len(shown) <= LONGEST_ROLL else ", ".join([*shown[:2], "…", shown[-1]])


def called(noun: str, names: Sequence[str]) -> str:
    """`component 3`, or `components 3 and 4`."""
    return f"{noun}{'s' * (len(names) > 1)} {roll(names)}"


def mentioned(noun: str, names: Sequence[str]) -> str:
    """Numbers get the noun, since they would read as quantities; other names stand alone."""
    return called(noun, names) if all(name.isdecimal() for name in names) else roll(names)


def set_latex(names: Iterable[str]) -> str:
    return r"\{" + ", ".join(map(in_maths, names)) + r"\}"


def sets_in_prose(sets: Iterable[Iterable[str]]) -> str:
    return ", ".join(f"${set_latex(names)}$" for names in sets)


def grouped(names: Iterable[str], key: Callable[[str], K]) -> dict[K, list[str]]:
    """The names that are alike by `key`, in their order."""
    groups: dict[K, list[str]] = {}
    for name in names:
        groups.setdefault(key(name), []).append(name)
    return groups


def index_range(names: Sequence[str]) -> str:
    """LaTeX for `i = 1, ..., 5`."""
    shown = [in_maths(name) for name in sorted(names, key=natural_key)]
    counting = all(name.isdecimal() for name in shown) and int(shown[-1]) - int(shown[0]) == len(shown) - 1
    if len(shown) > (3 if counting else LONGEST_ROLL):
        shown = [*shown[: 1 if counting else 2], r"\ldots", shown[-1]]
    return "i = " + ", ".join(shown)


def subscripts(names: Iterable[str]) -> dict[str, str]:
    """For each component, what follows `X_` in a formula: `P-101` has the state X_P101. No two are alike."""
    chosen: dict[str, str] = {}
    for name in sorted(names, key=lambda name: not name.isalnum()):
        stem = "_".join(filter(None, re.sub(r"\W", "", name).split("_"))) or "c"
        candidates = (stem if attempt == 1 else f"{stem}_{attempt}" for attempt in range(1, len(chosen) + 2))
        chosen[name] = next(candidate for candidate in candidates if candidate not in chosen.values())
    return chosen
