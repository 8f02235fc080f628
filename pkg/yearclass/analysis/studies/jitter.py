"""Searches for the mode from scattered starts, to see whether the fit's is the best."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import polars as pl

from yearclass.analysis.batch import Job
from yearclass.analysis.batch.fits import fitted, job_key, reduced
from yearclass.analysis.headline import headline_estimates
from yearclass.analysis.schemas import table
from yearclass.analysis.studies.common import BETTER, total, unconverged
from yearclass.analysis.study import Findings, Study, settings_of
from yearclass.errors import YearclassError
from yearclass.models.base import Model
from yearclass.models.fitting import values_of
from yearclass.results.fit import Fit, extended

_MARGIN = 0.02
"""How far in from a bound the scatter is centred, since none would move a value that is on one."""
_TRIES = 10


def _name(start: int) -> str:
    return f"jitter start {start}"


def _search(model: Model, mode: Mapping[str, float], spread: float, number: int) -> Fit:
    parameters, random = (
        model.parameters,
        np.random.default_rng([model.project.spec.fit.seed, number]),
    )
    centre = parameters.transform.unbounded(parameters.free_values(mode), _MARGIN)
    for left in reversed(range(_TRIES)):
        values = parameters.transform.values(random.normal(centre, spread))
        start = dict(zip(parameters.free_names, values.tolist(), strict=True))
        try:
            fit = fitted(model, "mode", start)
        except YearclassError:
            # The model cannot be evaluated there.
            if not left:
                raise
        else:
            break
    return extended(reduced(fit, ("objective", "parameters", "quantities")), {}, initial=start)


def _jobs(model: Model, fit: Fit) -> list[Job]:
    settings, seed = settings_of(model, "jitter"), model.project.spec.fit.seed
    return [
        Job(
            _name(start),
            _search,
            (model, values_of(fit), settings.spread, start),
            job_key(model, "mode", seed, settings.spread, start),
        )
        for start in range(1, settings.starts + 1)
    ]


def _collect(model: Model, fit: Fit, results: Mapping[str, Fit]) -> Findings:
    starts = range(1, settings_of(model, "jitter").starts + 1)
    found = {start: results[_name(start)] for start in starts if _name(start) in results}
    changes = {start: total(other) - total(fit) for start, other in found.items()}
    ends, values = [], []
    for start, other in found.items():
        end = {"start": start, "objective": total(other), "change": changes[start]}
        rows = pl.DataFrame(end | {"converged": other.provenance["converged"]})
        ends.append(
            rows.join(
                headline_estimates(other, start=start), "start", "left", maintain_order="right_left"
            )
        )
        values += [
            {
                "start": start,
                "parameter": k,
                "initial": other.provenance["initial"].get(k),
                "estimate": v,
            }
            for k, v in values_of(other).items()
        ]
    warnings, best = unconverged(results), min(changes, key=changes.__getitem__)
    if changes[best] < -BETTER:
        warnings.append(
            f"Start {best} ended {-changes[best]:.2f} below the fit's objective, so the fit's mode "
            "is not the best. Start the fit from its values in the `jitter_parameters` table."
        )
    same = sum(abs(change) <= BETTER for change in changes.values())
    tables = {
        "jitter": table("jitter", *ends),
        "jitter_parameters": table("jitter_parameters", values),
    }
    return Findings(
        tables, warnings, [f"{same} of {len(found)} starts led back to the fit's mode."]
    )


JITTER = Study("jitter", "Jittered starts", ("jitter", "jitter_parameters"), _collect, _jobs)
