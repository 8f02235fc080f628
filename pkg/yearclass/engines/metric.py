"""Estimates of the posterior covariance, for NUTS to use as its inverse metric."""

from __future__ import annotations

import numpy as np

_PRIOR_DRAWS = 10.0
"""The weight of the earlier estimate, in draws."""


def from_hessian(hessian: np.ndarray) -> np.ndarray | None:
    """The inverse of a Hessian, or None if it is not safely positive definite."""
    diagonal = np.diag(hessian)
    if (diagonal <= 0).any():
        return None
    scales = np.outer(diagonal, diagonal) ** -0.5
    curvatures, axes = np.linalg.eigh(hessian * scales)
    if curvatures[0] < 1e-9:
        return None
    return _symmetric((axes / curvatures) @ axes.T * scales)


def from_draws(x: np.ndarray, gradients: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """Improve a covariance with draws and the log density's gradient at each, one to a row.

    For a normal posterior the covariance of the gradients is the inverse of that of the draws, so
    the geometric mean of the two estimates is exact with barely more draws than parameters, where
    the draws alone need many times that. Otherwise it minimises the Fisher divergence from a
    normal (Seyboldt, Carlson and Carpenter, "Preconditioning Hamiltonian Monte Carlo by minimizing
    Fisher divergence"). Directions that the draws say nothing of keep the `earlier` estimate.
    """
    spread = _shrunk_scatter(x, earlier)
    root = np.linalg.cholesky(_shrunk_scatter(gradients, _symmetric(np.linalg.inv(earlier))))
    values, axes = np.linalg.eigh(root.T @ spread @ root)
    half = np.linalg.solve(root.T, axes * np.maximum(values, 1e-14 * values[-1]) ** 0.25)
    return _symmetric(half @ half.T)


def divergence(
    x: np.ndarray, gradients: np.ndarray, earlier: np.ndarray
) -> tuple[float, np.ndarray, np.ndarray]:
    """The Fisher divergence of draws from the nearest normal, summed over them.

    Its derivatives with respect to `x` and to `gradients` follow. The normal is at its own optimum,
    so its response to either drops out.
    """
    x, gradients = x - x.mean(axis=0), gradients - gradients.mean(axis=0)
    covariance = from_draws(x, gradients, earlier)
    precision = np.linalg.inv(covariance)
    by_x, by_gradient = x @ precision + gradients, gradients @ covariance + x
    drift = np.vdot(precision, earlier) + np.vdot(covariance, np.linalg.inv(earlier))
    value = np.vdot(by_x, by_gradient) + _PRIOR_DRAWS * (drift - 2 * len(earlier))
    return float(value), 2 * by_x, 2 * by_gradient


def _shrunk_scatter(rows: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    centred = rows - rows.mean(axis=0)
    scatter = (centred.T @ centred + _PRIOR_DRAWS * earlier) / (len(rows) + _PRIOR_DRAWS)
    # Stuck chains give a few huge gradients, beside which the earlier estimate rounds to nothing.
    return scatter + 1e-12 * np.diag(np.diag(scatter))


def _symmetric(matrix: np.ndarray) -> np.ndarray:
    return (matrix + matrix.T) / 2
