"""A solution as one page of HTML, which needs no other file."""

import re
from base64 import b64encode
from functools import partial
from html import escape
from typing import Any

from reliexam.derivation import figures as f
from reliexam.derivation.solution import Solution
from reliexam.markup import tree as t
from reliexam.markup.prose import Inline
from reliexam.render.documents import Edition, template_helpers
from reliexam.render.figures.pictures import picture_file
from reliexam.render.formats.typst.engine import compile_typst
from reliexam.render.layout import laid_out
from reliexam.render.maths.breaking import broken
from reliexam.render.maths.to_mathml import to_mathml
from reliexam.render.templating import fill
from reliexam.render.writers import TextWriter, inline_pieces

CHUNK_ROOM = 15  # ems; a browser sets these pieces side by side where there is space
UNBROKEN = 10_000


class HtmlWriter(TextWriter):
    def words(self, words: t.Words) -> str:
        tag = "strong" if words.bold else "em" if words.italic else ""
        return f"<{tag}>{escape(words.text)}</{tag}>" if tag else escape(words.text)

    def maths(self, node: t.Maths) -> str:
        return to_mathml(node, display=True)

    def inline(self, span: Inline) -> str:
        if span.display:
            return f'<span class="display">{self.maths(span.maths)}</span>'
        return "<wbr>".join(to_mathml(piece) for piece in inline_pieces(span))


def _picture(picture: f.Picture, description: str) -> str:
    file = picture_file(picture, "svg")
    content, size = file.content, f'style="width:{file.width / 10:.1f}em"'
    if isinstance(picture, f.Image) and picture.format != "pdf":
        address = f"data:image/{picture.format.replace('jpg', 'jpeg')};base64,{b64encode(content).decode()}"
        return f'<img {size} alt="{escape(description)}" src="{address}">'
    if isinstance(picture, f.Image):
        data = ",".join(map(str, content))
        content = compile_typst(
            f"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(({data})))", "svg"
        )
    opening, body = re.split(r"(<svg\b[^>]*>)", content.decode("utf-8"), maxsplit=1)[1:]
    box = re.search(r'viewBox="[^"]*"', opening)
    return f'<svg role="img" {size} {box[0] if box else ""}><title>{escape(description)}</title>{body}'


def html_helpers() -> dict[str, Any]:
    """What the macros of `blocks.html` need."""
    writer, text = HtmlWriter(), TextWriter()
    return template_helpers(writer) | {
        "spoken": lambda prose: writer.verbatim(text.prose(prose)),
        "laid_out": partial(laid_out, room=UNBROKEN),
        "chunks": partial(broken, room=CHUNK_ROOM, certain=False),
        "picture": lambda figure: _picture(figure.picture, text.prose(figure.description)),
    }


def html_page(solution: Solution, edition: Edition) -> str:
    return fill("html", "sheet.html", edition.templates, exam=solution, edition=edition, **html_helpers())
