"""Find every problem in a project, without fitting it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from yearclass.analysis.inquiry import Inquiry
from yearclass.errors import InputError, Problem, suggest
from yearclass.models.base import Model, build
from yearclass.results.storage import run_path
from yearclass.spec.project import BASE, Project
from yearclass.workflow.studies import STUDIES, is_asked


@dataclass(frozen=True)
class Checked:
    """A project in which nothing is wrong."""

    runs: pl.DataFrame
    """Each run, with how many `parameters` it estimates and the `datasets` that it uses."""
    notes: list[str]
    """What is allowed, but may not be meant."""
    folder: Path

    @cached_property
    def checklist(self) -> pl.DataFrame:
        """Each `item` of the report's checklist: its `section`, `state` and any `remedy`.

        The faults in the author's passages follow it, with the state "faulty".
        """
        from yearclass.workflow.reporting import checklist

        return checklist(self.folder)


def _unread_tables(project: Project, models: list[Model]) -> list[Problem]:
    read = {project.folder / file for model in models for file in model.project.inputs}
    return [
        project.problem(
            ("tables", file), "No run reads this file.", "Correct its path, or remove this table."
        )
        for file in project.spec.tables.files
        if project.path(("tables", file), file) not in read
    ]


def _report_problems(project: Project) -> Iterator[Problem]:
    """Found now, and not after the fits that come before the report."""
    given, runs = project.spec.report, [BASE, *project.spec.scenario]
    for run in given.compare or ():
        if run not in runs and not run_path(project.folder, run).is_file():
            yield project.problem(
                ("report", "compare"), f'There is no run "{run}".', suggest(run, runs)
            )
    if given.sections:
        from yearclass.report.growth.document import document_type

        known = document_type(project.spec.model).sections
        for name in given.sections:
            if name not in known:
                message = f'There is no section "{name}".'
                yield project.problem(("report", "sections"), message, suggest(name, known))
    key = ("report", "reference_doc")
    if given.reference_doc and not project.path(key, given.reference_doc).is_file():
        yield project.problem(key, f'"{given.reference_doc}" was not found.', "Correct its path.")


def prepare(project: Project) -> tuple[list[Model], list[Inquiry]]:
    """The model of each run, and each study that is asked for. Raises every problem at once."""
    models, inquiries, problems = [], [], []
    seen: set[tuple[object, ...]] = set()

    @contextmanager
    def gathering(run: str | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                if (identity := (problem.file, problem.line, problem.message)) not in seen:
                    seen.add(identity)
                    unplaced = run is not None and not problem.place.startswith("scenario.")
                    problems.append(
                        replace(problem, message=f'In the scenario "{run}": {problem.message}')
                        if unplaced
                        else problem
                    )

    for run in [None, *project.spec.scenario]:
        with gathering(run):
            models.append(build(project if run is None else project.scenario(run)))
            for study in STUDIES.values():
                with gathering(run):
                    if is_asked(study, project, models[-1].project):
                        inquiries.append(Inquiry(study, models[-1].project))
    with gathering(None):
        problems.extend(_report_problems(project))
    if faults := problems or _unread_tables(project, models + [i.model for i in inquiries]):
        raise InputError(*faults)
    return models, inquiries


def check(project: Path | str) -> Checked:
    """Check the base, every scenario and every study. Raises `InputError` with the `problems`."""
    models, _ = prepare(Project(project, lenient=True))
    runs = [
        {
            "run": model.project.run,
            "parameters": len(model.parameters.estimated),
            "datasets": ", ".join(data.label for data in model.observations.sets),
        }
        for model in models
    ]
    notes = [
        note if model.project.run == BASE else f'In the scenario "{model.project.run}": {note}'
        for model in models
        for note in model.checks.notes
        if model is models[0] or note not in models[0].checks.notes
    ]
    return Checked(pl.DataFrame(runs), notes, models[0].project.folder)
