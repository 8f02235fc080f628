"""Tuning fleets as indices, one for each age, as ICES assessments take them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from yearclass.formats.lowestoft.files import Fleet, Grid
from yearclass.formats.lowestoft.stock import Stock

PROCESS_CV = {"prior": "lognormal", "mean": 0.4, "cv": 0.5}
"""The files give no errors, so the whole of each data set's is estimated."""

_FEWEST_YEARS = 3


@dataclass
class Indices:
    """The settings of each index by its label, the tables that they name, and what was left out."""

    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    tables: dict[str, pl.DataFrame] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _by_age(fleet: Fleet, ages: range) -> Iterator[tuple[int, Grid]]:
    """Each age's series. Those past the stock's oldest age join its plus group."""
    for at, age in enumerate(fleet.ages):
        if age == ages[-1]:
            yield age, fleet.values[:, at:].sum(axis=1)
        elif age < ages[-1] or at == 0:
            yield age, fleet.values[:, at]


def _label(fleet: Fleet, number: int, fleets: list[Fleet]) -> str:
    names = [re.sub(r"[^a-z0-9]+", "_", f.title.lower())[:30].strip("_") for f in fleets]
    name = names[number - 1]
    return name if name and names.count(name) == 1 else f"fleet{number}_{name}".strip("_")


def indices(stock: Stock, survivors: Grid, mortality: Grid) -> Indices:
    """Each q starts from rough `survivors` (thousands, at the year's start) and total mortality."""
    made = Indices()
    for number, fleet in enumerate(stock.fleets, 1):
        name, years = _label(fleet, number, stock.fleets), np.array(fleet.years)
        inside = np.isin(years, stock.years)
        if not inside.all():
            outside = ", ".join(map(str, years[~inside]))
            made.notes.append(f"{fleet.title}: {outside} left out, as there is no catch for that.")
        alive = survivors * np.exp(-fleet.timing * mortality)
        for age, values in _by_age(fleet, stock.ages):
            kept = inside & (values > 0)
            what = f"{fleet.title}, age {age}" if age >= 0 else fleet.title
            if age >= 0 and age not in stock.ages:
                made.notes.append(f"{what}: left out, as the catch has no such age.")
                continue
            if kept.sum() < _FEWEST_YEARS:
                made.notes.append(f"{what}: left out, with fewer than {_FEWEST_YEARS} years.")
                continue
            if zeros := (inside & (values == 0)).sum():
                made.notes.append(f"{what}: zeros left out, as an index is lognormal: {zeros}.")
            seen: dict[str, Any]
            if age < 0:
                made.notes.append(f"{what}: taken as an index of spawning biomass.")
                label, seen = name, {"mature_only": True}
                followed = (alive * stock.stock_weights * stock.maturity).sum(axis=1)
            else:
                label, seen = f"{name}_age{age}", {"measure": "numbers", "age": age}
                followed = 1000 * alive[:, age - stock.ages[0]]
            q = np.median(values[kept] / followed[years[kept] - stock.years[0]])
            power = round(np.log10(q))
            file = f"data/index_{label}.csv"
            made.tables[file] = pl.DataFrame({"year": years[kept], "value": values[kept]})
            made.settings[label] = {
                "file": file,
                "source": f"{fleet.title}, in {fleet.path.name}",
                **seen,
                "through": fleet.timing,
                "q": {
                    "start": float(f"{q:.3g}"),
                    "bounds": [float(f"1e{power - 3}"), float(f"1e{power + 3}")],
                    "prior": "uniform-log",
                },
                "process_cv": PROCESS_CV,
            }
    return made
