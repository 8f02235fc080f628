"""The two layouts of a Lowestoft file: one quantity by year and age, or tuning fleets."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from yearclass.data import limits, read_text
from yearclass.data.numbers import parse_number
from yearclass.errors import InputError, Problem

Grid = NDArray[np.float64]

_LARGEST = 1e30


@dataclass(frozen=True)
class Matrix:
    """Values by year (rows) and age (columns). A missing one is NaN."""

    path: Path
    title: str
    years: range
    ages: range
    values: Grid
    lines: list[int]
    """The line of each year's values."""


@dataclass(frozen=True)
class Fleet(Matrix):
    """A tuning fleet's catch for each unit of effort. An age of -1 marks a biomass index."""

    timing: float
    """The middle of the part of the year in which it fishes."""


def words(line: str) -> list[str]:
    """What spaces, tabs or a spreadsheet's delimiters separate, up to any comment."""
    return re.findall(r'[^\s,;"]+', line.partition("#")[0])


class _Lines:
    """The lines below the title that are not empty, to be taken one at a time."""

    def __init__(self, path: Path) -> None:
        title, *rest = read_text(path).split("\n")
        self.path, self.title, self.line = path, title.strip(' \t,;"'), 1
        numbered = [(number, text) for number, text in enumerate(rest, 2) if words(text)]
        self.left = numbered[::-1]

    def fault(self, message: str, remedy: str) -> InputError:
        return InputError(Problem(message, remedy, self.path, self.line))

    def text(self, what: str) -> str:
        if not self.left:
            raise self.fault(f"The file ends before {what}.", "Check its years, and its length.")
        self.line, text = self.left.pop()
        return text

    def numbers(self, what: str, count: int) -> list[float]:
        """The first `count` numbers of a line. Old files have more ages than they declare."""
        text = self.text(what)
        cells = words(text)
        spaced = re.search(r"\d[\s;]+\d", text.partition("#")[0])
        if re.search(r"\d,\d", text.partition("#")[0]) and (spaced or count == 1):
            remedy = "Write numbers with a decimal point, and no thousands separator."
            raise self.fault("A number has a comma in it.", remedy)
        if len(cells) < count:
            message = f"There are {len(cells)} values for {what}, and {count} are needed."
            raise self.fault(message, "Check the line against the file's years and ages.")
        values = [np.nan if cell.upper() == "NA" else parse_number(cell) for cell in cells[:count]]
        values = [None if value and abs(value) > _LARGEST else value for value in values]
        if None in values:
            message = f'"{cells[values.index(None)][:40]}" is not a usable number, in {what}.'
            raise self.fault(message, "Correct it, or check the file's years and ages.")
        return [value for value in values if value is not None]

    def span(self, what: str, least: int, greatest: int) -> range:
        first, last = self.numbers(f"the first and last {what}", 2)
        if not (least <= first <= last <= greatest and first % 1 == last % 1 == 0):
            message = f"{first:g} to {last:g} is not a range of {what}s."
            raise self.fault(message, f"Give the first and last, from {least} to {greatest}.")
        if last - first >= limits.MAX_YEARS:
            raise self.fault("There are too many years.", f"The limit is {limits.MAX_YEARS}.")
        return range(int(first), int(last) + 1)

    def rows(self, labels: list[str], count: int) -> tuple[Grid, list[int]]:
        """A row for each label, in which a negative number is a missing one."""
        read = [(self.numbers(label, count), self.line) for label in labels]
        values = np.array([row for row, _ in read])
        return np.where(values < 0, np.nan, values), [line for _, line in read]


def read_matrix(path: Path) -> Matrix:
    """A file of one quantity: in full (format 1), by age (2), one value (3), or by year (5)."""
    lines = _Lines(path)
    lines.text("the file's type")
    years, ages = lines.span("year", 0, 9999), lines.span("age", 0, limits.MAX_AGE)
    (layout,) = lines.numbers("the format", 1)
    if layout not in (1, 2, 3, 5):
        raise lines.fault(f"The format is {layout:g}.", "It must be 1, 2, 3 or 5.")
    labels = [f"the year {year}" for year in years] if layout in (1, 5) else ["the values"]
    values, where = lines.rows(labels, len(ages) if layout in (1, 2) else 1)
    if layout in (1, 5) and lines.left and parse_number(words(lines.text(""))[0]) is not None:
        message = f"There are more rows than the years {years[0]} to {years[-1]}."
        raise lines.fault(message, "Correct the years at the top of the file.")
    values = np.broadcast_to(values, (len(years), len(ages)))
    return Matrix(path, lines.title, years, ages, values, where * (len(years) // len(where)))


def _fleet(lines: _Lines) -> Fleet:
    name = lines.text("a fleet's name").strip(' \t,;"')
    if all(parse_number(word) is not None for word in words(name)):
        remedy = "Check the years of the fleet above."
        raise lines.fault("There are numbers where a fleet's name should be.", remedy)
    years = lines.span("year", 0, 9999)
    *_, start, end = lines.numbers("the fleet's two codes, start and end", 4)
    if not 0 <= start <= end <= 1:
        message = f"The fleet fishes from {start:g} to {end:g}."
        raise lines.fault(message, "Give these as fractions of the year.")
    ages = lines.span("age", -1, limits.MAX_AGE)
    ages = ages[:1] if ages[0] < 0 else ages
    values, where = lines.rows([f"the year {year} of {name}" for year in years], 1 + len(ages))
    effort = np.where(values[:, :1] > 0, values[:, :1], np.nan)
    return Fleet(lines.path, name, years, ages, values[:, 1:] / effort, where, (start + end) / 2)


def read_fleets(path: Path) -> list[Fleet]:
    """Every fleet of a tuning file. The count on its second line is often wrong, and is unused."""
    lines = _Lines(path)
    lines.text("the number of fleets")
    fleets = [_fleet(lines)]
    while lines.left:
        fleets.append(_fleet(lines))
    return fleets
