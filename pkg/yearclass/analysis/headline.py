"""The few quantities by which runs are judged and compared."""

from __future__ import annotations

import polars as pl

from yearclass.results.fit import Fit
from yearclass.results.tables import table

_TITLES = {
    "b0": "B0",
    "ssb": "SSB",
    "depletion": "SSB over B0",
    "fishing_mortality": "Fishing mortality",
}

NAME = pl.coalesce(pl.format("{}[{}]", "quantity", "year"), "quantity")
"""A row of `quantities` as `Fit.samples` names it."""
ESTIMATE = pl.coalesce("median", "mode")
"""The median where there are draws, and otherwise the mode."""


def headline_rows(fit: Fit) -> pl.DataFrame:
    """The rows of `quantities` for B0 and the last year, with `name`, `title` and `estimate`."""
    rows = table("quantities", fit.tables.get("quantities", []))
    last = rows.filter(
        pl.col("year").is_null() | (pl.col("year") == pl.col("year").max().over("quantity"))
    )
    title = pl.col("quantity").replace(_TITLES)
    return pl.concat([last.filter(quantity=quantity) for quantity in _TITLES]).with_columns(
        name=NAME, title=pl.coalesce(pl.format("{} in {}", title, "year"), title), estimate=ESTIMATE
    )


def headline(fit: Fit) -> list[str]:
    """The names of those that this fit has, such as `b0` and `depletion[2018]`."""
    return headline_rows(fit)["name"].to_list()


def headline_estimates(fit: Fit, **keys: object) -> pl.DataFrame:
    """The `keys` as columns, then the `quantity`, `year` and `estimate` at the mode of each."""
    rows = headline_rows(fit).with_columns(pl.lit(value).alias(key) for key, value in keys.items())
    return rows.select(*keys, "quantity", "year", estimate="mode")
