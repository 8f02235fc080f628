"""The selectivity that a fishery or a data set has in a year."""

from __future__ import annotations

from collections.abc import Sequence

from yearclass.models.age.curves import ONE, ZERO, Schedule
from yearclass.models.age.ogives import Ogives, Use
from yearclass.models.age.partition import Partition
from yearclass.models.checks import Checks
from yearclass.spec.age import AgeSpec, Selectivity
from yearclass.spec.section import Key


class Selectivities:
    """Resolves labels and blocks of years, and remembers what was used."""

    def __init__(self, checks: Checks, spec: AgeSpec, partition: Partition, ogives: Ogives) -> None:
        self._checks, self._spec, self._partition, self._ogives = checks, spec, partition, ogives
        self.used: dict[str, set[int]] = {}
        """The categories over which each selectivity was used."""

    def schedule(
        self, key: Key, given: Selectivity | None, categories: Sequence[int], year: int | None
    ) -> Schedule:
        """The selectivity that the settings at `key` name. Projections have the last block's."""
        if given is None:
            return tuple(
                ONE if c in categories else ZERO for c in range(len(self._partition.categories))
            )
        label = self._label((*key, "selectivity"), given, year)
        self.used.setdefault(label, set()).update(categories)
        return self.named(label, categories, year)

    def named(self, label: str, categories: Sequence[int], year: int | None) -> Schedule:
        """The selectivity with this label."""
        use = Use(("selectivity", label), "selectivity", (label,))
        return self._ogives.schedule(use, self._spec.selectivity[label], categories, year)

    def _label(self, key: Key, given: Selectivity, year: int | None) -> str:
        blocks = {self._partition.years[0]: given} if isinstance(given, str) else given
        for first, label in blocks.items():
            self._checks.require_label(key, label, self._spec.selectivity, "selectivity")
            if first > self._spec.stock.years[1]:
                self._checks.stop(
                    key, f"The block of {first} begins after the last year.", "Remove it."
                )
        if not blocks or (year is not None and year < min(blocks)):
            self._checks.stop(
                key, "Its first years are in no block.", "Begin the first block earlier."
            )
        # A block that begins in peeled years has no data, so the one before it carries on.
        last = self._partition.last_observed
        return blocks[
            max(
                (first for first in blocks if first <= min(year or last, last)), default=min(blocks)
            )
        ]
