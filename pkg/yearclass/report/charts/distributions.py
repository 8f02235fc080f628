"""Priors, posteriors, correlations and traces."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
import polars as pl
from scipy import stats

from yearclass.models.priors import Distribution
from yearclass.report import reading
from yearclass.report.charts import parts
from yearclass.report.charts.theme import BLUE, INK, RED
from yearclass.report.reading import needed, rows
from yearclass.results.fit import Fit

_GRID = 70
_KERNELS = 1500
_TRACE_POINTS = 1200
_KINDS = ["Posterior", "Prior", "Effective prior"]


class _Prior:
    """The prior in a row of `parameters`, cut at its bounds."""

    def __init__(self, shape: Any, lower: float, upper: float) -> None:
        self._shape, self._ends = shape, shape.cdf([lower, upper])

    def density(self, grid: np.ndarray) -> np.ndarray:
        return self._shape.pdf(grid) / np.ptp(self._ends)

    def quantiles(self, *shares: float) -> np.ndarray:
        return self._shape.ppf(self._ends[0] + np.ptp(self._ends) * np.array(shares))


def _bounds(row: Mapping[str, Any]) -> tuple[float, float]:
    lower, upper = row.get("lower_bound"), row.get("upper_bound")
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _prior(row: Mapping[str, Any]) -> _Prior | None:
    name, (lower, upper) = row.get("prior") or "", _bounds(row)
    stated = Distribution(name, lower, upper, row.get("prior_mean"), row.get("prior_sd"))
    bounded, shaped = 0 < upper - lower < math.inf, stated.mean is not None and bool(stated.sd)
    if name == "uniform" and bounded:
        shape = stats.uniform(lower, upper - lower)
    elif name == "uniform-log" and bounded and lower > 0:
        shape = stats.loguniform(lower, upper)
    elif name in ("lognormal", "near-uniform") and shaped:
        centre, spread = stated.log_moments()
        shape = stats.lognorm(spread, scale=math.exp(centre))
    elif name == "normal" and shaped:
        shape = stats.norm(stated.mean, stated.sd)
    elif name == "beta" and shaped and bounded:
        shape = stats.beta(*stated.beta_shapes(), loc=lower, scale=upper - lower)
    else:
        return None
    return _Prior(shape, lower, upper)


def smoothed(draws: np.ndarray, grid: np.ndarray, bounds: tuple[float, float]) -> np.ndarray:
    """A kernel density, reflected at the bounds. Long-tailed draws are smoothed as logarithms."""
    values = draws.ravel()[:: -(-draws.size // _KERNELS)]
    at, ends, jacobian = grid, [end for end in bounds if math.isfinite(end)], np.ones_like(grid)
    if values.min() > 0 and abs(stats.skew(np.log(values))) < abs(stats.skew(values)):
        jacobian = np.maximum(grid, values.min() / 1e3)
        values, at = np.log(values), np.log(jacobian)
        ends = [math.log(end) for end in ends if end > 0]
    width = 1.06 * values.std() * len(values) ** -0.2
    centres = np.concatenate([values, *(2 * end - values for end in ends)])
    kernels = np.exp(-0.5 * ((at[:, None] - centres) / width) ** 2)
    return kernels.sum(axis=1) / (len(values) * width * math.sqrt(2 * math.pi)) / jacobian


def value_axis() -> alt.X:
    labels = "datum.value && abs(datum.value) < 1e-3 ? format(datum.value, '~e') : datum.label"
    axis = alt.Axis(tickCount=3, labelExpr=labels)
    return alt.X("value:Q", title=None, axis=axis).scale(zero=False, nice=False)


def density_panels(frame: pl.DataFrame, layers: Sequence[alt.Chart]) -> alt.FacetChart:
    columns = 2 if frame["panel"].n_unique() in (2, 4) else 3
    shown = parts.small(frame, *frame.columns)
    return parts.panels(shown, layers, columns, "", "Density", own="xy", height=95, axis_width=4)


def priors(fit: Fit) -> alt.FacetChart:
    """Each prior that has a shape, within its bounds. A list of parameters shows its first."""
    frames = []
    for row in needed(reading.informative_priors(fit), "informative prior").iter_rows(named=True):
        if prior := _prior(row):
            low, high = prior.quantiles(1e-4, 0.995)
            grid = np.linspace(low, high, 2 * _GRID)
            density = prior.density(grid)
            frames.append(pl.DataFrame({"panel": row["title"], "value": grid, "density": density}))
    frame = needed(pl.concat(frames) if frames else pl.DataFrame(), "informative prior")
    base = alt.Chart().encode(value_axis(), alt.Y("density:Q", axis=None))
    return density_panels(frame, [base.mark_area(), base.mark_line()])


def _in_units(fit: Fit, name: str, draws: np.ndarray) -> tuple[str, np.ndarray]:
    quantity = name.partition("[")[0]
    title = reading.with_unit(reading.titles(fit).get(name, name), reading.unit_of(fit, quantity))
    return title, draws * (100 if quantity == "depletion" else 1)


def _densities(fit: Fit, name: str, row: Mapping[str, Any], before: Fit | None) -> pl.DataFrame:
    title, draws = _in_units(fit, name, fit.samples(name))
    prior, bounds = _prior(row), _bounds(row)
    low, high = np.quantile(draws, [0.002, 0.998])
    low, high = low - 0.4 * (high - low), high + 0.4 * (high - low)
    near = np.linspace(
        max(low, bounds[0], 0 if draws.min() >= 0 else low), min(high, bounds[1]), _GRID
    )
    grid = near
    if prior and row["prior"] in ("lognormal", "normal", "beta"):
        ends = prior.quantiles(0.01, 0.97)
        grid = np.union1d(near, np.linspace(min(ends[0], near[0]), max(ends[1], near[-1]), _GRID))
    curves = {"Posterior": smoothed(draws, grid, bounds)}
    if prior:
        curves["Prior"] = prior.density(grid)
    if (effective := reading.draws_of(before, name)) is not None and np.ptp(effective) > 0:
        curves["Effective prior"] = smoothed(_in_units(fit, name, effective)[1], grid, bounds)
    return pl.concat(
        pl.DataFrame({"panel": title, "kind": kind, "value": grid, "density": density})
        for kind, density in curves.items()
    )


def posteriors(fit: Fit, names: Sequence[str] | None = None) -> alt.FacetChart:
    """Marginal posteriors over their priors, and over the effective priors if they were sampled.

    `names` are parameters or quantities, such as "q[survey]" or "ssb[2018]".
    """
    stated = {row["parameter"]: row for row in rows(fit, "parameters").iter_rows(named=True)}
    before = reading.effective_prior(fit)
    frames = [
        _densities(fit, name, stated.get(name, {}), before)
        for name in (reading.key_names(fit)[:12] if names is None else names)
        if np.ptp(fit.samples(name)) > 0
    ]
    frame = needed(pl.concat(frames) if frames else pl.DataFrame(), "draws that vary")
    base = alt.Chart().encode(value_axis(), alt.Y("density:Q", axis=None, stack=None))
    ordered = pl.DataFrame({"kind": [kind for kind in _KINDS if kind in frame["kind"]]})
    layers = [
        base.mark_area().transform_filter("datum.kind == 'Posterior'"),
        base.mark_line(strokeWidth=1.5).encode(**parts.by_colour(ordered, "kind")),
    ]
    return density_panels(frame, layers)


def correlations(fit: Fit, names: Sequence[str] | None = None) -> alt.LayerChart:
    """The posterior correlation of each pair of these parameters or quantities."""
    names = list(reading.key_names(fit)[:12] if names is None else names)
    needed(pl.DataFrame({"name": names[1:]}), "two parameters with draws")
    matrix, titles = np.corrcoef([fit.samples(name).ravel() for name in names]), reading.titles(fit)
    labels = [f"{titles.get(name, name)}  [{at}]" for at, name in enumerate(names, 1)]
    frame = pl.DataFrame(
        {"row": labels[row], "column": f"[{column + 1}]", "correlation": float(matrix[row, column])}
        for row in range(len(names))
        for column in range(row + 1)
    )
    plain: dict[str, Any] = {"ticks": False, "domain": False, "labelPadding": 5}
    axis = alt.Axis(labelLimit=0, labelFontSize=10, **plain)
    base = alt.Chart().encode(
        alt.X("column:N", title=None, sort=None, axis=alt.Axis(**plain)),
        alt.Y("row:N", title=None, sort=None, axis=axis),
    )
    shades = alt.Scale(domain=[-1, 0, 1], range=[RED, "white", BLUE], interpolate="lab")
    ink = alt.condition("abs(datum.correlation) > 0.6", alt.value("white"), alt.value(INK))
    layers = [
        base.mark_rect(stroke="#EBEBEB").encode(
            alt.Fill("correlation:Q", scale=shades, legend=None)
        ),
        base.mark_text(fontSize=9).encode(alt.Text("correlation:Q", format=".2f"), color=ink),
    ]
    width, height = min(44 * len(names), 370), 20 * len(names)
    return parts.layered(frame, layers, width=width, height=height)


def traces(fit: Fit, names: Sequence[str] | None = None) -> alt.FacetChart:
    """The draws of each chain in order, thinned to what can be seen."""
    frames = []
    for name in reading.key_names(fit)[:6] if names is None else names:
        title, draws = _in_units(fit, name, fit.samples(name))
        kept = np.arange(0, draws.shape[1], -(-draws.size // _TRACE_POINTS))
        frames += [
            pl.DataFrame({"panel": title, "chain": f"Chain {at}", "draw": kept + 1, "value": chain})
            for at, chain in enumerate(draws[:, kept], 1)
        ]
    frame = needed(pl.concat(frames) if frames else pl.DataFrame(), "draws")
    colours = parts.by_colour(frame, "chain")
    colours.pop("strokeDash", None)
    lines = alt.Chart().mark_line(strokeWidth=0.6, strokeOpacity=0.8)
    lines = lines.encode(parts.x_axis("draw", ticks=5), parts.y_axis("value", ticks=4, zero=False))
    shown = parts.small(frame, *frame.columns)
    return parts.panels(shown, [lines.encode(**colours)], 2, "Draw", own="y", height=95)
