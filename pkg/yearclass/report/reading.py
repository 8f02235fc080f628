"""A Fit as charts and sections read it: any table, column or fact may be absent."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import polars as pl
import xarray as xr

from yearclass.advice.schemas import SCHEMAS as ADVICE_SCHEMAS
from yearclass.analysis.headline import ESTIMATE, headline
from yearclass.analysis.schemas import SCHEMAS as ANALYSIS_SCHEMAS
from yearclass.errors import YearclassError
from yearclass.report import formatting
from yearclass.results.fit import Fit
from yearclass.results.tables import SCHEMAS, stacked

_SCHEMAS = SCHEMAS | ANALYSIS_SCHEMAS | ADVICE_SCHEMAS
QUANTITIES = {
    "b0": "Unfished spawning biomass (B0)",
    "r0": "Unfished recruitment (R0)",
    "b_initial": "Initial spawning biomass",
    "ssb": "Spawning biomass",
    "depletion": "Spawning biomass (% B0)",
    "biomass": "Total biomass",
    "vulnerable_biomass": "Vulnerable biomass",
    "recruitment": "Recruits",
    "ycs": "Year-class strength",
    "exploitation": "Exploitation rate",
    "fishing_mortality": "Fishing mortality",
    "catch": "Catch",
    "landings": "Landings",
    "discards": "Discards",
}
"""The reader's name for each quantity."""
_WEIGHED = {"b0", "b_initial", "ssb", "biomass", "vulnerable_biomass"}
_WEIGHED |= {"catch", "landings", "discards"}
_COUNTED = {"r0", "recruitment"}
_completed: WeakKeyDictionary[Fit, dict[str, pl.DataFrame]] = WeakKeyDictionary()
"""A document reads each table hundreds of times."""


def _complete(fit: Fit, name: str) -> pl.DataFrame:
    known = _completed.setdefault(fit, {})
    if name not in known:
        frame = stacked(_SCHEMAS.get(name, {}), fit.tables.get(name, []))
        estimated = {"median", "mode"} <= set(frame.columns)
        known[name] = frame.with_columns(estimate=ESTIMATE) if estimated else frame
    return known[name]


def rows(fit: Fit, name: str, **equal: Any) -> pl.DataFrame:
    """The rows of a table with these values, with all its usual columns; none if it is absent.

    A table of estimates gains `estimate`, which is the posterior median or else the mode.
    """
    frame = _complete(fit, name)
    for column, value in equal.items():
        frame = frame.filter(pl.col(column).eq_missing(value)) if column in frame else frame.clear()
    return frame


def filled(frame: pl.DataFrame, column: str) -> bool:
    """Whether a column is there, with any value in it."""
    return column in frame and frame[column].null_count() < frame.height


def distinct(frame: pl.DataFrame, column: str) -> list[Any]:
    """A column's values, each once, in the order in which they come."""
    return (
        frame[column].drop_nulls().unique(maintain_order=True).to_list() if column in frame else []
    )


def series_of(fit: Fit, quantity: str) -> pl.DataFrame:
    """The years of one quantity that have an estimate, in order."""
    return rows(fit, "quantities", quantity=quantity).drop_nulls(["estimate", "year"]).sort("year")


def value_of(fit: Fit, quantity: str, year: int | None = None) -> dict[str, Any] | None:
    """One row of `quantities`, if it has an estimate."""
    found = rows(fit, "quantities", quantity=quantity, year=year).drop_nulls("estimate")
    return found.row(0, named=True) if found.height else None


def last_year(fit: Fit) -> int | None:
    """The current year: the last of the model."""
    years = fit.provenance.get("years") or distinct(series_of(fit, "ssb"), "year")
    return years[-1] if years else None


def draws_of(fit: Fit | None, name: str) -> np.ndarray | None:
    """The draws `[chain, draw, ...]` of a name, if there are any."""
    try:
        return None if fit is None else fit.samples(name)
    except (YearclassError, KeyError):
        return None


def is_relative(fit: Fit) -> bool:
    """Whether the scale of the stock is unknown, so that only ratios have meaning."""
    return bool(fit.provenance.get("relative"))


def unit_of(fit: Fit, quantity: str) -> str:
    """The unit of a quantity; "" if it has none, or none is known."""
    if quantity in _WEIGHED | _COUNTED and is_relative(fit):
        return "relative units"
    if quantity in _WEIGHED:
        return fit.provenance.get("units") or ""
    return "per year" if quantity == "fishing_mortality" else ""


def with_unit(title: str, unit: str | None) -> str:
    """The title of an axis or a column."""
    if not unit:
        return title
    return f"{title[:-1]}, {unit})" if title.endswith(")") else f"{title} ({unit})"


def readable(name: str) -> str:
    """A name in a table that has no title of its own, as words."""
    return QUANTITIES.get(name) or formatting.capitalised(name.replace("_", " "))


def axis_title(fit: Fit, quantity: str) -> str:
    """A quantity's name with its unit."""
    return with_unit(readable(quantity), unit_of(fit, quantity))


def titles(fit: Fit) -> dict[str, str]:
    """The reader's name for each parameter, family of parameters and quantity."""
    names = {}
    for row in rows(fit, "quantities").iter_rows(named=True):
        name, bracket, unit = readable(row["quantity"]).partition(" (")
        when = "" if row["year"] is None else f" in {row['year']}"
        names[name_of(row)] = name + when + bracket + unit
    for name in ("fixed", "parameters"):
        frame = rows(fit, name).with_columns(pl.coalesce("title", "parameter"))
        for family, members in frame.drop_nulls("family").group_by("family").agg("title").rows():
            names[family] = shared_title(members)
        names |= dict(frame["parameter", "title"].iter_rows())
    return names


def shared_title(members: list[str]) -> str:
    """What the titles of a list of parameters have in common: all but the age or year."""
    if len(members) == 1:
        return members[0]
    common = []
    for words in zip(*(title.split(" ") for title in members), strict=False):
        if len(set(words)) > 1:
            break
        common.append(words[0])
    return " ".join(common).removesuffix(" age").rstrip(",:") or members[0]


def estimator(fit: Fit, frame: pl.DataFrame | None = None) -> str:
    """What the point estimates in a table are. By default, those of `quantities`."""
    if filled(rows(fit, "quantities") if frame is None else frame, "median"):
        return "posterior median"
    return mode_name(fit)


def mode_name(fit: Fit) -> str:
    """What the `mode` columns hold."""
    if fit.provenance.get("method") == "evaluated":
        return "value at the given parameters"
    return fit.provenance.get("estimator") or "MPD estimate"


def class_of(cells: pl.DataFrame) -> str:
    """Whether a table is by "age" or by "length"."""
    return "age" if filled(cells, "age") else "length"


def class_title(fit: Fit, by: str) -> str:
    """The title of an axis of ages or lengths."""
    return "Age (years)" if by == "age" else with_unit("Length", fit.provenance.get("length_units"))


def needed(frame: pl.DataFrame, what: str) -> pl.DataFrame:
    """The frame, or an error that says what a chart lacks."""
    if frame.is_empty():
        raise YearclassError(f"This fit has no {what}, so there is nothing to draw.")
    return frame


def _cells(fit: Fit) -> pl.DataFrame:
    return rows(fit, "fits").with_columns(
        pl.col("used").fill_null(True), pl.coalesce("expected", "expected_mode")
    )


def composition_cells(fit: Fit, dataset: str | None = None) -> pl.DataFrame:
    """The rows of `fits` that are age or length compositions: all, or one data set's."""
    cells = _cells(fit).filter(pl.col("kind").is_in(["age", "length"]))
    return cells if dataset is None else cells.filter(dataset=dataset)


def series_cells(fit: Fit) -> pl.DataFrame:
    """The other rows of `fits`, such as indices. `panel` names each time series among them."""
    cells = _cells(fit).filter(~pl.col("kind").fill_null("").is_in(["age", "length"]))
    parts = ["dataset", "category", pl.format("age {}", "age"), pl.format("length {}", "length")]
    return cells.with_columns(panel=pl.concat_str(parts, separator=", ", ignore_nulls=True))


RESIDUALS = {
    "osa": "one-step-ahead",
    "normalised": "normalised",
    "pearson": "Pearson",
}
"""The columns of `fits` that hold residuals, the most nearly normal first."""


def residual_column(cells: pl.DataFrame, prefer: str = "osa") -> str | None:
    """The kind of residual that the most data sets have, and among equals the best."""
    counts = {
        column: cells.drop_nulls(column)["dataset"].n_unique()
        for column in (prefer, *RESIDUALS)
        if filled(cells, column)
    }
    return max(counts, key=counts.__getitem__, default=None)


def informative_priors(fit: Fit) -> pl.DataFrame:
    """One row of `parameters` for each distinct prior that has a shape, titled by its family."""
    shaped = rows(fit, "parameters").filter(
        pl.col("prior").is_in(["lognormal", "normal", "beta"]), pl.col("prior_sd") > 0
    )
    family = pl.coalesce("family", "parameter")
    firsts = shaped.with_columns(family=family).unique("family", keep="first", maintain_order=True)
    return firsts.with_columns(title=pl.col("family").replace(titles(fit)))


def key_names(fit: Fit) -> list[str]:
    """The headline quantities, then each parameter that is not one of a list, if its draws vary."""
    names = dict.fromkeys([*headline_and_shaped(fit), *single_parameters(fit)["parameter"]])
    return [name for name in names if (d := draws_of(fit, name)) is not None and np.ptp(d) > 0]


def effective_prior(fit: Fit) -> Fit | None:
    """The draws with no likelihood, which a fit holds as ArviZ's `prior` group, as a fit."""
    if fit.draws is None or "prior" not in fit.draws.children:
        return None
    return Fit({}, xr.DataTree.from_dict({"posterior": fit.draws["prior"].to_dataset()}))


def all_cells(fit: Fit) -> pl.DataFrame:
    """The time series and then the compositions."""
    return pl.concat([series_cells(fit), composition_cells(fit)], how="diagonal")


def single_parameters(fit: Fit) -> pl.DataFrame:
    """The rows of `parameters` that are not in a list by age, length or year."""
    return rows(fit, "parameters").filter(pl.len().over(pl.coalesce("family", "parameter")) == 1)


def headline_and_shaped(fit: Fit) -> list[str]:
    """The headline quantities, and each single parameter whose prior has a shape."""
    single = single_parameters(fit)["parameter"]
    shaped = [name for name in informative_priors(fit)["parameter"] if name in single]
    return list(dict.fromkeys([*headline(fit), *shaped]))


def name_of(row: Mapping[str, Any]) -> str:
    """The name of a row of `quantities`, such as "b0" or "ssb[2018]"."""
    return row["quantity"] + ("" if row["year"] is None else f"[{row['year']}]")


def fishing_quantity(fit: Fit) -> str:
    """The measure of fishing pressure that a fit is best described by."""
    return "fishing_mortality" if series_of(fit, "fishing_mortality").height else "exploitation"


def in_sentence(quantity: str) -> str:
    """A quantity's name for the middle of a sentence."""
    name = {"depletion": "stock status", "recruitment": "recruitment"}.get(quantity)
    return name or readable(quantity)[0].lower() + readable(quantity)[1:]
