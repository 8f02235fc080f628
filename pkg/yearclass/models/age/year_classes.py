"""Year-class strengths in their four forms."""

from __future__ import annotations

from typing import Any

import numpy as np

from yearclass.data import Column, read_table
from yearclass.models.base import Model
from yearclass.models.parameters import Role, named
from yearclass.models.penalties import list_penalties
from yearclass.models.priors import ANY, NOT_NEGATIVE, POSITIVE, Domain
from yearclass.spec.age import AgeSpec
from yearclass.spec.numbers import Estimated, Number

_KEY = ("ycs",)
_GROUP = "year-class strength"
_PROCESSES = ("independent", "ar1", "random-walk")
_DEFAULT_CV = 1.1
_OVERRIDES = ("lower", "upper", "mean", "cv")


class YearClassStrengths:
    """A slot for each year class that recruits within the model's years."""

    def __init__(self, model: Model, spec: AgeSpec, years: list[int], lag: int) -> None:
        self._model, self._settings = model, spec.ycs
        self.years = [year - lag for year in years]
        self._whole = (self.years[0], spec.stock.years[1] - lag)
        settings, constant = spec.ycs, model.parameters.constant
        self.estimated = self._span("years", settings.years)
        averaged = settings.averaged_years or settings.years
        self.averaged = self._span("averaged_years", averaged if settings.standardise else None)
        self._rows = self._read()
        self._random = {"sigma_slot": constant(0), "rho_slot": constant(0)}
        self._regimes = [constant(0)] * len(self.averaged)
        self.slots = {year: self._slot(year) for year in self.years}
        if settings.form == "random-effect":
            self._declare_random_effect()
        elif settings.form == "constrained" and self.averaged:
            self._constrain()
        elif settings.form == "francis" and not self.averaged:
            model.checks.stop(_KEY, "The Francis form needs years to average.", "Give `years`.")
        idle = settings.model_fields_set & {"prior", "mean", "cv", "bounds"}
        if idle and settings.years is None:
            message = f"No year class is estimated, so `{min(idle)}` does nothing."
            model.checks.add((*_KEY, min(idle)), message, "Give `years`, or remove it.")
        model.penalties += list_penalties(
            model.checks, _KEY, "YCS", self.slots, settings.smoothing, settings.average
        )

    def _span(self, name: str, span: tuple[int, int] | None) -> list[int]:
        """A peel takes as many years off its end."""
        if span and not self._whole[0] <= span[0] <= span[1] <= self._whole[1]:
            message = f"{list(span)} has year classes that do not recruit within the model's years."
            self._model.checks.stop(
                (*_KEY, name), message, f"Choose from {self._whole[0]} to {self._whole[1]}."
            )
        return list(range(span[0], span[1] - self._model.variant.peel + 1)) if span else []

    def _read(self) -> dict[int, dict[str, Any]]:
        if self._settings.file is None:
            return {}
        columns = [
            Column("year", "year", minimum=self._whole[0], maximum=self._whole[1]),
            Column("ycs", aliases=("value", "start"), minimum=0),
            *(Column(name, required=False, allow_missing=True, minimum=0) for name in _OVERRIDES),
        ]
        frame = self._model.project.read(
            (*_KEY, "file"), self._settings.file, read_table, columns, unique=["year"]
        )
        return {
            row["year"]: {k: v for k, v in row.items() if v is not None} for row in frame.to_dicts()
        }

    def _slot(self, year: int) -> int:
        settings, row = self._settings, self._rows.get(year, {})
        parameters = self._model.parameters
        if year in self.estimated and settings.form == "random-effect":
            if row.get("ycs", 1) != 1 or not row.keys().isdisjoint(_OVERRIDES):
                self._model.checks.note(
                    "A random effect takes no start, bounds or prior from its file."
                )
            name, title = named("ycs_deviation", year), f"Standardised year-class deviation, {year}"
            role = Role(name, title, _GROUP, _KEY, family="ycs_deviation", axis="year")
            return parameters.add(
                Estimated(prior="normal", mean=0, sd=1, source=settings.source), role
            )
        title = f"Year-class strength as estimated, {year}"
        role = Role(named("ycs_free", year), title, _GROUP, _KEY, NOT_NEGATIVE, "ycs_free", "year")
        lower, upper = row.get("lower", settings.bounds[0]), row.get("upper", settings.bounds[1])
        if year not in self.estimated:
            # The start of a year that a peel no longer estimates is not a value for it.
            peeled = (
                settings.years and settings.years[0] <= year <= settings.years[1] and lower < upper
            )
            title = f"Year-class strength, {year}"
            return parameters.add(
                1.0 if peeled else row.get("ycs", 1.0),
                Role(role.name, title, _GROUP, _KEY, NOT_NEGATIVE, "ycs_free"),
            )
        if lower == upper:
            return parameters.add(lower, role)
        if settings.form == "constrained" and year in self.averaged:
            if "bounds" in settings.model_fields_set or "lower" in row or "upper" in row:
                self._model.checks.note(
                    "Constrained YCS have no bounds within their averaged years."
                )
            lower, upper = (
                0,
                np.inf if settings.prior in ("lognormal", "near-uniform") else len(self.averaged),
            )
        informative = settings.prior in ("lognormal", "normal", "beta")
        number = Estimated(
            start=row.get("ycs", min(max(1.0, lower), upper)),
            bounds=(lower, upper),
            prior=settings.prior,
            mean=row.get("mean", settings.mean or 1.0) if informative else settings.mean,
            cv=row.get("cv", settings.cv or _DEFAULT_CV) if informative else settings.cv,
            source=settings.source,
        )
        return parameters.add(number, role)

    def _constrain(self) -> None:
        parameters, checks = self._model.parameters, self._model.checks
        slots = [self.slots[year] for year in self.averaged]
        mean = np.mean([parameters.all[slot].value for slot in slots])
        if not set(self.averaged) & set(self.estimated) and abs(mean - 1) > 1e-6:
            message = f"These year classes are fixed, and their mean is {mean:g}."
            checks.add(
                (*_KEY, "averaged_years"), message, 'Use `form = "haist"` to divide them by it.'
            )
        parameters.make_simplex(slots, len(slots))

    def _declare_random_effect(self) -> None:
        settings = self._settings

        def add(number: Number, name: str, title: str, key: str, domain: Domain) -> int:
            role = Role(name, title, "recruitment", (*_KEY, key), domain, degenerate=key == "sigma")
            return self._model.parameters.add(number, role)

        assert settings.sigma is not None
        self._random["sigma_slot"] = add(
            settings.sigma, "sigma_r", "S.d. of log year-class strength", "sigma", POSITIVE
        )
        if settings.rho is not None:
            title = "Autocorrelation of log year-class strength"
            self._random["rho_slot"] = add(settings.rho, "rho_r", title, "rho", Domain(-1, 1))
        for first, number in sorted(settings.regimes.items()):
            if settings.years and not settings.years[0] < first <= settings.years[1]:
                message = f"The regime of {first} does not begin within `years`, after the first."
                self._model.checks.stop((*_KEY, "regimes"), message, "Move it, or remove it.")
            if first in self.averaged:
                title = f"Log mean recruitment from {first}, less the first regime's"
                slot = add(number, named("regime", first), title, "regimes", ANY)
                at = self.averaged.index(first)
                self._regimes[at:] = [slot] * (len(self.averaged) - at)

    def stan_data(self) -> dict[str, Any]:
        """The year classes of `stan/age/data.stan`."""
        form = self._settings.form
        divided = {"constrained": [], "francis": self.years}.get(form, self.averaged)
        random = form == "random-effect" and self.averaged
        return {
            "ycs_slot": [slot + 1 for slot in self.slots.values()],
            "n_averaged": len(self.averaged),
            "ycs_averaged": [self.years.index(year) + 1 for year in self.averaged],
            "ycs_divided": np.isin(self.years, divided) * 1.0,
            "ycs_process": _PROCESSES.index(self._settings.process) + 1 if random else 0,
            **{name: slot + 1 for name, slot in self._random.items()},
            "regime_slot": [slot + 1 for slot in self._regimes],
        }
