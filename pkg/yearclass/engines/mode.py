"""The mode of a program's density: L-BFGS to get near, then Newton's method to get there."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from yearclass.engines.ascent import ascend
from yearclass.engines.program import Program
from yearclass.errors import YearclassError

_CONVERGED = 1e-5
"""The gain in log density, as a Newton step predicts it, below which a point is the mode."""
_POLISHED = 1e-9
"""The predicted gain below which no further step is tried."""
_FLAT = 1e-2
"""The curvature below which a parameter may be resting on a bound: a standard deviation of 10."""
_RESTARTS = 6
_NEWTON_STEPS = 12
_NEAR = 100.0
"""The predicted gain below which the curvature at the start is a good guide to the mode."""
_DAMPING = np.append(0.0, np.logspace(-6, 3, 10))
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
    """Maximise the log density from `start`. Without the Jacobian, this is the fisheries MPD.

    From a start near the mode, such as that of a similar run, it takes little over two Hessians.
    """
    x = np.array(start, dtype=float)
    value, gradient = require_density(program, x, jacobian)
    if program.n_free == 0:
        return Mode(x, value, 0.0, True, np.zeros((0, 0)))
    with threadpool_limits(1):
        near = None
        hessian = _hessian(program, x, jacobian)
        if hessian is not None and _newton_steps(hessian, gradient)[1] < _NEAR:
            near = _search(program, ascend(program, x, jacobian, _axes(hessian)), jacobian)
            if near.converged and (np.diag(hessian)[_flat(near)] < _FLAT).all():
                return near
        mode = _better(near, _search(program, program.climb(x, jacobian), jacobian))
        if jacobian or (mode.converged and not _flat(mode).size):
            return mode
        # The Jacobian repels every parameter from its bounds, so this route avoids their traps.
        inside = program.climb(x, jacobian=True)
        return _better(mode, _search(program, program.climb(inside, jacobian), jacobian))


def _better(first: Mode | None, second: Mode) -> Mode:
    if first is None:
        return second
    gain = second.log_density - first.log_density
    return second if gain > _CONVERGED or (gain > -_CONVERGED and not first.converged) else first


def require_density(program: Program, x: np.ndarray, jacobian: bool) -> tuple[float, np.ndarray]:
    """The log density and gradient at a start, which must be one that the program accepts."""
    value, gradient = program.log_density(x, jacobian)
    if value == -np.inf:
        raise YearclassError(
            f"The {program.name} model cannot be evaluated at its starting values: the objective "
            "or its gradient is not finite. Choose starting values nearer to what the data "
            "suggest, and inside their bounds."
        )
    return value, gradient


def _search(program: Program, x: np.ndarray, jacobian: bool) -> Mode:
    """Polish, then climb and polish again for as long as that gains anything."""
    best = _polish(program, x, jacobian)
    for _ in range(_RESTARTS):
        released = _release(program, best, jacobian)
        if released is None and best.converged:
            break
        x = program.climb(best.x if released is None else released, jacobian)
        mode = _polish(program, x, jacobian)
        if mode.log_density < best.log_density + _POLISHED:
            break
        best = mode
    return best


def _polish(program: Program, x: np.ndarray, jacobian: bool) -> Mode:
    """Newton's method, taking the best of a range of damped steps and climbing on from there."""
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
        values, _ = program.log_densities(x + steps, jacobian)
        best = int(values.argmax())
        if values[best] <= value + (_POLISHED if mode.converged else 0):
            break
        x = ascend(program, x + steps[best], jacobian, _axes(hessian))
        value, gradient = program.log_density(x, jacobian)
    return mode


def _axes(hessian: np.ndarray) -> np.ndarray:
    """Columns about one standard deviation long, and no longer than that of a flat parameter."""
    curvatures, axes = np.linalg.eigh(hessian)
    return axes / np.sqrt(np.abs(curvatures) + _FLAT)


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
