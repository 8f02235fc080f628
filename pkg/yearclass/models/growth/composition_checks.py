"""How well the age-at-length model follows its samples: fitted values and Bayesian p-values."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from yearclass.models.base import Outputs
from yearclass.models.growth.likelihood import Discrepancies, evenly
from yearclass.results.tables import table

if TYPE_CHECKING:
    from yearclass.models.growth.age_at_length import AgeAtLength

AGES, LENGTHS = "age at length", "lengths"
_DRAWS = 300


def _expected(data: AgeAtLength, samples: pl.DataFrame, outputs: Outputs) -> np.ndarray:
    """`[draw, sample, cell]` for samples of one sex and kind."""
    shape, sex = (len(outputs["objective"]), len(data.model.sexes)), samples["sex"][0]
    key = outputs["length_given_age"].reshape(*shape, len(data.ages), -1)[:, sex]
    shares = outputs["age_shares"].reshape(*shape, -1, len(data.ages))[:, sex]
    shares = shares[:, samples["year"].to_numpy()]
    if samples["kind"][0] == LENGTHS:
        joint = shares @ key
    else:
        joint = shares * key.transpose(0, 2, 1)[:, samples["given"].to_numpy()]
        joint = joint if data.misreading is None else joint @ data.misreading.T
    return joint / joint.sum(axis=2, keepdims=True)


def _simulated(
    samples: pl.DataFrame, expected: np.ndarray, outputs: Outputs, random: np.random.Generator
) -> np.ndarray:
    """Proportions in new samples of the same sizes."""
    n, slot = samples["n"].to_numpy(), samples["slot"].to_numpy()
    chances, dispersed = expected.copy(), slot >= 0
    omega = np.exp(outputs["parameter_values"][:, slot[dispersed]])
    alpha = omega[..., None] * expected[:, dispersed] + 1e-200
    # Gamma variates with a tiny shape underflow, so they are made as logarithms.
    logs = np.log(random.gamma(alpha + 1)) - random.standard_exponential(alpha.shape) / alpha
    chances[:, dispersed] = np.exp(logs - logs.max(axis=2, keepdims=True))
    return random.multinomial(n, chances / chances.sum(axis=2, keepdims=True)) / n[:, None]


def _observed(data: AgeAtLength, samples: pl.DataFrame, width: int) -> np.ndarray:
    counts = np.zeros((data.samples.height, width))
    cells = data.cells.filter(kind=samples["kind"][0])
    counts[cells["sample"], cells["cell"]] = cells["count"]
    return counts[samples["index"]] / samples["n"].to_numpy()[:, None]


def _check(
    checks: Discrepancies, keys: pl.DataFrame, observed: np.ndarray, simulated: np.ndarray
) -> None:
    """Frobenius norms of residuals `[draw, sample, cell]`: over all years, or for ages in each."""
    squares = [(residuals**2).sum(axis=2) for residuals in (observed, simulated)]
    about = keys.select("dataset", "kind", "category").row(0, named=True)
    years = keys["year"].unique().sort().to_list() if about["kind"] == AGES else [None]
    for year in years:
        rows = slice(None) if year is None else (keys["year"] == year).to_numpy()
        norms = (np.sqrt(part[:, rows].sum(axis=1)) for part in squares)
        checks.add(*norms, **about, year=year, statistic="Frobenius norm")


def agreement(
    data: AgeAtLength, at_mode: Outputs, draws: Outputs | None, random: np.random.Generator
) -> dict[str, pl.DataFrame]:
    """`fits`, of the proportion in each length class and of its mean age, and the checks."""
    checks, fits = Discrepancies(), []
    draws = evenly(draws, _DRAWS) if draws else None
    for samples in data.samples.with_row_index().partition_by("sex", "kind"):
        keys, mode = data.keys(samples), _expected(data, samples, at_mode)
        observed = _observed(data, samples, mode.shape[2])
        values = {"observed": observed[None], "expected_mode": mode, "expected": mode}
        if draws:
            expected = values["expected"] = _expected(data, samples, draws)
            simulated = values["predictive"] = _simulated(samples, expected, draws, random)
            _check(checks, keys, observed - expected, simulated - expected)
        if samples["kind"][0] == AGES:
            values = {name: shares @ data.ages for name, shares in values.items()}
        else:
            values = {name: shares.reshape(len(shares), -1) for name, shares in values.items()}
            lengths = pl.DataFrame({"length": data.classes.lower})
            keys = keys.drop("length").join(lengths, how="cross", maintain_order="left_right")
        columns = {n: values[n].mean(axis=0) for n in ("observed", "expected", "expected_mode")}
        for name in ("expected", "predictive") if draws else ():
            ends = np.quantile(values[name], [0.025, 0.975], axis=0)
            columns |= {f"{name}_lower": ends[0], f"{name}_upper": ends[1]}
        fits.append(keys.with_columns(*(pl.Series(*c) for c in columns.items()), used=True))
    return {"fits": table("fits", *fits)} | checks.tables()
