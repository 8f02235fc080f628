"""CASAL's stock size, initial state and recruitment."""

from __future__ import annotations

from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Element
from yearclass.formats.casal.ogives import ogive_numbers
from yearclass.formats.casal.structure import Structure, selector
from yearclass.formats.casal.year_classes import add_year_classes
from yearclass.models.parameters import named

_SIZES = {"b0": "b0", "r0": "r0", "bmean": "b_mean", "rmean": "r_mean"}
_STARTS = {"binitial": ("biomass", "b_initial"), "rinitial": ("recruitment", "r_initial")}
_CURVES = {"bh": "beverton-holt", "ricker": "ricker", "none": "none"}


def _owner(draft: Draft, block: Block) -> str:
    """With one stock, its name may be in a parameter's or be left out."""
    labelled = f"{block.command}[{block.label}]"
    named_so = any(
        address.parameter.lower().startswith(labelled.lower())
        for estimate in draft.estimates.all
        for address in estimate.addresses
    )
    return labelled if named_so else block.command


def _number(
    draft: Draft, block: Block, key: str, name: str, default: float | None = None
) -> object:
    parameter = f"{_owner(draft, block)}.{block.spelled(key)}"
    return draft.estimates.number(parameter, block.number(key, default), name)


def add_initial_state(draft: Draft) -> None:
    """The size of the unfished stock, and any start away from it."""
    block = draft.source.one("initialization")
    size = block.either(*_SIZES)
    draft.section("stock")[_SIZES[size]] = _number(draft, block, size, _SIZES[size])
    if block.has(start := block.either(*_STARTS)):
        setting, name = _STARTS[start]
        draft.section("initial")[setting] = _number(draft, block, start, name)
        return
    for key, group in {
        "cinitial": "all",
        "cinitial_male": "male",
        "cinitial_female": "female",
    }.items():
        if block.has(key):
            kind, ages, values = ogive_numbers(draft, block, key)
            if not kind.startswith("allvalues") or ages != draft.ages:
                raise block.fault(key, f"{kind} is not supported here.", "Use allvalues.")
            elements = [
                Element(str(at), value, named("initial_numbers", group, age))
                for at, (age, value) in enumerate(zip(ages, values, strict=True), start=1)
            ]
            parameter = f"{_owner(draft, block)}.{block.spelled(key)}"
            draft.section("initial", "numbers")[group] = draft.estimates.numbers(
                parameter, elements
            )


def add_recruitment(draft: Draft, structure: Structure) -> None:
    """The stock-recruit curve, where recruits go, and the year-class strengths."""
    source, block = draft.source, draft.source.one("recruitment")
    block.only("n_rinitial", 0)
    curve, lag = _CURVES[block.choice("sr", _CURVES, "none")], source.one("y_enter").integer(OWN)
    block.skip("steepness|p_male")
    area = structure.places(structure.cycle, "recruitment_areas")[0]
    males = _number(draft, block, "p_male", "recruit_share[male]", 0.5) if structure.sexed else 0.5
    draft.section("recruitment").update(
        curve=curve,
        steepness=None if curve == "none" else _number(draft, block, "steepness", "steepness"),
        lag=lag,
        categories=selector("immature" * structure.staged, area),
        share=None if males == 0.5 else {"male": males},
    )
    spawned = range(draft.years[0] - lag, draft.years[-1] - lag + 1)
    years = block.integers("ycs_years")
    if years != list(spawned):
        remedy = f"Give each year from {spawned[0]} to {spawned[-1]}: the model's, less y_enter."
        raise block.fault("ycs_years", "These are not the year classes that recruit.", remedy)
    values = block.numbers("ycs", len(years))
    francis = source.one("use_mean_ycs").flag(OWN, False)
    haist = source.one("standardise_ycs").flag(OWN, False)
    if francis and haist:
        message = "It cannot go with @standardise_YCS."
        raise source.one("use_mean_ycs").fault(OWN, message, "Turn one of them off.")
    free = block.integer("first_free", years[0]), block.integer("last_free", years[-1])
    add_year_classes(
        draft,
        f"{_owner(draft, block)}.YCS",
        {year: (str(at + 1), values[at]) for at, year in enumerate(years)},
        "francis" if francis else "haist",
        free if francis or haist else None,
    )
