"""The age model: its parts put together."""

from __future__ import annotations

from typing import Any, cast

import numpy as np
import polars as pl

from yearclass.models.age import description, estimates
from yearclass.models.age.biology import Biology
from yearclass.models.age.conditions import Conditions
from yearclass.models.age.curves import Curves
from yearclass.models.age.cycle import Cycle
from yearclass.models.age.dynamics import AgeDynamics
from yearclass.models.age.fisheries import Fisheries
from yearclass.models.age.initial import InitialState
from yearclass.models.age.ogives import Ogives
from yearclass.models.age.partition import Partition
from yearclass.models.age.predictions import Predictions
from yearclass.models.age.recruits import Recruits, recruitment_lag
from yearclass.models.age.selectivities import Selectivities
from yearclass.models.age.year_classes import YearClassStrengths
from yearclass.models.base import Estimate, Model, Outputs, Term
from yearclass.models.variant import Variant
from yearclass.spec.age import AgeSpec
from yearclass.spec.project import Project

_UNTAKEN = 1e-4
"""The share of a catch that may be missed before a reader is warned."""


class AgeModel(Model):
    """`stan/age.stan`."""

    program = "age"

    def __init__(self, project: Project, variant: Variant | None = None) -> None:
        super().__init__(project, variant)
        self.curves.finish()

    def declare(self) -> None:
        spec = self.spec = cast(AgeSpec, self.project.spec)
        checks = self.checks
        partition = self.partition = Partition(spec, self.variant, checks)
        curves = self.curves = Curves(self.parameters, len(partition.ages))
        ogives = Ogives(self, partition, curves)
        self.biology = Biology(self, spec, partition, curves, ogives)
        self.selectivities = Selectivities(checks, spec, partition, ogives)
        with checks.part():
            self.recruits = Recruits(self, spec, partition, curves)
        with checks.part():
            self.initial = InitialState(self, spec.initial, partition, curves)
        with checks.part():
            self.cycle = Cycle(self, spec, partition, curves, ogives, self.biology)
        self.fisheries = Fisheries(
            checks, self.parameters, spec, partition, curves, self.biology, self.selectivities
        )
        self.predictions = Predictions(
            self, spec, partition, curves, self.biology, self.selectivities, self.fisheries
        )
        with checks.part():
            self.lag = recruitment_lag(
                self, spec, partition, partition.step(("spawning",), spec.spawning.step)
            )
            self.year_classes = YearClassStrengths(self, spec, partition.years, self.lag)
        self.biology.check_units()
        if not checks.problems:
            self.shown_curves = estimates.curves_to_show(self)
            ogives.finish()
            self.conditions = Conditions(self, ogives)
            for label in sorted(spec.selectivity.keys() - self.selectivities.used.keys()):
                checks.note(f'Nothing uses the selectivity "{label}", so it is left out.')

    def structure(self) -> dict[str, Any]:
        varies = self.cycle.varies_at_equilibrium() or any(
            map(self.parameters.varies, self.recruits.slots)
        )
        data: dict[str, Any] = {"lag": self.lag, "cycle_is_fixed": not varies}
        for part in (
            self.curves,
            self.cycle,
            self.recruits,
            self.year_classes,
            self.initial,
            self.fisheries,
            self.predictions,
        ):
            data |= part.stan_data()
        return data

    def estimates(self, outputs: Outputs) -> list[Estimate]:
        return estimates.all_estimates(self, outputs)

    def dynamics(self, outputs: Outputs) -> AgeDynamics:
        return AgeDynamics(self, outputs)

    def own_terms(self, outputs: Outputs) -> list[Term]:
        return [
            Term(
                description.catch_penalty_label(label, fishery),
                "likelihood" if fishery.catch_cv else "penalty",
                outputs["catch_penalties"][:, at],
            )
            for at, (label, fishery) in enumerate(self.spec.fishery.items())
            if fishery.penalty.multiplier
        ]

    def without_limits(self) -> dict[str, Any]:
        limited = [label for label, fishery in self.spec.fishery.items() if not fishery.catch_cv]
        return {"fishery": {label: {"penalty": {"multiplier": 0}} for label in limited}}

    def warnings(self, outputs: Outputs) -> list[str]:
        if not self.fisheries.takes or self.fisheries.free_f:
            return []
        short = outputs["takes"][..., 3] < 1 - _UNTAKEN
        warnings = []
        for label in self.fisheries.labels:
            own = [at for at, take in enumerate(self.fisheries.takes) if take.fishery == label]
            if short[:, own].any():
                years = ", ".join(
                    str(self.fisheries.takes[at].year) for at in own if short[:, at].any()
                )
                share = (
                    f", in {np.mean(short[:, own].any(axis=1)):.1%} of draws"
                    if len(short) > 1
                    else ""
                )
                warnings.append(f"The catch of {label} could not all be taken in {years}{share}.")
        return warnings

    def about(self) -> dict[str, Any]:
        return description.facts(self)

    def describe(self) -> dict[str, pl.DataFrame]:
        grown = list(self.spec.step.values())[self.cycle.spawning_step].growth
        return description.tables(self) | self.biology.outside.tables(self.partition.ages, grown)
