"""The Beverton-Holt, Ricker and lowess curves of recruits on spawning biomass."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from yearclass.analysis.recruitment.lowess import Vector, lowess
from yearclass.errors import YearclassError

FEWEST_YEARS = 5


@dataclass(frozen=True)
class CurveFit:
    """One curve. `ycs` is observed over fitted recruits, and means nothing if it is `discarded`."""

    curve: str
    predict: Callable[[Vector], Vector]
    ycs: Vector
    alpha: float | None
    beta: float | None
    discarded: str
    """Why the fit cannot be used, or "" if it can."""


def _judge(
    curve: str,
    predict: Callable[[Vector], Vector],
    ssb: Vector,
    recruits: Vector,
    **parameters: float,
) -> CurveFit:
    with np.errstate(divide="ignore", over="ignore"):
        ycs = recruits / predict(ssb)
    faults = [f"{name} is not positive" for name, value in parameters.items() if not value > 0]
    if not np.all(np.isfinite(ycs) & (ycs > 0)):
        faults.append("the curve is not positive")
    elif np.std(np.log(ycs)) < 1e-6:
        faults.append("the recruits lie on the curve")
    alpha, beta = parameters.get("alpha"), parameters.get("beta")
    return CurveFit(curve, predict, ycs, alpha, beta, faults[0] if faults else "")


def _beverton_holt(ssb: Vector, recruits: Vector) -> CurveFit:
    """R = S / (alpha + beta S), by least squares on the log scale, with either sign allowed.

    The denominator is a line that is positive over the data. Its level has a closed form, which
    leaves one number to search: the log of the ratio of its two ends.
    """
    least, spread = ssb.min(), np.ptp(ssb)
    along = (ssb - least) / spread

    def log_levels(tilt: float) -> Vector:
        return np.log(ssb / recruits / (1 - along + np.exp(tilt) * along))

    def misfit(tilt: float) -> float:
        return float(np.var(log_levels(tilt)))

    # Both parameters are positive between tilts of 0 and log(greatest SSB / least).
    grid = np.linspace(-10, np.log(ssb.max() / least) + 10, 201)
    best = int(np.clip(np.argmin([misfit(tilt) for tilt in grid]), 1, len(grid) - 2))
    bounds = grid[best - 1], grid[best + 1]
    tilt = minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 1e-10}).x
    level = np.exp(log_levels(tilt).mean())
    beta = float(level * np.expm1(tilt) / spread)
    alpha = float(level - beta * least)
    return _judge(
        "beverton-holt", lambda s: s / (alpha + beta * s), ssb, recruits, alpha=alpha, beta=beta
    )


def _ricker(ssb: Vector, recruits: Vector) -> CurveFit:
    """R = alpha S exp(-beta S), which is a straight line in log(R / S)."""
    slope, intercept = np.polyfit(ssb, np.log(recruits / ssb), 1)
    alpha, beta = float(np.exp(intercept)), float(-slope)
    return _judge(
        "ricker", lambda s: alpha * s * np.exp(-beta * s), ssb, recruits, alpha=alpha, beta=beta
    )


def _lowess(ssb: Vector, recruits: Vector) -> CurveFit:
    """A smooth of the recruits themselves, which says nothing outside the range of the data."""
    order = np.argsort(ssb)
    knots = ssb[order], lowess(ssb, recruits)[order]
    return _judge("lowess", lambda s: np.interp(s, *knots, np.nan, np.nan), ssb, recruits)


def fit_curves(ssb: ArrayLike, recruits: ArrayLike) -> list[CurveFit]:
    """The three curves, for recruits that are already paired with the SSB that spawned them."""
    spawners, young = np.asarray(ssb, float), np.asarray(recruits, float)
    if spawners.shape != young.shape or spawners.size < FEWEST_YEARS:
        raise YearclassError(f"A curve needs at least {FEWEST_YEARS} pairs of SSB and recruits.")
    if not all(np.all(np.isfinite(values) & (values > 0)) for values in (spawners, young)):
        raise YearclassError("A curve needs SSB and recruits that are all above zero.")
    if np.ptp(spawners) < 1e-6 * spawners.max():
        raise YearclassError("A curve needs SSB that differs between years.")
    return [fit(spawners, young) for fit in (_beverton_holt, _ricker, _lowess)]
