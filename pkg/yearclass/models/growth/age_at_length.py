"""Ages given length, and the length frequencies, as Dirichlet-multinomial samples."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl
from scipy.special import gammaln

from yearclass.models.ageing import misreading
from yearclass.models.base import Estimate, Outputs
from yearclass.models.growth import composition_checks
from yearclass.models.growth.classes import classes_for
from yearclass.models.growth.composition_checks import AGES, LENGTHS
from yearclass.models.growth.curve import titled
from yearclass.models.growth.likelihood import Likelihood, dataset
from yearclass.models.parameters import Role, named
from yearclass.spec.numbers import Estimated

if TYPE_CHECKING:
    from yearclass.models.growth.model import GrowthModel

LEAST_DISPERSED = 5
"""A smaller sample leaves little room between phi = 1 and phi = n, and is multinomial."""
_USUAL_EXCESS, _OMEGA_SD = 0.1, 2.0
"""Log omega is normal about the log of (n - 1) over this excess. As omega = (n - phi) / (phi - 1),
that keeps phi between 1 and n, and away from both."""
_KEY = ("growth",)
_SAMPLE = ["sex", "kind", "year", "given"]
_SIZES = "n_classes n_ages n_years n_pairs misread n_cells n_dispersed n_crowded"
_LISTS = (
    "ages log_ages age_mean_slot age_sd_slot pair_class pair_age pair_place pair_misreading "
    "cell_numerator cell_denominator cell_power omega_slot dispersed_fish crowded_cell "
    "crowded_sample crowded_fish"
)
UNUSED = {**dict.fromkeys(_SIZES.split(), 0), **{n: [] for n in _LISTS.split()}, "edges": [0.0]}
"""Its Stan data where the other likelihood is used."""


class AgeAtLength(Likelihood):
    """A sample is one sex's lengths in a year, or its ages in one length class of that year."""

    def __init__(self, model: GrowthModel) -> None:
        self.model, settings, fish = model, model.settings, model.fish
        self.years: list[int | None] = fish["year"].unique().sort().to_list()
        if None in self.years and len(self.years) > 1:
            message = f"{fish['year'].null_count()} fish have no year, which this model needs."
            remedy = "Fill it in or remove them. With no `year` at all, the fish are one sample."
            model.checks.stop(("samples", "file"), message, remedy)
        # The ageing error is that of one reading, and not of a mean.
        read = fish["first_reading"].floor().cast(pl.Int64).to_numpy()
        first, last = settings.ages or (read.min(), read.max())
        if read.min() < first or read.max() > last:
            message = f"The fish are of ages {read.min()} to {read.max()}."
            model.checks.stop((*_KEY, "ages"), message, "Widen this, or remove it.")
        self.ages = np.arange(first, last + 1)
        self.classes = classes_for(fish["length"].to_numpy(), settings.bins)
        self._fish = pl.DataFrame(
            {
                "sex": fish["sex"].replace_strict(model.sexes, range(len(model.sexes))),
                "year": fish["year"].rank("dense").fill_null(1) - 1,
                "length": self.classes.of(fish["length"].to_numpy()),
                "age": read - first,
            }
        ).cast(pl.Int64)
        if self._fish["length"].n_unique() < 3:
            message = "The fish fall in fewer than 3 length classes."
            model.checks.stop((*_KEY, "bins"), message, "Give edges in the units of the lengths.")
        self.misreading = self._misreading()
        self._age_slots = [self._add_ages(sex, year) for sex in model.sexes for year in self.years]
        self._lay_out()

    def _misreading(self) -> np.ndarray | None:
        error, key = self.model.settings.ageing_error, (*_KEY, "ageing_error")
        if error is None:
            return None
        matrix = misreading(self.model.checks, key, error, self.ages)
        for at in np.intersect1d(np.flatnonzero(matrix.sum(axis=1) == 0), self._fish["age"]):
            message = f"Some fish were read as age {self.ages[at]}, which it makes impossible."
            self.model.checks.stop(key, message, "Give that reading some probability.")
        return matrix / matrix.sum(axis=0)

    def _add_ages(self, sex: str, year: int | None) -> tuple[int, int]:
        """The slots of the mean and s.d. of log age in a year."""
        parameters, own = self.model.parameters, self.model.fish.filter(sex=sex)
        logs = np.log(np.floor(own["first_reading"].to_numpy()) + 0.5)
        now = logs[own["year"].eq_missing(year).to_numpy()]
        if not len(now):
            return parameters.constant(1), parameters.constant(1)
        spread = max(float(logs.std()), 0.1)
        numbers = {
            "log_age_mean": Estimated(
                start=now.mean(), prior="normal", mean=logs.mean(), sd=max(np.ptp(logs) / 4, 0.1)
            ),
            "log_age_sd": Estimated(
                start=spread, bounds=(0.03, 10), prior="lognormal", mean=spread, cv=0.5
            ),
        }
        mean, sd = (
            parameters.add(
                number,
                Role(
                    named(name, sex, "" if year is None else year),
                    titled(title, sex, year),
                    "age distribution",
                    _KEY,
                    family=named(name, sex),
                    axis="sample",
                ),
            )
            for (name, number), title in zip(
                numbers.items(), ("Mean of log age", "S.d. of log age"), strict=True
            )
        )
        return mean, sd

    def _add_omega(self, sex: int, kind: str, year: int, given: int, n: int) -> int:
        """The slot of a sample's log omega, or -1 if it is multinomial."""
        how = self.model.settings.overdispersion
        if how == "none" or n < LEAST_DISPERSED:
            return -1
        of = "age" if kind == AGES else "length"
        name, label = f"{of}_log_omega", self.model.sexes[sex]
        length = f"{self.classes.lower[given]:g}" if kind == AGES else ""
        when = "" if self.years[year] is None else str(self.years[year])
        role = Role(
            named(name, label, when, length),
            titled(f"Log omega of {of}s", label, when, length),
            "overdispersion",
            (*_KEY, "overdispersion"),
            family=named(name, label),
            axis="sample",
        )
        mean, held = np.log((n - 1) / _USUAL_EXCESS), how == "mode"
        number = Estimated(prior="normal", mean=mean, sd=_OMEGA_SD, fixed_for_mcmc=held)
        return self.model.parameters.add(number, role)

    def _lay_out(self) -> None:
        """`cells` that have fish, the `samples` that they belong to, and a block for each year."""
        parts = [self._fish.with_columns(kind=pl.lit(AGES), given="length", cell="age")]
        if self.model.settings.use_lengths:
            given = pl.lit(-1, pl.Int64)
            parts.append(self._fish.with_columns(kind=pl.lit(LENGTHS), given=given, cell="length"))
        self.cells = (
            pl.concat(parts)
            .group_by(*_SAMPLE, "cell")
            .agg(count=pl.len().cast(pl.Int64))
            .sort(*_SAMPLE, "cell")
            .with_columns(sample=pl.struct(_SAMPLE).rle_id(), block=pl.struct(_SAMPLE[:3]).rle_id())
        )
        samples = self.cells.group_by(*_SAMPLE, "block", maintain_order=True).agg(
            n=pl.col("count").sum()
        )
        slots = [self._add_omega(*row) for row in samples.select(*_SAMPLE, "n").rows()]
        self.samples = samples.with_columns(slot=pl.Series(slots))
        self._dispersed = np.array(slots) >= 0
        sample, count, block = self.cells["sample", "count", "block"].to_numpy().T
        self._crowded = np.flatnonzero(self._dispersed[sample] & (count > 1))
        of_samples = samples["block"].to_numpy()
        self.term_block = np.r_[block, of_samples[self._dispersed], block[self._crowded]]
        constant = np.bincount(block, gammaln(count + 1))
        constant -= np.bincount(of_samples, gammaln(samples["n"].to_numpy() + 1))
        keys = samples.unique("block", keep="first", maintain_order=True)["sex", "kind", "year"]
        self.blocks = pl.DataFrame(
            {
                "dataset": [dataset(kind, self.model.sexes[sex]) for sex, kind, _ in keys.rows()],
                "kind": keys["kind"],
                "label": [self.years[year] or 0 for year in keys["year"]],
                "constant": constant,
            }
        )

    def stan_data(self) -> dict[str, Any]:
        n_classes, n_ages, n_years = len(self.classes.lower), len(self.ages), len(self.years)
        columns = self.cells["sex", "year", "given", "cell", "count", "sample"]
        sex, year, given, cell, count, sample = columns.to_numpy().T
        is_age, place = given >= 0, cell * n_classes + given
        pairs = np.unique(place[is_age])
        of_sex = (n_classes + len(pairs)) * n_years
        of_class = sex * of_sex + year * n_classes + np.where(is_age, given, cell) + 1
        of_pair = sex * of_sex + n_classes * n_years + year * len(pairs) + pairs.searchsorted(place)
        dispersed, crowded = self.samples.filter(self._dispersed), self._crowded
        return {
            "n_classes": n_classes,
            "n_ages": n_ages,
            "n_years": n_years,
            "edges": self.classes.edges,
            "ages": self.ages,
            # A fish of whole age a has lived for between a and a + 1 years.
            "log_ages": np.log(self.ages + 0.5),
            "age_mean_slot": [mean + 1 for mean, _ in self._age_slots],
            "age_sd_slot": [sd + 1 for _, sd in self._age_slots],
            "n_pairs": len(pairs),
            "pair_class": pairs % n_classes + 1,
            "pair_age": pairs // n_classes + 1,
            "pair_place": pairs + 1,
            "misread": self.misreading is not None,
            "pair_misreading": []
            if self.misreading is None
            else self.misreading[pairs // n_classes],
            "n_cells": len(cell),
            "cell_numerator": np.where(is_age, of_pair + 1, of_class),
            "cell_denominator": np.where(is_age, of_class, len(self.model.sexes) * of_sex + 1),
            "cell_power": np.where(self._dispersed[sample], 1, count),
            "n_dispersed": dispersed.height,
            "omega_slot": dispersed["slot"].to_numpy() + 1,
            "dispersed_fish": dispersed["n"].to_numpy(),
            "n_crowded": len(crowded),
            "crowded_cell": crowded + 1,
            "crowded_sample": self._dispersed.cumsum()[sample[crowded]],
            "crowded_fish": count[crowded],
        }

    def datasets(self) -> pl.DataFrame:
        name = "dirichlet-multinomial" if self._dispersed.any() else "multinomial"
        sets = self.blocks["dataset", "kind"].unique(maintain_order=True)
        return sets.with_columns(likelihood=pl.lit(name))

    def keys(self, samples: pl.DataFrame) -> pl.DataFrame:
        """The `dataset`, `kind`, `category`, `year`, `length` and `n` of these samples."""
        sexes, lower = self.model.sexes, self.classes.lower
        rows = [
            (
                dataset(kind, sexes[sex]),
                kind,
                sexes[sex] or None,
                self.years[year],
                lower[given] if given >= 0 else None,
                n,
            )
            for sex, kind, year, given, n in samples.select(*_SAMPLE, "n").rows()
        ]
        texts = dict.fromkeys(("dataset", "kind", "category"), pl.String)
        schema = {**texts, "year": pl.Int64, "length": pl.Float64, "n": pl.Int64}
        return pl.DataFrame(rows, schema, orient="row")

    def estimates(self, outputs: Outputs) -> list[Estimate]:
        dispersed = self.samples.filter(self._dispersed)
        omega = np.exp(outputs["parameter_values"][:, dispersed["slot"].to_numpy()])
        phi = (dispersed["n"].to_numpy() + omega) / (1 + omega)
        return [Estimate("overdispersion", self.keys(dispersed), phi)] if dispersed.height else []

    def agreement(
        self, at_mode: Outputs, draws: Outputs | None, random: np.random.Generator
    ) -> dict[str, pl.DataFrame]:
        tables = composition_checks.agreement(self, at_mode, draws, random)
        if self.misreading is not None:
            read, true = np.nonzero(self.misreading > 1e-6)
            ages = {"true_age": self.ages[true], "age": self.ages[read]}
            matrix = pl.DataFrame(ages | {"probability": self.misreading[read, true]})
            tables["ageing_error"] = matrix.sort("true_age", "age")
        return tables
