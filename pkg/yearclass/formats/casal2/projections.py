"""Casal2's @project blocks, for future recruitment and catches."""

from __future__ import annotations

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal2.vocabulary import kind


def _future(block: Block, offset: int) -> Setting:
    block.only("mean", 0)
    future: Setting = {"first_random_year": min(block.integers("years")) - offset}
    if kind(block) == "constant":
        if set(block.numbers("values")) != {1}:
            raise block.fault("values", "Future strengths other than 1 are not supported.")
        return {"ycs": "mean", **future}
    if kind(block) == "lognormal":
        return {"ycs": "lognormal", "sigma": block.number("sigma"), **future}
    years = [block.integer(key) - offset for key in ("start_year", "final_year")]
    method = "resample" if kind(block) == "empirical_sampling" else "lognormal"
    return {"ycs": method, "ycs_years": years, **future}


def add_projection(draft: Draft) -> None:
    """Future year-class strengths, and a projection if there are future catches."""
    years = draft.future_years(draft.source.one("model"), "projection_final_year")
    methods = {f"method_{label.lower()}": label for label in draft.settings.get("fishery", ())}
    catches: dict[str, dict[int, float]] = {}
    for block in draft.source.all("project"):
        block.only("multiplier", 1)
        parameter = block.word("parameter")
        own = parameter.lower().rpartition("].")[2]
        if own in ("ycs_values", "recruitment_multipliers") and "future" not in draft.settings:
            lag = draft.settings.get("recruitment", {}).get("lag", 0)
            draft.settings["future"] = _future(block, 0 if own == "ycs_values" else lag)
        elif own in methods and kind(block) == "constant":
            given = block.years("years", years or range(0, 1))
            values = block.as_numbers("values", block.one_or_each("values", len(given)))
            catches.setdefault(methods[own], {}).update(zip(given, values, strict=True))
        elif not draft.source.incomplete:
            remedy = "The import takes one block for year-class strengths, and constant catches."
            raise block.fault("parameter", f"Projecting {parameter} so is not supported.", remedy)
    if catches:
        draft.add_projection(years, catches)
