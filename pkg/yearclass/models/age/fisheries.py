"""The fisheries, and each one's catch in each year."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.models.age.biology import Biology
from yearclass.models.age.curves import Curves, Schedule
from yearclass.models.age.partition import Partition
from yearclass.models.age.selectivities import Selectivities
from yearclass.models.catches import read_catches
from yearclass.models.checks import Checks
from yearclass.models.parameters import Parameters, Role, named
from yearclass.models.priors import POSITIVE
from yearclass.spec.age import AgeSpec
from yearclass.spec.numbers import Estimated

_LEAST_F, _STARTING_F = 1e-6, 0.3


@dataclass(frozen=True)
class Take:
    """One fishery's catch in one year, with the numbers of its schedules."""

    year: int | None
    step: int
    fishery: str
    catch: float
    selectivity: int
    selected_weight: int


class Fisheries:
    """`takes` has each catch above zero, by year and then by step."""

    def __init__(
        self,
        checks: Checks,
        parameters: Parameters,
        spec: AgeSpec,
        partition: Partition,
        curves: Curves,
        biology: Biology,
        selectivities: Selectivities,
    ) -> None:
        self._spec, self._partition, self._curves = spec, partition, curves
        self._biology, self._selectivities = biology, selectivities
        self.baranov = spec.fishing.equation == "baranov"
        self.labels = list(spec.fishery)
        self.takes: list[Take] = []
        self.settled: list[Take] = []
        """Each fishery as projections find it."""
        self.catches: dict[tuple[str, int], float] = {}
        if self.labels:
            with checks.part():
                frame = read_catches(
                    checks, ("fishing", "catch"), spec.fishing.catch, self.labels, spec.stock.years
                )
                self.catches = {
                    (f, year): catch for year, f, catch in frame.iter_rows() if catch > 0
                }
        for label, fishery in spec.fishery.items():
            spare = "u_max" if self.baranov else "f_max"
            if spare in fishery.model_fields_set:
                message = f"The {spec.fishing.equation} equation has no {spare}."
                checks.add(
                    ("fishery", label, spare), message, "Remove it, or change `fishing.equation`."
                )
            with checks.part():
                self.takes += [
                    self._take(label, y) for y in partition.years if (label, y) in self.catches
                ]
                self.settled.append(self._take(label, None))
        self.takes.sort(key=lambda take: (take.year, take.step))
        self.free_f = any(fishery.catch_cv for fishery in spec.fishery.values())
        """Whether each catch is an observation, and its F a parameter."""
        self._f_slots = [0] * len(self.takes)
        if self.free_f:
            self._f_slots = self._estimate_f(checks, parameters)

    def _estimate_f(self, checks: Checks, parameters: Parameters) -> list[int]:
        for label, fishery in self._spec.fishery.items():
            key = ("fishery", label)
            if fishery.catch_cv is None:
                checks.add(key, "Another fishery has a `catch_cv`.", "Give one to all, or to none.")
            elif not self.baranov:
                remedy = 'Set `fishing.equation = "baranov"`.'
                checks.add((*key, "catch_cv"), "This needs the Baranov equation.", remedy)
            elif "penalty" in fishery.model_fields_set:
                checks.add((*key, "penalty"), "With `catch_cv` there is no penalty.", "Remove it.")
        slots = []
        for take in self.takes:
            label, year, most = take.fishery, take.year or 0, self.limit(take.fishery)
            start = min(_STARTING_F / len(self.labels), most / 2)
            role = Role(
                named("f", label, year),
                f"Fishing mortality ({label}): {year}",
                "fishing mortality",
                ("fishery", label, "catch_cv"),
                POSITIVE,
                named("f", label),
                "year",
            )
            number = Estimated(start=start, bounds=(_LEAST_F, most), prior="uniform-log")
            slots.append(parameters.add(number, role))
        return slots

    def step(self, label: str) -> int:
        """The position of a fishery's step."""
        return self._partition.step(("fishery", label), self._spec.fishery[label].step)

    def categories(self, label: str) -> list[int]:
        """The categories that a fishery fishes."""
        return self._partition.select(
            ("fishery", label, "categories"), self._spec.fishery[label].categories
        )

    def limit(self, label: str) -> float:
        """The greatest fishing pressure that a fishery may meet."""
        fishery = self._spec.fishery[label]
        return fishery.f_max if self.baranov else fishery.u_max

    def selectivity(self, label: str, year: int | None) -> Schedule:
        """A fishery's selectivity in a year."""
        given = self._spec.fishery[label].selectivity
        return self._selectivities.schedule(("fishery", label), given, self.categories(label), year)

    def _take(self, label: str, year: int | None) -> Take:
        step, selectivity = self.step(label), self.selectivity(label, year)
        weight = self._curves.times(selectivity, self._biology.weight(year, step, label))
        catch = 0.0 if year is None else self.catches[label, year]
        return Take(
            year,
            step,
            label,
            catch,
            self._curves.schedule(selectivity),
            self._curves.schedule(weight),
        )

    def stan_data(self) -> dict[str, Any]:
        """The fisheries and takes of `stan/age/data.stan`."""
        partition, number = self._partition, self._curves.schedule_number
        counts = np.zeros((len(partition.years), len(partition.steps)), dtype=int)
        for take in self.takes:
            counts[partition.years.index(take.year or 0), take.step] += 1
        penalties = [fishery.penalty for fishery in self._spec.fishery.values()]
        return {
            "baranov": self.baranov,
            "free_f": self.free_f,
            "n_fisheries": len(self.labels),
            "fishery_catch_sd": [
                np.sqrt(np.log1p((fishery.catch_cv or 0) ** 2))
                for fishery in self._spec.fishery.values()
            ],
            "take_f_slot": [slot + 1 for slot in self._f_slots],
            "fishery_limit": [self.limit(label) for label in self.labels],
            "fishery_multiplier": [penalty.multiplier for penalty in penalties],
            "fishery_log_penalty": [penalty.log for penalty in penalties],
            "fishery_reach": [partition.cells(self.categories(label)) for label in self.labels],
            "n_takes": len(self.takes),
            "takes_in": counts,
            "take_fishery": [self.labels.index(take.fishery) + 1 for take in self.takes],
            "take_catch": [take.catch for take in self.takes],
            "take_selectivity": [number[take.selectivity] for take in self.takes],
            "take_weight": [number[take.selected_weight] for take in self.takes],
        }
