"""Log length as normal about the curve, with or without a Linf for each fish."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from yearclass.models.base import Outputs
from yearclass.models.growth.curve import Curve
from yearclass.models.growth.likelihood import Discrepancies, Likelihood, dataset, evenly
from yearclass.results.tables import estimate_columns, table

if TYPE_CHECKING:
    from yearclass.models.growth.model import GrowthModel

KIND = "length at age"
_SIMULATED_FISH, _LEAST_DRAWS = 3_000_000, 200
"""Predictive checks use as many draws as make this many fish, and no fewer than the least."""
UNUSED = dict.fromkeys(("set_age", "set_fish", "set_mean", "set_squares"), np.zeros(0))
"""Its Stan data where the other likelihood is used."""


def own_log_linf(
    curve: Curve, ages: np.ndarray, lengths: np.ndarray, observation_variance: float
) -> tuple[np.ndarray, np.ndarray]:
    """The mean `[draw, fish]` and s.d. `[draw, 1]` of each fish's log Linf, given its length."""
    trust = curve.sigma**2 / (curve.sigma**2 + observation_variance)
    gap = np.log(lengths / curve.length(ages))
    return np.log(curve.linf) + trust * gap, np.sqrt(trust * observation_variance)


def _median_deviation(residuals: np.ndarray) -> float:
    return float(np.median(np.abs(residuals - np.median(residuals))))


class LengthAtAge(Likelihood):
    """The fish of one sex and age enter through their number, mean and sum of squares."""

    def __init__(self, model: GrowthModel) -> None:
        self._model, logs = model, pl.col("length").log()
        self._individual = model.settings.method == "individual-linf"
        self._sets = (
            model.fish.group_by("sex", "age")
            .agg(n=pl.len(), mean=logs.mean(), squares=((logs - logs.mean()) ** 2).sum())
            .sort("sex", "age")
            .with_columns(label=pl.col("age").floor().cast(pl.Int64))
            .with_columns(block=pl.struct("sex", "label").rle_id())
        )
        self.term_block = self._sets["block"].to_numpy()
        constant = (pl.col("n") * (pl.col("mean") + np.log(2 * np.pi) / 2)).sum()
        blocks = self._sets.group_by("sex", "label", maintain_order=True).agg(constant=constant)
        labels = {sex: dataset(KIND, sex) for sex in model.sexes}
        self.blocks = blocks.with_columns(dataset=pl.col("sex").replace(labels))

    def stan_data(self) -> dict[str, Any]:
        sets = self._sets
        return {
            "n_sets": [sets.filter(sex=sex).height for sex in self._model.sexes],
            "set_age": sets["age"].to_numpy(),
            "set_fish": sets["n"].to_numpy(),
            "set_mean": sets["mean"].to_numpy(),
            "set_squares": sets["squares"].to_numpy(),
        }

    def datasets(self) -> pl.DataFrame:
        labels = self.blocks["dataset"].unique(maintain_order=True)
        return pl.DataFrame({"dataset": labels, "kind": KIND, "likelihood": "lognormal"})

    def _fits(self, sex: str, at_mode: Outputs, draws: Outputs | None) -> pl.DataFrame:
        """The geometric mean length at each whole age, and the curve's for the same fish."""
        sets = self._sets.filter(sex=sex)
        ages, place = np.unique(sets["label"], return_inverse=True)
        count = np.bincount(place, sets["n"])
        starts = np.searchsorted(place, range(len(ages)))

        def mean(logs: np.ndarray) -> np.ndarray:
            return np.exp(np.add.reduceat(logs * sets["n"].to_numpy(), starts, axis=-1) / count)

        def expected(outputs: Outputs) -> np.ndarray:
            return mean(np.log(self._model.curve(outputs, sex).length(sets["age"].to_numpy())))

        each = expected(draws or at_mode)
        columns = {"dataset": dataset(KIND, sex), "kind": KIND, "category": sex or None}
        values = {"age": ages, "n": count, "observed": mean(sets["mean"].to_numpy()), "used": True}
        values |= {"expected": each.mean(axis=0), "expected_mode": expected(at_mode)[0]}
        if draws:
            lower, upper = np.quantile(each, [0.025, 0.975], axis=0)
            values |= {"expected_lower": lower, "expected_upper": upper}
        return table("fits", columns | values)

    def _replicate(
        self, curve: Curve, ages: np.ndarray, lengths: np.ndarray, random: np.random.Generator
    ) -> tuple[float, float, np.ndarray]:
        """For one draw: the data's discrepancy, that of simulated data, and each fish's Linf."""
        variance, expected = self._model.observation_variance, curve.length(ages)
        linf = curve.linf
        if self._individual:
            mean, sd = own_log_linf(curve, ages, lengths, variance)
            linf = np.exp(mean + sd * random.standard_normal(len(ages)))
            expected = expected * linf / curve.linf
        else:
            variance += curve.sigma.item() ** 2
        errors = expected * np.expm1(np.sqrt(variance) * random.standard_normal(len(ages)))
        return _median_deviation(lengths - expected), _median_deviation(errors), linf

    def agreement(
        self, at_mode: Outputs, draws: Outputs | None, random: np.random.Generator
    ) -> dict[str, pl.DataFrame]:
        model, checks, fits, individuals = self._model, Discrepancies(), [], []
        if draws:
            draws = evenly(draws, max(_SIMULATED_FISH // model.fish.height, _LEAST_DRAWS))
        for sex in model.sexes:
            fish, own = model.fish.filter(sex=sex), None
            ages, lengths = fish["age"].to_numpy(), fish["length"].to_numpy()
            fits.append(self._fits(sex, at_mode, draws))
            if draws:
                curves = (Curve(*one) for one in zip(*model.curve(draws, sex), strict=True))
                replicates = (self._replicate(curve, ages, lengths, random) for curve in curves)
                observed, simulated, own = map(np.array, zip(*replicates, strict=True))
                keys = {"dataset": dataset(KIND, sex), "kind": KIND, "category": sex or None}
                statistic = "median absolute deviation"
                checks.add(observed, simulated, **keys, year=None, statistic=statistic)
            if self._individual:
                curve = model.curve(at_mode, sex)
                mode = np.exp(own_log_linf(curve, ages, lengths, model.observation_variance)[0][0])
                keyed = fish.select("line", "fish", "age", "length", category=pl.lit(sex or None))
                individuals.append(keyed.with_columns(estimate_columns(mode, own)))
        tables = {"fits": table("fits", *fits)} | checks.tables()
        return tables | ({"individual_linf": pl.concat(individuals)} if individuals else {})
