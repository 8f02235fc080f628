"""Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari et al. 2017).

What is left out is one sample: a year of an index, or a year of a composition.
"""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from scipy.special import logsumexp

from yearclass.analysis.schemas import table
from yearclass.results.fit import Fit

LEAST_DRAWS = 100
"""With fewer in all, importance sampling has no tail to fit."""
_CLEAR_DIFFERENCE = 4
"""Below this, the standard error of a difference is itself unreliable (Sivula et al. 2020)."""


@np.errstate(all="ignore")
def _point(log_density: np.ndarray) -> tuple[float, float, float]:
    """The elpd, effective number of parameters and Pareto k of one sample's `[chain, draw]`."""
    from arviz_stats.base import array_stats

    efficiency = array_stats.ess(np.exp(log_density - log_density.max()), method="mean")
    try:
        relative = float(np.nan_to_num(efficiency / log_density.size, nan=1.0))
        elpd, shape, penalty = array_stats.loo(log_density, r_eff=relative)
    except ValueError:
        # Its density is the same in every draw of the tail, so that there is nothing to smooth.
        elpd, shape = np.log(log_density.size) - logsumexp(-log_density), np.nan
        penalty = logsumexp(log_density) - np.log(log_density.size) - elpd
    return float(elpd), float(penalty), float(shape)


def loo_points(fit: Fit) -> dict[str, pl.DataFrame]:
    """`loo_points`, if the fit has enough draws of its pointwise log-likelihood."""
    if fit.draws is None or "log_likelihood" not in fit.draws.children:
        return {}
    rows = []
    for label, variable in fit.draws["log_likelihood"].data_vars.items():
        values = variable.to_numpy()
        if variable.ndim != 3 or values[..., 0].size < LEAST_DRAWS:
            return {}
        for at, sample in enumerate(variable[variable.dims[-1]].to_numpy()):
            elpd, penalty, shape = _point(values[..., at])
            point = {"elpd": elpd, "p_loo": penalty, "pareto_k": shape}
            rows.append({"dataset": label, "sample": str(sample), **point})
    return {"loo_points": table("loo_points", rows)}


def _data(fit: Fit) -> str:
    """Equal for fits whose densities are of the same observations.

    A sample size is part of the data: it sets the counts whose probability is taken.
    """
    text = fit.table("loo_points").select("dataset", "sample").sort(pl.all()).write_csv()
    if "fits" in fit.tables:
        cells = fit.table("fits").filter("used")
        cells = cells.select("dataset", "year", "category", "age", "length", "observed", "n")
        text += cells.sort(pl.all()).write_csv(float_scientific=True, float_precision=8)
    return hashlib.sha256(text.encode()).hexdigest()


def _standard_error(pointwise: np.ndarray) -> float:
    return float(np.sqrt(len(pointwise) * pointwise.var(ddof=1))) if len(pointwise) > 1 else np.nan


def _row(fit: Fit, points: pl.DataFrame, best: np.ndarray, alone: bool) -> dict[str, Any]:
    assert fit.draws is not None
    sizes = fit.draws["log_likelihood"].sizes
    limit = min(0.7, 1 - 1 / np.log10(sizes["chain"] * sizes["draw"]))
    elpd, unreliable = points["elpd"].to_numpy(), int((points["pareto_k"] > limit).sum())
    difference, warnings = elpd - best, []
    if unreliable:
        warnings.append(
            f"{unreliable} of {len(elpd)} samples have a Pareto k above {limit:.2g}, so the "
            "estimate is unreliable, and probably too high."
        )
    if alone:
        warnings.append("No other run has the same data and sample sizes to compare it with.")
    elif 0 < -difference.sum() < max(_CLEAR_DIFFERENCE, 2 * _standard_error(difference)):
        warnings.append("The difference from the best run is too small to tell them apart.")
    return {
        "elpd": elpd.sum(),
        "se": _standard_error(elpd),
        "p_loo": points["p_loo"].sum(),
        "elpd_difference": None if alone else difference.sum(),
        "difference_se": None if alone else _standard_error(difference),
        "points": len(elpd),
        "unreliable": unreliable,
        "warning": " ".join(warnings),
    }


def compare_loo(fits: Mapping[str, Fit]) -> pl.DataFrame:
    """The `loo` table: runs in groups that have the same data, the best of each group first.

    Runs that were not sampled are left out.
    """
    groups: dict[str, dict[str, pl.DataFrame]] = {}
    for run, fit in fits.items():
        if "loo_points" in fit.tables:
            groups.setdefault(_data(fit), {})[run] = fit.table("loo_points").sort(
                "dataset", "sample"
            )
    rows = []
    for number, members in enumerate(groups.values(), start=1):
        ranked = sorted(members, key=lambda run: -members[run]["elpd"].sum())
        best = members[ranked[0]]["elpd"].to_numpy()
        rows += [
            {"run": run, "group": number, **_row(fits[run], members[run], best, len(ranked) == 1)}
            for run in ranked
        ]
    return table("loo", rows)
