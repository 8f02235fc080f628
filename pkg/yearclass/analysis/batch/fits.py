"""A fit as a job."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from yearclass.analysis.batch.job import ALLOWANCE, Allowance, Job, digest
from yearclass.analysis.diagnosis import diagnose, diagnose_chains
from yearclass.analysis.health import converged
from yearclass.models.base import Model
from yearclass.models.fitting import estimate
from yearclass.models.provenance import fit_identity
from yearclass.results.fit import Fit


def fitted(model: Model, method: str, start: Mapping[str, float] | None = None) -> Fit:
    """The fit, with its chains judged, on as many cores as this job is allowed."""
    cores, progress = ALLOWANCE.get(Allowance())
    return diagnose_chains(estimate(model, method, start, progress, cores))


def reduced(fit: Fit, keep: Sequence[str]) -> Fit:
    """Only these tables, with `converged` in the provenance in place of the diagnostics."""
    facts = {key: value for key, value in fit.provenance.items() if key != "program_source"}
    tables = {name: fit.tables[name] for name in keep if name in fit.tables}
    return Fit(tables, None, facts | {"converged": converged(fit)})


def _fit(
    model: Model, method: str, start: Mapping[str, float] | None, keep: Sequence[str] | None
) -> Fit:
    fit = fitted(model, method, start)
    return diagnose(fit) if keep is None else reduced(fit, keep)


def job_key(model: Model, method: str, *more: object) -> str:
    """The key of a job that fits this model, and depends on `more` besides."""
    return digest(fit_identity(model, method), more)


def fit_job(
    name: str,
    model: Model,
    method: str,
    start: Mapping[str, float] | None = None,
    keep: Sequence[str] | None = None,
) -> Job:
    """A job that gives the whole fit with its diagnostics, or just the tables to `keep`."""
    return Job(name, _fit, (model, method, start, keep), job_key(model, method, keep))
