"""The columns of the tables of advice. `docs/advice.md` says what they hold."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import polars as pl

from yearclass.results.tables import stacked

_TEXT, _WHOLE, _REAL, _FLAG = pl.String, pl.Int64, pl.Float64, pl.Boolean


def _reals(names: str) -> dict[str, Any]:
    return dict.fromkeys(names.split(), _REAL)


SCHEMAS: dict[str, dict[str, Any]] = {
    "status": {
        "reference": _TEXT,
        "year": _WHOLE,
        "level": _REAL,
        "estimate": _REAL,
        "side": _TEXT,
        "probability": _REAL,
        "wording": _TEXT,
        "statement": _TEXT,
    },
    "projections": {
        "option": _TEXT,
        "quantity": _TEXT,
        "year": _WHOLE,
        "projected": _FLAG,
        **_reals("mean median lower upper"),
    },
    "projected_catches": {
        "option": _TEXT,
        "fishery": _TEXT,
        "year": _WHOLE,
        "quantity": _TEXT,
        **_reals("asked taken"),
    },
    "risk": {
        "option": _TEXT,
        "year": _WHOLE,
        **_reals("above_target below_soft_limit below_hard_limit above_current overfishing"),
        "capped": _WHOLE,
        "draws": _WHOLE,
    },
    "kobe_matrix": {"option": _TEXT, "year": _WHOLE, **_reals("above_b_msy below_u_msy green")},
    "yields": {
        "quantity": _TEXT,
        **_reals("estimate lower upper"),
        **dict.fromkeys(("estimator", "units", "title", "definition"), _TEXT),
    },
    "yield_curves": {"rule": _TEXT, **_reals("level catch ssb depletion risk")},
    "kobe": {
        "year": _WHOLE,
        **_reals("biomass biomass_lower biomass_upper fishing fishing_lower fishing_upper"),
        **_reals("green yellow orange red"),
    },
    "kobe_draws": _reals("biomass fishing"),
}


def table(
    name: str, *parts: pl.DataFrame | Mapping[str, Any] | list[dict[str, Any]]
) -> pl.DataFrame:
    """The `parts` stacked, with every column of the named table."""
    return stacked(SCHEMAS[name], *parts)
