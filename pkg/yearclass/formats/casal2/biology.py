"""Casal2's age-length and length-weight relationships."""

from __future__ import annotations

import polars as pl

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal2.cycle import Cycle
from yearclass.formats.casal2.parsing import by_year
from yearclass.formats.casal2.vocabulary import kind
from yearclass.models.age.biology import GROWTH_NUMBERS
from yearclass.models.parameters import named
from yearclass.spec.biology import GROWTH_CURVES

_CURVES = {"von_bertalanffy": "von-bertalanffy", "schnute": "schnute", "data": "table"}
_UNITS = {"tonnes": "t", "kgs": "kg", "kilograms": "kg", "grams": "g"}
_GAPS = {
    ("mean", "mean"): "mean",
    ("nearest_neighbour", "nearest_neighbour"): "nearest",
    ("interpolate", "mean"): "interpolate",
}


def _number(cycle: Cycle, block: Block, key: str, name: str) -> object:
    parameter = f"{block.command}[{block.label}].{key}"
    return cycle.draft.estimates.number(parameter, block.number(key), name)


def _length_table(cycle: Cycle, block: Block) -> Setting:
    draft, (_, *lines) = cycle.draft, block.table("data")
    rows = by_year(block, lines, {len(draft.ages)})
    gaps = (
        block.word("internal_gaps", "mean").lower(),
        block.word("external_gaps", "mean").lower(),
    )
    if gaps not in _GAPS and not set(draft.years) <= set(rows):
        raise block.fault(
            "internal_gaps", f"Gaps filled by {' and '.join(gaps)} are not supported."
        )
    key = "time_step_measurements_were_made"
    listed = [(year, *lengths) for year, lengths in rows.items()]
    frame = pl.DataFrame(listed, ["year", *map(str, draft.ages)], orient="row")
    return {
        "file": draft.add_table(block.label, frame),
        "step": cycle.step(block, key, block.word(key)).label,
        "missing": _GAPS.get(gaps),
    }


def _growth(cycle: Cycle, block: Block, selector: str) -> Setting:
    curve = _CURVES[block.choice("type", _CURVES)]
    spread = block.choice("distribution", ("normal", "lognormal", "none"), "normal")
    block.skip("by_length|cv_first|cv_last")
    if block.flag("casal_switch", False) or block.word("compatibility_option", "") == "casal":
        cycle.draft.note("Lengths are spread by the exact normal curve, not CASAL's approximation.")
    keys = {} if curve == "table" else {key: key for key in GROWTH_CURVES[curve]}
    for setting, key in (("cv", "cv_first"), ("cv_oldest", "cv_last")):
        keys |= {setting: key} if block.has(key) and spread != "none" else {}
    growth = {"curve": curve, **(_length_table(cycle, block) if curve == "table" else {})}
    for setting, key in keys.items():
        growth[setting] = _number(cycle, block, key, named(GROWTH_NUMBERS[setting][0], selector))
    if "cv_oldest" in keys:
        growth["cv_by"] = "length" if block.flag("by_length", True) else "age"
    return growth | {"distribution": None if spread == "none" else spread}


def _weight(cycle: Cycle, block: Block, selector: str) -> Setting:
    block.choice("type", ("basic",))
    numbers = {key: _number(cycle, block, key, named(f"weight_{key}", selector)) for key in "ab"}
    return numbers | {"units": _UNITS[block.choice("units", _UNITS)]}


def _add_growth_within_a_year(cycle: Cycle, blocks: list[Block]) -> None:
    key, count = "time_step_proportions", len(cycle.time_steps)
    given = [block.numbers(key, count) if block.has(key) else [0.0] * count for block in blocks]
    for block, own in zip(blocks, given, strict=True):
        if own != given[0]:
            raise block.fault(key, "Proportions that differ between categories are not supported.")
    for step in cycle.steps:
        grown = given[0][cycle.time_steps.index(step.time_step)]
        cycle.draft.section("step", step.label)["growth"] = grown or None


def add_sizes(cycle: Cycle) -> None:
    """Length at age and weight, unless each fish weighs 1."""
    draft, names, block = cycle.draft, cycle.categories.names, cycle.draft.source.one("categories")
    labels = block.one_or_each("age_lengths", len(names)) if block.has("age_lengths") else []
    lengths = {
        name: draft.source.labelled("age_length", label, block, "age_lengths")
        for name, label in zip(names, labels, strict=False)
    }
    if all(kind(length) == "none" for length in lengths.values()):
        draft.note("The model has no sizes: its catches and biomasses are numbers of fish.")
        return
    tables = cycle.categories.tables
    draft.settings["growth"] = tables(lengths, lambda b, selector: _growth(cycle, b, selector))
    _add_growth_within_a_year(cycle, list(lengths.values()))
    weights = {
        name: draft.source.labelled("length_weight", b.word("length_weight"), b, "length_weight")
        for name, b in lengths.items()
    }
    if any(kind(weight) != "none" for weight in weights.values()):
        draft.settings["weight"] = tables(weights, lambda b, selector: _weight(cycle, b, selector))
