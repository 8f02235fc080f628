"""The curves that govern a year of the age model, whether it is fitted, later or the long run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from yearclass.models.age.curves import Schedule
from yearclass.models.age.ogives import Ogives, Use

if TYPE_CHECKING:
    from yearclass.models.age.model import AgeModel

_BIOMASS = ("yields", "biomass")


@dataclass(frozen=True)
class YearCurves:
    """A year's schedules. A list of them is to be multiplied together."""

    mortality: Schedule
    movement: list[Schedule]
    mature_weight: list[Schedule]
    gear: dict[str, tuple[Schedule, Schedule]]
    """The selectivity and the weights of each fishery that can fish."""
    pre_fishery: list[Schedule]
    """What a fish adds to the CAY's biomass. It is empty unless that is needed."""


class Conditions:
    """Declares what projections need beyond the fitted years, and adds no free parameter."""

    def __init__(self, model: AgeModel, ogives: Ogives) -> None:
        self._model, self._ogives = model, ogives
        self._last = model.partition.years[-1]
        self.last_tabled = max(self._last, ogives.last_tabled_year())
        """The last year with curves of its own. Later ones have the long run's."""
        yields = model.spec.yields
        self._biomass = yields.biomass if yields and yields.cay and model.spec.fishery else None
        self.biomass_time = self._biomass_time()
        """The step of the pre-fishery biomass, and how far through its mortality."""
        estimated = len(model.parameters.estimated)
        for year in (None, *range(self._last + 1, self.last_tabled + 1)):
            self.of(year)
        if len(model.parameters.estimated) > estimated:
            message = "This needs estimated numbers that the fit does not use."
            model.checks.stop(_BIOMASS, message, "Fix them, or choose another selectivity.")

    def _biomass_time(self) -> tuple[int, float] | None:
        model, given = self._model, self._biomass
        if given is None:
            return None
        first = min(map(model.fisheries.step, model.fisheries.labels))
        step = first if given.step is None else model.partition.step(_BIOMASS, given.step)
        if (step, given.through) > (first, 0):
            remedy = f'Measure it no later than the start of "{model.partition.steps[first]}".'
            model.checks.stop(_BIOMASS, "Fishing has begun by then.", remedy)
        return step, given.through

    def _pre_fishery(self, year: int | None) -> list[Schedule]:
        model, given = self._model, self._biomass
        if given is None or self.biomass_time is None:
            return []
        categories = model.partition.select((*_BIOMASS, "categories"), given.categories)
        return [
            model.biology.weight(year, self.biomass_time[0]),
            model.selectivities.schedule(_BIOMASS, given.selectivity, categories, year),
            *([model.biology.maturity(year, categories)] if given.mature_only else []),
        ]

    def of(self, year: int | None) -> YearCurves:
        """The curves of a year up to `last_tabled`, or of the long run."""
        model, biology, fisheries = self._model, self._model.biology, self._model.fisheries
        fitted = year is not None and year <= self._last
        return YearCurves(
            biology.natural_mortality(year),
            [
                self._ogives.schedule(
                    Use(("movement", move.label, "rate"), "movement", (move.label,)),
                    model.spec.movement[move.label].rate,
                    list(move.destinations),
                    year,
                )
                for move in model.cycle.moves
            ],
            [
                biology.maturity(year, model.cycle.spawners),
                biology.weight(year, model.cycle.spawning_step),
            ],
            {
                label: (
                    fisheries.selectivity(label, year),
                    biology.weight(year, fisheries.step(label), label),
                )
                for label in fisheries.labels
                if not fitted or (label, year) in fisheries.catches
            },
            [] if fitted else self._pre_fishery(year),
        )
