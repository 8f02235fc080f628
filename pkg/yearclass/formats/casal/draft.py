"""A project as it is being put together from another tool's files."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from yearclass.data import limits
from yearclass.files import safe_name
from yearclass.formats.casal.blocks import Block, Source
from yearclass.formats.casal.estimates import Element, Estimates, Setting, tidied
from yearclass.models.age.ogives import Use
from yearclass.models.priors import ANY
from yearclass.spec.age import AgeSpec
from yearclass.spec.base import FORMAT, Spec
from yearclass.wording import listed


def span(first: tuple[Block, str], last: tuple[Block, str], of: str) -> range:
    """The "ages" or "years" between two subcommands, within our limits."""
    low, high = (block.integer(key) for block, key in (first, last))
    most = limits.MAX_AGE if of == "ages" else low + limits.MAX_YEARS - 1
    if not 0 <= low < high <= most:
        remedy = f"Give at least two {of}, from 0 up, and none above {most}."
        raise last[0].fault(last[1], f"The {of} {low} to {high} are not allowed.", remedy)
    return range(low, high + 1)


def ogive_name(purpose: str, labels: Sequence[str], setting: str, age: int | None = None) -> str:
    """Our name for one number of an ogive."""
    return Use((), purpose, tuple(labels)).role(setting, "", ANY, age).name


def by_category(tables: Mapping[str, Any]) -> Any:
    """Settings by selector, or just the settings if their one selector is blank."""
    return tables[""] if "" in tables else dict(tables)


@dataclass
class Listed:
    """A list of numbers that can be penalised."""

    settings: Setting
    """The table that takes its `smoothing` and `average`."""
    labels: range
    """The age or year of each number."""


@dataclass
class Draft:
    """Settings, tables and notes, with what the parts of an import need to know of each other."""

    tool: str
    source: Source
    estimates: Estimates
    years: range
    ages: range
    settings: Setting = field(default_factory=dict)
    tables: dict[str, pl.DataFrame] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    lists: dict[str, list[Listed]] = field(default_factory=dict)
    """By the other tool's name for them, in lower case."""

    def section(self, *keys: str) -> Setting:
        """A table of the settings, which is made if it is not there."""
        table = self.settings
        for key in keys:
            table = table.setdefault(key, {})
        return table

    def note(self, text: str) -> None:
        """Tell the user of a difference from the other tool."""
        if text not in self.notes:
            self.notes.append(text)

    def add_table(self, label: str, frame: pl.DataFrame) -> str:
        """The path of a new data file."""
        stem = safe_name(label.lower())
        while f"data/{stem}.csv" in self.tables or stem == "catch":
            stem += "_"
        self.tables[f"data/{stem}.csv"] = frame
        return f"data/{stem}.csv"

    def add_catches(self, catches: Mapping[str, Mapping[int, float]]) -> None:
        """Write each fishery's catch by year, with 0 in the years that it does not list."""
        rows = [(y, f, by_year.get(y, 0.0)) for f, by_year in catches.items() for y in self.years]
        frame = pl.DataFrame(rows, ["year", "fishery", "catch"], orient="row")
        self.tables["data/catch.csv"] = frame
        self.section("fishing")["catch"] = "data/catch.csv"

    def listed_ogive(
        self, parameter: str, values: list[float], ages: range, purpose: str, labels: Sequence[str]
    ) -> Setting:
        """An ogive with a value for each of these ages. Those past the oldest are left out."""
        elements = [
            Element(str(at), value, ogive_name(purpose, labels, "values", age))
            for at, (age, value) in enumerate(zip(ages, values, strict=True), start=1)
        ]
        kept = range(ages[0], max(min(ages[-1], self.ages[-1]), ages[0]) + 1)
        ogive = {
            "shape": "values",
            "ages": None if kept == self.ages else [kept[0], kept[-1]],
            "values": self.estimates.numbers(parameter, elements)[: len(kept)],
        }
        self.lists.setdefault(parameter.lower(), []).append(Listed(ogive, kept))
        return ogive

    def add_profile(
        self, block: Block, parameter: str, key: str, ends: tuple[float, float], points: int
    ) -> None:
        """A profile of the number that the other tool calls `parameter`."""
        name = self.estimates.name(parameter, key)
        if name:
            self.section("profile")[name] = {"range": sorted(ends), "points": points}
        elif not self.source.incomplete:
            remedy = "Name one number of the model, with its element if it is in a list."
            raise block.fault("parameter", f"A profile of {parameter} is not supported.", remedy)

    def future_years(self, block: Block, key: str) -> range:
        """The years after the model's, up to the one that a subcommand gives."""
        years = range(self.years[-1] + 1, block.integer(key, self.years[-1]) + 1)
        if len(years) > limits.MAX_YEARS:
            raise block.fault(
                key, "This is too far ahead.", f"Give at most {limits.MAX_YEARS} years."
            )
        return years

    def add_projection(self, years: range, catches: Mapping[str, Mapping[int, float]]) -> None:
        """One option, with each fishery's catch by year. It takes nothing in a year not listed."""
        yearly = {f: [by_year.get(y, 0.0) for y in years] for f, by_year in catches.items()}
        catch = {
            f: amounts if len(set(amounts)) > 1 else amounts[0] for f, amounts in yearly.items()
        }
        self.settings["projection"] = {"years": len(years), "option": {self.tool: {"catch": catch}}}

    def finish(self, selectivities: Collection[str]) -> None:
        """Pass over the selectivities that are not among these, and raise every problem."""
        unused = [b for b in self.source.all("selectivity") if b.label not in selectivities]
        for block in unused:
            block.skip()
            self.estimates.drop(f"selectivity[{block.label}].")
        if unused:
            labels = listed(block.label for block in unused)
            self.note(f"Selectivities that the fit does not use are left out: {labels}.")
        self.estimates.refuse_unmet(self.source)
        self.source.finish()

    def document(self) -> Setting:
        """The settings in the order of the manual: the model, and then what is done with it."""
        given = tidied({"format": FORMAT, "model": "age", **self.settings})
        own = [key for key in AgeSpec.model_fields if key not in Spec.model_fields]
        order = dict.fromkeys(["format", "model", *own, *given])
        return {key: given[key] for key in order if key in given}
