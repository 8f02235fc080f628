"""How each run differs from the base, worked out from what their fits record of their inputs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from yearclass.analysis.schemas import table
from yearclass.results.fit import Fit
from yearclass.spec.lines import spelled
from yearclass.spec.project import SETTINGS_FILE

_WORDS_ONLY = ("source", "reason")
_CHECKSUM_SHOWN = 8


def _text(value: Any) -> str | None:
    """As TOML would have it, but with no quotation marks around a lone text."""
    if isinstance(value, dict):
        pairs = [f"{key} = {_text(v)}" for key, v in value.items() if key not in _WORDS_ONLY]
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(str(_text(item)) for item in value)}]"
    if isinstance(value, float):
        return f"{value:.10g}"
    return value if value is None or isinstance(value, str) else json.dumps(value)


def _changes(key: tuple[str, ...], base: Any, other: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(base, dict) and isinstance(other, dict):
        for name in base | other:
            if name not in _WORDS_ONLY:
                yield from _changes((*key, name), base.get(name), other.get(name))
    elif _text(base) != _text(other):
        yield spelled(key), _text(base), _text(other)


def _of_run(base: Mapping[str, Any], other: Mapping[str, Any]) -> Iterator[tuple[Any, Any, Any]]:
    yield from _changes((), base.get("settings", {}), other.get("settings", {}))
    for file, checksum in other.get("inputs", {}).items():
        before = base.get("inputs", {}).get(file, checksum)
        if file != SETTINGS_FILE and before != checksum:
            yield f"checksum of {file}", before[:_CHECKSUM_SHOWN], checksum[:_CHECKSUM_SHOWN]
    yield from _changes(("fit", "method"), base.get("method"), other.get("method"))


def differences(base: Fit, others: Mapping[str, Fit]) -> pl.DataFrame:
    """The `scenarios` table. A run that differs in nothing has one row, with no setting."""
    rows = [
        {
            "run": run,
            "why": fit.provenance.get("why"),
            "setting": setting,
            "base": old,
            "value": new,
        }
        for run, fit in others.items()
        if fit is not base
        for setting, old, new in list(_of_run(base.provenance, fit.provenance)) or [(None,) * 3]
    ]
    return table("scenarios", rows)
