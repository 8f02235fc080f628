"""A Fit as one NetCDF file, which ArviZ opens as it is."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import xarray as xr

from yearclass.errors import YearclassError
from yearclass.files import replacing, safe_name
from yearclass.results.fit import Fit

FORMAT = 1
"""The version of the results format that this release writes."""
_TYPES: dict[str, Any] = {
    "text": pl.String,
    "whole": pl.Int64,
    "real": pl.Float64,
    "flag": pl.Boolean,
}
_SQUEEZED = {"zlib": True, "complevel": 1, "shuffle": True}
_NULL = "\u2400"
"""Stands for a missing text, since NetCDF has no missing value for strings."""


def run_path(folder: Path, run: str) -> Path:
    """Where a project keeps the run of this name."""
    return folder / "results" / f"{safe_name(run)}.nc"


def _kind(column: pl.Series) -> str:
    if column.dtype.is_integer():
        return "whole"
    return "real" if column.dtype.is_float() else "flag" if column.dtype == pl.Boolean else "text"


def _pack(frame: pl.DataFrame) -> xr.Dataset:
    """One matrix, with text as codes into a list: HDF5 is slow with many variables or strings."""
    values, columns = np.empty((frame.width, frame.height)), []
    for position, column in enumerate(frame):
        about: dict[str, Any] = {"name": column.name, "kind": _kind(column)}
        if about["kind"] == "text":
            texts = column.cast(pl.String).fill_null(_NULL)
            about["levels"] = texts.unique(maintain_order=True).to_list()
            column = texts.cast(pl.Enum(about["levels"])).to_physical()
        values[position] = column.cast(pl.Float64).to_numpy()
        columns.append(about)
    return xr.Dataset({"values": (("column", "row"), values, {"columns": json.dumps(columns)})})


def _unpack(stored: xr.Dataset) -> pl.DataFrame:
    matrix, columns = stored["values"], []
    for about, values in zip(json.loads(matrix.attrs["columns"]), matrix.to_numpy(), strict=True):
        column = pl.Series(about["name"], values, nan_to_null=True)
        if about["kind"] == "text":
            levels = [None if text == _NULL else text for text in about["levels"]]
            column = pl.Series(column.name, levels, pl.String).gather(column.cast(pl.Int64))
        columns.append(column.cast(_TYPES[about["kind"]]))
    return pl.DataFrame(columns)


def _plain(value: np.generic | np.ndarray | Path) -> Any:
    return str(value) if isinstance(value, Path) else value.tolist()


def save(fit: Fit, path: Path) -> None:
    """Write a fit in one step: a kill or a full disk leaves what was there before."""
    groups = {} if fit.draws is None else {k: v.to_dataset() for k, v in fit.draws.children.items()}
    groups |= {f"tables/{name}": _pack(frame) for name, frame in fit.tables.items()}
    tree = xr.DataTree.from_dict(groups)
    tree.attrs = {
        "yearclass_format": FORMAT,
        "provenance": json.dumps(fit.provenance, default=_plain),
        "table_order": json.dumps(list(fit.tables)),
    }
    # HDF5 can crash when the disk fills under it, so the file is made in memory. Its checksums
    # turn a damaged number into an error.
    checked = {
        node.path: {
            name: {"fletcher32": True, **_SQUEEZED} for name, v in node.data_vars.items() if v.size
        }
        for node in tree.subtree
    }
    content = tree.to_netcdf(engine="h5netcdf", encoding=checked)
    with replacing(path) as scratch:
        scratch.write_bytes(content)


class Damaged(YearclassError):
    """A file of results that cannot be read, and that nothing would be lost by replacing."""


def _damaged(path: Path) -> Damaged:
    return Damaged(
        f"{path} is damaged, or is not a yearclass result. Restore it from a copy, or fit the "
        "run again."
    )


def read_provenance(path: Path) -> dict[str, Any]:
    """A saved fit's provenance, without reading its tables or draws."""
    import h5py

    try:
        with h5py.File(path, "r", locking=False) as stored:
            version = int(np.ravel(stored.attrs["yearclass_format"])[0])
            if version <= FORMAT:
                return json.loads(stored.attrs["provenance"])
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        raise _damaged(path) from error
    raise YearclassError(
        f"{path} is in results format {version}, and this release reads format {FORMAT}. "
        "Upgrade yearclass."
    )


def stored_provenance(path: Path) -> dict[str, Any] | None:
    """The same, or None if the file is absent or damaged, and so can be made again."""
    try:
        return read_provenance(path)
    except Damaged:
        return None


def load(path: Path) -> Fit:
    """Open a saved fit, whole."""
    read_provenance(path)
    try:
        with xr.open_datatree(path.read_bytes(), engine="h5netcdf") as stored:
            tree = stored.load()
        names = json.loads(tree.attrs["table_order"])
        tables = {name: _unpack(tree[f"tables/{name}"].to_dataset()) for name in names}
        groups = {k: v.to_dataset() for k, v in tree.children.items() if k != "tables"}
        provenance = json.loads(tree.attrs["provenance"])
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError) as error:
        raise _damaged(path) from error
    return Fit(tables, xr.DataTree.from_dict(groups) if groups else None, provenance)
