"""Prose and maths in each output's own language. Templates use them as the filters `prose` and `maths`."""

import re
import unicodedata
from collections.abc import Callable, Hashable
from html import escape

from reliexam.markup import commands
from reliexam.markup import tree as t
from reliexam.markup.prose import Inline, parse_prose
from reliexam.render.formats.typst.engine import has_glyph
from reliexam.render.maths.breaking import broken
from reliexam.render.maths.to_latex import to_latex
from reliexam.render.maths.to_mathml import to_mathml
from reliexam.render.maths.to_text import to_text
from reliexam.render.maths.to_typst import to_typst, typst_string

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


class _Typesetter(TextWriter):
    """`missing` gathers the characters that no font has; each prints as its code."""

    def __init__(self) -> None:
        self.missing: set[str] = set()
        self.unusual = 0  # how many texts have needed a font that may be lacking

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


def _breakable(text: str) -> list[str]:
    return re.findall(rf"(?s)(?:\S{{0,{LONGEST_WORD}}}\s)*\S{{0,{LONGEST_WORD}}}", text)[:-1]


class TypstWriter(_Typesetter):
    def words(self, words: t.Words) -> str:
        text = typst_string("\u200b".join(_breakable(self.printable(words.text))))
        if re.search(r"--|[!?]`|''|``|,,|<<|>>", words.text):  # the font would join these, as TeX does
            text = f"text(ligatures: false, features: (tlig: 0), {text})"
        return f"#{'strong' if words.bold else 'emph' if words.italic else 'text'}({text});"

    def maths(self, node: t.Maths) -> str:
        return self.remembered(node, lambda: to_typst(node, self.words))

    def inline(self, span: Inline) -> str:
        if span.display:
            return f"$ {self.maths(span.maths)} $"
        return "#sym.zws;".join(
            f"${self.maths(piece)}$" for piece in broken(span.maths, INLINE_ROOM, certain=False)
        )


# What the text fonts of a basic TeX have.
_T1 = r"\x20-\x7e\xa0-\xff\u0100-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e"
_T1 += "–—‘’“”„…€‰"
_SIGNS = "".join(re.escape(s) for s in commands.COMMAND_OF if not s.isascii()) + "−"
_RIGHT_TO_LEFT = r"\u0590-\u08ff"
_RUN = re.compile(
    rf"(?P<foreign>[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT} ]{{0,60}}[{_RIGHT_TO_LEFT}])?"
    rf"|[^\W\d_]{{0,20}}[^{_T1}{_SIGNS}](?:[^\W\d_]|[\u0300-\u0fff]){{0,20}}|[Α-ω]{{2,20}})|(?P<sign>[{_SIGNS}])|(?P<latin>.)"
)
_UNLIGATED = {
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "<": "<{}",
    ">": ">{}",
    "\xa0": "~",
}


class LatexWriter(_Typesetter):
    """A basic TeX has no Greek or Cyrillic text fonts. Such words are gathered in `foreign`; the embedded
    engine sets them, one to a page, and the sheet includes each page where its word belongs.
    """

    def __init__(self) -> None:
        super().__init__()
        self.foreign: dict[t.Words, int] = {}

    def words(self, words: t.Words) -> str:
        from pylatex.utils import escape_latex

        def written(found: re.Match[str]) -> str:
            if found["foreign"]:
                page = self.foreign.setdefault(
                    t.Words(found[0], words.bold, words.italic), len(self.foreign) + 1
                )
                return rf"\foreignword{{{page}}}"
            if found["sign"]:
                return rf"\ensuremath{{{to_latex(t.Atom(found[0], 'plain'), self.words)}}}"
            if found[0] in "-,[]":  # these need care only when doubled, where TeX joins them
                return found[0] + "{}" * (found.string[found.end() : found.end() + 1] == found[0])
            return _UNLIGATED.get(found[0]) or str(escape_latex(found[0]))

        text = r"\allowbreak{}".join(
            _RUN.sub(written, part) for part in _breakable(self.printable(words.text))
        )
        return rf"\textbf{{{text}}}" if words.bold else rf"\emph{{{text}}}" if words.italic else text

    def maths(self, node: t.Maths) -> str:
        return self.remembered(node, lambda: to_latex(node, self.words))

    def inline(self, span: Inline) -> str:
        if span.display:
            return rf"\[\fit{{\linewidth-3em}}{{{self.maths(span.maths)}}}\]"
        return r"\allowbreak".join(
            f"${self.maths(piece) or '{}'}$" for piece in broken(span.maths, INLINE_ROOM, certain=False)
        )


class HtmlWriter(TextWriter):
    def words(self, words: t.Words) -> str:
        tag = "strong" if words.bold else "em" if words.italic else ""
        return f"<{tag}>{escape(words.text)}</{tag}>" if tag else escape(words.text)

    def maths(self, node: t.Maths) -> str:
        return to_mathml(node, display=True)

    def inline(self, span: Inline) -> str:
        if span.display:
            return f'<span class="display">{self.maths(span.maths)}</span>'
        return "<wbr>".join(to_mathml(piece) for piece in broken(span.maths, INLINE_ROOM, certain=False))
