"""A set of chains in motion: where they are, how they are tuned, and the progress bar."""

from __future__ import annotations

import os
from functools import partial

import numpy as np
from rich.progress import Progress

from yearclass.engines.program import Program, Run, Transitions
from yearclass.engines.settings import Sampling
from yearclass.engines.warp import Warp

_STAN_TARGET_ACCEPT = 0.8
_TARGET_ACCEPT = 0.87
"""About what Stan's own warm-up ends with when it aims for 0.8."""


class Walk:
    """Chains that share one warp, metric and step size, and carry on from run to run."""

    def __init__(
        self, program: Program, start: np.ndarray, settings: Sampling, bar: Progress
    ) -> None:
        self.program = program
        self.settings = settings
        self.random = np.random.default_rng(settings.seed)
        self.positions = np.tile(start, (settings.chains, 1))
        self.warp = Warp.none(program.n_free)
        self.covariance: np.ndarray = np.ones(program.n_free)
        """On the scale of the warp. The positions are on the program's own."""
        self.step_size = 1.0
        usual = _TARGET_ACCEPT if settings.metric == "auto" else _STAN_TARGET_ACCEPT
        self.target_accept = settings.target_accept or usual
        self.max_depth = settings.max_depth or 10
        self.made = 0
        """Transitions so far, in each chain."""
        self.notes: list[str] = []
        self._bar = bar
        self._task = bar.add_task("Finding the mode", total=None)

    def announce(self, stage: str, transitions: int) -> None:
        """Show what comes next, and how many more transitions each chain is expected to make."""
        total = (self.made + transitions) * self.settings.chains
        self._bar.update(self._task, description=stage, total=total)

    def move(self, warmup: int = 0, draws: int = 0, max_depth: int | None = None) -> Transitions:
        """Advance every chain. In `warmup` each adapts alone, as Stan does it."""
        run = Run(
            warp=self.warp,
            starts=self.warp.to_u(self.positions),
            covariance=self.covariance,
            step_size=self.step_size,
            warmup=warmup,
            draws=draws,
            target_accept=self.target_accept,
            max_depth=min(self.max_depth, max_depth or self.max_depth),
            seed=int(self.random.integers(1, 2**31)),
            cores=min(self.settings.chains, self.settings.cores or _processors()),
        )
        advance = None if self._bar.disable else partial(self._bar.advance, self._task)
        warped = self.program.run(run, advance)
        lp = warped.stats["lp"] - self.warp.log_jacobian(warped.x)
        transitions = Transitions(self.warp.to_x(warped.x), {**warped.stats, "lp": lp})
        self.positions = transitions.x[:, -1]
        self.made += warmup + draws
        return transitions

    def move_alone(self, warmup: int, draws: int) -> Transitions:
        """The draws after a warm-up of each chain's own. Any later run pools their tuning."""
        transitions = self.move(warmup, draws)[warmup:]
        self.step_size = float(np.median(transitions.stats["step_size"]))
        if len(transitions) > 1:
            x = transitions.x - transitions.x.mean(axis=1, keepdims=True)
            pooled = np.atleast_2d(np.cov(x.reshape(-1, self.program.n_free), rowvar=False))
            pooled += 1e-8 * np.eye(len(pooled))
            self.covariance = pooled if self.covariance.ndim == 2 else np.diag(pooled)
        return transitions

    def scatter(self, offsets: np.ndarray, tolerated_drop: float) -> None:
        """Move each chain by its offset, shortened until the log density drops little enough."""
        floor = self.program.log_density(self.positions[0], jacobian=True)[0] - tolerated_drop
        for _ in range(60):
            values, _ = self.program.log_densities(self.positions + offsets, jacobian=True)
            if (values > floor).all():
                break
            offsets = offsets * np.where(values > floor, 1.0, 0.75)[:, None]
        self.positions = self.positions + offsets * (values > floor)[:, None]


def _processors() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
