"""Each year's recruits, and the survivors that the first year's join."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from yearclass.models.base import Model
from yearclass.models.length.classes import Classes
from yearclass.models.parameters import Role, named
from yearclass.models.priors import ANY, NOT_NEGATIVE, POSITIVE
from yearclass.spec.length import LengthSpec
from yearclass.spec.numbers import Estimated

_KEY = ("recruitment",)


class Recruits:
    """Recruits are estimated as logarithms, so that their prior does not drag the mode down."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes) -> None:
        self._model, self._settings, self._classes = model, spec.recruitment, classes
        self.lengths = [
            self._add("mean_length", "recruit_mean_length", "Mean length of recruits"),
            self._add("sd_length", "recruit_sd_length", "S.d. of the length of recruits"),
        ]
        self.lognormal = spec.recruitment.prior == "lognormal"
        self._prior = [model.parameters.constant(1)] * 2
        if self.lognormal:
            self._prior = [
                self._add("mean", "r_mean", "Mean recruitment"),
                self._add("sigma", "sigma_r", "S.d. of log recruitment"),
            ]
        self.years = self._own_years(spec.stock.years)
        """The years that have a number of their own. The others have the geometric mean."""
        self._slots = [self._slot(year) for year in self.years]
        mean_length = model.parameters.settled(self.lengths[0]).value
        if not classes.edges[0] <= mean_length < classes.edges[-1]:
            message = f"Recruits of length {mean_length:g} lie outside the model's classes."
            model.checks.add((*_KEY, "mean_length"), message, "Change it, or `stock.lengths`.")

    def _add(self, setting: str, name: str, title: str) -> int:
        key = (*_KEY, setting)
        role = Role(name, title, "recruitment", key, POSITIVE, degenerate=setting == "sigma")
        return self._model.parameters.add(getattr(self._settings, setting), role)

    def _own_years(self, whole: tuple[int, int]) -> list[int]:
        settings, checks = self._settings, self._model.checks
        for name, years in (("years", settings.years or ()), ("known", settings.known)):
            for year in years:
                if not whole[0] <= year <= whole[1]:
                    remedy = f"Choose from {whole[0]} to {whole[1]}."
                    checks.stop((*_KEY, name), f"{year} is outside the model's years.", remedy)
        first, last = settings.years or whole
        # A peel takes as many years off the end of those that are estimated.
        estimated = range(first, max(last - self._model.variant.peel, first) + 1)
        return [y for y in self._classes.years if y in estimated or y in settings.known] or [first]

    def _slot(self, year: int) -> int:
        settings, family = self._settings, "log_recruitment"
        title = f"Log recruitment, {year}"
        role = Role(named(family, year), title, "recruitment", _KEY, ANY, family, "year")
        if year in settings.known:
            return self._model.parameters.add(math.log(settings.known[year]), role)
        least, most = map(math.log, settings.bounds)
        start = math.log(settings.start) if settings.start else None
        source = "Within these bounds, its prior is normal about the mean" * self.lognormal
        number = Estimated(start=start, bounds=(least, most), source=source)
        return self._model.parameters.add(number, role)

    def stan_data(self) -> dict[str, Any]:
        """The recruits of `stan/length/data.stan`."""
        place = {year: at for at, year in enumerate(self.years)}
        return {
            "recruit_length_slot": [slot + 1 for slot in self.lengths],
            "n_recruit_slots": len(self._slots),
            "log_recruit_slot": [slot + 1 for slot in self._slots],
            "recruit_source": [place.get(year, len(place)) + 1 for year in self._classes.years],
            "recruits_are_lognormal": self.lognormal,
            "recruit_prior_slot": [slot + 1 for slot in self._prior],
        }


class Survivors:
    """Their shares come from a normal deviation for each class, which keeps the mode off zero."""

    def __init__(self, model: Model, spec: LengthSpec, classes: Classes) -> None:
        settings, parameters, group = spec.initial, model.parameters, "initial state"
        title = "Survivors in the first year"
        role = Role("survivors", title, group, ("initial", "survivors"), NOT_NEGATIVE)
        self._total = parameters.add(settings.survivors, role)
        self._decline = parameters.constant(0)
        if settings.decline is not None:
            title = "Decline of the survivors' log share with length"
            role = Role("survivor_decline", title, group, ("initial", "decline"))
            self._decline = parameters.add(settings.decline, role)
        self._fixed = settings.shares is not None
        if settings.shares is None:
            edges = classes.edges[classes.midpoints >= (settings.min_length or 0)]
            if len(edges) < 2:
                message = f"{settings.min_length:g} leaves under two classes for the survivors."
                model.checks.stop(("initial", "min_length"), message, "Lower it.")
            self._shares = [self._deviation(model, edge) for edge in edges]
        elif len(settings.shares) == len(classes):
            shares = np.array(settings.shares) / sum(settings.shares)
            self._shares = [parameters.constant(float(share)) for share in shares]
        else:
            message = f"There are {len(settings.shares)} shares for {len(classes)} classes."
            model.checks.stop(("initial", "shares"), message, "Give one for each class.")

    @staticmethod
    def _deviation(model: Model, edge: float) -> int:
        family = "survivor_deviation"
        name, title = named(family, f"{edge:g}"), f"Standardised share of survivors, {edge:g}"
        role = Role(name, title, "initial state", ("initial",), ANY, family, "length")
        return model.parameters.add(Estimated(prior="normal", mean=0, sd=1), role)

    def stan_data(self) -> dict[str, Any]:
        """The survivors of `stan/length/data.stan`."""
        return {
            "survivors_slot": self._total + 1,
            "decline_slot": self._decline + 1,
            "shares_are_fixed": self._fixed,
            "n_shares": len(self._shares),
            "share_slot": [slot + 1 for slot in self._shares],
        }
