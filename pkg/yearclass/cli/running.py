"""`yearclass run`."""

from __future__ import annotations

from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_table
from yearclass.cli.project import Folder


def run(
    folder: Folder,
    only: Annotated[
        list[str] | None,
        typer.Option(
            help='Do just these: studies such as "profile", runs, or "scenarios".',
            metavar="NAME,...",
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="The processors to use. By default, all.", metavar="N")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="A Dask cluster to use instead.", metavar="ADDRESS")
    ] = None,
    report: Annotated[bool, typer.Option(help="Whether to end with the report.")] = True,
    to: Annotated[
        str | None, typer.Option(help="The report's formats.", metavar="html,docx,pdf,pptx")
    ] = None,
) -> None:
    """Do everything that the project asks for, then the report. Only what changed is redone."""
    from yearclass.analysis.health import estimates, verdict

    try:
        ran = yearclass.run(
            folder,
            only=only,
            workers=workers,
            scheduler=scheduler,
            report=report,
            to=to,
            progress=True,
        )
    except KeyboardInterrupt:
        typer.echo(
            "\nStopped. What had finished is kept, and the same command carries on.", err=True
        )
        raise typer.Exit(130) from None
    print_table(ran.tasks.drop("warnings"))
    typer.echo("\n".join(["", *estimates(ran.base), verdict(ran.base).headline]))
    for name, task, _, warnings in ran.tasks.iter_rows():
        if warnings:
            typer.echo(f"Warning ({name}, {task}): {warnings}")
    for path in ran.reports:
        typer.echo(f"Wrote {path}")
    if ran.failed:
        typer.echo(
            "Error: not everything was done. The same command tries the rest again.", err=True
        )
        raise typer.Exit(1)
