"""The aged fish of a project: one row for each, with the curve that it belongs to."""

from __future__ import annotations

import polars as pl

from yearclass.data.aged_fish import FISH, read_fish
from yearclass.data.values import sex_named
from yearclass.errors import InputError, Problem
from yearclass.models.checks import Checks
from yearclass.spec.growth import Samples
from yearclass.wording import listed

LEAST_FISH, LEAST_AGES = 10, 3
"""What a curve needs."""
_KEY = ("samples", "file")


def conflicts(readings: pl.DataFrame) -> pl.DataFrame:
    """The readings whose fish was given another length or sex on an earlier line."""
    other = [pl.col(name) != pl.col(name).first().over("first") for name in ("length", "sex")]
    return readings.with_columns(first=FISH).filter(pl.any_horizontal(other))


def enough(fish: pl.DataFrame) -> bool:
    """Whether a curve can be fitted to these."""
    return fish.height >= LEAST_FISH and fish["age"].n_unique() >= LEAST_AGES


def _individuals(checks: Checks, settings: Samples) -> pl.DataFrame:
    rows = checks.project.read(_KEY, settings.file, read_fish)
    readings = rows.drop_nulls(["age", "length"])
    if lacking := rows.height - readings.height:
        checks.note(f"Rows with no age or no length are left out: {lacking} of {rows.height}.")
    for fish, line, first in conflicts(readings).head(1)["fish", "line", "first"].rows():
        message = f'The fish "{fish}" has another length or sex on line {first}.'
        remedy = "Give each fish a name of its own, or remove the column `fish`."
        raise InputError(Problem(message, remedy, checks.project.path(_KEY, settings.file), line))
    return readings.group_by(line=FISH, maintain_order=True).agg(
        pl.col("fish", "sex", "year", "length").first(),
        pl.col("age").mean(),
        first_reading=pl.col("age").first(),
        readings=pl.len(),
    )


def _with_unsexed(checks: Checks, settings: Samples, fish: pl.DataFrame) -> pl.DataFrame:
    unsexed, sexed = fish.filter(sex="unsexed"), fish.filter(pl.col("sex") != "unsexed")
    if unsexed.is_empty() or settings.unsexed == "separate":
        return fish
    if settings.unsexed == "omit":
        checks.note(
            f"Unsexed fish are left out: {unsexed.height} of {fish.height}. To use them, set "
            '`unsexed = "split"` or `by_sex = false` in [samples].'
        )
        return sexed
    sexes = sorted(sexed["sex"].unique())
    dealt = [sexes[at % len(sexes)] for at in range(unsexed.height)]
    split = unsexed.sort("age", "length", "line").with_columns(sex=pl.Series(dealt))
    return pl.concat([sexed, split])


def aged_fish(checks: Checks, settings: Samples) -> pl.DataFrame:
    """`sex` ("" for a single curve), `year`, `length`, mean `age`, `first_reading` and `line`."""
    fish = _individuals(checks, settings)
    if not settings.by_sex or (fish["sex"] == "unsexed").all():
        fish = fish.with_columns(sex=pl.lit(""))
    else:
        fish = _with_unsexed(checks, settings, fish)
    needs = f"A curve needs {LEAST_FISH} fish, of {LEAST_AGES} ages or more."
    sexes = sorted(fish["sex"].unique())
    kept = [sex for sex in sexes if enough(fish.filter(sex=sex))]
    if not kept:
        remedy = f"{needs} Add more" + (", or set `by_sex = false`." if any(sexes) else ".")
        checks.stop(_KEY, f"{settings.file} has too few fish to fit.", remedy)
    for sex in sorted(set(sexes) - set(kept)):
        count = fish.filter(sex=sex).height
        checks.note(f'The sex "{sex}" is left out, with {count} fish. {needs}')
    if codes := [sex for sex in kept if sex and not sex_named(sex)]:
        checks.note(
            f"Sex is coded as {listed(codes)}, and agencies differ on which is which. To name "
            'them, set `sex_codes = { 1 = "male", 2 = "female" }` or the like in [tables].'
        )
    return fish.filter(pl.col("sex").is_in(kept)).sort("sex", "line")
