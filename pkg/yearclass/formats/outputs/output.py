"""What a reader has found so far, which becomes a Fit."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import xarray as xr

from yearclass.files import checksum
from yearclass.results.draws import by_name, group
from yearclass.results.fit import Fit
from yearclass.results.tables import estimate_columns, table


class Output:
    """Rows of the usual tables, and facts for the provenance."""

    def __init__(self, tool: str, source: Path) -> None:
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.facts: dict[str, Any] = {"tool": tool, "method": "mode", "inputs": {}}
        self._chains: dict[str, np.ndarray] = {}
        place = source.resolve()
        self.facts["stock"] = place.name if place.is_dir() else place.parent.name
        self.facts["run"] = tool if place.is_dir() else place.name

    def read_from(self, path: Path) -> None:
        """Record a file that was read."""
        self.facts["inputs"][path.name] = checksum(path)

    def add_quantity(
        self, quantity: str, years: Iterable[int | None], values: Iterable[float]
    ) -> None:
        """A quantity's estimate in each year."""
        self.rows["quantities"] += [
            {"quantity": quantity, "year": year, "mode": value}
            for year, value in zip(years, values, strict=True)
        ]

    def add_fishery(
        self, fishery: str, quantity: str, years: Sequence[int], values: Sequence[float]
    ) -> None:
        """A fishery's quantity in each year."""
        self.rows["fisheries"] += [
            {"fishery": fishery, "quantity": quantity, "year": year, "mode": value}
            for year, value in zip(years, values, strict=True)
        ]

    def add_dataset(
        self, label: str, kind: str, likelihood: str, cells: list[dict[str, Any]]
    ) -> None:
        """A data set's cells, which run by year. A lognormal's `cv` is its whole error."""
        self.rows["datasets"].append({"dataset": label, "kind": kind, "likelihood": likelihood})
        samples = {
            year: at for at, year in enumerate(dict.fromkeys(cell["year"] for cell in cells))
        }
        for at, cell in enumerate(cells):
            shared = {
                "dataset": label,
                "kind": kind,
                "used": True,
                "expected_mode": cell["expected"],
            }
            if "cv" in cell:
                shared["dispersion"] = math.sqrt(math.log1p(cell["cv"] ** 2))
            shared["sample"] = at if kind == "index" else samples[cell["year"]]
            self.rows["fits"].append(shared | cell)

    def add_chains(self, parameters: Sequence[dict[str, Any]], draws: np.ndarray) -> None:
        """`draws[chain, draw, parameter]`, for rows of `parameters` that may be known already."""
        known = {row["parameter"]: row for row in self.rows["parameters"]}
        summaries = pl.DataFrame(estimate_columns(None, draws.reshape(-1, draws.shape[2])))
        for at, (row, summary) in enumerate(zip(parameters, summaries.to_dicts(), strict=True)):
            if row["parameter"] not in known:
                self.rows["parameters"].append(known.setdefault(row["parameter"], dict(row)))
            known[row["parameter"]] |= summary | {"held": bool(np.ptp(draws[..., at]) == 0)}
            self._chains[row["parameter"]] = draws[..., at]
        self.facts["method"] = "mcmc"
        self.facts["sampling"] = {"chains": draws.shape[0], "draws": draws.shape[1]}

    def _quantities(self) -> pl.DataFrame:
        """With B0 and R0 from the parameters where they were estimated, and with depletion."""
        rows = {(row["quantity"], row["year"]): row for row in self.rows["quantities"]}
        for row in self.rows["parameters"]:
            if row["parameter"] in ("b0", "r0"):
                estimate = {
                    key: row[key] for key in ("mode", "median", "lower", "upper") if key in row
                }
                key = (row["parameter"], None)
                rows[key] = {"quantity": key[0], "year": None} | estimate | rows.get(key, {})
        b0 = rows.get(("b0", None), {}).get("mode")
        for (quantity, year), row in list(rows.items()):
            if quantity == "ssb" and b0 and row.get("mode") is not None:
                depletion = {"quantity": "depletion", "year": year, "mode": row["mode"] / b0}
                rows.setdefault(("depletion", year), depletion)
        return table("quantities", sorted(rows.values(), key=lambda row: row["year"] is not None))

    def fit(self) -> Fit:
        """The Fit. It has just the tables of which the tool said something."""
        tables = {name: table(name, rows) for name, rows in self.rows.items() if rows}
        tables["quantities"] = self._quantities()
        years = tables["quantities"].filter(quantity="ssb")["year"].drop_nulls().to_list()
        facts = self.facts | {"notes": self.notes, "warnings": self.warnings}
        if years:
            facts.setdefault("years", [min(years), max(years)])
        draws = None
        if self._chains:
            variables = by_name(list(self._chains), np.stack(list(self._chains.values()), axis=-1))
            draws = xr.DataTree.from_dict({"posterior": group(variables)})
        return Fit(tables, draws, facts)
