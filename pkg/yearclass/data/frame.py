"""Columns of cells as a typed frame, with every fault in them found at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from yearclass.data import limits
from yearclass.data.columns import Column
from yearclass.data.layout import Layout
from yearclass.data.numbers import Notation, notations
from yearclass.data.options import TableOptions
from yearclass.data.values import BadCell, convert
from yearclass.errors import Problem

_TYPES = {"integer": pl.Int64, "year": pl.Int64, "number": pl.Float64}


@dataclass(frozen=True)
class Cells:
    """The text of one column of the result, and the heading that each cell stood under."""

    texts: list[str]
    headings: list[str]
    in_header: bool = False
    """Whether the cells are themselves headings, as the labels of a wide table are."""


def gather(layout: Layout, sources: Sequence[tuple[int, int]]) -> Cells:
    """The cells at each (row, column) of a layout."""
    texts = [layout.rows[row].cells[at] for row, at in sources]
    return Cells(texts, [layout.header.cells[at] for _, at in sources])


class FrameBuilder:
    """Converts cells column by column, keeping the problems."""

    def __init__(self, layout: Layout, rows: Sequence[int], options: TableOptions) -> None:
        self.layout, self.options = layout, options
        self.lines = [layout.rows[row].line for row in rows]
        self.problems: list[Problem] = []

    def _convert(self, column: Column, cells: Cells, notation: Notation) -> pl.Series:
        values: dict[str, float | str | None] = {}
        faults: dict[str, BadCell] = {}
        for text in set(cells.texts):
            # A workbook's numbers and parsed headings have a point, whatever the locale.
            stored = text in self.layout.stored or (cells.in_header and "," not in text)
            try:
                own = Notation(".") if stored else notation
                values[text] = convert(text, column, own, self.options)
            except BadCell as fault:
                faults[text] = fault
        told = set()
        for line, text, heading in zip(self.lines, cells.texts, cells.headings, strict=True):
            if (bad := faults.get(text)) and not (bad.general and bad.remedy in told):
                told.add(bad.remedy)
                line = self.layout.header.line if cells.in_header else line
                place = f'column "{heading or column.name}"'
                problem = Problem(bad.message, bad.remedy, self.layout.path, line, place)
                self.problems.append(problem)
        dtype = _TYPES.get(column.kind, pl.String)
        return pl.Series(column.name, [values.get(text) for text in cells.texts], dtype)

    def build(self, columns: Sequence[Column], cells: dict[str, Cells]) -> pl.DataFrame:
        """The columns and `line`. A column without cells is null, and so is a faulty cell."""
        numeric = [column.name for column in columns if column.numeric and column.name in cells]
        texts = [
            set() if cells[name].in_header else set(cells[name].texts) - self.layout.stored
            for name in numeric
        ]
        found = notations(texts, self.layout.delimiter, self.options.decimal)
        notation = dict(zip(numeric, found, strict=True))
        series = [
            self._convert(column, cells[column.name], notation.get(column.name, Notation(".")))
            if column.name in cells
            else pl.Series(
                column.name, [None] * len(self.lines), _TYPES.get(column.kind, pl.String)
            )
            for column in columns
        ]
        frame = pl.DataFrame([*series, pl.Series("line", self.lines, pl.Int64)])
        for column in columns:
            if column.kind == "year":
                self.check_count(frame[column.name], limits.MAX_YEARS, "years")
        return frame

    def check_count(self, values: pl.Series, most: int, what: str) -> None:
        """Record a problem if there are more different values than the limit."""
        if (count := values.n_unique()) > most:
            message = f"The table has {count} different {what}, and the limit is {most}."
            self.problems.append(Problem(message, "Check the column.", self.layout.path))

    def check_unique(self, frame: pl.DataFrame, keys: Sequence[str]) -> None:
        """Record each line that repeats the keys of an earlier one."""
        if not keys or not frame.select(keys).is_duplicated().any():
            return
        # A faulty key is null, and would seem to repeat another.
        faulty = {problem.line for problem in self.problems}
        labels_faulty = self.layout.header.line in faulty
        first: dict[tuple[object, ...], int] = {}
        told = set()
        for *values, line in frame.select(*keys, "line").iter_rows():
            if None in values and (labels_faulty or line in faulty):
                continue
            key = tuple(values)
            if key in first and line not in told:
                pairs = zip(keys, values, strict=True)
                named = ", ".join(f"{name} {value}" for name, value in pairs if value is not None)
                where = "this line" if first[key] == line else f"line {first[key]}"
                message = f"A duplicate: {named or 'the row'} is already given on {where}."
                self.problems.append(Problem(message, "Keep one of them.", self.layout.path, line))
                told.add(line)
            first.setdefault(key, line)
