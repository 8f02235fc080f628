"""Values that a user gives by age, and perhaps by category and year: M, maturity, sizes."""

from __future__ import annotations

import numpy as np
import polars as pl

from yearclass.data import Column, read_by_class
from yearclass.errors import InputError, Problem
from yearclass.models.age.partition import Partition
from yearclass.models.checks import Checks
from yearclass.spec.ogives import ByAgeAndYear
from yearclass.spec.section import Key

_HEADINGS = ("weight", "length", "maturity", "proportion", "m", "mortality", "selectivity", "rate")


class AgeTable:
    """One file's values for each category and year."""

    def __init__(
        self,
        checks: Checks,
        partition: Partition,
        key: Key,
        settings: ByAgeAndYear,
        most: float | None = None,
    ) -> None:
        assert settings.file is not None
        self._checks, self._partition, self._key, self._settings = checks, partition, key, settings
        value = Column("value", aliases=_HEADINGS, minimum=0, maximum=most)
        year = Column("year", "year", required=False)
        frame = checks.project.read(
            (*key, "file"), settings.file, read_by_class, "age", value, [year]
        )
        self.greatest = float(frame["value"].to_numpy().max())
        self._rows: dict[str, dict[int | None, np.ndarray]] = {}
        for (category, when), rows in frame.sort("age").group_by(
            "category", "year", maintain_order=True
        ):
            self._rows.setdefault(category or "all", {})[when] = self._by_age(rows)
        if "unsexed" in self._rows and len(self._rows) == 1:
            self._rows = {"all": self._rows["unsexed"]}
        self.by_year = frame["year"].null_count() == 0
        self.last_year = int(frame["year"].fill_null(0).to_numpy().max())
        for name in {"missing", "average_years"} & settings.model_fields_set:
            if not self.by_year:
                checks.add((*key, name), f"{settings.file} has no years.", "Remove this setting.")

    def _by_age(self, rows: pl.DataFrame) -> np.ndarray:
        ages = self._partition.ages
        if rows["age"].to_list() != ages.tolist():
            odd = min(set(rows["age"]) ^ set(ages.tolist()))
            message = f"Age {odd} is {'missing' if odd in ages else 'not in the model'}."
            remedy = f"Give a value for each age from {ages[0]} to {ages[-1]}."
            path = self._checks.project.path(self._key, str(self._settings.file))
            raise InputError(Problem(message, remedy, path, rows["line"][0]))
        return rows["value"].to_numpy()

    def values(self, category: int, year: int | None, strict: bool = True) -> np.ndarray:
        """The values by age in a year, or at equilibrium. Unless `strict`, any year will do."""
        _, _, rows = self._partition.pick((*self._key, "file"), self._rows, category)
        if not self.by_year:
            return rows[None]
        if year in rows:
            return rows[year]
        if strict and year is not None and year > self._partition.years[-1]:
            year = None
        given = {when: values for when, values in rows.items() if when is not None}
        years = np.array(sorted(given))
        rule = self._settings.missing
        if year is not None and rule == "refuse" and strict:
            remedy = 'Add it, or set `missing` to "mean", "nearest" or "interpolate".'
            absent = next(y for y in [*self._partition.years, year] if y not in rows)
            self._checks.stop(
                (*self._key, "file"), f"{self._settings.file} has no year {absent}.", remedy
            )
        if year is not None and rule in ("nearest", "refuse"):
            return given[years[np.abs(years - year).argmin()]]
        if year is not None and rule == "interpolate" and years[0] < year < years[-1]:
            table = np.array([given[when] for when in years])
            return np.array([np.interp(year, years, column) for column in table.T])
        return np.mean([given[when] for when in self._averaged(years)], axis=0)

    def _averaged(self, years: np.ndarray) -> np.ndarray:
        first, last = self._settings.average_years or (years[0], years[-1])
        if not ((years >= first) & (years <= last)).any():
            message = f"{self._settings.file} has none of these years."
            self._checks.stop((*self._key, "average_years"), message, "Choose some that it has.")
        if self._partition.peel and last > self._partition.last_observed:
            last = max(last - self._partition.peel, self._partition.last_observed)
            first = min(first, last)
        chosen = years[(years >= first) & (years <= last)]
        return chosen if chosen.size else years[:1]
