"""A plain table of estimates by year, long or in the wide form that SAM's summaries have."""

from __future__ import annotations

import math
import re
from pathlib import Path

import polars as pl

from yearclass.data import Column, read_table
from yearclass.data.columns import fold
from yearclass.errors import InputError, Problem
from yearclass.formats.outputs.output import Output

_NAMES = {
    "ssb": ("ssb", "spawning_biomass", "spawning_stock_biomass"),
    "recruitment": ("recruitment", "r", "rec", "recruits"),
    "fishing_mortality": ("fishing_mortality", "fbar", "f"),
    "biomass": ("biomass", "tsb", "total_biomass"),
    "catch": ("catch", "catches"),
}
_OURS = {fold(alias): quantity for quantity, aliases in _NAMES.items() for alias in aliases}


def _optional(name: str, *aliases: str) -> Column:
    return Column(name, required=False, allow_missing=True, aliases=aliases)


def _long(path: Path, output: Output) -> None:
    columns = [
        Column("year", "year", allow_missing=True),
        Column("quantity", "label", aliases=("variable", "name")),
        Column("estimate", aliases=("value", "est", "mode"), allow_missing=True),
        _optional("lower", "low", "lo", "lwr"),
        _optional("upper", "high", "hi", "upr"),
        Column("units", "label", required=False, allow_missing=True, aliases=("unit",)),
    ]
    frame = read_table(path, columns, unique=["year", "quantity"])
    for row in frame.drop_nulls("estimate").to_dicts():
        ends = [row[name] for name in ("lower", "estimate", "upper") if row[name] is not None]
        if ends != sorted(ends):
            message = f"The estimate {row['estimate']:g} is outside its interval."
            raise InputError(Problem(message, "Check the order of the columns.", path, row["line"]))
        plain = re.sub(r"\W+", "_", row["quantity"].lower()).strip("_")
        quantity = _OURS.get(fold(re.sub(r"\(.*\)", "", row["quantity"])), plain)
        if quantity == "ssb" and row["units"]:
            output.facts["units"] = row["units"]
        keys = {"quantity": quantity, "year": row["year"], "mode": row["estimate"]}
        output.rows["quantities"].append(keys | {end: row[end] for end in ("lower", "upper")})


def _wide(path: Path, output: Output) -> None:
    columns = [Column("year", "year")]
    for quantity, aliases in _NAMES.items():
        columns += [
            Column(quantity, required=quantity == "ssb", allow_missing=True, aliases=aliases),
            _optional(f"se_log{quantity}", *(f"se_log{alias}" for alias in aliases)),
            _optional(
                f"{quantity}_lower",
                *(f"{a}_{end}" for a in aliases for end in ("lower", "low", "lo")),
            ),
            _optional(
                f"{quantity}_upper",
                *(f"{a}_{end}" for a in aliases for end in ("upper", "high", "hi")),
            ),
        ]
    frame = read_table(path, columns, unique=["year"])
    for quantity in _NAMES:
        for row in frame.filter(pl.col(quantity).is_not_null()).to_dicts():
            value, error = row[quantity], row[f"se_log{quantity}"]
            ends = {end: row[f"{quantity}_{end}"] for end in ("lower", "upper")}
            if error is not None:
                spread = math.exp(1.96 * min(abs(error), 100))
                ends = {"lower": value / spread, "upper": value * spread}
            output.rows["quantities"].append(
                {"quantity": quantity, "year": row["year"], "mode": value} | ends
            )


def read_plain(path: Path, output: Output) -> None:
    """Add a table that has a `quantity` column, or else a column for SSB and each other series."""
    try:
        read_table(path, [Column("quantity", "label", aliases=("variable", "name"))])
    except InputError:
        _wide(path, output)
    else:
        _long(path, output)
    output.facts |= {"estimator": "estimate", "stock": path.resolve().parent.name, "run": path.stem}
    output.notes.append("The numbers are in the table's own units.")
