"""`yearclass import samples`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_imported
from yearclass.cli.project import NewFolder


def _heading(of: str) -> typer.models.OptionInfo:
    return typer.Option(help=f"The heading of {of}.", metavar="HEADING")


def samples(
    source: Annotated[Path, typer.Argument(help="A table of aged fish.", metavar="FILE")],
    folder: NewFolder,
    age: Annotated[list[str] | None, _heading("the ages. Repeat it for each reader")] = None,
    length: Annotated[str | None, _heading("the lengths")] = None,
    sex: Annotated[str | None, _heading("the sexes")] = None,
    year: Annotated[str | None, _heading("the years of capture")] = None,
    fish: Annotated[str | None, _heading("what ties together the readings of a fish")] = None,
    length_units: Annotated[
        str | None, typer.Option(help="By default, from the heading.", metavar="UNITS")
    ] = None,
    name: Annotated[str | None, typer.Option(help="The stock's name.", metavar="TEXT")] = None,
    method: Annotated[
        str,
        typer.Option(
            help="The base's model: length-at-age, individual-linf or age-at-length.",
            metavar="MODEL",
        ),
    ] = "length-at-age",
    tables: Annotated[
        list[str] | None,
        typer.Option(
            help="""A setting of [tables], such as 'sex_codes = { 1 = "male", 2 = "female" }'.""",
            metavar="SETTING",
        ),
    ] = None,
) -> None:
    """A growth project, from a table of aged fish. Usual headings need no flags."""
    imported = yearclass.import_samples(
        source,
        folder,
        age=age,
        length=length,
        sex=sex,
        year=year,
        fish=fish,
        length_units=length_units,
        name=name,
        method=method,
        tables="\n".join(tables or ()),
    )
    print_imported(imported)
