"""The tests of one chain at a time that working groups know from R's coda.

Every function takes `chains[chain, draw]`, and gives a value for each chain.
"""

from __future__ import annotations

from math import ceil, floor
from typing import NamedTuple

import numpy as np

_CRAMER_VON_MISES_95 = 0.46136
"""The upper 5% point of the statistic's limiting distribution (Anderson and Darling 1952)."""


class HeidelbergerWelch(NamedTuple):
    """The rest are NaN, or false, for a chain that is not `stationary`."""

    stationary: np.ndarray
    start: np.ndarray
    """The first draw that is kept, counted from 1."""
    mean: np.ndarray
    halfwidth: np.ndarray
    """Of the 95% interval for the mean."""
    halfwidth_passed: np.ndarray


def autocovariances(chains: np.ndarray, last_lag: int) -> np.ndarray:
    """`[chain, lag]` from lag 0, each divided by the whole length."""
    length = chains.shape[1]
    centred = chains - chains.mean(axis=1, keepdims=True)
    lags = range(min(last_lag, length - 1) + 1)
    sums = [np.vecdot(centred[:, lag:], centred[:, : length - lag]) for lag in lags]
    return np.stack(sums, axis=1) / length


@np.errstate(divide="ignore", invalid="ignore")
def spectrum_at_zero(chains: np.ndarray) -> np.ndarray:
    """From the Yule-Walker autoregression that has the least AIC, by Levinson's recursion."""
    count, length = chains.shape
    covariances = autocovariances(chains, int(10 * np.log10(length)))
    variance, coefficients = covariances[:, 0], np.empty((count, 0))
    least, spectrum = np.full(count, np.inf), np.zeros(count)
    for order in range(covariances.shape[1]):
        if order:
            explained = np.vecdot(coefficients, covariances[:, order - 1 : 0 : -1])
            partial = ((covariances[:, order] - explained) / variance)[:, None]
            coefficients = np.hstack([coefficients - partial * coefficients[:, ::-1], partial])
            variance = variance * (1 - partial[:, 0] ** 2)
        aic = length * np.log(variance) + 2 * order
        density = variance * length / (length - order - 1) / (1 - coefficients.sum(axis=1)) ** 2
        spectrum, least = np.where(aic < least, density, spectrum), np.fmin(aic, least)
    return spectrum


@np.errstate(divide="ignore", invalid="ignore")
def geweke(chains: np.ndarray) -> np.ndarray:
    """The z-score of the mean of the first tenth less that of the last half."""
    length = chains.shape[1]
    early = chains[:, : ceil(1 + 0.1 * (length - 1))]
    late = chains[:, floor(length - 0.5 * (length - 1)) - 1 :]
    variance = sum(spectrum_at_zero(part) / part.shape[1] for part in (early, late))
    return (early.mean(axis=1) - late.mean(axis=1)) / np.sqrt(variance)


@np.errstate(divide="ignore", invalid="ignore")
def heidelberger_welch(chains: np.ndarray, eps: float) -> HeidelbergerWelch:
    """Discard a tenth at a time, short of half, until the rest is stationary at the 5% level.

    The half-width test passes if it is at most `eps` times the mean.
    """
    count, length = chains.shape
    late_spectrum = spectrum_at_zero(chains[:, ceil(length / 2) - 1 :])
    start, mean, halfwidth = np.full((3, count), np.nan)
    for tenths in range(5):
        first = ceil(tenths * length / 10)
        rest = chains[:, first:]
        size, centre = rest.shape[1], rest.mean(axis=1)
        bridge = np.cumsum(rest - centre[:, None], axis=1)
        statistic = (bridge**2).sum(axis=1) / size**2 / late_spectrum
        newly = np.isnan(start) & (statistic < _CRAMER_VON_MISES_95)
        start[newly], mean[newly] = first + 1, centre[newly]
        halfwidth[newly] = 1.96 * np.sqrt(spectrum_at_zero(rest[newly]) / size)
    passed = np.abs(halfwidth / mean) <= eps
    return HeidelbergerWelch(~np.isnan(start), start, mean, halfwidth, passed)
