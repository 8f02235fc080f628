"""A change of coordinates, learnt from draws, that straightens a curved ridge or opens a funnel.

Where one parameter decides both where the others lie and how far they may stray, chains cross its
range slowly, and neither a metric nor a change of each parameter's own scale helps. Letting that
leader steer the centre and spread of every other is the non-centring that a modeller would do by
hand. The Jacobian is included, so poor steering costs time, never accuracy.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from yearclass.engines import metric

_KNOTS = 8
_SPAN = (0.02, 0.98)
"""The quantiles of the leader at the first and last knots. Beyond them the steering levels off."""
_PENALTY = 3.0
"""The pull towards no steering, in draws."""
_ITERATIONS = 80


@dataclass(frozen=True)
class Steering:
    """v = centre + (u - centre) exp(stretches s) + shifts s, where s is `steps` of the leader.

    The leader's own rows are 0, so it is the same in `u` and `v`, and the inverse is as simple.
    """

    leader: int
    knots: np.ndarray
    gap: float
    centre: np.ndarray
    shifts: np.ndarray
    """[parameter, knot], as is `stretches`."""
    stretches: np.ndarray

    def to_v(self, u: np.ndarray) -> np.ndarray:
        steps = self.steps(u)
        stretched = (u - self.centre) * np.exp(steps @ self.stretches.T)
        return self.centre + stretched + steps @ self.shifts.T

    def to_u(self, v: np.ndarray) -> np.ndarray:
        steps = self.steps(v)
        stretched = v - self.centre - steps @ self.shifts.T
        return self.centre + stretched * np.exp(-steps @ self.stretches.T)

    def log_jacobian(self, u: np.ndarray) -> np.ndarray:
        return self.steps(u) @ self.stretches.sum(axis=0)

    def carry(self, v: np.ndarray, gradients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and the log density's gradient at each, in the steered coordinates."""
        u, steps, slopes = self.to_u(v), self.steps(v), self.slopes(v)
        stretch, rate = np.exp(steps @ self.stretches.T), slopes @ self.stretches.T
        moved = (u - self.centre) * stretch * rate + slopes @ self.shifts.T
        carried = gradients * stretch
        carried[..., self.leader] += (gradients * moved + rate).sum(axis=-1)
        return u, carried

    def steps(self, points: np.ndarray) -> np.ndarray:
        """A smooth step at each knot."""
        return np.tanh((points[..., self.leader, None] - self.knots) / self.gap)

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """The derivative of each step with respect to the leader."""
        return (1 - self.steps(points) ** 2) / self.gap


def fit_steering(
    v: np.ndarray, gradients: np.ndarray, earlier: np.ndarray, leader: int
) -> tuple[float, Steering]:
    """The least divergence from a normal that this leader can give draws, and how it steers them.

    `earlier` is a covariance for the draws as they are.
    """
    from scipy.optimize import minimize

    first, last = np.quantile(v[:, leader], _SPAN)
    knots, gap = np.linspace(first, last, _KNOTS, retstep=True)
    none = np.zeros((v.shape[1], _KNOTS))
    straight = Steering(leader, knots, float(gap), v.mean(axis=0), none, none)
    if gap == 0:
        return np.inf, straight
    steps, slopes = straight.steps(v), straight.slopes(v)
    # The search moves each parameter in units of the room that it has when the rest are held.
    room = np.diag(np.linalg.inv(earlier)) ** -0.5
    room[leader] = 0
    units = np.stack([room, room / np.sqrt(np.diag(earlier))])[..., None]

    def steering_of(flat: np.ndarray) -> Steering:
        shifts, stretches = flat.reshape(2, -1, _KNOTS) * units
        return replace(straight, shifts=shifts, stretches=stretches)

    def objective(flat: np.ndarray) -> tuple[float, np.ndarray]:
        steering = steering_of(flat)
        u, carried = steering.carry(v, gradients)
        value, by_u, by_gradient = metric.divergence(u, carried, earlier)
        # The chain rule through `carry`, to each shift and log stretch and then to their slopes.
        stretch, offset = np.exp(steps @ steering.stretches.T), u - steering.centre
        by_leader = by_gradient[:, leader, None]
        by_shift = -by_u / stretch - by_leader * gradients * (slopes @ steering.stretches.T)
        by_stretch = by_gradient * gradients * stretch - by_u * offset
        derivatives = [
            by_shift.T @ steps + (by_leader * gradients).T @ slopes,
            by_stretch.T @ steps + (by_leader * (gradients * offset * stretch + 1)).T @ slopes,
        ]
        slope = (np.stack(derivatives) * units).ravel() + 2 * _PENALTY * flat
        return (value + _PENALTY * flat @ flat) / len(v), slope / len(v)

    start = np.zeros(2 * none.size)
    options = {"maxiter": _ITERATIONS, "maxfun": 2 * _ITERATIONS, "ftol": 1e-4}
    bounds = [(-3, 3)] * start.size
    best = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return best.fun * len(v), steering_of(best.x)
