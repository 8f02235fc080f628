"""Residuals of cells, and of the mean age or length of each sample."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import polars as pl

from yearclass.analysis.agreement.one_step import one_step_ahead
from yearclass.analysis.agreement.series import Series, proportions

_NORMAL_95 = 1.959964


class Means(NamedTuple):
    """The mean age or length `[..., sample]`, and the standard error of the observed one."""

    observed: np.ndarray
    expected: np.ndarray
    se: np.ndarray

    @property
    def residual(self) -> np.ndarray:
        """Observed less expected, over the standard error."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return _finite((self.observed - self.expected) / self.se)


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, np.nan)


def pearson(
    series: Series, observed: np.ndarray, expected: np.ndarray, dispersion: np.ndarray
) -> np.ndarray:
    """Observed less expected, over the s.d. of the observation."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return _finite((observed - expected) / np.sqrt(series.variance(expected, dispersion)))


def normalised(observed: np.ndarray, expected: np.ndarray, log_sd: np.ndarray) -> np.ndarray:
    """A lognormal's error on the log scale. The expected value is its mean, as in CASAL."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return _finite(np.log(observed / expected) / log_sd + log_sd / 2)


def cell_residuals(series: Series, random: np.random.Generator) -> dict[str, np.ndarray]:
    """Each kind of residual, with NaN where it is not defined."""
    observed, expected, dispersion = map(series.column, ("observed", "expected", "dispersion"))
    if series.counted:
        normal, ahead = np.full((2, len(observed)), np.nan)
        for at in series.samples:
            beta = None if series.likelihood == "multinomial" else dispersion[at[0]]
            ahead[at] = one_step_ahead(series.sizes[at] * observed[at], expected[at], beta, random)
    else:
        normal = ahead = normalised(observed, expected, dispersion)
    scaled = pearson(series, observed, expected, dispersion)
    return {"pearson": scaled, "normalised": normal, "osa": ahead}


def means(
    series: Series, observed: np.ndarray, expected: np.ndarray, dispersion: np.ndarray
) -> Means:
    """Of a composition, over all the categories of each sample."""
    sizes = series.effective_sizes(dispersion) if series.counted else None
    parts = []
    for at in series.samples:
        classes, shares = series.classes[at], proportions(expected[..., at])
        mean = shares @ classes
        squares = (classes - mean[..., None]) ** 2
        if sizes is None:
            variance = (squares * series.variance(shares, dispersion[..., at])).sum(axis=-1)
        else:
            variance = (squares * shares).sum(axis=-1) / sizes[..., at[0]]
        seen = np.where(
            observed[..., at].any(axis=-1), proportions(observed[..., at]) @ classes, np.nan
        )
        parts.append((seen, mean, np.sqrt(variance)))
    return Means(*(np.stack(part, axis=-1) for part in zip(*parts, strict=True)))


def sample_keys(series: Series) -> pl.DataFrame:
    """The `year`, `category`, `n` and `used` of each sample."""
    category = pl.when(pl.col("category").n_unique() == 1).then(pl.col("category").first())
    return (
        series.cells.group_by("sample", maintain_order=True)
        .agg(pl.col("dataset", "kind", "year", "n").first(), category, pl.col("used").any())
        .drop("sample")
    )


def composition_means(series: Series) -> pl.DataFrame:
    """A composition's rows of the table of that name."""
    found = means(series, *map(series.column, ("observed", "expected", "dispersion")))
    columns = found._asdict() | {
        "lower": found.expected - _NORMAL_95 * found.se,
        "upper": found.expected + _NORMAL_95 * found.se,
        "residual": found.residual,
    }
    return sample_keys(series).with_columns(pl.Series(k, v) for k, v in columns.items())


def through_time(
    series: Series, observed: np.ndarray, expected: np.ndarray, dispersion: np.ndarray
) -> np.ndarray:
    """A residual for each used sample, by category and then year: an index's, or a mean's."""
    if series.is_composition:
        keys, values = sample_keys(series), means(series, observed, expected, dispersion).residual
    else:
        keys, values = series.cells, normalised(observed, expected, dispersion)
    order = keys.with_row_index("at").filter("used").sort("category", "year", maintain_order=True)
    return values[..., order["at"].to_numpy()]
