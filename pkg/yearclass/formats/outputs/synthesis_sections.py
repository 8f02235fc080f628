"""The sections of a Stock Synthesis report, found by name, and the tables in them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from yearclass.formats.outputs.lines import Line, cut_short, find, split_at

_HEADING = r"[^#\s]\S+\s.*\breport:\d+"
_LISTED = re.compile(r"Y (\S+) .*report:(\d+)")
_ELSEWHERE = (
    "COMPOSITION_DATABASE",
    "SS_summary.sso",
    "rebuilder.sso",
    "SIStable.sso",
    "wtatage.ss_new",
)
"""Listed among the report's tables, but written to files of their own."""
SEXES = {"1": "female", "2": "male"}


@dataclass(frozen=True)
class Row:
    """A line of a table, by the table's headings."""

    line: Line
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        if column not in self.cells:
            raise self.line.fault(f"It has no value for {column}.")
        return self.cells[column]

    def value(self, column: str) -> float:
        """A cell as a number."""
        return self.line.value(self[column])

    def whole(self, column: str) -> int:
        """A cell as a year or an age."""
        return self.line.whole(self[column])

    def by_class(self) -> dict[float, float]:
        """The cells whose headings are ages or lengths."""
        return {
            float(name): self.value(name) for name in self.cells if re.fullmatch(r"[\d.]+", name)
        }


def rows_of(lines: Sequence[Line], heading: str, start: str = r"-?\d") -> Iterator[Row]:
    """The unbroken rows that begin as `start` does, under the first heading that matches."""
    for at in find(lines, heading)[:1]:
        columns = lines[at].words
        for line in lines[at + 1 :]:
            if not re.match(start, line.text):
                return
            yield Row(line, dict(zip(columns, line.words, strict=False)))


def sections(lines: Sequence[Line]) -> dict[str, Sequence[Line]]:
    """Each section by its name. The list of tables at the top shows whether the file is whole."""
    found = {block[0].words[0]: block for block in split_at(lines, _HEADING)}
    if "DEFINITIONS" not in found and not find(lines, r"[YN] .*report:"):
        remedy = "Sections are marked from version 3.30.15, so it is older than that, or cut short."
        raise lines[-1].fault(f"No section of this report is marked. {remedy}")
    numbers = {
        match[1] for block in found.values() if (match := re.search(r"report:(\d+)", block[0].text))
    }
    listed = [match for line in lines[:300] if (match := _LISTED.match(line.text))]
    for match in listed:
        if match[2] not in numbers and match[1] not in _ELSEWHERE:
            raise cut_short(lines, f"its section {match[1]}")
    for name in ("DEFINITIONS", "DERIVED_QUANTITIES"):
        if name not in found:
            raise cut_short(lines, f"its section {name}")
    return found
