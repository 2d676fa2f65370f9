import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from reliexam.api.building import ENGINES, FORMATS, build_sheets, conflict
from reliexam.cli import options
from reliexam.errors import InputError

LONGEST_LISTING = 40


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    # Without a refresh thread, since the workers are forked.
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("Building", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def _build_once(specs: tuple[Path, ...], **settings: Any) -> None:
    def on_waiting() -> None:
        click.echo(f"Waiting for another build in {settings['output']} to finish.", err=True)

    with _progress_bar() as progress:
        built = build_sheets(specs, progress=progress, on_waiting=on_waiting, **settings)
    if len(built.files) > LONGEST_LISTING:
        click.echo(f"{len(built.files)} files in {settings['output']}")
    elif built.files:
        click.echo("\n".join(map(str, built.files)))
    for warning in built.warnings:
        click.echo(f"warning: {warning}", err=True)
    if built.problems:
        raise InputError(built.problems)


@click.command()
@click.argument("specs", nargs=-1, required=True, type=Path, metavar="SPEC_OR_FOLDER...")
@click.option(
    "-o", "--output", default="build", type=Path, metavar="DIR", help="Where to write.  [default: build]"
)
@click.option("--paper", is_flag=True, help="Also write the questions without answers.")
@click.option(
    "--engine", default="auto", type=click.Choice(ENGINES, False), help="auto: LaTeX if it works here."
)
@click.option("--format", default="pdf", type=click.Choice(FORMATS, False), help="A PDF comes with its .tex.")
@click.option(
    "--templates", type=Path, metavar="DIR", help="Your templates, which override the shipped ones."
)
@click.option("--variants", type=int, metavar="N", help="Build N numbered variants.")
@click.option(
    "--roster", type=Path, metavar="FILE", help="Build a variant for each student of a CSV or xlsx file."
)
@options.seed
@click.option(
    "-j",
    "--jobs",
    default=_cores,
    type=click.IntRange(1, 256),
    metavar="J",
    help="Processes; by default, one for each core.",
)
@click.option("--merge", is_flag=True, help="Also write one PDF to print, each sheet on a fresh leaf.")
@click.option("--watch", is_flag=True, help="Build again whenever a file is saved.")
def build(specs: tuple[Path, ...], watch: bool, **settings: Any) -> None:
    """Write the sheets of specs, or of folders of specs."""
    if fault := conflict(settings["variants"], settings["roster"], settings["merge"], settings["format"]):
        raise click.UsageError(fault)
    if not watch:
        _build_once(specs, **settings)
        return
    from reliexam.batch.watch import saves

    for _ in saves([*specs, *filter(None, (settings["roster"], settings["templates"]))]):
        try:
            _build_once(specs, **settings)
        except InputError as error:
            click.echo(error, err=True)
        click.echo("Watching for changes; Ctrl-C stops.", err=True)
