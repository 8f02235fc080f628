"""Francis's (2011) method TA1.8: weights that make mean age or length vary as much as assumed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from yearclass.analysis.agreement.residuals import through_time
from yearclass.analysis.agreement.series import Series, series_of
from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key
from yearclass.analysis.headline import headline_estimates
from yearclass.analysis.schemas import table
from yearclass.analysis.study import Findings, Study, has_years, settings_of
from yearclass.errors import InputError, suggest
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit
from yearclass.wording import listed

_NAME = "reweighting"
_LEAST_SAMPLES = 3
_ENOUGH_SAMPLES = 8
"""With fewer, the variance on which a weight rests has a c.v. of over a half."""


def _weights(model: Model) -> dict[str, float]:
    """The present weight of each composition that is to be reweighted."""
    asked, key = settings_of(model, _NAME).datasets, (_NAME, "datasets")
    able = {
        data.label: float(data.weight)
        for data in model.observations.sets
        if data.settings.likelihood == "multinomial" and len(data.sample_labels()) >= _LEAST_SAMPLES
    }
    kind = f"multinomial composition with {_LEAST_SAMPLES} samples or more"
    for label in asked:
        if label not in able:
            raise InputError(
                model.project.problem(key, f'"{label}" is not a {kind}.', suggest(label, able))
            )
    if not able:
        raise InputError(model.project.problem(key[:1], f"There is no {kind}.", "Leave this out."))
    return {label: able[label] for label in asked or able}


def francis_multiplier(series: Series) -> tuple[float, int]:
    """What the sample sizes should be multiplied by, and from how many samples that follows."""
    residuals = through_time(series, *map(series.column, ("observed", "expected", "dispersion")))
    return float(1 / np.nanvar(residuals, ddof=1)), len(residuals)


def _iterate(model: Model, start: Mapping[str, float]) -> Fit:
    settings, weights = settings_of(model, _NAME), _weights(model)
    rows: list[dict[str, Any]] = []
    quantities, lost = [], []
    for iteration in range(settings.max_iterations + 1):
        fit = fitted(model.varied(weights=weights), "mode", start)
        found = {s.label: francis_multiplier(s) for s in series_of(fit) if s.label in weights}
        settled = all(abs(factor - 1) <= settings.tolerance for factor, _ in found.values())
        rows += [
            {"iteration": iteration, "dataset": label, "weight": weights[label]}
            | {"multiplier": factor, "years": samples, "converged": settled}
            for label, (factor, samples) in found.items()
        ]
        quantities.append(headline_estimates(fit, iteration=iteration))
        lost += [] if fit.provenance["mode"]["converged"] else [str(iteration)]
        if settled:
            break
        weights, start = (
            {k: weights[k] * factor for k, (factor, _) in found.items()},
            values_of(fit),
        )
    tables = {
        "reweighting": table("reweighting", rows),
        "reweighting_quantities": table("reweighting_quantities", *quantities),
    }
    warnings = [f"The mode was not found in iteration {listed(lost)}."] if lost else []
    return Fit(tables, None, {"warnings": warnings})


def _jobs(model: Model, fit: Fit) -> list[Job]:
    key = job_key(model, "mode", settings_of(model, _NAME).model_dump())
    return [Job(_NAME, _iterate, (model, values_of(fit)), key)]


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    rows, warnings = (
        results[_NAME].table("reweighting"),
        list(results[_NAME].provenance["warnings"]),
    )
    last, notes = rows.filter(iteration=rows["iteration"].max()), []
    if last["converged"].all():
        weights = listed(f"{w:.3g} for {label}" for label, w in last["dataset", "weight"].rows())
        notes.append(f"The weights settled at {weights}. To adopt one, give it as that `weight`.")
    else:
        warnings.append(
            f"The weights had not settled after {last['iteration'][0]} refits. Raise "
            "`max_iterations`, or leave a composition whose weight runs away out of `datasets`."
        )
    warnings += [
        f"The weight of {label} rests on only {samples} samples, and is imprecise."
        for label, samples in last["dataset", "years"].rows()
        if samples < _ENOUGH_SAMPLES
    ]
    return Findings(results[_NAME].tables, warnings, notes)


REWEIGHTING = Study(
    _NAME,
    "Francis reweighting",
    ("reweighting", "reweighting_quantities"),
    _collect,
    _jobs,
    check=_weights,
    applies=has_years,
)
