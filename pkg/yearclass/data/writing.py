"""Frames as CSV: for a spreadsheet, or for a project to read back."""

from __future__ import annotations

import re
from pathlib import Path

import polars as pl
import polars.selectors as cs

from yearclass.files import replacing

_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


def write_table(frame: pl.DataFrame, path: Path | str) -> None:
    """Write a project's data file, whose labels and numbers read back exactly as they are."""
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(frame.write_csv().encode())


def export_csv(frame: pl.DataFrame, path: Path | str | None = None) -> str:
    """A frame as CSV that is safe to open in a spreadsheet, also written to `path` if given.

    Text that would be taken for a formula gets a leading apostrophe. Numbers are untouched.
    """
    text = (cs.string() | cs.categorical() | cs.enum()).cast(pl.String)
    safe = frame.with_columns(text.str.replace(_FORMULA, "'${1}"))
    safe = safe.rename(lambda name: re.sub(_FORMULA, r"'\1", name))
    if path is not None:
        write_table(safe, path)
    return safe.write_csv()
