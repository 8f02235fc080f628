"""Gather the stored results that a document is written from. Nothing is fitted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import xarray as xr

from yearclass.advice.status import status_table
from yearclass.analysis.diagnosis import diagnose
from yearclass.analysis.study import Standing
from yearclass.errors import YearclassError, suggest
from yearclass.report.assessment import Assessment
from yearclass.report.passages import read_passages
from yearclass.results.fit import Fit, extended
from yearclass.results.storage import run_path
from yearclass.spec.project import BASE, SETTINGS_FILE, Project
from yearclass.workflow import runs, studies
from yearclass.workflow.sources import load, stored_runs


def project_at(source: Path | str | Fit) -> Project | None:
    """The project that a source is, if it is one."""
    if isinstance(source, Fit):
        return None
    path = Path(source)
    return Project(path) if path.name == SETTINGS_FILE or (path / SETTINGS_FILE).is_file() else None


def _diagnosed(fit: Fit) -> Fit:
    return fit if "residuals" in fit.tables else diagnose(fit)


def _with_studies(fit: Fit, standings: Iterable[Standing]) -> Fit:
    """A run with its studies' tables, and with the effective prior as ArviZ's `prior` group."""
    found = [standing.fit for standing in standings if standing.fit]
    for study in found:
        fit = extended(fit, {**study.tables, **fit.tables})
        if "effective_prior" in study.tables and study.draws is not None and fit.draws is not None:
            groups = {name: group.to_dataset() for name, group in fit.draws.children.items()}
            groups["prior"] = study.draws["posterior"].to_dataset()
            fit = replace(fit, draws=xr.DataTree.from_dict(groups))
    return fit


def _compared(project: Project, run: str, compare: Sequence[str] | None) -> list[str]:
    defined = [BASE, *project.spec.scenario]
    wanted = project.spec.report.compare if compare is None else compare
    for name in wanted or ():
        if name not in defined and name not in (known := stored_runs(project.folder)):
            message = f'{project.folder} has no run "{name}" to compare with.'
            raise YearclassError(f"{message} {suggest(name, {*defined, *known})}")
    return [name for name in dict.fromkeys(defined if wanted is None else wanted) if name != run]


def _other_run(project: Project, run: str, fit: Fit) -> tuple[Fit, list[str]]:
    """A compared run with its projections, or with a caution if they do not belong to it."""
    study = studies.STUDIES["projection"]
    standing = studies.study_standing(study, project, run) if study.applies(project.spec) else None
    if standing and standing.state == "stale":
        return fit, [f"The projections of the run {run} are out of date, and are left out."]
    return _with_studies(fit, [standing] if standing else []), []


def of_project(project: Project, run: str, compare: Sequence[str] | None = None) -> Assessment:
    """A project as it stands. If the run has not been fitted, its fit has no tables."""
    names = _compared(project, run, compare)
    standings = studies.run_standings(project.folder, [run, *names])
    done, stored = studies.standings(project.folder, run), standings[run].fit
    fit = Fit({}, None, {"run": run})
    if stored:
        status = status_table(stored, runs.run_of(project, run, {}).spec.reference_points)
        fit = extended(_with_studies(_diagnosed(stored), done.values()), {"status": status})
    cautions = [
        f"The stored results of {standing.title} are damaged, and are left out."
        for standing in (*standings.values(), *done.values())
        if standing.state == "not run" and standing.reason
    ]
    others = {}
    for name in names:
        if other := standings[name].fit:
            others[name], more = _other_run(project, name, _diagnosed(other))
            cautions += more
    folder, settings = project.folder, project.spec.report
    return Assessment(
        fit, others, folder, settings, read_passages(folder), done, standings, cautions
    )


def gather(
    source: Path | str | Fit, run: str | None = None, compare: Sequence[str] | None = None
) -> Assessment:
    """The results of a project's run with those to compare, or any other source's alone."""
    project = project_at(source)
    if project is None:
        if compare:
            raise YearclassError("Only a project has runs to compare. Use `yearclass compare`.")
        return Assessment(_diagnosed(load(source, run)))
    stored = stored_runs(project.folder) if run else {}
    if run not in stored and (run or not run_path(project.folder, BASE).is_file()):
        run = load(source, run).provenance["run"]
    assessment = of_project(project, run or BASE, compare)
    if not assessment.fit.tables:
        raise YearclassError(assessment.standings[assessment.run].reason)
    return assessment
