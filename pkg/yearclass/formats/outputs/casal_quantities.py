"""The output quantities in a CASAL log, each under a line that starts with a star."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from yearclass.formats.outputs.lines import Line, split_at
from yearclass.formats.outputs.naming import parameter_row
from yearclass.formats.outputs.output import Output

_SCALARS = {"B0": "b0", "R0": "r0", "Binitial": "b_initial"}
_SERIES = {"SSBs": "ssb", "recruitments": "recruitment", "YCS": "ycs"}
_OGIVE = re.compile(r"(selectivity|migration|natural_mortality|maturity_props)(?:\[(.*)\])?\.(\w+)")
_CURVES = {"migration": "movement", "maturity_props": "maturity"}


def _by_year(block: Sequence[Line]) -> tuple[list[int], dict[str, list[float]]]:
    """The years on a block's last line, and each row above it by its first word."""
    last = block[-1]
    if last.words[0] != "year":
        raise last.fault(f'The years of "{block[0].text}" should be here.')
    years = [last.whole(word) for word in last.words[1:]]
    return years, {row.words[0]: row.values(1, len(years)) for row in block[1:-1]}


def _fishing(name: str, block: Sequence[Line], output: Output) -> None:
    years, rows = _by_year(block)
    whole = defaultdict(list)
    for fishery, values in rows.items():
        label = "fishery" if fishery in ("catch", "pressure") else fishery
        for quantity in ("catch", "catch_taken") if name == "actual_catches" else ("pressure",):
            output.add_fishery(label, quantity, years, values)
        for year, value in zip(years, values, strict=True):
            whole[year].append(value)
    quantity, combine = ("catch", sum) if name == "actual_catches" else ("exploitation", max)
    output.add_quantity(quantity, whole, map(combine, whole.values()))


def _ogives(block: Sequence[Line], output: Output, first_age: int | None) -> None:
    ogives = [(match, row) for row in block[1:] if (match := _OGIVE.fullmatch(row.words[0]))]
    if ogives and first_age is None:
        output.notes.append(
            "The ogives are left out: with no population.csl beside the log, their ages are "
            "unknown."
        )
        return
    for match, row in ogives:
        sex = match[3].rpartition("_")[2]
        keys = {
            "curve": _CURVES.get(match[1], match[1]),
            "label": match[2],
            "category": None if sex == "all" else sex,
        }
        output.rows["curves"] += [
            keys | {"age": age, "mode": value}
            for age, value in enumerate(row.values(1), first_age or 0)
        ]


def read_quantities(lines: Sequence[Line], output: Output, first_age: int | None) -> None:
    """Add the stock's size, its series by year, its ogives and its nuisance catchabilities."""
    for block in split_at(lines, r"\* "):
        name = block[0].text[2:]
        if len(block) < 2:
            continue
        if name in _SCALARS and block[1].starts_with_number():
            output.add_quantity(_SCALARS[name], [None], block[1].values(count=1))
        elif name in _SERIES:
            years, rows = _by_year(block)
            if len(rows) > 1:
                output.notes.append(
                    f"{name} is given for several stocks, of which the first is read."
                )
            for values in list(rows.values())[:1]:
                output.add_quantity(_SERIES[name], years, values)
        elif name in ("actual_catches", "fishing_pressures"):
            _fishing(name, block, output)
        elif name == "Ogive parameter values":
            _ogives(block, output, first_age)
        elif name == "Nuisance q's":
            output.rows["parameters"] += [
                parameter_row(f"q[{row.words[0]}].q") | {"mode": row.values(1, 1)[0]}
                for row in block[1:]
            ]
