"""Tables for a terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    import polars as pl

    from yearclass.workflow.importing import Imported


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value:.6g}"
    return "" if value is None else str(value)


def print_table(frame: pl.DataFrame) -> None:
    """Every row in aligned columns, leaving out those that are empty throughout."""
    columns = []
    for column in frame:
        cells = [column.name, *map(_cell, column)]
        if any(cells[1:]) or frame.is_empty():
            width = max(map(len, cells))
            numeric = column.dtype.is_numeric()
            columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    typer.echo("\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True)))


def print_imported(imported: Imported) -> None:
    """An importer's notes, and the next step."""
    for note in imported.notes:
        typer.echo(f"Note: {note}")
    typer.echo(f'Wrote {imported.folder}. Next: yearclass check "{imported.folder}"')
