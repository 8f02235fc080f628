"""Yields with no variation in recruitment: MSY, per-recruit rates and surplus production."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from yearclass.advice.trajectories import Outlook, by_catch
from yearclass.models.dynamics import NO_FISH, Dynamics

_LEVELS = np.geomspace(2**-12, 2**5, 18)
"""The sums of the fisheries' rates among which each search begins."""
_GOLDEN = (np.sqrt(5) - 1) / 2
_FLAT = 1e-9
"""Scores within this share of each other are equal, and the lighter fishing is then preferred."""
_SPLIT_STEPS, _SPLIT_TOLERANCE = 25, 1e-7


class PerRecruit(NamedTuple):
    """Each draw's equilibrium for one recruit a year."""

    catch: np.ndarray
    ssb: np.ndarray
    intensity: np.ndarray
    capped: np.ndarray


@dataclass(frozen=True)
class Maximum:
    """Each draw's deterministic MSY."""

    catch: np.ndarray
    ssb: np.ndarray
    intensity: np.ndarray
    rates: np.ndarray
    """`[fishery, draw]`."""
    at_limit: np.ndarray
    """Whether the yield was still rising where a fishery met its limit."""


def bisect(too_low: Callable[[np.ndarray], np.ndarray], most: np.ndarray, steps: int) -> np.ndarray:
    """For each draw, the greatest value up to `most` that is still `too_low`, or else 0."""
    low, width = np.zeros_like(most), most
    for _ in range(steps):
        width = width / 2
        low = np.where(too_low(low + width), low + width, low)
    return low


class Equilibria:
    """A stock under constant fishing, with the catch shared between fisheries as `split` has it."""

    def __init__(self, dynamics: Dynamics, split: np.ndarray) -> None:
        self._dynamics, self._split = dynamics, split[:, None]
        self._ones = np.ones(dynamics.history.ssb.shape[1])
        self._pattern = self._split * self._ones
        """Each fishery's share of the summed rates. A search starts from the last that it found."""

    def per_recruit(self, level: np.ndarray | float) -> PerRecruit:
        """The equilibrium at which the fisheries' rates sum to `level`."""
        for _ in range(_SPLIT_STEPS):
            year = self._dynamics.per_recruit(level * self._pattern)
            catch = year.catch + NO_FISH * self._split
            shares = catch / catch.sum(axis=0)
            if np.abs(shares - self._split).max() < _SPLIT_TOLERANCE:
                break
            pattern = self._pattern * (self._split / (shares + NO_FISH)).clip(0.1, 10)
            self._pattern = pattern / pattern.sum(axis=0)
        return PerRecruit(year.catch.sum(axis=0), year.ssb, year.intensity, year.capped)

    def recruits(self, ssb_per_recruit: np.ndarray) -> np.ndarray:
        """The recruitment that just replaces the SSB that gives it, in a model with a B0."""
        recruits, b0 = self._dynamics.mean_recruits, self._dynamics.history.b0
        assert b0 is not None
        return recruits(bisect(lambda ssb: recruits(ssb) * ssb_per_recruit > ssb, 2 * b0, 45))

    @cached_property
    def _grid(self) -> list[PerRecruit]:
        return [self.per_recruit(level) for level in _LEVELS]

    def _best(self, score: Callable[[PerRecruit], np.ndarray]) -> np.ndarray:
        """Each draw's level with the greatest score, by golden section about the grid's best."""
        scores = np.array([score(point) for point in self._grid])
        top = scores.max(axis=0)
        nearest = (scores >= top - _FLAT * np.abs(top)).argmax(axis=0)
        low, high = _LEVELS[nearest] / 2, _LEVELS[nearest] * 2
        best = low + _GOLDEN * (high - low)
        top = score(self.per_recruit(best))
        for _ in range(24):
            trial = low + high - best
            value = score(self.per_recruit(trial))
            lighter = trial < best
            better = value > top + np.where(lighter, -_FLAT, _FLAT) * np.abs(top)
            best, worse = np.where(better, trial, best), np.where(better, best, trial)
            top = np.where(better, value, top)
            low, high = np.where(worse < best, worse, low), np.where(worse < best, high, worse)
        return best

    def maximum_yield(self) -> Maximum:
        """The greatest catch that can be kept up, in a model with a B0."""
        level = self._best(lambda point: point.catch * self.recruits(point.ssb))
        point = self.per_recruit(level)
        recruits, rates = self.recruits(point.ssb), level * self._pattern
        at_limit = self._dynamics.per_recruit(1.01 * rates).capped
        return Maximum(
            point.catch * recruits, point.ssb * recruits, point.intensity, rates, at_limit
        )

    def at_spr(self, share: float) -> PerRecruit:
        """Where SSB per recruit is this share of the unfished, or as near as limits allow."""
        wanted = share * self.per_recruit(0).ssb
        return self.per_recruit(self._best(lambda point: -np.abs(point.ssb - wanted)))

    def at_tenth_of_slope(self) -> PerRecruit:
        """Where yield per recruit rises with F a tenth as fast as it does at no fishing."""

        def mortality(point: PerRecruit) -> np.ndarray:
            baranov = self._dynamics.history.baranov
            return point.intensity if baranov else -np.log1p(-point.intensity.clip(0, 1 - 1e-15))

        start = self.per_recruit(1e-7)
        tenth = 0.1 * start.catch / mortality(start)
        return self.per_recruit(self._best(lambda point: point.catch - tenth * mortality(point)))


def surplus_production(ahead: Outlook, split: np.ndarray) -> np.ndarray:
    """Next year's catch after which the stock could spawn as much, unfished, as it could before."""
    nothing = by_catch(0 * split)
    (before,) = ahead.under([nothing])

    def grows(catch: np.ndarray) -> np.ndarray:
        _, after = ahead.under([by_catch(np.outer(split, catch)), nothing])
        return after.ssb > before.ssb

    (utmost,) = ahead.under([by_catch(np.outer(split, 100 * before.ssb))])
    return bisect(grows, utmost.catch.sum(axis=0), 24)
