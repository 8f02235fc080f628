"""Where the table is in a file: its sheet or delimiter, its header, and the rows beneath."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from yearclass.data import limits
from yearclass.data.columns import fold
from yearclass.data.delimited import DELIMITERS, WHITESPACE, split
from yearclass.data.grid import Grid, Row, check_size
from yearclass.data.options import TableOptions
from yearclass.data.text import check_western, decode, read_bytes
from yearclass.data.typed import typed_grids
from yearclass.errors import InputError, Problem, suggest

Score = Callable[[list[str]], int]
"""How many of the columns that a reader wants are named in a row."""

_MOST_PROBLEMS = 20
_TRIAL_ROWS = 20
# What R, readr and pandas call a column of row names once it has been read and written again.
_ROW_NAMES = re.compile(r"X|X\.\d|\.\.\.1|Unnamed: \d+|__index_level_0__|row\.?names?")


@dataclass(frozen=True)
class Layout:
    """A header, and rows that each have a cell for every heading. Row names are headed ""."""

    path: Path
    header: Row
    rows: list[Row]
    delimiter: str | None
    stored: frozenset[str]


def refuse(problems: list[Problem]) -> None:
    """Raise the problems, if there are any, in line order and with a long list cut short."""
    problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)
    if len(problems) > _MOST_PROBLEMS + 1:
        more = f"There are {len(problems) - _MOST_PROBLEMS} more problems in this file."
        problems = [*problems[:_MOST_PROBLEMS], Problem(more, file=problems[0].file)]
    if problems:
        raise InputError(*problems)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _rank(grid: Grid, score: Score) -> tuple[tuple[int, int, int], int]:
    """The merit of the likeliest header in a grid, and its position."""

    def merit(position: int) -> tuple[int, int, int]:
        row, below = grid.rows[position], grid.rows[position + 1 : position + 1 + _TRIAL_ROWS]
        named = score(row.cells)
        # A title that mentions the columns is followed by the header, and not by numbers.
        heads_numbers = bool(below) and not score(below[0].cells) >= named > 0
        even = sum(len(other.cells) - len(row.cells) in (0, 1) for other in below)
        exact = sum(len(other.cells) == len(row.cells) for other in below)
        return named, heads_numbers, (even + exact) * (1 + (len(row.cells) > 1))

    positions = range(min(len(grid.rows), limits.MAX_TITLE_ROWS + 1))
    best = max(positions, key=merit, default=None)
    return ((0, 0, 0), 0) if best is None else (merit(best), best)


def _choose_sheet(grids: list[Grid], score: Score, sheet: str | None, path: Path) -> Grid:
    if sheet is not None and any(grid.sheet for grid in grids):
        named = [grid for grid in grids if grid.sheet.strip().lower() == sheet.strip().lower()]
        if not named:
            remedy = suggest(sheet, (grid.sheet for grid in grids))
            raise InputError(Problem(f'There is no sheet "{sheet}".', remedy, path))
        return named[0]
    scored = [(_rank(grid, score)[0][0], grid) for grid in grids if grid.rows]
    most = max((named for named, _ in scored), default=0)
    # A sheet that lacks only an optional column could be the one that is meant.
    likely = [grid for named, grid in scored if named >= min(most, 2)]
    if len(likely) > 1:
        names = ", ".join(f'"{grid.sheet}"' for grid in likely)
        remedy = f'Choose one with `sheet = "{likely[0].sheet}"` under [tables].'
        raise InputError(Problem(f"The table could be in any of the sheets {names}.", remedy, path))
    return likely[0] if likely else Grid([])


def _load(path: Path, score: Score, options: TableOptions) -> Grid:
    content = read_bytes(path)
    grids = typed_grids(content, path, options.sheet)
    if grids is not None:
        return _choose_sheet(grids, score, options.sheet, path)
    text = decode(content, path, options.encoding)
    if not options.encoding:
        check_western(content, path)
    lines = text.split("\n")
    start = lines[: 2 * limits.MAX_TITLE_ROWS + _TRIAL_ROWS]
    start = [line[:50_000] for line in start]

    def merit(mark: str) -> tuple[int, ...]:
        grid = split(start, mark, path, careful=False)
        (named, heads_numbers, even), position = _rank(grid, score)
        # Split at spaces, "Catch (t)" or a title names a column too, but no row below matches it.
        tabular = even > 0 and len(grid.rows[position].cells) > 1
        return tabular, named, heads_numbers, even

    delimiter = max(DELIMITERS, key=merit)
    check_size(len(lines), text.count(delimiter) // len(lines) + 1, path)
    return split(lines, delimiter, path)


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    if row.quoted or not first.startswith("#") or first.upper() == "#N/A":
        return False
    return first[1:2] in ("", " ", "#") or _filled(row) == 1


def _has_unheaded_row_names(header: Row, rows: list[Row], delimiter: str | None) -> bool:
    """Whether each row starts with a name that has no heading, as from R's `write.table`."""
    if any(len(row.cells) != len(header.cells) + 1 for row in rows):
        return False
    names = [row.cells[0] for row in rows]
    if len(set(names)) < len(names):
        return False
    if all(row.quoted for row in rows) and any(row.cells[-1] for row in rows):
        return True
    # Unquoted, the extra cell may as well be the end of a number that holds the delimiter.
    if not all(re.fullmatch(r"[0-9]{1,7}", name) for name in names):
        return False
    if delimiter == ",":
        years = all(re.fullmatch(r"[0-9]{4}", row.cells[1]) for row in rows)
        return names[0] == "1" and years
    return int(names[0]) < 1000 and any(row.cells[-1] for row in rows)


def _ragged(row: Row, width: int, delimiter: str | None, path: Path) -> Problem:
    remedy = "Give every column a heading."
    if delimiter == WHITESPACE:
        remedy = "Write NA for a missing value, and put quotes around text that has spaces."
    elif delimiter == ",":
        remedy = "Put quotes around a number or text that has a comma, and head every column."
    message = f"The row has {len(row.cells)} cells, but the header has {width}."
    return Problem(message, remedy, path, row.line)


def find_layout(path: Path, score: Score, options: TableOptions) -> Layout:
    """Open a table whose header is the row with the best `score`."""
    grid = _load(path, score, options)
    if not grid.rows:
        raise InputError(Problem("The file is empty.", "It needs a header and rows.", path))
    (named, _, _), position = _rank(grid, score)
    if not named:
        position = next((at for at, row in enumerate(grid.rows) if _filled(row) > 1), 0)
    header = grid.rows[position]
    repeated = [fold(cell) for cell in header.cells]
    rows = [
        row
        for row in grid.rows[position + 1 :]
        if not _is_comment(row)
        and not (row.cells[0] == header.cells[0] and [fold(c) for c in row.cells] == repeated)
    ]
    if not rows:
        message = "There are no rows below the header."
        raise InputError(Problem(message, "Add the data.", path, header.line))
    headings = list(header.cells)
    if grid.delimiter == WHITESPACE and headings[0] == "#":
        del headings[0]
    elif _has_unheaded_row_names(header, rows, grid.delimiter):
        headings.insert(0, "")
    headings = ["" if _ROW_NAMES.fullmatch(heading) else heading for heading in headings]
    width = len(headings)
    check_size(len(rows), width, path)
    exact = grid.delimiter == "," and any(len(row.cells) == width for row in rows)
    problems = []
    for row in rows:
        short = len(row.cells) < width and grid.delimiter == WHITESPACE
        # Where other rows end with the header, a longer one has split a cell such as 1,234.
        spilt = exact and len(row.cells) > width and row.cells[width - 1].isdigit()
        if short or spilt or any(row.cells[width:]):
            problems.append(_ragged(row, width, grid.delimiter, path))
        row.cells[:] = row.cells[:width] + [""] * (width - len(row.cells))
    refuse(problems if named else [])
    return Layout(path, Row(header.line, headings), rows, grid.delimiter, grid.stored)
