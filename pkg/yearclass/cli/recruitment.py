"""`yearclass recruitment`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from yearclass.cli.printing import print_table

if TYPE_CHECKING:
    import polars as pl

# Francis and Fu used no shorter series.
_FEW_YEARS = 15


def _print(table: pl.DataFrame) -> None:
    rounded = (table[name].round(3) for name in ("sigma", "delta_aic", "false_uniform"))
    result = table["favours"].fill_null("discarded: " + table["discarded"]).alias("result")
    print_table(table.select("series", "curve", "n", *rounded, result))
    tested = table.drop_nulls("delta_aic")
    typer.echo(
        f"\n{(tested['delta_aic'] < 0).sum()} of {tested.height} tests favour the uniform. If all "
        f"the YCS were lognormal, {tested['false_uniform'].sum():.1f} would be expected to."
    )
    if (table["n"] < _FEW_YEARS).any():
        typer.echo(f"With fewer than {_FEW_YEARS} years the test is often wrong.")


def recruitment(
    files: Annotated[
        list[Path], typer.Argument(help="Tables of year, ssb and recruits.", metavar="FILE...")
    ],
    recruit_age: Annotated[
        int | None,
        typer.Option(help="Years from spawning to recruitment, in place of a recruit_age column."),
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Print the whole table as CSV.")] = False,
    plots: Annotated[
        Path | None, typer.Option(help="Write the plots into this folder.", metavar="DIR")
    ] = None,
    tables: Annotated[
        list[str] | None,
        typer.Option(help="How to read the files, as in 'missing = [-999]'.", metavar="SETTING"),
    ] = None,
) -> None:
    """Fit stock-recruit curves, and test whether year-class strengths are lognormal or uniform."""
    from yearclass.data import export_csv, settings_by_flag, table_options
    from yearclass.workflow.recruitment import recruitment as run

    with settings_by_flag():
        result = run(files, recruit_age=recruit_age, tables=table_options("\n".join(tables or ())))
    if csv:
        typer.echo(export_csv(result.table), nl=False)
    else:
        _print(result.table)
    if plots:
        typer.echo(f"Wrote {len(result.save_charts(plots))} plots into {plots}.", err=csv)
    elif not csv:
        typer.echo("Add --plots DIR for the plots.")
