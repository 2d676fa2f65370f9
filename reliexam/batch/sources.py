"""Which specs a command's paths mean, the files that they read, and the name of each one's sheets."""

import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from reliexam.errors import InputError, closest, input_error
from reliexam.files.text import read_text
from reliexam.spec.exam import Exam, load_exam
from reliexam.spec.named_files import named_files
from reliexam.spec.nodes import Problems, keyword
from reliexam.spec.yaml.reader import read_yaml


def _is_spec(path: Path) -> bool:
    """A folder also holds files of shared keys. What cannot be read counts, so that its fault is reported."""
    try:
        content = read_yaml(read_text(path), str(path)).content
    except InputError:
        return True
    return isinstance(content, dict) and bool(closest("questions", map(keyword, content)))


def find_specs(paths: Sequence[Path], problems: Problems) -> list[Path]:
    found: dict[Path, Path] = {}
    for path in paths:
        inside = [path]
        if path.is_dir():
            files = (
                f for f in sorted(path.rglob("*")) if f.suffix.lower() in (".yaml", ".yml") and f.is_file()
            )
            shown = (f for f in files if not any(part.startswith(".") for part in f.relative_to(path).parts))
            inside = list(filter(_is_spec, shown))
        if not inside:
            problems.add(input_error(path, None, "this folder holds no spec: no .yaml file with questions"))
        found |= {spec.resolve(): spec for spec in inside if spec.resolve() not in found}
    return list(found.values())


def _name(spec: Path, length: int) -> str:
    """The stem, with so many of its folders before it; past the last of those, a hash of its path."""
    folders = spec.resolve().parent.parts[1:]
    if length > len(folders):
        return f"{spec.stem}-{hashlib.sha256(bytes(spec.resolve())).hexdigest()[:6]}"
    return "-".join([*folders[len(folders) - length :], spec.stem])


def stems(specs: Sequence[Path]) -> dict[Path, str]:
    """A name for each spec's sheets: its stem, lengthened until no other spec has the same."""
    lengths = dict.fromkeys(specs, 0)
    while True:
        names = {spec: _name(spec, length) for spec, length in lengths.items()}
        counts = Counter(name.casefold() for name in names.values())
        if len(counts) == len(names):
            return names
        lengths = {spec: length + (counts[names[spec].casefold()] > 1) for spec, length in lengths.items()}


def spec_files(spec: Path, load: Callable[[Path], Exam] = load_exam) -> list[Path]:
    """The files that a spec reads, which must not be written over."""
    try:
        return named_files(load(spec))
    except (InputError, OSError):
        return [spec]  # its fault is reported when it is solved
