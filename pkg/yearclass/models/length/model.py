"""The length model: its parts put together."""

from __future__ import annotations

from typing import Any, cast

import numpy as np
import polars as pl

from yearclass.models.base import Estimate, Model, Outputs, Term
from yearclass.models.length import description, estimates, identification
from yearclass.models.length.biology import Biology
from yearclass.models.length.classes import Classes
from yearclass.models.length.dynamics import LengthDynamics
from yearclass.models.length.fishing import Walk
from yearclass.models.length.ogives import Ogives
from yearclass.models.length.predictions import Predictions
from yearclass.models.length.recruits import Recruits, Survivors
from yearclass.spec.length import LengthSpec

_CROWDED = 0.1
"""The share of the biomass in the last class above which its weight is likely to matter."""


class LengthModel(Model):
    """`stan/length.stan`."""

    program = "length"

    def declare(self) -> None:
        spec = self.spec = cast(LengthSpec, self.project.spec)
        checks = self.checks
        classes = self.classes = Classes(spec.stock, self.variant)
        ogives = self.ogives = Ogives(self, spec, classes)
        self.biology = Biology(self, spec, classes)
        with checks.part():
            self.fishery = ogives.selectivity(("fishing",), spec.fishing.selectivity)
        self.predictions = Predictions(self, spec, classes, ogives)
        with checks.part():
            self.retention = ogives.ogive(("retention",), spec.retention)
        with checks.part():
            self.maturity = ogives.ogive(("maturity",), spec.maturity)
        self.walk = Walk(self, spec, classes)
        with checks.part():
            self.recruits = Recruits(self, spec, classes)
        with checks.part():
            self.survivors = Survivors(self, spec, classes)
        whole = len(checks.problems) == len(self.project.problems)
        self.biology.check_units()
        if whole:
            identification.check(self)
            for label in spec.selectivity:
                if ("selectivity", label) not in ogives.made:
                    checks.note(f'Nothing uses the selectivity "{label}", so it is left out.')

    @property
    def relative(self) -> bool:
        """Whether the stock has no absolute scale, which only totals of the catch can give."""
        return not identification.fitted(self, "index", of_fishery=True)

    def structure(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "n_years": len(self.classes.years),
            "n_classes": len(self.classes),
            "midpoint": self.classes.midpoints,
            "fishery_ogive": np.add(self.fishery.columns, 1),
            "retention_ogive": np.add(self.retention.columns, 1),
            "maturity_ogive": np.add(self.maturity.columns, 1),
        }
        parts = (
            self.biology,
            self.ogives,
            self.recruits,
            self.survivors,
            self.walk,
            self.predictions,
        )
        for part in parts:
            data |= part.stan_data()
        return data

    def estimates(self, outputs: Outputs) -> list[Estimate]:
        return estimates.all_estimates(self, outputs)

    def own_terms(self, outputs: Outputs) -> list[Term]:
        used = {
            "random walk of F": not self.walk.constant,
            "lognormal recruitment": self.recruits.lognormal,
        }
        return [
            Term(name, "prior", outputs["process_terms"][:, at])
            for at, name in enumerate(used)
            if used[name]
        ]

    def warnings(self, outputs: Outputs) -> list[str]:
        warnings = [description.RELATIVE] if self.relative else []
        heaviest = outputs["numbers_at_length"][:, -1] * outputs["weight_at_length"][:, -1:]
        share = np.median(heaviest.sum(axis=1) / outputs["total_biomass"].sum(axis=1))
        if share > _CROWDED:
            warnings.append(
                f"{share:.0%} of the biomass is in the last length class, where every fish has the "
                "weight of its middle length. Biomass may be too low: raise `stock.lengths`."
            )
        return warnings

    def dynamics(self, outputs: Outputs) -> LengthDynamics:
        return LengthDynamics(self, outputs)

    def about(self) -> dict[str, Any]:
        return description.facts(self)

    def describe(self) -> dict[str, pl.DataFrame]:
        return description.tables(self)
