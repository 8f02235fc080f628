"""How far a set of draws is from the R-hat and effective sample size that were asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from yearclass.engines.settings import Sampling

Monitor = Callable[[np.ndarray], np.ndarray]

LEAST_DRAWS = 8
"""With fewer in a chain, its halves are too short for the diagnostics to be defined."""


@dataclass(frozen=True)
class Standing:
    """The worst R-hat and the least bulk or tail ESS over all the parameters."""

    rhat: float
    ess: float

    def shortfall(self, settings: Sampling) -> float:
        """How many times as many draws the targets seem to need; at most 1 if they are met.

        Once chains mix, ESS grows in proportion to their length, and R-hat less 1 shrinks so.
        """
        return max(settings.ess / self.ess, (self.rhat - 1) / (settings.rhat - 1))

    def __str__(self) -> str:
        return f"the largest R-hat is {self.rhat:.3f} and the least ESS is {self.ess:.0f}"


def standing(x: np.ndarray, monitor: Monitor | None) -> Standing:
    """Judge `x[chain, draw, n_free]` and what `monitor` makes of it, as ArviZ does."""
    # ArviZ takes a second or more to import, and finding a mode has no need of it.
    from arviz_stats.base import array_stats

    if np.ptp(x, axis=1).min() == 0:
        return Standing(rhat=np.inf, ess=1.0)
    own = x[..., :0] if monitor is None else monitor(x)
    own = own[..., np.ptp(own, axis=(0, 1)) > 0]
    # ESS rests on ranks alone, so a mere change of scale need not be judged twice. R-hat also
    # folds about the median, which does depend on the scale.
    judged = np.concatenate([x, own], axis=-1)
    ranked = _distinct_rankings(judged)
    if len(x) == 1:
        half = x.shape[1] // 2
        judged = np.concatenate([judged[:, :half], judged[:, -half:]])
    rhat = array_stats.rhat(judged, 0, 1)
    bulk = array_stats.ess(ranked, 0, 1, method="bulk")
    tail = array_stats.ess(ranked, 0, 1, method="tail", prob=(0.05, 0.95))
    return Standing(
        rhat=float(np.nan_to_num(rhat, nan=np.inf, posinf=np.inf).max()),
        ess=float(np.nan_to_num([bulk, tail], nan=1.0).min()),
    )


def slowest(x: np.ndarray, count: int) -> list[int]:
    """The positions in `x[chain, draw, n_free]` of those with the least bulk ESS."""
    from arviz_stats.base import array_stats

    return array_stats.ess(x, 0, 1, method="bulk").argsort()[:count].tolist()


def _distinct_rankings(values: np.ndarray) -> np.ndarray:
    orders = values.reshape(-1, values.shape[-1]).argsort(axis=0, kind="stable")
    columns = {order.tobytes(): column for column, order in enumerate(orders.T)}
    return values[..., list(columns.values())]
