"""The tables that say how well a fit agrees with its data."""

from __future__ import annotations

import zlib
from collections import defaultdict
from typing import Any

import numpy as np
import polars as pl
from scipy.special import chdtri

from yearclass.analysis.agreement import predictive, residuals
from yearclass.analysis.agreement.runs import runs_test
from yearclass.analysis.agreement.series import Series, series_of
from yearclass.analysis.schemas import table
from yearclass.results.fit import Fit

_CELL_COLUMNS = ("pearson", "normalised", "osa", "predictive_lower", "predictive_upper")
_SIGNIFICANCE = 0.05
_LEAST_FOR_RUNS = 3


def _spread(name: str, values: np.ndarray) -> list[dict[str, Any]]:
    values = values[~np.isnan(values)]
    if not len(values):
        return []
    row: dict[str, Any] = {"residual": name, "n": len(values), "mean": values.mean()}
    if freedom := len(values) - 1:
        lower, upper = np.sqrt(chdtri(freedom, [0.975, 0.025]) / freedom)
        row |= {"sd": values.std(ddof=1), "sd_lower": lower, "sd_upper": upper}
    return [row]


def _of_series(fit: Fit, series: Series) -> tuple[dict[str, np.ndarray], dict[str, list[Any]]]:
    """A data set's columns of `fits`, and its rows of the other tables."""
    # A stream of its own keeps a data set's residuals comparable between runs.
    stream = [fit.provenance.get("seed") or 0, zlib.crc32(series.label.encode())]
    random = np.random.default_rng(stream)
    cells = residuals.cell_residuals(series, random)
    rows: dict[str, list[Any]] = {
        "residuals": [row for k, v in cells.items() for row in _spread(k, v[series.used])]
    }
    if series.is_composition or not series.counted:
        at_estimate = map(series.column, ("observed", "expected", "dispersion"))
        yearly = residuals.through_time(series, *at_estimate)
        if (runs := runs_test(yearly)).n >= _LEAST_FOR_RUNS:
            rows["runs_tests"] = [runs._asdict() | {"passed": runs.p_value >= _SIGNIFICANCE}]
        if series.is_composition:
            rows["residuals"] += _spread("mean", yearly)
            rows["composition_means"] = residuals.composition_means(series).to_dicts()

    expected, dispersion = predictive.predictions(fit, series)
    simulated = series.simulate(expected, dispersion, random)
    cells["predictive_lower"], cells["predictive_upper"] = np.quantile(simulated, [0.025, 0.975], 0)
    if predictive.has_predictions(fit) and series.used.any():
        found = predictive.p_values(series, simulated, expected, dispersion)
        rows["predictive_checks"] = [{"statistic": k, "p_value": p} for k, p in found.items()]
    return cells, rows


def agreement_tables(fit: Fit) -> dict[str, pl.DataFrame]:
    """`fits` with its residuals and predictive intervals, and the summaries of those."""
    if "fits" not in fit.tables:
        return {}
    fits = fit.tables["fits"]
    columns = {name: np.full(fits.height, np.nan) for name in _CELL_COLUMNS}
    summaries: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for series in series_of(fit):
        cells, rows = _of_series(fit, series)
        for name, values in cells.items():
            columns[name][series.cells["row"]] = values
        for name, found in rows.items():
            summaries[name] += [{"dataset": series.label, "kind": series.kind} | r for r in found]
    ours = [pl.Series(name, values, nan_to_null=True) for name, values in columns.items()]
    fits = fits.with_columns(
        pl.coalesce(new.name, new) if new.name in fits.columns else new for new in ours
    )
    return {"fits": fits} | {name: table(name, rows) for name, rows in summaries.items() if rows}
