"""What the draws say of how parameters depend on one another, and on the priors."""

from __future__ import annotations

import numpy as np
import polars as pl
from scipy.special import softmax

from yearclass.analysis.monitored import Monitored
from yearclass.analysis.schemas import table
from yearclass.results.fit import Fit

_POWERS = (0.99, 1.01)
_THRESHOLD = 0.05
"""The sensitivity that Kallioinen et al. (2024) take as worth a look."""
_MOST_PAIRS = 50_000


def correlations(draws: Monitored) -> pl.DataFrame:
    """Each pair once, the strongest first."""
    names = draws.keys["parameter"]
    matrix = np.atleast_2d(np.corrcoef(draws.values.reshape(len(names), -1)))
    first, second = np.triu_indices(len(names), 1)
    pairs = {"first": names[first], "second": names[second], "correlation": matrix[first, second]}
    strength = pl.col("correlation").abs()
    ordered = table("correlations", pairs).sort(strength, descending=True, maintain_order=True)
    return ordered.head(_MOST_PAIRS)


def _total(fit: Fit, group: str) -> np.ndarray | None:
    if fit.draws is None or group not in fit.draws.children:
        return None
    parts = [values.to_numpy() for values in fit.draws[group].data_vars.values()]
    return np.sum([part.reshape(*part.shape[:2], -1).sum(axis=2) for part in parts], axis=0)


def _sensitivity(values: np.ndarray, log_density: np.ndarray) -> np.ndarray:
    from arviz_stats.base import array_stats

    # Powers this near 1 give weights too even to need Pareto smoothing.
    weights = [np.broadcast_to(softmax((p - 1) * log_density), values.shape) for p in _POWERS]
    return array_stats.power_scale_sense(values, *weights, *_POWERS)


def prior_sensitivity(fit: Fit, draws: Monitored) -> dict[str, pl.DataFrame]:
    """How far each posterior moves when all the priors, or all the data, are raised to a power."""
    prior, likelihood = _total(fit, "log_prior"), _total(fit, "log_likelihood")
    if prior is None or likelihood is None:
        return {}
    diagnosis = (
        pl.when(pl.col("prior") < _THRESHOLD)
        .then(pl.lit(""))
        .when(pl.col("likelihood") < _THRESHOLD)
        .then(pl.lit("strong prior, weak likelihood"))
        .otherwise(pl.lit("prior-data conflict"))
    )
    rows = draws.keys.with_columns(
        prior=_sensitivity(draws.values, prior), likelihood=_sensitivity(draws.values, likelihood)
    )
    return {"prior_sensitivity": table("prior_sensitivity", rows.with_columns(diagnosis=diagnosis))}
