"""The catch table, checked against the model's years and fisheries."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from yearclass.data import Column, read_table
from yearclass.errors import InputError, Problem
from yearclass.models.checks import Checks
from yearclass.spec.section import Key


def _listed(years: Sequence[int]) -> str:
    return ", ".join(map(str, years[:8])) + (
        f" and {len(years) - 8} more" if len(years) > 8 else ""
    )


def _gaps(
    frame: pl.DataFrame, fisheries: Sequence[str], years: tuple[int, int]
) -> list[tuple[str, int | None]]:
    """Each year needs a row, and so does each year between a fishery's first and last."""
    absent = set(range(years[0], years[1] + 1)) - set(frame["year"])
    gaps = [("There is no catch for", sorted(absent), frame)] if absent else []
    for fishery in fisheries if frame["fishery"].null_count() == 0 else ():
        own = frame.filter(pl.col("fishery") == fishery)
        span = own["year"].to_list() or years
        missing = (
            set(range(max(min(span), years[0]), min(max(span), years[1]) + 1))
            - set(own["year"])
            - absent
        )
        if missing:
            gaps.append((f'"{fishery}" has no catch for', sorted(missing), own))
    return [
        (
            f"{start} {_listed(missing)}.",
            next(iter(rows.filter(pl.col("year") > missing[0])["line"]), None),
        )
        for start, missing, rows in gaps
    ]


def read_catches(
    checks: Checks, key: Key, file: str, fisheries: Sequence[str], years: tuple[int, int]
) -> pl.DataFrame:
    """`year`, `fishery` and `catch`. A fishery has no rows before it began or after it ended."""
    year = Column("year", "year", minimum=years[0], maximum=years[1])
    fishery = Column(
        "fishery",
        "label",
        required=len(fisheries) > 1,
        aliases=("fleet",),
        choices=tuple(fisheries),
    )
    catch = Column("catch", aliases=("catches", "landings"), minimum=0)
    project, problems = checks.project, []
    try:
        frame = project.read(
            key,
            file,
            read_table,
            [year, fishery, catch],
            unique=["year", "fishery"],
            wide=("fishery", "catch"),
        )
    except InputError as error:
        # Its years alone may still be legible, and a missing one is worth telling of now.
        problems = error.problems
        try:
            frame = project.read(key, file, read_table, [Column("year", "year")])
        except InputError:
            raise error from None
        frame = frame.with_columns(fishery=pl.lit(None, pl.String))
    remedy = "Add a row for each year, with 0 if nothing was caught."
    problems += [
        Problem(text, remedy, project.path(key, file), line)
        for text, line in _gaps(frame, fisheries, years)
    ]
    if problems:
        raise InputError(*problems)
    return frame.select("year", pl.col("fishery").fill_null(fisheries[0]), "catch")
