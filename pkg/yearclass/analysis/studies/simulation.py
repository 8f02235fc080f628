"""Refits to data that are simulated from the model, for bias and coverage."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import polars as pl

from yearclass.analysis.agreement.series import series_of
from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key
from yearclass.analysis.headline import headline_rows
from yearclass.analysis.health import converged
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import check_value, unconverged
from yearclass.analysis.studies.effective_prior import prior_job
from yearclass.analysis.study import Findings, Study, has_years, settings_of
from yearclass.errors import YearclassError
from yearclass.models.base import Model
from yearclass.models.fitting import evaluate, values_of
from yearclass.results.fit import Fit

_NAME = "simulation"


def simulated_data(truth: Fit, random: np.random.Generator) -> dict[str, np.ndarray]:
    """New observations of each data set, in the same years and with the same errors."""
    return {
        series.label: series.simulate(
            series.column("expected")[None], series.column("dispersion")[None], random
        )[0]
        for series in series_of(truth)
    }


def _values(fit: Fit) -> dict[str, float]:
    """The parameters and the headline quantities at the mode."""
    return dict(headline_rows(fit)["name", "mode"].rows()) | values_of(fit)


def _replicate(model: Model, values: Mapping[str, float], number: int) -> Fit:
    settings, truth = settings_of(model, _NAME), evaluate(model, values)
    random = np.random.default_rng([model.project.spec.fit.seed, number])
    # The search begins where the project's own does, and so knows nothing of the truth.
    fit = fitted(model.varied(observed=simulated_data(truth, random)), settings.method)
    true_values, rows = _values(truth), []
    for name, mode in _values(fit).items():
        row = {"parameter": name, "truth": true_values[name], "estimate": mode}
        if fit.draws is not None and np.ptp(draws := fit.samples(name)) > 0:
            tail = (1 - settings.level) / 2
            lower, median, upper = np.quantile(draws, [tail, 0.5, 1 - tail])
            rank = np.mean(draws < true_values[name])
            row |= {"estimate": median, "lower": lower, "upper": upper, "rank": rank}
        rows.append(row | {"replicate": number, "converged": converged(fit)})
    return Fit({_NAME: table(_NAME, rows)}, None, {"converged": rows[0]["converged"]})


def _truths(model: Model, basis: Fit) -> list[dict[str, float]]:
    settings = settings_of(model, _NAME)
    count = settings.replicates
    if settings.truth == "prior":
        draws = values_of(basis, count)
        truths = [
            dict(zip(draws, row, strict=True)) for row in np.transpose([*draws.values()]).tolist()
        ]
        if len(truths) < count:
            raise YearclassError(
                f"There are {len(truths)} draws from the priors for {count} replicates. Raise "
                "`draws` in [effective_prior]."
            )
    elif settings.truth == "fit":
        truths = [values_of(basis)] * count
    else:
        truths = [
            {p.role.name: p.value for p in model.parameters.all if p.free and p.start_given}
        ] * count
    return [truth | settings.values for truth in truths]


def _jobs(model: Model, basis: Fit) -> list[Job]:
    settings, seed = settings_of(model, _NAME), model.project.spec.fit.seed
    return [
        Job(
            f"simulation replicate {number}",
            _replicate,
            (model, truth, number),
            job_key(model, settings.method, seed, number, truth, settings.level),
        )
        for number, truth in enumerate(_truths(model, basis), start=1)
    ]


def summarise(replicates: pl.DataFrame, level: float) -> pl.DataFrame:
    """Relative errors and coverage by parameter. Refits that did not converge are counted too."""
    truth = pl.col("truth")
    error = pl.when(truth != 0).then((pl.col("estimate") - truth) / truth.abs())
    inside = truth.is_between(pl.col("lower"), pl.col("upper"))
    sampled = inside.is_not_null().any()
    rows = replicates.group_by("parameter", maintain_order=True).agg(
        replicates=pl.len(),
        bias=error.mean(),
        median_error=error.median(),
        rmse=(error**2).mean().sqrt(),
        level=pl.when(sampled).then(level),
        covered=pl.when(sampled).then(inside.sum()),
        coverage=inside.mean(),
    )
    return table("simulation_summary", rows)


def _collect(model: Model, basis: Fit, results: Mapping[str, Fit]) -> Findings:
    settings = settings_of(model, _NAME)
    rows = table(_NAME, *(result.table(_NAME) for result in results.values()))
    warnings = unconverged(results)
    if settings.truth == "prior":
        warnings += [f"In drawing from the priors: {text}" for text in basis.provenance["warnings"]]
    return Findings({_NAME: rows, "simulation_summary": summarise(rows, settings.level)}, warnings)


def _check(model: Model) -> None:
    for name, value in settings_of(model, _NAME).values.items():
        check_value(model, (_NAME, "values", name), name, value)


def _basis(model: Model, fit: Fit) -> Job | None:
    return prior_job(model, fit) if settings_of(model, _NAME).truth == "prior" else None


SIMULATION = Study(
    _NAME,
    "Simulation test",
    (_NAME, "simulation_summary"),
    _collect,
    _jobs,
    basis=_basis,
    check=_check,
    applies=has_years,
    also=("effective_prior",),
)
