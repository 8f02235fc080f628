"""Fits side by side. Each table is long, with a `source` and its difference from the first."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from yearclass.results.fit import Fit
from yearclass.results.tables import table

Names = Mapping[str, Mapping[str, str]]
"""Our names by another tool's name and then its index, both in lower case."""

_SCALED = ("ssb", "biomass", "recruitment", "catch")
_SIZES = ("b0", "r0", "b_initial")
_OTHER_UNITS = 100
"""The ratio of two means beyond which they are taken to be in different units."""
_ESTIMATES = ("mode", "median", "lower", "upper", "estimate")


@dataclass(frozen=True)
class Comparison:
    """The fits by their labels, and the tables `quantities`, `parameters` and `objective`."""

    fits: Mapping[str, Fit]
    tables: Mapping[str, pl.DataFrame]
    rescaled: Mapping[str, str]
    """Why each quantity that was divided by its mean had to be."""

    def stacked(self, name: str) -> pl.DataFrame:
        """Any table of the fits, one after another."""
        return _stacked(self.fits, name)

    def draws(self, source: str, name: str) -> np.ndarray | None:
        """A source's draws of a quantity, or of a parameter by its shared name, if it has any."""
        fit = self.fits[source]
        own = self.tables["parameters"].filter(source=source, parameter=name)["own_name"]
        variable = (own[0] if len(own) else name).partition("[")[0]
        if fit.draws is None or variable not in fit.draws["posterior"].data_vars:
            return None
        known = self.tables["quantities"].filter(source=source).drop_nulls("median")
        if not len(own) and name not in {
            q if y is None else f"{q}[{y}]" for q, y in known["quantity", "year"].rows()
        }:
            return None
        return fit.samples(own[0] if len(own) else name)


def _stacked(fits: Mapping[str, Fit], name: str) -> pl.DataFrame:
    parts = [
        fit.tables[name].with_columns(source=pl.lit(label))
        for label, fit in fits.items()
        if name in fit.tables
    ]
    frame = table(
        name,
        *parts,
        pl.DataFrame(schema=dict.fromkeys(("source", "imported", "element"), pl.String)),
    )
    return (
        frame.with_columns(estimate=pl.coalesce("median", "mode")) if "median" in frame else frame
    )


def _with_differences(frame: pl.DataFrame, keys: list[str], first: str) -> pl.DataFrame:
    """Medians are set against medians where both have one, and otherwise modes against modes."""
    reference = frame.filter(source=first).select(
        *keys, *(pl.col(c).alias(f"first_{c}") for c in ("mode", "median", "estimate"))
    )
    joined = frame.join(
        reference.unique(keys), on=keys, how="left", nulls_equal=True, maintain_order="left"
    )
    ratios = {c: pl.col(c) / pl.col(f"first_{c}") - 1 for c in ("median", "mode", "estimate")}
    finite = {
        c: pl.when(r.is_finite(), pl.col("source") != first).then(r) for c, r in ratios.items()
    }
    return joined.with_columns(
        difference=pl.coalesce(finite.values()),
        mode_difference=finite["mode"],
        median_difference=finite["median"],
    ).drop(pl.selectors.starts_with("first_"))


def _rescaled(fits: Mapping[str, Fit], frame: pl.DataFrame) -> tuple[pl.DataFrame, dict[str, str]]:
    """Series over their mean in the years that all share, where their scales cannot be compared."""
    relative = [label for label, fit in fits.items() if fit.provenance.get("relative")]
    reasons = {}
    for quantity in _SCALED:
        series = frame.filter(quantity=quantity).drop_nulls(["estimate", "year"])
        shared = series.filter(pl.len().over("year") == series["source"].n_unique())
        means = dict(
            (shared if shared.height else series)
            .group_by("source")
            .agg(pl.col("estimate").mean())
            .rows()
        )
        if len(means) < 2 or min(means.values()) <= 0:
            continue
        if unscaled := [label for label in relative if label in means]:
            reasons[quantity] = f"{unscaled[0]} has no absolute scale"
        elif max(means.values()) > _OTHER_UNITS * min(means.values()):
            reasons[quantity] = "the sources appear to count it in different units"
        else:
            continue
        mean = pl.col("source").replace_strict(means, default=None, return_dtype=pl.Float64)
        divisor = pl.when(pl.col("quantity") == quantity).then(mean).otherwise(1.0)
        frame = frame.with_columns(pl.col(_ESTIMATES) / divisor)
    frame = frame.filter(~(pl.col("source").is_in(relative) & pl.col("quantity").is_in(_SIZES)))
    return frame.with_columns(rescaled=pl.col("quantity").is_in(list(reasons))), reasons


def _parameters(fits: Mapping[str, Fit], names: Names) -> pl.DataFrame:
    frame = _stacked(fits, "parameters")
    shared = [
        names.get((imported or "").lower(), {}).get((element or "").lower()) or own
        for own, imported, element in frame["parameter", "imported", "element"].iter_rows()
    ]
    frame = frame.with_columns(own_name="parameter", parameter=pl.Series(shared, dtype=pl.String))
    # Our own title and family stand for a parameter that another tool has too.
    ours_first = pl.col("title", "family").sort_by(
        pl.col("imported").is_not_null(), maintain_order=True
    )
    return frame.with_columns(ours_first.first().over("parameter"))


def _objective(fits: Mapping[str, Fit], priors: Names, first: str) -> pl.DataFrame:
    """Another tool may have one prior where we have several, or the reverse. They are summed."""
    groups = {
        name: list(dict.fromkeys(filter(None, ours.values()))) for name, ours in priors.items()
    }
    label_of = {prior: " + ".join(group) for group in groups.values() for prior in group}
    frame = _stacked(fits, "objective")
    components = [
        label_of.get(next(iter(groups.get((imported or "").lower(), [])), own), own)
        if kind == "prior"
        else own
        for own, kind, imported in frame["component", "kind", "imported"].iter_rows()
    ]
    frame = frame.with_columns(component=pl.Series(components, dtype=pl.String))
    summed = frame.group_by("component", "kind", "source", maintain_order=True).agg(
        pl.col("value").sum()
    )
    reference = pl.col("value").filter(pl.col("source") == first).first().over("component", "kind")
    return summed.with_columns(
        difference=pl.when(pl.col("source") != first).then(pl.col("value") - reference)
    )


def compare_fits(fits: Mapping[str, Fit], names: Names, priors: Names) -> Comparison:
    """Set fits side by side. `names` and `priors` match an imported project's to its origin's."""
    first = next(iter(fits))
    quantities, reasons = _rescaled(fits, _stacked(fits, "quantities"))
    differences = ["difference", "mode_difference", "median_difference"]
    tables = {
        "quantities": _with_differences(quantities, ["quantity", "year"], first).select(
            "quantity", "year", "source", *_ESTIMATES, *differences, "rescaled"
        ),
        "parameters": _with_differences(_parameters(fits, names), ["parameter"], first).select(
            "parameter", "source", *_ESTIMATES, *differences, "title", "family", "own_name"
        ),
        "objective": _objective(fits, priors, first),
    }
    return Comparison(fits, tables, reasons)
