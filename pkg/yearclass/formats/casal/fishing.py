"""CASAL's fisheries and selectivities."""

from __future__ import annotations

from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.ogives import ogives
from yearclass.formats.casal.structure import Structure, selector

_INTERPOLATIONS = {"weighted_sum": None, "weighted_product": "geometric"}


def use_selectivity(draft: Draft, user: Block, key: str) -> str:
    """The label of the selectivity that a subcommand names, which is added when first used."""
    block = draft.source.labelled("selectivity", user.word(key), user, key)
    label, known = block.label, draft.section("selectivity")
    if label not in known:
        known[label] = ogives(draft, block, f"selectivity[{label}]", "selectivity", label)
    return label


def fishery_blocks(draft: Draft, structure: Structure) -> list[Block]:
    """The fisheries, in the order of the annual cycle."""
    cycle = structure.cycle
    labels = cycle.words("fishery_names") if cycle.has("fishery_names") else []
    return [draft.source.labelled("fishery", label, cycle, "fishery_names") for label in labels]


def add_fisheries(draft: Draft, structure: Structure) -> None:
    """The catch equation, and each fishery with its catches and its penalty."""
    cycle, blocks = structure.cycle, fishery_blocks(draft, structure)
    baranov = cycle.flag("baranov", False)
    rule = cycle.choice("midmortality_partition", _INTERPOLATIONS, "weighted_sum")
    draft.section("fishing").update(
        equation="baranov" if baranov else None, interpolation=_INTERPOLATIONS[rule]
    )
    if not blocks:
        return
    steps = structure.steps(cycle, "fishery_times", len(blocks))
    areas = structure.places(cycle, "fishery_areas", len(blocks))
    catches, limit = {}, "f_max" if baranov else "u_max"
    for block, step, area in zip(blocks, steps, areas, strict=True):
        fishery = draft.section("fishery", block.label)
        with draft.source.part():
            block.skip("[uf]_max")
            years = block.years("years", draft.years)
            amounts = block.numbers("catches", len(years))
            catches[block.label] = dict(zip(years, amounts, strict=True))
            fishery |= {
                "step": step,
                "categories": selector(area),
                "selectivity": use_selectivity(draft, block, "selectivity"),
                limit: block.number(limit),
                "penalty": {"multiplier": 0},
            }
    draft.add_catches(catches)


def add_catch_penalty(draft: Draft, block: Block) -> None:
    """A penalty on a fishery's catch that cannot be taken."""
    label = draft.source.labelled("fishery", block.word("fishery"), block, "fishery").label
    fishery = draft.section("fishery", label)
    if fishery.get("penalty", {}).get("multiplier"):
        raise block.fault(OWN, f"A second penalty on {label} is not supported.")
    fishery["penalty"] = {
        "multiplier": block.number("multiplier", 1),
        "log": block.flag("log_scale", False),
        "label": block.word("label", "") or None,
    }
