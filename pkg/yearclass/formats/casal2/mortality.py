"""Casal2's mortality process: natural mortality, and the fisheries in its two tables."""

from __future__ import annotations

from collections import Counter

from yearclass.formats.casal.blocks import Block, Line
from yearclass.formats.casal.draft import by_category
from yearclass.formats.casal.estimates import Element, Setting
from yearclass.formats.casal2.cycle import MORTALITY, Cycle
from yearclass.formats.casal2.parsing import by_year
from yearclass.formats.casal2.vocabulary import kind
from yearclass.models.parameters import named

_METHOD_COLUMNS = {"method", "category", "selectivity", "u_max", "time_step", "penalty"}


def add_natural_mortality(cycle: Cycle) -> None:
    """A rate for each category, times any selectivity."""
    draft, block, categories = cycle.draft, cycle.only(MORTALITY), cycle.categories
    names, parameter = cycle.require_all(block), f"process[{block.label}].m"
    rates = block.as_numbers("m", block.one_or_each("m", len(names)))
    key = block.either("relative_m_by_age", "selectivities")
    chosen = cycle.selectivities.of(block, key, [[name] for name in names])
    selectors = [categories.label(name) for name in names]
    if not draft.estimates.of(parameter):
        alike = categories.selectors(
            dict(zip(names, zip(rates, chosen.values(), strict=True), strict=True))
        )
        selectors = [alike[name] for name in names]
    elements = [
        Element(name, rate, named("m", selector))
        for name, rate, selector in zip(names, rates, selectors, strict=True)
    ]
    tables, numbers = {}, draft.estimates.numbers(parameter, elements)
    for by_age, selector, rate in zip(chosen.values(), selectors, numbers, strict=True):
        if selector not in tables:
            tables[selector] = {"m": rate}
            if not cycle.selectivities.is_one(by_age):
                tables[selector]["by_age"] = cycle.selectivities.ogive(by_age, "m", [selector])
    draft.settings["natural_mortality"] = by_category(tables)


def _catches(cycle: Cycle, block: Block) -> dict[str, dict[int, float]]:
    head, *lines = block.table("catches")
    methods = head.words[1:]
    if head.words[0].lower() != "year" or len(set(methods)) < len(methods):
        raise block.fault(head, "These headings are not allowed.", "Give year, then each method.")
    rows = by_year(block, lines, {len(methods)})
    if any(any(row) for year, row in rows.items() if year not in cycle.draft.years):
        cycle.draft.note("Catches outside the model's years are left out.")
    return {name: {year: row[at] for year, row in rows.items()} for at, name in enumerate(methods)}


def _penalty(cycle: Cycle, block: Block, row: Line, label: str) -> Setting:
    if label.lower() == "none":
        return {"multiplier": 0}
    penalty = cycle.draft.source.labelled("penalty", label, block, row)
    multiplier, log = penalty.number("multiplier", 1), penalty.flag("log_scale", False)
    return {"multiplier": multiplier, "log": log, "label": penalty.label}


def _fishery(cycle: Cycle, block: Block, rows: list[tuple[Line, dict[str, str]]]) -> Setting:
    chosen, (first, given) = {}, rows[0]
    for row, cells in rows:
        if any(cells[key] != given[key] for key in ("u_max", "time_step", "penalty")):
            message = "A method with more than one u_max, time step or penalty is not supported."
            raise block.fault(row, message, "Make each a method of its own.")
        for word in cells["category"].split(","):
            for name in cycle.categories.lookup(block, row, word):
                chosen[name] = cycle.selectivities.find(cells["selectivity"], block, row)
    return {
        "step": cycle.step(block, first, given["time_step"]).label,
        "categories": cycle.categories.setting(chosen),
        "selectivity": cycle.selectivities.label(chosen),
        "u_max": block.as_numbers(first, [given["u_max"]])[0],
        "penalty": _penalty(cycle, block, first, given["penalty"]),
    }


def add_fisheries(cycle: Cycle) -> None:
    """A fishery for each method of removal."""
    block = cycle.only(MORTALITY)
    if kind(block) != "mortality_instantaneous":
        return
    if "weight" in cycle.draft.settings:
        block.only("biomass", True)
    block.skip("biomass")
    catches, (head, *rows) = _catches(cycle, block), block.table("method")
    headings = [word.lower() for word in head.words]
    if set(headings) != _METHOD_COLUMNS:
        odd = ", ".join(sorted(set(headings) ^ _METHOD_COLUMNS))
        remedy = f"Give just {', '.join(sorted(_METHOD_COLUMNS))}."
        raise block.fault(head, f"A table with or without {odd} is not supported.", remedy)
    methods: dict[str, list[tuple[Line, dict[str, str]]]] = {}
    for row in rows:
        if len(row.words) != len(headings):
            raise block.fault(row, "This row does not fit the headings.", "Give a value for each.")
        cells = dict(zip(headings, row.words, strict=True))
        methods.setdefault(cells["method"], []).append((row, cells))
    if methods.keys() != catches.keys():
        message = f"{min(methods.keys() ^ catches.keys())} is in only one of the two tables."
        raise block.fault(head, message, "Put each method in both.")
    fisheries = {method: _fishery(cycle, block, own) for method, own in methods.items()}
    labels = Counter(fishery["penalty"].get("label") for fishery in fisheries.values())
    for fishery in fisheries.values():
        if labels[fishery["penalty"].get("label")] > 1:
            fishery["penalty"]["label"] = None
    cycle.draft.settings["fishery"] = fisheries
    if catches:
        cycle.draft.add_catches(catches)
