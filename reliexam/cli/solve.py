from pathlib import Path

import click

from reliexam.api import solving
from reliexam.cli import options


@click.command()
@click.argument("spec", type=Path)
@options.as_json
@options.variant
@options.seed
def solve(spec: Path, as_json: bool, variant: str | None, seed: str) -> None:
    """Print the worked solution of a spec."""
    solution = solving.solution_of(spec, variant, seed)
    if as_json:
        from reliexam.solver.export import solution_data

        options.print_json(solution_data(solution))
    else:
        from reliexam.render.formats.terminal import as_text

        click.echo(as_text(solution))
