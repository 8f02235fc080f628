"""The data: what there is, the catch, the indices and the compositions."""

from __future__ import annotations

from collections.abc import Sequence

import altair as alt
import numpy as np
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, GREY, INK, RED, WIDTH
from yearclass.report.reading import distinct, needed, rows
from yearclass.results.fit import Fit

_USE = alt.Scale(domain=["Fitted", "Left out"], range=[BLUE, "white"])


def use_fill(cells: pl.DataFrame) -> dict[str, alt.Fill]:
    """An encoding that leaves hollow the points that were not fitted, if there are any."""
    if (cells["use"] == "Fitted").all():
        return {}
    return {"fill": alt.Fill("use:N", scale=_USE, title=None)}


def with_use(cells: pl.DataFrame) -> pl.DataFrame:
    """Cells with `used` in words, as `use`."""
    return cells.with_columns(
        use=pl.col("used").replace_strict({True: "Fitted", False: "Left out"})
    )


def catches(fit: Fit) -> pl.DataFrame:
    """The catch of each `fishery`, or failing that the total."""
    by_fishery = rows(fit, "fisheries", quantity="catch").drop_nulls(["estimate", "year"])
    total = reading.series_of(fit, "catch").with_columns(fishery=pl.lit("All fisheries"))
    return by_fishery if by_fishery.height else total


def coverage(fit: Fit) -> alt.LayerChart:
    """The years in which each fishery has a catch, and each data set has observations."""
    caught = rows(fit, "fisheries", quantity="catch").filter(pl.col("estimate") > 0)
    caught = caught.select(dataset=pl.format("Catch: {}", "fishery"), year="year", used=True)
    observed = reading.all_cells(fit)
    years = observed.group_by("dataset", "year", maintain_order=True).agg(pl.col("used").any())
    frame = with_use(needed(pl.concat([caught, years]), "observations"))
    labels = distinct(frame, "dataset")
    margin = min(250, 6 * max(map(len, labels)))
    axis = alt.Axis(grid=True, labelLimit=0, ticks=False, domain=False, labelPadding=6)
    points = alt.Chart().mark_point(size=42, stroke=BLUE, strokeWidth=1, opacity=1)
    points = points.encode(
        parts.x_axis("year", "Year", 8, padding=8),
        alt.Y("dataset:N", title=None, sort=None, axis=axis),
        **use_fill(frame),
    )
    height = min(20 * len(labels), 720)
    return parts.layered(frame, [points], width=WIDTH + 60 - margin, height=height)


def catch(fit: Fit) -> alt.LayerChart:
    """The catch in each year, stacked by fishery."""
    frame = needed(catches(fit), "catch").with_columns(
        top=pl.col("estimate").cum_sum().over("year"),
        start=pl.col("year") - 0.42,
        end=pl.col("year") + 0.42,
    )
    frame = frame.with_columns(bottom=pl.col("top") - pl.col("estimate"))
    colours = parts.by_colour(frame, "fishery")
    if colours:
        colours = {"color": colours["color"].legend(columns=3, labelLimit=0)}
    years = alt.Axis(format="d", tickMinStep=1, tickCount=8)
    bars = alt.Chart().mark_rect()
    bars = bars.encode(
        alt.X("start:Q", title="Year", axis=years, scale=alt.Scale(zero=False, nice=False)),
        parts.y_axis("top", reading.axis_title(fit, "catch")),
        x2="end:Q",
        y2="bottom:Q",
        **colours,
    )
    shown = frame.select("fishery", "year", "start", "end", "bottom", "top")
    return parts.layered(shown, [bars], height=210)


def chosen_series(fit: Fit, series: Sequence[str] | None) -> pl.DataFrame:
    """The cells of these time series or data sets, each with its units in its `panel`."""
    cells = reading.series_cells(fit)
    if series is not None:
        names = [series] if isinstance(series, str) else list(series)
        cells = cells.filter(pl.col("panel").is_in(names) | pl.col("dataset").is_in(names))
    units = {name: unit for name, unit in rows(fit, "datasets")["dataset", "units"].rows() if unit}
    unit = pl.col("dataset").replace_strict(units, default=None, return_dtype=pl.String)
    named = pl.coalesce(pl.format("{} ({})", "panel", unit), "panel")
    return with_use(needed(cells, "such index")).with_columns(panel=named)


def series_columns(cells: pl.DataFrame) -> int:
    """How many time series go in a row."""
    return 2 if cells["panel"].n_unique() < 7 else 3


def indices(fit: Fit, series: Sequence[str] | None = None) -> alt.FacetChart:
    """Each index, with the 95% interval that its sampling c.v. gives."""
    spread = (1.96 * (pl.col("cv") ** 2).log1p().sqrt()).exp()
    cells = chosen_series(fit, series).with_columns(
        lower=pl.col("observed") / spread, upper=pl.col("observed") * spread
    )
    columns = series_columns(cells)
    x = parts.x_axis("year", ticks=parts.ticks_for(cells, columns), padding=8)
    bars = alt.Chart().mark_rule(color=BLUE).encode(x, parts.y_axis("lower"), y2="upper:Q")
    points = alt.Chart().mark_point(stroke=BLUE, strokeWidth=1, opacity=1)
    layers = [bars, points.encode(x, parts.y_axis("observed"), **use_fill(cells))]
    shown = parts.small(cells, "panel", "year", "observed", "lower", "upper", "use")
    return parts.panels(shown, layers, columns, "Year", "Observed value", own="xy")


def bubble_layout(cells: pl.DataFrame, vertical: str) -> tuple[int, int, float]:
    """The columns and the height of panels of bubbles, and the area of the largest bubble."""
    count = cells["panel"].n_unique()
    values = cells[vertical].unique().sort().to_numpy()
    columns, levels = min(count, 2), 1 + np.ptp(values) / min(np.diff(values), default=1)
    height = int(min(max(170, 9 * levels), 340, 680 / -(-count // columns)))
    years = cells["year"].to_numpy()
    spacing = min(height / levels, 540 / columns / (years.max() - years.min() + 1))
    return columns, height, min(max(1.4 * spacing, 8), 20) ** 2


def by_category(cells: pl.DataFrame) -> pl.DataFrame:
    """Cells with a `panel` for each category, or one for the data set."""
    return cells.with_columns(panel=pl.coalesce("category", "dataset"))


def compositions(fit: Fit, dataset: str) -> alt.FacetChart:
    """A composition as bubbles, by year and by year class or length. Zeros are dashes."""
    cells = by_category(needed(reading.composition_cells(fit, dataset), f'composition "{dataset}"'))
    by = reading.class_of(cells)
    vertical = "cohort" if by == "age" else by
    cells = cells.with_columns(cohort=pl.col("year") - pl.col("age"))
    columns, height, area = bubble_layout(cells, vertical)
    base = alt.Chart().encode(
        parts.x_axis("year", ticks=parts.ticks_for(cells, columns), padding=12),
        parts.y_axis(vertical, ticks=7, zero=False, nice=False, padding=10),
    )
    size = alt.Size(
        "observed:Q",
        title="Proportion",
        scale=alt.Scale(range=[0, area], zero=True),
        legend=alt.Legend(tickCount=4, columns=8, titleOrient="left"),
    )
    bubbles = base.mark_point(fillOpacity=0.45, stroke=BLUE, strokeWidth=0.5, opacity=1)
    zeros = base.mark_point(shape="stroke", stroke=GREY, strokeWidth=1, size=14)
    layers = [
        bubbles.encode(size).transform_filter("datum.observed > 0 && datum.used"),
        zeros.transform_filter("datum.observed == 0"),
    ]
    if cells.filter(~pl.col("used"), pl.col("observed") > 0).height:
        hollow = base.mark_point(filled=False, stroke=INK, strokeWidth=0.6).encode(size)
        layers.append(hollow.transform_filter("datum.observed > 0 && !datum.used"))
    if by == "age":
        layers += [
            parts.level(year, color=RED, strokeDash=[5, 3]) for year in estimated_ends(fit, cells)
        ]
    shown = parts.small(cells, "panel", "year", vertical, "observed", "used")
    title = "Year class (year less age)" if by == "age" else reading.class_title(fit, by)
    return parts.panels(shown, layers, columns, "Year", title, height=height)


def estimated_ends(fit: Fit, cells: pl.DataFrame) -> list[int]:
    """The first and last estimated year class, as the year less the age, if near these cells'."""
    facts, ages = fit.provenance.get("ycs") or {}, distinct(rows(fit, "numbers"), "age")
    if not facts.get("estimated") or not ages or facts.get("lag") is None:
        return []
    seen = (cells["year"] - cells["age"]).to_numpy()
    ends = [facts["estimated"][end] + facts["lag"] - min(ages) for end in (0, -1)]
    return [end for end in ends if seen.min() - 3 <= end <= seen.max() + 3]
