"""The embedded engine: it sets sheets where there is no TeX, and draws the diagrams for every output."""

import threading
from functools import cache
from pathlib import Path
from typing import Any, Literal

from reliexam.render.errors import EngineError

# Latin, Greek, Cyrillic and common signs, all of which the embedded fonts have.
_EMBEDDED = ((0, 0x17F), (0x391, 0x3A1), (0x3A3, 0x3CE), (0x400, 0x45F), (0x2010, 0x2026), (0x20AC, 0x20AC))
_lock = threading.Lock()


@cache
def _compiler(system_fonts: bool) -> Any:
    import typst

    return typst.Compiler(font_paths=typst.Fonts(include_system_fonts=system_fonts))


def _run(source: str, system_fonts: bool, **options: Any) -> Any:
    with _lock:
        return _compiler(system_fonts).compile(source.encode("utf-8"), **options)


@cache
def _has_glyph(character: str, system_fonts: bool) -> bool:
    if any(first <= ord(character) <= last for first, last in _EMBEDDED):
        return True
    try:  # PDF/A forbids the missing-glyph box, so the engine itself gives the verdict
        _run(f'#"\\u{{{ord(character):x}}}"', system_fonts, format="pdf", pdf_standards=["a-2b"], timestamp=0)
    except RuntimeError:
        return False
    return True


def has_glyph(character: str) -> bool:
    return _has_glyph(character, False) or _has_glyph(character, True)


def compile_typst(source: str, format: Literal["pdf", "svg"] = "pdf", root: Path | None = None) -> bytes:
    """`root` is the only folder that the document can read."""
    # Searching the system's fonts is slow, and makes the result depend on the machine.
    system_fonts = not all(_has_glyph(character, False) for character in set(source))
    try:
        return _run(source, system_fonts, format=format, root=root and root.resolve(), pdf_tags=False)
    except RuntimeError as error:
        raise EngineError(
            f"the embedded engine failed: {getattr(error, 'diagnostic', '') or error}"
        ) from None
