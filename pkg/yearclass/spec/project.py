"""A project: a folder with `assessment.toml` and the tables that it names."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Mapping
from copy import copy
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

import polars as pl

from yearclass.data import read_text
from yearclass.errors import InputError, Problem, YearclassError, suggest
from yearclass.files import checksum
from yearclass.spec import scenarios
from yearclass.spec.base import Spec
from yearclass.spec.lines import key_lines, nearest_written, spelled
from yearclass.spec.ready_scenarios import ready_scenarios
from yearclass.spec.section import Key
from yearclass.spec.validation import validate

SETTINGS_FILE = "assessment.toml"
BASE = "base"
"""The name of the run that has no changes."""


def _parse(text: str, file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(
            Problem("Its brackets are nested too deeply.", "Mend them.", file)
        ) from None
    except ValueError as error:
        line = re.search(r" \(at line (\d+), column \d+\)", str(error))
        message = f"This is not valid TOML: {str(error).replace(line[0], '') if line else error}."
        remedy = "Check its quotation marks and brackets, and that no key or table is repeated."
        raise InputError(Problem(message, remedy, file, int(line[1]) if line else None)) from None


class Project:
    """The settings of one run. Tables stay in memory once read, so a copy needs no disk."""

    spec: Spec

    def __init__(self, folder: Path | str, lenient: bool = False) -> None:
        """If `lenient`, unknown keys are left in `problems`, so that checking can find more."""
        given = Path(folder)
        self.folder = given.parent if given.name == SETTINGS_FILE else given
        self.file = self.folder / SETTINGS_FILE
        if not self.file.is_file():
            raise YearclassError(
                f"{self.folder} is not a project: it has no {SETTINGS_FILE}. Name a project's "
                "folder, or make one with `yearclass example` or `yearclass import`."
            )
        text = read_text(self.file)
        self.run = BASE
        self.why = ""
        self.inputs = {SETTINGS_FILE: checksum(self.file)}
        """The checksum of each file that has been read, by its path within the project."""
        self._lenient = lenient
        self._changes: Any = {}
        self._lines = key_lines(text)
        self._frames: dict[str, tuple[pl.DataFrame, str]] = {}
        self._take(_parse(text, self.file))
        ready = ready_scenarios(self.document, self.spec.ycs_scenarios, BASE, self.problem)
        self.spec = self.spec.model_copy(update={"scenario": self.spec.scenario | ready})

    def _take(self, document: dict[str, Any]) -> None:
        self.document = document
        self.spec, self.problems = validate(document, self.problem)
        if self.problems and not self._lenient:
            raise InputError(*self.problems)

    def scenario(self, name: str) -> Project:
        """The base, or the scenario of this name."""
        if name == BASE and BASE in self.spec.scenario:
            message = f'"{BASE}" is the name of the run with no changes.'
            raise InputError(self.problem(("scenario", BASE), message, "Choose another name."))
        if name == BASE:
            return self
        if name not in self.spec.scenario:
            known = [BASE, *self.spec.scenario]
            raise YearclassError(f'{self.file} has no scenario "{name}". {suggest(name, known)}')
        return self.changed(self.spec.scenario[name], name)

    def changed(self, changes: Mapping[str, Any], run: str | None = None) -> Project:
        """A copy with `changes`, which are written as a scenario's are. No file is altered."""
        other = copy(self)
        other.run = run or self.run
        if run is not None:
            other._changes = changes
        other.why = str(changes.get("why", self.why))
        other.inputs = {SETTINGS_FILE: self.inputs[SETTINGS_FILE]}
        other._take(scenarios.apply(self.document, changes, other.problem))
        return other

    def problem(self, key: Key, message: str, remedy: str) -> Problem:
        """A fault in a setting, placed on the line where this run takes it from."""
        prefix = ("scenario", self.run)
        own, base = nearest_written(self._lines, prefix + key), nearest_written(self._lines, key)
        changes, depth = self._changes, 0
        while depth < len(key) and isinstance(changes, Mapping) and key[depth] in changes:
            changes, depth = changes[key[depth]], depth + 1
        if own[:2] == prefix and depth >= max(len(base), 1):
            key, base = prefix + key, own
        return Problem(message, remedy, self.file, self._lines.get(base), spelled(key))

    def path(self, key: Key, file: str) -> Path:
        """The file or folder that the setting at `key` names, which must be inside the project."""
        relative = PurePosixPath(file.replace("\\", "/"))
        if PureWindowsPath(file).anchor or ".." in relative.parts or "\0" in file:
            remedy = "Copy it into the project, and give its path from the project's folder."
            raise InputError(self.problem(key, f'"{file}" is outside the project.', remedy))
        return self.folder / relative

    def read(
        self, key: Key, file: str, reader: Callable[..., pl.DataFrame], *args: Any, **more: Any
    ) -> pl.DataFrame:
        """The table that the setting at `key` names, through `read_table` or `read_by_class`."""
        path, options = self.path(key, file), self.spec.tables.for_file(file)
        request = repr((file, reader.__name__, args, more, options))
        if request not in self._frames:
            self._frames[request] = reader(path, *args, options=options, **more), checksum(path)
        frame, self.inputs[path.relative_to(self.folder).as_posix()] = self._frames[request]
        return frame
