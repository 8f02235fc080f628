"""`yearclass compare`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import yearclass
from yearclass.cli.printing import print_table
from yearclass.errors import YearclassError, suggest


def compare(
    sources: Annotated[
        list[str],
        typer.Argument(
            help="Projects, runs as DIR:RUN, or other tools' outputs.", metavar="SOURCE SOURCE..."
        ),
    ],
    to: Annotated[
        str | None,
        typer.Option(help="Any of html (the default), docx, pdf and pptx.", metavar="FORMATS"),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            help="The folder to write in. By default, the first project's report.", metavar="DIR"
        ),
    ] = None,
    label: Annotated[
        list[str] | None,
        typer.Option(help="A name for a source. Give one for each.", metavar="NAME"),
    ] = None,
    csv: Annotated[
        str | None,
        typer.Option(
            help="Print quantities, parameters or objective as CSV, in place of the document.",
            metavar="TABLE",
        ),
    ] = None,
) -> None:
    """Write a report that sets runs or tools side by side, with differences from the first."""
    import polars as pl

    from yearclass.data import export_csv

    compared = yearclass.compare(sources, to or ("none" if csv else "html"), output, labels=label)
    if csv:
        if csv not in compared.tables:
            raise YearclassError(
                f'A comparison has no table "{csv}". {suggest(csv, compared.tables)}'
            )
        typer.echo(export_csv(compared.tables[csv]).encode(), nl=False)
    else:
        rows = compared.tables["quantities"].filter(pl.col("quantity").is_in(["b0", "ssb"]))
        shared = rows.filter(pl.len().over("quantity", "year") > 1)
        last = shared.filter(pl.col("year").eq_missing(pl.col("year").max().over("quantity")))
        name = (
            pl.when("rescaled")
            .then(pl.format("{} over its mean", "quantity"))
            .otherwise("quantity")
        )
        shown = last.sort("quantity", maintain_order=True).select(
            name.alias("quantity"),
            "year",
            "source",
            "mode",
            "median",
            "lower",
            "upper",
            (100 * pl.col("difference")).round(2).alias("difference (%)"),
        )
        if shown.height:
            print_table(shown)
    for file in compared.files:
        typer.echo(f"Wrote {file}", err=bool(csv))
