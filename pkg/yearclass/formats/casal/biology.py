"""CASAL's natural mortality, size at age and weight."""

from __future__ import annotations

import re
from collections.abc import Mapping

import polars as pl

from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft, by_category
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal.ogives import groups, ogive
from yearclass.formats.casal.structure import Structure
from yearclass.models.age.biology import GROWTH_NUMBERS
from yearclass.models.parameters import named
from yearclass.spec.biology import GROWTH_CURVES

_CURVES = {"von_bert": "von-bertalanffy", "schnute": "schnute", "data": "table"}
_MISSING = {"mean": "mean", "nearest": "nearest", "interp.mean": "interpolate"}


def add_natural_mortality(draft: Draft, structure: Structure) -> None:
    """M as a rate or an ogive for each group of fish, or as a mean and a difference."""
    block = draft.source.one("natural_mortality")

    def rate(key: str, name: str) -> object:
        return draft.estimates.number(f"natural_mortality.{key}", block.number(key), name)

    if block.has("avg") and structure.sexed:
        difference = rate("diff", "m_difference") or None
        draft.settings["natural_mortality"] = {"m": rate("avg", "m"), "difference": difference}
        return
    tables = {group: {"m": rate(key, named("m", group))} for key, group in groups(block).items()}
    for key, group in {} if tables else groups(block, "ogive_").items():
        by_age = ogive(draft, block, key, f"natural_mortality.{key}", "m", [group])
        tables[group] = {"by_age": by_age}
    if not tables:
        raise block.fault(OWN, "It has no rate.", "Add all, or a rate for each sex.")
    draft.settings["natural_mortality"] = by_category(tables)


def _sexes(block: Block, structure: Structure) -> tuple[str, ...]:
    by_sex = any(re.search("_(fe)?male$", key) for key in block.lines)
    return ("male", "female") if by_sex and structure.sexed else ("",)


def _numbers(draft: Draft, block: Block, sex: str, names: Mapping[str, tuple[str, str]]) -> Setting:
    """Each of our settings, from its subcommand and under our name for it, for one sex."""
    settings = {}
    for setting, (subcommand, name) in names.items():
        key = f"{subcommand}_{sex}" if block.has(f"{subcommand}_{sex}") else subcommand
        parameter = f"{block.command}.{block.spelled(key)}"
        settings[setting] = draft.estimates.number(parameter, block.number(key), named(name, sex))
    return settings


def _size_table(draft: Draft, block: Block, structure: Structure) -> Setting:
    source = draft.source
    years = source.one("size_at_age_years").integers(OWN)
    sexes = ("all",) if block.has(f"all_{years[0]}") or not structure.sexed else ("male", "female")
    rows = [
        (year, sex, *block.numbers(f"{sex}_{year}", len(draft.ages)))
        for sex in sexes
        for year in years
    ]
    frame = pl.DataFrame(rows, ["year", "sex", *map(str, draft.ages)], orient="row")
    rule = source.one("size_at_age_miss")
    complete = set(draft.years) <= set(years) and rule.word(OWN, "mean").lower() not in _MISSING
    return {
        "file": draft.add_table("length_at_age", frame if len(sexes) > 1 else frame.drop("sex")),
        "step": structure.steps(source.one("size_at_age_step"), OWN)[0],
        "missing": None if complete else _MISSING[rule.choice(OWN, _MISSING, "mean")],
    }


def add_growth(draft: Draft, structure: Structure) -> None:
    """Length at age, from a curve or a table, with its spread."""
    source, block = draft.source, draft.source.one("size_at_age")
    if not block.lines and source.one("weightless_model").flag(OWN, False):
        return
    curve = _CURVES[source.one("size_at_age_type").choice(OWN, _CURVES, "von_bert")]
    spread = source.one("size_at_age_dist").choice(OWN, ("normal", "lognormal"), "normal")
    table = _size_table(draft, block, structure) if curve == "table" else {}
    cv_by = "length" if block.flag("by_length", False) else "age"
    growth = {}
    for sex in _sexes(block, structure):
        keys = {} if table else {setting: setting for setting in GROWTH_CURVES[curve]}
        if block.has("cv1") or block.has(f"cv1_{sex}"):
            keys |= {"cv": "cv1", "cv_oldest": "cv2"}
        elif block.has("cv") or block.has(f"cv_{sex}"):
            keys["cv"] = "cv"
        names = {setting: (key, GROWTH_NUMBERS[setting][0]) for setting, key in keys.items()}
        growth[sex] = {
            "curve": curve,
            **table,
            **_numbers(draft, block, sex, names),
            "cv_by": cv_by if "cv_oldest" in keys else None,
            "distribution": spread,
        }
    draft.settings["growth"] = by_category(growth)


def add_weight(draft: Draft, structure: Structure) -> None:
    """The length-weight relationship, unless each fish weighs 1."""
    block = draft.source.one("size_weight")
    if draft.source.one("weightless_model").flag(OWN, False):
        block.skip()
        draft.note("The model is weightless: its catches and biomasses are numbers of fish.")
        return
    block.skip("verify_size_weight")
    block.choice("type", ("basic",), "basic")
    names = {key: (key, f"weight_{key}") for key in ("a", "b")}
    draft.settings["weight"] = by_category(
        {
            sex: _numbers(draft, block, sex, names) | {"units": "t"}
            for sex in _sexes(block, structure)
        }
    )
