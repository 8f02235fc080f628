"""Cleveland's (1979) robust local regression, with the defaults and cut-offs of R's `lowess`."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

_SPAN = 2 / 3
_ROBUST_PASSES = 3
_SKIP = 0.01
"""Points closer than this share of the range to the last fitted one are interpolated."""


def _taper(distance: Vector, radius: float, power: int) -> Vector:
    """Tricube or bisquare weights, rounded to 1 and 0 at either end."""
    if radius == 0:
        return (distance == 0).astype(float)
    ratio = distance / radius
    return np.where(ratio <= 0.001, 1.0, np.where(ratio > 0.999, 0.0, (1 - ratio**power) ** power))


def _anchors(x: Vector) -> list[int]:
    """The positions in sorted `x` at which a line is fitted."""
    anchors = [0]
    while (here := x[anchors[-1]]) < x[-1]:
        after_ties, beyond = np.searchsorted(x, [here, here + _SKIP * np.ptp(x)], side="right")
        anchors.append(int(max(after_ties, beyond - 1)))
    return anchors


def _local_line(x: Vector, y: Vector, at: int, robustness: Vector) -> float:
    distance = np.abs(x - x[at])
    neighbours = max(2, int(_SPAN * len(x) + 1e-7))
    weights = robustness * _taper(distance, np.sort(distance)[neighbours - 1], 3)
    if not weights.any():
        return float(y[at])
    weights /= weights.sum()
    centred = x - weights @ x
    variance = weights @ centred**2
    if np.sqrt(variance) > 0.001 * np.ptp(x):
        weights *= 1 + centred[at] * centred / variance
    return float(weights @ y)


def lowess(x: Vector, y: Vector) -> Vector:
    """The smooth of `y` at each `x`, in the order given."""
    order = np.argsort(x, kind="stable")
    rising, values = x[order], y[order]
    anchors = _anchors(rising)
    robustness = np.ones(len(x))
    for _ in range(_ROBUST_PASSES + 1):
        smooth = [_local_line(rising, values, at, robustness) for at in anchors]
        misfit = np.abs(values - np.interp(rising, rising[anchors], smooth))
        radius = 6 * float(np.median(misfit))
        if radius < 1e-7 * misfit.mean():
            break
        robustness = _taper(misfit, radius, 2)
    return np.interp(x, rising[anchors], smooth)
