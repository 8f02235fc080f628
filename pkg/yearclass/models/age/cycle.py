"""The schedules of the annual cycle in each year: survival, movement and spawning."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass.models.age.biology import Biology
from yearclass.models.age.curves import Curves, Schedule
from yearclass.models.age.ogives import Ogives, Use
from yearclass.models.age.partition import Partition
from yearclass.models.base import Model
from yearclass.models.parameters import Role
from yearclass.models.priors import Domain
from yearclass.spec.age import AgeSpec, Movement


@dataclass(frozen=True)
class Move:
    """A movement: its step, where each category's fish go, and its rates in each year."""

    label: str
    step: int
    destinations: dict[int, int]
    rates: list[Schedule]


class Cycle:
    """Lists by year have one more entry at their end, for the equilibrium."""

    def __init__(
        self,
        model: Model,
        spec: AgeSpec,
        partition: Partition,
        curves: Curves,
        ogives: Ogives,
        biology: Biology,
    ) -> None:
        self._spec, self._partition, self._curves, self._ogives = spec, partition, curves, ogives
        self.years = [*partition.years, None]
        self.spawning_step = partition.step(("spawning",), spec.spawning.step)
        shares = [step.mortality_share for step in spec.step.values()]
        number = curves.schedule
        self.moves: list[Move] = []
        with model.checks.part():
            self.survival = [[number(biology.survival(y, s)) for s in shares] for y in self.years]
            self.half_survival = [
                [number(biology.survival(y, s / 2)) for s in shares] for y in self.years
            ]
            self.mortality = [[number(biology.mortality(y, s)) for s in shares] for y in self.years]
        with model.checks.part():
            self.biomass = [number(biology.weight(y, self.spawning_step)) for y in self.years]
        with model.checks.part():
            self.spawners = partition.select(("spawning", "categories"), spec.spawning.categories)
            slot = model.parameters.constant(1)
            if "proportion" in spec.spawning.model_fields_set:
                role = Role(
                    "spawning_proportion",
                    "Share of mature fish that spawn",
                    "maturity",
                    ("spawning", "proportion"),
                    Domain(0, 1, True),
                )
                slot = model.parameters.add(spec.spawning.proportion, role)
            self.spawning = []
            for year in self.years:
                mature = curves.times(
                    biology.maturity(year, self.spawners), biology.weight(year, self.spawning_step)
                )
                self.spawning.append(number([curves.scaled(curve, slot) for curve in mature]))
        for label, movement in spec.movement.items():
            with model.checks.part():
                self.moves.append(self._move(label, movement))
        self.movement = [
            [number(move.rates[y]) for move in self.moves] for y in range(len(self.years))
        ]

    def _move(self, label: str, movement: Movement) -> Move:
        key, partition = ("movement", label), self._partition
        allowed = partition.select((*key, "categories"), movement.categories)
        leaving = [c for c in partition.select((*key, "from"), [movement.source]) if c in allowed]
        destinations = {
            c: partition.destination((*key, "to"), c, movement.source, movement.to) for c in leaving
        }
        use = Use((*key, "rate"), "movement", (label,))
        rates = [self._ogives.schedule(use, movement.rate, leaving, year) for year in self.years]
        return Move(label, partition.step(key, movement.step), destinations, rates)

    def _arriving(self, move: Move) -> np.ndarray:
        cells = np.arange(1, self._partition.n_cells + 1).reshape(
            len(self._partition.categories), -1
        )
        arriving = np.full_like(cells, cells.size + 1)
        arriving[list(move.destinations.values())] = cells[list(move.destinations)]
        return arriving.ravel()

    def varies_at_equilibrium(self) -> bool:
        """Whether survival or movement at equilibrium depends on `x`."""
        return self._curves.any_varies([*self.survival[-1], *self.movement[-1]])

    def stan_data(self) -> dict[str, Any]:
        """The partition and the annual cycle of `stan/age/data.stan`."""
        partition, number = self._partition, self._curves.schedule_number
        return {
            "n_years": len(partition.years),
            "n_ages": len(partition.ages),
            "n_categories": len(partition.categories),
            "n_steps": len(partition.steps),
            "age": partition.ages * 1.0,
            "ageing": partition.ageing(),
            "timing": np.array(
                [partition.ageing_step, partition.recruitment_step, self.spawning_step]
            )
            + 1,
            "survival_schedule": number[self.survival],
            "half_survival_schedule": number[self.half_survival],
            "mortality_schedule": number[self.mortality],
            "spawning_schedule": number[self.spawning],
            "biomass_schedule": number[self.biomass[:-1]],
            "spawning_through": self._spec.spawning.through,
            "geometric": self._spec.fishing.interpolation == "geometric",
            "n_moves": len(self.moves),
            "move_step": [move.step + 1 for move in self.moves],
            "move_schedule": number[np.array(self.movement, dtype=int)],
            "move_arriving": [self._arriving(move) for move in self.moves],
        }
