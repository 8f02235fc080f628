"""Values for a model's numbers, from a table or from a CASAL or Casal2 parameter file or log."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from yearclass.data import Column, read_table, read_text
from yearclass.errors import InputError, Problem, suggest
from yearclass.formats.casal.names import NAMES_FILE, read_names
from yearclass.models.base import Model

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".rds", ".rdata")
_BEFORE_THE_NAMES = re.compile(
    r"In a format suitable for -i|estimate_values:|\*estimate_value\[|\*.*\(estimate_value\)"
)
PARAMETER_NAME = re.compile(r"[A-Za-z_]\w*(\[.*\])?\.\w+.*")
_INDEXED = re.compile(r"(.*?)(?:[{(\[]([^{(\[]*)[})\]])?")

_Line = tuple[int, list[str]]
_Value = tuple[int, str, str, float]
"""A line, the name and the index on it, and the value."""


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def _sets(lines: list[_Line]) -> Iterator[tuple[_Line, _Line]]:
    """Each line of values with its line of names, at the top of a file or where a log has them."""
    marks = [at for at, (_, words) in enumerate(lines) if _BEFORE_THE_NAMES.match(" ".join(words))]
    for mark in marks or [-1]:
        near = range(mark + 1, min(mark + 4, len(lines)))
        if (
            at := next((at for at in near if PARAMETER_NAME.fullmatch(lines[at][1][0])), None)
        ) is not None:
            rows = takewhile(lambda line: math.isfinite(_number(line[1][0])), lines[at + 1 :])
            yield from ((lines[at], row) for row in rows)


def elements(names: list[str], most: int) -> list[tuple[str, str]]:
    """CASAL follows the name of a list with its length, and Casal2 names each element."""
    found: list[tuple[str, str]] = []
    for word in names:
        if word.isdecimal() and found and len(word) < 9 and len(found) <= most:
            name, _ = found.pop()
            found += [(name, str(at + 1)) for at in range(min(int(word), most + 1))]
        else:
            found.append(_split(word))
    return found


def _split(word: str) -> tuple[str, str]:
    match = _INDEXED.fullmatch(word)
    return (match[1], match[2] or "") if match else (word, "")


def _from_a_tool(path: Path, sets: list[tuple[_Line, _Line]]) -> list[_Value]:
    (line, names), (row, words) = sets[0]
    for _, (other, different) in sets:
        if different != words:
            message = f"The file has {len(sets)} sets of values."
            raise InputError(Problem(message, "Keep the names and one set.", path, other))
    named, values = elements(names, len(words)), [_number(word) for word in words]
    if len(named) != len(values) or not all(map(math.isfinite, values)):
        message = f"These are not one number for each of the names on line {line}."
        raise InputError(Problem(message, "Check that the file is whole.", path, row))
    return [(line, *element, value) for element, value in zip(named, values, strict=True)]


def _from_a_table(path: Path, model: Model) -> list[_Value]:
    columns = [
        Column("parameter", "label", aliases=("name",)),
        Column("value", aliases=("mode", "estimate")),
    ]
    frame = read_table(path, columns, unique=["parameter"])
    return [
        (line, *((name, "") if name in model.parameters.slots else _split(name)), value)
        for name, value, line in frame.select("parameter", "value", "line").iter_rows()
    ]


def read_values(path: Path, model: Model) -> dict[str, float]:
    """Values by our names. Another tool's names are looked up in the project's table of them."""
    text = "" if path.suffix.lower() in TABLE_SUFFIXES else read_text(path)
    lines = [(at, line.split()) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
    sets = list(_sets([line for line in lines if not line[1][0].startswith("#")]))
    if not sets and re.match(r"(?i)\s*casal", text):
        remedy = "Give the log of a run that printed its estimates, or a file from `-o`."
        raise InputError(Problem("This log has no parameter values.", remedy, path))
    given = _from_a_tool(path, sets) if sets else _from_a_table(path, model)
    imported, slots = read_names(model.project.folder), model.parameters.slots
    values: dict[str, float] = {}
    problems = []
    for line, name, element, value in given:
        known = imported.get(name.lower(), {})
        is_whole = known == {"": ""} or (len(known) == 1 and element in ("", "1"))
        ours = next(iter(known.values())) if is_whole else known.get(element.lower())
        if name in slots and not element:
            ours = name
        if ours is None or (ours and ours not in slots):
            spelled = ours or (f"{name}[{element}]" if element else name)
            remedy = suggest(spelled, slots)
            if sets and ours is None:
                remedy = f"Check that the file is of this model, or add the name to {NAMES_FILE}."
            problems.append(Problem(f'The model has no number "{spelled}".', remedy, path, line))
        elif ours and values.setdefault(ours, value) != value:
            message = f"It gives two values for {ours}."
            problems.append(Problem(message, "Keep one of them.", path, line))
    if problems:
        raise InputError(*problems[:10])
    return values
