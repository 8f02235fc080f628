"""Make a project from a CASAL or a Casal2 model."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from yearclass.errors import InputError
from yearclass.formats.casal import conversion as casal
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.names import NAMES_FILE, names_table
from yearclass.formats.casal2 import conversion as casal2
from yearclass.models.base import Model, build
from yearclass.spec.project import Project
from yearclass.spec.writing import write_project
from yearclass.workflow.importing import Imported, write_imported


def _tried(draft: Draft) -> Model:
    """The draft's model, so that no project is written that cannot be fitted."""
    with TemporaryDirectory() as scratch:
        write_project(Path(scratch), draft.document(), draft.tables)
        try:
            return build(Project(scratch))
        except InputError as error:
            problems = []
            for problem in error.problems:
                file = Path(problem.file or "")
                where = f"{file.name}, line {problem.line}" if file.suffix == ".csv" else ""
                place = f"what would be {where or problem.place} in the project"
                problems.append(replace(problem, file=draft.source.file, line=None, place=place))
            raise InputError(*problems) from None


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
