"""From length records to numbers at length for each haul, and to an index for each year."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import polars as pl

from yearclass.data import limits
from yearclass.errors import InputError, Problem
from yearclass.formats.datras.exchange import HAUL_KEYS, read_exchange, refuse_rows
from yearclass.formats.datras.selection import judge_hauls, select
from yearclass.formats.datras.swept_area import RECORDED, add_swept_area
from yearclass.formats.datras.weights import fit_length_weight

_NARROWEST_MM = 5
_TOTAL_TOLERANCE = 0.1


@dataclass(frozen=True)
class Survey:
    """Lengths are lower edges in cm. Numbers and kg are for each km² swept, or each hour."""

    hauls: pl.DataFrame
    """Each haul that was used: its `id`, effort, fish `caught`, `numbers` and `biomass`."""
    haul_lengths: pl.DataFrame
    """`id`, `length` and `numbers`."""
    index: pl.DataFrame
    """`year`, `biomass`, its `cv`, `numbers`, and the count of `hauls_with_fish`."""
    lengths: pl.DataFrame
    """`year`, `length` and mean `numbers`."""
    width: float
    weight: tuple[float, float]
    timing: float
    """The mean date of the hauls, as a fraction of the year."""
    notes: list[str]


def _raised(lengths: pl.DataFrame, hauls: pl.DataFrame) -> pl.DataFrame:
    """The fish that each record stands for in its whole haul. DataType C is already hourly."""
    records = lengths.filter(pl.col("number") > 0).join(
        hauls.select(*HAUL_KEYS, "id", "data_type", "minutes"), HAUL_KEYS, nulls_equal=True
    )
    reported = pl.col("number") * pl.when(pl.col("factor") > 0).then("factor").otherwise(1)
    hours = pl.when(pl.col("data_type") == "C").then(pl.col("minutes") / 60).otherwise(1)
    return records.with_columns(reported=reported, caught=reported * hours)


def _binned(records: pl.DataFrame, width_mm: int) -> pl.DataFrame:
    """The catch of each haul in classes of one width. A wider class is shared out evenly."""
    too_long = records.filter(pl.col("lower_mm") >= limits.MAX_BINS * width_mm)
    refuse_rows(too_long, "The length is {lower_mm} mm.", "Check LngtClass and LngtCode.")
    millimetres = records.select(
        "id",
        caught=pl.col("caught") / pl.col("class_mm"),
        mm=pl.int_ranges("lower_mm", pl.col("lower_mm") + pl.col("class_mm")),
    ).explode("mm")
    length = (pl.col("mm") // width_mm * (width_mm / 10)).alias("length")
    return millimetres.group_by("id", length).agg(pl.col("caught").sum()).sort("id", "length")


def _by_year(hauls: pl.DataFrame, at_length: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Means over the hauls in each statistical rectangle, and then over the rectangles."""
    hauls = hauls.with_columns(pl.coalesce("rectangle", pl.col("id").cast(pl.String)))
    rectangles = hauls.group_by("year", "rectangle").agg(
        pl.col("biomass", "numbers").mean(), hauls_with_fish=(pl.col("caught") > 0).sum()
    )
    biomass = pl.col("biomass")
    index = rectangles.group_by("year").agg(
        biomass.mean(),
        (biomass.std() / pl.len().sqrt() / biomass.mean()).alias("cv"),
        pl.col("numbers").mean(),
        pl.col("hauls_with_fish").sum(),
    )
    parts = pl.len().over("year", "rectangle") * pl.col("rectangle").n_unique().over("year")
    lengths = (
        at_length.join(hauls.select("id", "year", parts=parts), "id")
        .group_by("year", "length")
        .agg((pl.col("numbers") / pl.col("parts")).sum())
    )
    return index.sort("year"), lengths.sort("year", "length")


def _counts(labels: pl.Series) -> list[tuple[str, int]]:
    return sorted(labels.drop_nulls().value_counts().iter_rows())


def _notes(judged: pl.DataFrame, hauls: pl.DataFrame, records: pl.DataFrame) -> list[str]:
    empty = (hauls["caught"] == 0).sum()
    notes = [f"Hauls used: {hauls.height} of {judged.height}, {empty} of them with no catch."]
    notes += [f"Hauls left out, {why}: {n}." for why, n in _counts(judged["left_out"])]
    for name in ("distance", "wing_spread"):
        sources = _counts(hauls[f"{name}_from"]) if f"{name}_from" in hauls else []
        what = name.replace("_", " ")
        notes += [f"Hauls with {what} from {how}: {n}." for how, n in sources if how != RECORDED]
    if assumed := hauls.filter("no_factor").height:
        notes.append(f"Hauls with no SubFactor, taken to be measured whole: {assumed}.")
    totals = records.group_by("id", "category", "sex", "total").agg(pl.col("reported").sum())
    gap = (pl.col("reported") - pl.col("total")).abs()
    if odd := totals.filter(gap > 2 + _TOTAL_TOLERANCE * pl.col("total"))["id"].n_unique():
        notes.append(
            f"Hauls whose lengths add up to over {_TOTAL_TOLERANCE:.0%} more or less than their "
            f"TotalNo: {odd}. The lengths were used."
        )
    if len(gears := _counts(hauls["gear"])) > 1:
        named = ", ".join(gear for gear, _ in gears)
        notes.append(f"The gears {named} are taken to catch equally well.")
    fleets = hauls.group_by("year", "country").agg(pl.col("caught").sum()).sort("year", "country")
    if blank := [f"{country} {year}" for year, country, _ in fleets.filter(caught=0).iter_rows()]:
        notes.append(f"No catch at all, so check that no records are missing: {', '.join(blank)}.")
    return notes


def read_survey(
    source: Path,
    species: str | None = None,
    quarter: int | None = None,
    per: Literal["km2", "hour"] = "km2",
    weight: tuple[float, float] | None = None,
) -> Survey:
    """Numbers at length and a biomass index, for one species and quarter of exchange files."""
    exchange = select(read_exchange(source), species, quarter)
    judged = judge_hauls(exchange)
    hauls = judged.filter(pl.col("left_out").is_null()).with_row_index("id", 1)
    records = _raised(exchange.lengths, hauls)
    if records.is_empty():
        reasons = "; ".join(f"{n} left out, {why}" for why, n in _counts(judged["left_out"]))
        message = f"No usable haul caught the species ({reasons or 'none was left out'})."
        raise InputError(Problem(message, "Check --species and --quarter.", source))
    if per == "km2":
        hauls = add_swept_area(hauls, source)
    effort = pl.col("swept_km2") if per == "km2" else pl.col("minutes") / 60
    fitted = []
    if weight is None:
        a, b, count = fit_length_weight(exchange)
        weight = a, b
        fitted = [f"Weight in g is {a:.4g} cm^{b:.4f}, from {count} records of weighed fish."]
    width_mm = max(_NARROWEST_MM, *records["class_mm"].mode())
    kg = weight[0] * (pl.col("length") + width_mm / 20) ** weight[1] / 1000
    at_length = (
        _binned(records, width_mm)
        .join(hauls.select("id", effort=effort), "id", maintain_order="left")
        .with_columns(numbers=pl.col("caught") / pl.col("effort"))
    )
    totals = at_length.group_by("id").agg(
        pl.col("caught", "numbers").sum(), biomass=(pl.col("numbers") * kg).sum()
    )
    hauls = hauls.join(totals, "id", "left").sort("id")
    hauls = hauls.with_columns(pl.col("caught", "numbers", "biomass").fill_null(0))
    index, lengths = _by_year(hauls, at_length)
    date = (pl.col("month") - 1 + (pl.col("day") - 0.5) / 31) / 12
    timing = hauls.select(date.fill_null((pl.col("quarter") - 0.5) / 4).mean()).item()
    notes = _notes(judged, hauls, records) + fitted
    haul_lengths = at_length.select("id", "length", "numbers")
    return Survey(hauls, haul_lengths, index, lengths, width_mm / 10, weight, timing, notes)
