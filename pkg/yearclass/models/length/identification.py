"""Refuse a model that its data cannot identify, and warn of one that they barely can."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import TYPE_CHECKING

from yearclass.models.length.ogives import Ogive
from yearclass.models.length.predictions import Sample
from yearclass.models.parameters import Parameter
from yearclass.wording import listed

if TYPE_CHECKING:
    from yearclass.models.length.model import LengthModel

FEWEST_YEARS = 3
_FEW_YEARS = 10
_INFORMATIVE = ("lognormal", "normal", "beta")
_FIX_OR_INFORM = "Fix it, or give it a lognormal, normal or beta prior."


def _years(model: LengthModel, samples: Iterable[Sample]) -> set[int]:
    """The years with data to fit, whether or not this variant has turned the likelihood off."""
    return {
        year
        for sample in samples
        for year in sample.data.years
        if year <= model.classes.last_observed and year not in sample.settings.exclude_years
    }


def fitted(model: LengthModel, kind: str, of_fishery: bool) -> list[Sample]:
    """The indices or compositions, of the fishery or of the surveys, that have a year to fit."""
    return [s for s in model.predictions.chosen(kind, of_fishery) if _years(model, [s])]


def _estimated(model: LengthModel, slots: Iterable[int]) -> list[Parameter]:
    return [p for p in map(model.parameters.settled, slots) if p.prior]


def _of_ogive(model: LengthModel, ogive: Ogive) -> list[Parameter]:
    return _estimated(model, (slot for slots in ogive.slots.values() for slot in slots))


def _vague(parameters: Iterable[Parameter]) -> list[Parameter]:
    return [p for p in parameters if p.prior and p.prior.name not in _INFORMATIVE]


def _has_enough_years(model: LengthModel) -> bool:
    checks, enough = model.checks, True
    for kind, noun in (("composition", "length frequencies"), ("index", "an index or a total")):
        count = len(_years(model, (s for s in model.predictions.samples if s.key[0] == kind)))
        have = f"{count} year{' has' if count == 1 else 's have'} {noun}"
        if count < FEWEST_YEARS:
            remedy = (
                f"Growth and mortality are learnt by following year classes, which takes at least "
                f"{FEWEST_YEARS} years, and better {_FEW_YEARS}. Add more years."
            )
            checks.add((kind,), f"There is too little to fit: {have}.", remedy)
            enough = False
        elif count < _FEW_YEARS:
            checks.note(f"Only {have}, so the results will lean on the priors.")
    return enough


def _check_scale(model: LengthModel) -> None:
    """With no totals, every q could double and the stock halve."""
    checks, surveys = model.checks, fitted(model, "index", False)
    if all(_estimated(model, [s.data.q or 0]) for s in surveys):
        message = "With no totals of the catch, nothing tells catchability from the stock's size."
        remedy = "Set `q = 1` for one survey, so that results are relative to it, or add totals."
        checks.add((*surveys[0].key, "q"), message, remedy)
    for one, other in combinations(surveys, 2):
        apart = _years(model, [one]).isdisjoint(_years(model, [other]))
        if apart and _estimated(model, [one.data.q or 0, other.data.q or 0]):
            checks.note(
                f"{one.data.label} and {other.data.label} have no year in common, so a change in "
                "catchability between them is hard to tell from a change in the stock."
            )


def _check_surveys_alone(model: LengthModel) -> None:
    """Large fish may be scarce in a survey because they were caught, or because it misses them."""
    checks, reason = model.checks, "With surveys alone,"
    ogives = [_of_ogive(model, s.selectivity) for s in fitted(model, "composition", False)]
    for parameter in ogives[0] if all(ogives) else ():
        message = f"{reason} a survey's selectivity cannot be told from fishing mortality."
        checks.add(parameter.role.key, message, "Fix it, for at least one survey.")
    fishery = model.fishery
    settings = [name for name, slots in fishery.slots.items() if _estimated(model, slots)]
    if len(settings) > 1:
        message = f"{reason} the fishery's {listed(settings)} cannot both be estimated."
        checks.add(fishery.key, message, "Fix one, and give the other an informative prior.")
    else:
        for parameter in _vague(_of_ogive(model, fishery)):
            message = f"{reason} the data say little of the fishery's selectivity."
            checks.add(parameter.role.key, message, _FIX_OR_INFORM)


def _check_retention(model: LengthModel) -> None:
    totals = {s.settings.fishery for s in fitted(model, "index", True)}
    lengths = {s.settings.fishery for s in fitted(model, "composition", True)}
    for sample in model.predictions.samples:
        shape = model.retention.shape
        if sample.settings.fishery == "discards" and shape == "constant":
            message = "These are discards, and the model lands every fish."
            model.checks.add((*sample.key, "fishery"), message, "Add a `[retention]` ogive.")
    if len(totals) < 2 and len(lengths) < 2:
        for parameter in _vague(_of_ogive(model, model.retention)):
            message = "No two data sets tell the landings from the discards."
            model.checks.add(parameter.role.key, message, _FIX_OR_INFORM)


def _check_unobserved(model: LengthModel) -> None:
    """Numbers on which no data set bears directly."""
    measured = {s.selectivity.key for s in fitted(model, "composition", False)}
    unobserved = {
        "No data set bears on maturity.": _of_ogive(model, model.maturity),
        "No data set bears on the weight of a fish.": _estimated(model, model.biology.weight),
    }
    for key, ogive in model.ogives.made.items():
        if key[0] == "selectivity" and key not in measured and key != model.fishery.key:
            unobserved[f'No length frequencies have the selectivity "{key[1]}".'] = [
                p for p in _of_ogive(model, ogive) if p.role.key[:2] == key
            ]
    mortality = _estimated(model, model.biology.mortality)
    if model.relative:
        unobserved["With no totals of the catch, M cannot be told from F."] = mortality
    elif _vague(mortality):
        model.checks.note("Natural mortality is hard to tell from F, and its prior is vague.")
    for message, parameters in unobserved.items():
        for parameter in _vague(parameters):
            model.checks.add(parameter.role.key, message, _FIX_OR_INFORM)


def _check_spreads(model: LengthModel) -> None:
    """Where estimated values can match what they are set against, the density has no top."""
    slots = [slot for slot, p in enumerate(model.parameters.all) if p.role.degenerate]
    floored = {
        sample.data.dispersion
        for sample in model.predictions.chosen("index", True)
        if sample.data.column("cv").min() > 0
    }
    for parameter in _estimated(model, set(slots) - floored):
        prior = parameter.prior
        if prior and prior.lower == 0 and prior.name != "lognormal":
            message = "The density grows without limit as this nears 0, which traps the fit."
            remedy = "Give it a lower bound such as 0.1, or a lognormal prior."
            model.checks.add(parameter.role.key, message, remedy)


def _note_weak_spots(model: LengthModel) -> None:
    checks, lengths = model.checks, fitted(model, "composition", False)
    caught = fitted(model, "composition", True)
    if not model.relative and not caught and _vague(_of_ogive(model, model.fishery)):
        checks.note(
            "The fishery has no length frequencies, so its selectivity is poorly determined. "
            "Fix it, or give it informative priors."
        )
    seen = [model.fishery, *(sample.selectivity for sample in lengths)]
    if all(ogive.shape == "gamma" and _of_ogive(model, ogive) for ogive in seen):
        checks.note(
            "Every selectivity is an estimated dome, so large fish that are never seen cannot be "
            "told from dead ones. Fix one dome, or make one logistic."
        )
    initial, first = model.spec.initial, model.classes.years[0]
    overlap = initial.shares is None and initial.min_length is None
    if overlap and first in model.recruits.years and first not in model.spec.recruitment.known:
        checks.note(
            f"The recruits of {first} cannot be told from small survivors. Set "
            "`initial.min_length` just above the recruits' lengths."
        )
    last = max(_years(model, lengths + caught))
    unseen = [year for year in model.recruits.years if year > last]
    if unseen and not model.recruits.lognormal:
        checks.note(
            f"No length frequencies follow the recruits of {listed(map(str, unseen))}, so their "
            "bounds decide their number. End `recruitment.years` earlier, or use a lognormal prior."
        )
    totals = fitted(model, "index", True)
    if {s.settings.fishery for s in totals} == {"discards"}:
        checks.note("The size of the stock rests on the discards alone. Add the landings.")
    if 0 < len(years := _years(model, totals)) < FEWEST_YEARS:
        when = listed(map(str, sorted(years)))
        checks.note(f"The size of the stock rests on the catch of {when} alone.")


def check(model: LengthModel) -> None:
    """Record each problem and note in `model.checks`."""
    if not _has_enough_years(model):
        return
    if model.relative:
        _check_scale(model)
        if not fitted(model, "composition", True):
            _check_surveys_alone(model)
    _check_retention(model)
    _check_unobserved(model)
    _check_spreads(model)
    _note_weak_spots(model)
