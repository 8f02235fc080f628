"""The studies of a project: which it asks for, whether they stand, and doing one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from yearclass.advice import studies as advice
from yearclass.analysis import catalogue
from yearclass.analysis.batch import Batch
from yearclass.analysis.inquiry import Inquiry, carry_out, study_path
from yearclass.analysis.study import Standing, Study
from yearclass.errors import InputError, YearclassError
from yearclass.models.base import Model, build
from yearclass.models.fitting import estimate
from yearclass.results import storage
from yearclass.results.fit import Fit
from yearclass.spec.project import BASE, Project
from yearclass.workflow import runs

STUDIES = {study.name: study for study in (*catalogue.STUDIES, *advice.STUDIES)}
_BROKEN = "The project no longer passes `yearclass check`."


def is_asked(study: Study, project: Project, run: Project) -> bool:
    """Whether `yearclass run` does this study of this run."""
    if study.name in project.spec.scenario.get(run.run, {}):
        return True
    if run.run != BASE and not (study.every_run and study.applies(run.spec)):
        return False
    return study.name in run.document or (study.always and study.applies(run.spec))


def _standing(
    title: str, asked: bool, command: str, path: Path, staleness: Callable[[Mapping[str, Any]], str]
) -> Standing:
    if not path.is_file():
        return Standing(title, "not run", asked, "", command, None)
    try:
        fit = storage.load(path)
    except YearclassError as error:
        return Standing(title, "not run", asked, str(error), command, None)
    try:
        reason = staleness(fit.provenance)
    except InputError:
        reason = _BROKEN
    return Standing(title, "stale" if reason else "current", asked, reason, command, fit)


def study_standing(study: Study, project: Project, run: str) -> Standing:
    """A study that the project does not ask for is judged by the settings that it was given."""
    of_run = runs.run_of(project, run, {})
    asked = is_asked(study, project, of_run)
    command = f'yearclass run "{project.folder}"' + ("" if asked else f" --only {study.name}")

    def staleness(facts: Mapping[str, Any]) -> str:
        return Inquiry(study, of_run, None if asked else facts.get("given")).staleness(facts)

    path = study_path(project.folder, run, study.name)
    return _standing(study.title, asked, command, path, staleness)


def standings(folder: Path | str, run: str = BASE) -> dict[str, Standing]:
    """Of every study that the project's model can have."""
    project = Project(folder)
    return {
        name: study_standing(study, project, run)
        for name, study in STUDIES.items()
        if study.applies(project.spec)
    }


def run_standings(folder: Path | str, names: Sequence[str] = ()) -> dict[str, Standing]:
    """Of the named runs, or of the base and each scenario."""
    project = Project(folder)

    def staleness(run: str, facts: Mapping[str, Any]) -> str:
        return runs.staleness(facts, build(runs.run_of(project, run, {})))

    command = f'yearclass run "{project.folder}"'
    return {
        run: _standing(
            run, True, command, storage.run_path(project.folder, run), partial(staleness, run)
        )
        for run in names or (BASE, *project.spec.scenario)
    }


def fit_run(project: Project, model: Model, batch: Batch) -> Fit:
    """Fit a run as its project asks, and store it."""
    name, folder = model.project.run, storage.run_path(project.folder, BASE).parent
    done = batch.run({folder: [runs.run_job(model, runs.start_of(project, model))]})[folder]
    if done.failures:
        raise YearclassError(f'The run "{name}" failed: {done.failures[name]}')
    return done.fits[name]


def perform(
    project: Path | str,
    name: str,
    run: str = BASE,
    settings: Mapping[str, Any] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    whole: bool = False,
) -> Fit:
    """Do a study, unless it is done, and store it. A run that has no fit is fitted first.

    `settings` that are not None are laid over the project's, or with `whole`, replace them.
    """
    opened = Project(project)
    of_run, study = runs.run_of(opened, run, {}), STUDIES[name]
    given = {key: value for key, value in (settings or {}).items() if value is not None}
    inquiry = Inquiry(study, of_run, given if whole else of_run.document.get(name, {}) | given)
    if stored := inquiry.stored():
        return stored
    model = build(of_run)
    with Batch(workers, scheduler, progress) as batch:
        fit = runs.standing_fit(model, evaluated=study.uses_fit)
        if fit is None and study.uses_fit:
            fit = fit_run(opened, model, batch)
        outcomes = carry_out(
            {inquiry: fit or estimate(model, "mode", runs.start_of(opened, model))}, batch
        )
    if outcomes.failures:
        raise YearclassError(f"{inquiry.label}: {outcomes.failures[inquiry]}")
    return outcomes.studies[inquiry]
