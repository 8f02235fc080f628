"""Make a project from a CASAL or a Casal2 model."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from yearclass.errors import InputError, Problem
from yearclass.formats.casal import conversion as casal
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.names import NAMES_FILE, names_table
from yearclass.formats.casal2 import conversion as casal2
from yearclass.models.base import Model, build
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project
from yearclass.workflow.importing import Imported, write_imported

_REQUESTS = {
    "profile": ["profile"],
    "projection": ["projection"],
    "yields": ["yields"],
    "future": ["future", "projection", "yields"],
}
"""The tables that do not change the fit, each with those that go if it does."""


def _in_the_source(draft: Draft, problem: Problem) -> Problem:
    """A fault in the project, which was never written, as one in what it was made from."""
    file, row = Path(problem.file or ""), f"line {problem.line} of " if problem.line else ""
    where = f"{row}data/{file.name}" if file.suffix == ".csv" else problem.place
    place = f"what would be {where} in the project"
    return replace(problem, file=draft.source.file, line=None, place=place)


def _tried(draft: Draft) -> Model:
    """The draft's model. No project is written that cannot be fitted."""
    with TemporaryDirectory() as scratch:
        write_project(Path(scratch), draft.document(), draft.tables)
        try:
            return build(Project(scratch))
        except InputError as error:
            problems = error.problems
    for problem in problems:
        request = problem.place.partition(".")[0]
        if request not in _REQUESTS or request not in draft.settings:
            raise InputError(*(_in_the_source(draft, problem) for problem in problems))
    for problem in problems:
        for table in _REQUESTS[problem.place.partition(".")[0]]:
            if draft.settings.pop(table, None) is not None:
                draft.note(f"[{table}] is left out, because of {problem.place}: {problem.message}")
    return _tried(draft)


def _write(draft: Draft, folder: Path | str) -> Imported:
    model = _tried(draft)
    names = names_table(draft.estimates, model)
    notes = [*draft.notes, *model.checks.notes]
    heading = (
        f"Imported from the {draft.tool} model in {draft.source.file.resolve().parent.name}. "
        f"{NAMES_FILE} has its name for each number, which `yearclass fit --at` needs."
    )
    tables = draft.tables | {NAMES_FILE: names}
    return write_imported(folder, draft.document(), tables, notes, heading)


def import_casal(source: Path | str, folder: Path | str) -> Imported:
    """Write a project from a CASAL model's folder, or from its population file.

    Raises `InputError` with every command that is not supported, and then writes nothing.
    """
    return _write(casal.convert(Path(source)), folder)


def import_casal2(source: Path | str, folder: Path | str) -> Imported:
    """Write a project from a Casal2 model's folder, or from its configuration file.

    Raises `InputError` with every command that is not supported, and then writes nothing.
    """
    return _write(casal2.convert(Path(source)), folder)
