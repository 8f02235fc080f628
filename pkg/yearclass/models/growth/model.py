"""The growth models: their parts put together."""

from __future__ import annotations

from typing import Any, cast

import numpy as np
import polars as pl
from scipy.special import ndtri

from yearclass.models.base import Estimate, Model, Outputs, Pointwise, Term
from yearclass.models.growth import age_at_length, description, length_at_age, per_recruit
from yearclass.models.growth.curve import NUMBERS, Curve, add_curve, titled
from yearclass.models.growth.fish import aged_fish
from yearclass.models.growth.likelihood import Likelihood
from yearclass.results.tables import table
from yearclass.spec.growth import GrowthSpec

_HYPERPRIOR = 0.001
"""The shape and the scale of the inverse gamma on the variance of log Linf among fish."""
_SPREADS = {"length": 0.0, "length_lower": ndtri(0.025), "length_upper": ndtri(0.975)}
"""The curves of median length, and of the ends of the middle 95% of measured fish."""
_EXTRAPOLATED = 0.6
"""The share of Linf that the oldest fish must have reached for the data to bear on it."""
_NO_SPREAD = 0.01


class GrowthModel(Model):
    """`stan/growth.stan`."""

    program = "growth"

    def declare(self) -> None:
        spec = self.spec = cast(GrowthSpec, self.project.spec)
        settings = self.settings = spec.growth
        self.observation_variance = float(np.log1p(settings.observation_cv**2))
        self.fish = aged_fish(self.checks, spec.samples)
        self.sexes: list[str] = self.fish["sex"].unique(maintain_order=True).to_list()
        for sex in ("female", "male", "unsexed"):
            if getattr(settings, sex) is not None and sex not in self.sexes:
                self.checks.add(("growth", sex), f"There is no {sex} curve.", "Remove this table.")
        conditional = settings.method == "age-at-length"
        self._slots = {}
        for sex in self.sexes:
            own = self.fish.filter(sex=sex)
            youngest = own["age"].to_numpy().min()
            if conditional:
                youngest = (settings.ages or [self.fish["first_reading"].to_numpy().min() // 1])[0]
            self._slots[sex] = add_curve(self, settings, sex, own, float(youngest))
        self.hyperprior = [
            _HYPERPRIOR * (settings.method == "individual-linf" and self._has_default_sigma(sex))
            for sex in self.sexes
        ]
        if spec.per_recruit:
            longest = self.fish["length"].to_numpy().max()
            self.spawners = per_recruit.spawning_sex(self.checks, spec, self.sexes, longest)
        self.data: Likelihood = (
            age_at_length.AgeAtLength(self) if conditional else length_at_age.LengthAtAge(self)
        )

    def _has_default_sigma(self, sex: str) -> bool:
        own = getattr(getattr(self.settings, sex, None), "sigma", None)
        return own is None and self.settings.sigma is None

    def curve(self, outputs: Outputs, sex: str) -> Curve:
        """A sex's numbers at each draw."""
        return Curve(*(outputs["parameter_values"][:, [slot]] for slot in self._slots[sex]))

    def structure(self) -> dict[str, Any]:
        return {
            "likelihood_on": self.variant.likelihood,
            "n_sexes": len(self.sexes),
            "curve_slot": np.array(list(self._slots.values())) + 1,
            "observation_variance": self.observation_variance,
            "hyperprior": self.hyperprior,
            "n_sets": [0] * len(self.sexes),
            **length_at_age.UNUSED,
            **age_at_length.UNUSED,
            **self.data.block_data(),
            **self.data.stan_data(),
        }

    def likelihood(self, outputs: Outputs) -> dict[str, Pointwise]:
        return self.data.pointwise(outputs) if self.variant.likelihood else {}

    def own_terms(self, outputs: Outputs) -> list[Term]:
        return [
            Term(titled("inverse gamma", sex), "prior", outputs["hyperprior_terms"][:, at])
            for at, sex in enumerate(self.sexes)
            if self.hyperprior[at]
        ]

    def estimates(self, outputs: Outputs) -> list[Estimate]:
        def by_age(name: str, sex: str, ages: np.ndarray, values: np.ndarray) -> Estimate:
            keys = {"curve": name, "category": sex or None, "age": ages}
            return Estimate("curves", pl.DataFrame(keys), values)

        found = self.data.estimates(outputs)
        for sex in self.sexes:
            curve, seen = self.curve(outputs, sex), self.fish.filter(sex=sex)["age"].to_numpy()
            ages = np.arange(int(seen.min()), int(np.ceil(seen.max())) + 1)
            sd, median = np.sqrt(curve.sigma**2 + self.observation_variance), curve.length(ages)
            found += [by_age(n, sex, ages, median * np.exp(z * sd)) for n, z in _SPREADS.items()]
        if given := self.spec.per_recruit:
            ages, weight, mature = per_recruit.schedules(self.curve(outputs, self.spawners), given)
            ssb = per_recruit.ssb_per_recruit(weight, mature, given.m)
            keys = pl.DataFrame({"quantity": ["ssb_per_recruit"], "year": [None]})
            found += [
                by_age("weight", self.spawners, ages, weight),
                by_age("maturity", self.spawners, ages, mature),
                Estimate("quantities", keys, ssb[:, None]),
            ]
        return found

    def _draws(self, outputs: Outputs) -> pl.DataFrame:
        """What an assessment takes from this fit."""
        parts = [
            {
                "draw": np.arange(len(outputs["objective"])) + 1,
                "sex": pl.Series([sex or None] * len(outputs["objective"]), dtype=pl.String),
                **{n: v[:, 0] for n, v in zip(NUMBERS, self.curve(outputs, sex), strict=True)},
                "length_units": self.spec.stock.length_units or "unknown",
            }
            for sex in self.sexes
        ]
        return table("growth_draws", *parts)

    def own_tables(self, at_mode: Outputs, draws: Outputs | None) -> dict[str, pl.DataFrame]:
        tables = {"growth_draws": self._draws(draws or at_mode)}
        if self.variant.likelihood:
            random = np.random.default_rng(self.spec.fit.seed)
            tables |= self.data.agreement(at_mode, draws, random)
        return tables

    def warnings(self, outputs: Outputs) -> list[str]:
        found = []
        for sex in self.sexes:
            curve, oldest = self.curve(outputs, sex), self.fish.filter(sex=sex)["age"].max()
            reached = float(np.median(curve.length(np.array([oldest])) / curve.linf))
            if reached < _EXTRAPOLATED:
                found.append(
                    f"{titled('The curve', sex)} reaches only {reached:.0%} of Linf at the oldest "
                    "age, so Linf and k rest on their priors."
                )
            if self.parameters.varies(self._slots[sex][3]) and np.median(curve.sigma) < _NO_SPREAD:
                found.append(
                    f"{titled('The process s.d.', sex)} is near 0: lengths vary no more than "
                    "`observation_cv` says that measuring them does. Lower that."
                )
        return found

    def about(self) -> dict[str, Any]:
        years = self.fish["year"].drop_nulls()
        return {
            "stock": self.spec.stock.name,
            "units": self.spec.per_recruit.units if self.spec.per_recruit else "",
            "length_units": self.spec.stock.length_units,
            "years": [years.min(), years.max()] if len(years) else [],
            "relative": False,
            "growth_method": self.settings.method,
        }

    def describe(self) -> dict[str, pl.DataFrame]:
        given, keys = self.spec.samples, ["category", "year", "age", "length"]
        fish = self.fish.with_columns(category=pl.col("sex").replace("", None))
        said = [{"topic": topic, "text": text} for topic, text in description.sentences(self)]
        return {
            "description": table("description", said),
            "datasets": self.data.datasets().with_columns(
                file=pl.lit(given.file), source=pl.lit(given.source), weight=1.0
            ),
            "samples": fish.group_by(keys).agg(fish=pl.len().cast(pl.Int64)).sort(keys),
        }
