"""One-step-ahead residuals of a composition (Trijoulet et al. 2023), for any real counts.

Given the classes before it, a class's count is binomial or beta-binomial. Adding a uniform number
to a whole count gives a continuous variable, whose distribution function is linear between whole
numbers. A count that is not whole is read off that same function. If the fish that remain are
not a whole number, the functions for the whole numbers on either side are interpolated.
"""

from __future__ import annotations

import numpy as np
from scipy.special import bdtr, betaln, ndtri

from yearclass.analysis.agreement.series import proportions

_LEAST_TAIL = 1e-9
"""Holds residuals within about 6, beyond which sums of probabilities are rounding error."""
_NONE_LEFT = 1e-6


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


def one_step_ahead(
    counts: np.ndarray,
    expected: np.ndarray,
    concentration: float | None,
    random: np.random.Generator,
) -> np.ndarray:
    """A residual for each class of one sample. The `concentration` is None for a multinomial.

    It is NaN where the count is already settled: in the last class, and once no fish remain.
    """
    shares = proportions(expected)
    own, later = shares[:-1], np.cumsum(shares[::-1])[::-1][1:]
    remaining = np.cumsum(counts[::-1])[::-1][:-1]

    def cdf(most: np.ndarray, size: np.ndarray) -> np.ndarray:
        within = most.clip(0, size)
        if concentration is None:
            below = bdtr(within, size, own / (own + later))
        else:
            below = _beta_binomial_cdf(within, size, concentration * own, concentration * later)
        return np.where(most < 0, 0, below)

    def neighbours(value: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        whole = np.floor(value).astype(int)
        return [(whole, 1 - (value - whole)), (whole + 1, value - whole)]

    blurred = counts[:-1] + random.random(len(own))
    position = sum(
        weight * size_weight * cdf(most, size)
        for most, weight in neighbours(blurred - 1)
        for size, size_weight in neighbours(remaining)
    )
    residuals = ndtri(np.clip(position, _LEAST_TAIL, 1 - _LEAST_TAIL))
    return np.append(np.where(remaining > _NONE_LEFT, residuals, np.nan), np.nan)
