"""A file's cells as text, before any of them has a meaning."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from yearclass.data import limits
from yearclass.errors import InputError, Problem

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u00ad"))


class Row(NamedTuple):
    """The trimmed cells of one record, and the line or sheet row on which it starts."""

    line: int
    cells: list[str]
    quoted: bool = False
    """Whether the first cell was in quotes, as R's row names are."""


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, in one way of splitting a file or in one of its sheets."""

    rows: list[Row]
    delimiter: str | None = None
    """None for a workbook or a typed table."""
    sheet: str = ""
    stored: frozenset[str] = frozenset()
    """The cells that the file holds as numbers, which have a decimal point in any locale."""


def trim(cell: str) -> str:
    """A cell without the spaces around it, or characters that cannot be seen."""
    return (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()


def number_rows(records: Iterable[Iterable[str]]) -> list[Row]:
    """Rows numbered from 1, without the empty ones."""
    rows = (Row(line, [trim(cell) for cell in cells]) for line, cells in enumerate(records, 1))
    return [row for row in rows if any(row.cells)]


def check_size(rows: int, columns: int, path: Path) -> None:
    """Refuse a table with more cells than the limit."""
    if rows * columns > limits.MAX_CELLS:
        message = f"The table has {rows} rows and {columns} columns."
        remedy = f"The limit is {limits.MAX_CELLS} cells: delete those that are not needed."
        raise InputError(Problem(message, remedy, path))
