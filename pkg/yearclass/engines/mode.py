"""The mode of a program's density: L-BFGS to get near, then Newton's method to get there."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from yearclass.engines.program import Program
from yearclass.errors import YearclassError

_CONVERGED = 1e-5
"""The gain in log density, as a Newton step predicts it, below which a point is the mode."""
_POLISHED = 1e-11
"""The predicted gain below which no further step is tried."""
_FLAT = 1e-2
"""The curvature below which a parameter may be resting on a bound: a standard deviation of 10."""
_RESTARTS = 6
_NEWTON_STEPS = 25
_DAMPING = np.append(0.0, np.logspace(-6, 3, 19))
_INSIDE = np.array([16.0, 12.0, 9.0, 7.0, 5.0, 4.0, 3.0, 2.0, 1.0, 0.0])
"""Distances from the middle of a logit scale at which to look for better ground."""


@dataclass(frozen=True)
class Mode:
    """The highest point found. Trust it as the mode only if `converged`."""

    x: np.ndarray
    log_density: float
    max_gradient: float
    """The largest absolute derivative of the log density with respect to `x`."""
    converged: bool
    """Whether a Newton step would gain under 1e-5 in log density, and no direction curves up."""
    hessian: np.ndarray | None
    """Of the negative log density, so that its inverse is a covariance. A parameter on a bound
    leaves it singular. None where the program rejects points right beside `x`."""


def find_mode(program: Program, start: ArrayLike, jacobian: bool = False) -> Mode:
    """Maximise the log density from `start`. Without the Jacobian, this is the fisheries MPD."""
    x = np.array(start, dtype=float)
    value = require_density(program, x, jacobian)
    if program.n_free == 0:
        return Mode(x, value, 0.0, True, np.zeros((0, 0)))
    with threadpool_limits(1):
        mode = _search(program, x, jacobian)
        if jacobian or (mode.converged and not _flat(mode).size):
            return mode
        # The Jacobian repels every parameter from its bounds, so this route avoids their traps.
        other = _search(program, program.climb(x, jacobian=True), jacobian)
    gain = other.log_density - mode.log_density
    return other if gain > _CONVERGED or (gain > -_CONVERGED and not mode.converged) else mode


def require_density(program: Program, x: np.ndarray, jacobian: bool) -> float:
    """The log density at a starting point, which must be one that the program accepts."""
    value, _ = program.log_density(x, jacobian)
    if value == -np.inf:
        raise YearclassError(
            f"The {program.name} model cannot be evaluated at its starting values: the objective "
            "or its gradient is not finite. Choose starting values nearer to what the data "
            "suggest, and inside their bounds."
        )
    return value


def _search(program: Program, x: np.ndarray, jacobian: bool) -> Mode:
    """Climb and polish, again and again while that gains anything."""
    best = None
    for _ in range(_RESTARTS):
        mode = _polish(program, program.climb(x, jacobian), jacobian)
        if best is not None and mode.log_density < best.log_density + _POLISHED:
            break
        best = mode
        released = _release(program, mode, jacobian)
        if released is None and mode.converged:
            break
        x = mode.x if released is None else released
    assert best is not None
    return best


def _polish(program: Program, x: np.ndarray, jacobian: bool) -> Mode:
    """Newton's method, taking the best of a range of damped steps each time."""
    value, gradient = program.log_density(x, jacobian)
    for remaining in range(_NEWTON_STEPS, -1, -1):
        steepest = float(np.abs(gradient).max())
        hessian = _hessian(program, x, jacobian)
        if hessian is None:
            return Mode(x, value, steepest, False, None)
        steps, gain, curves_up = _newton_steps(hessian, gradient)
        mode = Mode(x, value, steepest, gain < _CONVERGED and not curves_up, hessian)
        if not remaining or (gain < _POLISHED and not curves_up):
            break
        values, gradients = program.log_densities(x + steps, jacobian)
        best = int(values.argmax())
        if values[best] <= value + (_POLISHED if mode.converged else 0):
            break
        x, value, gradient = x + steps[best], float(values[best]), gradients[best]
    return mode


def _newton_steps(hessian: np.ndarray, gradient: np.ndarray) -> tuple[np.ndarray, float, bool]:
    """Steps to try, the gain that the undamped one predicts, and whether this is a saddle."""
    scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-8))
    curvatures, axes = np.linalg.eigh(hessian * np.outer(scale, scale))
    axes = axes * scale[:, None]
    slopes = gradient @ axes
    # Taking sizes turns a step towards a minimum into one away from it.
    sizes = np.maximum(np.abs(curvatures), 1e-8)
    steps = (slopes / (sizes + _DAMPING[:, None])) @ axes.T
    # Beside a bound the true curvature is no larger than the error in the differences.
    curves_up = curvatures[0] < -1e-4 * max(1.0, float(axes[:, 0] @ axes[:, 0]))
    if curves_up:
        lengths = np.array([-1.0, -0.1, -0.01, 0.01, 0.1, 1.0])
        steps = np.vstack([steps, np.outer(lengths, axes[:, 0])])
    return steps, float(slopes**2 @ (0.5 / sizes)), bool(curves_up)


def _hessian(program: Program, x: np.ndarray, jacobian: bool) -> np.ndarray | None:
    """Of the negative log density, by central differences of the gradient."""
    for width in (1e-5, 1e-7):
        steps = width * np.maximum(1.0, np.abs(x))
        shifts = np.diag(steps)
        values, gradients = program.log_densities(np.vstack([x - shifts, x + shifts]), jacobian)
        if np.isfinite(values).all():
            below, above = np.split(gradients, 2)
            hessian = (below - above) / (2 * steps[:, None])
            return (hessian + hessian.T) / 2
    return None


def _flat(mode: Mode) -> np.ndarray:
    """The positions of the parameters that the density barely responds to."""
    if mode.hessian is None:
        return np.arange(mode.x.size)
    return np.flatnonzero(np.diag(mode.hessian) < _FLAT)


def _release(program: Program, mode: Mode, jacobian: bool) -> np.ndarray | None:
    """A better point with flat parameters moved in from their bounds, if there is one.

    Far out on a logit scale the gradient vanishes whichever way the optimum lies.
    """
    x, value = mode.x, mode.log_density
    for position in _flat(mode):
        trials = np.tile(x, (_INSIDE.size, 1))
        trials[:, position] = np.sign(x[position]) * np.minimum(_INSIDE, abs(x[position]))
        values, _ = program.log_densities(trials, jacobian)
        if values.max() > value + 1e-8:
            x, value = trials[values.argmax()], values.max()
    return None if x is mode.x else x
