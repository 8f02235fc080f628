"""Casal2's indices of abundance and compositions."""

from __future__ import annotations

from yearclass.formats.casal import samples
from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal2.cycle import Cycle
from yearclass.formats.casal2.parsing import by_year
from yearclass.formats.casal2.vocabulary import INDICES, LIKELIHOODS, kind
from yearclass.models.parameters import named


def _by_year(block: Block, table: str, years: list[int], sizes: set[int]) -> dict[int, list[float]]:
    rows = by_year(block, block.table(table), sizes)
    if odd := set(years) ^ set(rows):
        message = f"{min(odd)} is in only one of `years` and the table {table}."
        raise block.fault(f"table {table}", message, "Put it in both, or in neither.")
    return rows


def _sighting(cycle: Cycle, block: Block, groups: list[list[str]]) -> Setting:
    selectivities, key = cycle.selectivities, "selectivities"
    chosen = selectivities.of(block, key, groups) if block.has(key) else {}
    sees_all = all(map(selectivities.is_one, chosen.values()))
    return {
        "step": cycle.step(block, "time_step", block.word("time_step")).label,
        "through": block.number("time_step_proportion", 0.5),
        "selectivity": None if sees_all else selectivities.label(chosen),
    }


def _likelihood(draft: Draft, block: Block, supported: tuple[str, ...]) -> Block:
    """The block that has the likelihood's name: an @likelihood, or the observation itself."""
    given = block.word("likelihood")
    own = next((other for other in draft.source.all("likelihood") if other.label == given), block)
    own.choice("likelihood" if own is block else "type", supported)
    return own


def _catchability(draft: Draft, user: Block) -> object:
    block = draft.source.labelled("catchability", user.word("catchability"), user, "catchability")
    parameter, name = f"catchability[{block.label}].q", named("q", user.label)
    if kind(block) == "nuisance":
        block.skip("q")
        return samples.nuisance_q(draft, block.label, parameter, name)
    return draft.estimates.number(parameter, block.number("q"), name)


def _index(cycle: Cycle, block: Block, groups: list[list[str]], years: list[int]) -> Setting:
    draft, label = cycle.draft, block.label
    _likelihood(draft, block, ("lognormal",))
    block.only("error_value_multiplier", 1)
    block.skip("delta")
    if len(groups) > 1:
        message = "An index with a value for each of several categories is not supported."
        raise block.fault("categories", message, "Join them with +, or give each its own block.")
    if block.has("table obs"):
        rows = _by_year(block, "obs", years, {2})
        values, cvs = ([rows[year][column] for year in years] for column in (0, 1))
    else:
        values = block.numbers("obs", len(years))
        cvs = block.as_numbers("error_value", block.one_or_each("error_value", len(years)))
    process_cv = draft.estimates.number(
        f"observation[{label}].process_error",
        block.number("process_error", 0),
        named("process_cv", label),
    )
    return {
        "file": draft.add_table(label, samples.index_table(years, values, cvs)),
        "measure": "biomass" if kind(block) == "biomass" else "numbers",
        **_sighting(cycle, block, groups),
        "q": _catchability(draft, block),
        "process_cv": process_cv or None,
    }


def _ageing_error(draft: Draft, user: Block) -> Setting | None:
    if not user.has("ageing_error"):
        return None
    block = draft.source.labelled("ageing_error", user.word("ageing_error"), user, "ageing_error")
    block.skip("tolerance")
    if kind(block) == "none":
        return None
    if kind(block) == "normal":
        parameter = f"ageing_error[{block.label}].cv"
        return samples.normal_ageing_error(draft, block, "cv", parameter, user.label)
    if kind(block) == "off_by_one":
        return samples.ageing_matrix(draft, block.label, samples.off_by_one(draft, block))
    rows = [block.as_numbers(line, line.words) for line in block.table("table")]
    if {len(rows), *map(len, rows)} != {len(draft.ages)}:
        raise block.fault("table table", "It does not fit the ages.", "Give a row and column each.")
    return samples.ageing_matrix(draft, block.label, rows)


def _classes(
    cycle: Cycle, block: Block, groups: list[list[str]]
) -> tuple[samples.Classes, Setting]:
    observed = [name for group in groups for name in group]
    selectors = [cycle.categories.selector(group, observed) for group in groups]
    if None in selectors:
        message = (
            "A group that is not all the categories with some part of a name is not supported."
        )
        raise block.fault("categories", message)
    categories = [selector or "" for selector in selectors]
    if kind(block).endswith("age"):
        plus_group, ends = (
            block.flag("plus_group", True),
            map(block.integer, ("min_age", "max_age")),
        )
        ages = samples.observed_ages(cycle.draft, block, "min_age", *ends)
        settings: Setting = {
            "plus_group": plus_group,
            "ageing_error": _ageing_error(cycle.draft, block),
        }
        return samples.Classes("age", ages, plus_group, categories), settings
    key = block.either("plus_group", "length_plus")
    plus_group = block.flag(key, cycle.model.flag("length_plus", True))
    binned = block if block.has("length_bins") else cycle.model
    edges, last = samples.length_classes(binned, "length_bins", plus_group)
    settings = {"by": "length", "plus_group": plus_group, "last_edge": last}
    return samples.Classes("length", edges, plus_group, categories), settings


def _errors(draft: Draft, block: Block, years: list[int]) -> Setting:
    """The likelihood of a composition, with its process error and weight."""
    own = _likelihood(draft, block, LIKELIHOODS)
    name = own.word("likelihood" if own is block else "type").lower()
    key = "process_errors"
    given = (
        set(block.as_numbers(key, block.one_or_each(key, len(years)))) if block.has(key) else {0}
    )
    if len(given) > 1:
        raise block.fault(key, "A process error that differs between years is not supported.")
    settings: Setting = {"likelihood": name.replace("_", "-")}
    if name == "lognormal":
        block.only("error_value_multiplier", 1)
        settings["process_cv"] = given.pop() or None
    else:
        weight = block.number("error_value_multiplier", 1)
        settings |= {"process_n": given.pop() or None, "weight": None if weight == 1 else weight}
    if name == "dirichlet_multinomial":
        parameter, ours = f"likelihood[{own.label}].theta", named("theta", block.label)
        settings["theta"] = draft.estimates.number(parameter, own.number("theta"), ours)
    floor = block.number("delta", samples.DEFAULT_FLOOR)
    return settings | {"floor": floor if floor > samples.DEFAULT_FLOOR else None}


def _composition(cycle: Cycle, block: Block, groups: list[list[str]], years: list[int]) -> Setting:
    draft, (classes, settings) = cycle.draft, _classes(cycle, block, groups)
    settings |= _errors(draft, block, years)
    is_lognormal = settings["likelihood"] == "lognormal"
    errors = _by_year(block, "error_values", years, {1, classes.size})
    if not is_lognormal and any(len(set(row)) > 1 for row in errors.values()):
        message = "A sample size that differs within a year is not supported."
        raise block.fault("table error_values", message, "Give one for each year.")
    proportions = _by_year(block, "obs", years, {classes.size})
    table = samples.composition_table(classes, proportions, "cv" if is_lognormal else "n", errors)
    if kind(block).startswith("process_removals"):
        block.skip("time_step|mortality_(instantaneous_)?process")
        methods = block.words("method_of_removal")
        seen: Setting = {"fishery": methods if len(methods) > 1 else methods[0]}
    else:
        seen = _sighting(cycle, block, groups)
    rescale = None if block.flag("sum_to_one", False) else False
    return {"file": draft.add_table(block.label, table), **seen, **settings, "rescale": rescale}


def add_observation(cycle: Cycle, block: Block) -> None:
    """An index or a composition."""
    is_index, label = kind(block) in INDICES, samples.claim_label(cycle.draft, block)
    block.skip("tolerance|simulation_likelihood|simulated_data_sum_to_one")
    block.only("likelihood_multiplier", 1)
    groups, years = cycle.categories.groups(block), block.years("years", cycle.draft.years)
    settings = (_index if is_index else _composition)(cycle, block, groups, years)
    settings["categories"] = cycle.categories.setting([name for group in groups for name in group])
    cycle.draft.section("index" if is_index else "composition")[label] = settings
