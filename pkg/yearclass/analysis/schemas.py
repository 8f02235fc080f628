"""The columns of the tables that analyses make. `docs/diagnostics.md` says what they hold."""

from __future__ import annotations

from typing import Any

import polars as pl

from yearclass.results.tables import stacked

_TEXT, _WHOLE, _REAL, _FLAG = pl.String, pl.Int64, pl.Float64, pl.Boolean
_DATA_SET = {"dataset": _TEXT, "kind": _TEXT}
_QUANTITY = {"quantity": _TEXT, "year": _WHOLE, "estimate": _REAL}


def _reals(*names: str) -> dict[str, Any]:
    return dict.fromkeys(names, _REAL)


_PASSES = _reals("geweke_pass", "stationarity_pass", "halfwidth_pass")

SCHEMAS: dict[str, dict[str, Any]] = {
    "growth_models": {
        **dict.fromkeys(("run", "method", "sex", "parameter"), _TEXT),
        **_reals("estimate", "cv", "lower", "upper"),
        "converged": _FLAG,
    },
    "fixed_k": {
        "quantity": _TEXT,
        "age": _WHOLE,
        **_reals("median", "lower", "upper", "cv"),
        **_reals("fixed_median", "fixed_lower", "fixed_upper", "fixed_cv", "lost"),
    },
    "pooled": {
        "quantity": _TEXT,
        "year": _WHOLE,
        **_reals("median", "lower", "upper"),
        **_reals("fixed_median", "fixed_lower", "fixed_upper", "widening"),
    },
    "growth_refits": {"refit": _WHOLE, "name": _TEXT, "value": _REAL, "converged": _FLAG},
    "residuals": {
        **_DATA_SET,
        "residual": _TEXT,
        "n": _WHOLE,
        **_reals("mean", "sd", "sd_lower", "sd_upper"),
    },
    "composition_means": {
        **_DATA_SET,
        "year": _WHOLE,
        "category": _TEXT,
        **_reals("n", "observed", "expected", "se", "lower", "upper", "residual"),
        "used": _FLAG,
    },
    "runs_tests": {
        **_DATA_SET,
        "n": _WHOLE,
        "runs": _WHOLE,
        **_reals("expected_runs", "p_value"),
        "passed": _FLAG,
    },
    "predictive_checks": {**_DATA_SET, "statistic": _TEXT, "p_value": _REAL},
    "convergence": {
        "parameter": _TEXT,
        **_reals("rhat", "ess_bulk", "ess_tail", "mcse_mean", "mcse_median", "geweke_z"),
        **_PASSES,
        **_reals("autocorrelation_1", "autocorrelation_5", "autocorrelation_10"),
        "title": _TEXT,
        "group": _TEXT,
    },
    "convergence_groups": {
        "group": _TEXT,
        "parameters": _WHOLE,
        **_reals("rhat", "ess"),
        **_PASSES,
    },
    "sampler": {
        **dict.fromkeys(("chain", "draws", "divergences", "max_depth_hits"), _WHOLE),
        **_reals("step_size", "mean_steps", "acceptance", "e_bfmi"),
    },
    "correlations": {"first": _TEXT, "second": _TEXT, "correlation": _REAL},
    "prior_sensitivity": {
        "parameter": _TEXT,
        **_reals("prior", "likelihood"),
        "diagnosis": _TEXT,
        "main_prior": _TEXT,
        "title": _TEXT,
    },
    "loo_points": {"dataset": _TEXT, "sample": _TEXT, **_reals("elpd", "p_loo", "pareto_k")},
    "loo": {
        "run": _TEXT,
        "group": _WHOLE,
        **_reals("elpd", "se", "p_loo", "elpd_difference", "difference_se"),
        "points": _WHOLE,
        "unreliable": _WHOLE,
        "warning": _TEXT,
    },
    "scenarios": dict.fromkeys(("run", "setting", "base", "value", "why"), _TEXT),
    "profile": {
        "parameter": _TEXT,
        "value": _REAL,
        "component": _TEXT,
        "kind": _TEXT,
        **_reals("objective", "change"),
        "converged": _FLAG,
        "at_mode": _FLAG,
        "title": _TEXT,
    },
    "profile_quantities": {"parameter": _TEXT, "value": _REAL, **_QUANTITY},
    "retrospective": {
        "peel": _WHOLE,
        "last_year": _WHOLE,
        **_QUANTITY,
        **_reals("lower", "upper"),
        "converged": _FLAG,
    },
    "mohns_rho": {"quantity": _TEXT, "rho": _REAL, "peels": _WHOLE},
    "hindcast": {
        "dataset": _TEXT,
        "peel": _WHOLE,
        "last_year": _WHOLE,
        "year": _WHOLE,
        **_reals("observed", "expected"),
        "held_out": _FLAG,
        "scored": _FLAG,
        "naive": _REAL,
    },
    "mase": {"dataset": _TEXT, "n": _WHOLE, **_reals("mae", "naive_mae", "mase")},
    "effective_prior": {"parameter": _TEXT, **_reals("median", "lower", "upper")},
    "jitter": {"start": _WHOLE, **_reals("objective", "change"), "converged": _FLAG, **_QUANTITY},
    "jitter_parameters": {"start": _WHOLE, "parameter": _TEXT, **_reals("initial", "estimate")},
    "reweighting": {
        "iteration": _WHOLE,
        "dataset": _TEXT,
        **_reals("weight", "multiplier"),
        "years": _WHOLE,
        "converged": _FLAG,
    },
    "reweighting_quantities": {"iteration": _WHOLE, **_QUANTITY},
    "simulation": {
        "replicate": _WHOLE,
        "parameter": _TEXT,
        **_reals("truth", "estimate", "lower", "upper", "rank"),
        "converged": _FLAG,
    },
    "simulation_summary": {
        "parameter": _TEXT,
        "replicates": _WHOLE,
        **_reals("bias", "median_error", "rmse", "level"),
        "covered": _WHOLE,
        "coverage": _REAL,
    },
}


def table(name: str, *parts: pl.DataFrame | dict[str, Any] | list[dict[str, Any]]) -> pl.DataFrame:
    """The `parts` stacked, with just the columns of the named table."""
    return stacked(SCHEMAS[name], *parts).select(list(SCHEMAS[name]))
