"""The one function through which the R package reaches Python."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Callable
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import Any

import polars as pl

import yearclass
from yearclass.errors import InputError, YearclassError, suggest
from yearclass.r.serial import Vector, named_list, serialize, unserialize
from yearclass.r.values import decode, encode
from yearclass.resources import VERSION

_PROBLEM: dict[str, Any] = {
    "file": pl.String,
    "line": pl.Int64,
    **dict.fromkeys(("place", "message", "remedy"), pl.String),
}


def _save(chart: Any, file: str) -> None:
    from yearclass.report.rendering.figures import save

    save(chart, Path(file))


def _chart(source: Any, name: str, options: dict[str, Any] | list[Any], file: str) -> None:
    charts = import_module("yearclass.charts")
    known = [name for name in charts.__all__ if name != "themed"]
    if name not in known:
        raise YearclassError(f'There is no chart "{name}". {suggest(name, known)}')
    if name == "runs" and not isinstance(source, dict):
        raise YearclassError('The chart "runs" takes a named list of fits.')
    named = dict(options)
    curves = named.pop("names", []) if name == "curves" else []
    _save(getattr(charts, name)(source, *curves, **named), file)


def _recruitment_chart(arguments: dict[str, Any], name: str, file: str) -> None:
    charts = yearclass.recruitment(**arguments).charts()
    if name not in charts:
        raise YearclassError(f'There is no chart "{name}". {suggest(name, charts)}')
    _save(charts[name], file)


_FOR_R: dict[str, Callable[..., None]] = {"chart": _chart, "recruitment_chart": _recruitment_chart}
"""What R needs beyond the API, since it cannot hold an Altair chart."""


def _answer(request: dict[str, Any]) -> Vector:
    if request["version"].split(".")[:2] != VERSION.split(".")[:2]:
        raise YearclassError(
            f"The R package is version {request['version']}, and the Python package {VERSION}. "
            "Install both from the same release."
        )
    verb = _FOR_R.get(request["verb"]) or getattr(yearclass, request["verb"])
    return encode(verb(**dict(request["arguments"])))


def _condition(error: BaseException) -> dict[str, Any]:
    if isinstance(error, InputError):
        rows = [asdict(p) | {"file": p.file and str(p.file)} for p in error.problems]
        kinds = ["yearclass_input_error", "yearclass_error"]
        return {"class": kinds, "message": str(error), "problems": pl.DataFrame(rows, _PROBLEM)}
    if isinstance(error, YearclassError):
        return {"class": "yearclass_error", "message": str(error)}
    if isinstance(error, KeyboardInterrupt):
        return {"class": "yearclass_interrupt", "message": "Interrupted."}
    return {
        "class": "yearclass_python_error",
        "message": f"{type(error).__name__}: {error}",
        "traceback": "".join(traceback.format_exception(error)),
    }


def serve(request: bytes | bytearray) -> bytearray:
    """Answer a serialised `list(version, verb, arguments)` with `list(value, error, warnings)`.

    It never raises, since neither reticulate nor rpy2 would carry the whole error to R.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            reply = {"value": _answer(decode(unserialize(bytes(request)), whole=True))}
        except BaseException as error:
            reply = {"error": encode(_condition(error))}
    said = dict.fromkeys(str(warning.message) for warning in caught)
    return bytearray(serialize(named_list(reply | {"warnings": encode(list(said))})))
