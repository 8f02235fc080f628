"""The `convergence`, `convergence_groups` and `sampler` tables."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl

from yearclass.analysis.convergence.single_chain import autocovariances, geweke, heidelberger_welch
from yearclass.analysis.monitored import Monitored
from yearclass.analysis.schemas import table
from yearclass.engines.targets import LEAST_DRAWS
from yearclass.results.fit import Fit

_LAGS = (1, 5, 10)
_HALFWIDTH = 0.02
"""Gilbert and Dunn's limit for the half-width, as a share of the mean. coda's default is 0.1."""
_GEWEKE_LIMIT = 1.959964
_LEAST_FOR_ONE_CHAIN = 30
"""With fewer draws, the first tenth of a chain is too short to have a spectrum."""


@np.errstate(divide="ignore", invalid="ignore")
def _between_chains(values: np.ndarray) -> dict[str, np.ndarray]:
    # ArviZ takes a second or more to import, and a fit that stops at the mode has no need of it.
    from arviz_stats.base import array_stats

    half = values.shape[2] // 2
    # ArviZ gives no R-hat for a single chain, so its halves are compared.
    halves = np.hstack([values[..., :half], values[..., -half:]])
    return {
        "rhat": array_stats.rhat(values if values.shape[1] > 1 else halves),
        "ess_bulk": array_stats.ess(values, method="bulk"),
        "ess_tail": array_stats.ess(values, method="tail", prob=(0.05, 0.95)),
        "mcse_mean": array_stats.mcse(values, method="mean"),
        "mcse_median": array_stats.mcse(values, method="median"),
    }


@np.errstate(divide="ignore", invalid="ignore")
def _within_chains(values: np.ndarray) -> dict[str, np.ndarray]:
    shape, chains = values.shape[:2], values.reshape(-1, values.shape[2])
    scores = geweke(chains).reshape(shape)
    welch = heidelberger_welch(chains, _HALFWIDTH)
    covariances = autocovariances(chains, max(_LAGS))
    by_chain = {
        "geweke_pass": np.abs(scores) < _GEWEKE_LIMIT,
        "stationarity_pass": welch.stationary,
        "halfwidth_pass": welch.halfwidth_passed,
        **{f"autocorrelation_{lag}": covariances[:, lag] / covariances[:, 0] for lag in _LAGS},
    }
    worst = scores[np.arange(len(scores)), np.abs(scores).argmax(axis=1)]
    return {"geweke_z": worst} | {k: v.reshape(shape).mean(axis=1) for k, v in by_chain.items()}


def convergence_tables(draws: Monitored) -> dict[str, pl.DataFrame]:
    """`convergence` and its summary by group. Chains that are too short get empty columns."""
    length = draws.values.shape[2]
    columns: dict[str, np.ndarray] = {}
    if length >= LEAST_DRAWS:
        # ArviZ takes draws that span less than 1e-15 for a constant, as a tiny q's might.
        scale = 2 ** np.round(np.log2(draws.values.std(axis=(1, 2))))
        columns |= _between_chains(draws.values / scale[:, None, None])
        columns |= {name: columns[name] * scale for name in ("mcse_mean", "mcse_median")}
    if length >= _LEAST_FOR_ONE_CHAIN:
        columns |= _within_chains(draws.values)
    rows = table("convergence", draws.keys.with_columns(pl.Series(*c) for c in columns.items()))
    groups = rows.group_by("group", maintain_order=True).agg(
        pl.col("rhat").max(),
        pl.col("^.*_pass$").mean(),
        parameters=pl.len(),
        ess=pl.min_horizontal("ess_bulk", "ess_tail").min(),
    )
    return {"convergence": rows, "convergence_groups": table("convergence_groups", groups)}


def sampler_table(fit: Fit) -> dict[str, pl.DataFrame]:
    """`sampler`, a row for each chain, if the fit was sampled by NUTS."""
    if fit.draws is None or "sample_stats" not in fit.draws.children:
        return {}
    stats = {name: v.to_numpy() for name, v in fit.draws["sample_stats"].data_vars.items()}
    if not stats.keys() >= {"diverging", "energy", "tree_depth", "n_steps"}:
        return {}
    chains, draws = stats["energy"].shape
    columns: dict[str, Any] = {
        "chain": np.arange(1, chains + 1),
        "draws": np.full(chains, draws),
        "divergences": stats["diverging"].sum(axis=1),
        "step_size": stats["step_size"][:, -1],
        "mean_steps": stats["n_steps"].mean(axis=1),
        "acceptance": stats["acceptance_rate"].mean(axis=1),
    }
    if deepest := fit.provenance.get("sampling", {}).get("max_depth"):
        columns["max_depth_hits"] = (stats["tree_depth"] >= deepest).sum(axis=1)
    if draws >= LEAST_DRAWS:
        from arviz_stats.base import array_stats

        columns["e_bfmi"] = np.ravel(array_stats.bfmi(stats["energy"]))
    return {"sampler": table("sampler", columns)}
