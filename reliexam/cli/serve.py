from pathlib import Path
from typing import Any

import click

from reliexam.api import serving
from reliexam.cli import options


@click.command()
@click.argument("specs", nargs=-1, type=Path, metavar="[SPEC_OR_FOLDER]...")
@click.option("--host", default=serving.LOOPBACK, show_default=True, help="0.0.0.0 lets other machines in.")
@click.option("--port", default=serving.PORT, show_default=True, type=click.IntRange(0, 65535))
@click.option("--reveal", is_flag=True, help="Let students see the right answers and the worked solutions.")
@options.seed
def serve(specs: tuple[Path, ...], **settings: Any) -> None:
    """Serve a page on which students check their work."""
    serving.serve(specs, **settings)
