"""A Casal2 configuration as command blocks, with its includes, tables and shorthand undone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from yearclass.data import limits
from yearclass.errors import InputError, Problem
from yearclass.formats.casal.blocks import Block, Line, Source
from yearclass.formats.casal.parsing import add_line, uncommented
from yearclass.formats.casal2.vocabulary import HARMLESS, TYPES, VOCABULARY, kind

_MOST_FILES = 1000
_MOST_VALUES = 10_000
"""On one line, once its ranges and repeats are written out."""
_RANGE = re.compile(r"(\d{1,9}):(\d{1,9})")
_REPEAT = re.compile(r"([^*=]+)\*(\d{1,9})")


def expanded(words: list[str], file: Path, number: int | None) -> list[str]:
    """Words with each 1990:1995, 1*20 and 1,2,3 written out."""
    result: list[str] = []
    for word in words:
        for piece in word.split(",") if re.fullmatch(r"[\d.,:*eE+-]+", word) else [word]:
            size, values = 1, iter([piece])
            if match := _RANGE.fullmatch(piece):
                first, last = int(match[1]), int(match[2])
                size, values = (
                    abs(last - first) + 1,
                    map(str, count(first, -1 + 2 * (first < last))),
                )
            elif match := _REPEAT.fullmatch(piece):
                size, values = int(match[2]), (match[1] for _ in count())
            if len(result) + size > _MOST_VALUES:
                message, remedy = "This line has too many values.", f"The limit is {_MOST_VALUES}."
                raise InputError(Problem(message, remedy, file, number))
            result += [next(values) for _ in range(size)]
    return result


def by_year(block: Block, lines: list[Line], sizes: set[int]) -> dict[int, list[float]]:
    """The rows of a table that each have a year, and then as many numbers as one of `sizes`."""
    rows = {}
    for line in lines:
        (year,) = block.as_integers(line, line.words[:1])
        if year in rows:
            raise block.fault(line, f"{year} is repeated.", "Give each year once.")
        if len(line.words) - 1 not in sizes:
            remedy = f"Give {' or '.join(map(str, sorted(sizes)))} after the year."
            raise block.fault(line, f"This row has {len(line.words) - 1} values.", remedy)
        rows[year] = block.as_numbers(line, line.words[1:])
    return rows


def _lines(file: Path, depth: int, opened: Iterator[int]) -> Iterator[tuple[str, Path, int]]:
    for number, text in uncommented(file, "/*", "*/"):
        if not text.lower().startswith("!include"):
            yield text, file, number
            continue
        if depth == limits.MAX_INCLUDE_DEPTH or next(opened) > _MOST_FILES:
            message = (
                f"Includes go more than {limits.MAX_INCLUDE_DEPTH} deep, or name more than "
                f"{_MOST_FILES} files."
            )
            raise InputError(Problem(message, "See that no file includes itself.", file, number))
        name = text[len("!include") :].strip().strip('"').replace("\\", "/")
        yield from _lines(_included(file, name, number), depth + 1, opened)


def _included(file: Path, name: str, number: int) -> Path:
    """A model that was written on Windows may spell a file's name in another case."""
    path = file.parent / name
    try:
        if path.is_file():
            return path
        return next(
            other for other in path.parent.iterdir() if other.name.lower() == path.name.lower()
        )
    except (OSError, ValueError, StopIteration):
        message = f'There is no file "{name[:200]}" to include.'
        raise InputError(Problem(message, "Check its name and folder.", file, number)) from None


def _joined(text: str) -> list[str]:
    """Words, where those on either side of an operator are one. A lone * is every category."""
    words: list[list[str]] = []
    pieces = text.split()
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        repeats = (piece == "*" and after.isdecimal()) or (before[-1:] == "*" and piece.isdecimal())
        repeats |= piece[0] == "*" and piece[1:].isdecimal()
        operator = piece in ("+", ":", ",", "=") or (
            before[-1:] in ("+", ":", ",", "=") and before != "*+"
        )
        if len(words) > 1 and (repeats or operator):
            words[-1].append(piece)
        else:
            words.append([piece])
    return ["".join(word) for word in words]


def _blocks(source: Source) -> None:
    table: list[Line] | None = None
    for text, file, number in _lines(source.file, 0, count(1)):
        name, *words = text.split()
        if name.lower() == "end_table" and table is not None:
            table = None
        elif table is not None and not name.startswith("@"):
            table.append(Line("", [name, *words], file, number))
        elif table is not None:
            break
        elif name.lower() == "table" and words:
            add_line(source, Line(f"table {words[0]}", [str(number)], file, number), source.blocks)
            table = source.blocks[-1].tables[words[0].lower()] = []
        else:
            words = expanded(_joined(text)[1:], file, number)
            add_line(source, Line(name, words, file, number), source.blocks)
    if table is not None:
        block = source.blocks[-1]
        raise block.fault(f"table {list(block.tables)[-1]}", "It never ends.", "Add end_table.")


def _configuration(path: Path) -> Path:
    if not path.is_dir():
        return path
    files = sorted(file for file in path.iterdir() if file.suffix.lower() == ".csl2")
    found = (
        [file for file in files if file.name.lower() == "config.csl2"]
        or [file for file in files if file.name.lower().startswith("config")]
        or files
    )
    if len(found) != 1:
        message = f"This folder has {len(found)} files that may be the configuration."
        remedy = "Name the one that Casal2 is run on. For .csl files, use `import casal`."
        raise InputError(Problem(message, remedy, path))
    return found[0]


def read_model(path: Path) -> Source:
    """The blocks of the configuration at this path, with a problem for each that is unknown."""
    source = Source([], _configuration(path), [])
    _blocks(source)
    known: list[Block] = []
    for block in source.blocks:
        block.skip(".*" if block.command in HARMLESS else "label")
        with source.part():
            if block.command in TYPES:
                kind(block)
            known.append(block)
    source.refuse_unknown(VOCABULARY, known)
    return source
