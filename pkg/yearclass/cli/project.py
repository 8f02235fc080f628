"""`yearclass example`, `check`, `fit` and `doctor`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_table
from yearclass.cli.report import print_checklist

Folder = Annotated[Path, typer.Argument(help="The project's folder.", metavar="DIR")]
NewFolder = Annotated[
    Path, typer.Argument(help="A new or empty folder for the project.", metavar="DIR")
]
Engine = Annotated[
    str | None, typer.Option(help="What runs the Stan program.", metavar="embedded|cmdstan")
]
Seed = Annotated[int | None, typer.Option(help="The seed, in place of the project's.", metavar="N")]


def example(
    name: Annotated[
        str,
        typer.Argument(
            help="An age, a length or a growth model.", metavar="hake|whiting|toothfish"
        ),
    ],
    folder: NewFolder,
) -> None:
    """Write a worked project, whose observations are simulated."""
    yearclass.example(name, folder)
    typer.echo(f'Wrote the {name} example into {folder}. Next: yearclass run "{folder}"')


def check(folder: Folder) -> None:
    """Report every problem in a project's inputs at once, and what its report still lacks."""
    checked = yearclass.check(folder)
    print_table(checked.runs)
    for note in checked.notes:
        typer.echo(f"Note: {note}")
    print_checklist(checked.checklist)
    typer.echo("\nNo problems were found in the inputs.")


def fit(
    folder: Folder,
    mode: Annotated[bool, typer.Option("--mode", help="Stop at the mode (the MPD).")] = False,
    at: Annotated[
        str | None,
        typer.Option(
            help='Only evaluate, at a CASAL parameter file, a CSV, or "start".', metavar="FILE"
        ),
    ] = None,
    run: Annotated[
        str, typer.Option(help="A scenario, or a name to store the fit under.", metavar="NAME")
    ] = "base",
    engine: Engine = None,
    seed: Seed = None,
) -> None:
    """Find the mode, and then sample the posterior."""
    from yearclass.analysis.health import summary

    result = yearclass.fit(folder, run, mode=mode, at=at, engine=engine, seed=seed, progress=True)
    typer.echo("\n".join(summary(result)))


def doctor() -> None:
    """Say which engines, renderers and R were found, and how to get the rest."""
    typer.echo("\n".join(yearclass.doctor()))
