"""Make or change a project from settings and frames that are in memory."""

from __future__ import annotations

import shutil
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl
import tomlkit

from yearclass.data import read_text, write_table
from yearclass.errors import InputError, Problem, YearclassError
from yearclass.files import replacing
from yearclass.spec import scenarios
from yearclass.spec.project import SETTINGS_FILE, Project
from yearclass.spec.writing import to_toml, value_text
from yearclass.workflow.checking import prepare
from yearclass.workflow.importing import Imported, write_imported


def _file(name: str) -> str:
    file = PurePosixPath(name.replace("\\", "/"))
    if PureWindowsPath(name).anchor or ".." in file.parts or "\0" in name:
        raise YearclassError(f'The table "{name}" would be outside the project. Rename it.')
    if file.suffix == ".csv":
        return str(file)
    if len(file.parts) != 1:
        raise YearclassError(f'The table "{name}" will be CSV. End its path with .csv.')
    return f"data/{file}.csv"


def _frames(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    for name, frame in tables.items():
        if not isinstance(frame, pl.DataFrame):
            raise YearclassError(f'The table "{name}" is not a Polars frame or an R data frame.')
    frames = {_file(name): frame for name, frame in tables.items()}
    if len(frames) < len(tables):
        raise YearclassError("Two of the tables name the same file. Remove one.")
    return frames


def _toml(settings: Mapping[str, Any]) -> str:
    try:
        return to_toml(settings)
    except (ValueError, TypeError) as error:
        remedy = "Give numbers, text, true or false, or lists of them with none missing."
        raise YearclassError(f"A setting cannot be written ({error}). {remedy}") from error


def _mend(written: Any, old: Mapping[str, Any], new: Mapping[str, Any], headed: bool) -> None:
    """Rewrite only what differs, so that comments and layout stay."""
    for key in old.keys() - new.keys():
        del written[key]
    for key, value in new.items():
        if key in old and repr(old[key]) == repr(value):
            continue
        was_table = isinstance(old.get(key), dict)
        if isinstance(value, dict) and headed and key not in old:
            written[key] = tomlkit.table()
            _mend(written[key], {}, value, False)
        elif isinstance(value, dict) and was_table and not _is_inline(written[key]):
            _mend(written[key], old[key], value, _holds_tables(written[key]))
        else:
            written[key] = tomlkit.value(value_text(value))


def _holds_tables(item: Any) -> bool:
    """Whether it only groups others, as `index` does, and so has no heading of its own."""
    return not _is_inline(item) and bool(item) and not any(map(_is_inline, item.values()))


def _is_inline(item: Any) -> bool:
    return not isinstance(item, dict) or isinstance(item, tomlkit.items.InlineTable)


def _updated(project: Project, changes: Mapping[str, Any]) -> str:
    """The text of the settings with `changes`, which are written as a scenario's are."""
    old, changes = project.document, dict(changes)
    own = changes.pop("scenario", {})
    if not isinstance(own, Mapping) or "why" in changes:
        raise YearclassError("Give each scenario, with its `why`, by its name under `scenario`.")
    same = [key for key in ("format", "model") if changes.get(key) == old.get(key)]
    new = scenarios.apply(old, {k: v for k, v in changes.items() if k not in same}, project.problem)
    kept = {k: v for k, v in {**old.get("scenario", {}), **own}.items() if v is not None}
    new = tomllib.loads(_toml(new | {"scenario": kept}))
    document = tomlkit.parse(read_text(project.file))
    for key in ("scenario", *(key for key in document if _holds_tables(document[key]))):
        if new.get(key) == {}:
            del new[key]
    _mend(document, tomllib.loads(_toml(old)), new, True)
    try:
        if tomllib.loads(text := document.as_string()) == new:
            return text
    except ValueError:
        pass
    remedy = "Nothing was changed: make this change in an editor."
    raise InputError(Problem("Its layout and comments could not be kept.", remedy, project.file))


def _copy_input(source: str, target: str) -> None:
    """Checking asks only whether a result exists."""
    if source.endswith(".nc"):
        Path(target).touch()
    else:
        shutil.copyfile(source, target)


def _tried(folder: Path, update: bool, text: str, frames: Mapping[str, pl.DataFrame]) -> list[str]:
    """Check the project as it would be, in a scratch folder, and give the notes."""
    with TemporaryDirectory(prefix="yearclass-") as name:
        scratch = Path(name)
        if update:
            unread = shutil.ignore_patterns(".*", "report", "archive", "renv")
            shutil.copytree(folder, scratch, False, unread, _copy_input, True, dirs_exist_ok=True)
        (scratch / SETTINGS_FILE).write_text(text, encoding="utf-8")
        for file, frame in frames.items():
            write_table(frame, scratch / file)
        try:
            models, inquiries = prepare(Project(scratch, lenient=True))
        except InputError as error:
            raise InputError(*(_moved(p, scratch, folder) for p in error.problems)) from None
    read = {file for m in [*models, *(i.model for i in inquiries)] for file in m.project.inputs}
    if unused := [file for file in frames if file not in read]:
        remedy = "Name it in the settings, correct its name, or leave it out."
        raise InputError(*(Problem("No run reads this table.", remedy, folder / f) for f in unused))
    return models[0].checks.notes


def _moved(problem: Problem, scratch: Path, folder: Path) -> Problem:
    """The lines of settings that were never written would mislead. A table's follow its rows."""
    file = problem.file and Path(str(problem.file).replace(str(scratch), str(folder)))
    line = None if file == folder / SETTINGS_FILE else problem.line
    return replace(problem, file=file, line=line)


def write_project(
    folder: Path | str,
    settings: Mapping[str, Any] | None = None,
    tables: Mapping[str, pl.DataFrame] | None = None,
    *,
    update: bool = False,
) -> Imported:
    """Write a project into a new or empty folder or, with `update`, change the one that is there.

    `settings` is `assessment.toml` as nested dicts. In an update it holds only changes, written as
    a scenario's are, and None removes a setting. `tables` has frames by their paths in the project,
    where "catch" stands for "data/catch.csv". Nothing is written unless the result passes `check`.
    """
    given, named = settings or {}, tables or {}
    if not isinstance(given, Mapping) or not isinstance(named, Mapping):
        raise YearclassError("Give the settings and the tables by name: dicts, or R's named lists.")
    frames = _frames(named)
    if not update:
        whole = {"format": 1, **given}
        notes = _tried(Path(folder), False, _toml(whole), frames)
        return replace(write_imported(folder, whole, frames, [], ""), notes=notes)
    project = Project(folder, lenient=True)
    text = _updated(project, given)
    notes = _tried(project.folder, True, text, frames)
    for file, frame in frames.items():
        write_table(frame, project.folder / file)
    if text != read_text(project.file):
        with replacing(project.file) as scratch:
            scratch.write_text(text, encoding="utf-8")
    return Imported(project.folder, notes)
