"""A change of scale for each parameter, learnt during warm-up, that takes out its skew.

A metric can undo only linear correlation. Stock assessments also have long one-sided tails: the
log of a weak year class, or an ogive that may be knife-edged. One step size cannot suit both the
tail and the wall opposite, so chains crawl in one or stick at the other. On the warped scale the
posterior is nearer to normal. The Jacobian is included, so a poor warp costs time, never accuracy.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.engines import metric

_MOST_BEND = 0.95
_USUAL_WIDTH = 1.5
"""In posterior standard deviations."""
_PENALTY = 3.0
"""The pull towards no bend, in draws."""
_ITERATIONS = 30
_NUDGE = 1e-6


@dataclass(frozen=True)
class Warp:
    """x = knee + width (u + bend (sqrt(1 + u^2) - 1)), for each parameter.

    The slope turns smoothly from 1 - bend to 1 + bend, so neither tail is ever stretched far.
    """

    knee: np.ndarray
    width: np.ndarray
    bend: np.ndarray

    @classmethod
    def none(cls, size: int) -> Warp:
        return cls(np.zeros(size), np.ones(size), np.zeros(size))

    @property
    def is_none(self) -> bool:
        return not (self.knee.any() or self.bend.any() or (self.width != 1).any())

    def to_x(self, u: np.ndarray) -> np.ndarray:
        return self.knee + self.width * (u + self.bend * (np.hypot(1, u) - 1))

    def to_u(self, x: np.ndarray) -> np.ndarray:
        shifted = (x - self.knee) / self.width + self.bend
        room = 1 - self.bend**2
        return (shifted - self.bend * np.sqrt(shifted**2 + room)) / room

    def log_jacobian(self, u: np.ndarray) -> np.ndarray:
        """Less the constant that comes from the widths, as the harness computes it."""
        return np.log1p(self.bend * u / np.hypot(1, u)).sum(axis=-1)

    def carry(self, x: np.ndarray, gradients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and the log density's gradient at each, on the warped scale."""
        u = self.to_u(x)
        squared = 1 + u**2
        root = np.sqrt(squared)
        slope = 1 + self.bend * u / root
        return u, gradients * self.width * slope + self.bend / (squared * root * slope)


def fit_warp(x: np.ndarray, gradients: np.ndarray, earlier: np.ndarray) -> Warp:
    """The warp that brings draws nearest to a normal distribution, by Fisher divergence.

    All parameters are fitted together, since bending one alone would curve a straight ridge.
    `earlier` is a covariance for the draws divided by their standard deviations.
    """
    from scipy.optimize import minimize

    centre, spread = x.mean(axis=0), x.std(axis=0)

    def warp_of(shape: np.ndarray) -> Warp:
        knee, log_width, bend = shape
        width = _USUAL_WIDTH * np.exp(log_width)
        return Warp(centre + spread * knee, spread * width, _MOST_BEND * np.tanh(bend))

    def standardised(shape: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        u, slopes = warp_of(shape).carry(x, gradients)
        scale = u.std(axis=0)
        return (u - u.mean(axis=0)) / scale, (slopes - slopes.mean(axis=0)) * scale

    def objective(flat: np.ndarray) -> tuple[float, np.ndarray]:
        shape = flat.reshape(3, -1)
        u, slopes = standardised(shape)
        covariance = metric.from_draws(u, slopes, earlier)
        precision = np.linalg.inv(covariance)
        by_u, by_slope = u @ precision + slopes, slopes @ covariance + u
        drift = np.vdot(precision, earlier) + np.vdot(covariance, earlier_precision)
        value = np.vdot(by_u, by_slope) + metric.PRIOR_DRAWS * (drift - 2 * len(earlier))
        # The covariance is at its own optimum, so its response to the shape drops out. Each
        # parameter's shape moves only its own column, so three differences give every derivative.
        derivatives = _PENALTY * shape
        for row, nudge in enumerate(_NUDGE * np.eye(3)):
            moved_u, moved_slopes = standardised(shape + nudge[:, None])
            change = (moved_u - u) * by_u + (moved_slopes - slopes) * by_slope
            derivatives[row] += change.sum(axis=0) / _NUDGE
        return (value + _PENALTY * flat @ flat) / len(x), 2 * derivatives.ravel() / len(x)

    earlier_precision = np.linalg.inv(earlier)
    start = np.zeros(3 * x.shape[1])
    options = {"maxiter": _ITERATIONS, "maxfun": 2 * _ITERATIONS, "ftol": 1e-3}
    bounds = [(-3, 3)] * start.size
    best = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return warp_of(best.x.reshape(3, -1))
