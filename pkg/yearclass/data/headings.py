"""Which of a file's columns is which."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence

from yearclass.data.columns import Column, fold
from yearclass.data.layout import Layout
from yearclass.data.options import TableOptions
from yearclass.errors import Problem

_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks", "source", "reference"}
_YEAR = re.compile(r"(1[89]|2[01])\d\d([-/]\d+)?")


def positions(column: Column, headings: list[str], options: TableOptions) -> list[int]:
    """Where a column is headed: as the settings say, else by its name, else by an alias."""
    own = options.columns.get(column.name)
    folded = [fold(heading) for heading in headings]
    for names in [[own]] if own else [[column.name], column.aliases]:
        wanted = {fold(name) for name in names} - {""}
        if found := [at for at, heading in enumerate(folded) if heading in wanted]:
            exact = [at for at in found if headings[at] in names]
            return exact if own and exact else found
    return []


def count_named(columns: Sequence[Column], headings: list[str], options: TableOptions) -> int:
    """How many of the columns a row names."""
    folded = {fold(heading) for heading in headings} - {""}
    return sum(
        any(fold(name) in folded for name in (options.columns.get(c.name, c.name), *c.aliases))
        for c in columns
    )


def _resembles(heading: str, name: str) -> bool:
    """Whether a heading is a name misspelt, or with a unit after it."""
    if fold(re.sub(r"[(\[].*", "", heading)) == fold(name):
        return True
    first, second = fold(heading), fold(name)
    if len(second) > 1 and sorted(first) == sorted(second):
        return True
    return len(first) < 50 and difflib.SequenceMatcher(None, first, second).ratio() >= 0.8


class Headings:
    """The position of each column that was found, the headings left over, and the problems."""

    def __init__(self, layout: Layout, columns: Sequence[Column], options: TableOptions) -> None:
        self.layout, self.options = layout, options
        self.found: dict[str, int] = {}
        self.problems: list[Problem] = []
        cells = layout.header.cells
        # A heading that is one column's own name is never another's alias.
        owned = {fold(options.columns.get(c.name, c.name)): c.name for c in columns}
        for column in columns:
            found = positions(column, cells, options)
            found = [at for at in found if owned.get(fold(cells[at]), column.name) == column.name]
            found = [at for at in found if at not in self.found.values()]
            if len(found) > 1:
                names = " and ".join(f'"{cells[at]}"' for at in found[:5])
                remedy = f"Rename one, or choose with {self._setting(column, cells[found[0]])}."
                self.add(f'The columns {names} could each be "{column.name}".', remedy)
            if found:
                self.found[column.name] = found[0]
            elif column.kind == "year" and self._row_names_are_years():
                self.found[column.name] = 0

    def _row_names_are_years(self) -> bool:
        if self.layout.header.cells[0] or 0 in self.found.values():
            return False
        return all(_YEAR.fullmatch(row.cells[0]) for row in self.layout.rows)

    @staticmethod
    def _setting(column: Column, heading: str) -> str:
        return f'`columns = {{ {column.name} = "{heading}" }}` under [tables]'

    def add(self, message: str, remedy: str) -> None:
        """Record a problem with the header."""
        self.problems.append(Problem(message, remedy, self.layout.path, self.layout.header.line))

    def spare(self) -> dict[int, str]:
        """The headings that no column took, apart from row names and notes."""
        taken = set(self.found.values())
        return {
            at: heading
            for at, heading in enumerate(self.layout.header.cells)
            if heading and at not in taken and fold(heading) not in _NOTES
        }

    def check_unheaded(self) -> None:
        """In a wide table, numbers with no heading would be lost: record each such column."""
        cells = self.layout.header.cells
        first = next((at for at, heading in enumerate(cells) if heading), len(cells))
        for at in range(first, len(cells)):
            if not cells[at] and any(row.cells[at][:1].isdigit() for row in self.layout.rows):
                self.add(f"Column {at + 1} has numbers but no heading.", "Head it or delete it.")

    def check_absent(self, columns: Sequence[Column], spare: dict[int, str]) -> None:
        """Record each required column that is absent, and each that seems to be misspelt."""
        for column in columns:
            if column.name in self.found:
                continue
            own = self.options.columns.get(column.name)
            names = [own] if own else [column.name, *column.aliases]
            near = [text for text in spare.values() if any(_resembles(text, n) for n in names)]
            if near:
                remedy = (
                    f"If it is that column, rename it or set {self._setting(column, near[0])}. "
                    "If it is not, give it a name less alike."
                )
                self.add(f'There is no column "{names[0]}", but there is "{near[0]}".', remedy)
            elif column.required or own:
                headings = [f'"{cell[:40]}"' for cell in self.layout.header.cells if cell]
                shown = ", ".join(headings[:12]) + (", ..." if len(headings) > 12 else "")
                remedy = f"Add it, or give its heading with {self._setting(column, '...')}."
                self.add(f'There is no column "{names[0]}" among {shown}.', remedy)
