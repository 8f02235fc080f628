"""The ages, categories, years and steps of the age model, and the labels that pick them out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeVar, overload

import numpy as np

from yearclass.errors import suggest
from yearclass.models.checks import Checks
from yearclass.models.variant import Variant
from yearclass.spec.age import AgeSpec
from yearclass.spec.section import Key

_T = TypeVar("_T")
ALL = "all"


class Partition:
    """A cell is one age of one category. Cells run by category, and then by age."""

    def __init__(self, spec: AgeSpec, variant: Variant, checks: Checks) -> None:
        stock = spec.stock
        self._checks = checks
        self.ages = np.arange(stock.ages[0], stock.ages[1] + 1)
        self.plus_group = stock.plus_group
        self.categories = list(stock.categories)
        self.n_cells = len(self.ages) * len(self.categories)
        self.steps = list(spec.step)
        self.peel = variant.peel
        last, self.last_observed = variant.last_years(stock.years[1])
        self.years = list(range(stock.years[0], last + 1))
        self._words = [frozenset(category.split()) for category in self.categories]
        if self.last_observed < stock.years[0]:
            checks.stop(
                ("stock", "years"), f"{variant.peel} peels leave no year.", "Ask for fewer."
            )
        if len(set(self._words)) < len(self._words) or not all(self._words):
            checks.stop(("stock", "categories"), "One is blank or repeated.", "Name each once.")
        self.ageing_step, self.recruitment_step = (
            self._only(spec, p) for p in ("ageing", "recruitment")
        )
        total = sum(step.mortality_share for step in spec.step.values())
        if abs(total - 1) > 1e-3:
            checks.add(
                ("step",), f"The shares of mortality sum to {total:g}.", "Make them sum to 1."
            )

    def _only(self, spec: AgeSpec, process: str) -> int:
        steps = [at for at, step in enumerate(spec.step.values()) if getattr(step, process)]
        if len(steps) != 1:
            remedy = f"Set `{process} = true` in just one."
            self._checks.stop(("step",), f"{len(steps)} steps have {process}.", remedy)
        return steps[0]

    def step(self, key: Key, label: str | None) -> int:
        """The position of the step that the setting at `key` names."""
        if label is None and len(self.steps) > 1:
            self._checks.stop((*key, "step"), "This setting is missing.", suggest("", self.steps))
        self._checks.require_label((*key, "step"), label or self.steps[0], self.steps, "step")
        return self.steps.index(label or self.steps[0])

    def matching(self, selector: str) -> list[int]:
        """The categories that have every word of `selector`."""
        words = set(selector.split()) - {ALL}
        return [at for at, has in enumerate(self._words) if words <= has]

    def select(self, key: Key, selectors: Sequence[str]) -> list[int]:
        """The categories that any of the selectors picks, or all if there are none."""
        chosen: set[int] = set()
        for selector in selectors or [ALL]:
            if not (found := self.matching(selector)):
                known = dict.fromkeys([*self.categories, *" ".join(self.categories).split()])
                self._checks.stop(
                    key, f'There is no category "{selector}".', suggest(selector, known)
                )
            chosen.update(found)
        return sorted(chosen)

    @overload
    def pick(self, key: Key, given: Mapping[str, _T], category: int) -> tuple[Key, str, _T]: ...
    @overload
    def pick(
        self, key: Key, given: _T | Mapping[str, _T], category: int
    ) -> tuple[Key, str, _T]: ...
    def pick(self, key: Key, given: _T | Mapping[str, _T], category: int) -> tuple[Key, str, _T]:
        """The key, the selector and the settings that a table by category has for one of them."""
        if not isinstance(given, Mapping):
            return key, "", given
        found = [name for name in given if category in self.select((*key, name), [name])]
        if len(found) != 1:
            message = (
                f'{len(found)} of its tables cover the category "{self.categories[category]}".'
            )
            self._checks.stop(key, message, "Cover it with just one.")
        return (*key, found[0]), found[0], given[found[0]]

    def cells(self, categories: Sequence[int]) -> np.ndarray:
        """1 for each cell of these categories, and 0 for the rest."""
        return np.repeat(np.isin(range(len(self.categories)), categories), len(self.ages)) * 1.0

    def ageing(self) -> np.ndarray:
        """The two lists of cells that `aged` in `stan/functions/cycle.stan` takes."""
        cell = np.arange(1, self.n_cells + 1).reshape(len(self.categories), -1)
        arriving, staying = cell - 1, np.full_like(cell, self.n_cells + 1)
        arriving[:, 0] = self.n_cells + 1
        if self.plus_group:
            staying[:, -1] = cell[:, -1]
        return np.array([arriving.ravel(), staying.ravel()])

    def destination(self, key: Key, category: int, source: str, to: str) -> int:
        """The category that has the words of `to` in place of those of `source`."""
        words = self._words[category] - set(source.split()) | set(to.split())
        if words not in self._words or words == self._words[category]:
            message = f'Fish in "{self.categories[category]}" have no other category to join.'
            self._checks.stop(key, message, f"The categories are: {', '.join(self.categories)}.")
        return self._words.index(words)
