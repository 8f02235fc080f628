"""`yearclass show`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from yearclass.cli.printing import print_table

Source = Annotated[
    Path, typer.Argument(help="A project, or another tool's output.", metavar="SOURCE")
]


def show(
    source: Source,
    table: Annotated[
        str,
        typer.Argument(help="Such as objective, parameters, quantities or fits.", metavar="TABLE"),
    ],
    run: Annotated[
        str | None, typer.Option(help="The run. By default, the base.", metavar="NAME")
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print it as CSV, in full precision.")] = False,
) -> None:
    """Print a table of the last fit."""
    from yearclass.data import export_csv
    from yearclass.workflow.sources import holding

    fit = holding(source, table, run)
    frame = fit.table(table)
    if csv:
        typer.echo(export_csv(frame).encode(), nl=False)
        return
    typer.echo("{}, run {} ({})\n".format(*map(fit.provenance.get, ("stock", "run", "method"))))
    print_table(frame)
    if table == "objective":
        typer.echo(f"\nTotal: {frame['value'].sum():.3f}")
