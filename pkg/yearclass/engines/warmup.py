"""Warm-up that starts from the curvature at the mode, and pools what the chains learn."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from yearclass.engines import metric
from yearclass.engines.mode import find_mode
from yearclass.engines.program import Transitions
from yearclass.engines.targets import LEAST_DRAWS, slowest
from yearclass.engines.walk import Walk
from yearclass.engines.warp import fit_warp, steered

_DISPERSION = 2.0
"""How many times wider than the normal approximation the chains start."""
_WINDOWS = (20, 30, 50)
_FALLBACK_WINDOWS = (20, 20, 30, 30, 50, 100, 100)
_WARPED_WINDOWS = 2
"""The last windows, after each of which the warp is fitted as well as the metric."""
_LONGEST_ADAPTATION = 100
"""From 150 transitions on, Stan would replace the metric with one from a single chain."""
_STEP_TRIALS = (10, 20)
_EARLY_DEPTH = 6
"""Until the metric has met some draws, long trajectories cost much and teach little."""
_MOST_GRADIENTS = 1000
_LEAST_TO_WARP = 25
_LEAST_TO_STEER = 200
"""Distinct draws: chains that are stuck repeat a few, which any steering would seem to suit."""
_LEADERS = 2
"""How many of the slowest parameters are tried as the one that steers the rest."""


def warm_up(walk: Walk) -> None:
    """Disperse the chains, and tune their warp, metric and step size."""
    windows = _WINDOWS if _start_at_mode(walk) else _FALLBACK_WINDOWS
    lengths = np.array([*windows, *_STEP_TRIALS])
    if walk.settings.warmup is not None:
        ends = np.round(np.cumsum(lengths) * walk.settings.warmup / lengths.sum())
        lengths = np.diff(ends, prepend=0).astype(int)
    walk.announce("Warming up", int(lengths.sum()))
    walk.step_size = walk.program.n_free**-0.25
    recent = np.empty((walk.settings.chains, 0, walk.program.n_free))
    for number, length in enumerate(lengths[: len(windows)].tolist()):
        if length:
            x = _adapt_step_size(walk, length, _EARLY_DEPTH + number)
            x = x[:, length // 2 :] if number == 0 else x
            rewarp = number >= len(windows) - _WARPED_WINDOWS
            _learn(walk, np.hstack([recent, x]), rewarp)
            recent = x if rewarp else recent
    _tune_step_size(walk, tuple(lengths[len(windows) :].tolist()))


def retune(walk: Walk, transitions: Transitions) -> None:
    """Tune again, with steering if it helps, from draws that are then discarded."""
    walk.announce("Tuning again", sum(_STEP_TRIALS))
    _, draws, size = transitions.x.shape
    distinct = np.unique(transitions.x[..., 0]).size
    may_steer = size > 1 and draws >= LEAST_DRAWS and distinct >= _LEAST_TO_STEER
    leaders = slowest(transitions.x, _LEADERS) if may_steer else []
    _learn(walk, transitions.x, rewarp=True, leaders=leaders)
    if walk.warp.steering:
        walk.notes.append(
            "In that tuning the other parameters' scales were made to follow one of the slowest."
        )
    _tune_step_size(walk)


def scatter_widely(walk: Walk) -> None:
    """Disperse the chains around the starting values, with nothing known of the posterior."""
    walk.scatter(walk.random.uniform(-1, 1, walk.positions.shape), tolerated_drop=np.inf)


def _learn(walk: Walk, draws: np.ndarray, rewarp: bool, leaders: Sequence[int] = ()) -> None:
    """Improve the metric, and perhaps the warp, from the draws of all chains."""
    stride = -(-draws[..., 0].size // max(_MOST_GRADIENTS, 5 * walk.program.n_free))
    x = draws[:, ::stride].reshape(-1, walk.program.n_free)
    _, gradients = walk.program.log_densities(x, jacobian=True)
    if rewarp and len(x) >= _LEAST_TO_WARP and np.ptp(x, axis=0).all():
        scale = walk.warp.to_u(x).std(axis=0)
        standardised = walk.covariance / np.outer(scale, scale)
        walk.warp = fit_warp(x, gradients, standardised)
        if leaders:
            walk.warp = steered(walk.warp, x, gradients, standardised, leaders)
        scale = walk.warp.to_u(x).std(axis=0)
        walk.covariance = standardised * np.outer(scale, scale)
    walk.covariance = metric.from_draws(*walk.warp.carry(x, gradients), walk.covariance)


def _tune_step_size(walk: Walk, trials: tuple[int, ...] = _STEP_TRIALS) -> None:
    """Find one step size for all chains that gives the target acceptance.

    Stan's own adaptation needs a long run to settle, and after a short one errs far on the small
    side. For a normal posterior the acceptance is 2 Phi(-c step^2) (Beskos and others 2013,
    Bernoulli 19), so a few pooled transitions give c.
    """
    quantile = NormalDist().inv_cdf
    for length in filter(None, trials):
        accepted = np.clip(walk.move(draws=length).stats["acceptance_rate"].mean(), 0.01, 0.999)
        ratio = np.sqrt(quantile(walk.target_accept / 2) / quantile(accepted / 2))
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


def _adapt_step_size(walk: Walk, length: int, max_depth: int) -> np.ndarray:
    """Move with each chain finding its own step size, so that none sticks where it is steep."""
    parts = []
    for done in range(0, length, _LONGEST_ADAPTATION):
        part = walk.move(warmup=min(length - done, _LONGEST_ADAPTATION), max_depth=max_depth)
        walk.step_size = float(np.median(part.stats["step_size"][:, len(part) // 2 :]))
        parts.append(part.x)
    return np.hstack(parts)
