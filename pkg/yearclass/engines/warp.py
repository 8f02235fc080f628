"""A change of scale for each parameter, learnt during warm-up, that takes out its skew.

A metric can undo only linear correlation. Stock assessments also have long one-sided tails: the
log of a weak year class, or an ogive that may be knife-edged. One step size cannot suit both the
tail and the wall opposite, so chains crawl in one or stick at the other. On the warped scale the
posterior is nearer to normal. The Jacobian is included, so a poor warp costs time, never accuracy.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.engines import metric
from yearclass.engines.steering import Steering, fit_steering

_MOST_BEND = 0.95
_USUAL_WIDTH = 1.5
"""In posterior standard deviations."""
_PENALTY = 3.0
"""The pull towards no bend, in draws."""
_ITERATIONS = 30
_NUDGE = 1e-6
_LEAST_GAIN = 0.1
"""The share of the divergence from a normal that steering must remove to be worth its cost."""


@dataclass(frozen=True)
class Warp:
    """x = knee + width (v + bend (sqrt(1 + v^2) - 1)), for each parameter.

    The slope turns smoothly from 1 - bend to 1 + bend, so neither tail is ever stretched far.
    `v` is the sampler's own vector `u`, after any steering.
    """

    knee: np.ndarray
    width: np.ndarray
    bend: np.ndarray
    steering: Steering | None = None

    @classmethod
    def none(cls, size: int) -> Warp:
        return cls(np.zeros(size), np.ones(size), np.zeros(size))

    @property
    def is_none(self) -> bool:
        return not (self.steering or self.knee.any() or self.bend.any() or (self.width != 1).any())

    def to_x(self, u: np.ndarray) -> np.ndarray:
        v = self.steering.to_v(u) if self.steering else u
        return self.knee + self.width * (v + self.bend * (np.hypot(1, v) - 1))

    def to_u(self, x: np.ndarray) -> np.ndarray:
        v = self._to_v(x)
        return self.steering.to_u(v) if self.steering else v

    def log_jacobian(self, u: np.ndarray) -> np.ndarray:
        """Less the constant that comes from the widths, as the harness computes it."""
        v = self.steering.to_v(u) if self.steering else u
        bent = np.log1p(self.bend * v / np.hypot(1, v)).sum(axis=-1)
        return bent + self.steering.log_jacobian(u) if self.steering else bent

    def carry(self, x: np.ndarray, gradients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and the log density's gradient at each, on the warped scale."""
        v = self._to_v(x)
        squared = 1 + v**2
        root = np.sqrt(squared)
        slope = 1 + self.bend * v / root
        carried = gradients * self.width * slope + self.bend / (squared * root * slope)
        return self.steering.carry(v, carried) if self.steering else (v, carried)

    def _to_v(self, x: np.ndarray) -> np.ndarray:
        shifted = (x - self.knee) / self.width + self.bend
        room = 1 - self.bend**2
        return (shifted - self.bend * np.sqrt(shifted**2 + room)) / room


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
        value, by_u, by_slope = metric.divergence(u, slopes, earlier)
        # A parameter's shape moves only its own column, so three differences give every derivative.
        derivatives = 2 * _PENALTY * shape
        for row, nudge in enumerate(_NUDGE * np.eye(3)):
            moved_u, moved_slopes = standardised(shape + nudge[:, None])
            change = (moved_u - u) * by_u + (moved_slopes - slopes) * by_slope
            derivatives[row] += change.sum(axis=0) / _NUDGE
        return (value + _PENALTY * flat @ flat) / len(x), derivatives.ravel() / len(x)

    start = np.zeros(3 * x.shape[1])
    options = {"maxiter": _ITERATIONS, "maxfun": 2 * _ITERATIONS, "ftol": 1e-3}
    bounds = [(-3, 3)] * start.size
    best = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return warp_of(best.x.reshape(3, -1))


def steered(
    bent: Warp, x: np.ndarray, gradients: np.ndarray, earlier: np.ndarray, leaders: Sequence[int]
) -> Warp:
    """The warp with steering by the best of `leaders`, or as it is if none of them helps.

    Bends that were fitted to a funnel only distort it, so steering is also tried without them.
    `earlier` is as for `fit_warp`.
    """
    unsteered: list[float] = []
    tried: list[tuple[float, Warp]] = []
    for warp in (bent, Warp.none(x.shape[1])):
        v, slopes = warp.carry(x, gradients)
        covariance = earlier * np.outer(v.std(axis=0), v.std(axis=0))
        unsteered.append(metric.divergence(v, slopes, covariance)[0])
        for leader in leaders:
            value, steering = fit_steering(v, slopes, covariance, leader)
            tried.append((value, replace(warp, steering=steering)))
    least, best = min(tried, key=lambda pair: pair[0])
    return best if least < (1 - _LEAST_GAIN) * min(unsteered) else bent
