"""Everything that is wrong with a project, gathered so that it is told at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from yearclass.errors import InputError, Problem, suggest
from yearclass.spec.project import Project
from yearclass.spec.section import Key


class Checks:
    """The problems that stop a fit, and the notes that do not."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.problems: list[Problem] = list(project.problems)
        self.notes: list[str] = []

    def add(self, key: Key, message: str, remedy: str) -> None:
        """Record a fault in a setting, and carry on."""
        self.problems.append(self.project.problem(key, message, remedy))

    def stop(self, key: Key, message: str, remedy: str) -> NoReturn:
        """Record a fault in a setting, and leave the nearest `part`."""
        raise InputError(self.project.problem(key, message, remedy))

    def note(self, text: str) -> None:
        """Tell the user of something that is allowed, but that they may not expect."""
        if text not in self.notes:
            self.notes.append(text)

    def require_label(self, key: Key, label: str, known: Iterable[str], noun: str) -> None:
        """Stop unless `label` is one of the `known`."""
        if label not in known:
            self.stop(key, f'There is no {noun} "{label}".', suggest(label, known))

    @contextmanager
    def part(self) -> Iterator[None]:
        """A piece of work whose failure does not prevent the rest from being checked."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def finish(self) -> None:
        """Raise every problem so far, each once, in the order of their files and lines."""
        if self.problems:
            unique = dict.fromkeys(self.problems)
            raise InputError(*sorted(unique, key=lambda p: (str(p.file), p.line or 0)))
