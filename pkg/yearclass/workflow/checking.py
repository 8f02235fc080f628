"""Find every problem in a project, without fitting it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from yearclass.errors import InputError, Problem
from yearclass.models.base import Model, build
from yearclass.spec.project import BASE, Project


@dataclass(frozen=True)
class Checked:
    """A project in which nothing is wrong."""

    runs: pl.DataFrame
    """Each run, with how many `parameters` it estimates and the `datasets` that it uses."""
    notes: list[str]
    """What is allowed, but may not be meant."""


def _unread_tables(project: Project, models: list[Model]) -> list[Problem]:
    read = {project.folder / file for model in models for file in model.project.inputs}
    return [
        project.problem(
            ("tables", file), "No run reads this file.", "Correct its path, or remove this table."
        )
        for file in project.spec.tables.files
        if project.path(("tables", file), file) not in read
    ]


def check(project: Path | str) -> Checked:
    """Check the base and every scenario. Raises `InputError` with all the `problems`."""
    opened = Project(project, lenient=True)
    models, problems = [], []
    seen: set[tuple[object, ...]] = set()
    for run in [None, *opened.spec.scenario]:
        try:
            models.append(build(opened if run is None else opened.scenario(run)))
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
    if problems := problems or _unread_tables(opened, models):
        raise InputError(*problems)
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
    return Checked(pl.DataFrame(runs), notes)
