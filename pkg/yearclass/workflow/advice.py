"""Status, projections and yields as functions. `docs/advice.md` describes their tables."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl
from pydantic import ValidationError

from yearclass.advice.status import status_table
from yearclass.advice.studies import doubts
from yearclass.errors import YearclassError
from yearclass.results.fit import Fit
from yearclass.spec.advice import ReferencePoints
from yearclass.spec.project import BASE, Project
from yearclass.workflow import runs
from yearclass.workflow.sources import load, project_folder
from yearclass.workflow.studies import perform


def _reference_points(source: Path | str | Fit, fit: Fit) -> ReferencePoints:
    if isinstance(source, Fit) or not (folder := project_folder(Path(source))):
        return ReferencePoints()
    return runs.run_of(Project(folder), fit.provenance["run"], {}).spec.reference_points


def with_status(source: Path | str | Fit, run: str | None, **levels: float | None) -> Fit:
    """The `status` table of a fit, with the fit's provenance."""
    fit = load(source, run)
    given = {name: level for name, level in levels.items() if level is not None}
    try:
        points = ReferencePoints(**_reference_points(source, fit).model_dump() | given)
    except ValidationError:
        raise YearclassError(
            f"{given} is not allowed. Give fractions of B0 between 0 and 1, which rise from the "
            "hard limit to the soft limit to the target."
        ) from None
    found = status_table(fit, points)
    if found.is_empty():
        raise YearclassError("These results have no B0, and so no status against it.")
    for doubt in doubts(fit) if fit.provenance.get("tool") == "yearclass" else ():
        warnings.warn(doubt, stacklevel=3)
    return Fit({"status": found}, None, fit.provenance)


def status(
    source: Path | str | Fit,
    run: str | None = None,
    *,
    target: float | None = None,
    soft_limit: float | None = None,
    hard_limit: float | None = None,
) -> pl.DataFrame:
    """The last year's SSB against the target and the limits, in the standard wording.

    Each is a fraction of B0. One that is left out is the project's, or else the default.
    """
    levels = {"target": target, "soft_limit": soft_limit, "hard_limit": hard_limit}
    return with_status(source, run, **levels).table("status")


def projection(
    project: Path | str,
    years: int | None = None,
    *,
    catches: Sequence[float] | None = None,
    option: Mapping[str, Mapping[str, Any]] | None = None,
    run: str = BASE,
) -> Fit:
    """Project every draw under each catch option, and store the result in the project.

    The settings are those of `[projection]`, and any that is left out is the project's. A run that
    has no fit is fitted first.
    """
    totals = None if catches is None else [float(catch) for catch in catches]
    return perform(
        project, "projection", run, {"years": years, "catches": totals, "option": option}
    )


def yields(
    project: Path | str,
    *,
    mcy: bool | None = None,
    cay: bool | None = None,
    toothfish: bool | None = None,
    simulations: int | None = None,
    run: str = BASE,
) -> Fit:
    """Find MSY, per-recruit rates and any simulated yields, and store the result in the project.

    The settings are those of `[yields]`, and any that is left out is the project's. A run that has
    no fit is fitted first.
    """
    settings = {"mcy": mcy, "cay": cay, "toothfish": toothfish, "simulations": simulations}
    return perform(project, "yields", run, settings)
