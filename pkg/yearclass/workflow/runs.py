"""A project's runs: finding one by name, where its search starts, and whether its fit stands."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from yearclass.analysis.batch import Job, fit_job
from yearclass.errors import YearclassError
from yearclass.models.base import Model, build
from yearclass.models.fitting import estimate, values_of
from yearclass.models.provenance import fit_identity
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project


def run_of(project: Project, run: str, changes: Mapping[str, Any]) -> Project:
    """A scenario, or the base under another name. A near miss of a scenario's name is refused."""
    known = [BASE, *project.spec.scenario]
    if run in known or difflib.get_close_matches(run, known, cutoff=0.8):
        return project.scenario(run).changed(changes)
    return project.changed({"why": "The base, under another name.", **changes}, run)


def staleness(facts: Mapping[str, Any], model: Model) -> str:
    """Why the fit with this provenance is not of this model, or nothing if it is."""
    now = fit_identity(model, "mode")
    if facts.get("inputs_digest") != now["inputs_digest"]:
        return "The model's settings or data have changed since it was fitted."
    if facts.get("program_digest") != now["program_digest"]:
        return "The Stan program has changed since it was fitted."
    return ""


def standing_fit(model: Model, evaluated: bool = False) -> Fit | None:
    """The run's stored fit, if it is of this model and whole. Only if asked, an `evaluated` one."""
    path = storage.run_path(model.project.folder, model.project.run)
    facts = storage.stored_provenance(path)
    if facts and not staleness(facts, model) and (evaluated or facts["method"] != "evaluated"):
        with suppress(storage.Damaged):
            return storage.load(path)
    return None


def carried_over(base: Model, fit: Fit, scenario: Model) -> dict[str, float]:
    """The base's mode as a scenario's start, but for the numbers that the scenario sets anew."""

    def free(model: Model) -> dict[str, object]:
        return {p.role.name: (p.value, p.prior) for p in model.parameters.all if p.free}

    theirs, ours = free(base), free(scenario)
    return {k: v for k, v in values_of(fit).items() if k in ours and ours[k] == theirs.get(k)}


def start_of(project: Project, model: Model) -> dict[str, float] | None:
    """Where a run's search begins. It is the same whether or not the base's fit is stored."""
    if model.project.run not in project.spec.scenario:
        return None
    try:
        base = build(project.changed({"fit": {"engine": model.project.spec.fit.engine}}))
        return carried_over(base, standing_fit(base) or estimate(base, "mode"), model)
    except YearclassError:
        # A scenario may be the cure for a base that cannot be fitted.
        return None


def run_job(model: Model, start: Mapping[str, float] | None) -> Job:
    """The fit that the project asks for. It belongs in the project's `results` folder."""
    return fit_job(model.project.run, model, model.project.spec.fit.method, start)
