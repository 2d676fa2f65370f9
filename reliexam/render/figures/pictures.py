"""Any figure as a file, drawn once however many sheets show it."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reliexam.derivation import figures as f
from reliexam.render.figures.diagrams import bounds, draw
from reliexam.render.figures.plots import draw_plot, plot_size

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
