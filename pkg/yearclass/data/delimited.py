"""Text split into cells at commas, semicolons, tabs, bars or runs of spaces."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from yearclass.data.grid import Grid, Row, trim
from yearclass.errors import InputError, Problem

WHITESPACE = " "
DELIMITERS = (",", ";", "\t", "|", WHITESPACE)

# A no-break space is not a separator: it groups thousands.
_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*+)"|([^ \t]+)')


def _words(lines: list[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        cells = [trim(bare or quoted) for quoted, bare in _WORD.findall(line)]
        yield Row(number, cells, line.lstrip().startswith('"'))


def _swallows_rows(lines: list[str], cells: list[str], delimiter: str) -> bool:
    """Whether a record of several lines comes from a stray quote, and not from a long note."""
    if sum(line.count('"') for line in lines) % 2:
        return True
    inner = (line for cell in cells for line in cell.split("\n")[1:])
    like_a_row = re.compile(rf"\s*[\d.]+{re.escape(delimiter)}")
    return any(like_a_row.match(line) for line in inner)


def _records(lines: list[str], delimiter: str, path: Path, careful: bool) -> Iterator[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 0
    message = "A quotation mark opens here and runs on over the rows below."
    try:
        for cells in reader:
            record = lines[start : reader.line_num]
            if careful and len(record) > 1 and _swallows_rows(record, cells, delimiter):
                raise InputError(Problem(message, "Close it or remove it.", path, start + 1))
            yield Row(start + 1, [trim(cell) for cell in cells], record[0].lstrip()[:1] == '"')
            start = reader.line_num
    except csv.Error as error:
        if careful:
            message = "A cell starts here that is too long to be part of a table."
            remedy = "Look for a quotation mark that is not closed."
            raise InputError(Problem(message, remedy, path, start + 1)) from error


def split(lines: list[str], delimiter: str, path: Path, *, careful: bool = True) -> Grid:
    """The cells of `lines`. A trial split, which is not `careful`, lets broken quoting pass."""
    rows = _words(lines) if delimiter == WHITESPACE else _records(lines, delimiter, path, careful)
    return Grid([row for row in rows if any(row.cells)], delimiter)
