"""L-BFGS on any program's log density."""

from __future__ import annotations

import numpy as np

from yearclass.engines.program import Program

_COLD = {"maxcor": 30, "maxiter": 1000, "maxls": 40, "ftol": 1e-11}
_GUIDED = {"maxcor": 30, "maxiter": 60, "maxls": 20, "ftol": 1e-15, "gtol": 1e-7}


def ascend(
    program: Program, x: np.ndarray, jacobian: bool, axes: np.ndarray | None = None
) -> np.ndarray:
    """Where the climb from `x` ends. Along `axes` that suit the curvature it takes few steps."""
    from scipy.optimize import minimize

    basis = np.eye(x.size) if axes is None else axes
    worst = -program.log_density(x, jacobian)[0]

    def objective(move: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = program.log_density(x + basis @ move, jacobian)
        # SciPy's line search gives up at infinity, but backs away from a finite wall.
        return (-value if value > -np.inf else worst + 1 + abs(worst)), -gradient @ basis

    options = _COLD if axes is None else _GUIDED
    best = minimize(objective, np.zeros(x.size), jac=True, method="L-BFGS-B", options=options)
    return x + basis @ best.x
