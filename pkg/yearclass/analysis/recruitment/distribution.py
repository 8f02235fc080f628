"""Whether year-class strengths are better described as lognormal or as uniform."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from yearclass.analysis.recruitment.lowess import Vector
from yearclass.errors import YearclassError

_SIMULATED_YEARS = 1_000_000
"""Shared among the simulated series: short ones fail more often, and so need more."""
_SEED = 2015


@dataclass(frozen=True)
class YcsTest:
    """The result of the test. A positive `delta_aic` favours the lognormal."""

    n: int
    sigma: float
    """The sample standard deviation of log YCS."""
    delta_aic: float
    false_uniform: float
    """The chance that lognormal YCS with this `n` and `sigma` would favour the uniform."""

    @property
    def favours(self) -> str:
        """The distribution with the lower AIC."""
        return "uniform" if self.delta_aic < 0 else "lognormal"


def uniform_limit(greatest: Vector, n: int) -> Vector:
    """The unbiased estimate of the top of a uniform that starts at zero."""
    return greatest * (n + 1) / n


def _summaries(logs: Vector) -> tuple[Vector, Vector]:
    """All that the test needs of log YCS: the greatest less the mean, and the s.d."""
    return logs.max(axis=-1) - logs.mean(axis=-1), logs.std(axis=-1)


def _delta_aic(n: int, peak: Vector, spread: Vector) -> Vector:
    """On the scale where log YCS have a mean of zero. The models have 1 and 2 parameters."""
    uniform = 1 + n * np.log(uniform_limit(np.exp(peak), n))
    lognormal = 2 + n / 2 * (1 + np.log(2 * np.pi * spread**2))
    return 2 * (uniform - lognormal)


@lru_cache(maxsize=32)
def _standard_summaries(n: int) -> tuple[Vector, Vector]:
    return _summaries(np.random.default_rng(_SEED).standard_normal((_SIMULATED_YEARS // n, n)))


def false_uniform_chance(n: int, sigma: float) -> float:
    """How often `n` simulated lognormal YCS favour the uniform. The seed is fixed."""
    peak, spread = _standard_summaries(n)
    return float(np.mean(_delta_aic(n, sigma * peak, sigma * spread) < 0))


def compare_distributions(ycs: ArrayLike) -> YcsTest:
    """The AIC of a uniform on (0, max (n + 1) / n), less that of a lognormal.

    The result does not depend on the scale of `ycs`.
    """
    values = np.asarray(ycs, float).ravel()
    if values.size < 2 or not np.all(np.isfinite(values) & (values > 0)) or not np.ptp(values):
        raise YearclassError("The test needs year-class strengths that are positive and differ.")
    n, sigma = values.size, float(np.log(values).std(ddof=1))
    delta_aic = float(_delta_aic(n, *_summaries(np.log(values))))
    return YcsTest(n, sigma, delta_aic, false_uniform_chance(n, sigma))
