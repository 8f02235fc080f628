"""Any Python value as R holds it, and back. A Fit crosses whole, so R can keep it in a file."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl
import xarray as xr

from yearclass.analysis.headline import headline_rows
from yearclass.analysis.health import estimates, verdict
from yearclass.errors import YearclassError
from yearclass.r.frames import data_frame_of, frame_of, is_table, series_of, vector_of
from yearclass.r.serial import NULL, Vector, integers, named_list, text
from yearclass.results.fit import Fit

_SCALARS = (bool, int, float, str, datetime.date, datetime.timedelta)
_SAMPLE = ("draw", "chain")
"""The order of these dimensions in R, as posterior and coda have it. ArviZ has the reverse."""


def _array(values: np.ndarray) -> Vector:
    flat = values.ravel(order="F")
    vector = vector_of(pl.Series(flat.tolist() if flat.dtype == object else flat))
    return vector.having(dim=integers(*values.shape)) if values.ndim > 1 else vector


def _variable(variable: xr.DataArray) -> Vector:
    turned = variable.transpose(*_SAMPLE, ..., missing_dims="ignore")
    labels = {
        str(name): NULL if name in _SAMPLE else text(*map(str, turned[name].to_numpy()))
        for name in turned.dims
    }
    shape = integers(*turned.shape)
    return _array(turned.to_numpy()).having(dim=shape, dimnames=named_list(labels))


def _draws(draws: xr.DataTree) -> Vector:
    return named_list(
        {
            name: named_list({str(key): _variable(v) for key, v in group.data_vars.items()})
            for name, group in draws.children.items()
        }
    )


def _fit(fit: Fit) -> Vector:
    parts = {
        "tables": encode(fit.tables),
        "draws": NULL if fit.draws is None else _draws(fit.draws),
        "provenance": encode(fit.provenance, mark_lists=True),
    }
    if "study" not in fit.provenance:
        found = verdict(fit)
        findings = [(item.level, item.text, item.remedy) for item in found.findings]
        columns = dict.fromkeys(("level", "text", "remedy"), pl.String)
        health = {"level": found.level, "headline": found.headline}
        frame = pl.DataFrame(findings, columns, orient="row")
        parts["verdict"] = encode(health | {"findings": frame, "estimates": list(estimates(fit))})
        parts["headline"] = encode(headline_rows(fit).drop("name", "title", "estimate"))
    return named_list(parts).of_class("yearclass_fit")


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    return os.fspath(value) if isinstance(value, os.PathLike) and not is_dataclass(value) else value


def _sequence(values: list[Any], mark_lists: bool) -> Vector:
    types = {type(value) for value in values if value is not None}
    if not values:
        return text()
    if types == {int, float}:
        return vector_of(pl.Series(values, dtype=pl.Float64))
    if len(types) != 1 or not issubclass(types.pop(), _SCALARS):
        return Vector("list", [encode(value, mark_lists) for value in values])
    vector = vector_of(pl.Series(values))
    marked = mark_lists and len(values) == 1
    return vector.of_class("AsIs", *vector.get("class")) if marked else vector


def _result(value: Any) -> Vector:
    """An API function's result, as a list of its public parts."""
    kind = type(value)
    names = [field.name for field in fields(value)] if is_dataclass(value) else list(vars(value))
    names += [name for name, v in vars(kind).items() if isinstance(v, property | cached_property)]
    parts = {name: encode(getattr(value, name)) for name in names if not name.startswith("_")}
    return named_list(parts).of_class(f"yearclass_{kind.__name__.lower()}")


def encode(value: Any, mark_lists: bool = False) -> Vector:
    """With `mark_lists`, a list of one value is wrapped in `I()`, so it comes back as a list."""
    value = _plain(value)
    if value is None:
        return NULL
    if isinstance(value, _SCALARS):
        return _sequence([value], False)
    if isinstance(value, list | tuple | range):
        return _sequence([_plain(item) for item in value], mark_lists)
    if isinstance(value, Mapping):
        return named_list({str(key): encode(item, mark_lists) for key, item in value.items()})
    if isinstance(value, pl.DataFrame):
        return data_frame_of(value)
    if isinstance(value, pl.Series):
        return vector_of(value)
    if isinstance(value, np.ndarray):
        return _array(value)
    if isinstance(value, Fit):
        return _fit(value)
    if type(value).__module__.startswith("yearclass."):
        return _result(value)
    raise YearclassError(
        f"A {type(value).__name__} cannot be sent to R. Give Polars frames, NumPy arrays, Fits, "
        "numbers, text, or lists and dicts of them."
    )


def _items(vector: Vector) -> dict[str, Vector]:
    return dict(zip(vector.get("names"), vector.values, strict=True))


def _shaped(vector: Vector) -> np.ndarray:
    return series_of(vector).to_numpy(writable=True).reshape(vector.get("dim"), order="F")


def _data_array(vector: Vector) -> xr.DataArray:
    values, coordinates = _shaped(vector), dict[str, Any]()
    named = _items(vector.attributes["dimnames"]).items()
    for (name, labels), size in zip(named, values.shape, strict=True):
        given = labels.values or [str(at) for at in range(size)]
        whole = all(label.isdecimal() and str(int(label)) == label for label in given)
        coordinates[name] = [int(label) for label in given] if whole else given
    array = xr.DataArray(values, coordinates, list(coordinates))
    return array.transpose(*reversed(_SAMPLE), ..., missing_dims="ignore")


def _fit_again(parts: dict[str, Vector]) -> Fit:
    groups = {
        name: xr.Dataset({key: _data_array(vector) for key, vector in _items(group).items()})
        for name, group in _items(parts.get("draws", NULL)).items()
    }
    draws = xr.DataTree.from_dict(groups) if groups else None
    return Fit(decode(parts["tables"]), draws, decode(parts["provenance"]))


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def decode(vector: Vector, whole: bool = False) -> Any:
    """With `whole`, 3 is an int, as it is meant to be where R's users leave out the L."""
    classes, names = vector.get("class"), vector.get("names")
    if vector.kind == "NULL":
        return None
    if vector.kind == "other":
        raise YearclassError(
            "R gave code, an environment or another value that is not data. Give data frames, "
            "vectors, arrays, or lists of them."
        )
    if "yearclass_fit" in classes:
        return _fit_again(_items(vector))
    if is_table(vector):
        return frame_of(vector)
    if vector.kind == "list":
        values = [decode(item, whole) for item in vector.values]
    elif len(vector.get("dim")) > 1:
        return _shaped(vector)
    elif labels := vector.get("dimnames"):
        return decode(replace(vector, attributes={"names": labels[0]}), whole)
    else:
        values = [_whole(value) if whole else value for value in series_of(vector)]
    if "names" in vector.attributes and len(names) == len(values) and all(names):
        if repeated := [name for name in names if names.count(name) > 1]:
            raise YearclassError(f'"{repeated[0]}" is named twice in one list. Remove one.')
        return dict(zip(names, values, strict=True))
    alone = len(values) == 1 and vector.kind != "list" and "AsIs" not in classes
    return values[0] if alone else values
