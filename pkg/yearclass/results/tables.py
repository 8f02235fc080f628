"""The tidy tables that every model, and every other tool's output, ends in."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

_TEXT, _WHOLE, _REAL, _FLAG = pl.String, pl.Int64, pl.Float64, pl.Boolean
_ESTIMATE = {"mode": _REAL, "median": _REAL, "lower": _REAL, "upper": _REAL}
_CLASS = {"category": _TEXT, "age": _WHOLE, "length": _REAL}

SCHEMAS: dict[str, dict[str, Any]] = {
    "objective": {"component": _TEXT, "kind": _TEXT, "value": _REAL},
    "parameters": {
        "parameter": _TEXT,
        **_ESTIMATE,
        "prior": _TEXT,
        "prior_mean": _REAL,
        "prior_sd": _REAL,
        "lower_bound": _REAL,
        "upper_bound": _REAL,
        "at_bound": _FLAG,
        "held": _FLAG,
        "start": _REAL,
        "title": _TEXT,
        "group": _TEXT,
        "family": _TEXT,
        "source": _TEXT,
    },
    "fixed": {
        "parameter": _TEXT,
        "value": _REAL,
        "title": _TEXT,
        "group": _TEXT,
        "family": _TEXT,
        "source": _TEXT,
    },
    "quantities": {"quantity": _TEXT, "year": _WHOLE, **_ESTIMATE},
    "fisheries": {"fishery": _TEXT, "quantity": _TEXT, "year": _WHOLE, **_ESTIMATE},
    "numbers": {"year": _WHOLE, **_CLASS, **_ESTIMATE},
    "curves": {"curve": _TEXT, "label": _TEXT, "year": _WHOLE, **_CLASS, **_ESTIMATE},
    "datasets": {
        "dataset": _TEXT,
        "kind": _TEXT,
        "likelihood": _TEXT,
        "measure": _TEXT,
        "units": _TEXT,
        "fishery": _TEXT,
        "weight": _REAL,
        "dispersion": _TEXT,
        "file": _TEXT,
        "source": _TEXT,
    },
    "fits": {
        "dataset": _TEXT,
        "kind": _TEXT,
        "year": _WHOLE,
        **_CLASS,
        "plus": _FLAG,
        "observed": _REAL,
        "expected": _REAL,
        "expected_mode": _REAL,
        "expected_lower": _REAL,
        "expected_upper": _REAL,
        "n": _REAL,
        "cv": _REAL,
        "dispersion": _REAL,
        "sample": _WHOLE,
        "used": _FLAG,
    },
    "penalties": {"penalty": _TEXT, "multiplier": _REAL, "description": _TEXT},
    "annual_cycle": {
        "step": _TEXT,
        "processes": _TEXT,
        "mortality_share": _REAL,
        "growth": _REAL,
        "observations": _TEXT,
    },
    "description": {"topic": _TEXT, "text": _TEXT},
}
"""The columns that each table has at least. `docs/results.md` says what they hold."""


def table(
    name: str, *parts: pl.DataFrame | Mapping[str, Any] | list[dict[str, Any]]
) -> pl.DataFrame:
    """The `parts` stacked, with every column of the named table: null where a part lacks it."""
    return stacked(SCHEMAS.get(name, {}), *parts)


def stacked(
    schema: Mapping[str, Any], *parts: pl.DataFrame | Mapping[str, Any] | list[dict[str, Any]]
) -> pl.DataFrame:
    """The `parts` stacked, with every column of the schema first."""
    frames = [pl.DataFrame(part, strict=False, infer_schema_length=None) for part in parts]
    typed = [f.cast({c: schema[c] for c in f.columns if c in schema}) for f in frames if f.width]
    whole = pl.concat([pl.DataFrame(schema=schema), *typed], how="diagonal_relaxed")
    return whole.with_columns(pl.selectors.float().fill_nan(None))


def estimate_columns(mode: np.ndarray | None, draws: np.ndarray | None) -> list[pl.Series]:
    """`mode`, and the `median`, `lower` and `upper` of `draws[draw, row]`, where they exist."""
    columns = [] if mode is None else [pl.Series("mode", mode)]
    if draws is not None:
        quantiles = np.quantile(draws, [0.5, 0.025, 0.975], axis=0)
        columns += map(pl.Series, ("median", "lower", "upper"), quantiles)
    return columns
