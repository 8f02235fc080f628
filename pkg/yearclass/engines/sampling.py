"""Sampling until the posterior can be trusted, or the budget is spent."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from threadpoolctl import threadpool_limits

from yearclass.engines import warmup
from yearclass.engines.mode import require_density
from yearclass.engines.program import Program, Transitions
from yearclass.engines.settings import Sampling
from yearclass.engines.targets import LEAST_DRAWS, Monitor, standing
from yearclass.engines.walk import Walk
from yearclass.errors import YearclassError

_FIRST_DRAWS = 400
_STAN_WARMUP = 1000
_CAUTIOUS_ACCEPTANCE = (0.95, 0.99)
_TOLERATED_DIVERGENCES = 0.001
"""The share of transitions above which smaller steps are worth starting again for."""
_RETUNE_DRAWS = 1000
"""The draws still needed above which tuning again is likelier to pay than longer chains."""
_OUT_OF_REACH = 3.0
"""How many times the budget the targets must seem to need before the rest of it is spared."""


@dataclass(frozen=True)
class Chains:
    """The draws that were kept. They may have missed the targets: `notes` ends by saying so."""

    x: np.ndarray
    """[chain, draw, n_free]."""
    stats: dict[str, np.ndarray]
    """The sampler's statistics under ArviZ's names, each [chain, draw]."""
    warmup: int
    """Transitions of each chain that were discarded before the first draw."""
    thin: int
    max_depth: int
    target_accept: float
    notes: list[str]
    """What the strategy did, in sentences."""
    seconds: float


def sample(
    program: Program,
    start: ArrayLike,
    settings: Sampling,
    progress: bool = False,
    monitor: Monitor | None = None,
) -> Chains:
    """Draw from the posterior with NUTS, beginning the search for it at `start`.

    `monitor` maps `x[..., n_free]` to quantities `[..., k]` that must meet the targets too.
    """
    began = time.perf_counter()
    if program.n_free == 0:
        raise YearclassError("There is nothing to sample: every parameter is fixed.")
    x = np.array(start, dtype=float)
    require_density(program, x, jacobian=True)
    with threadpool_limits(1), _bar(progress) as bar:
        walk = Walk(program, x, settings, bar)
        if settings.metric == "auto":
            warmup.warm_up(walk)
            kept = _draw(walk, _first_draws(settings))
        else:
            kept = _as_stan_does(walk)
        kept = _pursue_targets(walk, kept, monitor)
    return Chains(
        x=kept.x,
        stats=kept.stats,
        warmup=walk.made - len(kept) * settings.thin,
        thin=settings.thin,
        max_depth=walk.max_depth,
        target_accept=walk.target_accept,
        notes=walk.notes,
        seconds=time.perf_counter() - began,
    )


def _first_draws(settings: Sampling) -> int:
    return settings.draws or min(_FIRST_DRAWS, settings.max_draws)


def _as_stan_does(walk: Walk) -> Transitions:
    """The first draws after Stan's own warm-up, in which each chain tunes itself from scratch."""
    settings = walk.settings
    length = _STAN_WARMUP if settings.warmup is None else settings.warmup
    draws = _first_draws(settings) * settings.thin
    walk.notes.append(f"Each chain made Stan's own warm-up, with a {settings.metric} metric.")
    if settings.metric == "dense":
        walk.covariance = np.diag(walk.covariance)
    warmup.scatter_widely(walk)
    walk.announce("Warming up and sampling", length + draws)
    return walk.move_alone(length, draws).thinned(settings.thin)


def _draw(walk: Walk, draws: int) -> Transitions:
    thin = walk.settings.thin
    walk.announce("Sampling", draws * thin)
    return walk.move(draws=draws * thin).thinned(thin)


def _pursue_targets(walk: Walk, kept: Transitions, monitor: Monitor | None) -> Transitions:
    """Lengthen the chains, or tune them again and start afresh, as far as the settings allow."""
    settings = walk.settings
    may_restart = settings.metric == "auto" and settings.warmup is None
    # A second retuning seldom helps, so it is for chains that seem unable to finish in budget.
    retune_above = [_RETUNE_DRAWS, max(_RETUNE_DRAWS, settings.max_draws)]
    out_of_reach = _OUT_OF_REACH * settings.max_draws
    while True:
        if may_restart and _step_more_cautiously(walk, kept):
            kept = _restart(walk, kept)
            continue
        if settings.draws is not None:
            walk.notes.append("The number of draws was set by hand, so no target was pursued.")
            return kept
        if len(kept) < LEAST_DRAWS:
            walk.notes.append("The targets were not met: the budget allows too few draws to judge.")
            return kept
        now = standing(kept.x, monitor)
        shortfall = now.shortfall(settings)
        if shortfall <= 1 or len(kept) >= settings.max_draws:
            outcome = "met with" if shortfall <= 1 else "not met within the budget of"
            walk.notes.append(f"The targets were {outcome} {len(kept)} draws a chain: {now}.")
            return kept
        # Chains that are past halfway are cheaper to finish than to replace.
        needed = (shortfall - 1) * len(kept)
        if may_restart and retune_above and needed > max(retune_above[0], len(kept)):
            retune_above.pop(0)
            walk.notes.append(f"The chains mixed slowly, so {len(kept)} draws retuned the metric.")
            kept = _restart(walk, kept)
        elif len(kept) > _FIRST_DRAWS and shortfall * len(kept) > out_of_reach:
            walk.notes.append(
                f"The targets were not met, and after {len(kept)} draws a chain they were far "
                f"beyond the budget of {settings.max_draws}: {now}."
            )
            return kept
        else:
            more = int(len(kept) * np.clip(1.1 * shortfall - 1, 0.3, 1.0))
            kept += _draw(walk, min(more, settings.max_draws - len(kept)))


def _step_more_cautiously(walk: Walk, kept: Transitions) -> bool:
    """Raise the target acceptance if transitions diverge and that is allowed; say if it rose."""
    diverging = kept.stats["diverging"]
    higher = [level for level in _CAUTIOUS_ACCEPTANCE if level > walk.target_accept]
    if walk.settings.target_accept or not higher or diverging.mean() <= _TOLERATED_DIVERGENCES:
        return False
    walk.target_accept = higher[0]
    walk.notes.append(
        f"{diverging.sum()} of {diverging.size} draws diverged, so sampling began again with a "
        f"target acceptance of {walk.target_accept}."
    )
    return True


def _restart(walk: Walk, kept: Transitions) -> Transitions:
    """Spend the draws so far on tuning, and draw afresh."""
    warmup.retune(walk, kept)
    return _draw(walk, _first_draws(walk.settings))


def _bar(shown: bool) -> Progress:
    return Progress(
        TextColumn("{task.description}"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        disable=not shown,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
