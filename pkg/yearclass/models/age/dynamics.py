"""The age model's year in NumPy, for many draws at once. Numbers are `[category, age, draw]`.

It takes only the curves by age and the starting numbers from the Stan program, so that replaying
the fitted years checks each of them against the other.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from yearclass.models.age.curves import Schedule
from yearclass.models.age.estimates import fishing_estimates
from yearclass.models.age.fishing_step import Gear, Mortality, total
from yearclass.models.base import Outputs
from yearclass.models.dynamics import Dynamics, Harvest, History, Recruiting, Year

if TYPE_CHECKING:
    from yearclass.models.age.model import AgeModel


@dataclass(frozen=True)
class _Conditions:
    """A year's `YearCurves` as numbers."""

    steps: list[Mortality]
    movement: list[np.ndarray]
    mature_weight: np.ndarray
    pre_fishery: np.ndarray


def _draws_last(values: np.ndarray) -> np.ndarray:
    """A copy with the draw as its last axis, of length 1 if all draws agree."""
    return np.moveaxis(values[:1] if (values == values[0]).all() else values, 0, -1).copy()


def _fishing(model: AgeModel, outputs: Outputs, quantity: str) -> np.ndarray:
    """`[year, fishery, draw]` of a quantity in the `fisheries` table."""
    rows = [e for e in fishing_estimates(model, outputs) if e.keys["quantity"][0] == quantity]
    return np.array([e.values.T for e in rows if e.table == "fisheries"]).swapaxes(0, 1)


def _history(model: AgeModel, outputs: Outputs) -> History:
    years, fisheries, classes = model.partition.years, model.fisheries, model.year_classes
    rate = "fishing_mortality" if fisheries.baranov else "exploitation"
    stock = [e for e in fishing_estimates(model, outputs) if e.table == "quantities"]
    numbers = {year: model.parameters.all[slot] for year, slot in classes.slots.items()}
    known = [year for year, number in numbers.items() if number.prior or number.value != 1]
    return History(
        years=years,
        fisheries=fisheries.labels,
        baranov=fisheries.baranov,
        lag=model.lag,
        ssb=outputs["spawning_biomass"].T.copy(),
        ssb_before=outputs["sizes"][:, 2].copy(),
        strengths=outputs["year_class_strength"].T.copy(),
        typical_classes=[year for year in classes.averaged if year in known],
        first_unknown_class=max(known, default=classes.years[-1]) + 1,
        catch=_fishing(model, outputs, "catch_taken"),
        intensity=next(e.values.T for e in stock if e.keys["quantity"][0] == rate),
        b0=outputs["sizes"][:, 0].copy(),
    )


class AgeDynamics(Dynamics):
    """`AgeModel` at some draws."""

    def __init__(self, model: AgeModel, outputs: Outputs) -> None:
        if not model.spec.fishery:
            model.checks.stop(("fishery",), "Projections and yields need a fishery.", "Add one.")
        self._model, self.history = model, _history(model, outputs)
        partition, theta = model.partition, outputs["parameter_values"]
        self._draws = len(theta)
        cells = (self._draws, len(partition.categories), len(partition.ages))
        self._ends = [
            np.moveaxis(outputs["end_numbers"][..., end].reshape(cells), 0, -1).copy()
            for end in (0, 1)
        ]
        self._recruits = outputs["recruitment"].T.copy()
        if model.fisheries.baranov:
            self._fitted_f = _fishing(model, outputs, "fishing_mortality")
        self._shares = _draws_last(outputs["recruit_shares"].reshape(cells)[:, :, 0])
        self._b0, self._r0 = outputs["sizes"][:, :2].T.copy()
        self._steepness = theta[:, model.recruits.steepness].copy()
        spawning = model.parameters.slots.get("spawning_proportion")
        self._spawning = 1.0 if spawning is None else _draws_last(theta[:, spawning])
        # A model that estimates no curve has no output of varying ones.
        curves = {name: outputs[name] for name in {"fixed_curves", "varying_curves"} & {*outputs}}
        # The fixed curves are the same in every draw, so one copy of them is enough.
        fixed = curves["fixed_curves"]
        curves["fixed_curves"] = np.broadcast_to(fixed[:1].copy(), fixed.shape)
        self._values = cache(lambda schedule: _draws_last(model.curves.values(curves, schedule)))
        self._long_run = self._conditions(None)

    def _product(self, schedules: Sequence[Schedule]) -> np.ndarray:
        return math.prod(map(self._values, schedules), start=np.ones((1, 1, 1)))

    def _conditions(self, year: int | None) -> _Conditions:
        model, fisheries = self._model, self._model.fisheries
        curves = model.conditions.of(year)
        gears: list[list[Gear]] = [[] for _ in model.partition.steps]
        for label, (selectivity, weight) in curves.gear.items():
            gears[fisheries.step(label)].append(
                Gear(
                    fisheries.labels.index(label),
                    self._values(selectivity),
                    self._product([selectivity, weight]),
                    fisheries.categories(label),
                    fisheries.limit(label),
                )
            )
        steps = []
        for step, own in zip(model.spec.step.values(), gears, strict=True):
            natural = step.mortality_share * self._values(curves.mortality)
            half = np.exp(-natural / 2)
            steps.append(Mortality(natural, half, half * half, own, fisheries.baranov))
        return _Conditions(
            steps,
            [self._values(rates) for rates in curves.movement],
            self._product(curves.mature_weight) * self._spawning,
            self._product(curves.pre_fishery),
        )

    def numbers_before(self, year: int) -> np.ndarray:
        years = self.history.years
        if year > years[-1]:
            return self._ends[1]
        numbers = self._ends[0]
        for at, fitted in enumerate(range(years[0], year)):
            harvest = self.fitted_harvest(fitted)
            if self.history.baranov:
                harvest = Harvest(self._fitted_f[at], [True] * len(harvest.by_rate))
            numbers = self.advance(numbers, _always(self._recruits[at]), harvest, fitted).numbers
        return numbers

    def fitted_harvest(self, year: int) -> Harvest:
        fisheries = self._model.fisheries
        reported = [fisheries.catches.get((label, year), 0.0) for label in fisheries.labels]
        estimated = self.history.catch[self.history.years.index(year)]
        catches = estimated if fisheries.free_f else np.array(reported)[:, None]
        return Harvest(catches, [False] * len(catches))

    def mean_recruits(self, ssb: np.ndarray) -> np.ndarray:
        depletion, steepness = ssb / self._b0, self._steepness
        match self._model.spec.recruitment.curve:
            case "beverton-holt":
                crowding = 1 - steepness + (5 * steepness - 1) * depletion
                return self._r0 * 4 * steepness * depletion / np.maximum(crowding, 1e-300)
            case "ricker":
                return self._r0 * depletion * (5 * steepness) ** (1.25 * (1 - depletion))
        return self._r0

    def _aged(self, numbers: np.ndarray) -> np.ndarray:
        older = np.empty_like(numbers)
        older[:, 0], older[:, 1:] = 0, numbers[:, :-1]
        if self._model.partition.plus_group:
            older[:, -1] += numbers[:, -1]
        return older

    def _move(
        self, numbers: np.ndarray, now: _Conditions, step: int, ages: slice = slice(None)
    ) -> None:
        for move, rates in zip(self._model.cycle.moves, now.movement, strict=True):
            if move.step == step:
                sources = list(move.destinations)
                leaving = numbers[sources] * rates[sources, ages]
                numbers[sources] -= leaving
                for destination, fish in zip(move.destinations.values(), leaving, strict=True):
                    numbers[destination] += fish

    def _partway(self, survival: np.ndarray, through: float) -> np.ndarray:
        if self._model.spec.fishing.interpolation == "geometric":
            return survival**through
        return 1 - through + through * survival

    def advance(
        self, numbers: np.ndarray, recruiting: Recruiting, harvest: Harvest, year: int | None
    ) -> Year:
        model, partition = self._model, self._model.partition
        settled = year is None or year > model.conditions.last_tabled
        now = self._long_run if settled else self._conditions(year)
        amounts = np.broadcast_to(harvest.amounts, (len(harvest.by_rate), self._draws))
        catch, capped = np.zeros(amounts.shape), np.zeros(self._draws, dtype=bool)
        numbers, ssb, biomass = numbers.copy(), self._b0, None
        peaks = [np.zeros(self._draws)]
        for step, mortality in enumerate(now.steps):
            if step == partition.ageing_step:
                numbers = self._aged(numbers)
            if step == partition.recruitment_step:
                recruits = recruiting(ssb)
                numbers[:, 0] += self._shares * recruits
            self._move(numbers, now, step)
            survival, time = mortality.survival, model.conditions.biomass_time
            if harvest.of_biomass and time and time[0] == step:
                biomass = total(numbers, now.pre_fishery * self._partway(survival, time[1]))
                amounts = amounts * biomass
            if own := [gear.place for gear in mortality.gears]:
                wanted = Harvest(amounts[own], [harvest.by_rate[place] for place in own])
                survival, catch[own], peak, short = mortality.fish(numbers, wanted)
                peaks.append(peak)
                capped |= short
            if step == model.cycle.spawning_step:
                spawners = numbers * self._partway(survival, model.spec.spawning.through)
                ssb = total(spawners, now.mature_weight)
            numbers *= survival
        by_step = np.array(peaks)
        intensity = by_step.sum(axis=0) if self.history.baranov else 1 - (1 - by_step).prod(axis=0)
        return Year(numbers, ssb, recruits, catch, intensity, capped, biomass)

    def _follow(
        self, fish: np.ndarray, age: int, steps: Sequence[int], survival: Sequence[np.ndarray]
    ) -> np.ndarray:
        """Fish `[category, any, draw]` of one age after these steps, with one recruit a year."""
        ages, fish = slice(age, age + 1), fish.copy()
        for step in steps:
            if age == 0 and step == self._model.partition.recruitment_step:
                fish += self._shares[:, None]
            self._move(fish, self._long_run, step, ages)
            fish *= survival[step][:, ages]
        return fish

    def per_recruit(self, rates: np.ndarray) -> Year:
        """A cohort is followed from each birthday to the next, and the plus group is a series."""
        partition = self._model.partition
        survival = [mortality.survival_at(rates) for mortality in self._long_run.steps]
        birthday, count = partition.ageing_step, len(partition.categories)
        rest, first = list(range(birthday, len(survival))), list(range(birthday))
        numbers = np.zeros((count, len(partition.ages), self._draws))
        fish, oldest = numbers[:, :1], len(partition.ages) - 1
        for age in range(oldest + 1):
            if age == oldest and partition.plus_group:
                each = np.repeat(np.eye(count)[..., None], self._draws, axis=2)
                staying = self._follow(each, age, rest + first, survival)
                fish = np.linalg.solve(*(np.moveaxis(a, -1, 0) for a in (each - staying, fish)))
                fish = np.moveaxis(fish, 0, -1)
            numbers[:, age : age + 1] = fish = self._follow(fish, age, rest, survival)
            fish = self._follow(fish, age, first, survival)
        harvest = Harvest(rates, [True] * len(rates))
        return self.advance(numbers, _always(np.ones(self._draws)), harvest, None)


def _always(recruits: np.ndarray) -> Recruiting:
    return lambda _: recruits
