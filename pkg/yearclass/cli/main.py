"""The command line. Commands import what they need when they run, so that help is instant."""

from __future__ import annotations

import sys
import warnings
from typing import Annotated

import typer

from yearclass.cli import (
    archive,
    casal,
    compare,
    ices,
    project,
    recruitment,
    report,
    results,
    running,
    samples,
)
from yearclass.errors import YearclassError

app = typer.Typer(
    help="Bayesian fish stock assessment, from tidy tables to the working-group document.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
importers = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

app.command()(project.example)
app.add_typer(importers, name="import", help="Make a project from another tool's input files.")
importers.command()(casal.casal)
importers.command()(casal.casal2)
importers.command()(ices.lowestoft)
importers.command()(ices.datras)
importers.command()(samples.samples)
app.command()(project.check)
app.command()(project.fit)
app.command()(running.run)
app.command()(results.show)
app.command()(report.report)
app.command()(compare.compare)
app.command()(recruitment.recruitment)
app.command()(archive.archive)
app.command()(project.doctor)


def _print_version(asked: bool) -> None:
    if asked:
        from yearclass.resources import VERSION

        typer.echo(f"yearclass {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run a command. What a user can mend is printed without a traceback."""
    warnings.formatwarning = lambda message, *_: f"Warning: {message}\n"  # type: ignore[assignment]
    for stream in (sys.stdout, sys.stderr):
        # A console with a narrow code page must not turn a macron into a crash.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app()
    except YearclassError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        typer.echo(
            f"Error: {place}{error.strerror or error}. Check the path and its permissions.",
            err=True,
        )
        sys.exit(1)
