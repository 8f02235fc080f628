"""A table of named columns, long or wide."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from yearclass.data.columns import Column
from yearclass.data.frame import Cells, FrameBuilder, gather
from yearclass.data.headings import Headings, count_named
from yearclass.data.layout import find_layout, refuse
from yearclass.data.options import TableOptions
from yearclass.data.values import is_missing


def read_table(
    path: Path | str,
    columns: Sequence[Column],
    options: TableOptions | None = None,
    unique: Sequence[str] = (),
    wide: tuple[str, str] | None = None,
) -> pl.DataFrame:
    """The `columns` of a file, typed and in its row order, with the `line` that each row is on.

    No two rows may share their values of `unique`. With `wide=("fishery", "catch")`, a file that
    has neither of those columns is read as having a column of catches for each fishery, and a
    missing cell there gives no row. Other columns are ignored, unless one looks like a misspelling
    of a column that is absent. Raises `InputError` with every problem found.
    """
    settings = options or TableOptions()
    layout = find_layout(Path(path), lambda row: count_named(columns, row, settings), settings)
    headings = Headings(layout, columns, settings)
    spare = headings.spare()
    rows = list(range(len(layout.rows)))
    cells = {}
    if wide and spare and headings.found.keys().isdisjoint(wide):
        headings.check_unheaded()
        headings.check_absent([column for column in columns if column.name not in wide], spare)
        sources = [
            (row, at)
            for row in rows
            for at in spare
            if not is_missing(layout.rows[row].cells[at], settings)
        ]
        if not sources:
            headings.add(f"Every {wide[1]} is missing.", "Add the data.")
        rows = [row for row, _ in sources]
        values = gather(layout, sources)
        cells = {wide[0]: Cells(values.headings, values.headings, in_header=True), wide[1]: values}
    else:
        headings.check_absent(columns, spare)
    for name, at in headings.found.items():
        cells[name] = gather(layout, [(row, at) for row in rows])
    builder = FrameBuilder(layout, rows, settings)
    frame = builder.build(columns, cells)
    if not headings.problems:
        builder.check_unique(frame, unique)
    refuse(headings.problems + builder.problems)
    return frame
