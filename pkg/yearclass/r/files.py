"""The tables in `.rds` and `.RData` files. Reading them needs no R, and runs none of their code."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import polars as pl

from yearclass.data import limits
from yearclass.data.text import read_bytes
from yearclass.errors import InputError, Problem, YearclassError
from yearclass.r.frames import frame_of, is_table
from yearclass.r.serial import Vector, unserialize

_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_START = re.compile(rb"(?:RD[XAB][23]\r?\n)?(?=[XAB]\r?\n)")
_SAVE_AGAIN = "In R, save the data frame alone with saveRDS() or write.csv()."


def _unpacked(content: bytes) -> bytes:
    for magic, opener in _OPENERS.items():
        if content.startswith(magic):
            with opener(io.BytesIO(content)) as stream:
                content = stream.read(limits.MAX_FILE_BYTES + 1)
            break
    if len(content) > limits.MAX_FILE_BYTES:
        raise YearclassError(f"The file unpacks to over {limits.MAX_FILE_BYTES / 1e6:.0f} MB.")
    if not (start := _START.match(content)):
        raise ValueError("not a serialised R value")
    return content[start.end() :]


def _tables(value: Vector, name: str) -> Iterator[tuple[str, Vector]]:
    if is_table(value):
        yield name, value
    elif value.kind == "list":
        names = value.get("names") or [""] * len(value.values)
        for at, (label, item) in enumerate(zip(names, value.values, strict=True), start=1):
            yield from _tables(item, f"{name}${label or at}".removeprefix("$"))


def read_frames(path: Path | str) -> dict[str, pl.DataFrame]:
    """Each data frame, and each matrix with column names, in an `.rds` or `.RData` file.

    One in a list is named as in R, `stock$catch`. An `.rds` file's only table is named "".
    """
    content, frames, faults = read_bytes(Path(path)), {}, []
    try:
        with warnings.catch_warnings(action="ignore"):
            value = unserialize(_unpacked(content))
        for name, table in _tables(value, ""):
            try:
                frames[name] = frame_of(table)
            except YearclassError as error:
                faults.append(Problem(str(error), file=path, place=name))
    except YearclassError as error:
        raise InputError(Problem(str(error), _SAVE_AGAIN, path)) from error
    # rdata checks little, so a damaged file can raise anything.
    except Exception as error:
        message = "The file is damaged, is not R's, or holds an object that cannot be read."
        raise InputError(Problem(message, _SAVE_AGAIN, path)) from error
    if not frames:
        raise InputError(*faults or [Problem("The file holds no data frame.", _SAVE_AGAIN, path)])
    for fault in faults:
        warnings.warn(f"This table was left out. {fault}", stacklevel=2)
    return frames
