"""A stock that is taken from one year to the next, remembering the SSB that recruits come from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from yearclass.advice.assumptions import Assumptions
from yearclass.models.dynamics import Dynamics, Harvest, Year


@dataclass(frozen=True)
class State:
    """The stock between two years."""

    dynamics: Dynamics
    numbers: np.ndarray
    spawned: tuple[np.ndarray, ...]
    """The SSBs whose offspring have yet to recruit, oldest first."""

    def after(self, year: int | None, strength: np.ndarray, harvest: Harvest) -> tuple[Year, State]:
        """A year whose recruits have this strength, and the state that it leaves."""

        def recruiting(this_years_ssb: np.ndarray) -> np.ndarray:
            return strength * self.dynamics.mean_recruits((*self.spawned, this_years_ssb)[0])

        result = self.dynamics.advance(self.numbers, recruiting, harvest, year)
        return result, State(self.dynamics, result.numbers, (*self.spawned, result.ssb)[1:])

    def through(self, plan: Iterable[tuple[int | None, np.ndarray, Harvest]]) -> Iterator[Year]:
        """One year after another, each given as `after` takes it."""
        state = self
        for step in plan:
            result, state = state.after(*step)
            yield result


def fitted_state(dynamics: Dynamics, year: int) -> State:
    """The stock as it was fitted, just before a year."""
    history = dynamics.history
    at = year - history.years[0]
    spawned = [
        history.ssb[y] if y >= 0 else history.ssb_before for y in range(at - history.lag, at)
    ]
    return State(dynamics, dynamics.numbers_before(year), tuple(spawned))


def unfished_state(dynamics: Dynamics) -> State:
    """The equilibrium without fishing, for a model that has a B0."""
    history = dynamics.history
    assert history.b0 is not None
    numbers = dynamics.per_recruit(np.zeros((len(history.fisheries), 1))).numbers
    return State(
        dynamics, numbers * dynamics.mean_recruits(history.b0), (history.b0,) * history.lag
    )


def by_catch(catches: np.ndarray, of_biomass: bool = False) -> Harvest:
    """A harvest of `catches[fishery]` or `catches[fishery, draw]`."""
    return Harvest(catches.reshape(len(catches), -1), [False] * len(catches), of_biomass)


@dataclass(frozen=True)
class Outlook:
    """The stock after its last fitted year, and the year classes that await it."""

    replayed: dict[int, Year]
    """The last fitted year, and any before it that random year classes have altered."""
    state: State
    strengths: np.ndarray
    """`[year, draw]` for the years to come."""

    def under(self, harvests: Iterable[Harvest]) -> Iterator[Year]:
        """The years to come, with a harvest for each."""
        first = max(self.replayed) + 1
        years = range(first, first + len(self.strengths))
        return self.state.through(zip(years, self.strengths, harvests, strict=False))


def outlook(
    dynamics: Dynamics, assumed: Assumptions, years: int, random: np.random.Generator | None
) -> Outlook:
    """Without `random`, every unknown year class has a strength of 1."""
    history = dynamics.history
    first, last = history.years[0], history.years[-1]
    kept = history.strengths[: assumed.first_random_class + history.lag - first]
    unknown = np.ones((len(history.years) - len(kept) + years, history.ssb.shape[1]))
    if random is not None:
        # Each batch has a stream of its own, so that a longer outlook begins as a shorter one.
        previous = kept[-1] if len(kept) else None
        unknown = assumed.strengths(history, len(unknown), random.spawn(1)[0], previous)
    strengths = np.concatenate([kept, unknown])
    start = min(first + len(kept), last)
    state, replayed = fitted_state(dynamics, start), {}
    for year in range(start, last + 1):
        harvest = dynamics.fitted_harvest(year)
        replayed[year], state = state.after(year, strengths[year - first], harvest)
    return Outlook(replayed, state, strengths[len(history.years) :])
