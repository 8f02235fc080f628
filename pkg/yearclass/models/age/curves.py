"""Everything that varies by age, as a list of curves that the Stan program works through.

A curve is made once however often it is asked for, and one that depends on no free parameter is
worked out with the data. So a feature that a model does not use costs it nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from yearclass.models.base import Outputs
from yearclass.models.parameters import Parameters

Schedule: TypeAlias = tuple[int, ...]
"""A curve for each category, and so a value for each cell."""

ZERO, ONE = 0, 1


class CurveKind(IntEnum):
    """The formulas of `curve_of_kind` in `stan/functions/curves.stan`."""

    TABLE = 0
    VALUES = 1
    SCALED = 2
    PRODUCT = 3
    SEX_DIFFERENCE = 4
    SURVIVAL = 5
    LINEAR = 6
    LOGISTIC = 7
    DOUBLE_NORMAL = 8
    DOUBLE_EXPONENTIAL = 9
    LOGISTIC_PRODUCING = 10
    INCREASING = 11
    VON_BERTALANFFY = 12
    SCHNUTE = 13
    WEIGHT = 14


class _Curve(NamedTuple):
    kind: CurveKind
    slots: tuple[int, ...] = ()
    inputs: tuple[int, int] = (ONE, ONE)
    values: tuple[float, ...] = ()


class Curves:
    """Curves and schedules are numbered as they are made, and again for Stan by `finish`."""

    def __init__(self, parameters: Parameters, n_ages: int) -> None:
        self._parameters = parameters
        self._curves: dict[_Curve, int] = {}
        self._schedules: dict[Schedule, int] = {}
        self.tabled(np.zeros(n_ages))
        self.tabled(np.ones(n_ages))

    def tabled(self, values: ArrayLike) -> int:
        """A curve of given values."""
        curve = _Curve(CurveKind.TABLE, values=tuple(np.asarray(values, dtype=float).tolist()))
        return self._curves.setdefault(curve, len(self._curves))

    def formula(
        self, kind: CurveKind, slots: Iterable[int] = (), first: int = ONE, second: int = ONE
    ) -> int:
        """A curve made from numbers and from other curves."""
        given = tuple(slots) or (self._parameters.constant(0),)
        return self._curves.setdefault(_Curve(kind, given, (first, second)), len(self._curves))

    def scaled(self, curve: int, slot: int) -> int:
        """A curve times a number."""
        if curve == ZERO or slot == self._parameters.constant(1):
            return curve
        return self.formula(CurveKind.SCALED, [slot], curve)

    def product(self, first: int, second: int) -> int:
        """Two curves multiplied."""
        low, high = sorted((first, second))
        if low <= ONE:
            return high if low == ONE else ZERO
        return self.formula(CurveKind.PRODUCT, (), low, high)

    def times(self, first: Schedule, second: Schedule) -> Schedule:
        """Two schedules multiplied."""
        return tuple(map(self.product, first, second))

    def schedule(self, curves: Sequence[int]) -> int:
        """The number of a schedule that the Stan program will need."""
        return self._schedules.setdefault(tuple(curves), len(self._schedules))

    def finish(self) -> None:
        """Put what is fixed first. It needs the parameters to be finished."""
        varies: list[bool] = []
        for curve in self._curves:
            own = any(map(self._parameters.varies, curve.slots))
            varies.append(
                curve.kind != CurveKind.TABLE and (own or any(varies[i] for i in curve.inputs))
            )
        ranks = [(c.kind != CurveKind.TABLE) + v for c, v in zip(self._curves, varies, strict=True)]
        self._schedule_varies = np.array([any(varies[c] for c in s) for s in self._schedules])
        self._counts = np.bincount(ranks, minlength=3).cumsum()
        self.curve_number = np.argsort(np.argsort(ranks, kind="stable")) + 1
        self.schedule_number = np.argsort(np.argsort(self._schedule_varies, kind="stable")) + 1

    def any_varies(self, schedules: Sequence[int]) -> bool:
        """Whether any of these schedules depends on `x`."""
        return bool(self._schedule_varies[list(schedules)].any())

    def stan_data(self) -> dict[str, Any]:
        """The curves and schedules of `stan/age/data.stan`."""
        curves = sorted(self._curves, key=lambda curve: self.curve_number[self._curves[curve]])
        schedules = sorted(self._schedules, key=lambda s: self.schedule_number[self._schedules[s]])
        return {
            "n_tabled_curves": self._counts[0],
            "n_fixed_curves": self._counts[1],
            "n_curves": len(curves),
            "tabled_curve": [curve.values for curve in curves[: self._counts[0]]],
            "curve_kind": [int(curve.kind) for curve in curves],
            "curve_input": self.curve_number[[curve.inputs for curve in curves]],
            "curve_first_slot": np.cumsum([1, *(len(curve.slots) for curve in curves)]),
            "curve_slot": [slot + 1 for curve in curves for slot in curve.slots],
            "n_fixed_schedules": (~self._schedule_varies).sum(),
            "n_schedules": len(schedules),
            "schedule_curve": self.curve_number[schedules],
        }

    def values(self, outputs: Outputs, curves: Sequence[int]) -> np.ndarray:
        """`[draw, curve, age]` from the program's outputs."""
        fixed = outputs["fixed_curves"]
        places = [int(self.curve_number[curve]) - 1 for curve in curves]
        count = fixed.shape[2]
        return np.stack(
            [
                fixed[..., p] if p < count else outputs["varying_curves"][..., p - count]
                for p in places
            ],
            axis=1,
        )

    def schedule_values(self, outputs: Outputs, schedule: int) -> np.ndarray:
        """`[draw, category, age]` of the schedule with this number."""
        return self.values(outputs, list(self._schedules)[schedule])
