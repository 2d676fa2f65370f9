"""Compiling with pdflatex, with no shell escape and no file access outside the sheet's folder."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from reliexam.render.errors import EngineError

SECONDS = 120
NEEDED_FILES = ("lmodern.sty", "amsmath.sty", "amssymb.sty", "geometry.sty", "booktabs.sty", "graphicx.sty")


@cache
def latex_is_installed() -> bool:
    """Whether pdflatex is there, with the packages that the templates load."""
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        return False
    try:
        found = subprocess.run(["kpsewhich", *NEEDED_FILES], capture_output=True, timeout=30, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return len(found.stdout.splitlines()) == len(NEEDED_FILES)


def _first_error(log: str) -> str:
    found = re.search(r"(?ms)^!.*?(?:^l\.\d+[^\n]*|\n\n)", log)
    return found[0].strip() if found else log[-400:].strip() or "it printed nothing"


def compile_latex(source: str, files: Mapping[str, bytes]) -> tuple[bytes, list[str]]:
    """The PDF, and a warning for each line that runs into the margin."""
    if not shutil.which("pdflatex"):
        raise EngineError("pdflatex is not installed; install TeX, or use --engine typst")
    with tempfile.TemporaryDirectory(prefix="reliexam-") as scratch:
        folder = Path(scratch)
        for name, content in {**files, "sheet.tex": source.encode("utf-8")}.items():
            (folder / name).write_bytes(content)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "sheet.tex"]
        environment = os.environ | {"openin_any": "p", "openout_any": "p", "max_print_line": "1000"}
        try:
            done = subprocess.run(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise EngineError(f"pdflatex did not finish ({error}); try --engine typst") from None
        log = (done.stdout + done.stderr).decode("utf-8", "replace")
        if done.returncode or not (folder / "sheet.pdf").exists():
            raise EngineError(f"pdflatex failed; mend this, or use --engine typst:\n{_first_error(log)}")
        overfull = re.findall(r"Overfull \\hbox \(([\d.]+)pt too wide\).*?lines? (\d+)", log)
        warnings = [
            f"line {line} of the .tex runs {points} pt into the margin"
            for points, line in overfull
            if float(points) > 1
        ]
        return (folder / "sheet.pdf").read_bytes(), warnings
