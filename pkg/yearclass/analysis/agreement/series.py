"""A data set's rows of the `fits` table as arrays, and the distribution of their errors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy.special import ndtri

from yearclass.results.fit import Fit
from yearclass.results.tables import table

_LOGNORMAL = ("lognormal", "robust-lognormal")
_COUNTED = ("multinomial", "dirichlet-multinomial")
_LEAST_PROPORTION = 1e-12


@dataclass(frozen=True)
class Series:
    """An index or a composition. Arrays of values have the cell as their last axis."""

    label: str
    kind: str
    likelihood: str
    cells: pl.DataFrame
    """Its rows of `fits`, each with its position there as `row`."""

    def column(self, name: str) -> np.ndarray:
        """A column as numbers, with NaN for what is missing."""
        return self.cells[name].cast(pl.Float64).to_numpy()

    @property
    def counted(self) -> bool:
        """Whether it is a multinomial of either kind, and not a lognormal."""
        return self.likelihood in _COUNTED

    @property
    def is_composition(self) -> bool:
        """Whether its cells are ages or lengths."""
        return self.kind in ("age", "length") and not self.cells[self.kind].has_nulls()

    @cached_property
    def used(self) -> np.ndarray:
        """Whether each cell was fitted."""
        return self.cells["used"].to_numpy()

    @cached_property
    def samples(self) -> list[np.ndarray]:
        """The positions of the cells of each sample."""
        groups = self.cells.with_row_index("at").group_by("sample", maintain_order=True).agg("at")
        return [np.array(positions) for positions in groups["at"].to_list()]

    @cached_property
    def sizes(self) -> np.ndarray:
        """Each cell's sample size."""
        return self.column("n")

    @cached_property
    def classes(self) -> np.ndarray:
        """A composition's ages, or the middles of its length classes."""
        values = self.column(self.kind)
        edges, at = np.unique(values, return_inverse=True)
        if self.kind == "age" or len(edges) < 2:
            return values
        return values + np.append(np.diff(edges), edges[-1] - edges[-2])[at] / 2

    def effective_sizes(self, dispersion: np.ndarray) -> np.ndarray:
        """The size of the multinomial sample that would vary as much."""
        if self.likelihood == "multinomial":
            return np.broadcast_to(self.sizes, dispersion.shape)
        return self.sizes * (1 + dispersion) / (self.sizes + dispersion)

    def variance(self, expected: np.ndarray, dispersion: np.ndarray) -> np.ndarray:
        """Of each observation."""
        if not self.counted:
            return expected**2 * np.expm1(dispersion**2)
        spread = np.maximum(expected * (1 - expected), _LEAST_PROPORTION)
        return spread / self.effective_sizes(dispersion)

    def simulate(
        self, expected: np.ndarray, dispersion: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """Observations `[draw, cell]`, one set for each row of the arguments."""
        if not self.counted:
            # One draw from each stratum steadies the quantiles, and leaves each draw random.
            strata = random.permuted(np.indices(expected.shape)[0], axis=0)
            errors = ndtri((strata + random.random(expected.shape)) / len(expected))
            return expected * np.exp(dispersion * errors - dispersion**2 / 2)
        simulated = np.empty(expected.shape)
        for at in self.samples:
            shares = proportions(expected[:, at])
            if self.likelihood == "dirichlet-multinomial":
                shares = _dirichlet(shares * dispersion[:, at], random)
            sizes = _whole_sizes(self.sizes[at[0]], len(expected), random)
            total = expected[:, at].sum(axis=1, keepdims=True)
            simulated[:, at] = total * random.multinomial(sizes, shares) / sizes[:, None]
        return simulated


def proportions(values: np.ndarray) -> np.ndarray:
    """Values over their sum along the last axis, with none quite zero."""
    positive = np.maximum(values, _LEAST_PROPORTION)
    return positive / positive.sum(axis=-1, keepdims=True)


def _dirichlet(alpha: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """By logarithms, since a gamma variate of a tiny shape underflows to zero."""
    logs = np.log(random.standard_gamma(alpha + 1)) - random.exponential(size=alpha.shape) / alpha
    return proportions(np.exp(logs - logs.max(axis=-1, keepdims=True)))


def _whole_sizes(size: float, count: int, random: np.random.Generator) -> np.ndarray:
    """The whole number below or above, so that 1 / n, and with it the variance, is right."""
    below = max(1, int(size))
    chance_of_above = (1 / below - 1 / size) * below * (below + 1)
    return below + (random.random(count) < chance_of_above)


def series_of(fit: Fit) -> Iterator[Series]:
    """Each data set whose errors are of a known form. Other tools leave some columns empty."""
    stated = dict(table("datasets", fit.tables.get("datasets", []))["dataset", "likelihood"].rows())
    fits = table("fits", fit.tables.get("fits", [])).with_row_index("row")
    for cells in fits.drop_nulls(["observed", "expected"]).partition_by("dataset"):
        label, kind = cells["dataset"][0], cells["kind"][0]
        likelihood = stated.get(label) or ("lognormal" if cells["n"].has_nulls() else "multinomial")
        from_cv = (pl.col("cv") ** 2).log1p().sqrt() if likelihood in _LOGNORMAL else None
        cells = cells.with_columns(
            pl.col("used").fill_null(True),
            pl.coalesce("sample", "year").alias("sample"),
            pl.coalesce("dispersion", from_cv).alias("dispersion"),
        )
        needed = ["n"] * (likelihood in _COUNTED) + ["dispersion"] * (likelihood != "multinomial")
        if likelihood in _LOGNORMAL + _COUNTED and not any(cells[c].has_nulls() for c in needed):
            yield Series(label, kind, likelihood, cells)
