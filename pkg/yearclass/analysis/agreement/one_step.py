"""One-step-ahead residuals of a composition (Trijoulet et al. 2023).

Given the classes before it, a class's count is binomial or beta-binomial. Its residual is the
normal quantile of a point drawn evenly from the step that the count makes in that distribution.
"""

from __future__ import annotations

import numpy as np
from scipy.special import bdtr, betaln, ndtri

from yearclass.analysis.agreement.series import proportions

_LEAST_TAIL = 1e-9
"""Holds residuals within about 6, beyond which sums of probabilities are rounding error."""


def _beta_binomial_cdf(
    most: np.ndarray, size: np.ndarray, alpha: np.ndarray, beta: np.ndarray
) -> np.ndarray:
    """SciPy's own takes one element at a time."""
    cell = np.repeat(np.arange(len(most)), most + 1)
    count = np.arange(len(cell)) - np.searchsorted(cell, cell)
    size, alpha, beta = size[cell], alpha[cell], beta[cell]
    ways = -np.log1p(size) - betaln(size - count + 1, count + 1)
    mass = np.exp(ways + betaln(count + alpha, size - count + beta) - betaln(alpha, beta))
    return np.bincount(cell, mass, minlength=len(most))


def whole_counts(counts: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Counts rounded up or down at random: unbiased, and with every running total within 1.

    Rounding to the nearest would lose every class that expects under half a fish.
    """
    return np.diff(np.floor(np.cumsum(counts) + random.random()), prepend=0).astype(int)


def one_step_ahead(
    counts: np.ndarray,
    expected: np.ndarray,
    concentration: float | None,
    random: np.random.Generator,
) -> np.ndarray:
    """A residual for each class of one sample. The `concentration` is None for a multinomial.

    It is NaN where the count is already settled: in the last class, and once no fish remain.
    """
    whole, shares = whole_counts(counts, random), proportions(expected)
    own, later = shares[:-1], np.cumsum(shares[::-1])[::-1][1:]
    remaining = np.cumsum(whole[::-1])[::-1][:-1]

    def cdf(most: np.ndarray) -> np.ndarray:
        if concentration is None:
            return np.where(most < 0, 0, bdtr(most.clip(0), remaining, own / (own + later)))
        return _beta_binomial_cdf(most, remaining, concentration * own, concentration * later)

    below = cdf(whole[:-1] - 1)
    position = below + random.random(len(own)) * (cdf(whole[:-1]) - below)
    residuals = ndtri(position.clip(_LEAST_TAIL, 1 - _LEAST_TAIL))
    return np.append(np.where(remaining > 0, residuals, np.nan), np.nan)
