"""Refits with the last years taken off, and Mohn's rho."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

from yearclass.analysis.batch import Job, fit_job
from yearclass.analysis.batch.fits import reduced
from yearclass.analysis.headline import ESTIMATE
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import unconverged
from yearclass.analysis.study import Findings, Study, has_years, settings_of
from yearclass.errors import InputError, YearclassError
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.models.provenance import is_current
from yearclass.results.fit import Fit

_WITH_RHO = (
    "b0",
    "ssb",
    "depletion",
    "biomass",
    "recruitment",
    "exploitation",
    "fishing_mortality",
)
_KEPT = ("quantities",)


def check_peels(model: Model, name: str) -> None:
    """Raise unless the model can lose as many years as the study of this name asks."""
    peels, (first, last) = settings_of(model, name).peels, model.about()["years"]
    key, problem = (name, "peels"), model.project.problem
    if peels >= last - first:
        message = f"{peels} peels leave too little of the years {first} to {last}."
        raise InputError(problem(key, message, "Ask for fewer."))
    try:
        deepest = model.varied(peel=peels, hindcast=name == "hindcast")
    except InputError as error:
        message = f"With {peels} years taken off: {error.problems[0].message}"
        raise InputError(problem(key, message, "Ask for fewer.")) from None
    if not deepest.observations.sets:
        raise InputError(problem(key, f"{peels} peels leave no data.", "Ask for fewer."))


def _name(peel: int) -> str:
    return f"retrospective peel {peel}"


def _jobs(model: Model, fit: Fit) -> list[Job]:
    settings = settings_of(model, "retrospective")
    jobs = [
        fit_job(_name(peel), model.varied(peel=peel), settings.method, values_of(fit), _KEPT)
        for peel in range(1, settings.peels + 1)
    ]
    if settings.method == "mcmc" and not is_current(fit.provenance, model, "mcmc"):
        jobs.insert(0, fit_job(_name(0), model, "mcmc", None, _KEPT))
    return jobs


def mohns_rho(peels: pl.DataFrame) -> pl.DataFrame:
    """The mean over peels of (peel - full) / full, each taken in the peel's last year."""
    final = pl.col("year").is_null() | (pl.col("year") == pl.col("last_year"))
    full = peels.filter(peel=0).select("quantity", "year", full="estimate")
    pairs = peels.filter(pl.col("peel") > 0, final, pl.col("quantity").is_in(_WITH_RHO)).join(
        full.filter(pl.col("full") != 0),
        ["quantity", "year"],
        nulls_equal=True,
        maintain_order="left",
    )
    rho = (pl.col("estimate") / pl.col("full") - 1).mean()
    return table(
        "mohns_rho", pairs.group_by("quantity", maintain_order=True).agg(rho=rho, peels=pl.len())
    )


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    settings, last = settings_of(model, "retrospective"), model.about()["years"][1]
    sampled = settings.method == "mcmc"
    if not sampled:
        whole = Fit(fit.tables, None, {"converged": fit.provenance["mode"]["converged"]})
    elif is_current(fit.provenance, model, "mcmc"):
        whole = reduced(fit, _KEPT)
    elif _name(0) in results:
        whole = results[_name(0)]
    else:
        raise YearclassError("The fit to all the years failed, so there is nothing to compare.")
    fits, parts = {_name(0): whole, **results}, []
    for peel in range(settings.peels + 1):
        if found := fits.get(_name(peel)):
            rows = found.table("quantities").with_columns(
                peel=peel,
                last_year=last - peel,
                estimate=ESTIMATE if sampled else "mode",
                converged=found.provenance["converged"],
            )
            parts.append(rows if sampled else rows.drop("lower", "upper"))
    peels = table("retrospective", *parts)
    return Findings({"retrospective": peels, "mohns_rho": mohns_rho(peels)}, unconverged(fits))


RETROSPECTIVE = Study(
    "retrospective",
    "Retrospective analysis",
    ("retrospective", "mohns_rho"),
    _collect,
    _jobs,
    check=lambda model: check_peels(model, "retrospective"),
    applies=has_years,
)
