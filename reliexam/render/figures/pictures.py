"""Any figure as a file or as HTML, drawn once however many sheets show it."""

import hashlib
import re
from base64 import b64encode
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Literal

from reliexam.derivation import figures as f
from reliexam.render.figures.diagrams import bounds, draw
from reliexam.render.figures.plots import draw_plot, plot_size
from reliexam.render.formats.typst.engine import compile_typst

TALLEST = 560  # points
TALLEST_IMAGE = 260


@dataclass(frozen=True)
class PictureFile:
    """`width` is in points."""

    name: str
    content: bytes
    width: float


def named(content: bytes, suffix: str, width: float = 0) -> PictureFile:
    """Named by content, so that variants share a file and no other sheet's file is overwritten."""
    return PictureFile(f"figure-{hashlib.sha256(content).hexdigest()[:12]}.{suffix}", content, width)


def _width(picture: f.Picture) -> float:
    tallest = TALLEST
    if isinstance(picture, f.Image):
        (wide, high), tallest = picture.size, TALLEST_IMAGE
    else:
        wide, high = plot_size(picture) if isinstance(picture, f.Plot) else bounds(picture)[2:]
    return round(wide * min(1, f.TEXT_WIDTH / wide, tallest / high), 1)


@lru_cache(maxsize=64)
def picture_file(picture: f.Picture, format: Literal["pdf", "svg"] = "pdf") -> PictureFile:
    if isinstance(picture, f.Image):
        return named(picture.content, picture.format, _width(picture))
    content = draw_plot(picture, format) if isinstance(picture, f.Plot) else draw(picture, format)
    return named(content, format, _width(picture))


def picture_html(picture: f.Picture, description: str) -> str:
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
