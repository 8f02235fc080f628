"""Data simulated from the posterior, set beside the real data."""

from __future__ import annotations

import numpy as np

from yearclass.analysis.agreement.residuals import normalised, pearson, through_time
from yearclass.analysis.agreement.series import Series
from yearclass.results.fit import Fit

_REPLICATES = 1000
"""How many sets of data are simulated about the estimate of a fit that has no draws."""


def has_predictions(fit: Fit) -> bool:
    """Whether the fit has draws of its expected values."""
    return fit.draws is not None and "predictions" in fit.draws.children


def predictions(fit: Fit, series: Series) -> tuple[np.ndarray, np.ndarray]:
    """The expected values and dispersions `[draw, cell]`: the draws, or the estimate repeated."""

    def of(name: str) -> np.ndarray:
        if fit.draws is None or not has_predictions(fit):
            return np.broadcast_to(series.column(name), (_REPLICATES, series.cells.height))
        values = fit.draws["predictions"][name].to_numpy()
        return values.reshape(-1, values.shape[-1])[:, series.cells["row"]].astype(float)

    return of("expected"), of("dispersion")


def _discrepancies(
    series: Series, observed: np.ndarray, expected: np.ndarray, dispersion: np.ndarray
) -> dict[str, np.ndarray]:
    if series.counted:
        cells = pearson(series, observed, expected, dispersion)
    else:
        cells = normalised(observed, expected, dispersion)
    found = {"dispersion": np.nansum(cells[:, series.used] ** 2, axis=1)}
    if series.is_composition or not series.counted:
        yearly = np.nan_to_num(through_time(series, observed, expected, dispersion))
        squares = (yearly**2).sum(axis=1)
        if series.is_composition:
            found["mean"] = squares
        if yearly.shape[1] > 2 and squares.all():
            found["autocorrelation"] = (yearly[:, 1:] * yearly[:, :-1]).sum(axis=1) / squares
    return found


def p_values(
    series: Series, simulated: np.ndarray, expected: np.ndarray, dispersion: np.ndarray
) -> dict[str, float]:
    """For each statistic, the share of draws whose simulated data exceed the real data in it."""
    observed = np.broadcast_to(series.column("observed"), expected.shape)
    real = _discrepancies(series, observed, expected, dispersion)
    made = _discrepancies(series, simulated, expected, dispersion)
    return {name: float(np.mean(made[name] >= real[name])) for name in real if name in made}
