"""Everything that can be said of a fit without fitting again."""

from __future__ import annotations

from threadpoolctl import threadpool_limits

from yearclass.analysis.agreement.tables import agreement_tables
from yearclass.analysis.convergence.tables import convergence_tables, sampler_table
from yearclass.analysis.loo import LEAST_DRAWS, loo_points
from yearclass.analysis.monitored import monitored
from yearclass.analysis.sensitivity import correlations, prior_sensitivity
from yearclass.results.fit import Fit, extended


def diagnose(fit: Fit) -> Fit:
    """The fit with its residuals, predictive checks, convergence, correlations and sensitivity.

    It adds what the fit's tables and draws allow, and keeps any of these that it has already.
    """
    with threadpool_limits(1):
        tables = agreement_tables(fit) | sampler_table(fit)
        if draws := monitored(fit):
            tables |= convergence_tables(draws) | {"correlations": correlations(draws)}
            if draws.values[0].size >= LEAST_DRAWS:
                tables |= prior_sensitivity(fit, draws) | loo_points(fit)
    return extended(fit, {k: v for k, v in tables.items() if k == "fits" or k not in fit.tables})
