"""The data sets, and which of the model's fish each one is compared with."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from yearclass.models.base import Model
from yearclass.models.length.classes import Classes
from yearclass.models.length.ogives import Ogive, Ogives
from yearclass.models.observations import DataSet
from yearclass.spec.length import LengthComposition, LengthIndex, LengthSpec
from yearclass.spec.section import Key

_KINDS = (None, "catch", "landings", "discards")


@dataclass(frozen=True)
class Sample:
    """A data set, with the settings that are the length model's own."""

    key: Key
    data: DataSet
    settings: LengthIndex | LengthComposition
    selectivity: Ogive

    @property
    def view(self) -> tuple[str | None, float, tuple[int, ...]]:
        """What two data sets have in common if they see the same fish."""
        return self.settings.fishery, self.settings.through, self.selectivity.columns


class Predictions:
    """Reads the data sets, in the order in which their cells are laid out."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes, ogives: Ogives) -> None:
        self._model, self._spec, self._classes = model, spec, classes
        self.samples: list[Sample] = []
        for kind, tables in (("index", spec.index), ("composition", spec.composition)):
            for label, settings in tables.items():
                with model.checks.part():
                    if data := self._read(label, settings):
                        selectivity = ogives.selectivity((kind, label), settings.selectivity)
                        self.samples.append(Sample((kind, label), data, settings, selectivity))

    def _read(self, label: str, settings: LengthIndex | LengthComposition) -> DataSet | None:
        observations, years = self._model.observations, self._spec.stock.years
        if isinstance(settings, LengthIndex):
            add = observations.add_total if settings.fishery else observations.add_index
            return add(label, settings, years)
        pool = partial(
            self._classes.pooled, checks=self._model.checks, label=label, settings=settings
        )
        return observations.add_composition(label, settings, years, "length", True, regroup=pool)

    def chosen(self, kind: str, of_fishery: bool) -> list[Sample]:
        """The indices or the compositions, of the fishery or of the surveys."""
        return [
            sample
            for sample in self.samples
            if sample.key[0] == kind and bool(sample.settings.fishery) == of_fishery
        ]

    def _cells(self, sample: Sample) -> np.ndarray:
        if isinstance(sample.settings, LengthIndex):
            return np.zeros(len(self._classes), dtype=int)
        return self._classes.cells(sample.data.classes, sample.settings.minus_group)

    def stan_data(self) -> dict[str, Any]:
        """The views and the data sets of `stan/length/data.stan`."""
        samples, first_year = self.samples, self._classes.years[0]
        views = list(dict.fromkeys(sample.view for sample in samples))
        times = list(dict.fromkeys([1.0, *(through for _, through, _ in views if through)]))
        return {
            "n_times": len(times),
            "growth_time": times,
            "n_views": len(views),
            "view_kind": [_KINDS.index(fishery) + 1 for fishery, _, _ in views],
            "view_time": [times.index(through) + 1 if through else 0 for _, through, _ in views],
            "view_ogive": np.array([columns for _, _, columns in views]) + 1,
            "set_view": [views.index(sample.view) + 1 for sample in samples],
            "set_weighed": [getattr(s.settings, "measure", "") == "biomass" for s in samples],
            "set_samples": [len(sample.data.years) for sample in samples],
            "sample_year": [year - first_year + 1 for s in samples for year in s.data.years],
            "class_cell": [self._cells(sample) for sample in samples],
        }
