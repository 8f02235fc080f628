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


def _parts(fit: Fit, group: str) -> dict[str, np.ndarray]:
    """The log density `[chain, draw]` of each prior or data set."""
    if fit.draws is None or group not in fit.draws.children:
        return {}
    return {
        str(name): values.to_numpy().reshape(*values.shape[:2], -1).sum(axis=2)
        for name, values in fit.draws[group].data_vars.items()
    }


def _main_priors(values: np.ndarray, priors: dict[str, np.ndarray]) -> pl.Series:
    """A mean's slope against a prior's power is its covariance with that prior's log density."""
    centred = np.stack([(density - density.mean()).ravel() for density in priors.values()])
    slopes = values.reshape(len(values), -1) @ centred.T
    return pl.Series(list(priors))[np.abs(slopes).argmax(axis=1)]


def _sensitivity(values: np.ndarray, log_density: np.ndarray) -> np.ndarray:
    from arviz_stats.base import array_stats

    # Powers this near 1 give weights too even to need Pareto smoothing.
    lower, upper = [np.broadcast_to(softmax((p - 1) * log_density), values.shape) for p in _POWERS]
    return array_stats.power_scale_sense(values, lower, upper, _POWERS[0], _POWERS[1])


def prior_sensitivity(fit: Fit, draws: Monitored) -> dict[str, pl.DataFrame]:
    """How far each posterior moves when all the priors, or all the data, are raised to a power."""
    priors, likelihoods = _parts(fit, "log_prior"), _parts(fit, "log_likelihood")
    if not priors or not likelihoods:
        return {}
    prior, likelihood = (np.sum(list(parts.values()), axis=0) for parts in (priors, likelihoods))
    diagnosis = (
        pl.when(pl.col("prior") < _THRESHOLD)
        .then(pl.lit(""))
        .when(pl.col("likelihood") < _THRESHOLD)
        .then(pl.lit("strong prior, weak likelihood"))
        .otherwise(pl.lit("prior-data conflict"))
    )
    rows = draws.keys.with_columns(
        prior=_sensitivity(draws.values, prior),
        likelihood=_sensitivity(draws.values, likelihood),
        main_prior=_main_priors(draws.values, priors),
    )
    return {"prior_sensitivity": table("prior_sensitivity", rows.with_columns(diagnosis=diagnosis))}
