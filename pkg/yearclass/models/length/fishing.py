"""The random walk in the logarithm of fishing mortality."""

from __future__ import annotations

import math
from typing import Any

from yearclass.models.base import Model
from yearclass.models.length.classes import Classes
from yearclass.models.parameters import Role, named
from yearclass.models.priors import ANY, NOT_NEGATIVE, POSITIVE
from yearclass.spec.length import LengthSpec
from yearclass.spec.numbers import Estimated

_GROUP = "fishing mortality"
_SOURCE = "Within these bounds, its prior is the random walk"
_LOG_F_BOUNDS = (-14.0, 3.0)
"""From under a millionth to 20: wide enough that the walk alone is the prior."""


class Walk:
    """Each later year's log F is a parameter. Even one survey's lengths pin it well enough that
    standardised steps, which suit a weakly informed walk, sample several times more slowly."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes) -> None:
        self._model, self._settings = model, spec.fishing
        settings, parameters, (first, last) = spec.fishing, model.parameters, spec.stock.years
        title = f"Fishing mortality in {first}"
        self._first = parameters.add(
            settings.f, Role("f_first", title, _GROUP, ("fishing", "f"), POSITIVE)
        )
        self.constant = getattr(settings.sigma, "value", settings.sigma) == 0
        title, key = "S.d. of the yearly change in log F", ("fishing", "sigma")
        role = Role("sigma_f", title, _GROUP, key, NOT_NEGATIVE, degenerate=True)
        self._sigma = parameters.add(settings.sigma, role)
        for year in settings.known:
            if self.constant or not first < year <= last:
                remedy = f"Choose from {first + 1} to {last}, and give a `sigma` above 0."
                model.checks.add(("fishing", "known"), f"F cannot be given for {year}.", remedy)
        self._slots = [] if self.constant else [self._slot(year) for year in classes.years[1:]]

    def _slot(self, year: int) -> int:
        parameters, known = self._model.parameters, self._settings.known
        title = f"Log fishing mortality, {year}"
        role = Role(named("log_f", year), title, _GROUP, ("fishing",), ANY, "log_f", "year")
        if year in known:
            return parameters.add(math.log(known[year]), role)
        start = math.log(min(max(parameters.settled(self._first).value, 1e-3), 5))
        return parameters.add(Estimated(start=start, bounds=_LOG_F_BOUNDS, source=_SOURCE), role)

    def stan_data(self) -> dict[str, Any]:
        """The walk of `stan/length/data.stan`."""
        return {
            "first_f_slot": self._first + 1,
            "f_sigma_slot": self._sigma + 1,
            "f_changes": not self.constant,
            "log_f_slot": [slot + 1 for slot in self._slots],
        }
