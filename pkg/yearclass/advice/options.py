"""The catch options of a projection, as a harvest for each year."""

from __future__ import annotations

import numpy as np

from yearclass.models.checks import Checks
from yearclass.models.dynamics import Harvest, History
from yearclass.spec.advice import WAYS_TO_FISH, Amounts, Option, Projection
from yearclass.spec.section import Key

_KEY = ("projection",)


def rate_name(history: History) -> str:
    """What this model's fishing rates are called, in settings and in tables."""
    return "fishing_mortality" if history.baranov else "exploitation"


class Options:
    """`harvests` has each option by name. It is empty if the project gives none."""

    def __init__(
        self,
        checks: Checks,
        settings: Projection,
        history: History,
        split: np.ndarray,
        units: str | None,
    ) -> None:
        """`units` is None for a model whose results are relative."""
        self._checks, self._history, self._split = checks, history, split
        self._years, self._relative = settings.years, units is None
        named: list[tuple[str, Key, Option]] = [
            (f"{catch:,.10g} {units}".replace(",", " "), (*_KEY, "catches"), Option(catch=catch))
            for catch in settings.catches
        ]
        named += [(name, (*_KEY, "option", name), one) for name, one in settings.option.items()]
        self.harvests: dict[str, list[Harvest]] = {}
        for name, key, option in named:
            if name in self.harvests:
                checks.add(key, f'There are two options "{name}".', "Remove or rename one.")
            with checks.part():
                self.harvests[name] = self._harvests(key, option)

    def _series(self, key: Key, given: float | list[float]) -> np.ndarray:
        values = np.atleast_1d(given)
        if len(values) > self._years:
            message = f"There are {len(values)} values for {self._years} years."
            self._checks.stop(key, message, "Remove some, or raise `projection.years`.")
        return np.pad(values, (0, self._years - len(values)), "edge")

    def _by_fishery(self, key: Key, way: str, given: Amounts) -> dict[str, np.ndarray]:
        fisheries = self._history.fisheries
        if isinstance(given, dict):
            for label in given:
                self._checks.require_label((*key, label), label, fisheries, "fishery")
            return {label: self._series((*key, label), own) for label, own in given.items()}
        if way != "catch" and len(fisheries) > 1:
            remedy = f'Give each its own, as in {way} = {{ "{fisheries[0]}" = 0.1 }}.'
            self._checks.stop(key, "One rate cannot stand for several fisheries.", remedy)
        return dict(zip(fisheries, np.outer(self._split, self._series(key, given)), strict=True))

    def _harvests(self, option_key: Key, option: Option) -> list[Harvest]:
        fisheries, rate = list(self._history.fisheries), rate_name(self._history)
        amounts, by_rate = np.zeros((self._years, len(fisheries), 1)), [False] * len(fisheries)
        for way in (way for way in WAYS_TO_FISH if getattr(option, way) is not None):
            key = option_key if len(option_key) == 2 else (*option_key, way)
            if way not in ("catch", rate):
                self._checks.stop(
                    key, "The model's catch equation has no such rate.", f"Give `{rate}`."
                )
            if way == "catch" and self._relative:
                message = "This model's biomass is relative, so a catch has no meaning in it."
                self._checks.stop(key, message, f"Give options by `{rate}`.")
            for label, series in self._by_fishery(key, way, getattr(option, way)).items():
                if way == "exploitation" and series.max() > 1:
                    message = f"{series.max():g} is not allowed."
                    self._checks.stop(key, message, "Give a fraction, from 0 to 1.")
                amounts[:, fisheries.index(label), 0] = series
                by_rate[fisheries.index(label)] = way != "catch"
        return [Harvest(year, by_rate) for year in amounts]
