"""Warm-up that starts from the curvature at the mode, and pools what the chains learn."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from yearclass.engines import metric
from yearclass.engines.mode import find_mode
from yearclass.engines.program import Transitions
from yearclass.engines.walk import Walk

_DISPERSION = 2.0
"""How many times wider than the normal approximation the chains start."""
_WINDOWS = (20, 30, 50)
_FALLBACK_WINDOWS = (20, 20, 30, 30, 50, 100, 150)
_STEP_TRIALS = (10, 20)
_EARLY_DEPTH = 6
"""Until the metric has met some draws, long trajectories cost much and teach little."""
_MOST_GRADIENTS = 2000


def warm_up(walk: Walk) -> None:
    """Disperse the chains, and tune their metric and step size."""
    windows = _WINDOWS if _start_at_mode(walk) else _FALLBACK_WINDOWS
    lengths = np.array([*windows, *_STEP_TRIALS])
    if walk.settings.warmup is not None:
        ends = np.round(np.cumsum(lengths) * walk.settings.warmup / lengths.sum())
        lengths = np.diff(ends, prepend=0).astype(int)
    walk.announce("Warming up", int(lengths.sum()))
    walk.step_size = walk.program.n_free**-0.25
    for number, length in enumerate(lengths[: len(windows)].tolist()):
        if length:
            window = _adapt_step_size(walk, length, _EARLY_DEPTH + number)
            _learn_metric(walk, window[length // 2 :] if number == 0 else window)
    _tune_step_size(walk, tuple(lengths[len(windows) :].tolist()))


def retune(walk: Walk, transitions: Transitions) -> None:
    """Tune the metric and step size again, from draws that are then discarded."""
    walk.announce("Tuning again", sum(_STEP_TRIALS))
    _learn_metric(walk, transitions)
    _tune_step_size(walk)


def scatter_widely(walk: Walk) -> None:
    """Disperse the chains around the starting values, with nothing known of the posterior."""
    walk.scatter(walk.random.uniform(-1, 1, walk.positions.shape), tolerated_drop=np.inf)


def _learn_metric(walk: Walk, transitions: Transitions) -> None:
    """Improve the metric from the draws of all chains."""
    stride = -(-transitions.x[..., 0].size // _MOST_GRADIENTS)
    x = transitions.x[:, ::stride].reshape(-1, walk.program.n_free)
    _, gradients = walk.program.log_densities(x, jacobian=True)
    walk.covariance = metric.from_draws(x, gradients, walk.covariance)


def _tune_step_size(walk: Walk, trials: tuple[int, ...] = _STEP_TRIALS) -> None:
    """Find one step size for all chains that gives the target acceptance.

    Stan's own adaptation needs a long run to settle, and after a short one errs far on the small
    side. For a normal posterior the acceptance is 2 Phi(-c step^2) (Beskos and others 2013,
    Bernoulli 19), so a few pooled transitions give c.
    """
    for length in filter(None, trials):
        accepted = np.clip(walk.move(draws=length).stats["acceptance_rate"].mean(), 0.01, 0.999)
        ratio = np.sqrt(ndtri(walk.target_accept / 2) / ndtri(accepted / 2))
        walk.step_size *= float(np.clip(ratio, 0.3, 2.0))


def _start_at_mode(walk: Walk) -> bool:
    """Take the first metric and positions from the mode, and say whether it was fit for that."""
    size = walk.program.n_free
    mode = find_mode(walk.program, walk.positions[0], jacobian=True)
    covariance = None
    if mode.converged and mode.hessian is not None:
        covariance = metric.from_hessian(mode.hessian)
    if covariance is None:
        walk.notes.append(
            "The curvature at the mode was of no use, so the chains began around the starting "
            "values, with a longer warm-up."
        )
        walk.covariance = np.eye(size)
        scatter_widely(walk)
        return False
    walk.notes.append("The chains began around the mode, with its curvature as their metric.")
    walk.covariance = covariance
    walk.positions[:] = mode.x
    normal = walk.random.standard_normal(walk.positions.shape) @ np.linalg.cholesky(covariance).T
    # Twice the drop that a normal posterior would give, and some slack for a few parameters.
    walk.scatter(_DISPERSION * normal, tolerated_drop=_DISPERSION**2 * (size + 10))
    return True


def _adapt_step_size(walk: Walk, length: int, max_depth: int) -> Transitions:
    """Move with each chain finding its own step size, so that none sticks where it is steep."""
    window = walk.move(warmup=length, max_depth=max_depth)
    walk.step_size = float(np.median(window.stats["step_size"][:, length // 2 :]))
    return window
