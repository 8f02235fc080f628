"""CASAL's indices of abundance and compositions."""

from __future__ import annotations

from itertools import product

from yearclass.formats.casal import samples
from yearclass.formats.casal.blocks import OWN, Block
from yearclass.formats.casal.draft import Draft
from yearclass.formats.casal.estimates import Setting
from yearclass.formats.casal.fishing import use_selectivity
from yearclass.formats.casal.structure import Structure, selector
from yearclass.models.observations import ROBUSTNESS
from yearclass.models.parameters import named

_LOGNORMALS = {"lognormal": "lognormal", "robustified-lognormal": "robust-lognormal"}
_AGEING_ERRORS = ("none", "normal", "off_by_one", "misclassification_matrix")
_EXACT_NORMAL = (
    "CASAL approximates the normal distribution of ageing error and of length at age. It is exact "
    "here, so the likelihoods of compositions differ a little."
)


def _years(draft: Draft, block: Block) -> list[int]:
    """CASAL reads only the rows of the years that are listed."""
    block.skip(r"((cvs?|n)_)?\d+|do_bootstrap")
    years = block.years("years", draft.years)
    if spare := [key for key in block.lines if key.isdigit() and key not in map(str, years)]:
        draft.note(f"{block.label} has rows that its `years` leave out: {', '.join(spare)}.")
    return years


def _cvs(block: Block, year: int, count: int) -> list[float]:
    key = block.either("cv", f"cv_{year}", f"cvs_{year}")
    if not block.has(key):
        raise block.fault("dist", f"{year} has no c.v.", f"Add cv, cv_{year} or cvs_{year}.")
    return block.numbers(key, count if key.startswith("cvs") else 1)


def _lognormal(draft: Draft, block: Block, distribution: str, label: str) -> Setting:
    if distribution != "lognormal" and block.number("r") != ROBUSTNESS:
        raise block.fault("r", "This r is not supported.", f"The import takes only {ROBUSTNESS}.")
    parameter = f"{block.command}[{block.label}].cv_process_error"
    cv = draft.estimates.number(
        parameter, block.number("cv_process_error", 0), named("process_cv", label)
    )
    return {"likelihood": _LOGNORMALS[distribution], "process_cv": cv or None}


def _sighting(draft: Draft, structure: Structure, block: Block) -> Setting:
    selectivity = use_selectivity(draft, block, "ogive") if block.has("ogive") else None
    return structure.sighting(block) | {"selectivity": selectivity}


def _catchability(draft: Draft, block: Block, index: str) -> object:
    if not block.command.startswith("relative"):
        return 1
    block.only("curvature", False)
    label, name = block.word("q"), named("q", index)
    if draft.source.one("q_method").choice(OWN, ("free", "nuisance"), "nuisance") == "nuisance":
        return samples.nuisance_q(draft, label, f"q[{label}].q", name)
    value = draft.source.labelled("q", label, block, "q").number("q")
    return draft.estimates.number(f"q[{label}].q", value, name)


def add_index(draft: Draft, structure: Structure, block: Block) -> None:
    """An absolute or a relative index."""
    label, years = samples.claim_label(draft, block), _years(draft, block)
    errors = _lognormal(draft, block, block.choice("dist", _LOGNORMALS), label)
    values = [block.number(str(year)) for year in years]
    table = samples.index_table(years, values, [_cvs(block, year, 1)[0] for year in years])
    draft.section("index")[label] = {
        "file": draft.add_table(label, table),
        "measure": "biomass" if block.flag("biomass") else "numbers",
        **_sighting(draft, structure, block),
        "q": _catchability(draft, block, label),
        **errors,
    }


def _ageing_error(draft: Draft, user: Block) -> Setting | None:
    block = draft.source.one("ageing_error")
    kind = block.choice("type", _AGEING_ERRORS, "none")
    if not user.flag("ageing_error", True) or kind == "none":
        return None
    if kind == "normal":
        draft.note(_EXACT_NORMAL)
        return samples.normal_ageing_error(draft, block, "c", "ageing_error.c", user.label)
    if kind == "off_by_one":
        return samples.ageing_matrix(draft, "ageing_error", samples.off_by_one(draft, block))
    rows = [block.numbers(str(age), len(draft.ages)) for age in draft.ages]
    return samples.ageing_matrix(draft, "ageing_error", rows)


def _classes(draft: Draft, structure: Structure, block: Block) -> tuple[samples.Classes, Setting]:
    sexes = ("male", "female") if block.flag("sexed", True) and structure.sexed else ("",)
    plus_group = block.flag("plus_group", True)
    if block.flag("at_size", False):
        block.skip("ageing_error")
        draft.note(_EXACT_NORMAL)
        edges, last = samples.length_classes(block, "class_mins", plus_group)
        settings = {"by": "length", "plus_group": plus_group, "last_edge": last}
        return samples.Classes("length", edges, plus_group, sexes), settings
    ends = []
    for key, default in (("min_class", draft.ages[0]), ("max_class", draft.ages[-1])):
        given = set(block.integers(key)) if block.has(key) else {default}
        if len(given) > 1:
            message = "Ages that differ between the sexes are not supported."
            raise block.fault(key, message, "Cut or group them to one range.")
        ends.append(given.pop())
    ages = samples.observed_ages(draft, block, "min_class", *ends)
    settings = {"plus_group": plus_group, "ageing_error": _ageing_error(draft, block)}
    return samples.Classes("age", ages, plus_group, sexes), settings


def _sums_to_one(draft: Draft, block: Block, classes: samples.Classes) -> bool:
    """It matters only if some of the selected fish are in no class."""
    labels = classes.labels
    is_whole = labels == draft.ages or (
        classes.axis == "age" and labels[0] == draft.ages[0] and classes.plus_group
    )
    return block.flag("sum_to_one", True if is_whole or block.command == "catch_at" else None)


def add_composition(draft: Draft, structure: Structure, block: Block) -> None:
    """Proportions at age or length, in a survey or in the catch."""
    label, years = samples.claim_label(draft, block), _years(draft, block)
    distribution = block.choice("dist", ("multinomial", *_LOGNORMALS))
    classes, settings = _classes(draft, structure, block)
    if distribution == "multinomial":
        error, errors = "n", {y: [block.number(block.either(f"n_{y}", "n"))] for y in years}
        floor = block.number("r", samples.DEFAULT_FLOOR)
        settings |= {
            "likelihood": "multinomial",
            "process_n": block.number("n_process_error", 0) or None,
            "floor": floor if floor > samples.DEFAULT_FLOOR else None,
        }
    else:
        error, errors = "cv", {year: _cvs(block, year, classes.size) for year in years}
        settings |= _lognormal(draft, block, distribution, label)
    if block.command == "catch_at":
        names = block.words("fishery")
        labels = [draft.source.labelled("fishery", name, block, "fishery").label for name in names]
        seen: Setting = {"fishery": labels if len(labels) > 1 else labels[0]}
    else:
        seen = _sighting(draft, structure, block)
    proportions = {year: block.numbers(str(year), classes.size) for year in years}
    sum_to_one = _sums_to_one(draft, block, classes)
    table = samples.composition_table(classes, proportions, error, errors)
    draft.section("composition")[label] = {
        "file": draft.add_table(label, table),
        **seen,
        **settings,
        "sum_to_one": None if sum_to_one else False,
        "rescale": False,
    }


def add_numbers_at_age(draft: Draft, structure: Structure, block: Block) -> None:
    """Numbers at age as an index for each age and sex, which share a q and a process error."""
    label, years = samples.claim_label(draft, block), _years(draft, block)
    block.only("at_size", False)
    distribution = block.choice("dist", _LOGNORMALS)
    classes, settings = _classes(draft, structure, block)
    if settings["ageing_error"]:
        message = "Numbers at age with ageing error are not supported."
        raise block.fault("ageing_error", message, "Give `ageing_error False`, if that will do.")
    values = [block.numbers(str(year), classes.size) for year in years]
    cvs = [_cvs(block, year, classes.size) for year in years]
    seen = _sighting(draft, structure, block)
    for at, (sex, age) in enumerate(product(classes.categories, classes.labels)):
        own = str(selector(label, sex, f"age {age}")) if classes.size > 1 else label
        oldest = draft.ages[-1] if classes.plus_group and age == classes.labels[-1] else age
        table = samples.index_table(
            years, [row[at] for row in values], [row[at % len(row)] for row in cvs]
        )
        draft.section("index")[own] = {
            "file": draft.add_table(own.replace(" ", "_"), table),
            "measure": "numbers",
            "age": age if oldest == age else [age, oldest],
            **seen,
            "categories": selector(sex, seen["categories"] or ""),
            "q": _catchability(draft, block, own),
            **_lognormal(draft, block, distribution, own),
        }
