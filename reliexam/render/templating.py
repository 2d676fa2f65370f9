"""Finding and filling the Jinja templates; a user's folder overrides the shipped ones by name."""

import re
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import SandboxedEnvironment

from reliexam.errors import input_error
from reliexam.files.shipped import shipped
from reliexam.files.text import read_bytes

# Braces belong to LaTeX, so its templates (and Typst's) use << value >>, <% statement %> and <# comment #>.
_DELIMITERS: dict[str, Any] = {
    "variable_start_string": "<<", "variable_end_string": ">>", "block_start_string": "<%",
    "block_end_string": "%>", "comment_start_string": "<#", "comment_end_string": "#>",
}  # fmt: skip


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Saves a tenth of a cold start. It is in a private temporary folder, and may fail without harm."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled_templates() -> jinja2.BytecodeCache | None:
    with suppress(OSError, RuntimeError):
        return _CompiledTemplates(pattern=f"reliexam-{jinja2.__version__}-%s.cache")
    return None


@cache
def _environment(language: str, overrides: Path | None) -> jinja2.Environment:
    folders = [*([overrides / language, overrides] if overrides else []), shipped("templates") / language]
    return SandboxedEnvironment(
        loader=jinja2.FileSystemLoader(folders, encoding="utf-8-sig"),
        bytecode_cache=_compiled_templates(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        autoescape=False,  # each output has its own escaping, in its writer
        **({} if language == "html" else _DELIMITERS),
    )


def _shipped_languages() -> dict[str, str]:
    """The language of each shipped template, by its name."""
    return {path.name: path.parent.name for path in shipped("templates").glob("*/*")}


def check_overrides(overrides: Path) -> None:
    """A folder that overrides nothing is a mistake, which would otherwise pass in silence."""
    if not overridden_languages(overrides):
        names = ", ".join(sorted(_shipped_languages()))
        raise input_error(overrides, None, f"this is no folder of templates; it must hold one of {names}")


def _files_in(overrides: Path | None) -> list[Path]:
    """A user's files lie in the folder itself, or in one for their language."""
    return [*overrides.glob("*"), *overrides.glob("*/*")] if overrides else []


def overridden_languages(overrides: Path | None) -> set[str]:
    own = {path.name for path in _files_in(overrides)}
    return {language for name, language in _shipped_languages().items() if name in own}


def template_files(overrides: Path | None) -> list[Path]:
    """The templates, and the files that they mention. Their folder may hold earlier sheets too."""
    files, names = [path for path in _files_in(overrides) if path.is_file()], _shipped_languages()
    templates = [path for path in files if path.name in names]
    text = "".join(path.read_text("utf-8", errors="replace") for path in templates)
    return [path for path in files if path in templates or path.stem in text]


def template_images(overrides: Path | None) -> dict[str, bytes]:
    """Pictures beside a user's templates, such as a logo, by name."""
    return {
        path.name: read_bytes(path)
        for path in _files_in(overrides)
        if path.suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf", ".svg")
    }


def fill(language: str, name: str, overrides: Path | None, **context: Any) -> str:
    try:
        return _environment(language, overrides).get_template(name).render(**context)
    except (jinja2.TemplateError, UnicodeDecodeError, TypeError) as error:
        frames = [
            f for f in traceback.extract_tb(error.__traceback__) if not f.filename.endswith((".py", ">"))
        ]
        if overrides is None:
            raise
        reason = (
            "it is not saved as UTF-8"
            if isinstance(error, UnicodeDecodeError)
            else re.sub(r"reliexam[\w.]*\.", "", str(error))
        )
        file, line = (frames[-1].filename, frames[-1].lineno) if frames else (str(overrides), None)
        raise input_error(
            file, line, f"the template fails ({reason}); compare it with the shipped one"
        ) from None
