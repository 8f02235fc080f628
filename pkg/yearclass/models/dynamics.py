"""All that advice knows of a model: its fitted past, and how to take its stock through a year.

The draw is the last axis of every array here, and may have length 1 where all draws agree.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

Recruiting: TypeAlias = Callable[[np.ndarray], np.ndarray]
"""A year's recruits. It is given that year's SSB, which it reads only where the lag is 0."""

NO_FISH = 1e-150
"""Stands for an empty stock where one is divided by."""
UNTAKEN = 1e-4
"""The share of a catch that may be missed before it counts as not taken."""
_NEWTON_STEPS = 50


@dataclass(frozen=True)
class History:
    """The fitted years. Arrays are `[year, draw]` unless they say otherwise."""

    years: Sequence[int]
    fisheries: Sequence[str]
    baranov: bool
    """Whether rates are fishing mortalities, and not exploitation rates."""
    lag: int
    """The years from spawning to recruitment. A year class is named by its year of spawning."""
    ssb: np.ndarray
    ssb_before: np.ndarray
    """`[draw]`: the SSB that spawned any recruits from before the first year."""
    strengths: np.ndarray
    """Each year's recruits over `mean_recruits` at the SSB that spawned them."""
    typical_classes: Sequence[int]
    """The estimated year classes that stand for the future's, unless the user names others."""
    first_unknown_class: int
    """The first year class after all whose strengths were estimated or given."""
    catch: np.ndarray
    """`[year, fishery, draw]`."""
    intensity: np.ndarray
    """The `fishing_mortality` of the `quantities` table, or else its `exploitation`."""
    b0: np.ndarray | None = None
    """`[draw]`, if the model has one."""


@dataclass(frozen=True)
class Harvest:
    """What the fisheries try to take in a year."""

    amounts: np.ndarray
    """`[fishery, draw]`: catches, or rates that multiply the fisheries' selectivities."""
    by_rate: Sequence[bool]
    """For each fishery, whether its amount is a rate."""
    of_biomass: bool = False
    """Whether catches are shares of `Year.biomass`. Only a model with a B0 is asked for that."""


@dataclass(frozen=True)
class Year:
    """What happened in a year. Arrays are `[draw]` unless they say otherwise."""

    numbers: np.ndarray
    """`[..., draw]`: the stock at its end, as `advance` takes it."""
    ssb: np.ndarray
    recruits: np.ndarray
    catch: np.ndarray
    """`[fishery, draw]`, as taken."""
    intensity: np.ndarray
    """As in `History`."""
    capped: np.ndarray
    """Whether a fishery met its limit, and so took less than it tried to."""
    biomass: np.ndarray | None = None
    """The pre-fishery biomass of `[yields.biomass]`, where the harvest was `of_biomass`."""


class Dynamics(ABC):
    """A model at some draws. A year of None has the biology and selectivity of the long run."""

    history: History

    @abstractmethod
    def numbers_before(self, year: int) -> np.ndarray:
        """The fitted stock from which a year starts, up to the year after the last."""

    @abstractmethod
    def fitted_harvest(self, year: int) -> Harvest:
        """What to take in a fitted year that is run again with other recruits."""

    @abstractmethod
    def mean_recruits(self, ssb: np.ndarray) -> np.ndarray:
        """The recruits that this SSB gives at a year-class strength of 1."""

    @abstractmethod
    def advance(
        self, numbers: np.ndarray, recruiting: Recruiting, harvest: Harvest, year: int | None
    ) -> Year:
        """One year, fitted or later. It stays finite on any harvest, and leaves `numbers` alone."""

    @abstractmethod
    def per_recruit(self, rates: np.ndarray) -> Year:
        """A year in equilibrium with one recruit a year, at `rates[fishery, draw]` once capped."""


def baranov_exposure(total: np.ndarray) -> np.ndarray:
    """The mean share of fish that are alive through a period with this total mortality."""
    positive = np.maximum(total, 1e-12)
    return -np.expm1(-positive) / positive


def baranov_rates(
    biomass: np.ndarray,
    natural: np.ndarray,
    selectivity: np.ndarray,
    harvest: Harvest,
    most: np.ndarray,
) -> np.ndarray:
    """The fishing mortalities `[fishery, draw]` of a harvest, none of which exceeds `most`.

    `biomass` is numbers times selectivity times weight. It and `selectivity` are
    `[fishery, class, draw]`, and the `natural` mortality is `[class, draw]`.
    """
    amounts, given = harvest.amounts, np.array(harvest.by_rate)[:, None]
    unfished = (biomass * baranov_exposure(natural)).sum(axis=1) + NO_FISH
    rates = np.minimum(np.where(given, amounts, amounts / unfished), most)
    identity = np.eye(len(rates))
    for _ in range(0 if given.all() else _NEWTON_STEPS):
        total = np.maximum(natural + (selectivity * rates[:, None]).sum(axis=0), 1e-12)
        exposure = baranov_exposure(total)
        available = (biomass * exposure).sum(axis=1) + NO_FISH
        shortfall = np.log((amounts + NO_FISH) / (rates * available + NO_FISH))
        free = ~given & (rates > 0) & ((rates < most) | (shortfall < 0))
        if np.abs(shortfall * free).max() < 1e-11:
            break
        # Newton's method on the logarithms, for the fisheries that are free to move.
        slope = np.where(total > 1e-5, (np.exp(-total) - exposure) / total, -0.5)
        crowding = np.einsum("fcd,gcd->dfg", biomass * slope, selectivity * rates[:, None])
        elasticity = identity * (1 + 1e-9) + crowding * (free / available).T[:, :, None]
        step = np.linalg.solve(elasticity, (shortfall * free).T[:, :, None])[:, :, 0].T
        rates = np.minimum(rates * np.exp(step.clip(-2, 2) * free), most)
    return rates
