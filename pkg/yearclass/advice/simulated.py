"""Yields by simulation: MCY and CAY as CASAL has them, and the toothfish rule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, repeat

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from yearclass.advice.assumptions import Assumptions
from yearclass.advice.stock import joined
from yearclass.advice.trajectories import Outlook, by_catch, unfished_state
from yearclass.models.dynamics import Dynamics
from yearclass.spec.advice import Yields

TOOTHFISH_YEARS = 35
_TOOTHFISH_FLOOR, _TOOTHFISH_RISK, _TOOTHFISH_ESCAPEMENT = 0.2, 0.1, 0.5
_TOLERANCE = 1e-3
"""How closely a harvest is found, as a share of itself. Simulation error is greater."""
_MOST_STEPS = 30


@dataclass(frozen=True)
class LongRun:
    """Means over the kept years of every simulation, at one level of harvest."""

    level: float
    catch: float
    ssb: float
    depletion: float
    risk: float
    """The share of those years in which SSB is below the threshold."""
    capped: float
    """The share of them in which the catch could not be taken."""
    drift: float
    """How much mean SSB changed from their first half to their second, as a share of its mean."""


@dataclass(frozen=True)
class Search:
    """The best harvest within the risk, and every level that was tried on the way."""

    best: LongRun
    tried: list[LongRun]
    limited_by_risk: bool


def _errors(random: np.random.Generator, cv: float, shape: tuple[int, int]) -> np.ndarray:
    sd = np.sqrt(np.log1p(cv**2))
    return random.lognormal(-(sd**2) / 2, sd, shape)


class Simulation:
    """Long runs from the unfished state. Every level of harvest meets the same random numbers."""

    def __init__(
        self,
        batches: Sequence[Dynamics],
        assumed: Assumptions,
        settings: Yields,
        random: np.random.Generator,
        *,
        constant_catch: bool,
        cv: float,
    ) -> None:
        """`cv` is of one error for each run of a constant catch, or else for each year."""
        self._settings, self._split, self._constant = settings, assumed.split, constant_catch
        years, self._runs = settings.discard + settings.keep, []
        for dynamics in batches:
            strengths = assumed.strengths(dynamics.history, years, random)
            errors = _errors(random, cv, (1 if constant_catch else years, strengths.shape[1]))
            self._runs.append(
                (unfished_state(dynamics), strengths, np.broadcast_to(errors, strengths.shape))
            )

    def at(self, level: float) -> LongRun:
        """The long run of a constant catch, or of a constant share of pre-fishery biomass."""
        settings, sums = self._settings, np.zeros((self._settings.keep, 5))
        for state, strengths, errors in self._runs:
            b0 = state.dynamics.history.b0
            assert b0 is not None
            harvests = (
                by_catch(np.outer(self._split, level * error), not self._constant)
                for error in errors
            )
            years = state.through(zip(repeat(None), strengths, harvests))
            for kept, year in zip(sums, islice(years, settings.discard, None), strict=True):
                depletion = year.ssb / b0
                at_risk, catch = depletion < settings.threshold, year.catch.sum(axis=0)
                kept += np.sum([catch, year.ssb, depletion, at_risk, year.capped], axis=1)
        means = sums / sum(strengths.shape[1] for _, strengths, _ in self._runs)
        catch, ssb, depletion, risk, capped = means.mean(axis=0).tolist()
        half = (len(means) + 1) // 2
        drift = (means[-half:, 1].mean() - means[:half, 1].mean()) / ssb if ssb else 0.0
        return LongRun(level, catch, ssb, depletion, risk, capped, float(drift))

    def search(self, step: float) -> Search:
        """The level with the greatest mean catch within the risk, sought from this first step."""
        tried: dict[float, LongRun] = {}

        def at(level: float) -> LongRun:
            if level not in tried:
                tried[level] = self.at(float(level))
            return tried[level]

        allowed = self._settings.risk
        low = high = 0.0
        for count in range(1, _MOST_STEPS):
            past_peak = high > 0 and at(high).catch <= at(low).catch * (1 + 1e-6)
            if past_peak or at(high).risk > allowed:
                break
            low, high = high, step * count * 1.1**count
        risky = at(high).risk > allowed
        if risky and high > 0:
            high = brentq(lambda level: at(level).risk - allowed, low, high, rtol=_TOLERANCE)
        limited = risky and at(high).catch >= at(0.98 * high).catch
        if not limited:
            bounds, options = (0, high), {"xatol": 3 * _TOLERANCE * high}
            high = minimize_scalar(
                lambda level: -at(level).catch, bounds=bounds, method="bounded", options=options
            ).x
        return Search(at(high), [tried[level] for level in sorted(tried)], limited)


def _greatest(margin: Callable[[float], float], guess: float) -> float:
    """The greatest catch whose margin is not negative: 0 if none, and infinity if all are."""
    if margin(0.0) < 0:
        return 0.0
    low = 0.0
    for high in guess * 2.0 ** np.arange(12):
        if margin(high) < 0:
            return float(brentq(margin, low, high, rtol=_TOLERANCE / 10))
        low = high
    return np.inf


def toothfish_catches(
    outlooks: Sequence[Outlook], split: np.ndarray, guess: float
) -> tuple[float, float]:
    """The greatest constant catches that meet the depletion rule, and the escapement rule."""

    @cache
    def margins(catch: float) -> tuple[float, float]:
        harvest = by_catch(catch * split)
        depletion = joined(
            [
                np.array([year.ssb for year in ahead.under(repeat(harvest))])
                / ahead.state.dynamics.history.b0
                for ahead in outlooks
            ]
        )
        lowest = np.quantile(depletion.min(axis=0), _TOOTHFISH_RISK)
        return lowest - _TOOTHFISH_FLOOR, np.median(depletion[-1]) - _TOOTHFISH_ESCAPEMENT

    return _greatest(lambda c: margins(c)[0], guess), _greatest(lambda c: margins(c)[1], guess)
