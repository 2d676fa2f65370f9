"""The files that a spec reads, found without solving it."""

from pathlib import Path

from reliexam.spec.data_files import data_path
from reliexam.spec.exam import Exam, Question
from reliexam.spec.images import image_named
from reliexam.spec.nodes import keyword


def named_files(exam: Exam) -> list[Path]:
    """The spec itself, what it includes, its data files and its images."""
    files = [node for key, node in exam.model_keys if keyword(key) == "file"]
    data = [data_path(node) for node in files if isinstance(node.content, str)]
    shown = [node for level in exam.levels if isinstance(level, Question) for node in level.show]
    images = [Path(node.file).parent / name for node in shown if (name := image_named(str(node.content)))]
    return [exam.path, *exam.included, *data, *images]
