"""What the formats' writers share. A writer puts prose and maths into its format's own language."""

import re
import unicodedata
from collections.abc import Callable, Hashable

from reliexam.markup import tree as t
from reliexam.markup.prose import Inline, parse_prose
from reliexam.render.formats.typst.engine import has_glyph
from reliexam.render.maths.breaking import broken
from reliexam.render.maths.to_text import to_text

INLINE_ROOM = 18  # ems of a formula that a paragraph keeps on one line
LONGEST_WORD = 30  # characters without a place to break
MOST_REMEMBERED = 20_000

_written: dict[tuple[type, Hashable], str] = {}


class TextWriter:
    """Plain Unicode; the other writers override what they set differently."""

    def words(self, words: t.Words) -> str:
        return words.text

    def maths(self, node: t.Maths) -> str:
        return to_text(node)

    def inline(self, span: Inline) -> str:
        return self.maths(span.maths)

    def verbatim(self, text: str) -> str:
        """Text that has no markup, such as a student's name."""
        return self.words(t.Words(text))

    def prose(self, text: str, bold: bool = False) -> str:
        spans = [
            t.Words(s.text, bold=True) if bold and isinstance(s, t.Words) else s for s in parse_prose(text)
        ]
        return "".join(
            self.inline(s) if isinstance(s, Inline) else self.words(self.polished(s)) for s in spans
        )

    def polished(self, words: t.Words) -> t.Words:
        return words


class Typesetter(TextWriter):
    """`missing` gathers the characters that no font has; each prints as its code."""

    def __init__(self) -> None:
        self.missing: set[str] = set()
        self.unusual = 0  # how many texts have needed a font that may be lacking

    def warnings(self) -> list[str]:
        return [
            f"no font has '{c}', so it is printed as [U+{ord(c):04X}]; install a font that has it"
            for c in sorted(self.missing)
        ]

    def remembered(self, key: Hashable, write: Callable[[], str]) -> str:
        """Variants repeat most of a sheet. Unusual text is written anew, since each sheet must note it."""
        if (written := _written.get((type(self), key))) is None:
            before, written = self.unusual, write()
            if self.unusual == before and len(_written) < MOST_REMEMBERED:
                _written[type(self), key] = written
        return written

    def prose(self, text: str, bold: bool = False) -> str:
        return self.remembered((text, bold), lambda: TextWriter.prose(self, text, bold))

    def polished(self, words: t.Words) -> t.Words:
        text = re.sub(r'(?<![^\s(])"([^"]+)"', r"“\1”", re.sub(r"(?<=\w)'|^'(?=s\b)", "’", words.text))
        return t.Words(text, words.bold, words.italic)

    def printable(self, text: str) -> str:
        self.unusual += not text.replace("’", "").isascii()
        lacking = {
            c for c in set(text) if not c.isspace() and unicodedata.category(c) != "Cf" and not has_glyph(c)
        }
        self.missing |= lacking
        spaced = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
        return "".join(f"[U+{ord(c):04X}]" if c in lacking else c for c in spaced) if lacking else spaced


def inline_pieces(span: Inline) -> list[t.Row]:
    """A formula in a paragraph, cut where a line may end."""
    return broken(span.maths, INLINE_ROOM, certain=False)


def breakable_runs(text: str) -> list[str]:
    """The text, cut inside words that are too long for a line."""
    return re.findall(rf"(?s)(?:\S{{0,{LONGEST_WORD}}}\s)*\S{{0,{LONGEST_WORD}}}", text)[:-1]
