"""The charts that only a length model has."""

from __future__ import annotations

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, GREY
from yearclass.results.fit import Fit

_FAINTEST = 0.001
"""The least chance that is drawn."""


def growth_matrix(fit: Fit) -> alt.LayerChart:
    """The chance that a fish of each length class is in each other class a year later."""
    frame = reading.needed(reading.rows(fit, "growth_matrix"), "growth matrix")
    half, units = fit.provenance["bin_width"] / 2, fit.provenance.get("length_units")
    lengths = reading.distinct(frame, "length")
    span = [min(lengths) - half, max(lengths) + half]
    cells = frame.filter(pl.col("estimate") >= _FAINTEST).select(
        "estimate",
        left=pl.col("from_length") - half,
        right=pl.col("from_length") + half,
        bottom=pl.col("length") - half,
        top=pl.col("length") + half,
    )
    x = parts.x_axis("left", reading.with_unit("Length", units), domain=span)
    later = reading.with_unit("Length a year later", units)
    y = parts.y_axis("bottom", later, 6, domain=span, zero=False, nice=False)
    shades = alt.Scale(type="sqrt", domainMin=0, range=["white", BLUE], interpolate="lab")
    legend = alt.Legend(titleOrient="left", gradientThickness=8, tickCount=4)
    fill = alt.Fill("estimate:Q", title="Probability", scale=shades, legend=legend)
    diagonal = alt.Chart(pl.DataFrame({"left": span, "bottom": span}))
    layers = [
        alt.Chart().mark_rect(strokeWidth=0).encode(x, y, fill, x2="right:Q", y2="top:Q"),
        diagonal.mark_line(color=GREY, strokeWidth=0.8, strokeDash=[4, 3]).encode(x, y),
    ]
    return parts.layered(parts.small(cells, *cells.columns), layers, width=340, height=300)
