"""Growth curves against the aged fish, the checks of a growth fit, and growth in an assessment."""

from __future__ import annotations

from collections.abc import Mapping

import altair as alt
import polars as pl

from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, GREY, INK
from yearclass.report.formatting import capitalised
from yearclass.report.reading import filled, needed, rows
from yearclass.results.fit import Fit

_LENGTH_STEPS, _AGE_STEPS = 60, 100
"""Fish are gathered on a grid this fine, so that a chart of any number of them is small."""
INSIDE, OUTSIDE = "In the assessment", "From the growth fit"


def _by_sex(frame: pl.DataFrame) -> pl.DataFrame:
    sex = pl.col("category").cast(pl.String)
    coded = pl.when(sex.str.contains(r"^\d")).then(pl.format("Sex {}", sex))
    return frame.with_columns(panel=pl.coalesce(coded, sex.str.to_titlecase(), pl.lit("All fish")))


def _by_year(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.with_columns(panel=pl.col("year").cast(pl.String).fill_null("All years"))


def _only(layer: alt.Chart, part: str) -> alt.Chart:
    return layer.transform_filter(alt.datum.part == part)


def _gathered(fit: Fit) -> pl.DataFrame:
    fish = needed(rows(fit, "samples"), "aged fish")
    oldest, longest = fish.select(pl.col("age", "length").max()).row(0)
    cell = [
        (pl.col("age") * _AGE_STEPS // oldest).alias("column"),
        (pl.col("length") * _LENGTH_STEPS // longest).alias("row"),
    ]
    cells = fish.group_by("category", *cell, maintain_order=True)
    return cells.agg(pl.col("age", "length").mean(), pl.col("fish").sum())


def growth_curves(fit: Fit, others: Mapping[str, Fit] | None = None) -> alt.FacetChart:
    """The aged fish, each run's median length, and the band in which `fit` expects 95% of them."""
    runs = {fit.provenance.get("run", "base"): fit, **(others or {})}
    lines = pl.concat(
        rows(one, "curves", curve="length").select("category", "age", "estimate", run=pl.lit(run))
        for run, one in runs.items()
    )
    lower, upper = (rows(fit, "curves", curve=f"length_{end}") for end in ("lower", "upper"))
    band = lower.select("category", "age", lower="estimate", upper=upper["estimate"])
    pieces = {"fish": _gathered(fit), "band": band, "line": lines}
    frame = pl.concat(
        [piece.with_columns(part=pl.lit(name)) for name, piece in pieces.items()],
        how="diagonal_relaxed",
    )
    x = parts.x_axis("age", zero=True, padding=4)
    size = alt.Size("fish:Q", scale=alt.Scale(type="sqrt", range=[2, 60]), legend=None)
    points = alt.Chart().mark_point(color=GREY, opacity=0.5, strokeWidth=0)
    colours = parts.by_colour(lines, "run")
    layers = [
        _only(alt.Chart().mark_area(opacity=0.12), "band").encode(
            x, parts.y_axis("lower"), y2="upper:Q"
        ),
        _only(points, "fish").encode(x, parts.y_axis("length"), size=size),
        _only(alt.Chart().mark_line(), "line").encode(x, parts.y_axis("estimate"), **colours),
    ]
    columns = ("panel", "part", "run", "age", "length", "fish", "estimate", "lower", "upper")
    titles = (reading.class_title(fit, by) for by in ("age", "length"))
    return parts.panels(parts.small(_by_sex(frame), *columns), layers, 2, *titles, height=260)


def length_residuals(fit: Fit) -> alt.FacetChart:
    """How far the mean length of each age lies from the curve, with two standard errors."""
    cells = needed(rows(fit, "fits", kind="length at age"), "fit to length at age")
    median, upper = (rows(fit, "curves", curve=name) for name in ("length", "length_upper"))
    spread = median.select("category", sd=(upper["estimate"] / pl.col("estimate")).log() / 1.96)
    sds = spread.filter(pl.col("sd").is_finite()).group_by("category").agg(pl.col("sd").median())
    gap, error = (pl.col("observed") / pl.col("expected")).log(), pl.col("sd") / pl.col("n").sqrt()
    frame = cells.join(sds, on="category", nulls_equal=True, maintain_order="left").with_columns(
        gap=gap, lower=gap - 2 * error, upper=gap + 2 * error
    )
    base = alt.Chart().encode(parts.x_axis("age", padding=6))
    layers = [
        parts.level(0),
        base.mark_rule(color=BLUE, opacity=0.5).encode(parts.y_axis("lower"), y2="upper:Q"),
        base.mark_point(size=16, opacity=1).encode(parts.y_axis("gap")),
    ]
    shown = parts.small(_by_sex(frame), "panel", "age", "gap", "lower", "upper")
    return parts.panels(shown, layers, 2, "Age (years)", "Residual of log length", height=170)


def discrepancies(fits: Mapping[str, Fit]) -> alt.FacetChart:
    """For each draw, the discrepancy of simulated data against that of the real data."""
    frames = []
    for run, fit in fits.items():
        for own in rows(fit, "discrepancies").partition_by("dataset") if fit.draws else ():
            values = own["observed", "simulated"].to_numpy()
            ends = [values.min(), values.max()]
            label = f"{run}: {own['dataset'][0]}" if len(fits) > 1 else own["dataset"][0]
            line = pl.DataFrame({"observed": ends, "simulated": ends, "part": "line"})
            both = pl.concat([own.with_columns(part=pl.lit("draw")), line], how="diagonal")
            frames.append(both.with_columns(panel=pl.lit(label)))
    frame = needed(pl.concat(frames) if frames else pl.DataFrame(), "predictive checks")
    base = alt.Chart().encode(
        parts.x_axis("observed", ticks=3),
        parts.y_axis("simulated", ticks=4, zero=False, nice=False),
    )
    layers = [
        _only(base.mark_point(size=10, opacity=0.5), "draw"),
        _only(base.mark_line(color=GREY, strokeWidth=1), "line"),
    ]
    shown = parts.small(frame, "panel", "part", "observed", "simulated")
    titles = "Discrepancy of the data", "Discrepancy of simulated data"
    return parts.panels(shown, layers, 2, *titles, own="xy", height=130, axis_width=54)


def _against_length(fit: Fit, kind: str, sex: str | None, y_title: str) -> alt.FacetChart:
    frame = _by_year(needed(rows(fit, "fits", kind=kind, category=sex), f"fit to {kind}"))
    base = alt.Chart().encode(parts.x_axis("length", ticks=4, padding=5))
    layers = [
        base.mark_line(strokeWidth=1.3).encode(parts.y_axis("expected", ticks=3)),
        base.mark_point(color=INK, size=12, opacity=1).encode(parts.y_axis("observed", ticks=3)),
    ]
    if filled(frame, "predictive_lower"):
        band = parts.y_axis("predictive_lower", ticks=3)
        layers.insert(0, base.mark_area().encode(band, y2="predictive_upper:Q"))
    columns = ("panel", "length", "observed", "expected", "predictive_lower", "predictive_upper")
    count, x_title = frame["panel"].n_unique(), reading.class_title(fit, "length")
    across = 4 if count <= 24 else 6
    height = min(170, 700 // -(-count // across) - 45, 230 if count < 4 else 70)
    shown = parts.small(frame, *columns)
    return parts.panels(shown, layers, across, x_title, y_title, height=max(height, 30))


def sampled_lengths(fit: Fit, sex: str | None = None) -> alt.FacetChart:
    """The length frequencies of one sex's aged fish in each year, observed and expected."""
    return _against_length(fit, "lengths", sex, "Proportion")


def mean_ages(fit: Fit, sex: str | None = None) -> alt.FacetChart:
    """The mean age of one sex in each length class and year, observed and expected."""
    return _against_length(fit, "age at length", sex, "Mean age (years)")


def ageing_error(fit: Fit) -> alt.LayerChart:
    """The chance that each true age is read as each other."""
    frame = needed(rows(fit, "ageing_error"), "ageing error").filter(pl.col("probability") > 0.005)
    side = min(300 / frame["true_age"].n_unique(), 18)
    size = alt.Size(
        "probability:Q",
        title="Probability",
        scale={"range": [0, 1.5 * side**2]},
        legend={"columns": 6},
    )
    points = alt.Chart().mark_point(opacity=1, strokeWidth=0)
    x, y = parts.x_axis("true_age", "True age", padding=8), parts.y_axis("age", "Age as read")
    shown = parts.small(frame, "true_age", "age", "probability")
    return parts.layered(shown, [points.encode(x, y, size=size)], height=280)


def weight_and_maturity(fit: Fit) -> alt.FacetChart:
    """Mean weight and the share mature at each age, with the uncertainty that growth gives."""
    titles = {
        "weight": reading.with_unit("Mean weight", fit.provenance.get("units")),
        "maturity": "Proportion mature",
    }
    frame = pl.concat(
        rows(fit, "curves", curve=curve).with_columns(panel=pl.lit(title))
        for curve, title in titles.items()
    )
    shown = parts.small(needed(frame, "weights"), "panel", "age", "estimate", "lower", "upper")
    layers = parts.ribbon(frame, parts.x_axis("age"))
    return parts.panels(shown, layers, 2, "Age (years)", own="y")


def inside_and_outside(fit: Fit) -> alt.FacetChart:
    """An assessment's mean length at age, against that of the growth fit that it names."""
    outside = needed(rows(fit, "outside_lengths"), "growth fit to compare with")
    lengths, frames = rows(fit, "curves", curve="length", year=None), []
    for own in outside.partition_by("label"):
        inside = lengths.filter(
            pl.col("category").fill_null(own["category"][0]) == own["category"][0]
        )
        panel = pl.lit(capitalised(own["label"][0] or "all fish"))
        for where, frame in ((INSIDE, inside), (OUTSIDE, own)):
            columns = pl.col("age", "estimate", "lower", "upper").cast(pl.Float64)
            frames.append(frame.select(columns, panel=panel, where=pl.lit(where)))
    frame = pl.concat(frames)
    layers = parts.ribbon(frame, parts.x_axis("age"), by="where")
    title = reading.with_unit("Mean length", fit.provenance.get("length_units"))
    return parts.panels(parts.small(frame, *frame.columns), layers, 2, "Age (years)", title)


def pooled_biomass(fit: Fit) -> alt.LayerChart:
    """Spawning biomass with growth fixed, and pooled over refits at draws of growth."""
    ssb = needed(rows(fit, "pooled", quantity="ssb"), "refits over growth draws")
    frame = pl.concat(
        ssb.select(
            "year",
            estimate=f"{prefix}median",
            lower=f"{prefix}lower",
            upper=f"{prefix}upper",
            growth=pl.lit(name),
        )
        for prefix, name in (("", "Pooled over growth draws"), ("fixed_", "Growth fixed"))
    )
    x, title = parts.x_axis("year", "Year"), reading.axis_title(fit, "ssb")
    return parts.layered(
        parts.small(frame, *frame.columns), parts.ribbon(frame, x, title, "growth")
    )
