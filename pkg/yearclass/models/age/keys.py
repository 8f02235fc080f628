"""Keys from true ages to the classes of a composition: grouping, ageing error and lengths."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from yearclass.models.age.biology import Biology
from yearclass.models.age.curves import ONE, Curves
from yearclass.models.age.partition import Partition
from yearclass.models.ageing import misreading
from yearclass.models.base import Model
from yearclass.models.observations import DataSet
from yearclass.models.parameters import Role, named
from yearclass.models.priors import NOT_NEGATIVE
from yearclass.spec.age import AgeComposition

_FAR = 1e9
"""Stands for an infinite edge, at which a gradient would not be finite."""


class _Key(NamedTuple):
    rows: int
    kind: int
    """0 for a table, 1 for a normal spread over edges, and 2 for a lognormal one."""
    values: tuple[float, ...]
    curves: tuple[int, int] = (ONE, ONE)


class Keys:
    """Each distinct key is made once."""

    def __init__(
        self, model: Model, partition: Partition, curves: Curves, biology: Biology
    ) -> None:
        self._model, self._partition, self._curves, self._biology = (
            model,
            partition,
            curves,
            biology,
        )
        self._keys: dict[_Key, int] = {}

    def _number(self, key: _Key) -> int:
        return self._keys.setdefault(key, len(self._keys))

    def for_lengths(
        self, data: DataSet, settings: AgeComposition, category: int, year: int, step: int
    ) -> int:
        """The key from a category's ages to a composition's length classes."""
        key, lower = ("composition", data.label), data.classes
        last = _FAR if settings.plus_group else settings.last_edge
        if last is None and len(lower) > 1:
            last = 2 * lower[-1] - lower[-2]
        if last is None or last <= lower[-1]:
            message = "The last class has no upper edge."
            self._model.checks.stop((*key, "last_edge"), message, f"Give one above {lower[-1]:g}.")
        edges = (-_FAR if settings.minus_group else lower[0], *lower[1:], last)
        lognormal = self._biology.growth(key, category)[2].distribution == "lognormal"
        return self._number(
            _Key(len(lower), 1 + lognormal, edges, self._biology.length(key, category, year, step))
        )

    def for_ages(self, data: DataSet, settings: AgeComposition) -> int:
        """The key to a composition's ages: misreading first, and then the cut to its range."""
        key, ages, classes = ("composition", data.label), self._partition.ages, data.classes
        if classes[0] < ages[0] or classes[-1] > ages[-1]:
            message = f"{settings.file} has ages {classes[0]} to {classes[-1]}."
            remedy = (
                f"The model's are {ages[0]} to {ages[-1]}: widen them, or cut or group the table."
            )
            self._model.checks.stop((*key, "file"), message, remedy)
        first = ages[0] if settings.minus_group else classes[0]
        last = ages[-1] if settings.plus_group else classes[-1]
        error = settings.ageing_error
        if error is None or error.cv is None:
            grouping = (
                (ages.clip(classes[0], classes[-1]) == classes[:, None])
                & (ages >= first)
                & (ages <= last)
            )
            table = grouping * 1.0
            if error:
                table = table @ misreading(self._model.checks, (*key, "ageing_error"), error, ages)
            return self._number(_Key(len(classes), 0, tuple(table.ravel(order="F").tolist())))
        # No fish is read as younger than the youngest age, or as older than a plus group.
        low = -_FAR if first == ages[0] else first - 0.5
        high = _FAR if last == ages[-1] and self._partition.plus_group else last + 0.5
        role = Role(
            named("ageing_cv", data.label),
            f"Ageing error c.v. ({data.label})",
            "error",
            (*key, "ageing_error", "cv"),
            NOT_NEGATIVE,
            axis="dataset",
        )
        cv = self._curves.scaled(
            self._curves.tabled(ages >= error.exact_below),
            self._model.parameters.add(error.cv, role),
        )
        return self._number(
            _Key(
                len(classes), 1, (low, *(classes[1:] - 0.5), high), (self._curves.tabled(ages), cv)
            )
        )

    def stan_data(self) -> dict[str, Any]:
        """The keys of `stan/age/data.stan`."""
        keys = list(self._keys)
        return {
            "n_keys": len(keys),
            "key_rows": [key.rows for key in keys],
            "key_kind": [key.kind for key in keys],
            "key_curves": [self._curves.curve_number[list(key.curves)] for key in keys],
            "key_first_value": np.cumsum([1, *(len(key.values) for key in keys)]),
            "key_values": [float(value) for key in keys for value in key.values],
            "n_key_rows": sum(key.rows for key in keys),
        }
