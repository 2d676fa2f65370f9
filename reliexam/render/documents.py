"""What the formats' documents share: whose sheet it is, its source, and the figures beside it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reliexam.derivation.figures import Picture
from reliexam.files.atomic import write_atomically
from reliexam.render.figures.pictures import PictureFile, picture_file
from reliexam.render.layout import laid_out
from reliexam.render.writers import TextWriter


@dataclass(frozen=True)
class Edition:
    """Which sheet to make of a solution: the key or the question paper, and for whom."""

    paper: bool = False
    student_name: str = ""
    student_id: str = ""
    variant: str = ""
    templates: Path | None = None


@dataclass
class Document:
    """`files` are the figures that the source refers to, by name."""

    source: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def figure(self, picture: Picture) -> PictureFile:
        file = picture_file(picture)
        self.files[file.name] = file.content
        return file

    def write_figures(self, folder: Path) -> None:
        for name, content in self.files.items():
            path = folder / name
            if not path.is_file() or (not name.startswith("figure-") and path.read_bytes() != content):
                write_atomically(path, content)


def template_helpers(writer: TextWriter) -> dict[str, Any]:
    """What the templates of every format can call."""
    return {"prose": writer.prose, "maths": writer.maths, "verbatim": writer.verbatim, "laid_out": laid_out}
