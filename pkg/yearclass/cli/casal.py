"""`yearclass import casal` and `casal2`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_imported
from yearclass.cli.project import NewFolder


def casal(
    source: Annotated[
        Path, typer.Argument(help="The model's folder, or its population.csl.", metavar="SOURCE")
    ],
    folder: NewFolder,
) -> None:
    """An age project, from CASAL's population, estimation and output files."""
    print_imported(yearclass.import_casal(source, folder))


def casal2(
    source: Annotated[
        Path, typer.Argument(help="The model's folder, or its config.csl2.", metavar="SOURCE")
    ],
    folder: NewFolder,
) -> None:
    """An age project, from a Casal2 configuration and the files that it includes."""
    print_imported(yearclass.import_casal2(source, folder))
