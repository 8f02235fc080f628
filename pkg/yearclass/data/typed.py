"""Files whose cells have types: workbooks, Parquet, and R's own files."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import entry_points
from pathlib import Path

import fastexcel
import polars as pl
import polars.selectors as cs

from yearclass.data import limits
from yearclass.data.grid import Grid, check_size, number_rows
from yearclass.errors import InputError, Problem, YearclassError

_ZIP, _OLD_EXCEL, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_R_SUFFIXES = (".rds", ".rdata", ".rda")
_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')

FrameReader = Callable[[Path], Mapping[str, pl.DataFrame]]
"""Gives a file's data frames by name. The entry point `r` in `yearclass.tables` is one."""


@contextmanager
def _reading(kind: str, path: Path) -> Iterator[None]:
    try:
        yield
    except (YearclassError, KeyboardInterrupt, SystemExit):
        raise
    # The readers are in Rust, whose panics are not an Exception.
    except BaseException as error:
        message = f"The file cannot be read as {kind}: it may be damaged, or need a password."
        raise InputError(Problem(message, "Save it again, or as CSV.", path)) from error


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)


def _frame_grid(frame: pl.DataFrame, name: str, path: Path) -> Grid:
    check_size(frame.height, frame.width, path)
    # By way of text, a single-precision 0.1 stays 0.1.
    frame = frame.with_columns(pl.col(pl.Float32).cast(pl.String).cast(pl.Float64))
    records = ([_text(value) for value in row] for row in frame.iter_rows())
    stored = frozenset(_text(value) for column in frame.select(cs.numeric()) for value in column)
    return Grid(number_rows([frame.columns, *records]), sheet=name, stored=stored)


def _check_unpacked(content: bytes, path: Path) -> None:
    """Refuse a workbook that would fill the memory: a sheet is held out to its furthest cell."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        if size > limits.MAX_FILE_BYTES:
            message = f"The workbook unpacks to {size / 1e6:.0f} MB."
            remedy = f"The limit is {limits.MAX_FILE_BYTES / 1e6:.0f} MB: save the sheet as CSV."
            raise InputError(Problem(message, remedy, path))
        for name in archive.namelist():
            if "worksheets/" in name and (cells := _CELL.findall(archive.read(name))):
                last = max((len(letters), letters) for letters, _ in cells)[1]
                width = sum((letter - 64) * 26**power for power, letter in enumerate(last[::-1]))
                check_size(max(int(row) for _, row in cells), width, path)


def _exact(text: str | None, number: float | None) -> str:
    """A cell as text. The library's own text of a number has only nine decimals."""
    if text and number is not None and re.fullmatch(r"-?\d+\.?\d*", text) and float(text) != number:
        return repr(number)
    return text or ""


def _sheets(content: bytes, path: Path, wanted: str | None) -> Iterator[Grid]:
    if content.startswith(_ZIP):
        _check_unpacked(content, path)
    book = fastexcel.read_excel(content)
    for name in book.sheet_names:
        try:
            texts = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
        except fastexcel.FastExcelError:
            if len(book.sheet_names) == 1:
                raise
            continue  # A sheet that holds only a chart.
        if texts.visible != "visible" and wanted is None:
            continue
        numbers = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="float")
        pairs = zip(texts.to_polars().iter_rows(), numbers.to_polars().iter_rows(), strict=True)
        records = [list(map(_exact, *pair)) for pair in pairs]
        # Text that looks like a number converts to a float, but only a real number to a boolean.
        truths = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="boolean").to_polars()
        stored = frozenset(
            text
            for record, row in zip(records, truths.iter_rows(), strict=True)
            for text, truth in zip(record, row, strict=True)
            if truth is not None
        )
        yield Grid(number_rows(records), sheet=name, stored=stored)


def _r_frames(path: Path) -> Mapping[str, pl.DataFrame]:
    for entry in entry_points(group="yearclass.tables", name="r"):
        reader: FrameReader = entry.load()
        return reader(path)
    message = "No reader of R's own files is installed."
    raise InputError(Problem(message, "Save the table with write.csv().", path))


def typed_grids(content: bytes, path: Path, sheet: str | None) -> list[Grid] | None:
    """A grid for each sheet or data frame, or None for a file that should be text."""
    if content.startswith((_ZIP, _OLD_EXCEL)):
        with _reading("a workbook", path):
            return list(_sheets(content, path, sheet))
    if content.startswith(_PARQUET):
        with _reading("Parquet", path):
            scan = pl.scan_parquet(io.BytesIO(content))
            check_size(scan.select(pl.len()).collect().item(), len(scan.collect_schema()), path)
            return [_frame_grid(scan.collect(), "", path)]
    if path.suffix.lower() in _R_SUFFIXES:
        return [_frame_grid(frame, name, path) for name, frame in _r_frames(path).items()]
    return None
