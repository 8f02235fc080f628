"""`yearclass import lowestoft` and `datras`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_imported
from yearclass.cli.project import NewFolder


def lowestoft(
    source: Annotated[
        Path, typer.Argument(help="The folder of the files, or their index file.", metavar="SOURCE")
    ],
    folder: NewFolder,
) -> None:
    """An age project, from an ICES stock's Lowestoft (VPA suite or SAM) files."""
    print_imported(yearclass.import_lowestoft(source, folder))


def datras(
    source: Annotated[
        Path, typer.Argument(help="An exchange file, or a zip or folder of them.", metavar="SOURCE")
    ],
    folder: NewFolder,
    species: Annotated[
        str | None,
        typer.Option(help="Its code, or several with commas between.", metavar="CODE"),
    ] = None,
    quarter: Annotated[int | None, typer.Option(help="The quarter.", metavar="N")] = None,
    per: Annotated[
        str, typer.Option(help="Catch for each km2 swept, or each hour.", metavar="km2|hour")
    ] = "km2",
    weight: Annotated[
        tuple[float, float] | None,
        typer.Option(help="Grams = A cm^B. By default, from the weighed fish.", metavar="A B"),
    ] = None,
) -> None:
    """A survey-only length project, from DATRAS exchange files."""
    print_imported(
        yearclass.import_datras(
            source, folder, species=species, quarter=quarter, per=per, weight=weight
        )
    )
