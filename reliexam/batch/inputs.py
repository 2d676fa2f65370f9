"""The files that a command reads, which it must not write over."""

from collections.abc import Callable
from pathlib import Path

from reliexam.errors import InputError
from reliexam.files.shipped import shipped
from reliexam.spec.exam import Exam, load_exam
from reliexam.spec.named_files import named_files


def spec_files(spec: Path, load: Callable[[Path], Exam] = load_exam) -> list[Path]:
    try:
        return named_files(load(spec))
    except (InputError, OSError):
        return [spec]  # its fault is reported when it is solved


def template_files(folder: Path | None) -> list[Path]:
    """The templates, and the files that they mention. Their folder may hold earlier sheets too."""
    if folder is None:
        return []
    files = [path for path in (*folder.glob("*"), *folder.glob("*/*")) if path.is_file()]
    names = {path.name for path in shipped("templates").glob("*/*")}
    templates = [path for path in files if path.name in names]
    text = "".join(path.read_text("utf-8", errors="replace") for path in templates)
    return [path for path in files if path in templates or path.stem in text]
