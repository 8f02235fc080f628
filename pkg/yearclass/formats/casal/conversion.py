"""A CASAL model as the draft of a project."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from yearclass.formats.casal import biology, fishing, observations, recruitment, requests
from yearclass.formats.casal.blocks import OWN, Block, Source
from yearclass.formats.casal.draft import Draft, span
from yearclass.formats.casal.estimates import PRIORS, Address, Estimate, Estimates
from yearclass.formats.casal.parsing import read_model
from yearclass.formats.casal.structure import Structure
from yearclass.formats.casal.vocabulary import HARMLESS
from yearclass.formats.casal.year_classes import add_list_penalty

_ONLY = {
    "size_based": False,
    "n_stocks": 1,
    "n_tags": 0,
    "n_growthpaths": 1,
    "rinitial_is_deviate": False,
}
_AVERAGES = {"k": None, "l": "mean-of-logs", "m": "log-of-mean"}


def _estimate(block: Block, bayesian: bool) -> Estimate:
    block.skip("phase" if bayesian else "phase|prior|mu|cv|stdev|m|s|a|b")
    names = [block.word("parameter"), *(block.words("same") if block.has("same") else ())]
    prior = block.choice("prior", PRIORS) if bayesian else "uniform"
    addresses = [Address(name) for name in names]
    return Estimate(block, addresses, prior, block, block.flag("mcmc_fixed", False))


def _begin(source: Source) -> Draft:
    for command, supported in _ONLY.items():
        with source.part():
            source.one(command).only(OWN, supported)
    for block in source.all(*HARMLESS):
        block.skip()
    estimates, bayesian = Estimates(), True
    with source.part():
        bayesian = source.one("estimator").choice(OWN, ("bayes", "likelihood")) == "bayes"
    for block in source.all("estimate"):
        with source.part():
            estimates.all.append(_estimate(block, bayesian))
    years = span((source.one("initial"), OWN), (source.one("current"), OWN), "years")
    ages = span((source.one("min_age"), OWN), (source.one("max_age"), OWN), "ages")
    draft = Draft("CASAL", source, estimates, years, ages)
    if not bayesian:
        draft.settings["fit"] = {"method": "mode"}
        draft.note("The estimator is likelihood: each prior is uniform, and fits stop at the mode.")
    return draft


def _add_penalty(draft: Draft, block: Block) -> None:
    label = block.word("label", "") or None
    if block.command == "vector_average_penalty":
        key = block.either(*_AVERAGES)
        penalty = {"target": block.number(key), "scale": _AVERAGES[key], "label": label}
        add_list_penalty(draft, block, "vector", "average", penalty)
        return
    of = block.command.split("_")[0]
    penalty = {"order": block.integer("r"), "log": block.flag("log_scale", False), "label": label}
    add_list_penalty(draft, block, of, "smoothing", penalty, by_position=of == "vector")


def _parts(draft: Draft, output: Source) -> list[Callable[[], None]]:
    structure, blocks = Structure(draft), draft.source.all
    of_the_stock = (
        biology.add_natural_mortality,
        biology.add_growth,
        biology.add_weight,
        recruitment.add_recruitment,
        fishing.add_fisheries,
    )
    observers = {
        "abundance": observations.add_index,
        "relative_abundance": observations.add_index,
        "numbers_at": observations.add_numbers_at_age,
        "relative_numbers_at": observations.add_numbers_at_age,
        "proportions_at": observations.add_composition,
        "catch_at": observations.add_composition,
    }
    penalties = ("vector_average_penalty", "vector_smoothing_penalty", "ogive_smoothing_penalty")
    return [
        structure.add_partition,
        structure.add_steps,
        structure.add_maturity,
        structure.add_migrations,
        partial(recruitment.add_initial_state, draft),
        *(partial(add, draft, structure) for add in of_the_stock),
        *(partial(observers[b.command], draft, structure, b) for b in blocks(*observers)),
        *(partial(fishing.add_catch_penalty, draft, b) for b in blocks("catch_limit_penalty")),
        *(partial(_add_penalty, draft, block) for block in blocks(*penalties)),
        *(partial(requests.add_profile, draft, block) for block in blocks("profile")),
        partial(requests.add_projection, draft, structure),
        partial(requests.add_yields, draft, structure, output),
    ]


def convert(path: Path) -> Draft:
    """The model in this folder or population file, or an `InputError` with all that stops it."""
    source, output = read_model(path)
    with source.essential():
        draft = _begin(source)
        parts = _parts(draft, output)
    for part in parts:
        with source.part():
            part()
    for block in source.all("q", "ageing_error"):
        # Either may be left over from data sets that were taken out.
        block.skip()
    draft.finish(draft.settings.get("selectivity", ()))
    return draft
