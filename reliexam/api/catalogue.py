"""`new`, `queries` and `schema`: help with writing a spec."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from reliexam.errors import input_error, suggestion
from reliexam.files.shipped import shipped

STARTER = "starter"


def examples() -> list[str]:
    return sorted(path.stem for path in shipped("problems").glob("*.yaml"))


def _path(example: str) -> Path:
    name = example.lower().removesuffix(".yaml")
    if name not in examples():
        hint = suggestion(name, examples()) or f"; use one of {', '.join(examples())}"
        raise input_error(example, None, f"there is no such example{hint}")
    return shipped("problems") / f"{name}.yaml"


def data_file(example: str) -> Path | None:
    """The table that an example reads, if it has one."""
    path = _path(example).with_suffix(".csv")
    return path if path.exists() else None


def new(example: str = STARTER) -> str:
    """The text of an example spec."""
    return _path(example).read_text(encoding="utf-8")


def queries(word: str = "") -> list[dict[str, str]]:
    """The model types and queries that mention the word, each with `topic`, `name`, `usage` and `text`."""
    from reliexam.spec.reference import descriptions

    return [asdict(description) for description in descriptions(word)]


def schema() -> dict[str, Any]:
    """A JSON Schema of specs."""
    from reliexam.spec.schema import spec_schema

    return spec_schema()
