"""Casal2's recruitment process, and the derived quantity that is its spawning biomass."""

from __future__ import annotations

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.year_classes import add_year_classes
from yearclass.formats.casal2.cycle import AGEING, RECRUITMENT, Cycle, Step
from yearclass.formats.casal2.vocabulary import RECRUITMENTS, kind

_SHARES_SUM = 1e-3


def _add_spawning(cycle: Cycle, process: Block) -> Step:
    draft, quantities = cycle.draft, cycle.draft.source.all("derived_quantity")
    if process.has("ssb") or len(quantities) != 1:
        block = draft.source.labelled("derived_quantity", process.word("ssb"), process, "ssb")
    else:
        block = quantities[0]
    if kind(block) != "biomass" and "weight" in draft.settings:
        raise block.fault("type", "A spawning stock in numbers is not supported.")
    step = cycle.step(block, "time_step", block.word("time_step"))
    through = block.number("time_step_proportion", 0.5)
    # Casal2's weighted product is of totals, and ours is of each age.
    methods = ["weighted_sum", *(["weighted_product"] if through in (0, 1) else [])]
    block.choice("time_step_proportion_method", methods, "weighted_sum")
    chosen = cycle.selectivities.of(block, "selectivities", cycle.categories.groups(block))
    spawners = cycle.categories.setting(chosen)
    draft.settings["spawning"] = {"step": step.label, "through": through, "categories": spawners}
    if spawners is None or not all(map(cycle.selectivities.is_one, chosen.values())):
        draft.settings["maturity"] = cycle.selectivities.ogives(chosen, "maturity")
    return step


def _add_shares(cycle: Cycle, block: Block) -> None:
    names = cycle.categories.each(block)
    given = block.numbers("proportions", len(names)) if block.has("proportions") else None
    given = given or [1 / len(names)] * len(names)
    if abs(sum(given) - 1) > _SHARES_SUM or min(given) < 0:
        raise block.fault("proportions", f"They sum to {sum(given):g}.", "Make them sum to 1.")
    shares = {name: share for name, share in zip(names, given, strict=True) if share}
    categories = cycle.categories.setting(shares)
    section = cycle.draft.section("recruitment")
    section["categories"] = categories or ("all" if "movement" in cycle.draft.settings else None)
    if len(set(shares.values())) > 1:
        section["share"] = {cycle.categories.label(n): shares[n] for n in list(shares)[:-1]}


def _add_strengths(cycle: Cycle, block: Block, lag: int) -> None:
    """Older versions label them by year class, and newer ones by the year of recruitment."""
    draft, key = cycle.draft, block.either("recruitment_multipliers", "ycs_values")
    classes, offset = [year - lag for year in draft.years], 0 if key == "ycs_values" else lag
    if key == "ycs_values" and block.integers("ycs_years") != classes:
        remedy = f"Give each year from {classes[0]} to {classes[-1]}."
        raise block.fault("ycs_years", "These are not the year classes that recruit.", remedy)
    values = block.as_numbers(key, block.one_or_each(key, len(classes)))
    averaged, span = None, "standardise_ycs_years" if key == "ycs_values" else "standardise_years"
    if block.has(span):
        years = block.integers(span)
        if years != list(range(years[0], years[0] + len(years))):
            raise block.fault(span, "Years with gaps between them are not supported.")
        averaged = years[0] - offset, years[-1] - offset
    given = {year: (str(year + offset), v) for year, v in zip(classes, values, strict=True)}
    add_year_classes(draft, f"process[{block.label}].{key}", given, "haist", averaged)


def add_recruitment(cycle: Cycle) -> None:
    """The stock's size, its spawning, its stock-recruit curve and its year-class strengths."""
    draft, block = cycle.draft, cycle.only(RECRUITMENT)
    curve, owner = RECRUITMENTS[kind(block)], f"process[{block.label}]"
    block.only("age", draft.ages[0])
    block.skip("b0_ini?tialisation_phase")
    size = block.either("b0", "r0")
    draft.section("stock")[size] = draft.estimates.number(
        f"{owner}.{size}", block.number(size), size
    )
    spawning = cycle.steps.index(_add_spawning(cycle, block))
    cycle.only(AGEING)
    ageing = cycle.position(AGEING)
    lag = draft.ages[0] - (ageing <= cycle.position(RECRUITMENT)) + (ageing <= spawning)
    lag = block.integer("ssb_offset", lag)
    section = draft.section("recruitment")
    section.update(curve=curve, lag=max(lag, 0) if curve == "none" else lag)
    _add_shares(cycle, block)
    if curve != "none":
        steepness = block.number("steepness", 1)
        section["steepness"] = draft.estimates.number(f"{owner}.steepness", steepness, "steepness")
        _add_strengths(cycle, block, lag)
