"""The stock before the first year, where that is not the unfished equilibrium."""

from __future__ import annotations

from typing import Any

import numpy as np

from yearclass.models.age.curves import ZERO, CurveKind, Curves
from yearclass.models.age.partition import Partition
from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.priors import NOT_NEGATIVE, POSITIVE
from yearclass.spec.age import Initial
from yearclass.spec.numbers import each

_KINDS = ("equilibrium", "biomass", "recruitment", "numbers")
_GROUP = "initial state"


class InitialState:
    """`kind` is "equilibrium", or the setting of `[initial]` that was given."""

    def __init__(
        self, model: Model, settings: Initial, partition: Partition, curves: Curves
    ) -> None:
        self._curves = curves
        self.kind = next(
            (kind for kind in _KINDS[1:] if getattr(settings, kind) not in (None, {})), _KINDS[0]
        )
        self._slot = model.parameters.constant(1)
        count = len(partition.categories)
        by_category, selectors = [ZERO] * count, [""] * count
        if self.kind in ("biomass", "recruitment"):
            role = Role(
                f"{self.kind[0]}_initial",
                f"Initial {self.kind}",
                _GROUP,
                ("initial", self.kind),
                POSITIVE,
            )
            self._slot = model.parameters.add(getattr(settings, self.kind), role)
        for category in range(count if self.kind == "numbers" else 0):
            key, selector, numbers = partition.pick(
                ("initial", "numbers"), settings.numbers, category
            )
            listed, ages = each(numbers), partition.ages.tolist()
            if len(listed) != len(ages):
                message = f"There are {len(listed)} numbers for the {len(ages)} ages."
                model.checks.stop(
                    key, message, f"Give one for each age from {ages[0]} to {ages[-1]}."
                )
            family = named("initial_numbers", selector)
            slots = [
                model.parameters.add(
                    number,
                    Role(
                        named("initial_numbers", selector, age),
                        f"Initial numbers ({selector}): age {age}",
                        _GROUP,
                        key,
                        NOT_NEGATIVE,
                        family,
                        "class",
                    ),
                )
                for age, number in zip(ages, listed, strict=True)
            ]
            by_category[category], selectors[category] = (
                curves.formula(CurveKind.VALUES, slots),
                selector,
            )
        self._schedule = curves.schedule(by_category)
        self._sharing = np.equal.outer(np.array(selectors, dtype=object), selectors).astype(float)

    def stan_data(self) -> dict[str, Any]:
        """The initial state of `stan/age/data.stan`."""
        return {
            "initial_kind": _KINDS.index(self.kind),
            "initial_slot": self._slot + 1,
            "initial_schedule": self._curves.schedule_number[self._schedule],
            "initial_sharing": self._sharing,
        }
