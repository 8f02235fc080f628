"""Everything that can be said of a fit without fitting again."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl
from threadpoolctl import threadpool_limits

from yearclass.analysis.agreement.tables import agreement_tables
from yearclass.analysis.convergence.tables import convergence_tables, sampler_table
from yearclass.analysis.loo import LEAST_DRAWS, loo_points
from yearclass.analysis.monitored import monitored
from yearclass.analysis.sensitivity import correlations, prior_sensitivity
from yearclass.results.fit import Fit, extended


def _adding(fit: Fit, tables: Mapping[str, pl.DataFrame]) -> Fit:
    return extended(fit, {k: v for k, v in tables.items() if k == "fits" or k not in fit.tables})


def diagnose_chains(fit: Fit) -> Fit:
    """The fit with just the tables that its verdict needs."""
    if "convergence" in fit.tables or not (draws := monitored(fit)):
        return fit
    return _adding(fit, convergence_tables(draws) | sampler_table(fit))


def diagnose(fit: Fit) -> Fit:
    """The fit with its residuals, predictive checks, convergence, correlations and sensitivity.

    It adds what the fit's tables and draws allow, and keeps any of these that it has already.
    """
    with threadpool_limits(1):
        tables = agreement_tables(fit)
        if draws := monitored(fit):
            tables["correlations"] = correlations(draws)
            if draws.values[0].size >= LEAST_DRAWS:
                tables |= prior_sensitivity(fit, draws) | loo_points(fit)
        return _adding(diagnose_chains(fit), tables)
