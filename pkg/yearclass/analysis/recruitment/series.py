"""Tables of SSB and recruits by calendar year, as pairs of spawners and their offspring."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from yearclass.analysis.recruitment.curves import FEWEST_YEARS
from yearclass.data import Column, TableOptions, limits, read_table
from yearclass.errors import InputError, Problem

_COLUMNS = [
    Column("series", "label", required=False, aliases=("stock",)),
    Column("year", "year"),
    Column("ssb", positive=True, allow_missing=True, aliases=("spawners", "spawning_biomass")),
    Column("recruits", positive=True, allow_missing=True, aliases=("recruitment", "rec", "r")),
    Column("recruit_age", "integer", required=False, minimum=0, maximum=limits.MAX_AGE),
]


@dataclass(frozen=True)
class Series:
    """One stock. `pairs` has `year_class` (the year of spawning), `ssb` and `recruits`."""

    name: str
    file: Path
    recruit_age: int
    pairs: pl.DataFrame


def _pair(rows: pl.DataFrame, path: Path, recruit_age: int | None) -> Series:
    name = rows["series"][0] or path.stem
    if recruit_age is None:
        first = rows["recruit_age"][0]
        if first is None:
            remedy = (
                'Add a column "recruit_age", or give --recruit-age. '
                "It is 0 if each row already has the recruits that its SSB spawned."
            )
            raise InputError(Problem("The age at recruitment is not given.", remedy, path))
        for age, line in rows.select("recruit_age", "line").iter_rows():
            if age != first:
                message = f'"{name}" recruits at age {age} here, and at {first} above.'
                raise InputError(Problem(message, "Give one age for a series.", path, line))
        recruit_age = int(first)
    offspring = rows.select("recruits", year_class=pl.col("year") - recruit_age)
    spawners = rows.select(pl.col("year").alias("year_class"), "ssb")
    pairs = spawners.join(offspring, on="year_class").drop_nulls().sort("year_class")
    if pairs.height < FEWEST_YEARS:
        message = (
            f'"{name}" has {pairs.height} years with both SSB and, {recruit_age} years later, '
            "recruits."
        )
        raise InputError(Problem(message, f"The test needs at least {FEWEST_YEARS}.", path))
    return Series(name, path, recruit_age, pairs)


def _distinct(found: list[Series]) -> list[Series]:
    counts = Counter(series.name for series in found)
    return [replace(s, name=f"{s.name} ({s.file})") if counts[s.name] > 1 else s for s in found]


def read_series(
    paths: Sequence[Path], recruit_age: int | None = None, options: TableOptions | None = None
) -> list[Series]:
    """Each series in the files, named by its `series` column or else for its file.

    A `recruit_age` that is given replaces the files' own.
    """
    if recruit_age is not None and not 0 <= recruit_age <= limits.MAX_AGE:
        message = f"The age at recruitment is {recruit_age}."
        raise InputError(Problem(message, f"Give one from 0 to {limits.MAX_AGE}."))
    found, problems = [], []
    for path in dict.fromkeys(paths):
        try:
            table = read_table(path, _COLUMNS, options, unique=["series", "year"])
            found += [_pair(rows, path, recruit_age) for rows in table.partition_by("series")]
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return _distinct(found)
