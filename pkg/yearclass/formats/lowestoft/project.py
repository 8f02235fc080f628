"""The settings and tables of an age project for an ICES stock."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from yearclass.errors import InputError, Problem
from yearclass.formats.lowestoft.cohorts import cohort_analysis
from yearclass.formats.lowestoft.files import Grid
from yearclass.formats.lowestoft.stock import Stock, read_stock
from yearclass.formats.lowestoft.surveys import PROCESS_CV, indices

_FEWEST_YEARS, _FEWEST_AGES = 5, 3
_BLOCK_YEARS = 10
_RECENT_YEARS = 3


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def _scale(start: float, factor: float = 100) -> dict[str, Any]:
    """A number of which only the order of magnitude is known."""
    bounds = [float(f"{bound:.1g}") for bound in (start / factor, start * factor)]
    return {"start": _rounded(start), "bounds": bounds, "prior": "uniform-log"}


def _wide(stock: Stock, values: Grid) -> pl.DataFrame:
    return pl.DataFrame(values, [str(age) for age in stock.ages], orient="row").insert_column(
        0, pl.Series("year", stock.years)
    )


def _selectivities(stock: Stock, fishing: Grid) -> dict[int, dict[str, Any]]:
    """A free value at each age for each block of years. The two oldest ages share one."""
    relative = fishing[:, :-1] / fishing[:, :-1].mean(axis=1, keepdims=True)
    reference = int(relative.mean(axis=0).argmax())
    blocks = np.array_split(np.arange(len(fishing)), max(len(fishing) // _BLOCK_YEARS, 1))
    ogives = {}
    for rows in blocks:
        mean = relative[rows].mean(axis=0)
        values: list[Any] = [
            {"start": _rounded(value), "bounds": [0.0001, 10], "prior": "uniform-log"}
            for value in (mean / mean[reference]).clip(0.001, 5)
        ]
        values[reference] = 1
        ages = [stock.ages[0], stock.ages[-2]]
        ogives[stock.years[rows[0]]] = {"shape": "values", "ages": ages, "values": values}
    return ogives


def _spawning_time(stock: Stock, numbers: Grid, fishing: Grid) -> tuple[float, list[str]]:
    """The share of total mortality before spawning, averaged over the spawning biomass."""
    of_f, of_m = stock.before_spawning
    if np.ptp(stock.before_spawning) == 0:
        return float(of_m[0, 0]), []
    spawners = numbers * stock.stock_weights * stock.maturity
    before = of_f * fishing + of_m * stock.natural_mortality
    share = (spawners * before).sum() / (spawners * (fishing + stock.natural_mortality)).sum()
    note = (
        "The shares of F and M before spawning differ, and the model has one share for both: "
        f"their weighted mean, {share:.3f}."
    )
    return round(float(share), 3), [note]


def describe(source: Path) -> tuple[dict[str, Any], dict[str, pl.DataFrame], list[str]]:
    """The settings, the tables by path, and notes on what was left out or approximated."""
    stock = read_stock(source)
    if len(stock.years) < _FEWEST_YEARS or len(stock.ages) < _FEWEST_AGES:
        message = f"The catch has {len(stock.years)} years and {len(stock.ages)} ages."
        remedy = f"A fit needs at least {_FEWEST_YEARS} years and {_FEWEST_AGES} ages."
        raise InputError(Problem(message, remedy, source))
    first, last, youngest = stock.years[0], stock.years[-1], stock.ages[0]
    numbers, fishing = cohort_analysis(stock.catch_numbers, stock.natural_mortality)
    surveys = indices(stock, numbers, fishing + stock.natural_mortality)
    if not surveys.settings:
        message = "No tuning series can be used."
        raise InputError(Problem(message, " ".join(surveys.notes), stock.fleets[0].path))
    through, timing_notes = _spawning_time(stock, numbers, fishing)
    ogives = _selectivities(stock, fishing)
    recruits, classes = 1000 * numbers[:, 0], np.array(stock.years) - youngest
    strengths = [_rounded(ycs) for ycs in (recruits / recruits.mean()).clip(0.02, 50)]
    catch = (stock.catch_numbers * stock.catch_weights).sum(axis=1).round(6)
    tables = {
        "data/catch.csv": pl.DataFrame({"year": stock.years, "fishery": "total", "catch": catch}),
        "data/catch_at_age.csv": _wide(stock, stock.catch_numbers).filter(catch > 0),
        "data/catch_weight.csv": _wide(stock, stock.catch_weights.round(12)),
        "data/stock_weight.csv": _wide(stock, stock.stock_weights),
        "data/natural_mortality.csv": _wide(stock, stock.natural_mortality),
        "data/maturity.csv": _wide(stock, stock.maturity),
        "data/ycs_start.csv": pl.DataFrame({"year": classes, "ycs": strengths}),
        **surveys.tables,
    }

    def table(name: str) -> dict[str, Any]:
        return {"file": f"data/{name}.csv", "average_years": [last + 1 - _RECENT_YEARS, last]}

    settings = {
        "format": 1,
        "model": "age",
        "stock": {
            "name": (source if source.is_dir() else source.parent).resolve().name,
            "years": [first, last],
            "ages": [youngest, stock.ages[-1]],
            "r0": _scale(recruits.mean()),
        },
        "spawning": {"through": through},
        "natural_mortality": {"by_age": {"shape": "table", **table("natural_mortality")}},
        "maturity": {"shape": "table", **table("maturity")},
        "weight": {**table("stock_weight"), "units": "kg"},
        "recruitment": {"curve": "none", "lag": youngest},
        "ycs": {"years": [first - youngest, last - youngest], "file": "data/ycs_start.csv"},
        # These are aged before the first year, when the last two would merge in the plus group.
        "initial": {"numbers": {"all": [*(_scale(1000 * n) for n in numbers[0, 1:]), 0]}},
        "selectivity": {f"from_{year}": ogive for year, ogive in ogives.items()},
        "fishing": {"equation": "baranov", "interpolation": "geometric"},
        "fishery": {
            "total": {
                "selectivity": {year: f"from_{year}" for year in ogives},
                "catch_cv": 0.1,
                "weight": {**table("catch_weight"), "units": "kg"},
            }
        },
        "index": surveys.settings,
        "composition": {
            "catch_at_age": {
                "file": "data/catch_at_age.csv",
                "fishery": "total",
                # Rare old fish are well estimated here. A multinomial all but ignores them, and a
                # Dirichlet-multinomial inflates them.
                "likelihood": "lognormal",
                "process_cv": PROCESS_CV,
            }
        },
    }
    return settings, tables, stock.notes + surveys.notes + timing_notes
