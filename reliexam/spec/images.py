"""The author's own pictures, from the spec's folder."""

import io
import re
from pathlib import Path
from typing import Literal

from reliexam.derivation import literal
from reliexam.derivation.blocks import Figure
from reliexam.derivation.figures import XY, Image
from reliexam.files.text import read_bytes
from reliexam.spec.nodes import Node

LARGEST_IMAGE = 20_000_000  # bytes
POINTS_PER_PIXEL = 0.75
_CALL = re.compile(r"(?i)\s*image\(\s*[\"']?(.*?)[\"']?\s*\)\s*")
_SIGNATURES: dict[Literal["png", "jpg", "pdf"], bytes] = {
    "png": b"\x89PNG",
    "jpg": b"\xff\xd8",
    "pdf": b"%PDF",
}


def _size(content: bytes, kind: str) -> XY:
    if kind == "pdf":
        from pypdf import PdfReader

        page = PdfReader(io.BytesIO(content)).pages[0].mediabox
        return float(page.width), float(page.height)
    import PIL.Image

    picture = PIL.Image.open(io.BytesIO(content))
    picture.verify()
    return POINTS_PER_PIXEL * picture.width, POINTS_PER_PIXEL * picture.height


def image_named(entry: str) -> str | None:
    """The file's name, if this entry of `show` is `image(file.png)`."""
    found = _CALL.fullmatch(entry)
    return found[1] if found else None


def image_figure(node: Node, name: str) -> Figure:
    folder = Path(node.file).parent
    path = folder / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise node.error(f"the image {name} lies outside the spec's folder; copy it there")
    if not path.is_file():
        raise node.error(f"there is no image {name} in the spec's folder; check the name")
    content = read_bytes(path, LARGEST_IMAGE)
    kind = next((kind for kind, signature in _SIGNATURES.items() if content.startswith(signature)), None)
    if kind is None:
        raise node.error(f"{name} is not a PNG, JPEG or PDF picture; convert it to one of those")
    try:
        size = _size(content, kind)
    except Exception:  # the two libraries raise many kinds for a bad file
        raise node.error(f"the image {name} is damaged, or too large; save it again") from None
    return Figure(Image(content, kind, size), f"The picture {literal(path.stem)}")
