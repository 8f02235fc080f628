"""The stock through time, and its curves by age or length."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, GREY, INK
from yearclass.report.reading import distinct, filled, needed, rows
from yearclass.results.fit import Fit

_ESTIMATE = ("estimate", "lower", "upper")
_CURVES = {
    "natural_mortality": "Natural mortality (per year)",
    "maturity": "Proportion mature",
    "retention": "Proportion landed",
    "recruit_lengths": "Share of the recruits",
    "initial_lengths": "Share of the first year's survivors",
}


def _series(fit: Fit, quantity: str) -> pl.DataFrame:
    frame = reading.series_of(fit, quantity)
    return parts.in_percent(frame) if quantity == "depletion" else frame


def trajectory(fit: Fit, quantity: str = "ssb") -> alt.LayerChart:
    """A row of `quantities` by year, with its 95% interval. "depletion" shows the limits too."""
    frame = needed(_series(fit, quantity), f'quantity "{quantity}" by year')
    frame, title = parts.in_millions(frame, reading.axis_title(fit, quantity))
    layers = parts.ribbon(frame, parts.x_axis("year", "Year", 8), title)
    if quantity == "depletion":
        layers += parts.reference_lines(fit)
    return parts.layered(parts.small(frame, "year", *_ESTIMATE), layers, height=220)


def runs(fits: Mapping[str, Fit], quantity: str = "ssb") -> alt.LayerChart:
    """A quantity by year for several fits, with the first one's 95% interval."""
    first, reference = next(iter(fits.items()))
    frames = [_series(fit, quantity).with_columns(run=pl.lit(run)) for run, fit in fits.items()]
    frame = needed(pl.concat(frames, how="diagonal"), f'quantity "{quantity}" by year')
    frame, title = parts.in_millions(frame, reading.axis_title(reference, quantity))
    frame = frame.with_columns(pl.when(run=first).then(pl.col("lower", "upper")))
    *bands, line = parts.ribbon(frame, parts.x_axis("year", "Year", 8), title)
    layers = [band.encode(detail="run:N") for band in bands]
    layers.append(line.encode(**parts.by_colour(frame, "run")))
    if quantity == "depletion":
        layers += parts.reference_lines(reference)
    return parts.layered(parts.small(frame, "run", "year", *_ESTIMATE), layers)


def year_classes(fit: Fit) -> alt.LayerChart:
    """Year-class strengths with their 95% intervals. Those that were not estimated are hollow."""
    frame = needed(reading.series_of(fit, "ycs"), "year-class strengths")
    estimated = (fit.provenance.get("ycs") or {}).get("estimated", frame["year"].to_list())
    frame = frame.with_columns(free=pl.col("year").is_in(estimated))
    x, title = parts.x_axis("year", "Year spawned", 8, padding=8), "Year-class strength"
    fill = alt.condition("datum.free", alt.value(BLUE), alt.value("white"))
    points = alt.Chart().mark_point(stroke=BLUE, strokeWidth=1, opacity=1)
    layers = [
        parts.level(1),
        alt.Chart().mark_rule(color=BLUE).encode(x, parts.y_axis("lower", title), y2="upper:Q"),
        alt.Chart().mark_line(strokeWidth=0.6).encode(x, parts.y_axis("estimate", title)),
        points.encode(x, parts.y_axis("estimate", title), fill=fill),
    ]
    return parts.layered(parts.small(frame, "year", "free", *_ESTIMATE), layers, height=220)


def recruit_pairs(fit: Fit) -> pl.DataFrame:
    """`recruits`, with the `ssb` and the `year` that spawned them, if the lag is known."""
    lag = (fit.provenance.get("ycs") or {}).get("lag")
    ssb = reading.series_of(fit, "ssb").select("year", ssb="estimate")
    recruits = reading.series_of(fit, "recruitment").with_columns(pl.col("year") - (lag or 0))
    pairs = ssb.join(recruits, on="year").sort("year")
    return pairs.clear() if lag is None else pairs


def stock_recruit(fit: Fit) -> alt.LayerChart:
    """Recruits against the biomass that spawned them, shaded by year."""
    pairs = needed(recruit_pairs(fit), "recruits with their spawning biomass")
    pairs, title = parts.in_millions(pairs, reading.axis_title(fit, "recruitment"))
    base = alt.Chart().encode(
        parts.x_axis("ssb", reading.axis_title(fit, "ssb"), zero=True, nice=True),
        parts.y_axis("estimate", title),
    )
    years = alt.Legend(format="d", titleOrient="left", gradientThickness=8, tickCount=4)
    layers = [
        base.mark_line(color=GREY, strokeWidth=0.5).encode(order="year:Q"),
        base.mark_point(stroke=INK, strokeWidth=0.5, size=40, opacity=1).encode(
            alt.Fill("year:Q", title="Year spawned", legend=years)
        ),
    ]
    return parts.layered(parts.small(pairs, "year", "ssb", "estimate"), layers, height=220)


def fisheries(fit: Fit, quantity: str = "exploitation") -> alt.FacetChart:
    """A row of `fisheries` by year, with a panel for each fishery."""
    frame = rows(fit, "fisheries", quantity=quantity).drop_nulls(["estimate", "year"])
    frame = needed(frame, f'"{quantity}" by fishery').rename({"fishery": "panel"})
    columns = 2 if frame["panel"].n_unique() in (2, 4) else 3
    layers = parts.ribbon(frame, parts.x_axis("year", ticks=parts.ticks_for(frame, columns)))
    shown = parts.small(frame, "panel", "year", *_ESTIMATE)
    return parts.panels(shown, layers, columns, "Year", reading.axis_title(fit, quantity))


def _weight_units(fit: Fit) -> str | None:
    """A fish's weight has units even where the stock's biomass has none."""
    return fit.provenance.get("weight_units") or fit.provenance.get("units")


def _curve_title(fit: Fit, curve: str) -> str:
    if curve == "growth_increment":
        return reading.with_unit("Mean yearly growth", fit.provenance.get("length_units"))
    if curve == "length":
        return reading.with_unit("Mean length", fit.provenance.get("length_units"))
    if curve == "weight":
        units = _weight_units(fit)
        return reading.with_unit("Mean weight", "kg" if units == "t" else units)
    return _CURVES.get(curve) or reading.readable(curve)


def curve_rows(fit: Fit, names: Sequence[str]) -> pl.DataFrame:
    """These curves, each in a `panel`. The `main` one has no year, or else the last."""
    frame = rows(fit, "curves").filter(pl.col("curve").is_in(list(names))).drop_nulls("estimate")
    title = pl.col("curve").replace({name: _curve_title(fit, name) for name in names})
    both = pl.concat_str(title, "label", separator=": ", ignore_nulls=True)
    year = pl.col("year").fill_null(10**6)
    in_kg = (pl.col("curve") == "weight") & (_weight_units(fit) == "t")
    return frame.with_columns(
        pl.col(_ESTIMATE) * pl.when(in_kg).then(1000).otherwise(1),
        panel=pl.coalesce("label", title) if len(names) == 1 else both,
        main=year == year.max().over("curve", "label"),
    )


def curves(fit: Fit, *names: str) -> alt.FacetChart:
    """Rows of `curves`, such as "selectivity" (the default), "maturity", "length" and "weight".

    Where a curve changes with time, each year's is a thin grey line.
    """
    names = names or ("selectivity",)
    frame = needed(curve_rows(fit, names), f"curve of {' or '.join(names)}")
    by = reading.class_of(frame)
    mixed = by == "age" and filled(frame.filter(pl.col("age").is_null()), "length")
    if filled(frame, "category"):
        frame = frame.with_columns(pl.col("category").fill_null("all fish"))
    if mixed:
        axis = pl.when(pl.col("age").is_null()).then(pl.lit("length")).otherwise(pl.lit("age"))
        frame = frame.with_columns(panel=pl.format("{}, by {}", "panel", axis))
    frame = frame.with_columns(at=pl.coalesce("age", "length")).sort("at", maintain_order=True)
    frame = frame.sort(
        pl.col("curve").replace_strict(names, range(len(names))), maintain_order=True
    )
    x = parts.x_axis("at", ticks=5)
    layers = [
        layer.transform_filter("datum.main") for layer in parts.ribbon(frame, x, by="category")
    ]
    if not frame["main"].all():
        others = alt.Chart().mark_line(color=INK, strokeWidth=0.4, strokeOpacity=0.3)
        others = others.encode(x, parts.y_axis("estimate"), detail=["year:N", "category:N"])
        layers.insert(0, others.transform_filter("!datum.main"))
    shown = parts.small(frame, "panel", "category", "year", "at", "main", *_ESTIMATE)
    return parts.panels(
        shown,
        layers,
        2 if len(distinct(frame, "panel")) in (2, 4) else 3,
        "Age or length" if mixed else reading.class_title(fit, by),
        _curve_title(fit, names[0]) if len(names) == 1 else "",
        own=("x" if mixed else "") + ("y" if len(names) > 1 else ""),
        axis_width=34,
    )
