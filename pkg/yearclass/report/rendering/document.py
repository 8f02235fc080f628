"""A `.qmd` file as its front matter, its prose and its Python cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from yearclass.errors import InputError, Problem

_FRONT_MATTER = re.compile(r"\A\s*---[ \t]*\n(.*?\n)??(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_FENCE = re.compile(r"(`{3,}|~{3,})\s*(.*?)\s*")
_INCLUDE = re.compile(r"""\s*\{\{<\s*include\s+["']?(.+?)["']?\s*>\}\}\s*""")


@dataclass(frozen=True)
class Chunk:
    """Some lines of a document, the first of which is `line` of `file`."""

    text: str
    file: Path
    line: int


class Prose(Chunk):
    """Markdown, which may hold inline expressions."""


class Listing(Chunk):
    """Fenced code that is shown and not run, with its fences."""


@dataclass(frozen=True)
class Cell(Chunk):
    """The code between a cell's fences, and the options in its `#|` lines."""

    language: str
    options: dict[str, Any]


@dataclass(frozen=True)
class Document:
    """A document with its `include` shortcodes expanded."""

    path: Path
    front_matter: dict[str, Any]
    chunks: list[Chunk]

    @property
    def cells(self) -> list[Cell]:
        """The executable chunks, in order."""
        return [chunk for chunk in self.chunks if isinstance(chunk, Cell)]

    @property
    def body(self) -> str:
        """The text after the front matter."""
        return "".join(
            f"```{{{chunk.language}}}\n{chunk.text}```\n" if isinstance(chunk, Cell) else chunk.text
            for chunk in self.chunks
        )


def read_text(file: Path) -> str:
    """The text of a document or a settings file."""
    try:
        return file.read_text(encoding="utf-8-sig")
    except OSError as error:
        problem = Problem(f"It could not be read ({error.strerror}).", "Check its name.", file)
    except UnicodeDecodeError:
        problem = Problem("It is not UTF-8 text.", "Save it as UTF-8.", file)
    raise InputError(problem)


def read_settings(text: str, file: Path, line: int = 1) -> dict[str, Any]:
    """YAML `key: value` lines, which start at `line` of `file`."""
    remedy = "Write `key: value` lines, and put a value that has a colon in quotes."
    try:
        settings = yaml.safe_load(text) or {}
    except yaml.MarkedYAMLError as error:
        line += error.problem_mark.line if error.problem_mark else 0
        raise InputError(
            Problem(f"This is not YAML: {error.problem}.", remedy, file, line)
        ) from None
    if not isinstance(settings, dict):
        raise InputError(Problem("These are not settings.", remedy, file, line))
    return settings


def _cell(language: str, lines: list[str], file: Path, line: int) -> Cell:
    marked = next((n for n, text in enumerate(lines) if not text.startswith("#|")), len(lines))
    options = "".join(text[2:].removeprefix(" ") for text in lines[:marked])
    return Cell("".join(lines), file, line, language, read_settings(options, file, line))


def _chunks(text: str, file: Path, first_line: int, within: tuple[Path, ...]) -> Iterator[Chunk]:
    lines = enumerate(text.splitlines(keepends=True), first_line)
    for number, line in lines:
        if include := _INCLUDE.fullmatch(line):
            # As in Quarto, the path is from the main document, however deep the include is.
            included = (within[0].parent / include[1]).resolve()
            if included in within:
                problem = Problem(f"{include[1]} includes itself.", "Remove this.", file, number)
                raise InputError(problem)
            yield from _chunks(read_text(included) + "\n", included, 1, (*within, included))
        elif (fence := _FENCE.fullmatch(line)) and "`" not in fence[2]:
            inside = []
            for _, closing in lines:
                if closing.startswith(fence[1]) and not closing.strip().strip(fence[1][0]):
                    break
                inside.append(closing)
            else:
                remedy = f"End it with a line of {fence[1]}."
                raise InputError(Problem("This block is never closed.", remedy, file, number))
            if language := re.fullmatch(r"\{(\w+)[^}]*\}", fence[2]):
                yield _cell(language[1], inside, file, number + 1)
            else:
                yield Listing("".join([line, *inside, closing]), file, number)
        else:
            yield Prose(line, file, number)


def read_document(path: Path) -> Document:
    """Read a `.qmd` file, and those that it includes."""
    path = path.resolve()
    text = read_text(path)
    front = _FRONT_MATTER.match(text)
    settings = read_settings(front[1] or "", path, 2) if front else {}
    head = front[0] if front else ""
    chunks = _chunks(text[len(head) :], path, head.count("\n") + 1, (path,))
    return Document(path, settings, list(chunks))
