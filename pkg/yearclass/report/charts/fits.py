"""Observed against expected."""

from __future__ import annotations

from collections.abc import Sequence

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import observations, parts
from yearclass.report.charts.theme import BLUE, INK
from yearclass.report.reading import distinct, filled, needed, rows
from yearclass.results.fit import Fit

_PREDICTIVE = ("predictive_lower", "predictive_upper")


def _against_time(cells: pl.DataFrame, columns: int, zero: bool = True) -> list[alt.Chart]:
    """Layers: points for `observed`, a line for `expected`, and bars for `lower` to `upper`."""
    x = parts.x_axis("year", ticks=parts.ticks_for(cells, columns), padding=8)
    points = alt.Chart().mark_point(color=INK, stroke=INK, strokeWidth=1, opacity=1, size=20)
    hollow = alt.condition("datum.used", alt.value(INK), alt.value("white"))
    line = alt.Chart().mark_line(point={"size": 9, "opacity": 1})
    layers = [
        line.encode(x, parts.y_axis("expected", zero=zero)),
        points.encode(x, parts.y_axis("observed", zero=zero), fill=hollow),
    ]
    if filled(cells, "lower"):
        bars = alt.Chart().mark_rule(color=BLUE, strokeOpacity=0.25, strokeWidth=4)
        layers.insert(0, bars.encode(x, parts.y_axis("lower", zero=zero), y2="upper:Q"))
    return layers


def index_fits(fit: Fit, series: Sequence[str] | None = None) -> alt.FacetChart:
    """Each index with its expected values, and their 95% predictive intervals."""
    cells = observations.chosen_series(fit, series)
    cells = cells.rename(dict(zip(_PREDICTIVE, ("lower", "upper"), strict=True)), strict=False)
    columns = observations.series_columns(cells)
    shown = parts.small(cells, "panel", "year", "observed", "expected", "lower", "upper", "used")
    layers = _against_time(cells, columns)
    return parts.panels(shown, layers, columns, "Year", "Observed and expected", own="xy")


def mean_rows(fit: Fit, kind: str) -> pl.DataFrame:
    """The rows of `composition_means` of one kind, with a `panel` for each series."""
    means = rows(fit, "composition_means", kind=kind)
    if means.is_empty():
        return means
    return means.with_columns(
        panel=pl.concat_str("dataset", "category", separator=", ", ignore_nulls=True)
    )


def mean_fits(fit: Fit, by: str = "age") -> alt.FacetChart:
    """The observed and expected mean "age" or "length" of each composition."""
    means = needed(mean_rows(fit, by), f"mean {by}s")
    columns = observations.series_columns(means)
    shown = parts.small(means, "panel", "year", "observed", "expected", "lower", "upper", "used")
    title = f"Mean {reading.class_title(fit, by).lower()}"
    layers = _against_time(means, columns, zero=False)
    return parts.panels(shown, layers, columns, "Year", title, own="xy", axis_width=30)


def composition_fits(
    fit: Fit, dataset: str, years: Sequence[int] | None = None, category: str | None = None
) -> alt.FacetChart:
    """A composition in each year. Of two categories, the second is drawn downwards."""
    cells = reading.composition_cells(fit, dataset)
    if years is not None:
        cells = cells.filter(pl.col("year").is_in(list(years)))
    if category is not None:
        cells = cells.filter(category=category)
    cells = needed(cells, f'composition "{dataset}" of that kind')
    by, categories = reading.class_of(cells), distinct(cells, "category")
    values = [column for column in ("observed", "expected", *_PREDICTIVE) if filled(cells, column)]
    mirrored = len(categories) == 2
    # The intervals of one small sample would flatten every other year.
    ceiling = 1.2 * pl.max_horizontal("observed", "expected").max()
    cells = cells.with_columns(pl.col(values).clip(upper_bound=ceiling))
    if mirrored:
        sign = pl.when(category=categories[1]).then(-1).otherwise(1)
        cells = cells.with_columns(pl.col(values) * sign)
    note = (
        pl.when(pl.col("used").any().over("year")).then(pl.lit("")).otherwise(pl.lit(" (left out)"))
    )
    cells = cells.with_columns(panel=pl.format("{}{}", "year", note))
    x = parts.x_axis(by, ticks=4, padding=3)
    axis = alt.Axis(tickCount=4 if mirrored else 3, labelExpr="format(abs(datum.value), '~g')")

    def y(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title=None, axis=axis, scale=alt.Scale(nice=False))

    colours = parts.by_colour(cells, "category")
    points = alt.Chart().mark_point(color=INK, size=7, opacity=1)
    layers = [
        alt.Chart().mark_line(strokeWidth=1.3).encode(x, y("expected"), **colours),
        points.encode(x, y("observed")),
    ]
    if _PREDICTIVE[0] in values:
        band = alt.Chart().mark_area().encode(x, y(_PREDICTIVE[0]), y2=f"{_PREDICTIVE[1]}:Q")
        layers.insert(0, band.encode(**parts.fill_like(colours)))
    shown = parts.small(cells, "panel", "category", by, *values)
    columns = 5 if cells["year"].n_unique() > 12 else 4
    titles = reading.class_title(fit, by), "Proportion"
    lines = -(-cells["year"].n_unique() // columns)
    height = min(120 if mirrored else 80, max(60, 690 // lines - 42))
    return parts.panels(shown, layers, columns, *titles, height=height)
