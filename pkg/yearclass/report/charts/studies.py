"""What further fits show: profiles, retrospectives and hindcasts."""

from __future__ import annotations

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import observations, parts
from yearclass.report.charts.theme import GREY, INK
from yearclass.report.reading import distinct, needed, rows
from yearclass.results.fit import Fit

PROFILE_CEILING = 15
"""Greater changes in the objective are cut off, since they would flatten those that matter."""
_POOLED = {"prior": "All priors", "penalty": "All penalties", "total": "Total"}


def profile(fit: Fit, parameter: str | None = None) -> alt.LayerChart:
    """The objective and its components as one parameter is stepped; by default, the first."""
    name = parameter or next(iter(distinct(rows(fit, "profile"), "parameter")), "")
    points = needed(rows(fit, "profile", parameter=name), f'profile of "{name}"')
    pooled = pl.col("kind").replace_strict(_POOLED, default=pl.col("component"))
    frame = points.group_by("kind", pooled.alias("part"), "value", maintain_order=True).agg(
        pl.col("objective").sum(), pl.col("converged").all(), pl.col("at_mode").any()
    )
    change = pl.col("objective") - pl.col("objective").min().over("kind", "part")
    frame = frame.with_columns(change=change)
    frame = frame.filter((pl.col("change").max().over("part") > 0.01) | (pl.col("kind") == "total"))
    title = reading.with_unit(points["title"][0] or name, reading.unit_of(fit, name))
    top = min(PROFILE_CEILING, max(frame["change"].to_numpy().max(), 1))
    base = alt.Chart().encode(
        parts.x_axis("value", title, 8),
        parts.y_axis("change", "Change in the objective", domain=[0, top]),
    )
    total = base.transform_filter("datum.kind == 'total'")
    hollow = alt.condition("datum.converged", alt.value(INK), alt.value("white"))
    colours = parts.by_colour(frame.filter(pl.col("kind") != "total"), "part", always=True)
    mode = alt.Chart().mark_rule(strokeDash=[2, 2]).encode(x="value:Q")
    layers = [
        mode.transform_filter("datum.at_mode && datum.kind == 'total'"),
        base.mark_line(clip=True).encode(**colours).transform_filter("datum.kind != 'total'"),
        total.mark_line(color=INK, strokeWidth=3.2, clip=True),
        total.mark_point(stroke=INK, size=40, opacity=1)
        .encode(fill=hollow)
        .transform_filter(f"datum.change <= {top}"),
    ]
    return parts.layered(frame.drop("objective"), layers)


def retrospective(fit: Fit) -> alt.FacetChart:
    """Trajectories refitted with the last years of data removed, one more each time."""
    frame = needed(rows(fit, "retrospective"), "retrospective analysis").drop_nulls("year")
    known = distinct(frame, "quantity")
    fishing = "fishing_mortality" if "fishing_mortality" in known else "exploitation"
    wanted = [name for name in ("ssb", "depletion", "recruitment", fishing) if name in known]
    frames = []
    for quantity in wanted or known[:4]:
        own = frame.filter(quantity=quantity)
        own = parts.in_percent(own) if quantity == "depletion" else own
        own, title = parts.in_millions(own, reading.axis_title(fit, quantity))
        frames.append(own.with_columns(panel=pl.lit(title)))
    frame = pl.concat(frames, how="vertical_relaxed").with_columns(
        pl.when(peel=0).then(pl.col("lower", "upper")),
        data=pl.format("Data to {}", "last_year"),
        end=pl.col("year") == pl.col("year").max().over("panel", "peel"),
    )
    x, colours = parts.x_axis("year", ticks=5, padding=4), parts.by_colour(frame, "data")
    *bands, line = parts.ribbon(frame, x)
    ends = line.mark_point(opacity=1).encode(**parts.fill_like(colours))
    layers = [
        *(band.transform_filter("datum.peel == 0") for band in bands),
        line.mark_line(strokeWidth=1.3).encode(**colours),
        ends.transform_filter("datum.end"),
    ]
    shown = parts.small(frame, "panel", "peel", "data", "year", "end", "estimate", "lower", "upper")
    return parts.panels(shown, layers, 2, "Year", own="y", height=150)


def hindcast(fit: Fit) -> alt.FacetChart:
    """Each index, and what was predicted of it by fits that had not seen its last years."""
    frame = needed(rows(fit, "hindcast"), "hindcast").rename({"dataset": "panel"})
    frame = frame.with_columns(data=pl.format("Data to {}", "last_year"))
    unscored = pl.col("held_out") & (
        pl.col("year") > pl.col("year").filter("scored").max().over("panel", "peel")
    )
    frame = frame.filter(~unscored.fill_null(False))
    columns, colours = observations.series_columns(frame), parts.by_colour(frame, "data")
    x = parts.x_axis("year", ticks=parts.ticks_for(frame, columns), padding=8)
    expected = alt.Chart().encode(x, parts.y_axis("expected"))
    scored = expected.mark_point(shape="diamond", size=60, opacity=1)
    layers = [
        alt.Chart().mark_point(color=GREY, opacity=1).encode(x, parts.y_axis("observed")),
        expected.mark_line(strokeWidth=1.2).encode(**colours),
        scored.encode(**parts.fill_like(colours)).transform_filter("datum.scored"),
    ]
    shown = parts.small(frame, "panel", "data", "year", "observed", "expected", "scored")
    return parts.panels(shown, layers, columns, "Year", "Observed and expected", own="xy")
