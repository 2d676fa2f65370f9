"""Prose to its spans: text, which stays text whatever signs it holds, and maths."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from reliexam.markup.maths import parse_maths
from reliexam.markup.tree import Row, Words

_MARK = re.compile(r"\\[\\$*%&#_]|\$\$.+?\$\$|\\\[.+?\\\]|\\\(.+?\\\)|\$", re.DOTALL)
_INLINE = re.compile(r"\$((?:\\.|[^$\\])+)\$", re.DOTALL)
_EMPHASIS = re.compile(r"(?<![\w*])(\*\*?)(?=[^\s*])([^*]*?[^\s*])\1(?![\w*])")
_WORD = re.compile(r"(?<=\s)[^\W\d_]{2,}[,;:.]?(?=\s)")
_HELD = "\0"  # stands for a formula or an escaped sign while emphasis is looked for


@dataclass(frozen=True)
class Inline:
    maths: Row
    display: bool = False


Span = Words | Inline


def _opens_another(text: str, start: int, end: int) -> bool:
    """In `$50/h; pump_A has $p$` the first dollar is money, and the second one opens a formula."""
    body, rest = text[start + 1 : end - 1], text[end - 1 : end + 2000]
    words = len(_WORD.findall(re.sub(r"\{[^{}]*\}", "", body)))
    is_money = body[0] in "0123456789/),.;" or (text[start - 1 : start].isdigit() and body[0].isspace())
    if not (body[-1].isspace() or body[-1] in "(["):
        return is_money and words > 1 and rest[1:2].isdigit()
    following = _INLINE.match(rest)
    opens = (
        rest[1:2].isdigit() or rest[1:2] == "$" or bool(following and following[1] == following[1].strip())
    )
    return (opens and (is_money or words > 0)) or (is_money and words > 1)


def _is_maths(body: str, after: str) -> bool:
    """In `costs $5 or $10` the dollars are money."""
    if re.search(r"\\[A-Za-z]|[\^_{]", body) and not re.match(r"[\d.,]+\s+[A-Za-z]{2}", body):
        return True
    padded = body[0].isspace() and body[-1].isspace() and not re.search(r"[A-Za-z]{2}", body)
    priced = (
        after.isdigit()
        or bool(re.fullmatch(r"[\d.,]+ [^=<>+]*[A-Za-z]{2}", body))
        or (body[0] in ",.;)" and " " in body)
    )
    return bool(body.strip()) and not priced and (body == body.strip() or padded)


def marks(text: str) -> Iterator[tuple[int, int, str | None]]:
    """The start and end of each formula, with its LaTeX, and of each escaped sign, with None."""
    position = 0
    while found := _MARK.search(text, position):
        start, position = found.span()
        if found[0] != "$":
            yield start, position, found[0][2:-2] if len(found[0]) > 2 else None
        elif (
            (inline := _INLINE.match(text, start))
            and _is_maths(inline[1], text[inline.end() : inline.end() + 1])
            and not _opens_another(text, start, inline.end())
        ):
            position = inline.end()
            yield start, position, inline[1]


@lru_cache(maxsize=10_000)
def parse_prose(text: str) -> tuple[Span, ...]:
    held: list[str | Inline] = []
    outline, position = "", 0
    for start, end, source in marks(text := text.replace(_HELD, "")):
        display = text.startswith(("$$", "\\["), start)
        held.append(text[end - 1] if source is None else Inline(parse_maths(source), display))
        outline, position = outline + text[position:start] + _HELD, end
    pieces = _EMPHASIS.split(outline + text[position:])
    runs = [(pieces[0], "")]
    for stars, inside, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        runs += [(inside, stars), (after, "")]
    spans: list[Span] = []
    waiting = iter(held)
    for run, stars in runs:
        for part in filter(None, re.split(f"({_HELD})", run)):
            item = next(waiting) if part == _HELD else part
            spans.append(Words(item, stars == "**", stars == "*") if isinstance(item, str) else item)
    return tuple(spans)
