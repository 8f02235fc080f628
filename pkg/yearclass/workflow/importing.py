"""What every importer does last: write the project, and say what the user should know."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from yearclass.files import new_folder
from yearclass.report.passages import write_prompts
from yearclass.spec.writing import write_project


@dataclass(frozen=True)
class Imported:
    """A new project. It can be given wherever a project's folder is wanted."""

    folder: Path
    notes: list[str]
    """What was left out, filled in or assumed."""

    def __fspath__(self) -> str:
        return str(self.folder)


def write_imported(
    folder: Path | str,
    settings: Mapping[str, Any],
    tables: Mapping[str, pl.DataFrame],
    notes: Sequence[str],
    heading: str,
) -> Imported:
    """Write into a new or empty folder. The heading and notes head its `assessment.toml`."""
    listed = (
        textwrap.fill(note, 98, initial_indent="- ", subsequent_indent="  ") for note in notes
    )
    comment = "\n".join([textwrap.fill(heading, 98), *listed])
    # A note may quote a user's file, and TOML allows no control character in a comment.
    comment = "".join(c if c.isprintable() or c == "\n" else " " for c in comment)
    with new_folder(Path(folder)) as scratch:
        write_project(scratch, settings, tables, comment)
        if settings["model"] != "growth":
            write_prompts(scratch)
    return Imported(Path(folder), list(notes))
