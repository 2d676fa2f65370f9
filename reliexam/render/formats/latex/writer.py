"""Prose and maths as LaTeX."""

import re

from reliexam.markup import commands
from reliexam.markup import tree as t
from reliexam.markup.prose import Inline
from reliexam.render.maths.to_latex import to_latex
from reliexam.render.writers import Typesetter, breakable_runs, inline_pieces

# What the text fonts of a basic TeX have.
_T1 = r"\x20-\x7e\xa0-\xff\u0100-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e"
_T1 += "–—‘’“”„…€‰"
_SIGNS = "".join(re.escape(s) for s in commands.COMMAND_OF if not s.isascii()) + "−"
_RIGHT_TO_LEFT = r"\u0590-\u08ff"
_RUN = re.compile(
    rf"(?P<foreign>[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT} ]{{0,60}}[{_RIGHT_TO_LEFT}])?"
    rf"|[^\W\d_]{{0,20}}[^{_T1}{_SIGNS}](?:[^\W\d_]|[\u0300-\u0fff]){{0,20}}|[Α-ω]{{2,20}})|(?P<sign>[{_SIGNS}])|(?P<latin>.)"
)
# PyLaTeX leaves these as they are, and the fonts would curl them or join them into other signs.
_UNLIGATED = {
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "<": "<{}",
    ">": ">{}",
}


class LatexWriter(Typesetter):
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
            # These need care only when doubled. PyLaTeX braces every - [ and ], which spoils kerning.
            if found[0] in "-,[]":
                return found[0] + "{}" * (found.string[found.end() : found.end() + 1] == found[0])
            return _UNLIGATED.get(found[0]) or str(escape_latex(found[0]))

        text = r"\allowbreak{}".join(
            _RUN.sub(written, part) for part in breakable_runs(self.printable(words.text))
        )
        return rf"\textbf{{{text}}}" if words.bold else rf"\emph{{{text}}}" if words.italic else text

    def maths(self, node: t.Maths) -> str:
        return self.remembered(node, lambda: to_latex(node, self.words))

    def inline(self, span: Inline) -> str:
        if span.display:
            return rf"\[\fit{{\linewidth-3em}}{{{self.maths(span.maths)}}}\]"
        return r"\allowbreak".join(f"${self.maths(piece) or '{}'}$" for piece in inline_pieces(span))
