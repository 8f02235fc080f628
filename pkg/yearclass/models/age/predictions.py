"""How each observed cell follows from the partition, in `stan/age/predictions.stan`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from yearclass.models.age.biology import Biology
from yearclass.models.age.curves import ZERO, Curves, Schedule
from yearclass.models.age.fisheries import Fisheries
from yearclass.models.age.keys import Keys
from yearclass.models.age.partition import Partition
from yearclass.models.age.selectivities import Selectivities
from yearclass.models.base import Model
from yearclass.models.observations import DataSet
from yearclass.spec.age import AgeComposition, AgeIndex, AgeSpec
from yearclass.spec.section import Key

_EXPOSED = -1.0
"""In place of a point in the step's mortality: the fish that its fisheries take from."""


class _Sighting(NamedTuple):
    year: int
    step: int
    through: float


class _Part(NamedTuple):
    """One category's selected fish, on their way through a key."""

    key: int
    category: int
    curve: int
    step: int
    through: float
    fishery: str
    """Named only where fisheries are mixed, and so must be weighted by their rates."""


class Predictions:
    """Years that share their schedules are predicted together, as one product of matrices."""

    def __init__(
        self,
        model: Model,
        spec: AgeSpec,
        partition: Partition,
        curves: Curves,
        biology: Biology,
        selectivities: Selectivities,
        fisheries: Fisheries,
    ) -> None:
        self._model, self._spec, self._partition, self._curves = model, spec, partition, curves
        self._biology, self._selectivities, self._fisheries = biology, selectivities, fisheries
        self._keys = Keys(model, partition, curves, biology)
        self._totals: dict[int, list[_Sighting]] = {}
        self._blocks: dict[tuple[int, tuple[_Part, ...]], list[int]] = {}
        # For each run of cells: its total or block, its place there, and any total that divides it.
        self._sources: list[tuple[Any, int, tuple[int, int] | None]] = []
        self.steps: dict[str, list[int]] = {}
        """The steps in which each data set is observed."""
        for label, index in spec.index.items():
            with model.checks.part():
                self._add_index(label, index)
        for label, composition in spec.composition.items():
            with model.checks.part():
                self._add_composition(label, composition)

    def _seen(
        self, key: Key, settings: AgeIndex | AgeComposition, year: int, fishery: str = ""
    ) -> tuple[_Sighting, Schedule]:
        """When a data set looks, and the share of each cell that it sees."""
        categories = self._partition.select((*key, "categories"), settings.categories)
        if fishery:
            self._model.checks.require_label(
                (*key, "fishery"), fishery, self._spec.fishery, "fishery"
            )
            sighting = _Sighting(year, self._fisheries.step(fishery), _EXPOSED)
            selected = self._fisheries.selectivity(fishery, year)
            schedule = tuple(curve if c in categories else ZERO for c, curve in enumerate(selected))
        else:
            sighting = _Sighting(year, self._partition.step(key, settings.step), settings.through)
            schedule = self._selectivities.schedule(key, settings.selectivity, categories, year)
        if settings.mature_only:
            schedule = self._curves.times(schedule, self._biology.maturity(year, categories))
        return sighting, schedule

    def _total(self, sighting: _Sighting, schedule: Schedule) -> tuple[int, int]:
        number = self._curves.schedule(schedule)
        self._totals.setdefault(number, []).append(sighting)
        return number, len(self._totals[number]) - 1

    def _add_index(self, label: str, settings: AgeIndex) -> None:
        key, ages, data = ("index", label), self._partition.ages, None
        with self._model.checks.part():
            data = self._model.observations.add_index(label, settings, self._spec.stock.years)
        first, last = (
            (settings.age,) * 2 if isinstance(settings.age, int) else settings.age or ages[[0, -1]]
        )
        if first < ages[0] or last > ages[-1]:
            remedy = f"The model's ages are {ages[0]} to {ages[-1]}."
            self._model.checks.stop((*key, "age"), f"{settings.age} is not allowed.", remedy)
        window = (self._curves.tabled((ages >= first) & (ages <= last)),) * len(
            self._partition.categories
        )
        for year in self._years(data):
            sighting, schedule = self._seen(key, settings, year)
            if settings.measure == "biomass":
                schedule = self._curves.times(schedule, self._biology.weight(year, sighting.step))
            self._sources.append(
                (*self._total(sighting, self._curves.times(schedule, window)), None)
            )
            self.steps[label] = [sighting.step]

    def _years(self, data: DataSet | None) -> list[int]:
        """Where a table could not be read, its settings are still checked, on the last year."""
        return (
            data.years
            if data
            else self._partition.years[-1:]
            if self._model.checks.problems
            else []
        )

    def _add_composition(self, label: str, settings: AgeComposition) -> None:
        key, data, age_key = ("composition", label), None, None
        groups: Sequence[Sequence[int]] = []
        with self._model.checks.part():
            read = self._model.observations.add_composition(
                label,
                settings,
                self._spec.stock.years,
                settings.by,
                settings.plus_group,
                settings.sexes,
                settings.sum_to_one,
            )
            if read:
                age_key = self._keys.for_ages(read, settings) if settings.by == "age" else None
                data, groups = read, self._groups(read)
        for year in self._years(data):
            seen = {f: self._seen(key, settings, year, f) for f in settings.fishery or [""]}
            self.steps[label] = sorted({sighting.step for sighting, _ in seen.values()})
            divisor = None if settings.sum_to_one else self._total(*next(iter(seen.values())))
            mixed = len(seen) > 1
            for group in groups:
                assert data is not None
                parts = sorted(
                    _Part(
                        self._keys.for_lengths(data, settings, c, year, when.step)
                        if age_key is None
                        else age_key,
                        c,
                        schedule[c],
                        when.step,
                        when.through,
                        fishery if mixed else "",
                    )
                    for fishery, (when, schedule) in seen.items()
                    for c in group
                    if schedule[c] != ZERO
                    and (not mixed or (fishery, year) in self._fisheries.catches)
                )
                if not parts:
                    message = (
                        f"In {year}, it has a category of which no fish is selected or caught."
                    )
                    self._model.checks.stop(key, message, "Check its categories, and the catch.")
                block = len(data.classes), tuple(parts)
                self._blocks.setdefault(block, []).append(year)
                self._sources.append((block, len(self._blocks[block]) - 1, divisor))

    def _groups(self, data: DataSet) -> Sequence[Sequence[int]]:
        """The model's categories that each category of a table stands for."""
        groups = [self._partition.matching(name or "all") for name in data.categories]
        for name, group in zip(data.categories, groups, strict=True):
            if not group:
                message = f'{data.settings.file} has the category "{name}", and the model does not.'
                remedy = 'Add it to `stock.categories`, or set `sexes = "pooled"`.'
                self._model.checks.stop(("composition", data.label), message, remedy)
        return groups

    def _places(self) -> tuple[list[int], list[int]]:
        """Where each cell is among the predicted values, and where its divisor is."""
        starts: dict[Any, int] = {}
        at = 1
        for total, sightings in self._totals.items():
            starts[total], at = at, at + len(sightings)
        for block, years in self._blocks.items():
            starts[block], at = at, at + block[0] * len(years)
        sources: list[int] = []
        divisors = []
        for source, column, divisor in self._sources:
            size = 1 if isinstance(source, int) else source[0]
            sources += range(starts[source] + column * size, starts[source] + (column + 1) * size)
            divisors += [1 if divisor is None else 1 + starts[divisor[0]] + divisor[1]] * size
        return sources, divisors

    def stan_data(self) -> dict[str, Any]:
        """The sightings, totals, keys and blocks of `stan/age/data.stan`."""
        partition = self._partition
        parts = [part for _, block in self._blocks for part in block]
        columns = [
            (part, year)
            for (_, block), years in self._blocks.items()
            for part in block
            for year in years
        ]
        in_totals = [sighting for sightings in self._totals.values() for sighting in sightings]
        in_parts = [_Sighting(year, part.step, part.through) for part, year in columns]
        place = {sighting: at + 1 for at, sighting in enumerate(sorted({*in_totals, *in_parts}))}
        counts = np.zeros((len(partition.years), len(partition.steps)), dtype=int)
        for sighting in place:
            counts[sighting.year - partition.years[0], sighting.step] += 1
        takes = {(take.fishery, take.year): at + 1 for at, take in enumerate(self._fisheries.takes)}
        sources, divisors = self._places()
        return self._keys.stan_data() | {
            "n_sightings": len(place),
            "sightings_in": counts,
            "sighting_through": [sighting.through for sighting in place],
            "n_totals": len(self._totals),
            "total_schedule": [self._curves.schedule_number[number] for number in self._totals],
            "total_size": [len(sightings) for sightings in self._totals.values()],
            "total_sighting": [place[sighting] for sighting in in_totals],
            "n_blocks": len(self._blocks),
            "block_rows": [rows for rows, _ in self._blocks],
            "block_columns": [len(years) for years in self._blocks.values()],
            "block_parts": [len(block) for _, block in self._blocks],
            "part_category": [part.category + 1 for part in parts],
            "part_curve": [self._curves.curve_number[part.curve] for part in parts],
            "part_key": [part.key + 1 for part in parts],
            "n_part_columns": len(columns),
            "part_sighting": [place[sighting] for sighting in in_parts],
            "part_take": [
                takes[part.fishery, year] if part.fishery else 0 for part, year in columns
            ],
            "n_block_cells": sum(rows * len(years) for (rows, _), years in self._blocks.items()),
            "cell_source": sources,
            "cell_denominator": divisors,
        }
