"""Tables of aged fish, under the headings that agencies give them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from yearclass.data.columns import Column, fold
from yearclass.data.layout import find_layout, refuse
from yearclass.data.limits import MAX_AGE
from yearclass.data.numbers import parse_number
from yearclass.data.options import TableOptions
from yearclass.data.table import read_table
from yearclass.data.values import sex_named
from yearclass.errors import Problem

_YEARS = "(in)?(y|yr|yrs|year|years)?"
_USUAL = {
    "age": f"(final|best|agreed|consensus|otolith|oto|fish|specimen)?age(rings|final)?{_YEARS}",
    "length": "((fork|total|standard|fish)?(length|len|lngt|lngtclass)|[fts]l)"
    "(in)?(?P<units>mm|cm|m|in|inch|inches)??",
    "sex": "(fish)?(sex|gender)(code)?",
    "year": "(sample|survey|capture|catch|fishing)?(year|yr)",
    "fish": "fish|(fish|specimen|otolith|individual)(id|no|number)",
    "reading": f"(r|read|reader|reading|ager|age)(age)?[1-9a-c](age)?{_YEARS}",
}
_JUVENILE = {"i", "j", "juv", "juvenile", "immature", "unk"}


def usual(role: str, headings: Sequence[str]) -> list[str]:
    """The headings that are usual for an age, a reading, a length, a sex, a year or a fish."""
    return [heading for heading in headings if re.fullmatch(_USUAL[role], fold(heading))]


def units_in(heading: str) -> str:
    """The units that a heading of lengths ends with, if any."""
    found = re.search(r"(?:[\W_]|length|len|[fts]l)(mm|cm|m|in)(?:ch|ches)?\W*$", heading.lower())
    return found[1] if found else ""


def headings_of(path: Path, options: TableOptions, named: Sequence[str] = ()) -> list[str]:
    """The header of a table of aged fish, some of whose headings may be `named`."""
    own = {fold(name) for name in (*named, *options.columns.values())}

    def score(row: list[str]) -> int:
        return sum(fold(cell) in own or any(usual(r, [cell]) for r in _USUAL) for cell in row)

    return find_layout(path, score, options).header.cells


def age_column(name: str, *aliases: str) -> Column:
    """A column of ages, which may be missing and need not be whole."""
    return Column(name, allow_missing=True, aliases=aliases, minimum=0, maximum=MAX_AGE)


def named_sexes(frame: pl.DataFrame, path: Path, options: TableOptions) -> pl.DataFrame:
    """`sex` as male, female or unsexed. A number that no setting explains stays as it is."""
    codes = {_code(code): sex for code, sex in options.sex_codes.items()}
    names, problems = {}, []
    for text, line in frame.drop_nulls("sex").unique("sex", keep="first")["sex", "line"].rows():
        code = _code(text)
        names[text] = codes.get(code) or sex_named(text) or code
        if names[text] in _JUVENILE:
            names[text] = "unsexed"
        elif not sex_named(names[text]) and parse_number(code) is None:
            remedy = (
                "Write male, female or unsexed, or give your codes under [tables], as in "
                '`sex_codes = { H = "female", T = "unsexed" }`.'
            )
            problems.append(Problem(f'"{text[:40]}" is not a sex.', remedy, path, line))
    refuse(problems)
    return frame.with_columns(pl.col("sex").replace(names).fill_null("unsexed"))


def _code(text: str) -> str:
    number = parse_number(text)
    return text.lower() if number is None else f"{number:g}"


def read_fish(path: Path, options: TableOptions) -> pl.DataFrame:
    """A project's samples: `age`, `length`, `sex`, `year`, `fish` and `line` for each reading."""
    columns = [
        age_column("age"),
        Column("length", allow_missing=True, positive=True),
        Column("sex", "label", required=False, allow_missing=True),
        Column("year", "year", required=False, allow_missing=True),
        Column("fish", "label", required=False, allow_missing=True),
    ]
    return named_sexes(read_table(path, columns, options), path, options)


FISH = (
    pl.when(pl.col("fish").is_null())
    .then("line")
    .otherwise(pl.col("line").min().over("fish", "year"))
)
"""Tells fish apart, by the line of their first reading."""


def read_readings(path: Path, options: TableOptions) -> pl.DataFrame:
    """`fish` and `age` for each reading, from a column for each reader or a row for each."""
    headings = headings_of(path, options)
    if len(readers := usual("reading", headings)) > 1:
        frame = read_table(path, [age_column(reader) for reader in readers], options)
        return frame.unpivot(readers, index="line", value_name="age").select("age", fish="line")
    if not usual("fish", headings) and "fish" not in options.columns:
        remedy = "Head the readers' columns reader1 and reader2, or give `fish` and `age`."
        refuse([Problem("Nothing says which readings are of the same fish.", remedy, path)])
    columns = [
        age_column("age", *usual("age", headings)),
        Column("fish", "label", allow_missing=True, aliases=usual("fish", headings)),
        Column("year", "year", required=False, allow_missing=True),
    ]
    return read_table(path, columns, options).select("age", fish=FISH)
