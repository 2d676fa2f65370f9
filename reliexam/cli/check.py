from pathlib import Path
from typing import TYPE_CHECKING

import click

from reliexam.api import checking
from reliexam.cli import options
from reliexam.cli.authoring import print_or_write
from reliexam.files.inputs import check_not_input, protecting

if TYPE_CHECKING:
    from reliexam.checker import Report

NOT_ALL_CORRECT = 1
_LOOKS = {
    "ok": ("✓", "green"), "rounded": ("≈", "green"), "follows": ("↳", "yellow"), "wrong": ("✗", "red"),
    "unreadable": ("?", "magenta"), "undecided": ("?", "magenta"), "text": (" ", None),
}  # fmt: skip


def _print(report: "Report") -> None:
    from reliexam.render.formats.terminal import maths_text

    indent = " " * 19
    for block in report.blocks:
        verdict = block.verdict if block.attempted else "not attempted"
        error = f", first at line {block.first_error}" if block.first_error else ""
        click.secho(f"{block.name or 'work'}: {verdict}{error}", bold=True)
        for line in block.lines:
            sign, colour = _LOOKS[line.verdict]
            click.echo(
                f"{line.line:>4}  {click.style(f'{sign} {line.verdict:<10}', fg=colour)} {line.text.strip()}"
            )
            if line.latex:
                click.secho(f"{indent}read as  {maths_text(line.latex)}", dim=True)
            if line.message:
                click.echo(f"{indent}{line.message}")
        click.echo(f"  {block.message}\n" if block.message else "")


@click.command()
@click.argument("work", type=Path, metavar="WORK_OR_FOLDER")
@click.option("--spec", type=Path, help="The problem, to check the answers as well as the steps.")
@options.as_json
@click.option("--reveal", is_flag=True, help="Show the right answer beside a wrong one.")
@options.variant
@click.option(
    "--roster",
    type=Path,
    metavar="FILE",
    help="For a folder: check each file against the variant of the id in its name.",
)
@options.seed
@click.option(
    "-o",
    "--output",
    default="build/verdicts.csv",
    type=Path,
    metavar="CSV",
    show_default=True,
    help="For a folder: where the verdicts go.",
)
def check(
    work: Path,
    spec: Path | None,
    as_json: bool,
    reveal: bool,
    variant: str | None,
    roster: Path | None,
    seed: str,
    output: Path,
) -> None:
    """Give a verdict on each line of a derivation, or one table for a folder of them."""
    if (variant or roster) and not spec:
        raise click.UsageError("--variant and --roster need --spec")
    if work.is_dir():
        from reliexam.checker import verdict_rows
        from reliexam.files.spreadsheet import write_csv

        with protecting(checking.inputs_of_folder(work, spec, roster)):
            check_not_input(output)
        reports, answers = checking.reports_on_folder(work, spec, roster, variant, seed)
        path = write_csv(output, verdict_rows(reports, answers))
        data = {name: {"problem": r} if isinstance(r, str) else r.as_data() for name, r in reports.items()}
        if as_json:
            options.print_json({"submissions": data})
        else:
            click.echo(path)
        correct = all(not isinstance(report, str) and report.correct for report in reports.values())
    else:
        if roster:
            raise click.UsageError("--roster is for a folder; for one file, give --student ID")
        report = checking.report_on(work, spec, reveal, variant, seed)
        correct = report.correct
        if as_json:
            options.print_json(report.as_data())
        else:
            _print(report)
    raise click.exceptions.Exit(0 if correct else NOT_ALL_CORRECT)


@click.command()
@click.argument("spec", type=Path)
@options.new_file
def blank(spec: Path, output: Path | None) -> None:
    """Print a work file with a heading for each of a spec's answers."""
    print_or_write(checking.blank(spec), output)
