"""One species and quarter of an exchange, and the hauls that can be used for it."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from yearclass.errors import InputError, Problem, suggest
from yearclass.formats.datras.exchange import HAUL_KEYS, Exchange, refuse_rows

CLASS_MM = {".": 1, "0": 5, "1": 10, "2": 20, "5": 50}
"""The width of a class for each LngtCode. The first two give lengths in mm, and the rest in cm."""

_WITH_LENGTHS = (1.0, 10.0)
"""SpecVal: valid, and valid but for the catch weight."""


def _quarter(exchange: Exchange, quarter: int | None) -> int:
    present = exchange.hauls["quarter"].drop_nulls().unique().sort().to_list()
    if quarter is None and len(present) == 1:
        return int(present[0])
    if quarter is None or quarter not in present:
        message = f"The hauls are from quarter {' and '.join(map(str, present)) or 'unknown'}."
        raise InputError(Problem(message, "Choose one with --quarter.", exchange.source))
    return quarter


def _is_species(exchange: Exchange, species: str | None) -> pl.Expr:
    """A species may have an old TSN code in some years, which its AphiaID ties to the others."""
    identity = pl.coalesce("aphia", "species")
    present = exchange.lengths.group_by(identity.alias("code")).len().drop_nulls()
    codes = present.sort("len", "code", descending=True)["code"].to_list()
    if species is None and len(codes) != 1:
        message = f"The length records are of {len(codes)} species, so --species is needed."
        raise InputError(Problem(message, suggest("", codes), exchange.source))
    wanted = []
    for word in (species or codes[0]).lower().split(","):
        named = pl.any_horizontal(
            pl.col("species", "aphia", "name").str.to_lowercase() == word.strip()
        )
        matched = exchange.lengths.filter(named).select(identity).to_series().unique()
        if matched.is_empty():
            message = f'There are no length records of the species "{word.strip()}".'
            raise InputError(Problem(message, suggest("", codes), exchange.source))
        wanted += matched.to_list()
    return identity.is_in(wanted)


def _in_mm(records: pl.DataFrame) -> pl.DataFrame:
    width = pl.col("length_code").replace_strict(CLASS_MM, default=None, return_dtype=pl.Int64)
    lower = pl.col("length_class") * pl.when(width < 10).then(1).otherwise(10)
    known = width.is_not_null() & (lower >= 0)
    return records.with_columns(
        class_mm=width, lower_mm=pl.when(known).then(lower.round().cast(pl.Int64))
    )


def select(exchange: Exchange, species: str | None, quarter: int | None) -> Exchange:
    """The records of one species and quarter, with each class's `lower_mm` and `class_mm`."""
    in_quarter = pl.col("quarter") == _quarter(exchange, quarter)
    hauls = exchange.hauls.filter(in_quarter)
    if len(surveys := hauls["survey"].drop_nulls().unique().sort()) > 1:
        message = f"The hauls are from several surveys: {', '.join(surveys)}."
        raise InputError(Problem(message, "Import one at a time.", exchange.source))
    refuse_rows(hauls.filter(pl.col("year").is_null()), "The haul has no year.", "Give it one.")
    repeated = hauls.filter(~pl.struct(HAUL_KEYS).is_first_distinct())
    remedy = "Keep one copy of each record: a folder may hold both a zip and its contents."
    refuse_rows(repeated, "Haul {haul} of {ship} in {year} is given twice.", remedy)
    ours = in_quarter & _is_species(exchange, species)
    lengths, fish = (_in_mm(rows.filter(ours)) for rows in (exchange.lengths, exchange.fish))
    copied = lengths.filter(pl.col("file") != pl.col("file").first().over(HAUL_KEYS))
    refuse_rows(copied, "The lengths of haul {haul} of {ship} are in another file too.", remedy)
    orphans = lengths.join(hauls, on=HAUL_KEYS, how="anti", nulls_equal=True)
    message = "Haul {haul} of {ship} in {year} has lengths but no HH record."
    refuse_rows(orphans, message, "Download the HH and HL records together.")
    return replace(exchange, hauls=hauls, lengths=lengths, fish=fish)


def _faults(lengths: pl.DataFrame) -> pl.DataFrame:
    """For each haul with the species, whether a record of it cannot be raised to the catch."""
    valid = pl.col("species_validity").is_in(_WITH_LENGTHS).fill_null(False)
    measured = pl.col("lower_mm").is_not_null() & (pl.col("number") >= 0).fill_null(False)
    # Some countries report a haul without the species as one record with nothing in it.
    empty = pl.all_horizontal(pl.col("total", "number").fill_null(0) == 0)
    return lengths.group_by(HAUL_KEYS).agg(
        unmeasured=(~valid | ~(measured | empty)).any(),
        no_factor=(~empty & (pl.col("factor").fill_null(0) <= 0)).any(),
    )


def judge_hauls(exchange: Exchange) -> pl.DataFrame:
    """The hauls, each with the reason that it is `left_out`, or null if it is used."""
    hauls = exchange.hauls.join(
        _faults(exchange.lengths), HAUL_KEYS, "left", nulls_equal=True, maintain_order="left"
    )
    # The Baltic survey does not fish where there is no oxygen, and counts the station as empty.
    unfished = (pl.col("validity") == "N") & pl.col("unmeasured").is_null()
    data_type = pl.col("data_type").fill_null("")
    reasons = {
        "not valid (HaulVal)": ~pl.col("validity").fill_null("").is_in(["V", "N"]),
        "not all standard species recorded (StdSpecRecCode)": pl.col("recorded") != 1,
        "no DataType": ~data_type.is_in(["C", "R", "S", "P"]),
        "no duration": pl.col("minutes").fill_null(0) <= 0,
        "the species was caught but has no valid lengths (SpecVal)": pl.col("unmeasured"),
        "sub-sampled, with no SubFactor": pl.col("no_factor") & data_type.is_in(["S", "P"]),
    }
    first = pl.coalesce(pl.when(fault).then(pl.lit(reason)) for reason, fault in reasons.items())
    return hauls.with_columns(left_out=pl.when(~unfished.fill_null(False)).then(first))
