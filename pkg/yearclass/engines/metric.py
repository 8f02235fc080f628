"""Estimates of the posterior covariance, for NUTS to use as its inverse metric."""

from __future__ import annotations

import numpy as np

PRIOR_DRAWS = 10.0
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
    root = np.linalg.cholesky(earlier)
    spread = _shrunk_scatter(np.linalg.solve(root, x.T).T)
    stiffness = _shrunk_scatter(gradients @ root)
    half, inverse_half = _power(stiffness, 0.5), _power(stiffness, -0.5)
    mean = inverse_half @ _power(half @ spread @ half, 0.5) @ inverse_half
    return _symmetric(root @ mean @ root.T)


def _shrunk_scatter(rows: np.ndarray) -> np.ndarray:
    centred = rows - rows.mean(axis=0)
    scatter = centred.T @ centred + PRIOR_DRAWS * np.eye(rows.shape[1])
    return scatter / (len(rows) + PRIOR_DRAWS)


def _power(matrix: np.ndarray, exponent: float) -> np.ndarray:
    values, axes = np.linalg.eigh(matrix)
    return (axes * np.maximum(values, 1e-14 * values[-1]) ** exponent) @ axes.T


def _symmetric(matrix: np.ndarray) -> np.ndarray:
    return (matrix + matrix.T) / 2
