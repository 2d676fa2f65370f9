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
    if as_json:
        solved = solving.solve(spec, variant=variant, seed=seed)
        options.print_json(
            {"answers": solved.answers, "conditions": solved.conditions, "steps": solved.steps}
        )
    else:
        from reliexam.render.formats.terminal import as_text

        click.echo(as_text(solving.solution_of(spec, variant, seed)))
