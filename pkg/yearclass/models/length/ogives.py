"""Selectivities, retention and maturity, with a column of values for each block of years."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from yearclass.models.base import Model
from yearclass.models.length.classes import Classes
from yearclass.models.parameters import Role, named
from yearclass.models.priors import ANY, POSITIVE, Domain
from yearclass.spec.length import SHAPES, LengthOgive, LengthSpec
from yearclass.spec.numbers import Number
from yearclass.spec.section import Key

_NUMBERS = {
    "l50": ("length at 50%", ANY),
    "slope": ("slope", POSITIVE),
    "mode": ("length at the peak", POSITIVE),
    "alpha": ("shape", Domain(1, open_below=True)),
}


@dataclass(frozen=True)
class Ogive:
    """An ogive as the model has it."""

    key: Key
    """Its table: a purpose, and then a label if it is a selectivity."""
    shape: str
    columns: tuple[int, ...]
    """Its column in each year, from 0."""
    slots: dict[str, list[int]]
    """The slots of each of its settings."""


class Ogives:
    """Makes each ogive when it is first asked for, so that an unused one adds no parameter."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes) -> None:
        self._model, self._spec, self._classes = model, spec, classes
        self._columns: list[tuple[int, int, int]] = []
        self.made: dict[Key, Ogive] = {}

    def selectivity(self, key: Key, label: str | None) -> Ogive:
        """The selectivity that the settings at `key` name. With no label, it selects all."""
        if label is None:
            return self.ogive((), None)
        known = self._spec.selectivity
        self._model.checks.require_label((*key, "selectivity"), label, known, "selectivity")
        return self.ogive(("selectivity", label), known[label])

    def ogive(self, key: Key, settings: LengthOgive | None) -> Ogive:
        """The ogive that is written at `key`. With no settings, it is 1 at every length."""
        if settings is None:
            return self._make(key, LengthOgive(shape="constant"))
        if key not in self.made:
            self.made[key] = self._make(key, settings)
        return self.made[key]

    def _make(self, key: Key, settings: LengthOgive) -> Ogive:
        shape, years = list(SHAPES).index(settings.shape), self._classes.years
        if settings.shape == "constant":
            unused = self._model.parameters.constant(0)
            return Ogive(key, "constant", (self._column(shape, unused, unused),) * len(years), {})
        place, steepness = SHAPES[settings.shape]
        blocks = self._blocks(key, place, getattr(settings, place))
        steep = self._add(key, steepness, getattr(settings, steepness))
        slots = [blocks[max(first for first in blocks if first <= year)] for year in years]
        columns = tuple(self._column(shape, slot, steep) for slot in slots)
        return Ogive(key, settings.shape, columns, {place: [*blocks.values()], steepness: [steep]})

    def _blocks(self, key: Key, setting: str, given: Number | dict[int, Number]) -> dict[int, int]:
        first, last = self._spec.stock.years
        if not isinstance(given, dict):
            return {first: self._add(key, setting, given)}
        if min(given) != first or max(given) > last:
            message = f"Its blocks begin from {min(given)} to {max(given)}."
            remedy = f"Begin the first in {first}, and the last by {last}."
            self._model.checks.stop((*key, setting), message, remedy)
        # A block that begins in peeled years has no data, so the one before it carries on.
        return {
            year: self._add(key, setting, number, year)
            for year, number in sorted(given.items())
            if year <= max(self._classes.last_observed, first)
        }

    def _add(self, key: Key, setting: str, number: Number, year: int | None = None) -> int:
        purpose, *labels = map(str, key)
        title, domain = _NUMBERS[setting]
        since = () if year is None else (str(year),)
        role = Role(
            named(f"{purpose}_{setting}", *labels, *since),
            f"{purpose.capitalize()}{''.join(f' ({label})' for label in labels)}: {title}"
            + "".join(f", from {first}" for first in since),
            purpose,
            (*key, setting, *since),
            domain,
            axis="ogive",
        )
        return self._model.parameters.add(number, role)

    def _column(self, shape: int, place: int, steepness: int) -> int:
        if (shape, place, steepness) not in self._columns:
            self._columns.append((shape, place, steepness))
        return self._columns.index((shape, place, steepness))

    def stan_data(self) -> dict[str, Any]:
        """The ogives of `stan/length/data.stan`."""
        return {
            "n_ogives": len(self._columns),
            "ogive_shape": [shape + 1 for shape, _, _ in self._columns],
            "ogive_slot": [(place + 1, steepness + 1) for _, place, steepness in self._columns],
        }
