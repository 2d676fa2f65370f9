import os
import textwrap
from itertools import groupby
from pathlib import Path

import click

from reliexam.api import catalogue
from reliexam.cli import options
from reliexam.errors import input_error
from reliexam.files.atomic import write_atomically


def print_or_write(text: str, output: Path | None) -> None:
    if output is None:
        click.echo(text, nl=False)
    elif os.path.exists(os.path.realpath(output)):  # `new/../quiz.yaml` would exist once `new` was made
        raise input_error(output, None, "this file exists already; choose another name")
    else:
        click.echo(write_atomically(output, text))


@click.command()
@click.argument("example", default=catalogue.STARTER)
@options.new_file
@click.option("--list", "listing", is_flag=True, help="Name the examples.")
def new(example: str, output: Path | None, listing: bool) -> None:
    """Print a starter spec, or one of the examples."""
    print_or_write("\n".join(catalogue.examples()) + "\n" if listing else catalogue.new(example), output)
    if data := catalogue.data_file(example):
        if output is None:
            click.echo(f"This example reads {data.name}; with -o FILE, that is written too.", err=True)
        else:
            print_or_write(data.read_text(encoding="utf-8"), output.with_name(data.name))


@click.command()
@click.argument("word", default="")
@click.option("--rules", is_flag=True, help="List the rules that `references` can label.")
def queries(word: str, rules: bool) -> None:
    """List the model types and queries; with a word, describe those that mention it."""
    from reliexam.spec.reference import rule_names

    if rules:
        click.echo("\n".join(f"{key}: {reason}" for key, reason in rule_names(word).items()))
        return
    found = catalogue.queries(word)
    if not found:
        click.echo(f"Nothing mentions '{word}'; `reliexam queries` lists everything.")
    for topic, entries in groupby(found, lambda entry: entry["topic"]):
        click.secho(f"\n{topic.upper()}", bold=True)
        for entry in entries:
            text = entry["text"] if word else textwrap.fill(entry["text"].partition("\n\n")[0], 100)
            click.echo(f"  {click.style(entry['usage'], bold=True)}\n{textwrap.indent(text, ' ' * 6)}")


@click.command()
def schema() -> None:
    """Print a JSON Schema of specs, for completion and checks in an editor."""
    options.print_json(catalogue.schema())
