"""Stock-recruit curves, and the test of the distribution of year-class strengths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import altair as alt
import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from scipy.special import ndtr

from yearclass.analysis.recruitment import CurveFit, false_uniform_chance
from yearclass.analysis.recruitment.distribution import uniform_limit
from yearclass.report.charts.theme import INK, WIDTH, panel_size, series, themed

CURVE_NAMES = {"beverton-holt": "Beverton-Holt", "ricker": "Ricker", "lowess": "Lowess"}


def stock_recruit_chart(
    ssb: ArrayLike, recruits: ArrayLike, fits: Sequence[CurveFit], title: str = ""
) -> alt.LayerChart:
    """Recruits against the SSB that spawned them, with each curve that was not discarded."""
    pairs = pl.DataFrame({"ssb": np.asarray(ssb, float), "recruits": np.asarray(recruits, float)})
    grid = np.union1d(np.linspace(0, pairs["ssb"].to_numpy().max(), 80), pairs["ssb"])
    axes = (
        alt.X("ssb:Q", title="Spawning biomass", axis=alt.Axis(tickCount=6)),
        alt.Y("recruits:Q", title="Recruits"),
    )
    lines = [
        {"curve": CURVE_NAMES[fit.curve], "ssb": at, "recruits": value}
        for fit in fits
        if not fit.discarded
        for at, value in zip(grid.tolist(), fit.predict(grid).tolist(), strict=True)
        if np.isfinite(value)
    ]
    notes = [f"{CURVE_NAMES[f.curve]} is discarded: {f.discarded}." for f in fits if f.discarded]
    curves = alt.Chart({"values": lines}).mark_line()
    chart = alt.LayerChart(
        layer=[
            alt.Chart(pairs).mark_point(color=INK).encode(*axes),
            curves.encode(*axes, **series("curve", list(CURVE_NAMES.values()))),
        ]
    )
    if title or notes:
        chart = chart.properties(title=alt.Title(title, subtitle=" ".join(notes)))
    return themed(chart)


def _cumulative(label: str, given: ArrayLike) -> pl.DataFrame:
    ycs = np.sort(np.asarray(given, float))
    limit, logs = uniform_limit(ycs[-1], len(ycs)), np.log(ycs)
    grid = np.linspace(0, limit, 81)[1:]
    shapes = {
        "Observed": (ycs, (np.arange(len(ycs)) + 0.5) / len(ycs)),
        "Lognormal": (grid, ndtr((np.log(grid) - logs.mean()) / logs.std())),
        "Uniform": (np.array([0, limit]), np.array([0.0, 1.0])),
    }
    return pl.concat(
        pl.DataFrame({"panel": label, "kind": kind, "ycs": at, "share": share})
        for kind, (at, share) in shapes.items()
    )


def ycs_distribution_chart(ycs: Mapping[str, ArrayLike], title: str = "") -> alt.FacetChart:
    """A panel for each set of YCS: their cumulative share, and the two fitted distributions'."""
    base = alt.Chart().encode(
        alt.X("ycs:Q", title="Year-class strength"),
        alt.Y("share:Q", title="Cumulative share"),
    )
    observed = base.mark_point(color=INK, size=14).transform_filter("datum.kind == 'Observed'")
    fitted = base.mark_line().transform_filter("datum.kind != 'Observed'")
    columns = min(len(ycs), 3)
    panels = alt.layer(
        observed,
        fitted.encode(**series("kind", ["Lognormal", "Uniform"])),
        data=pl.concat(_cumulative(label, values) for label, values in ycs.items()),
    ).properties(**panel_size(columns))
    chart = panels.facet(alt.Facet("panel:N", sort=list(ycs), title=None), columns=columns)
    return themed(chart.properties(title=title) if title else chart)


def delta_aic_chart(tests: pl.DataFrame) -> alt.LayerChart:
    """`delta_aic` for each `series` and `curve`, like Francis and Fu's Figure 1."""
    shown = tests.select("series", pl.col("curve").replace(CURVE_NAMES), "delta_aic").drop_nulls()
    points = alt.Chart(shown).mark_point(size=55)
    points = points.encode(
        alt.X("delta_aic:Q", title="ΔAIC (below zero favours the uniform, above it the lognormal)"),
        alt.Y("series:N", title=None, sort=None, axis=alt.Axis(grid=True, labelLimit=120)),
        **series("curve", list(CURVE_NAMES.values()), points=True),
    )
    zero = alt.Chart({"values": [{"delta_aic": 0}]}).mark_rule().encode(x="delta_aic:Q")
    height = 20 * max(2, shown["series"].n_unique())
    return themed(alt.LayerChart(layer=[zero, points], width=WIDTH - 60, height=height))


def false_uniform_chart(tests: pl.DataFrame) -> alt.LayerChart:
    """Francis and Fu's Figure 2, with a point for the `n` and `false_uniform` of each test."""
    labels = {0.5: "σ = 0.5", 0.9: "σ = 0.9"}
    lines = pl.DataFrame(
        {"sigma": label, "n": n, "false_uniform": false_uniform_chance(n, sigma)}
        for sigma, label in labels.items()
        for n in (5, 7, 10, 12, 15, 20, 25, 30, 40, 50, 75)
    )
    axes = (
        alt.X("n:Q", title="Number of year classes"),
        alt.Y("false_uniform:Q", title='Chance of a false "uniform"', axis=alt.Axis(format="%")),
    )
    curves = alt.Chart(lines).mark_line().encode(*axes, **series("sigma", list(labels.values())))
    own = alt.Chart(tests.select("n", "false_uniform").drop_nulls()).mark_point(color=INK)
    return themed(alt.LayerChart(layer=[curves, own.encode(*axes)]))
