"""A growth project from a table of aged fish."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from yearclass.data import Column, TableOptions, read_table, settings_by_flag, table_options
from yearclass.data import aged_fish as fish_tables
from yearclass.data.values import sex_named
from yearclass.errors import InputError, Problem, YearclassError, suggest
from yearclass.models.ageing import LEAST_READ_TWICE
from yearclass.models.growth.fish import LEAST_AGES, LEAST_FISH, conflicts, enough
from yearclass.spec.growth import METHODS
from yearclass.wording import listed
from yearclass.workflow.importing import Imported, write_imported

_ROLES = ("age", "length", "sex", "year", "fish")
_WHY = {
    "length-at-age": "Length is modelled given age.",
    "individual-linf": "Each fish has its own asymptotic length.",
    "age-at-length": "Ages are modelled given length, which can allow for ageing error.",
}
_READINGS = "data/readings.csv"


def _read(path: Path, options: TableOptions, readers: Sequence[str]) -> tuple[pl.DataFrame, dict]:
    """Each row's values, with a `reading_<n>` for each reader, and the heading of each role."""
    headings = fish_tables.headings_of(path, options, readers)
    found = {role: fish_tables.usual(role, headings) for role in _ROLES}
    found |= {role: [heading] for role, heading in options.columns.items()}
    if readers:
        found["age"] = []
    elif len(usual := fish_tables.usual("reading", headings)) > 1 or not found["age"]:
        readers = usual
    columns = [
        fish_tables.age_column("age"),
        Column("length", allow_missing=True, positive=True),
        Column("sex", "label", allow_missing=True),
        Column("year", "year", allow_missing=True),
        Column("fish", "label", allow_missing=True),
    ]
    needed = {"length"} if readers else {"length", "age"}
    wanted = [
        replace(c, aliases=found[c.name]) for c in columns if found[c.name] or c.name in needed
    ]
    own = {f"reading_{at}": reader for at, reader in enumerate(readers)}
    wanted += map(fish_tables.age_column, own)
    frame = read_table(path, wanted, options.model_copy(update={"columns": options.columns | own}))
    absent = {"sex": pl.String, "year": pl.Int64, "fish": pl.String}
    frame = frame.with_columns(
        pl.lit(None, t).alias(c) for c, t in absent.items() if c not in frame
    )
    # Of several usual headings, the reader takes the one that is the role's own name.
    used = {role: [min(some, key=len)] for role, some in found.items() if some}
    used.setdefault("age", list(readers))
    return fish_tables.named_sexes(frame, path, options), used


def _read_by_flags(
    path: Path, options: TableOptions, readers: Sequence[str]
) -> tuple[pl.DataFrame, dict]:
    try:
        return _read(path, options, readers)
    except InputError as error:
        setting = r'`columns = \{ (age|length|sex|year|fish|reading_\d+) = ("[^`]*") \}`'

        def flag(found: re.Match[str]) -> str:
            return f"`--{found[1] if found[1] in _ROLES else 'age'} {found[2]}`"

        problems = [replace(p, remedy=re.sub(setting, flag, p.remedy)) for p in error.problems]
        raise InputError(*problems) from error


def _identified(frame: pl.DataFrame, path: Path, asked: bool, notes: list[str]) -> pl.DataFrame:
    """Without the `fish` column, if it was only guessed at and does not name single fish."""
    for fish, line, first in conflicts(frame).head(1)["fish", "line", "first"].rows():
        message = f'The fish "{fish}" has another length or sex on line {first}.'
        if asked:
            raise InputError(Problem(message, "Give each fish a name of its own.", path, line))
        notes.append(f"{message} So those names are not used, and each row is one fish.")
        return frame.with_columns(fish=pl.lit(None, pl.String))
    return frame


def _readings(frame: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A row for each age that is to be fitted, and one for each reading of any fish."""
    readers = [column for column in frame.columns if column.startswith("reading_")]
    if not readers:
        return frame, frame
    named = frame.with_columns(fish=pl.coalesce("fish", pl.format("line {}", "line")))
    each = named.drop("age", strict=False).unpivot(readers, index=["line", *_ROLES[1:]])
    each = each.rename({"value": "age"}).sort("line", maintain_order=True)
    return frame if "age" in frame else each, each


def _runs(method: str, samples: pl.DataFrame, misread: bool) -> dict[str, Any]:
    """The base's model, and a scenario for each other one that these samples allow."""
    growth: dict[str, dict[str, Any]] = {name: {"method": name} for name in METHODS}
    if misread:
        growth["age-at-length"]["ageing_error"] = {"readings": _READINGS}
    partly_dated = 0 < samples["year"].null_count() < samples.height
    if method != "age-at-length" and (partly_dated or not enough(samples.cast({"age": int}))):
        del growth["age-at-length"]
    remove = {"remove": ["growth.ageing_error"]} if "ageing_error" in growth[method] else {}
    scenarios = {
        name.replace("-", "_"): {"why": _WHY[name], **remove, "growth": settings}
        for name, settings in growth.items()
        if name != method
    }
    return {"growth": growth[method] | {"observation_cv": 0.05}, "scenario": scenarios}


def _by_sex(fish: pl.DataFrame, notes: list[str]) -> dict[str, Any]:
    sexed = fish.filter(pl.col("sex") != "unsexed")
    if sexed.is_empty():
        return {}
    if 2 * sexed.height < fish.height or not any(map(enough, sexed.partition_by("sex"))):
        notes.append("Too few fish of each sex are known, so all share one curve (`by_sex`).")
        return {"by_sex": False}
    if codes := sorted(code for code in sexed["sex"].unique() if not sex_named(code)):
        notes.append(
            f"Sex is coded as {listed(codes)}, and each code gets a curve. To name them, import "
            """with `--tables 'sex_codes = { 1 = "male", 2 = "female" }'` or the like."""
        )
    if unsexed := fish.height - sexed.height:
        notes.append(f"Unsexed fish are not fitted: {unsexed} of {fish.height} (`unsexed`).")
    return {"unsexed": "omit"} if unsexed else {}


def import_samples(
    source: Path | str,
    folder: Path | str,
    *,
    age: Sequence[str] | str | None = None,
    length: str | None = None,
    sex: str | None = None,
    year: str | None = None,
    fish: str | None = None,
    length_units: str | None = None,
    name: str | None = None,
    method: str = "length-at-age",
    tables: Mapping[str, Any] | str | None = None,
) -> Imported:
    """Make a growth project from a table of aged fish.

    `age`, `length`, `sex`, `year` and `fish` give any headings that are not usual ones. Several
    for `age` are readings of the same fish. `method` is the base's model; the other two become
    scenarios. `tables` holds settings as [tables] does.
    """
    if method not in METHODS:
        raise YearclassError(f'There is no growth model "{method}". {suggest(method, METHODS)}')
    path, ages = Path(source), [age] if isinstance(age, str) else list(age or ())
    given = dict(
        zip(
            _ROLES,
            (ages[0] * (len(ages) == 1) if ages else "", length, sex, year, fish),
            strict=True,
        )
    )
    with settings_by_flag():
        options = table_options(tables)
        for role in options.columns.keys() - set(_ROLES):
            raise YearclassError(f'Samples have no column "{role}". {suggest(role, _ROLES)}')
        columns = options.columns | {role: heading for role, heading in given.items() if heading}
        options = options.model_copy(update={"columns": columns})
        frame, used = _read_by_flags(path, options, ages if len(ages) > 1 else ())
    taken = (f"{role} from {listed(f'{h!r}' for h in some)}" for role, some in used.items())
    notes = [f"It takes {listed(taken)}.".replace("'", '"')]
    rows, readings = _readings(_identified(frame, path, "fish" in columns, notes))
    samples, readings = rows.drop_nulls(["age", "length"]), readings.drop_nulls("age")
    if lacking := frame.height - samples["line"].n_unique():
        notes.append(f"Rows with no age or no length are left out: {lacking} of {frame.height}.")
    individuals = samples.filter(fish_tables.FISH.is_first_distinct())
    if not enough(individuals):
        message = f"It has {individuals.height} fish with an age and a length."
        remedy = f"A curve needs {LEAST_FISH} fish, of {LEAST_AGES} ages or more."
        raise InputError(Problem(message, remedy, path))
    if not (units := length_units or fish_tables.units_in(used["length"][0])):
        notes.append("The units of length are not known. Set `length_units`, for the report.")
    files = {"data/samples.csv": _without_blanks(samples)}
    repeated = readings.select("age", fish=fish_tables.FISH).filter(pl.len().over("fish") > 1)
    if (count := repeated["fish"].n_unique()) >= LEAST_READ_TWICE:
        files[_READINGS] = repeated["fish", "age"]
        notes.append(f"{count} fish were read more than once. They give the ageing error.")
    settings = {
        "format": 1,
        "model": "growth",
        "stock": {"name": name or path.stem, "length_units": units},
        "samples": {"file": "data/samples.csv", "source": path.name} | _by_sex(individuals, notes),
        **_runs(method, samples, _READINGS in files),
    }
    heading = f"Imported from {path.name}. Linf, k, t0 and sigma are estimated, with wide priors."
    return write_imported(folder, settings, files, notes, heading)


def _without_blanks(samples: pl.DataFrame) -> pl.DataFrame:
    """Only the columns that say something."""
    said = {
        "year": samples["year"].is_not_null().any(),
        "sex": (samples["sex"] != "unsexed").any(),
        "fish": samples["fish"].is_not_null().any(),
    }
    return samples.select(*(column for column in said if said[column]), "age", "length")
