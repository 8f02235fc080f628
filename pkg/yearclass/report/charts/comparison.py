"""Charts that set several sources side by side, each in the same colour throughout."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
import polars as pl

from yearclass.analysis.comparison import Comparison
from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.distributions import density_panels, smoothed, value_axis
from yearclass.report.charts.theme import INK

_UNBOUNDED = (-math.inf, math.inf)


def _colours(comparison: Comparison) -> dict[str, Any]:
    return parts.by_colour(pl.DataFrame({"source": list(comparison.fits)}), "source")


def _lines(
    comparison: Comparison, frame: pl.DataFrame, x: alt.X, title: str | None = None
) -> list[alt.Chart]:
    """Layers: each source's `estimate`, over its interval if it has one."""
    colours = _colours(comparison)
    layers = [alt.Chart().mark_line().encode(x, parts.y_axis("estimate", title), **colours)]
    if reading.filled(frame, "lower"):
        band = alt.Chart().mark_area().encode(x, parts.y_axis("lower", title), y2="upper:Q")
        layers.insert(0, band.encode(**parts.fill_like(colours)))
    return layers


def _shown(frame: pl.DataFrame, *keys: str) -> pl.DataFrame:
    return parts.small(frame, "source", "panel", *keys, "estimate", "lower", "upper", "observed")


def series_rows(comparison: Comparison, quantity: str) -> pl.DataFrame:
    """One quantity by source and year."""
    return (
        comparison.tables["quantities"].filter(quantity=quantity).drop_nulls(["year", "estimate"])
    )


def trajectory(comparison: Comparison, quantity: str) -> alt.LayerChart:
    """A quantity through time."""
    frame = series_rows(comparison, quantity)
    title = reading.axis_title(comparison.fits[frame["source"][0]], quantity)
    if quantity in comparison.rescaled:
        title = f"{reading.readable(quantity)} over its mean"
    elif quantity == "depletion":
        frame = parts.in_percent(frame)
    elif quantity == "recruitment":
        frame, title = parts.in_millions(frame, title)
    x = parts.x_axis("year", "Year class" if quantity == "ycs" else "Year", ticks=10)
    return parts.layered(_shown(frame, "year"), _lines(comparison, frame, x, title))


def differences(comparison: Comparison, quantities: Sequence[str]) -> alt.FacetChart:
    """Each source's percentage difference from the first, through time."""
    frame = pl.concat(
        series_rows(comparison, quantity).with_columns(panel=pl.lit(reading.readable(quantity)))
        for quantity in quantities
    )
    frame = frame.select(
        "source", "panel", "year", estimate=100 * pl.col("difference")
    ).drop_nulls()
    layers = [parts.level(0), *_lines(comparison, frame, parts.x_axis("year", ticks=3))]
    return parts.panels(
        _shown(frame, "year"),
        layers,
        2 if len(quantities) in (2, 4) else 3,
        "Year",
        "Difference (%)",
        own="xy",
        height=130,
    )


def _panel(*columns: str | pl.Expr) -> pl.Expr:
    return pl.concat_str(*columns, separator=", ", ignore_nulls=True)


def numbers_rows(comparison: Comparison) -> pl.DataFrame:
    """Numbers over all categories, in the first and last year that the sources share."""
    frame = comparison.stacked("numbers").drop_nulls("estimate")
    relative = [label for label, fit in comparison.fits.items() if reading.is_relative(fit)]
    frame = frame.filter(~pl.col("source").is_in(relative))
    frame = frame.filter(pl.col(reading.class_of(frame)).is_not_null())
    shared = frame.filter(pl.col("source").n_unique().over("year") > 1)
    ends = shared.filter(pl.col("year").is_in([shared["year"].min(), shared["year"].max()]))
    summed = ends.group_by("source", "year", "age", "length", maintain_order=True).agg(
        pl.col("estimate").sum()
    )
    return summed.with_columns(
        panel=pl.col("year").cast(pl.String), estimate=pl.col("estimate") / 1e6
    )


def curve_rows(comparison: Comparison) -> pl.DataFrame:
    """The ogives of every source, but for those that are given year by year."""
    ogives = ["selectivity", "maturity", "movement", "retention", "natural_mortality"]
    frame = comparison.stacked("curves").filter(
        pl.col("curve").is_in(ogives), pl.col("year").is_null()
    )
    frame = frame.filter(pl.col(reading.class_of(frame)).is_not_null())
    # Another tool names only the sex of a category such as "male north".
    sex = pl.coalesce(pl.col("category").str.extract(r"\b((?:fe)?male)\b"), "category")
    titles = {name: reading.readable(name) for name in ogives}
    frame = frame.with_columns(panel=_panel(pl.col("curve").replace(titles), "label", sex))
    first = pl.col("category").eq_missing(pl.col("category").first().over("source", "panel"))
    return frame.filter(first).drop_nulls("estimate")


def by_class(comparison: Comparison, frame: pl.DataFrame, title: str) -> alt.FacetChart:
    """A panel for each of a frame's curves by age or length, with any `observed` as points."""
    by = reading.class_of(frame)
    x, count = parts.x_axis(by, ticks=4), frame["panel"].n_unique()
    layers = _lines(comparison, frame, x)
    observed = reading.filled(frame, "observed")
    if observed:
        layers.append(
            alt.Chart().mark_point(color=INK, size=7, opacity=1).encode(x, parts.y_axis("observed"))
        )
    axis = reading.class_title(next(iter(comparison.fits.values())), by)
    columns = 2 if count in (2, 4) else 5 if observed and count > 12 else 3
    return parts.panels(
        _shown(frame, by),
        layers,
        columns,
        axis,
        title,
        own="" if observed else "y",
        height=80 if columns == 5 else None,
    )


def fit_rows(comparison: Comparison) -> pl.DataFrame:
    """The expected values of each data set that two or more sources have, over all categories."""
    frame = comparison.stacked("fits").filter(pl.col("source").n_unique().over("dataset") > 1)
    keys = ["source", "dataset", "kind", "year", "age", "length"]
    summed = frame.group_by(keys, maintain_order=True).agg(
        observed=pl.col("observed").sum(), estimate=pl.coalesce("expected_mode", "expected").sum()
    )
    is_first = pl.col("source") == pl.col("source").first().over("dataset")
    return summed.with_columns(observed=pl.when(is_first).then("observed"))


def indices(comparison: Comparison, cells: pl.DataFrame) -> alt.FacetChart:
    """Each index, with what each source expects of it."""
    frame = cells.with_columns(panel=_panel("dataset", pl.format("age {}", "age")))
    x = parts.x_axis("year", ticks=parts.ticks_for(frame, 2), padding=8)
    points = (
        alt.Chart().mark_point(color=INK, size=20, opacity=1).encode(x, parts.y_axis("observed"))
    )
    layers = [*_lines(comparison, frame, x), points]
    return parts.panels(
        _shown(frame, "year"), layers, 2, "Year", "Observed and expected", own="xy", height=150
    )


def posteriors(
    comparison: Comparison, modes: Mapping[str, pl.DataFrame], titles: Mapping[str, str]
) -> alt.FacetChart:
    """Each source's posterior of each name, with its mode from `modes` as a mark on the axis."""
    frames = []
    for name, rows in modes.items():
        scale = 100 if name.startswith("depletion") else 1
        for source, mode in rows["source", "mode"].iter_rows():
            keys = {"panel": titles[name], "source": source}
            if mode is not None:
                frames.append(
                    pl.DataFrame(keys | {"value": [scale * mode], "at_mode": True, "density": 0.0})
                )
            if (draws := comparison.draws(source, name)) is not None and np.ptp(draws) > 0:
                low, high = np.quantile(scale * draws, [0.001, 0.999])
                grid = np.linspace(low, high, 60)
                density = smoothed(scale * draws, grid, _UNBOUNDED)
                frames.append(
                    pl.DataFrame(keys | {"value": grid, "at_mode": False, "density": density})
                )
    colours = _colours(comparison)
    base = alt.Chart().encode(value_axis(), alt.Y("density:Q", axis=None))
    marks = base.transform_filter("datum.at_mode").mark_point(
        shape="triangle-up", size=70, opacity=0.8
    )
    layers = [
        base.transform_filter("!datum.at_mode").mark_line().encode(**colours),
        marks.encode(**parts.fill_like(colours)),
    ]
    return density_panels(pl.concat(frames), layers)
