"""The draws that diagnostics look at: the parameters, and the headline quantities."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from yearclass.analysis.headline import headline_rows
from yearclass.errors import YearclassError
from yearclass.results.fit import Fit
from yearclass.results.tables import table

DERIVED = "derived"
"""The group of the headline quantities that are not parameters."""


@dataclass(frozen=True)
class Monitored:
    """Rows of `parameter`, `title` and `group`, and their `values[row, chain, draw]`."""

    keys: pl.DataFrame
    values: np.ndarray


def monitored(fit: Fit) -> Monitored | None:
    """Those that have draws and were not held fixed, or None if there are none."""
    parameters = table("parameters", fit.tables.get("parameters", [])).select(
        "parameter",
        title=pl.coalesce("title", "parameter"),
        group=pl.col("group").fill_null("parameter"),
        held=pl.col("held").fill_null(False),
    )
    derived = headline_rows(fit).select("title", parameter="name", group=pl.lit(DERIVED))
    keys = pl.concat([parameters, derived], how="diagonal").unique(
        "parameter", keep="first", maintain_order=True
    )
    found = {}
    for name in keys.filter(pl.col("held").ne_missing(True))["parameter"]:
        try:
            draws = fit.samples(name)
        except YearclassError:
            continue
        if draws.ndim == 2 and np.isfinite(draws).all() and np.ptp(draws) > 0:
            found[name] = draws
    if not found:
        return None
    kept = keys.filter(pl.col("parameter").is_in(list(found))).drop("held")
    return Monitored(kept, np.stack(list(found.values())).astype(float))
