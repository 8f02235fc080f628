"""The area between the wings of each haul, with missing measurements filled by fixed rules."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import polars as pl

from yearclass.errors import InputError, Problem

_METRES_A_MINUTE_PER_KNOT = 1852 / 60
_KNOTS = (1, 7)
"""A trawl is not towed outside these speeds, so a record that says so has a slip."""
_FEWEST_FOR_A_LINE = 10

RECORDED = "recorded"


def _distance(hauls: pl.DataFrame) -> pl.DataFrame:
    per_knot = pl.col("minutes") * _METRES_A_MINUTE_PER_KNOT
    implied, logged = (
        pl.when(knots.is_between(*_KNOTS)).then(knots)
        for knots in (pl.col("distance") / per_knot, pl.col("knots"))
    )
    usual = pl.coalesce(implied, logged).median().over("gear")
    return hauls.with_columns(
        distance=pl.when(implied.is_not_null())
        .then("distance")
        .otherwise(per_knot * pl.coalesce(logged, usual)),
        distance_from=pl.when(implied.is_not_null())
        .then(pl.lit(RECORDED))
        .when(logged.is_not_null())
        .then(pl.lit("duration and ground speed"))
        .otherwise(pl.lit("duration and the gear's median speed")),
    )


def _wing_spread(gear: pl.DataFrame) -> pl.DataFrame:
    positive = pl.when(pl.col("wing_spread") > 0).then("wing_spread")
    measured = pl.when((positive / positive.median()).is_between(0.5, 2)).then(positive)
    log_depth = pl.when(pl.col("depth") > 0).then(pl.col("depth").log())
    known = gear.select(x=log_depth, y=measured).drop_nulls()
    from_depth = pl.lit(None, pl.Float64)
    if known.height >= _FEWEST_FOR_A_LINE and known["x"].n_unique() > 1:
        x, y = known.to_numpy().T
        slope, intercept = np.polyfit(x, y, 1)
        from_depth = float(intercept) + float(slope) * log_depth.clip(x.min(), x.max())
    return gear.with_columns(
        wing_spread=pl.coalesce(measured, from_depth, measured.median()),
        wing_spread_from=pl.when(measured.is_not_null())
        .then(pl.lit(RECORDED))
        .when(from_depth.is_not_null())
        .then(pl.lit("the gear's line on log depth"))
        .otherwise(pl.lit("the gear's median")),
    )


def add_swept_area(hauls: pl.DataFrame, source: Path) -> pl.DataFrame:
    """The hauls with `swept_km2`, and where each `distance` and `wing_spread` came from."""
    filled = pl.concat(_wing_spread(gear) for gear in _distance(hauls).partition_by("gear"))
    for name, what in (("wing_spread", "wing spread"), ("distance", "distance or ground speed")):
        lacking = filled.filter(pl.col(name).is_null() & (pl.col("minutes") > 0))
        if lacking.height:
            message = f"No haul with the gear {lacking['gear'][0]} has a {what}."
            raise InputError(Problem(message, "Give --per hour, for numbers an hour.", source))
    return filled.with_columns(swept_km2=pl.col("distance") * pl.col("wing_spread") / 1e6)
