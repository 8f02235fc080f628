"""MCMC with the likelihood off: what the priors, bounds and penalties say together."""

from __future__ import annotations

from collections.abc import Mapping

import xarray as xr

from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key
from yearclass.analysis.headline import NAME
from yearclass.analysis.health import chain_findings
from yearclass.analysis.schemas import table
from yearclass.analysis.study import Findings, Study
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit

_NAME = "effective prior"


def _sample(model: Model, start: Mapping[str, float]) -> Fit:
    fit = fitted(model, "mcmc", start)
    assert fit.draws is not None
    tables = {name: fit.table(name) for name in ("parameters", "quantities")}
    # The mode of a flat prior means nothing, so only the chains are judged.
    warnings = [finding.text for finding in chain_findings(fit)]
    draws = xr.DataTree.from_dict({"posterior": fit.draws["posterior"].to_dataset()})
    return Fit(tables, draws, {"warnings": warnings})


def prior_job(model: Model, fit: Fit) -> Job:
    """Draws from the effective prior. What the fit holds fixed for MCMC is held there too."""
    start = values_of(fit)
    held = {p.role.name: start[p.role.name] for p in model.parameters.all if p.fixed_for_mcmc}
    unseeing = model.varied(likelihood=False, fixed=held)
    return Job(_NAME, _sample, (unseeing, start), job_key(unseeing, "mcmc"))


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    prior = results[_NAME]
    quantities = prior.table("quantities").with_columns(parameter=NAME)
    rows = table("effective_prior", prior.table("parameters"), quantities)
    tables = {"effective_prior": rows.unique("parameter", keep="first", maintain_order=True)}
    return Findings(tables, prior.provenance["warnings"], draws=prior.draws)


EFFECTIVE_PRIOR = Study(
    "effective_prior",
    "Effective priors",
    ("effective_prior",),
    _collect,
    lambda model, fit: [prior_job(model, fit)],
)
