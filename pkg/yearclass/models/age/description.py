"""What an age model is, in plain sentences and small tables, for the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import polars as pl

from yearclass.results.tables import table
from yearclass.spec.age import AgeSpec, Fishery, Sighting
from yearclass.spec.ogives import ByAgeAndYear, Ogive
from yearclass.wording import listed

if TYPE_CHECKING:
    from yearclass.models.age.model import AgeModel

_SHAPES = {
    "constant": "the same at all ages",
    "values": "a value for each age",
    "increasing": "a rising value for each age",
    "table": "given by age in a table",
    "inverse-logistic": "a falling logistic",
}
_CURVES = {"beverton-holt": "a Beverton-Holt curve", "ricker": "a Ricker curve"}
_GROWTH = {
    "von-bertalanffy": "a von Bertalanffy curve",
    "schnute": "a Schnute curve",
    "table": "a table",
}
_FORMS = {
    "constrained": "The strengths of {span} are constrained to a mean of 1, so that none of "
    "their scale is redundant.",
    "haist": "The strengths of {span} are divided by their mean, and the prior is on the values "
    "before that division (the Haist form).",
    "francis": "The free strengths multiply a mean recruitment, and R0 is that times their mean "
    "over {span} (the Francis form).",
    "random-effect": "Their logarithms are a normal random effect ({process}), and R0 is the "
    "mean recruitment of {span}.",
}
_PROCESSES = {
    "independent": "independent",
    "ar1": "first-order autoregressive",
    "random-walk": "a random walk",
}
_STARTS = {
    "equilibrium": "The stock starts in its unfished equilibrium.",
    "biomass": "The stock starts with the unfished age structure, at an initial biomass of its "
    "own.",
    "recruitment": "The stock starts in an unfished equilibrium with an initial recruitment of "
    "its own.",
    "numbers": "The stock starts from its own numbers at age, and not in equilibrium.",
}


def catch_penalty_label(label: str, fishery: Fishery) -> str:
    """The name of a fishery's penalty in the `objective` table."""
    if fishery.catch_cv:
        return f"catch of {label}"
    return fishery.penalty.label or f"catch limit of {label}"


def _each(given: Any, phrase: Any) -> str:
    """A phrase for settings by category, said once if it is the same for all."""
    if not isinstance(given, Mapping):
        return str(phrase(given))
    phrases = {name: phrase(settings) for name, settings in given.items()}
    if len(set(phrases.values())) == 1:
        return f"{next(iter(phrases.values()))}, for {listed(phrases)} separately"
    return listed(f"{text} for {name}" for name, text in phrases.items())


def _cited(settings: ByAgeAndYear) -> str:
    """A table's source. That of a formula stands beside its numbers."""
    return f" ({settings.source})" if settings.file and settings.source else ""


def _shape(ogive: Ogive) -> str:
    smoothed = ", smoothed" if ogive.smoothing else ""
    relative = f" relative to {ogive.relative_to}" if ogive.relative_to else ""
    return f"{_SHAPES.get(ogive.shape, ogive.shape)}{smoothed}{relative}{_cited(ogive)}"


def _span(years: list[int]) -> str:
    return f"{years[0]} to {years[-1]}"


def _year_classes(model: AgeModel) -> str:
    settings, strengths = model.spec.ycs, model.year_classes
    if not strengths.estimated:
        return "No year-class strength is estimated."
    sentences = [f"Year-class strengths are estimated for {_span(strengths.estimated)}."]
    if strengths.averaged:
        sentences.append(
            _FORMS[settings.form].format(
                span=_span(strengths.averaged), process=_PROCESSES[settings.process]
            )
        )
    if not settings.standardise:
        sentences.append("They are not standardised, so their mean need not be 1.")
    if settings.form != "random-effect":
        sentences.append(f"Their prior is {settings.prior}.")
    if settings.regimes:
        sentences.append(f"Their mean changes in {listed(map(str, settings.regimes))}.")
    return " ".join(sentences)


def _catch_equation(model: AgeModel) -> str:
    fisheries = model.fisheries
    limits = listed(f"{fisheries.limit(label):g} for {label}" for label in fisheries.labels)
    if fisheries.free_f:
        cvs = listed(f"{f.catch_cv:g} for {label}" for label, f in model.spec.fishery.items())
        return (
            "Catch follows the Baranov equation, with a fishing mortality estimated for each year. "
            f"The reported catches are lognormal, with a c.v. of {cvs}."
        )
    if fisheries.baranov:
        return (
            f"Catch follows the Baranov equation. Fishing mortality at any age is at most {limits}."
        )
    return (
        "Catch is taken at once, between two halves of its step's natural mortality. The "
        f"exploitation rate at any age is at most {limits}."
    )


def _biology(spec: AgeSpec) -> Iterator[tuple[str, str]]:
    def mortality(given: Any) -> str:
        by_sex = ", with a difference between the sexes" if given.difference is not None else ""
        return (_shape(given.by_age) if given.by_age else _SHAPES["constant"]) + by_sex

    yield "natural mortality", f"Natural mortality is {_each(spec.natural_mortality, mortality)}."
    if spec.maturity is None:
        yield "maturity", f"All fish in {listed(spec.spawning.categories)} are mature."
    else:
        yield "maturity", f"Maturity is {_each(spec.maturity, _shape)}."
    if spec.growth is not None:
        growth = _each(
            spec.growth, lambda g: f"{_GROWTH[g.curve]}{_cited(g)} with a {g.distribution} spread"
        )
        yield "growth", f"Length at age follows {growth}."
    if spec.weight is None:
        yield "weight", "Fish have no weights, so that catch and biomass are numbers of fish."
    else:
        weight = _each(
            spec.weight,
            lambda w: f"given by age in a table{_cited(w)}" if w.file else "a power of length",
        )
        yield "weight", f"Weight is {weight}."
    for label, move in spec.movement.items():
        yield (
            "movement",
            f"In {label}, fish move from {move.source} to {move.to} at a rate that is "
            f"{_each(move.rate, _shape)}.",
        )


def _sentences(model: AgeModel) -> Iterator[tuple[str, str]]:
    spec, partition = model.spec, model.partition
    oldest = "a plus group" if partition.plus_group else "not a plus group"
    split = (
        f", in the categories {listed(partition.categories)}"
        if len(partition.categories) > 1
        else ""
    )
    ages = f"ages {partition.ages[0]} to {partition.ages[-1]}"
    yield (
        "partition",
        f"The model covers {_span(partition.years)}. It follows {ages}{split}. The oldest age is "
        f"{oldest}.",
    )
    yield "initial state", _STARTS[model.initial.kind]
    if spec.fishery:
        yield "catch equation", _catch_equation(model)
    for label in model.selectivities.used:
        yield "selectivity", f"The selectivity {label} is {_each(spec.selectivity[label], _shape)}."
    curve = _CURVES.get(spec.recruitment.curve)
    lag = f"{model.lag} year{'' if model.lag == 1 else 's'}"
    relation = (
        f"follows {curve} of the spawning biomass {lag} before"
        if curve
        else "does not depend on spawning biomass"
    )
    yield "recruitment", f"Fish recruit at age {partition.ages[0]}. Recruitment {relation}."
    yield "year-class strengths", _year_classes(model)
    yield from _biology(spec)


def _annual_cycle(model: AgeModel) -> Iterable[dict[str, Any]]:
    for at, (label, step) in enumerate(model.spec.step.items()):
        processes = [name for name in ("ageing", "recruitment") if getattr(step, name)]
        processes += [f"movement ({move.label})" for move in model.cycle.moves if move.step == at]
        processes += [
            f"fishing ({f})" for f in model.fisheries.labels if model.fisheries.step(f) == at
        ]
        if model.cycle.spawning_step == at:
            processes.append(f"spawning ({model.spec.spawning.through:.0%} through the mortality)")
        settings: dict[str, Sighting] = {**model.spec.index, **model.spec.composition}
        observations = [
            name
            if getattr(settings[name], "fishery", ())
            else f"{name} ({settings[name].through:.0%})"
            for name, steps in model.predictions.steps.items()
            if at in steps
        ]
        yield {
            "step": label,
            "processes": ", ".join(processes),
            "mortality_share": step.mortality_share,
            "growth": step.growth,
            "observations": ", ".join(observations),
        }


def tables(model: AgeModel) -> dict[str, pl.DataFrame]:
    """`description`, `annual_cycle`, and the catch penalties."""
    penalties = [
        {
            "penalty": catch_penalty_label(label, fishery),
            "multiplier": fishery.penalty.multiplier,
            "description": f"The squared shortfall in the {'log ' * fishery.penalty.log}catch of "
            f"{label}.",
        }
        for label, fishery in model.spec.fishery.items()
        if fishery.penalty.multiplier and not fishery.catch_cv
    ]
    return {
        "description": table(
            "description", [{"topic": t, "text": text} for t, text in _sentences(model)]
        ),
        "annual_cycle": table("annual_cycle", list(_annual_cycle(model))),
        "penalties": table("penalties", penalties),
    }


def facts(model: AgeModel) -> dict[str, Any]:
    """What the provenance records of an age model."""
    spec, strengths = model.spec, model.year_classes
    return {
        "stock": spec.stock.name,
        "units": "fish" if spec.weight is None else spec.stock.units,
        "length_units": spec.stock.length_units,
        "years": [model.partition.years[0], model.partition.years[-1]],
        "relative": False,
        "catch_source": spec.fishing.source,
        "ycs": {
            "form": spec.ycs.form,
            "prior": spec.ycs.prior,
            "reason": spec.ycs.reason,
            "estimated": strengths.estimated,
            "averaged": strengths.averaged,
            "lag": model.lag,
        },
    }
