"""Polars columns and frames as R's vectors and data frames, and back."""

from __future__ import annotations

import numpy as np
import polars as pl

from yearclass.errors import YearclassError
from yearclass.r.serial import NA_INTEGER, Vector, integers, named_list, text

ROW_NAMES = "row.names"
"""The column that holds a data frame's row names, if they are text."""

_NA_REAL = 0x7FF00000000007A2
_LOW_WORD = 0xFFFFFFFF
"""R tells NA from other NaNs by this part alone."""
_EXACT = 2**53
"""A double holds every whole number up to here."""
_MARK = "polars_type"
"""An attribute on a vector whose R type does not say which Polars type it came from."""
_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}


def _doubles(series: pl.Series) -> Vector:
    values = series.cast(pl.Float64).to_numpy().copy()
    values.view(np.int64)[series.is_null().to_numpy()] = _NA_REAL
    return Vector("double", values)


def _seconds(series: pl.Series) -> Vector:
    microseconds = series.dt.cast_time_unit("us").to_physical()
    # Polars would multiply by the reciprocal, which is not exact.
    return _doubles(pl.Series(microseconds.to_numpy() / 1e6, nan_to_null=True))


def _codes(series: pl.Series, kind: str = "integer") -> Vector:
    return Vector(kind, series.cast(pl.Int32).fill_null(NA_INTEGER).to_numpy())


def _whole(series: pl.Series) -> Vector:
    """R's integers have 32 bits. Larger ones go as doubles while that is exact, then as text."""
    largest = max(map(abs, series.drop_nulls().to_list()), default=0)
    if largest < -NA_INTEGER:
        return _codes(series)
    held = _doubles(series) if largest <= _EXACT else text(*series.cast(pl.String))
    return held.having(**{_MARK: text("integer")})


def vector_of(series: pl.Series) -> Vector:
    """A column as R holds it."""
    dtype = series.dtype
    if dtype in (pl.Boolean, pl.Null):
        return _codes(series, "logical")
    if dtype.is_integer():
        return _whole(series)
    if dtype.is_numeric():
        return _doubles(series)
    if dtype == pl.String:
        return text(*series)
    if dtype == pl.Categorical:
        labels = series.cast(pl.String)
        return vector_of(labels.cast(pl.Enum(labels.drop_nulls().unique().sort())))
    if isinstance(dtype, pl.Enum):
        codes = _codes(series.to_physical().cast(pl.Int32) + 1)
        return codes.having(levels=text(*dtype.categories)).of_class("factor")
    if dtype == pl.Date:
        return _doubles(series.to_physical()).of_class("Date")
    if isinstance(dtype, pl.Datetime):
        times = _seconds(series).of_class("POSIXct", "POSIXt")
        times = times.having(tzone=text(dtype.time_zone or "UTC"))
        return times if dtype.time_zone else times.having(**{_MARK: text("naive")})
    if dtype == pl.Duration:
        return _seconds(series).of_class("difftime").having(units=text("secs"))
    raise YearclassError(
        f'R has no type for the {dtype} of "{series.name}". Cast it to numbers or text.'
    )


def _stored(vector: Vector) -> pl.Series:
    if vector.kind == "character":
        return pl.Series(vector.values, dtype=pl.String)
    values = vector.values
    if "integer64" in vector.get("class"):
        values = values.view(np.int64)
        missing, dtype = values == np.iinfo(np.int64).min, pl.Int64()
    elif vector.kind == "double":
        missing = np.isnan(values) & (values.view(np.int64) & _LOW_WORD == _NA_REAL & _LOW_WORD)
        return pl.Series(values).set(pl.Series(missing), None)
    else:
        missing, dtype = values == NA_INTEGER, pl.Int64()
    series = pl.Series(values, dtype=dtype).set(pl.Series(missing), None)
    return series.cast(pl.Boolean) if vector.kind == "logical" else series


def _whole_again(series: pl.Series) -> pl.Series:
    """As integers, unless R has since made them something else."""
    for dtype in (pl.Int64, pl.UInt64, pl.Int128):
        whole = series.cast(dtype, strict=False)
        if whole.cast(series.dtype).eq_missing(series).all():
            return whole
    return series


def _microseconds(seconds: pl.Series) -> pl.Series:
    return (seconds.cast(pl.Float64) * 1e6).round().cast(pl.Int64, strict=False)


def series_of(vector: Vector, name: str = "") -> pl.Series:
    """An atomic R vector as a column."""
    if vector.kind not in ("logical", "integer", "double", "character"):
        raise YearclassError(
            f'"{name}" is not a plain vector. Make it numbers, text, logicals, a factor, a Date '
            "or a POSIXct."
        )
    series, classes = _stored(vector).alias(name), vector.get("class")
    if "factor" in classes:
        levels = pl.Series(name, vector.get("levels"), pl.String)
        return levels.gather(series - 1).cast(pl.Enum(levels.drop_nulls()))
    if "Date" in classes:
        return series.cast(pl.Float64).floor().cast(pl.Int32, strict=False).cast(pl.Date)
    if "POSIXct" in classes:
        times = _microseconds(series).cast(pl.Datetime("us"))
        zone = (vector.get("tzone") or [""])[0] or "UTC"
        naive = vector.get(_MARK) == ["naive"] and zone == "UTC"
        return times if naive else times.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    if "difftime" in classes:
        return _microseconds(series * _SECONDS[vector.get("units")[0]]).cast(pl.Duration("us"))
    return _whole_again(series) if vector.get(_MARK) == ["integer"] else series


def data_frame_of(frame: pl.DataFrame) -> Vector:
    """A frame as an ordinary `data.frame`."""
    numbered = integers(NA_INTEGER, -frame.height) if frame.height else integers()
    columns = named_list({column.name: vector_of(column) for column in frame})
    return columns.of_class("data.frame").having(**{"row.names": numbered})


def is_table(vector: Vector) -> bool:
    """Whether it is a data frame, or a matrix whose columns have names."""
    labels = vector.get("dimnames")
    return "data.frame" in vector.get("class") or (
        len(labels) == 2 and labels[1].kind == "character" and vector.kind != "list"
    )


def frame_of(table: Vector) -> pl.DataFrame:
    """What `is_table`, as a frame."""
    if table.kind == "list":
        names, columns, rows = table.get("names"), table.values, table.attributes["row.names"]
    else:
        (rows, headings), height = table.get("dimnames"), table.get("dim")[0]
        names = headings.values
        shared = {k: v for k, v in table.attributes.items() if k not in ("dim", "dimnames")}
        columns = [
            Vector(table.kind, table.values[at * height : (at + 1) * height], shared)
            for at in range(len(names))
        ]
    found = [series_of(rows, ROW_NAMES)] if rows.kind == "character" and rows.values else []
    for name, column in zip(names, columns, strict=True):
        if column.get("dim")[1:] not in ([], [1]):
            raise YearclassError(f'The column "{name}" is a matrix. Make it several columns.')
        if name in (earlier.name for earlier in found):
            raise YearclassError(f'Two columns are named "{name}". Rename one.')
        found.append(series_of(column, name or ""))
    return pl.DataFrame(found)
