"""The errors that a user is meant to read: each says where, what and how to mend it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


class YearclassError(Exception):
    """Something that the user can mend. The command line prints it without a traceback."""


@dataclass(frozen=True)
class Problem:
    """One fault in an input: its file and place, what is wrong, and the remedy."""

    message: str
    remedy: str = ""
    file: Path | str | None = None
    line: int | None = None
    place: str = ""
    """The key or column, such as `index.survey.q` or `column "catch"`."""

    def __str__(self) -> str:
        where = [str(self.file or ""), f"line {self.line}" if self.line else "", self.place]
        prefix = ", ".join(part for part in where if part)
        text = f"{self.message} {self.remedy}".strip()
        return f"{prefix}: {text}" if prefix else text


class InputError(YearclassError):
    """Every fault that was found in the inputs, in `problems`."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return str(self.problems[0])
        listed = "\n".join(f"- {problem}" for problem in self.problems)
        return f"{len(self.problems)} problems:\n{listed}"


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    nearest = difflib.get_close_matches(word, names, n=1)
    if nearest:
        return f'Did you mean "{nearest[0]}"?'
    if not names:
        return "None is defined."
    shown = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    return f"Choose from: {shown}."
