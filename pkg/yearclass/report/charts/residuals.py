"""Residuals: where they are large, whether they have a pattern, and whether they are normal."""

from __future__ import annotations

from collections.abc import Sequence

import altair as alt
import numpy as np
import polars as pl
from scipy.special import ndtri

from yearclass.report import reading
from yearclass.report.charts import observations, parts
from yearclass.report.charts.theme import BLUE, GREY, INK
from yearclass.report.formatting import capitalised
from yearclass.report.reading import RESIDUALS, needed
from yearclass.results.fit import Fit

_BINS = 12
_QUANTILES = 120
"""The most points in a panel of a Q-Q plot."""
LARGEST_BUBBLE = 4
"""Larger residuals are drawn at this size, so that one outlier does not shrink the rest."""


def _residuals(cells: pl.DataFrame, prefer: str = "osa") -> tuple[pl.DataFrame, str]:
    """The fitted cells that have a `residual`, and the title of its axis."""
    column = reading.residual_column(cells, prefer)
    kept = cells.filter("used").drop_nulls(column) if column else cells.clear()
    kept = needed(kept, "such residuals").with_columns(residual=column)
    return kept, f"{capitalised(RESIDUALS[str(column)])} residual"


def residual_bubbles(fit: Fit, dataset: str) -> alt.FacetChart:
    """A composition's Pearson residuals by year and class: white if positive, dark if negative."""
    cells, title = _residuals(reading.composition_cells(fit, dataset), "pearson")
    by = reading.class_of(cells)
    cells = observations.by_category(cells).with_columns(
        size=pl.col("residual").abs().clip(upper_bound=LARGEST_BUBBLE),
        sign=pl.when(pl.col("residual") > 0).then(pl.lit("Positive")).otherwise(pl.lit("Negative")),
    )
    columns, height, area = observations.bubble_layout(cells, by)
    sizes = alt.Legend(values=[1, 2, LARGEST_BUBBLE], titleOrient="left", symbolFillColor="white")
    bubbles = alt.Chart().mark_point(stroke=INK, strokeWidth=0.5, opacity=1, fillOpacity=0.85)
    bubbles = bubbles.encode(
        parts.x_axis("year", ticks=parts.ticks_for(cells, columns), padding=12),
        parts.y_axis(by, ticks=6, zero=False, nice=False, padding=10),
        alt.Size("size:Q", title=title, legend=sizes).scale(
            domain=[0, LARGEST_BUBBLE], range=[0, area]
        ),
        alt.Fill("sign:N", legend=None).scale(
            domain=["Positive", "Negative"], range=["white", BLUE]
        ),
    )
    shown = parts.small(cells, "panel", "year", by, "size", "sign")
    titles = "Year", reading.class_title(fit, by)
    return parts.panels(shown, [bubbles], columns, *titles, height=height)


def _covariate_axis() -> alt.X:
    """Years, ages and expected values share a field, so its labels have no separator."""
    labels = "format(datum.value, abs(datum.value) < 1e-3 || datum.value >= 1e5 ? '~g' : '~f')"
    axis = alt.Axis(tickCount=3, labelExpr=labels)
    return alt.X("at:Q", title=None, axis=axis).scale(zero=False, nice=False, padding=6)


def index_residuals(fit: Fit, series: Sequence[str] | None = None) -> alt.FacetChart:
    """Each index's residuals against the year and against the expected value."""
    cells = observations.chosen_series(fit, series)
    cells, title = _residuals(cells, "normalised")
    frame = pl.concat(
        own.select(
            "residual", at=pl.col(column).cast(pl.Float64), panel=pl.lit(f"{name}\nby {words}")
        )
        for (name,), own in cells.group_by("panel", maintain_order=True)
        for column, words in (("year", "year"), ("expected", "expected value"))
    )
    base = alt.Chart().encode(_covariate_axis(), parts.y_axis("residual"))
    layers = [
        parts.level(0),
        base.mark_rule(color=BLUE, strokeWidth=0.6).encode(y2=alt.datum(0)),
        base.mark_point(size=16, opacity=1),
    ]
    columns = 2 if cells["panel"].n_unique() == 1 else 4
    shown = parts.small(frame, *frame.columns)
    return parts.panels(shown, layers, columns, "", title, own="x", height=110, axis_width=26)


def _spread(cells: pl.DataFrame, at: pl.Expr, panel: str, binned: bool) -> pl.DataFrame:
    residual = pl.col("residual")
    group = (at.rank("ordinal") - 1) * _BINS // pl.len() if binned else at
    summary = cells.group_by(group.alias("group")).agg(
        at=at.mean().cast(pl.Float64),
        middle=residual.mean(),
        lower=residual.quantile(0.25, "linear"),
        upper=residual.quantile(0.75, "linear"),
    )
    return summary.drop("group").sort("at").with_columns(panel=pl.lit(panel))


def composition_residuals(fit: Fit, datasets: Sequence[str] | None = None) -> alt.FacetChart:
    """The mean and middle half of the residuals by year, class, year class and expected value."""
    cells = reading.composition_cells(fit)
    if datasets is not None:
        cells = cells.filter(pl.col("dataset").is_in(list(datasets)))
    cells, title = _residuals(cells)
    frames = []
    for (name,), own in cells.group_by("dataset", maintain_order=True):
        by = reading.class_of(own)
        covariates = {"year": pl.col("year"), by: pl.col(by)}
        if by == "age":
            covariates["year class"] = pl.col("year") - pl.col("age")
        covariates["expected value"] = pl.col("expected")
        frames += [
            _spread(own, at, f"{name}\nby {words}", words == "expected value")
            for words, at in covariates.items()
        ]
    frame, x = pl.concat(frames), _covariate_axis()
    bars = alt.Chart().mark_rule(color=BLUE, strokeOpacity=0.45)
    layers = [
        parts.level(0),
        bars.encode(x, parts.y_axis("lower"), y2="upper:Q"),
        alt.Chart().mark_point(size=9, opacity=1).encode(x, parts.y_axis("middle")),
    ]
    columns = 4 if reading.filled(cells, "age") else 3
    shown = parts.small(frame, *frame.columns)
    return parts.panels(shown, layers, columns, "", title, own="x", height=95, axis_width=26)


def quantiles(fit: Fit) -> alt.FacetChart:
    """A Q-Q plot of each data set's residuals against the standard normal."""
    cells, title = _residuals(reading.all_cells(fit))
    frames = []
    for (name,), own in cells.group_by("dataset", maintain_order=True):
        ordered = np.sort(own["residual"].to_numpy())
        normal = ndtri((np.arange(len(ordered)) + 0.5) / len(ordered))
        # Evenly spaced along the axis, so that every point of the tails is kept.
        wanted = np.searchsorted(normal, np.linspace(normal[0], normal[-1], _QUANTILES))
        kept = np.unique(wanted) if len(ordered) > _QUANTILES else slice(None)
        frames.append(pl.DataFrame({"panel": name, "normal": normal[kept], "own": ordered[kept]}))
    frame, x = pl.concat(frames), parts.x_axis("normal", ticks=5, padding=6)
    layers = [
        alt.Chart().mark_line(color=GREY, strokeWidth=1).encode(x, parts.y_axis("normal")),
        alt.Chart().mark_point(size=10, opacity=1).encode(x, parts.y_axis("own")),
    ]
    columns = 3 if len(frames) in (3, 5, 6) else 4 if len(frames) <= 20 else 5
    shown = parts.small(frame, *frame.columns)
    height = 115 if len(frames) <= 20 else 70
    return parts.panels(shown, layers, columns, "Standard normal quantile", title, height=height)
