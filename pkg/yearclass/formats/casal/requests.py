"""What CASAL is asked to do with a fit: profiles, projections and yields."""

from __future__ import annotations

from yearclass.formats.casal.blocks import OWN, Block, Source
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal.fishing import fishery_blocks, use_selectivity
from yearclass.formats.casal.ogives import takes_every_fish
from yearclass.formats.casal.structure import Structure

_METHODS = {
    "lognormal": "lognormal",
    "lognormal-empirical": "lognormal",
    "empirical": "resample",
    "none": "mean",
}
_YIELDS = ("mcy_cay", "deterministic_msy", "per_recruit", "csp")
_CARRIED = r"do_(mcy|cay)|n_(discard|keep|simulations)|p|q|[mc][ac]y_uncertainty_cv"
_SEARCH = r"(mcy|f_cay)_guess|interactive"


def add_profile(draft: Draft, block: Block) -> None:
    """A profile over evenly spaced values."""
    parameter, element = block.word("parameter"), block.word("element", "")
    ends = block.number("l"), block.number("u")
    draft.add_profile(block, parameter, element, ends, block.integer("n", 10))


def _future_catches(block: Block, years: range) -> dict[int, float]:
    key = block.either("future_catches", "future_constant_catches")
    if key == "future_constant_catches":
        return dict.fromkeys(years, block.number(key))
    given = block.integers("future_years") if block.has(key) else []
    return dict(zip(given, block.numbers(key, len(given)), strict=True)) if given else {}


def _future(draft: Draft) -> Setting:
    source, block = draft.source, draft.source.one("recruitment")
    block.skip("sigma_r|rho|year_range|simulation_.*")
    for key in ("sr", "steepness"):
        if block.has(own := f"simulation_{key}") and block.word(own) != block.word(key, ""):
            draft.note(f"{block.spelled(own)} is left out: simulations use the fitted curve.")
    randomisation, first = source.one("randomisation_method"), source.one("first_random_year")
    if not randomisation.has(OWN):
        return {}
    method = randomisation.choice(OWN, _METHODS)
    future: Setting = {"ycs": _METHODS[method]}
    if method == "lognormal":
        sigma = block.number("sigma_r") if block.has("sigma_r") else None
        future = {"ycs": "mean"} if sigma == 0 else future | {"sigma": sigma}
    elif method != "none" and block.has("year_range"):
        future["ycs_years"] = block.integers("year_range", 2)
    if future["ycs"] == "lognormal":
        future["rho"] = block.number("rho", 0) or None
    return future | {"first_random_year": first.integer(OWN) if first.has(OWN) else None}


def add_projection(draft: Draft, structure: Structure) -> None:
    """Future recruitment, and a projection to the final year if there are future catches."""
    if future := _future(draft):
        draft.section("future").update(future)
    blocks = fishery_blocks(draft, structure)
    years = draft.future_years(draft.source.one("final"), OWN)
    for block in blocks:
        block.skip("future_.*")
    if years and any(key.startswith("future_") for block in blocks for key in block.lines):
        draft.add_projection(years, {b.label: _future_catches(b, years) for b in blocks})


def _pre_fishery_biomass(draft: Draft, structure: Structure, block: Block) -> Setting:
    biomass = structure.sighting(block)
    if block.has("selectivity"):
        chosen = draft.source.labelled(
            "selectivity", block.word("selectivity"), block, "selectivity"
        )
        if not takes_every_fish(chosen):
            biomass["selectivity"] = use_selectivity(draft, block, "selectivity")
    return biomass | {"mature_only": bool(biomass["mature_only"])}


def _simulated(draft: Draft, block: Block) -> Setting:
    mcy, cay = block.flag("do_mcy", False), block.flag("do_cay", False)
    if not (mcy or cay):
        return {}
    keys = {"discard": "n_discard", "keep": "n_keep", "threshold": "p", "risk": "q"}
    keys |= {"mcy_cv": "mcy_uncertainty_cv"} if mcy else {}
    keys |= {"cay_cv": "cay_uncertainty_cv"} if cay else {}
    yields = {ours: block.number(key) for ours, key in keys.items() if block.has(key)}
    if block.has("n_simulations"):
        yields["simulations"] = max(block.integer("n_simulations"), 10)
    block.skip(f"{_CARRIED}|{_SEARCH}")
    for key, line in block.lines.items():
        if key not in block.read and line.words != ["lognormal"]:
            draft.note(f"{line.name} in @{block.head.name} is left out. Check [yields].")
    return {"mcy": mcy or None, "cay": cay or None, **yields}


def add_yields(draft: Draft, structure: Structure, output: Source) -> None:
    """The yields that the output file asks for, and how their catch is split."""
    labels = [block.label for block in fishery_blocks(draft, structure)]
    if not labels or not output.all(*_YIELDS):
        return
    yields = draft.settings["yields"] = _simulated(draft, output.one("mcy_cay"))
    if yields.get("cay") and output.all("b_pre"):
        yields["biomass"] = _pre_fishery_biomass(draft, structure, output.one("b_pre"))
    if len(labels) > 1 and output.one("catch_split").has(OWN):
        shares = output.one("catch_split").numbers(OWN, len(labels))
        draft.section("future")["catch_split"] = dict(zip(labels, shares, strict=True))
    if output.all(*_YIELDS[1:]):
        draft.note("MSY, surplus production and per-recruit rates follow [yields], not output.csl.")
