"""The command line: thin commands over the Python API."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from reliexam.cli.authoring import new, queries, schema
from reliexam.cli.build import build
from reliexam.cli.check import blank, check
from reliexam.cli.serve import serve
from reliexam.cli.solve import solve
from reliexam.errors import InputError, internal_error, system_error

BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 3, 130


def _discard_output() -> None:
    """Python flushes both streams on leaving, and would report a failed one with a traceback."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def _reporting_system_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if os.environ.get("RELIEXAM_DEBUG"):
            raise
        with suppress(OSError):
            click.echo(f"reliexam: {system_error(error)}", err=True)
        _discard_output()
        sys.exit(BAD_INPUT)


class _Commands(click.Group):
    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        with _reporting_system_errors():  # --help and --version print from here
            return super().parse_args(context, args)

    @_reporting_system_errors()
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except InputError as error:
            click.echo(error, err=True)
            context.exit(BAD_INPUT)
        except KeyboardInterrupt:
            context.exit(INTERRUPTED)
        except (click.ClickException, click.exceptions.Exit, click.Abort, OSError):
            raise
        except Exception as error:
            if os.environ.get("RELIEXAM_DEBUG"):
                raise
            click.echo(internal_error(error), err=True)
            context.exit(INTERNAL_ERROR)


@click.group(
    cls=_Commands,
    commands=[build, solve, check, blank, serve, new, queries, schema],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="reliexam")
def main() -> None:
    """Worked, verified solutions for reliability engineering and quality control."""
    # The matrices are small, so idle BLAS threads would only take cores from other sheets.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # importing sympy makes many objects and little garbage
    atexit.register(gc.freeze)  # and there is no need to collect them all on leaving
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe would otherwise refuse λ
            stream.reconfigure(encoding="utf-8", errors="replace")
